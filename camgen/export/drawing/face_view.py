"""The main view: a part's front face with its dimensions."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
import shapely

from camgen.export.drawing.canvas import Canvas
from camgen.export.drawing.datums import Datum, characteristic
from camgen.export.drawing.dimension_lines import VALUE, Span, add_aligned, add_angle
from camgen.export.drawing.dimensioned import SAME, Location, X, Y, as_circle, fixed_axis
from camgen.export.drawing.locating import Locator, add_tags, tagged
from camgen.export.drawing.marks import Box, Circle, MarkGroup, line, scaled, traced
from camgen.export.drawing.part_geometry import PartGeometry, scaled_area, strokes_of
from camgen.export.drawing.rounds import add_diameters, add_radii, has_lookalike, is_across
from camgen.export.drawing.symbols import (
    Anchor,
    add_callout,
    add_datum,
    add_origin,
    add_tag,
    centre_lines,
    face_quality,
    on_shelf,
)
from camgen.geometry.contour import Point, Segment, heading, polar
from camgen.geometry.curve import Curve
from camgen.geometry.outline import Outline, reverse, to_points
from camgen.model.features import Cutout
from camgen.model.part import Face, Size
from camgen.units import Array

_MOST_CALLOUTS = 6
"""More holes of similar size than this are listed in a table instead of called out."""


@dataclass(frozen=True)
class FaceView:
    """The main view, and the locations that it leaves to a table."""

    block: MarkGroup
    tabled: dict[str, Location]
    """The rows of the coordinate table, by their tags on the view."""


def face_view(
    shape: PartGeometry, scale: float, close: str, annotate: Callable[[Canvas], None]
) -> FaceView:
    """Return the main view.

    `close` is the position tolerance of a hole with a fit. `annotate` adds further callouts.
    """
    part, features = shape.part, shape.features
    canvas = Canvas(scale, scaled_area(shape.area, scale))
    _draw_edges(canvas, shape)

    locator = Locator(part.datum, scale, f"{VALUE} {close}")
    fits, slanted = _sort_sizes(shape, locator)
    sizes = [hole.diameter for hole in features.circles]
    confusing = sum(has_lookalike(size, sizes) for size in sizes) > _MOST_CALLOUTS
    tabled = tagged(locator.locate(features.locations, all_holes=not confusing))
    if not as_circle(part.outline):
        for axis in (X, Y):
            locator.add_overall(axis, shape.extreme(axis, -1), shape.extreme(axis, 1))
    locator.draw(canvas, Box(*(side * scale for side in shape.box)))
    for size in slanted:
        start, end = scaled(size.start, scale), scaled(size.end, scale)
        add_aligned(canvas, Span(start, end, heading(start, end), _wording(size)))

    add_tags(canvas, tabled)
    number_points(canvas, shape.inspected)
    datums = shape.datums
    for datum in datums:
        if isinstance(datum.feature, Segment):
            add_datum(canvas, anchors_on((datum.feature,), scale), datum.letter)
    add_diameters(canvas, features.circles, fits, datums, each=not confusing)
    add_radii(canvas, features.arcs, fits, datums)
    for face in part.faces:
        _add_face(canvas, face, datums)
    for cutout in part.cutouts:
        # A slot's counterbore is given in the notes, as there is seldom space beside it.
        if cutout not in part.counterbores:
            _add_cutout_note(canvas, cutout)
    annotate(canvas)
    if tabled or len(shape.inspected):
        add_origin(canvas, scaled(part.datum, scale))
    return FaceView(canvas.block, tabled)


def _draw_edges(canvas: Canvas, shape: PartGeometry) -> None:
    part, features, scale = shape.part, shape.features, canvas.scale
    outline = shapely.polygons(shape.points)
    for feature, contour in zip(part.contoured, shape.contours, strict=True):
        ring = shapely.linestrings(to_points(contour, 0.005)) if feature.is_blind else None
        if ring and not outline.contains(ring):
            # Where a groove has run out, its sizes still need something to point at.
            canvas.add(*strokes_of(ring.intersection(outline), scale, "VISIBLE"))
            canvas.add(*strokes_of(ring.difference(outline), scale, "ADJACENT"))
        else:
            canvas.add(traced(contour, scale))
    for hole in part.holes:
        canvas.add(Circle(scaled(hole.centre, scale), hole.diameter / 2 * scale, "VISIBLE"))
        if hole.countersink:
            canvas.add(Circle(scaled(hole.centre, scale), hole.widest / 2 * scale, "VISIBLE"))
        if hole.thread:
            # ISO 6410: the thread's root is a thin three-quarter circle.
            root = Segment.arc(hole.centre, hole.thread / 2, math.radians(100), 1.5 * math.pi)
            canvas.add(traced((root,), scale, "DIMENSIONS"))
    reaches: dict[Point, float] = {}
    for centre, radius in (
        *((hole.centre, hole.widest / 2) for hole in features.circles),
        *((centre, 0.0) for centre in features.centres),
    ):
        at = (round(centre[0], 6), round(centre[1], 6))
        reaches[at] = max(radius, reaches.get(at, 0))
    for centre, radius in reaches.items():
        canvas.add(*centre_lines(scaled(centre, scale), radius * scale))
    for axis in (X, Y):
        # What lies level with the datum gets no dimension, so a centre line must show it.
        level = [at for at in reaches if abs(at[axis] - part.datum[axis]) < SAME]
        if level and math.dist(min(*level, part.datum), max(*level, part.datum)) > SAME:
            ends = (scaled(end(*level, part.datum), scale) for end in (min, max))
            canvas.add(line(*ends, layer="CENTRE"))
    for end, corner in features.extensions:
        canvas.add(line(scaled(end, scale), scaled(corner, scale)))
    canvas.add(*(traced((bend,), scale, "BEND") for bend in part.body.bend_lines))
    tick_points(canvas, shape.inspected)


def tick_points(canvas: Canvas, inspected: Array) -> None:
    """Draw a tick across the face at each inspection point."""
    for x, y, angle in inspected.tolist():
        at = scaled((x, y), canvas.scale)
        canvas.add(line(*(polar(at, side, angle + math.pi / 2) for side in (-0.8, 0.8))))


def _sort_sizes(shape: PartGeometry, locator: Locator) -> tuple[list[Size], list[Size]]:
    """Give the locator the sizes along an axis. Return the diameters and the slanted sizes."""
    rounds = [
        *((hole.centre, hole.diameter / 2) for hole in shape.features.circles),
        *((arc.centre, arc.radius) for arc in shape.features.arcs),
    ]
    fits, slanted = [], []
    for size in shape.part.sizes:
        fixed = fixed_axis(Segment(size.start, size.end))
        if any(is_across(size, *feature) for feature in rounds):
            fits.append(size)
        elif fixed is None:
            slanted.append(size)
        else:
            locator.add_distance(Y if fixed == X else X, size.start, size.end, _wording(size))
    return fits, sorted(slanted, key=lambda size: -math.dist(size.start, size.end))


def _wording(size: Size) -> str:
    return f"{'Ø' if size.is_diameter else ''}{VALUE} {size.tolerance}".strip()


def anchors_on(edges: Outline, scale: float) -> list[Anchor]:
    """Return a few anchors for leaders along the edges, the middle one first."""
    anchors = []
    for share in (0.5, 0.3, 0.7, 0.15, 0.85):
        index, within = divmod(share * len(edges) + 0.25 * (len(edges) % 2 == 0), 1)
        edge = edges[min(int(index), len(edges) - 1)]
        if isinstance(edge, Curve):
            at = np.array([edge.from_x + within * (edge.to_x - edge.from_x)])
            (x, y), direction = edge.at(at)[0], edge.headings(at)[0]
        else:
            (x, y), direction = edge.at(np.array([within]))[0], edge.start_heading
            direction += within * edge.sweep
        anchors.append(((x * scale, y * scale), direction - math.pi / 2))
    return anchors


def _add_face(canvas: Canvas, face: Face, datums: Sequence[Datum]) -> None:
    first, *others = face.edges
    if isinstance(first, Segment) and not (others or first.bulge) and fixed_axis(first) is None:
        ends = (scaled(end, canvas.scale) for end in (first.start, first.end))
        low, high = sorted(ends, key=lambda end: end[1])
        level = (low[0] + math.copysign(1, high[0] - low[0]), low[1])
        rays = (level, high) if high[0] > low[0] else (high, level)
        add_angle(canvas, low, *rays, f"({VALUE})")
    kind = characteristic(face, datums)
    letters = "A" + "".join(datum.letter for datum in datums) if kind == "profile" else ""
    label = face_quality(kind, face.profile_tolerance, letters, face.roughness_um)
    add_callout(canvas, anchors_on(face.edges, canvas.scale), label)


def number_points(canvas: Canvas, inspected: Array, prefix: str = "") -> None:
    """Label enough inspection points that the others can be found by counting."""
    count, scale = len(inspected), canvas.scale
    every = next((step for step in (5, 10, 20, 50) if count / step <= 12), 100)
    for number in (1, *range(every, count - every // 2, every), count) if count else ():
        x, y, slope = inspected[number - 1].tolist()
        add_tag(canvas, (x * scale, y * scale), f"{prefix}{number}", edge=slope)


def _add_cutout_note(canvas: Canvas, cutout: Cutout) -> None:
    """Call out a cut-out's own depth and tolerance, if it has either."""
    if words := cutout.own_sizes:
        either_side = (
            anchors_on(loop, canvas.scale) for loop in (cutout.loop, reverse(cutout.loop))
        )
        add_callout(canvas, [*chain(*either_side)], on_shelf(", ".join(words)))
