"""The fixture plate that holds a block by its back, and locates it in the same way as its slide."""

import math
from dataclasses import dataclass
from itertools import combinations

from camgen.geometry.contour import Point
from camgen.geometry.outline import bounds
from camgen.model.block import middle_of
from camgen.model.features import Hole
from camgen.model.part import Part

_SCREW_REACH = 1.0
"""A screw may still engage a thread that is this far out of position."""


@dataclass(frozen=True)
class BlockFixture:
    """The fixture, in the block's frame. It has a key and a side stop, or else two dowels."""

    screws: tuple[Hole, ...]
    key: Point | None
    """The Y of the key's lower and upper sides."""
    stop: Point | None
    """The point at which the stop touches the block's left side."""
    dowels: tuple[Hole, ...]
    is_one_way: bool
    """Whether at least one screw cannot be fitted if the block is the wrong way round."""


def fixture_for(block: Part) -> BlockFixture:
    """Return the fixture for the block's keyway or dowel holes."""
    left, bottom, _, top = bounds(block.outline)
    screws = tuple(hole for hole in block.back_holes if hole.thread)
    key, stop, dowels = None, None, tuple[Hole, ...]()
    if block.keyway:
        _, low, _, high = bounds(block.keyway.loop)
        key, pivot = (low, high), complex(middle_of(block), (low + high) / 2)
        stop = left, (bottom + low) / 2 if low - bottom > top - high else (high + top) / 2
    else:
        pairs = combinations((hole for hole in block.back_holes if hole.fit), 2)
        dowels = max(pairs, key=lambda pair: math.dist(pair[0].centre, pair[1].centre))
        pivot = sum(complex(*hole.centre) for hole in dowels) / 2
    places = [complex(*hole.centre) - pivot for hole in screws]
    is_one_way = any(all(abs(at + other) > _SCREW_REACH for other in places) for at in places)
    return BlockFixture(screws, key, stop, dowels, is_one_way)
