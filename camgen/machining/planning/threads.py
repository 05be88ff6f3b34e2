"""Right-hand threads in holes that are already at their tap drill's size."""

import math
from collections.abc import Iterator

from camgen.geometry.contour import polar
from camgen.machining.planning.moves import APPROACH
from camgen.machining.planning.toolpath import Move
from camgen.machining.setup.tool_choice import Threaded

_RUN_UP = 3.0
"""The distance above the top face in which the spindle and the Z axis synchronise."""
_QUARTER = math.tan(math.pi / 8)


def threading(at: Threaded, clearance: float) -> Iterator[Move]:
    """Yield the moves that tap or mill one thread."""
    yield Move((*at.hole.centre, clearance))
    yield from _tapped(at) if at.tool.kind == "tap" else _milled(at)
    yield Move((*at.hole.centre, clearance))


def _tapped(at: Threaded) -> Iterator[Move]:
    yield Move((*at.hole.centre, _RUN_UP))
    for z in (-at.depth, _RUN_UP):
        yield Move((*at.hole.centre, z), at.tool.feed_mm_min, is_tapping=True)


def _milled(at: Threaded) -> Iterator[Move]:
    """Yield a helix from the bottom up, which climb-mills and leaves the chips behind."""
    centre, tool, rise = at.hole.centre, at.tool, at.tool.pitch / 4
    radius = at.hole.thread / 2 - tool.radius
    feed = tool.feed_mm_min * radius / (at.hole.thread / 2)
    yield Move((*centre, APPROACH))
    yield Move((*centre, -at.depth), tool.feed_mm_min)
    # The half circle that leads in goes a quarter of the way round the hole, so it keeps the pitch.
    for quarter in range(1, math.ceil(at.depth / rise) + 2):
        end = polar(centre, radius, quarter * math.pi / 2)
        yield Move((*end, quarter * rise - at.depth), feed, _QUARTER if quarter > 1 else 1.0)
