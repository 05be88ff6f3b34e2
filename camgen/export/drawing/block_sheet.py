"""The sheet from which a grooved block is made and inspected."""

import math
from collections.abc import Sequence
from dataclasses import replace

from camgen.export.drawing.arrangement import SheetContent, lay_out
from camgen.export.drawing.block_views import WALLS, front_view, section_view, top_view
from camgen.export.drawing.face_view import face_view
from camgen.export.drawing.frame import scales
from camgen.export.drawing.heading import Heading
from camgen.export.drawing.inspection import inspection_points
from camgen.export.drawing.marks import BETWEEN_VIEWS, MarkGroup, Sheet, figure, scale_name, titled
from camgen.export.drawing.part_geometry import PartGeometry
from camgen.export.drawing.part_sheet import coordinate_table, inspection_table, treatment_notes
from camgen.export.drawing.travel import with_travel
from camgen.geometry.contour import closed_contour
from camgen.geometry.outline import bounds
from camgen.model.block import body_of
from camgen.model.features import Keyway
from camgen.model.mirror import seen_from
from camgen.model.part import Part, Size

_SHORTEST_VIEW, _SHORTEST_BACK, _LONGEST_BACK, _SMALLEST_HOLE = 110.0, 50.0, 150.0, 7.0
"""On paper."""


def block_sheet(shape: PartGeometry, heading: Heading, more_notes: Sequence[str] = ()) -> Sheet:
    part, close = shape.part, f"±{figure(heading.drawing.location_tolerance, 4)}"
    back = PartGeometry(_back_as_it_shows(part), shape.tolerance)
    inspected = [
        inspection_points(face.edges, part.datum[0], face.profile_tolerance / 4)
        for face in part.faces
    ]
    walls = [
        inspection_table(part, points, title, prefix)
        for (prefix, title), points in zip(WALLS.items(), inspected, strict=True)
    ]
    notes = [*part.notes, *more_notes, *_shop_notes(part), *heading.closing_notes]
    longest = max(shape.box.width, shape.box.height)
    finest = min(hole.diameter for hole in back.part.holes)
    needed = max(_SHORTEST_BACK / longest, min(_SMALLEST_HOLE / finest, _LONGEST_BACK / longest))
    plain = min((one for one in scales() if one >= needed), default=scales()[0])
    behind = face_view(back, plain, close)
    detail = titled(behind.block, f"From behind ({scale_name(plain)})")
    tables = [coordinate_table(behind.tabled, back.part, close)] if behind.tabled else []

    def content_at(scale: float) -> SheetContent:
        middle = shape.box.middle[0] * scale
        front = with_travel(front_view(shape, inspected, scale), part.travel, middle)
        above = top_view(shape, scale)
        below = above.moved(0, front.box.bottom - above.box.top - BETWEEN_VIEWS)
        row = front.beside(section_view(shape, scale))
        return SheetContent(
            MarkGroup(row.marks + below.marks),
            notes,
            [*walls, *tables],
            [detail],
        )

    fields = heading.fields(part.name, part.title, "Part drawing", part.material)
    return lay_out(content_at, shape.box, _SHORTEST_VIEW / longest, fields, heading.stamp.failed)


def _back_as_it_shows(part: Part) -> Part:
    """The back with its keyway ending at the sides, so that its run-out gets no dimensions."""
    back = seen_from("back", part)
    left, _, right, _ = bounds(back.outline)
    keyways, sizes = [], list(back.sizes)
    for keyway in back.features_of(Keyway):
        low, high = bounds(keyway.loop)[1::2]
        loop = closed_contour((left, low), (left, high), (right, high), (right, low))
        keyways.append(replace(keyway, loop=loop))
        sizes.append(Size((right, low), (right, high), keyway.fit))
    return replace(back, features=(*keyways, *back.holes), sizes=tuple(sizes))


def _shop_notes(part: Part) -> list[str]:
    form = body_of(part)
    radial = " They allow for the radial butt: do not correct them to the track's own heights."
    return [
        "The groove's walls are square to datum A, and its floor is parallel to it."
        + radial * math.isfinite(form.radius),
        f"Cut the walls to {part.name}.step or {part.name}.dxf with this sheet's fingerprint, and "
        "inspect them at the tabled points. Blend them without steps or flats.",
        "For the face's profile tolerance, its radius and the thickness are theoretically exact.",
        *treatment_notes(part, part.back_holes),
        "Remove burrs.",
    ]
