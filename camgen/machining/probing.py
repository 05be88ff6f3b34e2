"""LinuxCNC programs that touch a face with a probe, and log the ball's centres.

Below the travel height every move is a feed, which LinuxCNC stops if the probe trips.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from string import Template

import numpy as np
import shapely

from camgen.geometry.contour import distances_along
from camgen.geometry.outline import Outline, to_points
from camgen.machining.post import load_post
from camgen.machining.posting.blocks import comment_lines
from camgen.machining.processes.process import Process
from camgen.machining.setup.instructions import describe_zero
from camgen.machining.setup.plan import Setup
from camgen.model.check import Check, Remedy, remark
from camgen.model.part import Face, Part
from camgen.resources import TEMPLATES
from camgen.stamp import Stamp
from camgen.units import Array

USUAL_BALLS = (2.0, 1.0)
"""Assumed, as are the distances and feeds."""
_STEP, _MOST_TOUCHES = 0.5, 400
_FROM_THE_ENDS = 0.3
_STAND_OFFS = (1.0, 0.5, 0.3)
"""From the ball to the face, where a touch starts: the first that there is room for."""
_OVERTRAVEL = 0.5
_ROOM = 0.25
"""The least between the ball and any metal, but for the touch itself."""
_ONLY_THERE = 0.002
"""A touch is left out if the ball would meet metal elsewhere that much sooner."""
_DEEPEST, _BELOW_THE_RIM = 3.0, 0.3
_TOUCH_FEED, _LINK_FEED = 25.0, 400.0
_LONGEST_LINK = 5.0
_SMALLER = "give a smaller ball with --probe"


@dataclass(frozen=True, eq=False)
class Touch:
    start: Array
    target: Array
    """Past the drawn face. Both are places of the ball's centre, in the part's frame."""


@dataclass(frozen=True)
class ProbingProgram:
    text: str
    """Empty if the part cannot be probed."""
    checks: tuple[Check, ...] = ()


def probing_program(process: Process, ball: float, stamp: Stamp) -> ProbingProgram:
    """Return the program that touches the working faces, where the process has left the part."""
    part = process.part
    if process.why_unprobed:
        return _noted(part, "", process.why_unprobed, "")
    setup, radius = process.probing_setup, ball / 2
    depth = _depth(*process.wall_span, radius)
    if depth is None:
        return _noted(part, "", f"its wall is too low for a {ball:g} mm ball", _SMALLER)
    metal = _metal(part)
    heads = [shapely.Point(at.centre).buffer(at.head_diameter / 2) for at in setup.screws]
    obstacles = shapely.union_all([metal, *heads])
    wanted = [_touch(obstacles, *at, radius) for face in part.faces for at in _places(face)]
    touches = [touch for touch in wanted if touch]
    if not touches:
        return _noted(part, "", f"a {ball:g} mm ball cannot reach its face", _SMALLER)
    log = f"{part.name}-probe.txt"
    notes = [
        stamp.line,
        f"Probe {part.name} at {len(touches)} points, with a ball of {ball:g} mm",
        describe_zero(setup),
        "Set the length of the probe to the bottom of its ball",
        f"The stylus must be thinner than its ball for {depth + radius + setup.clearance:g} mm",
        "The part must be finished, with all waste and clamps off the table",
        "The log holds the centres of the ball, in mm",
    ]
    moves = _moves(touches, obstacles, radius, depth, setup)
    text = _program("known-face.ngc", notes, log=log, ball=f"{ball:g}", moves="\n".join(moves))
    if missed := len(wanted) - len(touches):
        cause = f"a {ball:g} mm ball has no room for {missed} of {len(wanted)} touches"
        return _noted(part, text, cause, _SMALLER)
    return ProbingProgram(text)


def finding_program() -> str:
    """The program that finds a face without a drawing. The operator fills in its span."""
    return _program("unknown-face.ngc", [])


def _noted(part: Part, text: str, cause: str, advice: str) -> ProbingProgram:
    remedy = Remedy(cause if text else f"none is written, as {cause}", advice=advice)
    note = remark(f"{part.name}.probing", "probing program", "note", remedy, place=part.title)
    return ProbingProgram(text, (note,))


def _program(template: str, notes: list[str], **values: str) -> str:
    post = load_post("linuxcnc")
    heading = "\n".join(line for note in notes for line in comment_lines(note, post))
    text = (TEMPLATES / "probing" / template).read_text(encoding="ascii")
    return Template(text).substitute(values, notes=heading)


def _depth(rim: float, floor: float, radius: float) -> float | None:
    """Of the ball's centre: halfway down the wall, and clear of the floor. None if it cannot be."""
    depth = min((rim + floor) / 2, rim + _DEEPEST, floor - radius - _ROOM)
    return round(depth, 3) if depth >= rim + _BELOW_THE_RIM else None


def _metal(part: Part) -> shapely.Geometry:
    """The part from above. Of its openings, only one that has a working face counts as open."""

    def area(loop: Outline) -> shapely.Geometry:
        return shapely.Polygon(to_points(loop, 1e-4))

    middles = shapely.multipoints([_places(face)[1][0] for face in part.faces])
    opened = (area(cutout.loop) for cutout in part.cutouts)
    grooves = [one for one in opened if one.distance(middles) < 1e-3]
    return area(part.outline).difference(shapely.union_all(grooves))


def _places(face: Face) -> list[tuple[Array, Array]]:
    """Points at even steps along the face, each with its normal out of the metal."""
    points = to_points(face.edges, 1e-6)
    lengths = distances_along(points)
    margin = min(_FROM_THE_ENDS, lengths[-1] / 4)
    count = int(np.clip(lengths[-1] / _STEP, 3, _MOST_TOUCHES))
    stations = np.linspace(margin, lengths[-1] - margin, count)
    before, at, after = (
        np.column_stack([np.interp(stations + aside, lengths, column) for column in points.T])
        for aside in (-0.02, 0, 0.02)
    )
    along = after - before
    return list(zip(at, along[:, ::-1] * [1, -1] / np.hypot(*along.T)[:, None], strict=True))


def _touch(obstacles: shapely.Geometry, place: Array, normal: Array, radius: float) -> Touch | None:
    contact = place + radius * normal
    for stand_off in _STAND_OFFS:
        start = contact + stand_off * normal
        has_room = obstacles.distance(shapely.Point(start)) >= radius + _ROOM
        way_in = obstacles.distance(shapely.LineString([start, contact]))
        if has_room and way_in >= radius - _ONLY_THERE:
            return Touch(start, contact - _OVERTRAVEL * normal)
    return None


def _moves(
    touches: list[Touch], obstacles: shapely.Geometry, radius: float, depth: float, setup: Setup
) -> Iterator[str]:
    def words(place: Array) -> str:
        x, y = (place - setup.zero).round(4) + 0.0
        return f"X{x:.4f} Y{y:.4f}"

    above, feed = f"G0 Z{setup.clearance:.4f}", f"F{_LINK_FEED:.1f}"
    for before, touch in zip([None, *touches], touches, strict=False):
        link = before and shapely.LineString([before.start, touch.start])
        if link and link.length < _LONGEST_LINK and obstacles.distance(link) >= radius + _ROOM:
            yield f"G1 {words(touch.start)}"
        else:
            yield from (above, f"G0 {words(touch.start)}", f"G1 Z{-depth - radius:.4f} {feed}")
        yield f"G38.2 {words(touch.target)} F{_TOUCH_FEED:.1f}"
        yield f"G1 {words(touch.start)} {feed}"
    yield above
