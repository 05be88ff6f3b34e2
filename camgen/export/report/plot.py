"""Line plots."""

import math
from dataclasses import dataclass, replace

import numpy as np

from camgen.export.report.axes import (
    HALF_PAGE,
    Axis,
    Frame,
    Mark,
    extent,
    level_axis,
    path_of,
    round_step,
)
from camgen.model.content import Plot

_HEIGHT = 190
_RIGHT_MARGIN = 24
_SERIES_STYLES = 8
_LIMIT_STYLES = 3
_FLATTEST = 8
"""A limit is left off the scale if it would squeeze the curves by more than this factor."""


@dataclass(frozen=True)
class Chart:
    """A plot as it is drawn."""

    frame: Frame
    marks: list[Mark]
    legend: list[tuple[str, str]]
    """Each entry's style and text. It stands below the plot, where it can cover nothing."""


def chart(plot: Plot) -> Chart:
    """Return the plot's curves and limits in a frame, with their legend."""
    frame = _frame(plot)
    marks, legend = [], []
    for index, series in enumerate(plot.series):
        style = f"series series-{index % _SERIES_STYLES}"
        style += " dot" if len(series.x) == 1 else ""
        marks.append(Mark(path_of(frame.place(np.column_stack([series.x, series.y]))), style))
        if series.label and (len(plot.series) > 1 or plot.limits):
            legend.append((style, series.label))
    for index, (name, level) in enumerate(plot.limits):
        style = f"limit limit-{index % _LIMIT_STYLES}"
        if frame.y.low <= level <= frame.y.high:
            ends = np.array([[frame.x.low, level], [frame.x.high, level]])
            marks.append(Mark(path_of(frame.place(ends)), style))
            legend.append((style, name))
        else:
            legend.append((style, f"{name} (off the scale, at {level:.4g})"))
    return Chart(frame, marks, legend)


def _frame(plot: Plot) -> Frame:
    low, high = extent(np.concatenate([[], *(series.y for series in plot.series)]))
    reach = _FLATTEST * max(high - low, abs(low), abs(high))
    near = [level for _, level in plot.limits if high - reach <= level <= low + reach]
    low, high = min([low, *near]), max([high, *near])
    step = round_step(high - low, 6)
    # Rounding noise about zero must not add a whole step.
    bottom, top = math.floor(low / step + 1e-6) * step, math.ceil(high / step - 1e-6) * step
    y = Axis(plot.y_label, min([bottom, *near]), max([top, *near]), _HEIGHT, step)
    frame = Frame(y, y)
    left, right = extent(np.concatenate([[], *(series.x for series in plot.series)]))
    width = HALF_PAGE - frame.left - _RIGHT_MARGIN
    return replace(frame, x=level_axis(plot.x_label, left, right, width))
