"""Views of a part as it is after bending, or as it lies on its cylinder."""

import math
from collections.abc import Iterator

import numpy as np

from camgen.export.drawing.canvas import Canvas
from camgen.export.drawing.dimension_lines import VALUE, Span, add_angle, add_round, add_stack
from camgen.export.drawing.frame import scales
from camgen.export.drawing.marks import (
    Box,
    MarkGroup,
    figure,
    line,
    scale_name,
    titled,
    traced,
)
from camgen.export.drawing.part_geometry import PartGeometry
from camgen.export.drawing.symbols import add_callout, add_datum, on_shelf
from camgen.geometry.contour import Point, Segment, closed_contour, heading, polar, turned
from camgen.geometry.outline import bounds, reverse
from camgen.model.body import BentBody, WrappedBody
from camgen.model.features import Fixing, Slot
from camgen.model.part import Part

_BEND_VIEW = 110.0
"""The most that the folded view's longer leg takes on paper."""


def bend_view(shape: PartGeometry, bend: BentBody) -> MarkGroup:
    """The folded part from one end of its bend line, with the flange on the left."""
    # Distances from the bend line, positive on the side that folds.
    depths = turned(shape.points - bend.start, -heading(bend.start, bend.end))[:, 1]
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


def curvature_view(shape: PartGeometry, wrap: WrappedBody, scale: float) -> MarkGroup:
    """The part from above, along the cylinder's axis, which lies below it on the sheet."""
    part, canvas = shape.part, Canvas(scale)
    inner, outer = wrap.radius * scale, (wrap.radius + part.thickness) * scale
    sweep, axis = shape.box.width / wrap.radius, (0.0, -inner)
    first = math.pi / 2 - sweep / 2

    def arc(radius: float) -> tuple[Segment, ...]:
        return tuple(Segment.arc(axis, radius, first + at * sweep / 2, sweep / 2) for at in (0, 1))

    concave, convex = arc(inner), arc(outer)
    ends = Segment(convex[1].end, concave[1].end), Segment(concave[0].start, convex[0].start)
    stroke = traced((*convex, ends[0], *reverse(concave), ends[1]))
    canvas.add(stroke)
    for x in sorted({one.centre[0] for one in part.fixings}):
        angle = first + (shape.box.right - x) / wrap.radius
        canvas.add(
            line(polar(axis, inner - 2, angle), polar(axis, outer + 2, angle), layer="CENTRE")
        )
    for chain in dict.fromkeys(one for hole in part.fixings for one in _hidden(hole, part, wrap)):
        places = (
            polar(axis, (wrap.radius + depth) * scale, first + (shape.box.right - x) / wrap.radius)
            for x, depth in chain
        )
        canvas.add(line(*places, layer="HIDDEN"))
    body = Box.around(stroke.points)
    chord = Span(concave[1].end, concave[0].start, 0, f"({VALUE})")
    wall_span = Span(ends[1].start, ends[1].end, first)
    add_stack(
        canvas,
        [([chord], body.bottom - 4, -1), ([wall_span], wall_span.across(ends[1].start), -1)],
    )
    spokes = [first + sweep * share for share in (0.6, 0.4, 0.75, 0.25)]
    # Callouts, as a dimension would be redrawn from the axis, which is far off the sheet.
    text = f"R{figure(wrap.radius)}, over {figure(math.degrees(sweep))}°"
    add_callout(canvas, [(polar(axis, inner, at), at + math.pi) for at in spokes], on_shelf(text))
    seat = [(polar(axis, outer, at), at) for at in spokes]
    add_callout(canvas, seat, on_shelf(f"(R{figure(wrap.radius + part.thickness)})"))
    add_datum(canvas, seat[1:], "A")
    return titled(canvas.block, "From above, as made")


def _hidden(fixing: Fixing, part: Part, wrap: WrappedBody) -> Iterator[tuple[Point, ...]]:
    """Its sides and floors as lines of (unrolled x, depth behind the concave side)."""
    top, bottom = fixing.sunk_depth, part.depth_of(fixing)

    def place(side: int, depth: float, diameter: float) -> Point:
        if isinstance(fixing, Slot):
            return bounds(fixing.loop)[1 + side], depth
        # A round hole's sides are parallel, not radial.
        turn = math.asin(min(diameter / 2 / (wrap.radius + depth), 1))
        return fixing.centre[0] + side * turn * wrap.radius, depth

    for side in (-1, 1):
        wall = tuple(place(side, depth, fixing.diameter) for depth in (top, bottom))
        if isinstance(fixing, Slot) or not fixing.countersink:
            yield wall
        else:
            yield place(side, 0, fixing.widest), *wall
    if fixing.is_blind:
        yield tuple(place(side, bottom, fixing.diameter) for side in (-1, 1))
