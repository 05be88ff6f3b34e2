"""A flat toolpath wrapped around the drum.

A tool that points at the axis fits a radial wall at one radius only. For finishing, the drum
therefore brings the line of contact to the top, and the tool is offset along the wall's normal.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from camgen.geometry.contour import Segment
from camgen.machining.planning.toolpath import Move, Operation, RotaryMove
from camgen.machining.setup.budget import FOUR_AXIS_CHORD
from camgen.machining.setup.drum import Drum
from camgen.units import MINUTE

_CLEARING_CHORD = 0.005
_LONGEST_TURN = math.radians(45)
"""It is well below half a turn, so an axis that takes the shorter way turns correctly."""


class _Pose(NamedTuple):
    top: float
    """The unrolled x that is at the top of the drum."""
    aside: float
    """The distance from the drum's axis to the tool's axis, toward the unrolled +x."""
    y: float
    z: float
    feed_mm_min: float | None


def wrap_operation(operation: Operation, drum: Drum, park: float) -> Operation:
    """Return the operation as four-axis moves. It starts `park` above its first move."""
    moves = [move for move in operation.moves if isinstance(move, Move)]
    bore = _bore_of(moves, drum)
    chord = FOUR_AXIS_CHORD
    if not operation.is_finishing:
        chord = max(chord, min(_CLEARING_CHORD, drum.setup.allowance / 10))
    poses = []
    for x, y, z, heading, feed in _stations(moves, chord, drum):
        if bore is not None:
            # A bore is a true cylinder, so the drum stands still for it.
            pose = _Pose(bore, x - bore, y, z, feed)
        elif operation.is_finishing:
            pose = _beside_contact(_Pose(x, 0.0, y, z, feed), heading, operation.tool.radius, drum)
        else:
            pose = _Pose(x, 0.0, y, z, feed)
        is_exact = bore is not None or operation.is_finishing or operation.tool.kind != "end mill"
        poses.append(_on_a_step(pose, drum) if is_exact else pose)
    parked = poses[0]._replace(z=poses[0].z + park)
    steps = pairwise([parked, parked, *poses])
    return replace(operation, moves=tuple(_move(before, pose, drum) for before, pose in steps))


def _bore_of(moves: list[Move], drum: Drum) -> float | None:
    """Return the x of the round hole that contains all the moves, if there is one."""
    for hole in drum.setup.part.holes:
        if all(math.dist(move.to[:2], hole.centre) < hole.diameter / 2 for move in moves):
            return hole.centre[0]
    return None


def _stations(
    moves: list[Move], chord: float, drum: Drum
) -> Iterator[tuple[float, float, float, float, float | None]]:
    """Yield x, y, z, heading and feed at the end of each straight step."""
    segments = [Segment(last.to[:2], move.to[:2], move.bulge) for last, move in pairwise(moves)]
    heading = next((segment.start_heading for segment in segments if segment.chord), 0.0)
    yield (*moves[0].to, heading, None)
    for segment, (before, move) in zip(segments, pairwise(moves), strict=True):
        # The drum turns as the normal does, which lengthens the steps on the convex side.
        steps = math.sqrt(segment.length * abs(segment.sweep) / (8 * chord))
        steps *= drum.outer_radius / drum.radius
        count = math.ceil(max(steps, segment.length / drum.radius / _LONGEST_TURN, 1))
        if segment.chord:
            heading = segment.end_heading
        if count > 1:
            fractions = np.arange(1, count) / count
            for (x, y), share in zip(segment.at(fractions).tolist(), fractions, strict=True):
                z = before.to[2] + (move.to[2] - before.to[2]) * share
                yield x, y, z, segment.start_heading + segment.sweep * share, move.feed_mm_min
        yield (*move.to, heading, move.feed_mm_min)


def _beside_contact(centre: _Pose, heading: float, radius: float, drum: Drum) -> _Pose:
    """Return the pose beside the contact line. The normal is taken at the wall's mid-depth."""
    across, along = math.sin(heading), -math.cos(heading)
    flattened = across * 2 * drum.radius / (drum.radius + drum.outer_radius)
    scale = radius / math.hypot(flattened, along)
    return centre._replace(
        top=centre.top + radius * across,
        aside=-scale * flattened,
        y=centre.y + (radius - scale) * along,
    )


def _on_a_step(pose: _Pose, drum: Drum) -> _Pose:
    """Round the angle to a printable one, and correct the error with a linear axis."""
    reading = math.degrees(drum.reading(pose.top))
    turn = drum.sense * math.radians(round(reading, drum.axis.decimals) - reading)
    aside = pose.aside - turn * (drum.radius + drum.outer_radius) / 2
    return pose._replace(top=pose.top + turn * drum.radius, aside=aside)


def _move(before: _Pose, pose: _Pose, drum: Drum) -> RotaryMove:
    seconds = None
    if pose.feed_mm_min is not None:
        # Use the convex side, where the tool moves fastest relative to the material.
        turned = (pose.top - before.top) * drum.outer_radius / drum.radius
        way = (turned + pose.aside - before.aside, pose.y - before.y, pose.z - before.z)
        seconds = math.hypot(*way) / pose.feed_mm_min * MINUTE
    along, z = pose.y + drum.shift, pose.z + drum.outer_radius
    to = (along, -pose.aside, z) if drum.along == "X" else (pose.aside, along, z)
    return RotaryMove(to, drum.reading(pose.top), seconds)
