"""Which edges of the top face are broken, and which must stay sharp."""

from dataclasses import dataclass

import shapely

from camgen.geometry.outline import to_points
from camgen.machining.setup.holding import LEAST_SEAT, HoldDown
from camgen.machining.setup.tool_choice import EASY, Wall, area_of
from camgen.machining.setup.tools import Tool
from camgen.model.features import GENERAL, Feature, Hole
from camgen.model.part import Part

_WIDEST_OFFSET = 1.0
"""The largest distance from an edge to the tool's axis. A large one avoids cutting at the tip."""
_ABOVE_FLOOR = 0.2
_LEAST_OFFSET = 0.1
_LEAST_SIZE = 0.05


@dataclass(frozen=True)
class Chamfers:
    """The chamfers of one part, and the tool that cuts them."""

    tool: Tool
    size: float
    thickness: float
    holes: tuple[Hole, ...]
    face: shapely.Geometry
    """The top face as it is milled, without its round holes."""
    offset: float
    """The distance from the edges of `face` to the tool's axis."""
    sharp: shapely.Geometry
    """The edges of working faces, and of walls that have a tolerance or are too shallow."""
    screws: tuple[HoldDown, ...]

    def size_in(self, hole: Hole) -> float:
        """Return the hole's chamfer, reduced if necessary to leave a seat for a screw head."""
        for screw in self.screws:
            if screw.centre == hole.centre and not hole.is_blind:
                spare = round((screw.head_diameter - hole.diameter) / 2 - LEAST_SEAT, 3)
                return min(self.size, spare if spare >= _LEAST_SIZE else 0.0)
        return self.size

    def offset_in(self, hole: Hole) -> float:
        """Return the distance from the hole's edge to the tool's axis."""
        depth = min(hole.depth, self.thickness)
        return min(_WIDEST_OFFSET, hole.diameter / 4, _room(depth, self.size))


def plan_chamfers(
    part: Part, walls: tuple[Wall, ...], tool: Tool, size: float, screws: tuple[HoldDown, ...] = ()
) -> Chamfers:
    """Return the chamfers of that size on the part's top face."""

    def is_kept(feature: Feature) -> bool:
        return feature.tolerance < GENERAL or not has_room(part.depth_of(feature), size)

    outline, *cutouts = (wall for wall in walls if not wall.hole)
    face = area_of(outline.loop).difference(shapely.union_all([area_of(c.loop) for c in cutouts]))
    kept = [working.edges for working in part.faces]
    kept += [opening.wall for opening in part.openings if is_kept(opening)]
    sharp = shapely.MultiLineString([to_points(edges, 0.002) for edges in kept])
    areas = [area_of(opening.wall) for opening in part.openings]

    def is_in_the_face(hole: Hole) -> bool:
        own = area_of(hole.wall)
        is_alone = (own.covers(areas) | own.disjoint(areas)).all()
        return bool(is_alone and not shapely.dwithin(sharp, own.boundary, size + _LEAST_OFFSET))

    holes = tuple(hole for hole in part.holes if not hole.countersink and is_in_the_face(hole))
    offsets = [EASY * wall.tool.radius for wall in (outline, *cutouts)]
    chamfered = (wall.feature for wall in cutouts if not is_kept(wall.feature))
    offsets += [_room(part.depth_of(feature), size) for feature in chamfered]
    offset = min(_WIDEST_OFFSET, _room(part.thickness, size), *offsets)
    return Chamfers(tool, size, part.thickness, holes, face, offset, sharp, screws)


def has_room(height: float, size: float) -> bool:
    """Return whether a wall of that height can have a chamfer of that size."""
    return _room(height, size) >= _LEAST_OFFSET


def _room(height: float, size: float) -> float:
    """Return the largest offset that keeps the tool's tip above the foot of the wall."""
    return height - size - _ABOVE_FLOOR
