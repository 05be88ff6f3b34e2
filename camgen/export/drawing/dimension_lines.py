"""Dimensions to ISO 129. Each takes points on paper and prints the value measured there."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from camgen.export.drawing.canvas import Canvas, reaches
from camgen.export.drawing.font import text_width
from camgen.export.drawing.marks import (
    NORMAL,
    Box,
    Dimension,
    Lettering,
    PenStroke,
    Triangle,
    figure,
    line,
    traced,
)
from camgen.geometry.contour import Point, Segment, heading, polar, turned

ARROW, TEXT_GAP, OVERSHOOT = 3.0, 1.2, 1.5
FIRST_ROW, ROW = 10.0, 8.0
"""The distance from an outline to the first dimension line, and between dimension lines."""
VALUE = "<>"
"""The placeholder for the measured value in a dimension's text, as in DXF."""


@dataclass(frozen=True)
class Span:
    """A distance to be dimensioned."""

    start: Point
    end: Point
    direction: float
    wording: str = VALUE

    @property
    def length(self) -> float:
        """The measured distance on paper."""
        return abs(self.along(self.end) - self.along(self.start))

    def along(self, point: Point) -> float:
        """Return the point's coordinate in the direction of measurement."""
        return point[0] * math.cos(self.direction) + point[1] * math.sin(self.direction)

    def across(self, point: Point) -> float:
        """Return the point's coordinate to the left of the direction of measurement."""
        return point[1] * math.cos(self.direction) - point[0] * math.sin(self.direction)

    def point(self, along: float, across: float) -> Point:
        """Return the point with those coordinates."""
        return polar(polar((0, 0), along, self.direction), across, self.direction + math.pi / 2)

    def text(self, scale: float) -> str:
        """Return the dimension's text in a view at that scale."""
        return self.wording.replace(VALUE, figure(self.length / scale))

    def extension_lines(self, level: float) -> list[PenStroke]:
        """Return the extension lines to a dimension line whose `across` coordinate is `level`."""
        return [
            line(
                point,
                self.point(
                    self.along(point), level + math.copysign(OVERSHOOT, level - self.across(point))
                ),
            )
            for point in (self.start, self.end)
        ]


def arrow(tip: Point, pointing: float) -> Triangle:
    """Return an arrowhead that points at the angle `pointing`."""
    spread = math.radians(9)
    return Triangle(
        (tip, polar(tip, -ARROW, pointing + spread), polar(tip, -ARROW, pointing - spread))
    )


def upright(angle: float) -> float:
    """Return the direction along that line in which text reads from the bottom or the right."""
    return math.pi / 2 - (math.pi / 2 - angle + 1e-9) % math.pi + 1e-9


def add_stack(canvas: Canvas, stacks: Sequence[tuple[Sequence[Span], float, int]]) -> None:
    """Add parallel dimensions, the shortest innermost.

    Each stack holds its spans, the `across` coordinate of the part's edge, and the side (±1).
    """
    levelled = []
    for spans, edge, side in stacks:
        taken: list[tuple[float, float, int]] = []
        for span in sorted(spans, key=lambda span: round(span.length, 6)):
            low, high = sorted((span.along(span.start), span.along(span.end)))
            needed = text_width(span.text(canvas.scale), NORMAL) + 2 * ARROW
            if needed > span.length:
                low, high = low - needed, high + needed
            below = [row for start, end, row in taken if start < high - 0.01 and end > low + 0.01]
            row = max(below, default=-1) + 1
            taken.append((low, high, row))
            levelled.append((span, edge + side * (FIRST_ROW + ROW * row)))
    for span, level in levelled:
        canvas.avoid(_linear_lines(span, level))
    for span, level in levelled:
        _add_linear(canvas, span, level)


def add_aligned(canvas: Canvas, span: Span) -> None:
    """Add a dimension beside its two points, wherever there is most space."""
    span = replace(span, direction=upright(span.direction))
    options = []
    for distance in islice(reaches(7.0, 3.0), 14):
        for side in (1, -1):
            level = span.across(span.start) + side * distance
            labels = [_label(span, level, at, canvas.scale) for at in islice(_places(span), 24)]
            costs = canvas.costs(
                np.array([label.points for label in labels]),
                np.array([_route(span, level, span.along(label.at)) for label in labels]),
            )
            options.append(((costs + np.arange(len(costs))).min() + distance, level))
    level = min(options, key=lambda option: round(option[0], 6))[1]
    canvas.avoid(_linear_lines(span, level))
    _add_linear(canvas, span, level)


def add_round(
    canvas: Canvas, arcs: Sequence[Segment], wording: str, *, diameter: bool
) -> tuple[Point, float]:
    """Dimension the radius or diameter of equal arcs, on the one with the most space.

    Return that arc's centre and the leader's direction. The text runs along the leader, where a
    CAD program puts it when it redraws the dimension.
    """
    radius = arcs[0].radius
    text = wording.replace(VALUE, figure(radius * (2 if diameter else 1) / canvas.scale))
    width = text_width(text, NORMAL)
    options = []
    for arc in arcs:
        first = heading(arc.centre, arc.start)
        count = max(3, round(abs(arc.sweep) / math.radians(15)))
        for outward in first + arc.sweep * (np.arange(count) + 0.5) / count:
            # On a keyed bore, the diameter's far end must not fall in the keyway.
            far = (math.copysign(1, arc.sweep) * (outward - first) + math.pi) % math.tau
            if diameter and math.pi + 0.5 < abs(arc.sweep) < far:
                continue
            tip = polar(arc.centre, radius, outward)
            options.append((arc.centre, tip, outward))
            if not diameter:
                options.append((arc.centre, tip, outward + math.pi))
    angles = np.array([angle for _, _, angle in options])
    # The text's space, taken down to the leader under it.
    space = np.array(Box(-width / 2, 0, width / 2, TEXT_GAP + NORMAL).corners)
    spaces = np.array([turned(space, upright(at)) + polar((0, 0), width / 2, at) for at in angles])
    tips = np.array([tip for _, tip, _ in options])
    # Clear of the centre lines, and not so steep that the text is hard to read.
    awkward = 30 * (abs(np.sin(angles)) - 0.5) ** 2
    if diameter:
        across = [(tip, polar(tip, -2 * radius - 1.5 * ARROW, at)) for _, tip, at in options]
        awkward += canvas.crossings(np.array(across))
        # LibreCAD moves text that is wider than its hole to the right: away from it, if it can be.
        awkward += 8 * (np.cos(angles) < 0) * (width > 2 * radius)
    index, reach = canvas.best(spaces, tips, angles, handicaps=awkward)
    centre, tip, angle = options[index]
    knee = polar(tip, reach, angle)
    label = _along_leader(text, knee, angle)
    if diameter:
        opposite = polar(centre, -radius, angle)
        inside = radius > 1.5 * ARROW
        lines = (
            line(polar(opposite, 0 if inside else -1.5 * ARROW, angle), tip),
            arrow(tip, angle if inside else angle + math.pi),
            arrow(opposite, angle + math.pi if inside else angle),
        )
        canvas.add(Dimension("diameter", (tip, opposite), knee, canvas.scale, label, lines))
    else:
        head = (arrow(tip, angle + math.pi),)
        canvas.add(Dimension("radius", (centre, tip), knee, canvas.scale, label, head))
    # Apart from the dimension, since LibreCAD redraws one without its leader.
    canvas.add(line(tip, polar(knee, width + 1, angle)))
    return centre, angle


def add_angle(
    canvas: Canvas, apex: Point, first: Point, second: Point, wording: str = VALUE
) -> None:
    """Dimension the angle, counter-clockwise from the ray through `first` to that to `second`."""
    start = heading(apex, first)
    sweep = (heading(apex, second) - start) % math.tau
    text = wording.replace(VALUE, f"{figure(math.degrees(sweep), 2)}°")
    nearest = max(12.0, min(40.0, (text_width(text, NORMAL) + 2 * ARROW) / sweep))
    options: list[tuple[float, int, Segment, Lettering]] = []
    for radius in reaches(nearest, 3.0):
        arc = Segment.arc(apex, radius, start, sweep)
        for share in (0.5, 0.3, 0.7):
            towards = start + share * sweep
            angle = upright(towards + math.pi / 2)
            at = polar(polar(apex, radius, towards), TEXT_GAP + 0.5, angle + math.pi / 2)
            label = Lettering(text, at, NORMAL, "centre", angle, "DIMENSIONS")
            route = arc.at(np.linspace(0.05, 0.95, 9))
            cost = canvas.costs(label.points[None], route[None])[0] + radius + 9 * abs(share - 0.5)
            options.append((round(cost, 6), len(options), arc, label))
        if radius > min(options)[0]:
            break
    _, _, arc, label = min(options)
    lines = [
        traced((arc,), layer="DIMENSIONS"),
        *(
            line(point, polar(apex, arc.radius + OVERSHOOT, heading(apex, point)))
            for point in (first, second)
            if math.dist(apex, point) < arc.radius
        ),
    ]
    heads = arrow(arc.start, arc.start_heading + math.pi), arrow(arc.end, arc.end_heading)
    through = polar(apex, arc.radius, start + sweep / 2)
    measured = (apex, first, apex, second)
    canvas.add(Dimension("angle", measured, through, canvas.scale, label, (*lines, *heads)))


def _along_leader(text: str, knee: Point, angle: float) -> Lettering:
    middle = polar(knee, text_width(text, NORMAL) / 2, angle)
    reading = upright(angle)
    at = polar(middle, TEXT_GAP, reading + math.pi / 2)
    return Lettering(text, at, NORMAL, "centre", reading, "DIMENSIONS")


def _linear_lines(span: Span, level: float) -> tuple[PenStroke | Triangle, ...]:
    low, high = sorted((span.along(span.start), span.along(span.end)))
    inside = span.length > 2.5 * ARROW
    tail = 0 if inside else 1.6 * ARROW
    return (
        *span.extension_lines(level),
        line(span.point(low - tail, level), span.point(high + tail, level)),
        arrow(span.point(low, level), span.direction + math.pi * inside),
        arrow(span.point(high, level), span.direction + math.pi * (not inside)),
    )


def _places(span: Span) -> Iterator[float]:
    """Yield the positions for the text along its dimension line, from the middle outward."""
    middle = (span.along(span.start) + span.along(span.end)) / 2
    back = math.copysign(1, span.along(span.start) - middle)
    yield middle
    for distance in reaches(2.0, 2.0):
        yield from (middle + back * distance, middle - back * distance)


def _label(span: Span, level: float, along: float, scale: float) -> Lettering:
    at = span.point(along, level + TEXT_GAP + 0.7 * ("(" in span.wording))
    return Lettering(span.text(scale), at, NORMAL, "centre", span.direction, "DIMENSIONS")


def _route(span: Span, level: float, along: float) -> list[Point]:
    """Return the path along one extension line, past the text, and back along the other."""
    ends = [span.point(span.along(point), level) for point in (span.start, span.end)]
    return [span.start, ends[0], span.point(along, level), ends[1], span.end]


def _add_linear(canvas: Canvas, span: Span, level: float) -> None:
    places, costs = _places(span), np.array([np.inf])
    middle = span.point(next(_places(span)), level)
    while np.isinf(costs.min()):
        along = np.array(list(islice(places, 32)))
        labels = [_label(span, level, at, canvas.scale) for at in along.tolist()]
        beyond = along + np.sign(along - span.along(middle)) * labels[0].width / 2
        routes = np.array([(middle, span.point(at, level)) for at in beyond.tolist()])
        costs = canvas.costs(np.array([label.points for label in labels]))
        if np.isinf(costs[0]):
            costs += np.arange(len(costs)) + canvas.crossings(routes)
    label = labels[int(costs.argmin())]
    through = span.point(span.along(span.end), level)
    lines = _linear_lines(span, level)
    canvas.add(
        Dimension(
            "linear", (span.start, span.end), through, canvas.scale, label, lines, span.direction
        )
    )
    ends = sorted((span.along(span.start), span.along(span.end)))
    for end, side in zip(ends, (-1, 1), strict=True):
        far = span.along(label.at) + side * label.width / 2
        if side * (far - end) > 0:
            canvas.add(line(span.point(end, level), span.point(far, level)))
