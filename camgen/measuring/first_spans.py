"""A first division of points into spans, by dynamic programming over unjoined polynomials."""

import math

import numpy as np

from camgen.measuring.piecewise import FitSpan, Observations
from camgen.units import Array

_DEGREES = np.arange(6)
_MAX_PLACES = 500
"""The most positions at which a span may start."""
_REACH = 160
"""The most positions that one span covers. The later search merges spans into longer ones."""
_SHARE = 0.8
"""A factor on the penalty per parameter, because joining the spans removes some parameters."""


def first_spans(points: Observations, price: float) -> tuple[FitSpan, ...]:
    """Return the spans that minimise χ² plus `price` per parameter, joined at corners."""
    count = len(points.x)
    places = np.append(np.arange(0, count, math.ceil(count / _MAX_PLACES)), count)
    best, came_from = np.full(len(places), np.inf), np.zeros((len(places), 2), int)
    best[0] = 0
    for first, start in enumerate(places[:-1]):
        ends = places[first + 1 : first + 1 + _REACH]
        costs = _misfits(points, start, ends) + price * (1 + _SHARE * (_DEGREES + 1))
        costs[(ends - start)[:, None] < _DEGREES + 2] = np.inf
        totals = best[first] + costs.min(axis=1)
        better = np.flatnonzero(totals < best[first + 1 : first + 1 + _REACH])
        best[first + 1 + better] = totals[better]
        came_from[first + 1 + better, 0] = first
        came_from[first + 1 + better, 1] = costs.argmin(axis=1)[better]
    spans, place = [], len(places) - 1
    while place:
        place, degree = came_from[place].tolist()
        if index := places[place]:
            spans.append(FitSpan(float(points.x[index - 1 : index + 1].mean()), degree, 0))
        else:
            spans.append(FitSpan(float(points.x[0]), degree, -1))
    return tuple(reversed(spans))


def _misfits(points: Observations, start: int, ends: Array) -> Array:
    """Return χ² for each degree, for the points from `start` up to each of `ends`."""
    own, terms = slice(start, ends[-1]), len(_DEGREES)
    x, y = points.x[own] - points.x[start], points.y[own] - points.y[start]
    weighted = np.vander(x, 2 * terms - 1, increasing=True) * points.weights[own, None] ** 2
    last = ends - start - 1
    scales = np.vander(np.maximum(x[last], 1e-3), 2 * terms - 1, increasing=True)
    moments = weighted.cumsum(axis=0)[last] / scales
    right = ((weighted * y[:, None]).cumsum(axis=0)[last] / scales)[:, :terms]
    squares = (weighted[:, 0] * y**2).cumsum()[last]
    # The last row of the bordered matrix's Cholesky factor holds what each degree explains.
    matrix = np.empty((len(ends), terms + 1, terms + 1))
    matrix[:, :-1, :-1] = moments[:, _DEGREES[:, None] + _DEGREES]
    matrix[:, _DEGREES, _DEGREES] += 1e-13 * moments[:, :1]
    matrix[:, -1, :-1] = matrix[:, :-1, -1] = right
    matrix[:, -1, -1] = 2 * squares + 1
    return np.asarray(squares[:, None] - (np.linalg.cholesky(matrix)[:, -1, :-1] ** 2).cumsum(1))
