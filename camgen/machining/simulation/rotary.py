"""The simulation of four-axis programs, from their posted text.

Each cylinder about the axis is unrolled about its top line. A move of four axes in step is then
a straight move in that plane, the tool is still a circle, and the flat simulation applies. It is
exact where the tool touches the top line; s to the side of it, the error is s³ / (6 radius²).
"""

import math
from collections.abc import Collection
from dataclasses import replace

import numpy as np
import shapely

from camgen.machining.post import Post
from camgen.machining.setup.budget import FOUR_AXIS_MARGIN
from camgen.machining.setup.drum import Drum
from camgen.machining.setup.plan import Setup
from camgen.machining.simulation.findings import Finding, found
from camgen.machining.simulation.flat import judge_shape, milling_findings
from camgen.machining.simulation.reader.dialects import DIALECTS
from camgen.machining.simulation.reader.reading import AxisPosition, ControlMove
from camgen.machining.simulation.run import Programs, read_programs
from camgen.machining.simulation.tool_motion import trace
from camgen.machining.simulation.verdict import Verdict, WallLayer
from camgen.machining.simulation.walls import WallSamples, sample_walls
from camgen.model.check import Check, Remedy
from camgen.model.features import Hole
from camgen.model.figures import round_up
from camgen.model.fix import raise_to

_MOST_TWIST = 0.1
"""The largest value that machining.tolerance accepts."""
_LAYERS = ((1.0, "convex side"), (0.5, "middle"), (0.0, "concave side"))


def simulate_rotary(
    programs: Programs, drum: Drum, post: Post, ignored: Collection[str] = ()
) -> list[Check]:
    """Return the programs' checks. `ignored` are kinds of finding that are reported elsewhere."""
    run, setup = read_programs(programs, drum.setup, post), drum.setup
    findings = [finding for finding in run.findings if finding.kind not in ignored]
    findings += _unmodelled(run.moves, drum)
    (walls,), layers = sample_walls(setup, post, FOUR_AXIS_MARGIN), []
    for share, name in _LAYERS:
        radius = drum.radius + share * setup.part.thickness
        stretch = radius / drum.radius
        moves = [_unrolled(move, radius, drum) for move in run.moves]
        allowance = setup.allowance + share * drum.extra_allowance
        own = replace(_stretched_setup(setup, stretch), allowance=allowance)
        motion = trace(moves, own, DIALECTS[post.dialect].doglegs, findings, 0j)
        motion = replace(motion, x_scale=-1 / stretch)
        layer = WallLayer(_stretched_walls(walls, stretch), motion, f" on the wall's {name}")
        layers.append(layer)
        if share != 0.5:
            findings += milling_findings(motion, [layer.walls], own)

    verdict = Verdict(programs, setup.part, _remedy)
    shape = judge_shape(verdict, findings, layers, setup, drum.sag, drum.extra_allowance)
    return shape + verdict.milling(findings)


def _remedy(miss: float) -> Remedy:
    if miss > _MOST_TWIST:
        return Remedy(advice="correct the move")
    return Remedy(
        proposals=[raise_to("machining.tolerance", round_up(miss - FOUR_AXIS_MARGIN + 0.0005, 3))],
        advice="correct the move if it was edited. Otherwise the wall is too twisted for this "
        "cutter, so lower machining.finish.diameter",
    )


def _unmodelled(moves: list[ControlMove], drum: Drum) -> list[Finding]:
    findings = []
    for move in moves:
        if move.sweep and move.start.a != move.end.a:
            findings.append(found("rotary_arc", move.place))
        aside = move.end.y if drum.along == "X" else move.end.x
        if move.end.z < drum.outer_radius and abs(aside) > drum.widest_reach + 0.1:
            findings.append(found("beside_axis", move.place))
    return findings


def _unrolled(move: ControlMove, radius: float, drum: Drum) -> ControlMove:
    blank = drum.setup.machining.rotary
    quarter_turn = 1j if drum.along == "X" else 1

    def flat(xy: complex, reading: float) -> complex:
        angle = drum.sense * math.radians(reading - blank.angle) + drum.middle / drum.radius
        return xy * quarter_turn + complex(radius * angle, -drum.shift)

    start, end = (
        AxisPosition((xy := flat(at.xy, at.a)).real, xy.imag, at.z - drum.outer_radius)
        for at in (move.start, move.end)
    )
    feed = move.feed * math.dist(start[:3], end[:3]) if move.inverse_time else move.feed
    centre = flat(move.centre, move.end.a) if move.sweep else 0j
    return move._replace(start=start, end=end, centre=centre, feed=feed, inverse_time=False)


def _stretched_setup(setup: Setup, stretch: float) -> Setup:
    left, bottom, right, top = setup.stock
    holes = (
        hole.at((hole.centre[0] * stretch, hole.centre[1])) if isinstance(hole, Hole) else hole
        for hole in setup.part.features
    )
    screws = (replace(at, centre=(at.centre[0] * stretch, at.centre[1])) for at in setup.screws)
    return replace(
        setup,
        part=replace(setup.part, features=tuple(holes)),
        stock=(left * stretch, bottom, right * stretch, top),
        screws=tuple(screws),
    )


def _stretched_walls(walls: WallSamples, stretch: float) -> WallSamples:
    """Return the walls at a larger radius. Radial walls spread, but a round hole only moves."""
    anchors = np.where(np.isnan(walls.hole_centres), walls.points, walls.hole_centres)
    return replace(
        walls,
        points=walls.points + anchors.real * (stretch - 1),
        material=shapely.transform(walls.material, lambda points: points * [stretch, 1]),
    )
