"""Outlines that the linkage's parts share."""

import math
from itertools import pairwise

from camgen.geometry.contour import (
    SAME_POINT,
    Contour,
    Point,
    Segment,
    circle,
    closed_contour,
    heading,
    polar,
)
from camgen.model.features import Hole
from camgen.model.part import Part, Size
from camgen.subjects.linkage.parts.sizes import key_for

HOLD_ONLY = "The plain holes are only for holding the part during milling."


def belt(*wheels: tuple[float, float, float]) -> Contour:
    """Return the loop of tangents and arcs around the circles (x, y, radius), taken in order.

    It turns left around a positive radius, and right around a negative one.
    """
    spans = []
    for (x, y, radius), (next_x, next_y, next_radius) in pairwise((*wheels, wheels[0])):
        start, end = (x, y), (next_x, next_y)
        sine = (next_radius - radius) / math.dist(start, end)
        # Circles that touch leave a tangent of no length, which rounding must not lengthen.
        lean = math.copysign(math.pi / 2, sine) if abs(sine) > 1 - 1e-12 else math.asin(sine)
        outward = heading(start, end) - lean - math.pi / 2
        spans.append((polar(start, radius, outward), polar(end, next_radius, outward), outward))
    vertices: list[tuple[float, float, float]] = []
    for index, (leaves, arrives, outward) in enumerate(spans):
        hand = math.copysign(1, wheels[(index + 1) % len(wheels)][2])
        sweep = hand * ((hand * (spans[(index + 1) % len(spans)][2] - outward)) % math.tau)
        if math.dist(leaves, arrives) > SAME_POINT:
            vertices.append((*_tidy(leaves), 0.0))
        vertices.append((*_tidy(arrives), math.tan(sweep / 4)))
    return closed_contour(*vertices)


def rounded_box(left: float, bottom: float, right: float, top: float, radius: float) -> Contour:
    """Return a rectangle with rounded corners."""
    left, bottom, right, top = left + radius, bottom + radius, right - radius, top - radius
    corners = (left, bottom), (right, bottom), (right, top), (left, top)
    return belt(*((x, y, radius) for x, y in corners))


def keyed_bore(centre: Point, shaft: float, toward: complex) -> tuple[Contour, tuple[Size, ...]]:
    """Return the bore for a shaft with its key in the unit direction `toward`, and its fits.

    The keyway ends in a half circle beyond the key, so that an end mill can cut it.
    """
    key, radius = key_for(shaft), shaft / 2
    half = key.width / 2

    def at(along: float, across: float) -> Point:
        offset = complex(along, across) * toward
        return centre[0] + offset.real, centre[1] + offset.imag

    neck, top = math.sqrt(radius**2 - half**2), radius + key.hub_depth
    around = math.tau - 2 * math.asin(half / radius)
    bore = closed_contour(
        at(neck, half),
        (*at(top, half), -1.0),
        at(top, -half),
        (*at(neck, -half), -math.tan(around / 4)),
    )
    return bore, (
        Size(at(0, -radius), at(0, radius), "H7", is_diameter=True),
        Size(at(top, -half), at(top, half), "JS9"),
    )


def key_note(shaft: float) -> str:
    """Return the drawing's note on the keyway for that shaft diameter."""
    key = key_for(shaft)
    return f"Keyway for a DIN 6885 key {key.width:g} × {key.height:g}; its round end is a relief."


def keyed_shaft(shaft: float) -> Contour:
    """Return a shaft's cross-section, with its keyseat along +X."""
    key, radius = key_for(shaft), shaft / 2
    half = key.width / 2
    neck, floor = math.sqrt(radius**2 - half**2), radius - key.shaft_depth
    around = math.tau - 2 * math.asin(half / radius)
    return closed_contour(
        (neck, half, math.tan(around / 4)), (neck, -half), (floor, -half), (floor, half)
    )


def ring(name: str, title: str, outside: float, bore: float, length: float, material: str) -> Part:
    """Return a turned part with a plain bore."""
    holes = (Hole((0.0, 0.0), bore),)
    outline = circle((0.0, 0.0), outside / 2)
    return Part(name, title, outline, length, material, features=holes, process="turned")


def diameter(centre: Point, size: float, tolerance: str) -> Size:
    """Return the toleranced dimension of a diameter."""
    x, y = centre
    return Size((x - size / 2, y), (x + size / 2, y), tolerance, is_diameter=True)


def edge_at(outline: Contour, y: float) -> Segment:
    """Return the straight edge that runs along X at that height."""
    return next(edge for edge in outline if not edge.bulge and edge.start[1] == edge.end[1] == y)


def _tidy(point: Point) -> Point:
    return round(point[0], 10) + 0.0, round(point[1], 10) + 0.0
