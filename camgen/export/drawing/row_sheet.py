"""The assembly drawing of a few blocks, side by side and on their cylinder."""

import math
from collections.abc import Container

import numpy as np

from camgen.export.drawing.arrangement import SheetContent, lay_out
from camgen.export.drawing.block_views import side_outline
from camgen.export.drawing.canvas import Canvas
from camgen.export.drawing.dimension_lines import VALUE, Span, add_stack
from camgen.export.drawing.heading import Heading
from camgen.export.drawing.marks import (
    Box,
    MarkGroup,
    Sheet,
    figure,
    line,
    scaled,
    titled,
    traced,
)
from camgen.export.drawing.parts_list import parts_list
from camgen.export.drawing.symbols import add_balloon, add_callout, on_shelf
from camgen.export.drawing.travel import with_travel
from camgen.geometry.contour import Segment, polar, turned
from camgen.geometry.outline import bounds, to_points
from camgen.model.block import BlockRow, body_of, middle_of
from camgen.model.part import Placement

_SHORTEST_VIEW = 150.0
"""The least length of the main view on paper."""


def row_sheet(row: BlockRow, stem: str, made: Container[str], heading: Heading) -> Sheet:
    """Return the row's sheet. `made` names the blocks; any other member is the cylinder."""
    blocks = [member for member in row.members if member.part.name in made]
    names = list(dict.fromkeys(block.part.name for block in blocks))
    items = [(names.index(block.part.name) + 1, block.part) for block in blocks]
    left, bottom, right, top = bounds(blocks[0].part.outline)
    whole = Box(left - row.pitch, bottom, right + (len(blocks) - 2) * row.pitch, top)
    notes = [*row.notes, "The slides and the bought items are not drawn.", *heading.closing_notes]

    def content_at(scale: float) -> SheetContent:
        canvas = Canvas(scale)
        shifts = [np.array([place * row.pitch, 0.0]) for place in range(-1, len(blocks) - 1)]
        for (_, part), shift in zip(items, shifts, strict=True):
            for edges in (part.outline, *(face.edges for face in part.faces)):
                points = (to_points(edges, 0.01 / scale) + shift) * scale
                canvas.add(line(*map(tuple, points.tolist()), layer="VISIBLE"))
        ends = (scaled((x, bottom), scale) for x in (left, left + row.pitch))
        pitch = Span(next(ends), next(ends), 0, f"({VALUE})")
        corners = (scaled((whole.left, y), scale) for y in (bottom, top))
        height = Span(next(corners), next(corners), math.pi / 2, f"({VALUE})")
        add_stack(canvas, [([pitch], bottom * scale, -1), ([height], -whole.left * scale, 1)])
        for (item, _), shift in zip(items[: len(names)], shifts, strict=False):
            add_balloon(canvas, [scaled((right - 3 + shift[0], top - 1.5), scale)], item)
        front = with_travel(canvas.block, blocks[0].part.travel, whole.middle[0] * scale)
        front = titled(front, f"From the needles{', unrolled' if row.cylinder_diameter else ''}")
        listed = parts_list(items, row, heading)
        return SheetContent(front.above(_from_above(row, blocks, scale)), notes, [listed])

    fields = heading.fields(stem, row.title, "Assembly drawing", "See the parts list")
    return lay_out(content_at, whole, _SHORTEST_VIEW / whole.width, fields, heading.stamp.failed)


def _from_above(row: BlockRow, blocks: list[Placement], scale: float) -> MarkGroup:
    canvas, form = Canvas(scale), body_of(blocks[0].part)
    for block in blocks:
        points = turned(to_points(side_outline(block.part), 0.01 / scale), block.swing)
        points = (points + np.multiply(block.position[::2], (1, -1))) * scale
        canvas.add(line(*map(tuple, points.tolist()), layer="VISIBLE"))
    if row.cylinder_diameter:
        radius = row.cylinder_diameter / 2
        axis = (middle_of(blocks[0].part), form.sag - form.radius)
        sweep = (len(blocks) + 0.5) * row.pitch / form.radius
        arc = Segment.arc(axis, radius, math.pi / 2 - sweep / 2, sweep)
        canvas.add(traced((arc,), scale, "ADJACENT"))
        text = f"Cylinder Ø{figure(2 * radius)}, with a gap of {figure(form.radius - radius)}"
        place = scaled(polar(axis, radius, math.pi / 2), scale)
        add_callout(canvas, [(place, -math.pi / 2)], on_shelf(text))
    return titled(canvas.block, "From above")
