"""The sheet's frame and title block, from the layout under templates/sheets."""

import math
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from camgen.export.drawing.font import text_width
from camgen.export.drawing.marks import SMALL, Box, Lettering, Mark, MarkGroup, line, rectangle
from camgen.export.drawing.symbols import first_angle_symbol
from camgen.export.drawing.tables import fitted
from camgen.geometry.contour import Point, polar
from camgen.resources import TEMPLATES
from camgen.stamp import FAILED

_LABEL = 1.8
_BAND = 5.0
"""The width of the grid reference around the frame."""
_ZONE_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"


@dataclass(frozen=True)
class Paper:
    """A paper size."""

    name: str
    width: float
    height: float

    @property
    def frame(self) -> Box:
        """The drawing area."""
        margin = _layout()["margin"]
        return Box(_layout()["filing_margin"], margin, self.width - margin, self.height - margin)

    @property
    def title_block(self) -> Box:
        """The area of the title block."""
        cells = [_box(cell["box"]) for cell in _layout()["title_block"]["cells"]]
        _, bottom, right, _ = self.frame
        width, height = max(cell.right for cell in cells), max(cell.top for cell in cells)
        return Box(right - width, bottom, right, bottom + height)


def papers() -> list[Paper]:
    """Return the paper sizes, smallest first."""
    return [Paper(name, *size) for name, size in _layout()["sizes"].items()]


def scales() -> list[float]:
    """Return the scales, largest first."""
    return sorted(map(float, _layout()["scales"]), reverse=True)


def frame_marks(paper: Paper, fields: Mapping[str, str]) -> tuple[Mark, ...]:
    """Return the frame, its grid reference, and the title block filled in with `fields`."""
    block = paper.title_block
    return (
        # The sheet's own edge, so that a program that fits the drawing to a page finds it.
        rectangle(Box(0, 0, paper.width, paper.height), "NOTES"),
        rectangle(paper.frame, "FRAME"),
        *_grid_reference(paper),
        line(*block.corners[2:], block.corners[0], layer="FRAME"),
        *_title_block(fields).moved(block.left, block.bottom).marks,
    )


def failure_stamp(paper: Paper) -> Lettering:
    """Return the stamp of a failed design, which runs diagonally across the frame."""
    frame = paper.frame
    angle = math.atan2(frame.height, frame.width)
    height = 0.85 * math.hypot(frame.width, frame.height) / text_width(FAILED, 1)
    at = polar(frame.middle, -height / 2, angle + math.pi / 2)
    return Lettering(FAILED, at, height, "centre", angle, "FAILED")


@cache
def _layout() -> dict[str, Any]:
    return tomllib.loads((TEMPLATES / "sheets" / "iso.toml").read_text(encoding="utf-8"))


def _box(typed: list[float]) -> Box:
    left, bottom, width, height = typed
    return Box(left, bottom, left + width, bottom + height)


def _title_block(fields: Mapping[str, str]) -> MarkGroup:
    layout = _layout()["title_block"]
    symbol = _box(layout["projection_symbol"])
    marks: list[Mark] = [rectangle(symbol, "NOTES"), *first_angle_symbol(symbol.middle)]
    for cell in layout["cells"]:
        left, bottom, right, top = box = _box(cell["box"])
        space = Box(left + 1.5, bottom + 0.5, right - 1.5, top - _LABEL - 1.7)
        marks += [
            rectangle(box, "NOTES"),
            Lettering(cell["label"].format_map(fields), (left + 1.5, top - _LABEL - 1), _LABEL),
            *fitted(cell["text"].format_map(fields), space, cell.get("height", SMALL)),
        ]
    return MarkGroup(tuple(marks))


def _grid_reference(paper: Paper) -> list[Mark]:
    """Return the zones, which are numbered from the left and lettered from the top."""
    frame, zone = paper.frame, _layout()["zone"]
    marks: list[Mark] = [rectangle(frame.grown(_BAND), "NOTES")]
    for axis, size in enumerate((paper.width, paper.height)):
        half = round(size / 2 / zone)
        cuts = [size / 2 + zone * index for index in range(1 - half, half)]
        ends = [frame[axis], *cuts, frame[axis + 2]]
        for edge, outward in ((frame[1 - axis], -_BAND), (frame[3 - axis], _BAND)):
            for cut in cuts:
                tick = _point(axis, cut, edge), _point(axis, cut, edge + outward)
                marks.append(line(*tick, layer="FRAME" if cut == size / 2 else "NOTES"))
            for index in range(2 * half):
                x, y = _point(axis, (ends[index] + ends[index + 1]) / 2, edge + outward / 2)
                name = _ZONE_LETTERS[2 * half - 1 - index] if axis else str(index + 1)
                marks.append(Lettering(name, (x, y - SMALL / 2), SMALL, "centre"))
    return marks


def _point(axis: int, along: float, across: float) -> Point:
    return (across, along) if axis else (along, across)
