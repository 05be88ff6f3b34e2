"""The toolpaths of a chamfer mill on the edges of the top face."""

import math
from collections.abc import Iterable, Iterator

import shapely

from camgen.geometry.contour import SAME_POINT, Contour, circle
from camgen.machining.planning.arc_fitting import refit
from camgen.machining.planning.clearing import clipped
from camgen.machining.planning.moves import APPROACH
from camgen.machining.planning.toolpath import Move
from camgen.machining.setup.chamfers import Chamfers
from camgen.machining.setup.holding import HoldDown
from camgen.machining.setup.tools import Tool
from camgen.model.features import Hole

_ERROR = 0.005
_SHORT_OF_SHARP, _SHORT_OF_HEAD = 0.05, 0.3
_SHORTEST = 1.2
"""A shorter stretch between two obstacles would only nick the edge."""


def around_holes(holes: Iterable[Hole], chamfers: Chamfers, clearance: float) -> Iterator[Move]:
    """Yield the moves that chamfer the holes."""
    for hole in sorted(holes, key=lambda hole: hole.centre):
        offset = chamfers.offset_in(hole)
        path = circle(hole.centre, hole.diameter / 2 - offset)
        if size := chamfers.size_in(hole):
            yield from _in_laps(path, offset, size, chamfers.tool, clearance)


def along_edges(
    chamfers: Chamfers, screws: tuple[HoldDown, ...], clearance: float
) -> Iterator[Move]:
    """Yield climb-milling moves that stop short of each sharp edge and each screw head."""
    depth, tool = chamfers.size + chamfers.offset, chamfers.tool
    barred = [chamfers.sharp.buffer(depth + _SHORT_OF_SHARP)]
    barred += [
        shapely.Point(at.centre).buffer(at.head_diameter / 2 + tool.radius + _SHORT_OF_HEAD)
        for at in screws
    ]
    grown = chamfers.face.buffer(chamfers.offset)
    zone = grown.envelope.buffer(1).difference(shapely.union_all(barred))
    for line in clipped(grown, zone):
        if line.is_closed or line.length > _SHORTEST:
            path = refit(list(line.coords)[::-1], _ERROR)
            yield from _in_laps(path, chamfers.offset, chamfers.size, tool, clearance)


def _in_laps(
    path: Contour, offset: float, size: float, tool: Tool, clearance: float
) -> Iterator[Move]:
    """Yield equal passes, each deeper than the last, along a path `offset` from the edge."""
    start, end = path[0].start, path[-1].end
    count, is_closed = math.ceil(size / tool.stepdown - 1e-9), math.dist(start, end) < SAME_POINT
    for lap in range(1, count + 1):
        z = -offset - size * lap / count
        if lap == 1 or not is_closed:
            yield Move((*start, clearance))
            yield Move((*start, APPROACH))
        yield Move((*start, z), tool.feed_mm_min / 2)
        for segment in path:
            yield Move((*segment.end, z), tool.feed_mm_min, segment.bulge)
        if lap == count or not is_closed:
            yield Move((*end, clearance))
