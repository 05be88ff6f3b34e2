"""The plate that holds a block by its back, and locates it as its slide will."""

import math
from dataclasses import dataclass
from itertools import combinations

from camgen.geometry.contour import Point
from camgen.geometry.outline import bounds
from camgen.model.block import middle_of
from camgen.model.features import Hole
from camgen.model.part import Part

_SCREW_PLAY = 1.0
"""A screw may find a thread that is this far from its own place."""


@dataclass(frozen=True)
class BlockFixture:
    """In the block's own frame. It has a key and a side stop, or else two dowels."""

    screws: tuple[Hole, ...]
    key: Point | None
    """The Y of its lower and its upper flank."""
    stop: Point | None
    """Where it touches the block's left side."""
    dowels: tuple[Hole, ...]
    is_one_way: bool
    """A block that is the wrong way round cannot take all its screws."""


def fixture_for(block: Part) -> BlockFixture:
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
    is_one_way = any(all(abs(one + other) > _SCREW_PLAY for other in places) for one in places)
    return BlockFixture(screws, key, stop, dowels, is_one_way)
