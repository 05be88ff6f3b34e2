"""The conversion of paths in the plane to moves in three axes."""

import math
from collections.abc import Iterator
from itertools import cycle

from camgen.geometry.contour import Contour, Point, Segment, polar
from camgen.geometry.outline import reverse
from camgen.machining.planning.clearing import Pass
from camgen.machining.planning.finishing import piece
from camgen.machining.planning.limits import MAX_MOVES, too_long
from camgen.machining.planning.toolpath import Move
from camgen.machining.setup.offcuts import WIDENING
from camgen.machining.setup.plan import Setup
from camgen.machining.setup.tools import Tool

RAMP_ANGLE = math.radians(2.5)
APPROACH = 1.0
"""The height above the stock at which a rapid changes to a feed."""

_RAMP_FEED = 0.6
_MOST_FEED = 1.5
"""The largest increase in feed. Around a sharp corner, no machine could keep the chip load."""
_LEAST_CLEARING_FEED = 0.25
_PECK_GAP = 0.2


def drilling(centre: Point, depth: float, tool: Tool, setup: Setup) -> Iterator[Move]:
    """Yield the moves for one hole, in pecks if the tool has a stepdown. A reamer feeds out."""
    yield Move((*centre, setup.clearance))
    yield Move((*centre, APPROACH))
    reached = None
    for z in levels(depth, tool.stepdown or depth):
        if reached is not None:
            yield Move((*centre, APPROACH))
            yield Move((*centre, reached + _PECK_GAP))
        yield Move((*centre, z), tool.feed_mm_min)
        reached = z
    if tool.kind == "reamer":
        yield Move((*centre, APPROACH), 2 * tool.feed_mm_min)
    yield Move((*centre, setup.clearance))


def clearing(cut: Pass, depth: float, tool: Tool, setup: Setup) -> Iterator[Move]:
    """Yield the moves of one clearing pass, level by level."""
    # A cut as wide as the cutter is never deeper than the cutter's radius.
    step = tool.stepdown if cut.entry and cut.load == "side" else min(tool.stepdown, tool.radius)
    if cut.load == "light":
        # This depth gives the same cross-section of cut as a full stepover.
        step = max(step, tool.stepdown * tool.stepover / (WIDENING * tool.diameter))
    if cut.entry is None:
        yield from _ramped(cut, depth, step, tool, setup)
        return
    entry, start, end = cut.entry, cut.path[0].start, cut.path[-1].end
    for index, z in enumerate(levels(depth, step)):
        if not (index and cut.is_closed):
            yield Move((*entry, setup.clearance))
            yield Move((*entry, APPROACH))
        yield Move((*entry, z), tool.feed_mm_min)
        yield Move((*start, z), tool.feed_mm_min)
        for segment in cut.path:
            yield Move((*segment.end, z), clearing_feed(segment, tool), segment.bulge)
        if cut.is_closed:
            yield Move((*entry, z), tool.feed_mm_min)
        else:
            yield Move((*end, setup.clearance))
    if cut.is_closed:
        yield Move((*entry, setup.clearance))


def finishing(
    lap: Contour, depth: float, tool: Tool, setup: Setup, *, compensated: bool
) -> Iterator[Move]:
    """Yield the moves of one finishing pass at full depth.

    Compensation starts and ends above the work, where there is always room for a straight move
    longer than the cutter's diameter. Only one Z move follows, as look-ahead may be short.
    """
    start, end, feed, above = lap[0].start, lap[-1].end, tool.feed_mm_min, setup.clearance
    run = tool.diameter + 1
    if compensated:
        yield Move((*polar(start, -run, lap[0].start_heading), above))
        yield Move((*start, above), feed, compensated=True)
    else:
        yield Move((*start, above))
        yield Move((*start, APPROACH))
    yield Move((*start, -depth), feed, compensated=compensated)
    for segment in lap:
        bend = segment.curvature * tool.radius
        factor = min(1 - bend, _MOST_FEED) if compensated else _centre_over_edge(bend)
        yield Move((*segment.end, -depth), feed * factor, segment.bulge, compensated)
    if compensated:
        yield Move((*end, above), feed, compensated=True)
        yield Move((*polar(end, run, lap[-1].end_heading), above), feed)
    else:
        yield Move((*end, above))


def _ramped(cut: Pass, depth: float, step: float, tool: Tool, setup: Setup) -> Iterator[Move]:
    """Yield a ramp along the path, in circuits or back and forth, and a last pass at full depth."""
    ways = [cut.path] if cut.is_closed else [cut.path, reverse(cut.path)]
    length = sum(segment.length for segment in cut.path)
    top = min(0.1, tool.stepdown / 2)
    drop = min(step / len(ways), length * math.tan(RAMP_ANGLE))
    laps = _count(depth + top, drop)
    yield Move((*cut.path[0].start, setup.clearance))
    yield Move((*cut.path[0].start, APPROACH))
    yield Move((*cut.path[0].start, top), tool.feed_mm_min * _RAMP_FEED)
    if cut.is_closed and cut.load != "side" and 2 * drop < length * math.tan(RAMP_ANGLE):
        yield from _terraced(cut.path, top, depth, laps, tool, setup.clearance)
        return
    travelled = 0.0
    for lap, way in zip(range(laps + 1), cycle(ways)):
        for segment in way:
            travelled += segment.length
            z = top - (depth + top) * min(travelled / (laps * length), 1)
            feed = clearing_feed(segment, tool) * (_RAMP_FEED if lap < laps else 1)
            yield Move((*segment.end, z), feed, segment.bulge)
    yield Move((*segment.end, setup.clearance))


def _terraced(
    ring: Contour, top: float, depth: float, laps: int, tool: Tool, clearance: float
) -> Iterator[Move]:
    """Yield level circuits of a long ring, each after a short ramp. The last ramp is recut."""
    drop = (depth + top) / laps
    run = drop / math.tan(RAMP_ANGLE)
    ramp, level = _split(ring, run)
    for lap in range(laps):
        z = top - lap * drop
        for segment in ramp:
            z -= drop * segment.length / run
            yield Move((*segment.end, z), _RAMP_FEED * clearing_feed(segment, tool), segment.bulge)
        for segment in level + ramp * (lap == laps - 1):
            yield Move((*segment.end, z), clearing_feed(segment, tool), segment.bulge)
    yield Move((*ramp[-1].end, clearance))


def _split(path: Contour, length: float) -> tuple[Contour, Contour]:
    """Return the path's first part of that length, and the rest."""
    for index, segment in enumerate(path):
        if length < segment.length:
            share = length / segment.length
            first, rest = piece(segment, 0, share), piece(segment, share, 1)
            return (*path[:index], first), (rest, *path[index + 1 :])
        length -= segment.length
    return path, ()


def levels(depth: float, step: float) -> list[float]:
    """Return the Z of each level from zero down to that depth, in equal steps."""
    count = _count(depth, step)
    return [-depth * level / count for level in range(1, count + 1)]


def _count(depth: float, step: float) -> int:
    if depth > MAX_MOVES * step:
        raise too_long(f"{MAX_MOVES} moves")
    return max(math.ceil(depth / step - 1e-9), 1)


def clearing_feed(segment: Segment, tool: Tool) -> float:
    """Return the clearing feed on the segment, which is reduced on a concave arc."""
    factor = _centre_over_edge(segment.curvature * tool.radius)
    return tool.feed_mm_min * min(max(factor, _LEAST_CLEARING_FEED), 1)


def _centre_over_edge(bend: float) -> float:
    """Return the ratio of centre feed to edge feed. `bend` is path curvature × tool radius."""
    return 1 / max(1 + bend, 1 / _MOST_FEED)
