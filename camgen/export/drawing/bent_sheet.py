"""The drawing of a bent part: its flat pattern and a folded view."""

import math
from itertools import chain

import numpy as np
from typing_extensions import override

from camgen.export.drawing.canvas import Canvas
from camgen.export.drawing.dimension_lines import VALUE, Span, add_angle, add_round, add_stack
from camgen.export.drawing.face_view import anchors_on
from camgen.export.drawing.flat_sheet import FlatSheet
from camgen.export.drawing.frame import scales
from camgen.export.drawing.heading import Heading
from camgen.export.drawing.marks import (
    Box,
    MarkGroup,
    figure,
    scale_name,
    titled,
    traced,
)
from camgen.export.drawing.part_geometry import PartGeometry
from camgen.export.drawing.symbols import add_callout, add_datum, on_shelf
from camgen.geometry.contour import closed_contour, polar, turned
from camgen.model.body import BentBody

_BEND_VIEW = 110.0
"""The greatest length on paper of the longer leg in the folded view."""


class BentSheet(FlatSheet):
    """The drawing of a part that is bent from sheet."""

    def __init__(self, bend: BentBody, shape: PartGeometry, heading: Heading) -> None:
        super().__init__(shape, heading)
        self._bend = bend

    @override
    def annotate(self, canvas: Canvas) -> None:
        bend, (along,) = self._bend, self._bend.bend_lines
        sides = (anchors_on((edge,), canvas.scale) for edge in (along, along.reversed()))
        angle, radius = figure(math.degrees(bend.angle), 2), figure(bend.inner_radius)
        add_callout(canvas, [*chain(*sides)], on_shelf(f"Bend up {angle}°, inside R{radius}"))

    @override
    def views(self, front: MarkGroup, scale: float) -> MarkGroup:
        return titled(front, "Flat pattern")

    @override
    def details(self) -> list[MarkGroup]:
        return [_bend_view(self.shape, self._bend)]

    @override
    def notes(self) -> list[str]:
        return [
            f"The bend line is centred in a bend allowance of {figure(self._bend.allowance)}. "
            "Up is toward the viewer. Confirm the allowance on a test piece.",
            *super().notes(),
        ]


def _bend_view(shape: PartGeometry, bend: BentBody) -> MarkGroup:
    """Return the folded part seen along its bend line, with the flange on the left."""
    # Distances from the bend line, positive on the side that folds.
    depths = turned(shape.points - bend.start, -bend.bend_lines[0].start_heading)[:, 1]
    legs = np.array([depths.max(), -depths.min()]) - bend.allowance / 2
    fitting = (scale for scale in scales() if scale * legs.max() <= _BEND_VIEW)
    scale = next(fitting, scales()[-1])
    flange, base = (legs * scale).tolist()
    thickness, inner = shape.part.thickness * scale, bend.inner_radius * scale

    # The bend's axis is the origin, and the base lies below it and to the right.
    spoke, rising = -math.pi / 2 - bend.angle, math.pi - bend.angle
    inside, outside = polar((0, 0), inner, spoke), polar((0, 0), inner + thickness, spoke)
    tip, outer_tip = polar(inside, flange, rising), polar(outside, flange, rising)
    under, bulge = -inner - thickness, math.tan(bend.angle / 4)
    profile = closed_contour(
        (0, under), (base, under), (base, -inner), (0, -inner, -bulge),
        inside, tip, outer_tip, (*outside, bulge),
    )  # fmt: skip
    canvas = Canvas(scale)
    stroke = traced(profile)
    canvas.add(stroke)
    body = Box.around(stroke.points)
    leftmost = tuple(stroke.points[stroke.points[:, 0].argmin()])
    highest = max(tip, outer_tip, key=lambda point: point[1])
    add_stack(
        canvas,
        [
            ([Span((base, under), leftmost, 0, f"({VALUE})")], body.bottom, -1),
            ([Span((0, under), highest, math.pi / 2)], -body.left, 1),
            ([Span((base, under), (base, -inner), math.pi / 2)], -body.right, -1),
        ],
    )
    corner = (-inner * math.tan(bend.angle / 2), -inner)
    add_angle(canvas, corner, (base, -inner), tip)
    add_round(canvas, [profile[3]], f"R{VALUE}", diameter=False)
    add_datum(canvas, [((base * share, under), -math.pi / 2) for share in (0.7, 0.5, 0.3)], "A")
    return titled(
        canvas.block, f"Folded ({scale_name(scale)})", "Along the bend line; outline only"
    )
