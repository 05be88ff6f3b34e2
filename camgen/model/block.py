"""A block's dimensions, and several blocks in a row."""

import math
from dataclasses import dataclass

import shapely

from camgen.geometry.outline import bounds, to_points
from camgen.model.body import BlockBody
from camgen.model.features import Groove, Hole
from camgen.model.part import Assembly, Face, Part

_POINT = math.radians(118)
"""A drill's included angle."""
_ON_A_WALL = 0.01


def point_length(hole: Hole) -> float:
    """Return how far a drill's point goes beyond a blind hole's depth."""
    return hole.diameter / 2 / math.tan(_POINT / 2)


def body_of(block: Part) -> BlockBody:
    """Return the body of a part that is known to be a block."""
    assert isinstance(block.body, BlockBody)
    return block.body


def middle_of(block: Part) -> float:
    """Return the x of the block's middle."""
    left, _, right, _ = bounds(block.outline)
    return (left + right) / 2


def walls_of(block: Part, groove: Groove) -> tuple[Face, ...]:
    """Return the block's working faces that lie on that groove's loop."""
    if len(block.grooves) == 1:
        return block.faces
    loop = shapely.LineString(to_points(groove.loop, _ON_A_WALL / 2))
    return tuple(
        face for face in block.faces if loop.dwithin(shapely.Point(face.edges[0].start), _ON_A_WALL)
    )


@dataclass(frozen=True, kw_only=True)
class BlockRow(Assembly):
    """Neighbouring blocks from left to right, and then their cylinder if there is one."""

    pitch: float
    """The distance from one block to the next, along their faces."""
    cylinder_diameter: float | None
