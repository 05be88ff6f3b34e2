"""The points at which a curved face is inspected."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from camgen.geometry.contour import Segment
from camgen.geometry.curve import Curve
from camgen.geometry.outline import Edge, Outline, reverse
from camgen.units import Array

_STEPS = (100, 50, 20, 10, 5, 2, 1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005)
_MOST_POINTS = 400
"""The most points on one face, unless it has more joints than this."""
_FEWEST_STEPS = 8
"""The fewest steps along a curved span, however loose its tolerance."""
_CLOSE_ENOUGH = 0.5
"""A step of this length is short enough even if the span gets fewer steps."""


def inspection_points(edges: Outline, datum_x: float, tolerance: float) -> Array:
    """Return rows of (x, y, the tangent's angle to X), from left to right.

    There is a point at every joint, and others at round distances from `datum_x`. They are so
    close that cubics through them, at those angles, stay within `tolerance` of the face.
    """
    spans = tuple(span for edge in edges for span in _spans(edge))
    if spans[0].start[0] > spans[-1].end[0]:
        spans = reverse(spans)
    most = max(2, _MOST_POINTS // len(spans))
    rows = np.vstack(
        [
            _on_curve(span, datum_x, tolerance, most) if isinstance(span, Curve) else _on(span)
            for span in spans
        ]
    )
    # A corner is listed twice, with the angle on either side.
    repeats = (abs(np.diff(rows, axis=0)) < 1e-4).all(axis=1)
    return np.asarray(rows[np.append(True, ~repeats)])


def _spans(edge: Edge) -> list[Edge]:
    if isinstance(edge, Segment):
        return [edge]
    return [replace(edge, from_x=start, to_x=end) for start, end in pairwise(edge.knots.tolist())]


def _on(segment: Segment) -> Array:
    shares = np.linspace(0, 1, 3 if segment.bulge else 2)
    return np.column_stack([segment.at(shares), segment.start_heading + shares * segment.sweep])


def _on_curve(curve: Curve, datum_x: float, tolerance: float, most: int) -> Array:
    survey = curve.survey()
    exact, headings = curve.at(survey), curve.headings(survey)
    left, right = exact[0, 0] - datum_x, exact[-1, 0] - datum_x
    rows = np.column_stack([exact, headings])[[0, -1]]
    if np.ptp(headings) < 1e-9:
        return rows
    steps = [step for step in _STEPS if (right - left) / step <= most]
    close = [
        step for step in steps if (right - left) / step >= _FEWEST_STEPS or step <= _CLOSE_ENOUGH
    ]
    for step in close or steps[-1:]:
        inner = np.arange(math.ceil(left / step + 0.3), math.floor(right / step - 0.3) + 1) * step
        at = np.concatenate([survey[:1], _parameters_at(curve, inner + datum_x), survey[-1:]])
        rows = np.column_stack([curve.at(at), curve.headings(at)])
        if _miss(rows, exact, headings) <= tolerance:
            break
    return rows


def _parameters_at(curve: Curve, x: Array) -> Array:
    """Return the curve's parameters at those x. Each differs from x by at most the offset."""
    if not (reach := abs(curve.normal_offset)):
        return x
    low, high = np.maximum(x - reach, curve.from_x), np.minimum(x + reach, curve.to_x)
    for _ in range(5):
        trials = np.linspace(low, high, 33)
        short = curve.at(trials.ravel())[:, 0].reshape(trials.shape) <= x
        below = np.clip(short.sum(axis=0) - 1, 0, 31)
        low, high = (trials[below + side, np.arange(len(x))] for side in (0, 1))
    return np.asarray((low + high) / 2)


def _miss(rows: Array, exact: Array, headings: Array) -> float:
    """Return the greatest normal distance of the exact points from cubics through the rows."""
    x, y, slope = rows[:, 0], rows[:, 1], np.tan(rows[:, 2])
    at = np.clip(np.searchsorted(x, exact[:, 0]) - 1, 0, len(x) - 2)
    width = x[at + 1] - x[at]
    t = (exact[:, 0] - x[at]) / width
    cubic = (
        y[at]
        + (y[at + 1] - y[at]) * t**2 * (3 - 2 * t)
        + width * t * (1 - t) * (slope[at] * (1 - t) - slope[at + 1] * t)
    )
    return float(abs((cubic - exact[:, 1]) * np.cos(headings)).max())
