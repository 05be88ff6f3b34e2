"""The drawing of a flat part. The drawings of other stock bodies derive from it."""

import math
from collections.abc import Sequence
from dataclasses import replace

from camgen.export.drawing.arrangement import SheetContent, lay_out
from camgen.export.drawing.canvas import Canvas
from camgen.export.drawing.dimensioned import Location
from camgen.export.drawing.face_view import face_view
from camgen.export.drawing.frame import scales
from camgen.export.drawing.heading import Heading
from camgen.export.drawing.marks import MarkGroup, Sheet, figure, scale_name, titled
from camgen.export.drawing.part_geometry import PartGeometry
from camgen.export.drawing.shop_notes import shop_notes
from camgen.export.drawing.side_view import side_view
from camgen.export.drawing.tables import AXES, SheetTable, fixed
from camgen.export.drawing.travel import with_travel
from camgen.geometry.contour import Point, closed_contour
from camgen.geometry.outline import bounds
from camgen.model.features import Cutout, Hole, Keyway
from camgen.model.mirror import seen_from
from camgen.model.part import Part, Size
from camgen.units import Array

_SHORTEST_VIEW, _NARROWEST_VIEW, _LONG_VIEW = 75.0, 10.0, 150.0
_SMALLEST_HOLE, _SMALLEST_RADIUS, _SMALLEST_SIZE = 2.2, 0.8, 3.0
"""The least legible sizes on paper. Only holes enlarge a view that is already long."""
_SHORTEST_BACK, _SMALLEST_BACK_HOLE = 50.0, 7.0
"""The least legible sizes on paper in the rear view."""


class FlatSheet:
    """The views, tables and notes of one part. A subclass overrides what differs for its body."""

    ASSEMBLY_TITLE = ""
    """The title of an assembly's main view that shows such a part."""
    COORDINATES: tuple[str, ...] = ("X", "Y")
    """The headings of a table's columns for `coordinates`."""

    def __init__(self, shape: PartGeometry, heading: Heading) -> None:
        self.shape, self.part, self._heading = shape, shape.part, heading
        self._close = f"±{figure(heading.drawing.location_tolerance, 4)}"

    def draw(self, more_notes: Sequence[str]) -> Sheet:
        """Return the sheet, with `more_notes` after the part's own."""
        part, heading = self.part, self._heading
        notes = [*part.notes, *more_notes, *self.notes(), *heading.closing_notes]
        behind, back_tables = self._from_behind()
        details = [*self.details(), *behind]

        def content_at(scale: float) -> SheetContent:
            front, tables = self.front(scale)
            front = with_travel(front, part.travel, self.shape.box.middle[0] * scale)
            return SheetContent(self.views(front, scale), notes, [*tables, *back_tables], details)

        fields = heading.fields(part.name, part.title, "Part drawing", part.material)
        return lay_out(content_at, self.shape.box, self.legible_scale, fields, heading.stamp.failed)

    def front(self, scale: float) -> tuple[MarkGroup, list[SheetTable]]:
        """Return the main view, and the tables that go with it."""
        face = face_view(self.shape, scale, self._close, self.annotate)
        inspected = self.shape.inspected
        tables = [self.inspection_table(inspected)] if len(inspected) else []
        return face.block, tables + self.coordinate_tables(face.tabled)

    def annotate(self, canvas: Canvas) -> None:
        """Add the body's own callouts to the main view."""

    def views(self, front: MarkGroup, scale: float) -> MarkGroup:
        """Return the main view with the views that are projected from it."""
        return front.beside(side_view(self.shape, scale))

    def details(self) -> list[MarkGroup]:
        """Return the views that have their own scale and can be placed anywhere."""
        return []

    def notes(self) -> list[str]:
        """Return the notes on how the part is made."""
        return shop_notes(self.shape)

    def coordinates(self, point: Point) -> list[str]:
        """Return a table's cells for that point of the part."""
        return [fixed(value - datum) for value, datum in zip(point, self.part.datum, strict=True)]

    def back_sizes(self) -> tuple[Size, ...]:
        """Return the part's sizes that the view from behind shows, and the main view does not."""
        return ()

    @property
    def legible_scale(self) -> float:
        """The least scale at which the main view can be read."""
        box, features, part = self.shape.box, self.shape.features, self.part
        longest = max(box.width, box.height, 3 * part.thickness * (part.process == "turned"))
        for_features = max(
            _NARROWEST_VIEW / min(box.width, box.height),
            *(_SMALLEST_RADIUS / arc.radius for arc in features.arcs),
            *(_SMALLEST_SIZE / math.dist(size.start, size.end) for size in part.sizes),
            0.0,
        )
        return max(
            _SHORTEST_VIEW / longest,
            min(for_features, _LONG_VIEW / longest),
            *(_SMALLEST_HOLE / hole.diameter for hole in features.circles),
        )

    def inspection_table(
        self, points: Array, title: str = "Working face", prefix: str = ""
    ) -> SheetTable:
        """Return the table of those rows of (x, y, angle), numbered after `prefix`."""
        rows = tuple(
            (f"{prefix}{number}", *self.coordinates((x, y)), fixed(math.degrees(angle), 2))
            for number, (x, y, angle) in enumerate(points.tolist(), 1)
        )
        header = ("No.", *self.COORDINATES, "Slope°")
        caption = f"{AXES} Theoretically exact points on the surface."
        return SheetTable(title, caption, header, rows, tuple(range(len(header))))

    def coordinate_tables(self, tabled: dict[str, Location]) -> list[SheetTable]:
        """Return the table of the points that are only tagged on the view, if there are any."""
        edges = (edge for face in self.part.faces for edge in face.edges)
        on_faces = {end for edge in edges for end in (edge.start, edge.end)}

        def tolerance(location: Location) -> str:
            if location.hole and location.hole.fit:
                return self._close
            return "profile" if location.point in on_faces else "general"

        rows = tuple(
            (name, *self.coordinates(location.point), tolerance(location), location.meaning)
            for name, location in tabled.items()
        )
        header = ("Tag", *self.COORDINATES, "Tolerance", "Feature")
        caption = (
            f"{AXES} A toleranced size on the view takes priority." if self.part.sizes else AXES
        )
        numeric = tuple(range(1, len(header) - 2))
        return [SheetTable("Coordinates", caption, header, rows, numeric)] if rows else []

    def _from_behind(self) -> tuple[list[MarkGroup], list[SheetTable]]:
        """Return the rear view and its table, if anything is cut from the back."""
        if not (self.part.back_openings or self.back_sizes()):
            return [], []
        part = _back_as_it_shows(replace(self.part, sizes=self.back_sizes()))
        back = FlatSheet(PartGeometry(part, self.shape.tolerance), self._heading)
        longest = max(self.shape.box.width, self.shape.box.height)
        for_holes = max((_SMALLEST_BACK_HOLE / hole.diameter for hole in part.holes), default=0)
        needed = max(_SHORTEST_BACK / longest, min(for_holes, _LONG_VIEW / longest))
        scale = min((scale for scale in scales() if scale >= needed), default=scales()[0])
        view, tables = back.front(scale)
        return [titled(view, f"From behind ({scale_name(scale)})")], tables


def _back_as_it_shows(part: Part) -> Part:
    """Return the back with its keyways ending at the sides, so that no run-out is dimensioned."""
    back = seen_from("back", part)
    left, _, right, _ = bounds(back.outline)
    features, sizes = list[Cutout | Hole](), list(back.sizes)
    for feature in back.features:
        if isinstance(feature, Keyway):
            low, high = bounds(feature.loop)[1::2]
            sizes.append(Size((right, low), (right, high), feature.fit))
            loop = closed_contour((left, low), (left, high), (right, high), (right, low))
            features.append(replace(feature, loop=loop))
        else:
            features.append(feature)
    return replace(back, features=tuple(features), sizes=tuple(sizes))
