"""The views of a grooved block: the front, a section through its middle, and the top."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from camgen.export.drawing.assembly_views import Cut, draw_cut, hatch_lines
from camgen.export.drawing.canvas import Canvas
from camgen.export.drawing.dimension_lines import VALUE, Span, add_stack
from camgen.export.drawing.face_view import anchors_on, number_points, tick_points
from camgen.export.drawing.marks import Box, Circle, MarkGroup, figure, line, scaled, titled, traced
from camgen.export.drawing.part_geometry import PartGeometry, scaled_area, strokes_of
from camgen.export.drawing.rounds import times
from camgen.export.drawing.symbols import (
    add_callout,
    add_datum,
    add_letter,
    add_origin,
    face_quality,
    on_shelf,
)
from camgen.geometry.contour import Contour, closed_contour
from camgen.geometry.outline import bounds, to_contour, to_points
from camgen.model.block import body_of, middle_of, point_length, walls_of
from camgen.model.features import Cutout, Groove, Keyway
from camgen.model.part import Face, Part
from camgen.units import Array

SECTION = "D"


class InspectedWall(NamedTuple):
    """A groove wall with its inspection points."""

    face: Face
    title: str
    prefix: str
    """The prefix of the points' numbers."""
    points: Array


def front_view(shape: PartGeometry, walls: Sequence[InspectedWall], scale: float) -> MarkGroup:
    """Return the front view with each wall's points. Features in the back are hidden lines."""
    part = shape.part
    lands = shape.area.difference(shapely.union_all([area for area, _ in shape.recesses]))
    canvas = Canvas(scale, scaled_area(lands, scale))
    canvas.add(traced(shape.contours[0], scale))
    for wall in walls:
        canvas.add(traced(to_contour(wall.face.edges, shape.tolerance), scale))
        tick_points(canvas, wall.points)
    for hole in part.back_holes:
        canvas.add(Circle(scaled(hole.centre, scale), hole.diameter / 2 * scale, "HIDDEN"))
    for y in (y for keyway in part.features_of(Keyway, "back") for y in bounds(keyway.loop)[1::2]):
        ends = (scaled((x, y), scale) for x in (shape.box.left, shape.box.right))
        canvas.add(line(*ends, layer="HIDDEN"))
    cut = Cut((middle_of(part), 0.0), math.pi / 2)
    for tail in draw_cut(canvas, cut, shape.box.bottom - 2 / scale, shape.box.top + 2 / scale):
        add_letter(canvas, tail, SECTION)
    for wall in walls:
        number_points(canvas, wall.points, wall.prefix)
    for face in part.faces:
        label = face_quality("profile", face.profile_tolerance, "ABC", face.roughness_um)
        add_callout(canvas, anchors_on(face.edges, scale), label)
    add_origin(canvas, scaled(part.datum, scale))
    return canvas.block


def section_view(shape: PartGeometry, scale: float) -> MarkGroup:
    """Return the section through the middle, with Z to the right and y as in the front view."""
    part, form, canvas = shape.part, body_of(shape.part), Canvas(scale)
    back, face = -part.thickness * scale, -form.sag * scale
    body = Box(back, shape.box.bottom * scale, face, shape.box.top * scale)
    grooves = {groove: _groove_in_section(part, groove, scale) for groove in part.grooves}
    opened = shapely.union_all(
        [
            *(shapely.box(*box) for box in grooves.values()),
            *(scaled_area(area, scale) for area in _in_the_back(part)),
        ]
    )
    canvas.add(*strokes_of(shapely.box(*body).difference(opened).boundary, 1, "VISIBLE"))
    canvas.add(*strokes_of(shapely.box(*body).exterior.intersection(opened), 1, "VISIBLE"))
    canvas.hatch(body, hatch_lines(body, 2, opened))
    for hole in part.back_holes:
        y, depth = hole.centre[1] * scale, part.depth_of(hole)
        end = back + min(hole.thread_depth, depth) * scale
        if abs(hole.centre[0] - middle_of(part)) < 1e-3:
            canvas.add(line((back - 2, y), (back + (depth + 2) * scale, y), layer="CENTRE"))
            if half := hole.thread / 2 * scale:
                canvas.add(
                    line((back, y - half), (end, y - half), (end, y + half), (back, y + half))
                )
    thickness = Span((face, body.top), (back, body.top), 0)
    alike = defaultdict[tuple[float, float], list[Box]](list)
    for groove, box in grooves.items():
        alike[groove.depth, groove.floor_tolerance].append(box)
    depths = [
        Span(
            (face, box.top),
            (box.left, box.top),
            0,
            f"{times(len(boxes))}{VALUE} ±{figure(zone / 2)}",
        )
        for (_, zone), boxes in alike.items()
        for box in [max(boxes, key=lambda box: box.top)]
    ]
    add_stack(canvas, [([thickness, *depths], body.top, 1)])
    levels = body.bottom + body.height * np.array([0.85, 0.7, 0.95])
    add_datum(canvas, [((back, y), math.pi) for y in levels.tolist()], "A")
    return titled(canvas.block, f"{SECTION}–{SECTION}")


def top_view(shape: PartGeometry, scale: float) -> MarkGroup:
    """Return the view from above, with x as in the front view."""
    form, canvas = body_of(shape.part), Canvas(scale)
    outline = side_outline(shape.part)
    canvas.add(traced(outline, scale))
    label = face_quality("profile", form.face_tolerance, "AC", None)
    anchors = anchors_on(outline[:1], scale)
    add_callout(canvas, anchors, label)
    if math.isfinite(form.radius):
        add_callout(canvas, anchors[1:], on_shelf(f"R{figure(form.radius)}, centred"))
    return titled(canvas.block, "From above")


def side_outline(part: Part) -> Contour:
    """Return the block's outline from above, in x and −Z. Its first edge is the front face."""
    form, (left, _, right, _) = body_of(part), bounds(part.outline)
    half = (right - left) / 2
    rim, bulge = float(form.face_z(np.array(half))), math.tan(math.asin(half / form.radius) / 2)
    back = part.thickness
    return closed_contour((left, -rim, -bulge), (right, -rim), (right, back), (left, back))


def _groove_in_section(part: Part, groove: Groove, scale: float) -> Box:
    """Return the rectangle on paper in which the section cuts the groove."""
    walls = (to_points(face.edges, 1e-4) for face in walls_of(part, groove))
    low, high = sorted(
        scale * float(np.interp(middle_of(part), *points[points[:, 0].argsort()].T))
        for points in walls
    )
    return Box(-groove.depth * scale, low, 1, high)


def _in_the_back(part: Part) -> Iterator[shapely.Geometry]:
    """Yield the areas, in Z and y, in which the section cuts the features of the back."""
    back = -part.thickness
    for cutout in part.features_of(Cutout, "back"):
        area, x = shapely.Polygon(to_points(cutout.loop, 0.005)), middle_of(part)
        plane = shapely.LineString([(x, y) for y in area.bounds[1::2]])
        for piece in shapely.get_parts(area.intersection(plane)):
            if piece.length:
                _, low, _, high = piece.bounds
                yield shapely.box(back - 1, low, back + part.depth_of(cutout), high)
    for hole in part.back_holes:
        aside, y, radius = abs(hole.centre[0] - middle_of(part)), hole.centre[1], hole.diameter / 2
        if aside < radius:
            across = math.sqrt(radius**2 - aside**2) * np.linspace(-1, 1, 9)
            point = point_length(hole) * (1 - np.hypot(across, aside) / radius)
            end = np.column_stack([back + part.depth_of(hole) + point, y + across])
            yield shapely.Polygon([(back - 1, end[0, 1]), *end, (back - 1, end[-1, 1])])
