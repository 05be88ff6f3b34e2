"""Fit a curve with few parameters, test its residuals, and convert it to spans."""

import math
from collections.abc import Callable

import numpy as np
from scipy.fft import dct
from scipy.special import chdtri

from camgen.measuring.piecewise import FitSpan, Observations, SpanFit
from camgen.units import Array

_NUDGE, _LONGEST_STEP, _MAX_STEPS = 1e-4, 0.5, 12
_FAR = 200
"""A first guess whose χ² is this many times the `hopeless` value is not refined."""
_MAX_DEVIATIONS, _MARGIN = 3.6, 1.1
"""Limits on the mean residual over a run of points, in standard deviations.

Noise reaches √(2 ln n) in one of n runs, so a short run is allowed that plus the margin. Both
values are assumed, and reject about one correct curve in ten.
"""
_WAVES, _CHANCE = np.array([8, 16, 32, 64]), 0.003
"""How many of the longest waves are tested, and the chance that noise alone fails a test."""
_SAMPLES = 12


def gauss_newton(
    residuals: Callable[[Array], Array], numbers: Array, hopeless: float = math.inf
) -> tuple[Array, Array]:
    """Return the parameters that minimise χ² by Gauss–Newton steps, and their weighted residuals.

    Steps can be expensive, so it stops if a step does not predict a χ² below `hopeless`.
    """
    left = residuals(numbers)
    for _ in range(_MAX_STEPS if left @ left < _FAR * hopeless else 0):
        nudged = [residuals(numbers + nudge) for nudge in _NUDGE * np.eye(len(numbers))]
        rates = np.nan_to_num((np.array(nudged) - left).T / _NUDGE, posinf=0.0)
        # The ridge term fixes any parameter that has no effect.
        step = np.linalg.solve(rates.T @ rates + np.eye(len(numbers)), -rates.T @ left)
        before, promised = float(left @ left), float(np.sum((left + rates @ step) ** 2))
        if promised > min(hopeless, before - 0.3):
            break
        step /= max(abs(step).max() / _LONGEST_STEP, 1)
        for share in (1.0, 0.4, 0.1):
            if (tried := residuals(numbers + share * step)) @ tried < before:
                numbers, left = numbers + share * step, tried
                break
        has_stalled = before - left @ left < max(0.03 * (before - len(left)), 0.3)
        if has_stalled or abs(left @ left - promised) < 0.5:
            break
    return numbers, left


def is_only_noise(residuals: Array) -> bool:
    """Return whether normalised residuals, in order over a period, have no dent or long wave."""
    sums = np.append(0, np.tile(residuals, 2)).cumsum()
    for width in np.unique(np.geomspace(2, len(residuals) / 2, 16).astype(int)).tolist():
        most = max(_MAX_DEVIATIONS, math.sqrt(2 * math.log(len(residuals) / width)) + _MARGIN)
        if abs(sums[width:] - sums[:-width]).max() > most * math.sqrt(width):
            return False
    waves = _WAVES[len(residuals) > _WAVES]
    powers = np.cumsum(dct(residuals, norm="ortho") ** 2)[waves - 1]
    return bool((powers < chdtri(waves, _CHANCE)).all())


def fit_spans_to(
    spans: list[FitSpan], height: Callable[[Array], Array], points: Observations, period: float
) -> SpanFit:
    """Return a periodic fit of the spans to `height`, with the same total weight as `points`.

    `points` cover one period. A span may be shorter than their step, so each span is resampled.
    """
    start = spans[0].start
    edges = np.array([*(span.start for span in spans), start + period])
    lengths = np.diff(edges)[:, None]
    x = (edges[:-1, None] + lengths * (np.arange(_SAMPLES) + 0.5) / _SAMPLES).ravel()
    density = points.weights.mean() ** 2 * len(points.x) / period
    weights = np.repeat(np.sqrt(density * lengths / _SAMPLES), _SAMPLES)
    own = Observations(x, height(x), weights).repeated(start, period)
    return SpanFit(own, tuple(spans), start + period)
