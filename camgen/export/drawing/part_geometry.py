"""The geometry that all views of a part share, calculated once."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from camgen.export.drawing.datums import Datum, datums_of
from camgen.export.drawing.dimensioned import Dimensioned, curved_faces, to_dimension
from camgen.export.drawing.inspection import inspection_points
from camgen.export.drawing.marks import Box, Layer, PenStroke
from camgen.geometry.contour import Contour, Point, circle
from camgen.geometry.outline import to_contour, to_points
from camgen.model.part import Part
from camgen.units import Array

_FINE = 1e-4
"""The tolerance of the polylines from which overall sizes are read."""


@dataclass(frozen=True)
class PartGeometry:
    """A part, with the geometry that its drawing needs."""

    part: Part
    tolerance: float
    """The tolerance of the arcs that approximate a curve, as in the part's bare DXF."""

    @cached_property
    def contours(self) -> list[Contour]:
        """The outline and the cut-outs, as lines and arcs."""
        return [
            to_contour(feature.loop, feature.accuracy(self.tolerance))
            for feature in self.part.contoured
        ]

    @cached_property
    def points(self) -> Array:
        """The outline as a fine polyline."""
        return to_points(self.part.outline, _FINE / 5)

    @cached_property
    def box(self) -> Box:
        """The bounding box."""
        return Box.around(self.points)

    @cached_property
    def area(self) -> shapely.Geometry:
        """The area inside the outline, without the through features."""
        loops = (feature.loop for feature in self.part.contoured if not feature.is_blind)
        holes = (
            circle(hole.centre, hole.diameter / 2) for hole in self.part.holes if not hole.is_blind
        )
        outer, *inner = (
            shapely.make_valid(shapely.polygons(to_points(loop, 0.005)))
            for loop in (*loops, *holes)
        )
        return shapely.difference(outer, shapely.union_all(inner)) if inner else outer

    @cached_property
    def recesses(self) -> list[tuple[shapely.Geometry, float]]:
        """The area of each blind feature, with its depth."""
        return [
            (shapely.polygons(to_points(feature.wall, 0.005)), feature.depth)
            for feature in self.part.openings
            if feature.is_blind
        ]

    @cached_property
    def rims(self) -> shapely.Geometry:
        """The edges that blind features and countersinks make in the top face."""
        cones = (
            circle(hole.centre, hole.widest / 2) for hole in self.part.holes if hole.countersink
        )
        rings = [
            *(area.exterior for area, _ in self.recesses),
            *(shapely.linestrings(to_points(loop, 0.005)) for loop in cones),
        ]
        return shapely.intersection(shapely.MultiLineString(rings), self.area)

    @cached_property
    def features(self) -> Dimensioned:
        """The features that need dimensions."""
        return to_dimension(self.part)

    @cached_property
    def datums(self) -> list[Datum]:
        """The datums B and C."""
        return datums_of(self.part, self.features)

    @cached_property
    def inspected(self) -> Array:
        """Rows of (x, y, angle) on every curved face; see `inspection_points`."""
        zone = min((face.profile_tolerance for face in self.part.faces), default=0.02)
        tables = [
            inspection_points(edges, self.part.datum[0], zone / 4)
            for edges in curved_faces(self.part)
        ]
        return np.vstack([np.empty((0, 3)), *tables])

    def extreme(self, axis: int, sign: int) -> Point:
        """Return the outline's highest (`sign` = 1) or lowest (−1) point along the axis."""
        x, y = self.points[(sign * self.points[:, axis]).argmax()].tolist()
        return x, y


def scaled_area(area: shapely.Geometry, scale: float) -> shapely.Geometry:
    """Return the area multiplied by the scale."""
    return shapely.transform(area, lambda points: points * scale)


def strokes_of(edges: shapely.Geometry, scale: float, layer: Layer) -> Iterator[PenStroke]:
    """Yield the edges as polylines at that scale, leaving out those too short to see."""
    for chain in shapely.get_parts(shapely.line_merge(edges)):
        points = shapely.get_coordinates(chain) * scale
        if chain.length * scale > 0.2:
            yield PenStroke(np.column_stack([points, np.zeros(len(points))]), layer)
