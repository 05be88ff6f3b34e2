"""How a part is held while its outline is cut."""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import shapely

from camgen.design.screws import screw_through
from camgen.geometry.contour import Point
from camgen.geometry.outline import to_points
from camgen.model.features import Hole
from camgen.model.hole_walls import material_without
from camgen.model.part import Part

Holding: TypeAlias = Literal["screws", "carrier", "bonded", "frame", "fixture"]
"""The part is screwed to a spoil plate, stands on a carrier (extra thickness that a vice grips), is
glued to a spoil plate, hangs in a clamped frame for wire EDM, or is held on a block's fixture."""

SHEET = 2.0
"""A part thinner than this lifts between its screws, and is not cut from thicker stock."""
OVERHANG = 25
"""The largest distance from any point of the part to a screw, in thicknesses. Assumed."""
LEAST_SEAT = 0.4
"""The smallest width of the ring that supports a screw head. Assumed."""

_HEAD_CLEARANCE = 0.5
_WASHER_SEAT, _WASHER_HEIGHT = 3.0, 3.0
_THIN, _STOUT = 0.3, 2.0
"""A wall is thin if it is below both this share of its height and this many mm. Assumed."""


@dataclass(frozen=True)
class HoldDown:
    """A screw through one of the part's holes. Its head, with any washer, rests on Z0."""

    centre: Point
    size: float
    head_diameter: float
    head_height: float
    has_washer: bool = False


def plan_holding(part: Part) -> tuple[Holding, tuple[HoldDown, ...]]:
    """Return the workholding and its screws. The part's own screw holes are preferred."""
    if has_thin_wall(part):
        return "carrier", ()
    outline = to_points(part.outline, 0.01)
    # As areas, since a screw in a pocket would be in the cutter's way.
    cutouts = (shapely.Polygon(to_points(cutout.loop, 0.01)) for cutout in part.cutouts)
    edges = shapely.GeometryCollection([shapely.LineString(outline), *cutouts])
    rim = shapely.points(shapely.get_coordinates(shapely.LineString(outline).segmentize(5)))
    screws: list[HoldDown] = []
    for own in (True, False):
        for hole in part.holes:
            if bool(hole.head_diameter) == own and not hole.is_blind:
                room = min(
                    [edges.distance(shapely.Point(hole.centre)) - _HEAD_CLEARANCE]
                    + [math.dist(hole.centre, at.centre) - at.head_diameter / 2 for at in screws]
                )
                screws += _screw_through(hole, 2 * room)
        if len(screws) >= 2:
            centres = shapely.multipoints([screw.centre for screw in screws])
            farthest = shapely.distance(rim, centres).max()
            if part.thickness < SHEET or farthest <= OVERHANG * part.thickness:
                return "screws", tuple(screws)
    return ("bonded" if part.thickness < SHEET else "carrier"), ()


def has_thin_wall(part: Part) -> bool:
    """Return whether a long strip would deflect from the cutter unless its base is supported."""
    if part.thickness < SHEET:
        return False
    area = material_without(part, part.cutouts, 0.01)
    half = min(_THIN * part.thickness, _STOUT) / 2
    thin = shapely.get_parts(area.difference(area.buffer(-half).buffer(1.5 * half)))
    # Half a strip's perimeter is its length.
    return bool((shapely.length(thin) / 2 > 2 * part.thickness).any())


def _screw_through(hole: Hole, widest_head: float) -> list[HoldDown]:
    screw = screw_through(hole.diameter)
    if screw.size >= hole.diameter:
        return []
    head = hole.head_diameter or screw.head_diameter
    height = hole.head_height or screw.size
    if head >= hole.diameter + 2 * LEAST_SEAT:
        return [HoldDown(hole.centre, screw.size, head, height)] if head <= widest_head else []
    washer = math.floor(min(hole.diameter + 2 * _WASHER_SEAT, widest_head))
    if washer < hole.diameter + 2:
        return []
    return [HoldDown(hole.centre, screw.size, washer, height + _WASHER_HEIGHT, has_washer=True)]
