"""Least-squares fits of piecewise polynomials, each piece with its own degree and smoothness."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from camgen.units import Array

MAX_DEGREE = 7
_TERMS = MAX_DEGREE + 1
_POWERS = np.arange(_TERMS)
_DERIVED = np.array([[math.perm(power, order) for power in _POWERS] for order in range(6)], float)
"""Row k: what each power of u adds to the k-th derivative at u = 1."""
_AT_START = _DERIVED * (-1.0) ** (_POWERS - np.arange(6)[:, None])
_PROBES = np.linspace(-1, 1, 9)[:, None]
_SLOPES, _SECONDS = (_DERIVED[k] * _PROBES ** np.maximum(_POWERS - k, 0) for k in (1, 2))
_RIDGE, _SLACK = 1e-5, 1e-16
"""Regularisation, for when a span has no points or a constraint is redundant."""

Stretches = Sequence[tuple[float, float]]


class FitSpan(NamedTuple):
    """One polynomial, up to the next one's start. Degree 0 is level, and 1 is straight."""

    start: float
    degree: int
    smoothness: int
    """The highest continuous derivative at its start: 0 at a corner and −1 at a free end."""

    @property
    def numbers(self) -> int:
        """The number of parameters that the span adds to a curve, including its position."""
        return self.degree - self.smoothness + (self.smoothness >= 0)


class _Sums(NamedTuple):
    """A span's normal equations, with heights relative to `level`."""

    gram: Array
    right: Array
    squares: float
    level: float


class Observations:
    """Heights at ascending x. Each weight is the reciprocal of the height's standard deviation.

    `kinks` are x ranges whose points were omitted because they look like a corner. `bends` are x
    ranges that probably contain a tight bend.
    """

    def __init__(
        self, x: Array, y: Array, weights: Array, kinks: Stretches = (), bends: Stretches = ()
    ) -> None:
        self.kinks, self.bends = tuple(kinks), tuple(bends)
        order = np.argsort(x, kind="stable")
        self.x, self.y, self.weights = x[order], y[order], weights[order]
        self.sums = lru_cache(maxsize=4096)(self._sums)

    def repeated(self, start: float, period: float) -> "Observations":
        """Return the points folded into one period and repeated over the adjacent periods."""
        laps = period * np.arange(-2, 3)
        x = (self.x - start) % period + start + laps[:, None]
        kinks, bends = (
            [(first + lap, last + lap) for first, last in own for lap in laps.tolist()]
            for own in (self.kinks, self.bends)
        )
        return Observations(x.ravel(), np.tile(self.y, 5), np.tile(self.weights, 5), kinks, bends)

    def _sums(self, start: float, end: float) -> _Sums:
        own = slice(*self.x.searchsorted((start, end)))
        level = float(self.y[min(own.start, len(self.y) - 1)])
        u = (2 * self.x[own] - start - end) / (end - start)
        rows = np.vander(u, _TERMS, increasing=True) * self.weights[own, None]
        heights = (self.y[own] - level) * self.weights[own]
        gram = rows.T @ rows + _RIDGE * np.eye(_TERMS)
        return _Sums(gram, heights @ rows, float(heights @ heights), level)


@dataclass(frozen=True, eq=False)
class SpanFit:
    """The least-squares curve for given spans."""

    points: Observations
    spans: tuple[FitSpan, ...]
    end: float

    @property
    def repeats(self) -> bool:
        """Whether the curve is periodic, which it is unless the first span has a free start."""
        return self.spans[0].smoothness >= 0

    @cached_property
    def edges(self) -> Array:
        """The x at which each span starts, followed by the end of the last."""
        return np.array([*(span.start for span in self.spans), self.end])

    @property
    def misfit(self) -> float:
        """The sum of the squared weighted residuals, χ²."""
        return self._solution[1]

    @cached_property
    def factors(self) -> Array:
        """Each span's coefficients for the powers of u, which runs from −1 to 1 along the span."""
        return self.factors_of(self._solution[0])

    @property
    def curvatures(self) -> Array:
        """For each span, the curvature at a few even steps from its start to its end."""
        halves = np.diff(self.edges)[:, None] / 2
        slopes, seconds = self.factors @ _SLOPES.T / halves, self.factors @ _SECONDS.T / halves**2
        return np.asarray(seconds / (1 + slopes**2) ** 1.5)

    def factors_of(self, unknowns: Array) -> Array:
        """Return each span's polynomial coefficients for the given solution vector."""
        factors = np.zeros(self._is_unknown.shape)
        factors[self._is_unknown] = unknowns
        factors[:, 0] += [sums.level for sums in self._sums]
        return factors

    def design_rows(self, x: Array, order: int) -> Array:
        """Return the design matrix for the derivative of the given order at each x."""
        own, terms = span_terms(self.edges, x, order)
        rows = np.zeros((len(x), *self._is_unknown.shape))
        rows[np.arange(len(x)), own] = terms
        return rows[:, self._is_unknown]

    @property
    def unknowns(self) -> Array:
        """The solution vector."""
        return self._solution[0]

    @cached_property
    def covariance(self) -> Array:
        """The covariance of the unknowns, with the joints fixed."""
        matrix, count = self._equations[0], len(self.unknowns)
        return _solved(matrix, np.eye(len(matrix), count))[:count]

    def joint_steps(self) -> tuple[Array, float]:
        """Return a Gauss–Newton step for the start of each span, and the predicted χ².

        To first order, moving a joint breaks its highest continuous derivative in proportion to the
        jump in the next one. That constraint is therefore relaxed.
        """
        matrix, right, last_rows = self._equations
        lengths = np.diff(self.edges)
        before = np.arange(len(lengths)) - 1
        orders = np.array([span.smoothness for span in self.spans])
        scales = np.minimum(lengths, lengths[before]) / 2
        rates = (
            (self.factors * _AT_START[orders + 1]).sum(1) * (2 / lengths) ** (orders + 1)
            - (self.factors[before] * _DERIVED[orders + 1]).sum(1)
            * (2 / lengths[before]) ** (orders + 1)
        ) * (scales**orders * (orders >= 0))
        eased, joined = matrix.copy(), orders >= 0
        eased[last_rows, last_rows] -= (rates * scales)[joined] ** 2
        solved = _solved(eased, right)
        steps = np.zeros(len(lengths))
        steps[joined] = -solved[last_rows] * (rates * scales**2)[joined]
        promised = self._misfit_of(solved[: len(self.unknowns)])
        return steps.clip(-0.45 * lengths[before], 0.45 * lengths), promised

    @cached_property
    def _sums(self) -> list[_Sums]:
        edges = self.edges.tolist()
        return list(map(self.points.sums, edges[:-1], edges[1:]))

    @cached_property
    def _is_unknown(self) -> NDArray[np.bool_]:
        return np.array([[span.degree] for span in self.spans]) >= _POWERS

    @cached_property
    def _equations(self) -> tuple[Array, Array, list[int]]:
        """The normal equations with the joints' constraints, and each joint's last row."""
        blocks, count = [], 0
        for span in self.spans:
            blocks.append(slice(count, count := count + span.degree + 1))
        size = count + sum(span.smoothness + 1 for span in self.spans)
        matrix, right, last_rows = np.zeros((size, size)), np.zeros(size), []
        lengths, row = np.diff(self.edges).tolist(), count
        for index, (span, sums, own) in enumerate(zip(self.spans, self._sums, blocks, strict=True)):
            terms, orders = span.degree + 1, span.smoothness + 1
            matrix[own, own], right[own] = sums.gram[:terms, :terms], sums.right[:terms]
            if orders:
                rows, powers = slice(row, row := row + orders), _POWERS[:orders, None]
                shorter = min(lengths[index], lengths[index - 1])
                matrix[rows, own] = (
                    _AT_START[:orders, :terms] * (shorter / lengths[index]) ** powers
                )
                matrix[rows, blocks[index - 1]] -= (
                    _DERIVED[:orders, : self.spans[index - 1].degree + 1]
                    * (shorter / lengths[index - 1]) ** powers
                )
                right[rows.start] = self._sums[index - 1].level - sums.level
                last_rows.append(row - 1)
        matrix[:count, count:] = matrix[count:, :count].T
        matrix.flat[count * (size + 1) :: size + 1] = -_SLACK
        return matrix, right, last_rows

    @cached_property
    def _solution(self) -> tuple[Array, float]:
        matrix, right, _ = self._equations
        unknowns = _solved(matrix, right)[: self._is_unknown.sum()]
        return unknowns, self._misfit_of(unknowns)

    def _misfit_of(self, unknowns: Array) -> float:
        (matrix, right, _), count = self._equations, len(unknowns)
        explained = unknowns @ (2 * right[:count] - matrix[:count, :count] @ unknowns)
        return float(sum(sums.squares for sums in self._sums) - explained)


@dataclass(frozen=True, eq=False)
class FittedCurve:
    """A fitted function y(x). If it is not periodic, it is extrapolated beyond its ends."""

    spans: tuple[FitSpan, ...]
    edges: Array
    factors: Array

    @classmethod
    def of(cls, fit: SpanFit) -> "FittedCurve":
        """Return the curve of a fit."""
        return cls(fit.spans, fit.edges, fit.factors)

    @property
    def period(self) -> float | None:
        """The period, or None if the curve is not periodic."""
        return float(self.edges[-1] - self.edges[0]) if self.spans[0].smoothness >= 0 else None

    def within(self, x: Array) -> Array:
        """Return each x, shifted by whole periods into the range of the spans."""
        return (x - self.edges[0]) % self.period + self.edges[0] if self.period else x

    def value(self, x: Array, order: int = 0) -> Array:
        """Return y, or its derivative of the given order, at each x."""
        own, terms = span_terms(self.edges, self.within(x), order)
        return np.asarray((self.factors[own] * terms).sum(axis=1))

    def at(self, x: float, order: int = 0) -> float:
        """Return y, or its derivative of the given order, at a single x."""
        return float(self.value(np.array([x]), order)[0])

    def survey(self, steps: int = 64) -> Array:
        """Return sample positions along every span, from just inside one end to the other."""
        return np.linspace(self.edges[:-1] + 1e-9, self.edges[1:] - 1e-9, steps + 1).T.ravel()


def span_terms(edges: Array, x: Array, order: int) -> tuple[NDArray[np.intp], Array]:
    """Return the span of each x, and each coefficient's contribution to the derivative there."""
    own = edges[1:-1].searchsorted(x, side="right")
    halves = (np.diff(edges)[own] / 2)[:, None]
    u = (x - edges[own])[:, None] / halves - 1
    return own, _DERIVED[order] * u ** np.maximum(_POWERS - order, 0) / halves**order


def _solved(matrix: Array, right: Array) -> Array:
    try:
        return np.asarray(np.linalg.solve(matrix, right), float)
    except np.linalg.LinAlgError:
        # The joints of a trial fit may give redundant constraints.
        return np.asarray(np.linalg.lstsq(matrix, right)[0], float)
