"""A quantity over a mesh, as filled contours."""

import math
from dataclasses import dataclass

import numpy as np

from camgen.export.report.axes import Axis, Frame, Mark, extent, path_of, polyline, round_step
from camgen.export.report.scene import frame_to_scale
from camgen.model.content import Field
from camgen.units import Array

_BAR = 330
_MAP_PIXELS = 380, 240

# Light to dark, so that the order survives a grey print.
_RAMP = np.array(
    [(240, 244, 226), (250, 214, 110), (238, 134, 58), (190, 48, 66), (84, 20, 90)], dtype=float
)


@dataclass(frozen=True)
class Contours:
    """A field as it is drawn."""

    frame: Frame
    bands: list[Mark]
    """They run from low to high, and the style of each is its colour."""
    bar: Axis
    marked: str
    """The path of the field's outline."""


def contours(field: Field) -> Contours:
    """Return the field's bands of colour in a frame, with their colour bar."""
    frame = _map_frame(field.points, field.axes) if field.axes else frame_to_scale(field.points)
    low, high = extent(field.values)
    step = round_step(high - low, 14)
    first, last = math.floor(low / step), math.ceil(high / step)
    count = last - first

    levels = np.nan_to_num(field.values / step - first, posinf=count, neginf=0)
    triangles = np.array(field.triangles, dtype=int).reshape(-1, 3)
    corners = np.column_stack([frame.place(field.points), levels])[triangles]
    bands = np.clip(np.floor(corners[:, :, 2]), 0, count - 1)
    marks = []
    for band in range(count):
        touched = corners[(bands.min(axis=1) <= band) & (band <= bands.max(axis=1))]
        # Higher bands are painted later, so only the lower edge needs cutting.
        pieces = (_above(triangle, band) for triangle in touched.tolist())
        path = "".join(polyline(piece) + "z" for piece in pieces if piece)
        marks.append(Mark(path, _colour((band + 0.5) / count)))
    bar = Axis(field.label, first * step, last * step, _BAR, round_step(count * step, 5))
    marked = "" if field.outline is None else path_of(frame.place(field.outline))
    return Contours(frame, marks, bar, marked)


def _map_frame(points: Array, labels: tuple[str, str]) -> Frame:
    spans = zip(labels, map(extent, points.T), _MAP_PIXELS, strict=True)
    return Frame(
        *(
            Axis(label, low, high, pixels, round_step(high - low, 7))
            for label, (low, high), pixels in spans
        )
    )


def _above(triangle: list[list[float]], level: float) -> list[list[float]]:
    """Return the part of a triangle of (x, y, value) where the value reaches `level`."""
    kept = []
    for (x, y, value), (to_x, to_y, to_value) in zip(
        triangle, triangle[1:] + triangle[:1], strict=True
    ):
        if value >= level:
            kept.append([round(x, 1), round(y, 1)])
        if (value >= level) != (to_value >= level):
            share = (level - value) / (to_value - value)
            kept.append([round(x + share * (to_x - x), 1), round(y + share * (to_y - y), 1)])
    return kept


def _colour(share: float) -> str:
    stops = np.linspace(0, 1, len(_RAMP))
    return "#" + "".join(f"{round(np.interp(share, stops, channel)):02x}" for channel in _RAMP.T)
