"""The sheet from which one part is made and inspected."""

import math
from collections.abc import Sequence

from camgen.export.drawing.arrangement import SheetContent, lay_out
from camgen.export.drawing.curved_seat import dowel_notes, seat_tables
from camgen.export.drawing.datums import characteristic
from camgen.export.drawing.dimensioned import Location
from camgen.export.drawing.face_view import face_view
from camgen.export.drawing.formed_views import bend_view, curvature_view
from camgen.export.drawing.heading import Heading
from camgen.export.drawing.marks import BETWEEN_VIEWS, MarkGroup, Sheet, figure, titled
from camgen.export.drawing.part_geometry import PartGeometry
from camgen.export.drawing.side_view import side_view
from camgen.export.drawing.tables import AXES, SheetTable, fixed
from camgen.export.drawing.travel import with_travel
from camgen.geometry.contour import Point
from camgen.model.body import BentBody, WrappedBody
from camgen.model.features import Hole, Slot
from camgen.model.part import Part
from camgen.units import Array

_SHORTEST_VIEW, _NARROWEST_VIEW, _LONG_VIEW = 75.0, 10.0, 150.0
_SMALLEST_HOLE, _SMALLEST_RADIUS, _SMALLEST_SIZE = 2.2, 0.8, 3.0
"""On paper, for a view to be legible; but only holes enlarge a view that is long already."""


def part_sheet(shape: PartGeometry, heading: Heading, more_notes: Sequence[str] = ()) -> Sheet:
    part, close = shape.part, f"±{figure(heading.drawing.location_tolerance, 4)}"

    def content_at(scale: float) -> SheetContent:
        face = face_view(shape, scale, close)
        views, details = with_travel(face.block, part.travel, shape.box.middle[0] * scale), []
        if isinstance(part.body, BentBody):
            views, details = titled(views, "Flat pattern"), [bend_view(shape, part.body)]
        elif isinstance(part.body, WrappedBody):
            views = titled(views, f"Unrolled at R{figure(part.body.radius)}, from the concave side")
            below = curvature_view(shape, part.body, scale)
            drop = views.box.bottom - below.box.top - BETWEEN_VIEWS
            views = MarkGroup(views.marks + below.moved(shape.box.middle[0] * scale, drop).marks)
        else:
            views = views.beside(side_view(shape, scale))
        tables = [
            *([inspection_table(part, shape.inspected)] if len(shape.inspected) else []),
            *([coordinate_table(face.tabled, part, close)] if face.tabled else []),
            *seat_tables(part),
        ]
        notes = [*part.notes, *more_notes, *_shop_notes(shape), *heading.closing_notes]
        return SheetContent(views, notes, tables, details)

    fields = heading.fields(part.name, part.title, "Part drawing", part.material)
    return lay_out(content_at, shape.box, _legible_scale(shape), fields, heading.stamp.failed)


def coordinate_table(tabled: dict[str, Location], part: Part, close: str) -> SheetTable:
    on_faces = {end for face in part.faces for edge in face.edges for end in (edge.start, edge.end)}

    def tolerance(location: Location) -> str:
        if location.hole and location.hole.fit:
            return close
        return "profile" if location.point in on_faces else "general"

    rows = tuple(
        (name, *_coordinates(one.point, part), tolerance(one), one.meaning)
        for name, one in tabled.items()
    )
    header = ("Tag", *_coordinate_names(part), "Tolerance", "Feature")
    caption = f"{AXES} A toleranced size on the view comes first." if part.sizes else AXES
    return SheetTable("Coordinates", caption, header, rows, tuple(range(1, len(header) - 2)))


def inspection_table(
    part: Part, points: Array, title: str = "Working face", prefix: str = ""
) -> SheetTable:
    rows = tuple(
        (f"{prefix}{number}", *_coordinates((x, y), part), fixed(math.degrees(angle), 2))
        for number, (x, y, angle) in enumerate(points.tolist(), 1)
    )
    header = ("No.", *_coordinate_names(part), "Slope°")
    caption = f"{AXES} Theoretically exact, on the metal."
    return SheetTable(title, caption, header, rows, tuple(range(len(header))))


def _coordinate_names(part: Part) -> tuple[str, ...]:
    return ("X", "Y", "Turn°") if isinstance(part.body, WrappedBody) else ("X", "Y")


def _coordinates(point: Point, part: Part) -> list[str]:
    x, y = point[0] - part.datum[0], point[1] - part.datum[1]
    turn = (
        [fixed(math.degrees(x / part.body.radius), 4)] if isinstance(part.body, WrappedBody) else []
    )
    return [fixed(x, 3), fixed(y, 3), *turn]


def _shop_notes(shape: PartGeometry) -> list[str]:
    part, notes = shape.part, []
    if isinstance(part.body, WrappedBody):
        notes.append(
            "X is arc length on the concave face, and Turn is the same as an angle about the axis. "
            "Walls and holes are radial."
        )
    notes += dowel_notes(part)
    if isinstance(part.body, BentBody):
        notes.append(
            f"The bend line is the middle of a bend allowance of {figure(part.body.allowance)}. "
            "Up is toward the viewer. Prove the allowance on a trial piece."
        )
    if len(shape.inspected):
        notes.append(
            f"Cut the working face to {part.name}.step or {part.name}.dxf with this sheet's "
            "fingerprint, and inspect it at the tabled points. Blend it without steps or flats."
        )
    elif any(characteristic(face, shape.datums) == "profile" for face in part.faces):
        notes.append(
            "For the profile tolerance, the place of a working face is theoretically exact."
        )
    notes += dict.fromkeys(
        f"Counterbore each slot of R{figure(slot.diameter / 2)} to R{figure(seat.diameter / 2)}, "
        f"{', '.join(seat.own_sizes)}."
        for slot in part.fastened
        if isinstance(slot, Slot) and (seat := slot.counterbore)
    )
    notes += treatment_notes(part, part.holes)
    blind = any(feature.is_blind for feature in part.openings)
    through = f"Holes and openings go right through{', unless a depth is given' * blind}. "
    return [*notes, f"{through if part.openings else ''}Remove burrs."]


def treatment_notes(part: Part, holes: Sequence[Hole]) -> list[str]:
    """The notes on tapping those holes, on hardening, and on where the sheet measures from."""
    notes = []
    if threads := [hole for hole in holes if hole.thread]:
        reach = "to the depth given" if any(one.is_blind for one in threads) else "right through"
        when = ", before heat treatment" if part.is_hardened else ""
        classes = {"2B" if hole.inch_thread else "6H" for hole in threads}
        notes.append(
            f"Tap {reach}, {' or '.join(sorted(classes))}{when}. DXF and STEP show the tap drill."
        )
    if part.hardness:
        last = [
            *["working faces"] * bool(part.faces),
            *["fits"] * bool(any(hole.fit for hole in holes) or part.process == "turned"),
        ]
        finish = f" Finish {' and '.join(last)} after heat treatment." if last else ""
        notes.append(f"{part.hardness.rstrip('.')}.{finish if part.is_hardened else ''}")
    if any(part.datum):
        x, y = map(figure, part.datum)
        notes.append(f"This sheet measures from the point X {x} Y {y} of {part.name}.dxf.")
    return notes


def _legible_scale(shape: PartGeometry) -> float:
    box, features = shape.box, shape.features
    longest = max(
        box.width, box.height, 3 * shape.part.thickness * (shape.part.process == "turned")
    )
    for_features = max(
        _NARROWEST_VIEW / min(box.width, box.height),
        *(_SMALLEST_RADIUS / arc.radius for arc in features.arcs),
        *(_SMALLEST_SIZE / math.dist(size.start, size.end) for size in shape.part.sizes),
        0.0,
    )
    return max(
        _SHORTEST_VIEW / longest,
        min(for_features, _LONG_VIEW / longest),
        *(_SMALLEST_HOLE / one.diameter for one in features.circles),
    )
