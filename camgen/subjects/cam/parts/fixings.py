"""A cam's holes and slots, as the design gives them or as laid out for an adjustable cam."""

import math
from dataclasses import replace

from camgen.design.plates import PlateHole
from camgen.design.screws import METRIC, StockScrew
from camgen.geometry.contour import Point
from camgen.model.features import Countersink, Fixing, Hole, Slot
from camgen.model.mounting import cap_screw_name, dowel_hole, screw_hole, tapped_for

LEAST_FLOOR = 1.0
"""The least material under a recessed head. Assumed."""
_BELOW_FLUSH = 0.2
"""The depth of a recessed head below the face. Assumed."""
_ADJUSTING_SCREWS = tuple(screw for screw in reversed(METRIC) if 2 <= screw.size <= 4)


def typed_fixing(typed: PlateHole, thickness: float) -> Fixing:
    """Return the hole or slot, with its counterbore if it has one that leaves a floor."""
    centre, screw = (typed.x, typed.y), typed.stock_screw
    if screw is None:
        assert typed.diameter is not None
        return dowel_hole(centre, typed.diameter)
    if typed.kind == "thread":
        return tapped_for(centre, screw)
    hole = _clearance_hole(centre, screw, typed.diameter)
    if typed.kind == "countersunk":
        return _countersunk(hole, screw, typed.head_diameter)
    if typed.kind == "counterbored":
        hole = _counterbored(hole, screw, thickness, typed.head_diameter, typed.head_depth)
    if typed.slot is None:
        return hole
    angle = math.radians(90 if typed.slot_angle is None else typed.slot_angle)
    return Slot.from_hole(hole, typed.slot, angle)


def counterbore_depth(typed: PlateHole, thickness: float) -> float:
    """Return the requested depth of the hole's counterbore; zero if it has none."""
    if typed.kind != "counterbored" or typed.stock_screw is None:
        return 0.0
    return _head_and_depth(typed.stock_screw, thickness, typed.head_depth)[1]


def slot_pattern(
    width: float, thickness: float, wall: float, adjust: float
) -> tuple[tuple[Fixing, ...], float]:
    """Return two vertical slots for ±`adjust`, and the height of strip that they need.

    The strip runs from x = 0 to `width` and starts at y = 0. The slots take the largest screws
    whose heads can be recessed, or else the largest that fit. They are side by side if there is
    room.
    """
    recessed = [
        _counterbored(_clearance_hole((0, 0), screw), screw, thickness)
        for screw in _ADJUSTING_SCREWS
        if thickness - _head_and_depth(screw, thickness)[1] >= LEAST_FLOOR
    ]
    protruding = [_clearance_hole((0, 0), screw) for screw in _ADJUSTING_SCREWS]

    def edge_of(hole: Hole) -> float:
        return round(max(hole.cuts[-1].diameter / 2 + wall, hole.head_diameter / 2), 9)

    hole = next(
        (hole for hole in (*recessed, *protruding) if 2 * edge_of(hole) <= width), protruding[-1]
    )
    edge = _in_halves(edge_of(hole))
    pitch = max(hole.cuts[-1].diameter + wall, hole.head_diameter + 0.5)
    row, far = _in_halves(edge + adjust), math.floor(2 * (width - edge)) / 2
    centres = [(edge, row), (far, row)]
    if far - edge < pitch:
        centres = [(width / 2, row), (width / 2, row + _in_halves(pitch + 2 * adjust))]
    slots = (Slot.from_hole(hole.at(centre), 2 * adjust, math.pi / 2) for centre in centres)
    return tuple(slots), centres[-1][1] + row


def _clearance_hole(centre: Point, screw: StockScrew, diameter: float | None = None) -> Hole:
    return replace(screw_hole(screw, centre, diameter), fastener=cap_screw_name(screw))


def _countersunk(hole: Hole, screw: StockScrew, diameter: float | None) -> Hole:
    angle, standard = (82, "ASME B18.3") if screw.is_inch else (90, "ISO 10642")
    cone = Countersink(diameter or math.ceil(10 * screw.sunk_head + 2) / 10, math.radians(angle))
    return replace(
        hole,
        countersink=cone,
        head_diameter=screw.sunk_head,
        head_height=round(max(-cone.depth_at(screw.sunk_head), 0), 3),
        fastener=f"Countersunk screw {standard} {screw.name}",
    )


def _counterbored(
    hole: Hole,
    screw: StockScrew,
    thickness: float,
    diameter: float | None = None,
    depth: float | None = None,
) -> Hole:
    head, depth = _head_and_depth(screw, thickness, depth)
    if head < screw.size:
        hole = replace(hole, head_height=head, fastener=f"Low cap screw DIN 7984 {screw.name}")
    # The head must go in wherever the screw stands in its hole.
    room = round(screw.head_diameter + hole.diameter - screw.size + 0.1, 3)
    recess = Hole(hole.centre, diameter or (room if room < 5 else _in_halves(room)), depth=depth)
    return replace(hole, counterbore=recess) if depth < thickness else hole


def _head_and_depth(
    screw: StockScrew, thickness: float, depth: float | None = None
) -> tuple[float, float]:
    """Return the head's height and the counterbore's depth. A low head is used if needed."""
    room = depth or round(thickness - LEAST_FLOOR - _BELOW_FLUSH, 9)
    head = screw.size if screw.size <= room else screw.low_head or screw.size
    return head, depth or round(head + _BELOW_FLUSH, 2)


def _in_halves(length: float) -> float:
    """Return the length rounded up to a multiple of 0.5 mm."""
    return math.ceil(2 * length - 1e-9) / 2
