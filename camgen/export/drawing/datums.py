"""The datum features of a part. Datum A is always the mounting face."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from camgen.export.drawing.dimensioned import SAME, Dimensioned, X, Y, as_circle, fixed_axis
from camgen.export.drawing.symbols import Characteristic
from camgen.geometry.contour import Segment
from camgen.geometry.outline import Edge, bounds
from camgen.model.features import Hole
from camgen.model.part import Face, Part


@dataclass(frozen=True)
class Datum:
    """A datum feature and its letter."""

    letter: str
    feature: Segment | Hole
    """A straight edge, or a bore."""


def characteristic(face: Face, datums: Sequence[Datum]) -> Characteristic:
    """Return the geometric characteristic that the face's tolerance controls.

    A face that is located by its diameter, or is itself a datum, needs only a form tolerance.
    """
    if as_circle(face.edges):
        return "cylindricity"
    return "flatness" if any(face.edges == (datum.feature,) for datum in datums) else "profile"


def datums_of(part: Part, found: Dimensioned) -> list[Datum]:
    """Return datums B and C: the edges through the origin, or a bore and its locating feature."""
    if part.process == "turned":
        return []
    square = sorted(
        (
            (edge, axis)
            for edge in (*part.outline, *_keyways(part))
            if isinstance(edge, Segment) and (axis := fixed_axis(edge)) is not None
        ),
        key=lambda pair: -round(pair[0].length, 6),
    )
    bores = [
        *found.circles,
        *(Hole(arc.centre, 2 * arc.radius) for arc in found.arcs if arc.sweep < -math.pi - 0.01),
    ]
    centred = [bore for bore in bores if math.dist(bore.centre, part.datum) < SAME]
    features: list[Segment | Hole] = []
    if centred:
        fitted = [hole for hole in found.circles if hole.fit and hole not in centred]
        fitted.sort(key=lambda hole: -round(math.dist(hole.centre, part.datum), 6))
        features = [centred[0], *fitted, *(edge for edge, _ in square)]
    else:
        for wanted in (Y, X):
            features += [
                edge
                for edge, axis in square
                if axis == wanted and abs(edge.start[axis] - part.datum[axis]) < SAME
            ][:1]
    return [Datum(letter, feature) for letter, feature in zip("BC", features, strict=False)]


def _keyways(part: Part) -> Iterator[Edge]:
    """Yield the edges of the cut-outs that run from side to side."""
    left, _, right, _ = bounds(part.outline)
    for cutout in part.cutouts:
        start, _, end, _ = bounds(cutout.loop)
        if start < left + SAME and end > right - SAME:
            yield from cutout.loop
