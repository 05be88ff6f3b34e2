"""The linear programme behind the optimal law.

Each stroke of a run is a unit rise made of a quartic B-spline, so its jerk is continuous and
linear between knots. The unknowns are the control points of its slope, acceleration and jerk.
A B-spline stays between its control points, so a bound on them holds between the knots too.
"""

from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from camgen.subjects.motion.laws import LawPiece, Piecewise
from camgen.units import Array

SPANS = 50

# One stroke's unknowns. The jerk is split by sign, so that its size is a linear sum.
_SLOPE, _ACCELERATION, _JERK_UP, _JERK_DOWN, (_PEAK, _EXTRA_JERK, _TOP_SLOPE) = np.split(
    np.arange(4 * SPANS + 10), np.cumsum([SPANS + 3, SPANS + 2, SPANS + 1, SPANS + 1])
)
_WIDTH = 4 * SPANS + 10

# Costs, in order of precedence, beside 1 for each stroke's own peak acceleration.
_RUN_PEAK_COST = 1000.0
_EXTRA_JERK_COST = 1.0
_VARIATION_COST = 0.05


@dataclass(frozen=True)
class StrokeLimits:
    """One stroke, with the limits on its unit rise."""

    lift: float
    length: float
    slope: float
    jerk: float
    usual_jerk: float
    """The jerk that it exceeds only if that benefits the whole run."""


@dataclass(frozen=True)
class StrokeRun:
    """Adjacent optimal strokes, which are solved together."""

    strokes: tuple[StrokeLimits, ...]
    ends: tuple[tuple[float, float], tuple[float, float]] | None
    """The y′ and y″ to match at its start and at its end; None if it is the whole track."""


@lru_cache(maxsize=256)
def lowest_acceleration(run: StrokeRun) -> tuple[Piecewise, ...] | None:
    """Return the laws with the lowest peak acceleration over the run; None if none is feasible."""
    costs = np.zeros((len(run.strokes), _WIDTH))
    costs[:, _PEAK], costs[:, _EXTRA_JERK] = 1, _EXTRA_JERK_COST
    # The acceleration's total variation: any ripple would add to it.
    costs[:, _JERK_UP] = costs[:, _JERK_DOWN] = _VARIATION_COST / SPANS
    low, high = _bounds(run)
    low[:, _TOP_SLOPE] = high[:, _TOP_SLOPE] = [stroke.slope for stroke in run.strokes]
    high[:, _EXTRA_JERK] = [stroke.jerk - stroke.usual_jerk for stroke in run.strokes]
    solution = _solve(run, costs, _RUN_PEAK_COST, low, high)
    return None if solution is None else tuple(map(_law, solution))


@lru_cache(maxsize=256)
def least_limits(run: StrokeRun) -> tuple[tuple[float, float], ...] | None:
    """Return each stroke's least feasible limits on slope and jerk. The slope is raised first."""
    costs = np.zeros((len(run.strokes), _WIDTH))
    usual = np.array([stroke.usual_jerk for stroke in run.strokes])
    allowed = np.array([stroke.jerk for stroke in run.strokes])
    costs[:, _TOP_SLOPE], costs[:, _EXTRA_JERK] = 1, 100 / allowed
    low, high = _bounds(run)
    low[:, _TOP_SLOPE] = [stroke.slope for stroke in run.strokes]
    low[:, _EXTRA_JERK] = allowed - usual
    solution = _solve(run, costs, 0.0, low, high)
    if solution is None:
        return None
    slopes, jerks = solution[:, _TOP_SLOPE], solution[:, _EXTRA_JERK] + usual
    return tuple(zip(slopes.tolist(), jerks.tolist(), strict=True))


def _bounds(run: StrokeRun) -> tuple[Array, Array]:
    low, high = np.zeros((len(run.strokes), _WIDTH)), np.full((len(run.strokes), _WIDTH), np.inf)
    low[:, _ACCELERATION] = -np.inf
    high[:, _JERK_UP[[0, -1]]] = high[:, _JERK_DOWN[[0, -1]]] = 0
    for end, state in zip((0, -1), run.ends or (), strict=False):
        stroke = run.strokes[end]
        for order, points in ((1, _SLOPE), (2, _ACCELERATION)):
            unit = state[order - 1] * stroke.length**order / stroke.lift
            low[end, points[end]] = high[end, points[end]] = unit
    return low, high


def _solve(
    run: StrokeRun, costs: Array, peak_cost: float, low: Array, high: Array
) -> "Array | None":
    """Return a row of unknowns for each stroke. The programme's last unknown is the run's peak."""
    count, size = len(run.strokes), costs.size + 1
    equal, under = (sparse.kron(sparse.identity(count), block, "csr") for block in _blocks())
    equal.resize(equal.shape[0], size)
    under.resize(under.shape[0], size)
    totals = np.zeros((count, equal.shape[0] // count))
    totals[:, -1] = 1
    maxima = np.zeros((count, under.shape[0] // count))
    maxima[:, -len(_JERK_UP) :] = [[stroke.usual_jerk] for stroke in run.strokes]

    scales = np.array([abs(stroke.lift) / stroke.length**2 for stroke in run.strokes])
    peaks = _pairs(
        [(k * _WIDTH + _PEAK, scale, size - 1, scales.max()) for k, scale in enumerate(scales)],
        size,
    )
    joints = _joints(run, size)
    result = linprog(
        np.append(costs, peak_cost),
        sparse.vstack([under, peaks]),
        np.append(maxima, np.zeros(count)),
        sparse.vstack([equal, joints]),
        np.append(totals, np.zeros(joints.shape[0])),
        np.column_stack([np.append(low, 0), np.append(high, np.inf)]),
        method="highs-ds",
        # The quickest rule on long runs, by nearly half.
        options={"simplex_dual_edge_weight_strategy": "dantzig"},
    )
    return np.asarray(result.x[:-1]).reshape(count, _WIDTH) if result.success else None


def _joints(run: StrokeRun, size: int) -> Any:
    """Return the rows that make slope and acceleration continuous between the strokes."""
    count, rows = len(run.strokes), []
    for index in range(count if run.ends is None else count - 1):
        after = (index + 1) % count
        this, following = run.strokes[index], run.strokes[after]
        for order, points in ((1, _SLOPE), (2, _ACCELERATION)):
            end = index * _WIDTH + points[-1], this.lift / this.length**order
            start = after * _WIDTH + points[0], following.lift / following.length**order
            rows.append((*end, *start))
    return _pairs(rows, size)


def _pairs(rows: list[tuple[int, float, int, float]], size: int) -> Any:
    """Return the row a·x[i] − b·x[j] for each (i, a, j, b), scaled to a largest entry of 1."""
    table = np.array(rows, float).reshape(-1, 4)
    entries = table[:, 1::2] * [1, -1] / abs(table[:, 1::2]).max(axis=1, keepdims=True)
    places = np.repeat(np.arange(len(table)), 2), table[:, ::2].astype(int).ravel()
    return sparse.csr_matrix((entries.ravel(), places), shape=(len(table), size))


@cache
def _blocks() -> tuple[Any, Any]:
    """Return one stroke's equalities (the lift's last) and inequalities (the jerk's last)."""
    unknown = np.identity(_WIDTH)
    slope, acceleration = unknown[_SLOPE], unknown[_ACCELERATION]
    up, down = unknown[_JERK_UP], unknown[_JERK_DOWN]
    equal = [
        np.diff(slope, axis=0) - _areas(2)[:, None] * acceleration,
        np.diff(acceleration, axis=0) - _areas(1)[:, None] * (up - down),
        _areas(3) @ slope,
    ]
    under = [
        slope - unknown[_TOP_SLOPE],
        acceleration - unknown[_PEAK],
        -acceleration - unknown[_PEAK],
        up + down - unknown[_EXTRA_JERK],
    ]
    return sparse.csr_matrix(np.vstack(equal)), sparse.csr_matrix(np.vstack(under))


def _areas(degree: int) -> Array:
    """Return the integral of each clamped B-spline of that degree."""
    knots = np.clip(np.arange(-degree, SPANS + degree + 1), 0, SPANS) / SPANS
    return (knots[degree + 1 :] - knots[: -degree - 1]) / (degree + 1)


def _law(unknowns: Array) -> Piecewise:
    """Return the jerk integrated three times. Spans that share a polynomial become one piece."""
    jerks = unknowns[_JERK_UP] - unknowns[_JERK_DOWN]
    snaps = np.diff(jerks) * SPANS
    y, slope, second = 0.0, float(unknowns[_SLOPE[0]]), float(unknowns[_ACCELERATION[0]])
    pieces, step = [], 1 / SPANS
    for span, (jerk, snap) in enumerate(zip(jerks.tolist(), snaps.tolist(), strict=False)):
        if span == 0 or abs(snap - snaps[span - 1]) > 1e-8:
            pieces.append(LawPiece(span / SPANS, (y, slope, second / 2, jerk / 6, snap / 24)))
        y += step * (slope + step * (second / 2 + step * (jerk / 6 + step * snap / 24)))
        slope += step * (second + step * (jerk / 2 + step * snap / 6))
        second += step * (jerk + step * snap / 2)
    return Piecewise(tuple(pieces))
