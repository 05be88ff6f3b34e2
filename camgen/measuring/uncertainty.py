"""Constrain a fit's slopes within its uncertainty, and estimate its acceleration error."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import nnls

from camgen.measuring.piecewise import MAX_DEGREE, FitSpan, FittedCurve, SpanFit
from camgen.units import Array

_MAX_CHI2_INCREASE = 25.0
"""A constraint that adds more than this to χ² (five standard deviations) is rejected."""
_UNSEEN = 0.003
"""It is still accepted if the curve moves less than this, the error of a drawing's arcs."""
_INSIDE = 1 - 2e-4
"""A margin, because the slope is constrained at samples and may be larger between them."""
_NEAR = 0.05
"""A slope further than this from its target is not tried again."""
_SHORT = 0.5
_EXACT = 1e-7


def constrained(
    fit: SpanFit, slopes_at: Mapping[float, float], level_at: Sequence[float], steepest: float
) -> tuple[FittedCurve, bool]:
    """Return the curve with the given slopes and slope limit, as far as the points allow.

    The curve is made level at each of `level_at` if it is within three standard deviations of that.
    The second result is whether the limit `steepest` had to be enforced.
    """
    curve, is_held, missed = _constrained(fit, slopes_at, level_at, steepest)
    if missed:
        # The spans there may be too stiff, because their joints cannot move.
        other = _constrained(_split(fit, missed), slopes_at, level_at, steepest)
        if len(other[2]) < len(missed):
            curve, is_held, _ = other
    return curve, is_held


def _constrained(
    fit: SpanFit, slopes_at: Mapping[float, float], level_at: Sequence[float], steepest: float
) -> tuple[FittedCurve, bool, list[float]]:
    """Return the curve, whether `steepest` was enforced, and each x that narrowly failed."""
    free = curve = FittedCurve.of(fit)
    variances, directions = np.linalg.eigh((fit.covariance + fit.covariance.T) / 2)
    is_free = variances > 1e-15 * variances.max()
    freedom = directions[:, is_free] * np.sqrt(variances[is_free])
    survey, kept, denied, missed = free.survey(160), np.empty((3, 0)), 0.0, list[float]()

    def keeps(x: Array, low: float, high: float) -> bool:
        nonlocal curve, kept, denied
        wanted = np.hstack([kept, np.array(np.broadcast_arrays(x, low, high))])
        rows = fit.design_rows(wanted[0], 1)
        slopes, rates = rows @ fit.unknowns, rows @ freedom
        room = np.append(wanted[2] - slopes, slopes - wanted[1])
        if (shift := _least_shift(np.vstack([rates, -rates]), room)) is not None:
            moved = replace(free, factors=fit.factors_of(fit.unknowns + freedom @ shift))
            apart = (moved.value(survey) - free.value(survey)) / np.hypot(1, free.value(survey, 1))
            if shift @ shift < denied + _MAX_CHI2_INCREASE or abs(apart).max() < _UNSEEN:
                curve, kept, denied = moved, wanted, float(shift @ shift)
                return True
        beyond = abs(curve.value(x, 1) - curve.value(x, 1).clip(low, high))
        missed.extend(x[(beyond > 0) & (beyond.max() < _NEAR)].tolist())
        return False

    limit = _INSIDE * steepest
    for x, slope in slopes_at.items():
        if limit - 2 * _EXACT < abs(slope) < steepest / _INSIDE:
            slope = float(np.sign(slope)) * (limit - 2 * _EXACT)
        keeps(free.within(np.array([x])), slope - _EXACT, slope + _EXACT)
    for x in level_at:
        rates = fit.design_rows(np.array([x]), 1)[0] @ freedom
        if abs(free.at(x, 1)) < 3 * np.linalg.norm(rates):
            keeps(np.array([x]), -_EXACT, _EXACT)
    slopes = abs(curve.value(survey, 1))
    is_held = slopes.max() > limit and keeps(survey[slopes > 0.97 * limit], -limit, limit)
    return curve, bool(is_held), missed


def _split(fit: SpanFit, places: list[float]) -> SpanFit:
    """Return the fit with each curved span that contains one of `places` cut into four quintics."""
    owners = set(fit.edges[1:-1].searchsorted(places, side="right").tolist())
    spans = []
    for index, (start, degree, smoothness) in enumerate(fit.spans):
        before, length = (index - 1) % len(fit.spans), float(fit.edges[index + 1]) - start
        if owners & {index, before}:
            smoothness = min(smoothness, 1 if 1 in (degree, fit.spans[before].degree) else 2)
        is_cut = index in owners and degree > 1 and length > 0.2
        spans.append(FitSpan(start, 5 if is_cut else degree, smoothness))
        if is_cut:
            spans += [FitSpan(round(start + length * part / 4, 4), 5, 3) for part in (1, 2, 3)]
    return replace(fit, spans=tuple(spans))


def peak_second(fit: SpanFit) -> tuple[float, float]:
    """Return the largest magnitude of y″, and its uncertainty.

    The choice of spans is itself uncertain, so the estimate uses a more flexible fit: two of its
    standard deviations, plus the difference between the two peaks. In that fit each curved span is
    one degree higher, and y″ may jump at a straight span, as it does after a circular bend.
    """
    lengths, spans = np.diff(fit.edges).tolist(), []
    is_flat = [span.degree < 2 and lengths[at] > _SHORT for at, span in enumerate(fit.spans)]
    for at, (start, degree, smoothness) in enumerate(fit.spans):
        higher = min(degree + 1, MAX_DEGREE) if degree > 1 and lengths[at] > _SHORT else degree
        may_jump = (is_flat[at] or is_flat[at - 1]) and min(lengths[at], lengths[at - 1]) > _SHORT
        spans.append(FitSpan(start, higher, min(smoothness, 1) if may_jump else smoothness))
    richer = replace(fit, spans=tuple(spans))
    x = FittedCurve.of(fit).survey()
    own, other = (abs(FittedCurve.of(trial).value(x, 2)) for trial in (fit, richer))
    row = richer.design_rows(x[[own.argmax()]], 2)[0]
    deviation = float(np.sqrt(abs(row @ richer.covariance @ row)))
    return float(own.max()), 2 * deviation + abs(float(own.max() - other.max()))


def _least_shift(rows: Array, room: Array) -> "Array | None":
    """Return the shortest z with rows · z ≤ room (Lawson and Hanson's least distance method)."""
    sizes = np.maximum(np.linalg.norm(rows, axis=1), 1e-9)
    matrix = -np.vstack([rows.T, room]) / sizes
    wanted = np.append(np.zeros(rows.shape[1]), 1.0)
    try:
        residuals = matrix @ nnls(matrix, wanted, maxiter=30 * len(room))[0] - wanted
    except RuntimeError:
        return None
    return np.asarray(-residuals[:-1] / residuals[-1]) if residuals[-1] < -1e-6 else None
