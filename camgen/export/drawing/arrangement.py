"""The choice of sheet and scale, and the layout of views, tables and notes."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from camgen.errors import OutputError
from camgen.export.drawing.frame import Paper, failure_stamp, frame_marks, papers, scales
from camgen.export.drawing.marks import Box, Mark, MarkGroup, Sheet, scale_name
from camgen.export.drawing.tables import SheetTable, notes_block

_GAP = 5.0
"""The space between any two items on the sheet."""
_DIMENSIONS = 45.0
"""The least that dimensions add to a view's width or height, to skip scales that cannot fit."""
_LARGEST_VIEW = 330.0
"""A view is enlarged beyond its legible scale only up to this length."""


@dataclass(frozen=True)
class SheetContent:
    """The content of a sheet at one scale."""

    views: MarkGroup
    """The main view, and those projected from it."""
    notes: Sequence[str]
    tables: Sequence[SheetTable] = ()
    details: Sequence[MarkGroup] = ()
    """The views that can be placed anywhere."""


def lay_out(
    content_at: Callable[[float], SheetContent],
    extent: Box,
    legible: float,
    fields: Mapping[str, str],
    failed: bool,
) -> Sheet:
    """Return the smallest sheet that allows the scale `legible`, at the largest scale that fits.

    `extent` bounds the main view at full size. If no sheet is large enough, the scale is reduced.
    """
    content_at = cache(content_at)
    longest, known = max(extent.width, extent.height), scales()
    wanted = min((scale for scale in known if scale >= legible), default=known[0])
    for least in (scale for scale in known if scale <= wanted):
        larger = [scale for scale in known if least < scale <= _LARGEST_VIEW / longest]
        for paper in papers():
            best = None
            for scale in (least, *reversed(larger)):
                room = paper.frame.grown(-_DIMENSIONS / 2)
                if extent.width * scale > room.width or extent.height * scale > room.height:
                    break
                if not (arranged := _arrange(content_at(scale), paper)):
                    break
                best = scale, arranged
            if best:
                scale, marks = best
                named = {**fields, "scale": scale_name(scale), "size": paper.name}
                stamp = [failure_stamp(paper)] if failed else []
                marks = [*frame_marks(paper, named), *marks, *stamp]
                return Sheet(fields["title"], paper.width, paper.height, tuple(marks), scale)
    raise OutputError(
        f"the drawing of {fields['title']} fits on no sheet. Use fewer segments, holes or notes"
    )


def _arrange(content: SheetContent, paper: Paper) -> list[Mark] | None:
    """Place the notes by the title block, then the tables, and centre the views in what is left."""
    notes = notes_block(content.notes, paper.title_block.width - 2 * _GAP)
    size = (paper.title_block.width - 2 * _GAP, notes.box.height)
    empty = _without([paper.frame.grown(-_GAP)], paper.title_block)
    views = content.views.box
    options = []
    for lowest_first in (False, True):
        if not (spot := _corner(empty, size, -1, lowest_first)):
            continue
        for columns in _column_counts(content.tables):
            for at_top in (True, False):
                free, spots = _without(empty, spot), [spot]
                sizes = [
                    *(
                        table.size(count)
                        for table, count in zip(content.tables, columns, strict=True)
                    ),
                    *((detail.box.width, detail.box.height) for detail in content.details),
                ]
                for panel in sizes:
                    if taken := _corner(free, panel, 1 if at_top else -1, not at_top):
                        free, spots = _without(free, taken), [*spots, taken]
                if len(spots) > len(sizes) and free:
                    room = max(free, key=lambda box: _slack(box, views))
                    # Beyond some room to spare, the earlier arrangement is the tidier.
                    options.append((min(_slack(room, views), 15), columns, spots, room))
    if not options or (best := max(options, key=lambda option: option[0]))[0] < 0:
        return None
    _, columns, spots, room = best
    tables = [table.block(count) for table, count in zip(content.tables, columns, strict=True)]
    origin = (
        round(room.middle[0] - views.middle[0], 1),
        round(room.middle[1] - views.middle[1], 1),
    )
    marks = list(content.views.moved(*origin).marks)
    for block, spot in zip((notes, *tables, *content.details), spots, strict=True):
        marks += block.moved(spot.left - block.box.left, spot.top - block.box.top).marks
    return marks


def _slack(room: Box, box: Box) -> float:
    return min(room.width - box.width, room.height - box.height)


def _column_counts(tables: Sequence[SheetTable]) -> Iterator[tuple[int, ...]]:
    """Yield the ways to split the tables into columns, from the tallest to the lowest."""
    seen = set()
    for most_rows in (150, 105, 72, 60, 48, 40, 32, 24, 18, 12, 8):
        counts = tuple(-(-len(table.rows) // most_rows) for table in tables)
        if counts not in seen:
            seen.add(counts)
            yield counts


def _corner(free: list[Box], size: tuple[float, float], up: int, level_first: bool) -> Box | None:
    """Return the free space nearest to the top right corner, or the bottom one if `up` is −1."""
    width, height = size
    spots = [
        Box(box.right - width, bottom, box.right, bottom + height)
        for box in free
        if box.width >= width - 1e-6 and box.height >= height
        for bottom in [box.top - height if up > 0 else box.bottom]
    ]
    order = -1 if level_first else 1
    return max(spots, key=lambda at: (at.left, up * at.bottom)[::order], default=None)


def _without(free: list[Box], taken: Box) -> list[Box]:
    """Return the largest rectangles that stay free. They may overlap each other."""
    left, bottom, right, top = taken.grown(_GAP)
    pieces = []
    for box in free:
        if left >= box.right or right <= box.left or bottom >= box.top or top <= box.bottom:
            pieces.append(box)
        else:
            pieces += [
                box._replace(right=left),
                box._replace(left=right),
                box._replace(top=bottom),
                box._replace(bottom=top),
            ]
    return [box for box in dict.fromkeys(pieces) if box.width > _GAP and box.height > _GAP]
