"""The parts list of an assembly drawing."""

from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest

from camgen.export.drawing.font import wrap
from camgen.export.drawing.heading import Heading
from camgen.export.drawing.marks import SMALL
from camgen.export.drawing.tables import SheetTable
from camgen.model.part import Assembly, Part

_LIST_WIDTHS = (8, 8, 95, 45, 55)


def parts_list(
    items: Sequence[tuple[int, Part]], assembly: Assembly, heading: Heading
) -> SheetTable:
    """Return the list of made and bought items. A part with item number zero is left out."""
    counts = Counter(item for item, _ in items)
    parts = {item: part for item, part in items if item}
    entries = [
        *(
            (counts[item], part.title, part.material, heading.number(part.name))
            for item, part in parts.items()
        ),
        *((count, name, "", "Bought") for name, count in assembly.bought),
    ]
    rows: list[tuple[str, ...]] = []
    for item, entry in enumerate(entries, 1):
        cells = zip((item, *entry), _LIST_WIDTHS, strict=True)
        rows += zip_longest(*(wrap(str(cell), SMALL, width) for cell, width in cells), fillvalue="")
    header = ("Item", "Qty", "Name", "Material", "Drawing")
    return SheetTable("Parts list", "", header, tuple(rows), (0, 1))
