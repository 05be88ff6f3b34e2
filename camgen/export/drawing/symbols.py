"""Callouts and symbols, drawn as lines so that they need no special font."""

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np

from camgen.export.drawing.canvas import Canvas
from camgen.export.drawing.dimension_lines import arrow
from camgen.export.drawing.font import text_width
from camgen.export.drawing.marks import (
    NORMAL,
    SMALL,
    Box,
    Circle,
    Lettering,
    Mark,
    MarkGroup,
    Triangle,
    figure,
    line,
    moved,
    rectangle,
    traced,
)
from camgen.geometry.contour import Point, Segment, polar

Anchor = tuple[Point, float]
"""A point on an edge, and the direction out of the material there."""
Characteristic = Literal["profile", "flatness", "cylindricity"]

_FRAME = 7.0
"""The height of a tolerance frame and of a datum's box."""
_ALL_ROUND = np.radians([angle for angle in range(15, 360, 15) if angle % 90])


def add_callout(canvas: Canvas, anchors: Sequence[Anchor], label: MarkGroup) -> None:
    """Add the label with an arrow to the best of `anchors`, from either end of its line y = 0."""
    box = label.box
    options = [
        (point, angle, 2 - box.left if math.cos(angle) > 0 else -2 - box.right, lean)
        for point, outward in anchors
        for angle in _ALL_ROUND
        if (lean := math.cos(angle - outward)) > 0.45
    ]
    index, reach = canvas.best(
        np.array([np.add(box.corners, (shift, 0)) for _, _, shift, _ in options]),
        np.array([point for point, _, _, _ in options]),
        np.array([angle for _, angle, _, _ in options]),
        first=9.0,
        handicaps=[8 * (1 - lean) for _, _, _, lean in options],
    )
    point, angle, shift, _ = options[index]
    x, y = polar(point, reach, angle)
    placed = label.moved(x + shift, y)
    shelf = (x + math.copysign(2, math.cos(angle)), y)
    canvas.add(line(point, (x, y), shelf), arrow(point, angle + math.pi), *placed.marks)
    canvas.reserve(placed.box)


def on_shelf(text: str, height: float = NORMAL) -> MarkGroup:
    """Return underlined text, as the label of a callout."""
    label = Lettering(text, (0, 1.5), height, layer="DIMENSIONS")
    return MarkGroup((label, line((0, 0), (label.width, 0))))


def add_origin(canvas: Canvas, point: Point) -> None:
    """Mark the origin of the tables' coordinates."""
    ways = [(point, math.radians(angle)) for angle in range(45, 360, 90)]
    add_callout(canvas, ways, on_shelf("X0 Y0", SMALL))


def add_tag(
    canvas: Canvas, point: Point, name: str, radius: float = 0.0, edge: float | None = None
) -> None:
    """Tag a table's point, which is a hole of that `radius` or lies on an edge at angle `edge`."""
    half = np.array([text_width(name, SMALL), SMALL]) / 2
    directions = np.column_stack([np.cos(_ALL_ROUND), np.sin(_ALL_ROUND)])
    middles = directions * ((half + 0.4) / abs(directions)).min(axis=1)[:, None]
    spaces = middles[:, None] + np.array(Box(*-half, *half).corners)
    starts = point + radius * directions
    along = [0.0] if edge is None else 8 * np.cos(_ALL_ROUND - edge) ** 2
    index, reach = canvas.best(spaces, starts, _ALL_ROUND, 3.0, along)
    start, end = starts[index], starts[index] + reach * directions[index]
    if canvas.strikes_text((start + 0.8 * directions[index], end)):
        return  # Its row's coordinates still say which point it is.
    x, y = end + middles[index]
    canvas.add(
        line(tuple(start), tuple(end)),
        Lettering(name, (x, y - SMALL / 2), SMALL, "centre", layer="DIMENSIONS"),
    )
    if not radius:
        canvas.add(Circle(point, 0.4, "DIMENSIONS"))


def add_letter(canvas: Canvas, point: Point, letter: str) -> None:
    """Add a letter as near to the point as there is room."""
    label = Lettering(letter, (0, -NORMAL / 2), align="centre", layer="DIMENSIONS")
    count = len(_ALL_ROUND)
    index, reach = canvas.best(
        np.array([label.points] * count), np.array([point] * count), _ALL_ROUND, first=3.5
    )
    canvas.add(moved(label, *polar(point, reach, _ALL_ROUND[index])))


def add_balloon(canvas: Canvas, points: Sequence[Point], item: int) -> None:
    """Add an item's number, with a leader that ends in a dot on one of `points`."""
    radius = 4.5
    starts = np.repeat(points, len(_ALL_ROUND), axis=0)
    angles = np.tile(_ALL_ROUND, len(points))
    square = np.array(Box(0, 0, 0, 0).grown(radius).corners)
    spaces = np.array([square + polar((0, 0), radius, angle) for angle in angles])
    index, reach = canvas.best(spaces, starts, angles, first=14.0)
    point, angle = (starts[index, 0], starts[index, 1]), angles[index]
    x, y = polar(point, reach + radius, angle)
    canvas.add(
        Circle(point, 0.3, "VISIBLE"),
        line(point, polar(point, reach, angle)),
        Circle((x, y), radius, "DIMENSIONS"),
        Lettering(str(item), (x, y - NORMAL / 2), NORMAL, "centre", layer="DIMENSIONS"),
    )
    canvas.reserve(Box(x, y, x, y).grown(radius))


def add_datum(canvas: Canvas, anchors: Sequence[Anchor], letter: str) -> None:
    """Add a datum symbol to ISO 5459 on the first of `anchors` that has space."""
    angles = np.array([angle for _, angle in anchors])
    to_middle = _FRAME / 2 / np.maximum(abs(np.cos(angles)), abs(np.sin(angles)))
    square = np.array(Box(0, 0, 0, 0).grown(_FRAME / 2).corners)
    spaces = np.array([square + polar((0, 0), *way) for way in zip(to_middle, angles, strict=True)])
    starts = np.array([point for point, _ in anchors])
    index, reach = canvas.best(spaces, starts, angles, 5.0, np.arange(len(anchors)) / 2)
    point, angle = anchors[index]
    x, y = polar(point, reach + to_middle[index], angle)
    box = Box(x, y, x, y).grown(_FRAME / 2)
    foot = polar(point, 1.5, angle + math.pi / 2), polar(point, -1.5, angle + math.pi / 2)
    canvas.add(
        Triangle((*foot, polar(point, 2.6, angle))),
        line(point, polar(point, reach, angle)),
        rectangle(box, "DIMENSIONS"),
        Lettering(letter, (x, y - NORMAL / 2), NORMAL, "centre", layer="DIMENSIONS"),
    )
    canvas.reserve(box)
    canvas.reserve(Box(*point, *point).grown(1))


def face_quality(
    kind: Characteristic, tolerance: float, datums: str, roughness_um: float | None
) -> MarkGroup:
    """Return a tolerance frame (ISO 1101), with any roughness symbol (ISO 21920) on top."""
    half = _FRAME / 2
    dome = (Segment((2, -1.4), (8, -1.4)), Segment((8, -1.4), (2, -1.4), 1.0))
    shapes: dict[Characteristic, list[Mark]] = {
        "profile": [traced(dome, layer="DIMENSIONS")],
        "flatness": [line((2, -1.5), (6.3, -1.5), (8, 1.5), (3.7, 1.5), (2, -1.5))],
        "cylindricity": [
            Circle((5, 0), 1.5, "DIMENSIONS"),
            *(line((x - 1.3, -2.25), (x + 1.3, 2.25)) for x in (3.27, 6.73)),
        ],
    }
    marks = shapes[kind]
    finish = Lettering(f"Ra {figure(roughness_um or 0)}", (13, half + 4.5), layer="DIMENSIONS")
    left = 10.0
    for entry in (figure(tolerance, 4), *datums):
        width = max(_FRAME if datums else 8 + finish.width, text_width(entry, NORMAL) + 4)
        marks += [
            line((left, -half), (left, half)),
            Lettering(entry, (left + width / 2, -NORMAL / 2), NORMAL, "centre", layer="DIMENSIONS"),
        ]
        left += width
    marks.append(rectangle(Box(0, -half, left, half), "DIMENSIONS"))
    if roughness_um is None:
        return MarkGroup(tuple(marks))
    peak = polar((6, half), 11, math.pi / 3)
    short, across = (polar((6, half), 5, angle) for angle in (2 * math.pi / 3, math.pi / 3))
    return MarkGroup(
        (
            *marks,
            line(across, short, (6, half), peak, (14 + finish.width, peak[1])),
            finish,
            Lettering("Working face", (0, -half - SMALL - 1.5), SMALL, layer="DIMENSIONS"),
        )
    )


def centre_lines(centre: Point, radius: float) -> tuple[Mark, Mark]:
    """Return the centre cross of a circle."""
    (x, y), reach = centre, radius + 2
    return (
        line((x - reach, y), (x + reach, y), layer="CENTRE"),
        line((x, y - reach), (x, y + reach), layer="CENTRE"),
    )


def first_angle_symbol(middle: Point) -> tuple[Mark, ...]:
    """Return the truncated cone of ISO 5456-2 that denotes first-angle projection."""
    cone = line((-9, -1.5), (-2, -3), (-2, 3), (-9, 1.5), (-9, -1.5), layer="NOTES")
    circles = (Circle((5, 0), radius, "NOTES") for radius in (1.5, 3))
    axes = line((-10.5, 0), (9.5, 0), layer="CENTRE"), line((5, -4), (5, 4), layer="CENTRE")
    return MarkGroup((cone, *circles, *axes)).moved(*middle).marks
