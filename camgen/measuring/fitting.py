"""Fit the simplest curve to noisy points, including its corners, straight and level spans.

Each parameter adds a penalty to χ², as in Schwarz's criterion. The search starts from a first
division into spans, and makes single changes until none lowers the cost.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from camgen.measuring.first_spans import first_spans
from camgen.measuring.piecewise import MAX_DEGREE, FitSpan, FittedCurve, Observations, SpanFit

PRICE = 5.5
"""The penalty per parameter. It is about the logarithm of the point count of a typical scan."""
_ROUGHNESS = {0: 48.0, 1: 14.0, 2: 5.0, 3: 1.5}
"""The extra penalty for a corner, or for a jump in a higher derivative."""
_ROUGHNESS_OF_FLATS = {0: 48.0, 1: 8.0, 2: 1.5}
"""The same penalty next to a level or straight span, where a cam is likely to have a jump."""
_WAVINESS = 15.0
"""The penalty per 1/mm of total variation in curvature."""
_USUAL_CURVATURE, _TIGHTNESS = 1.0, 20.0
"""A tighter bend costs this much per factor of e, so that noise does not create one."""
_SMOOTHEST = 4
_SHORTEST = 0.03
_SHORT_STRAIGHT = 1.0
_AROUND = 2
"""The number of spans on each side of a change that are refitted to evaluate it."""
_STEPS = 8
_MAX_ROUNDS = 12

Spans = tuple[FitSpan, ...]


def fit_curve(points: Observations) -> SpanFit:
    """Return the best fit with two free ends."""
    first, *rest = first_spans(points, PRICE)
    spans, end = [first], float(points.x[-1]) + 1e-9
    for span in rest:
        if min(span.start - spans[-1].start, end - span.start) > _SHORTEST:
            spans.append(span._replace(degree=span.degree or int(not spans[-1].degree)))
    return _searched(_settled(SpanFit(points, tuple(spans), end)))


def repeating(fit: SpanFit, start: float, period: float) -> SpanFit:
    """Return a fit of the same points as one period of a periodic curve."""
    inside = [span for span in fit.spans if span.start < start + period - _SHORTEST]
    first = max(sum(span.start < start + _SHORTEST for span in inside) - 1, 0)
    spans = (FitSpan(start, inside[first].degree, 0), *inside[first + 1 :])
    points = fit.points.repeated(start, period)
    closed = _settled(SpanFit(points, spans, start + period))
    return _searched(closed, set(closed.spans[2:-2]))


def with_period(closed: SpanFit, points: Observations, start: float, period: float) -> SpanFit:
    """Return a periodic fit of the points, with the spans of `closed` and another period."""
    own = closed.end - closed.spans[0].start
    spans = sorted(span._replace(start=(span.start - start) % own + start) for span in closed.spans)
    if spans[0].start + period - spans[-1].start < _SHORTEST:
        return closed
    return _settled(SpanFit(points.repeated(start, period), tuple(spans), spans[0].start + period))


def polished(fit: SpanFit) -> SpanFit:
    """Return the best of the fit and of new searches that start from smoother spans.

    A search by single changes can get stuck at a joint that takes several changes to smooth.
    """
    for degree, splits in ((5, True), (MAX_DEGREE, False)):
        spans = []
        for index, (span, end) in enumerate(zip(fit.spans, fit.edges[1:].tolist(), strict=True)):
            is_curved = span.degree > 1 or end - span.start < _SHORT_STRAIGHT
            is_kept = span.smoothness < 0 or _is_expected(span, fit.points)
            smoothest = _SMOOTHEST if is_curved and fit.spans[index - 1].degree > 1 else 2
            smoothness = span.smoothness if is_kept else smoothest
            spans.append(FitSpan(span.start, degree if is_curved else span.degree, smoothness))
            if splits and is_curved and end - span.start > 2 * _SHORT_STRAIGHT:
                spans.append(FitSpan((span.start + end) / 2, degree, _SMOOTHEST))
        other = _searched(_settled(replace(fit, spans=_tidied(tuple(spans)))))
        fit = min(fit, other, key=cost_of)
    return fit


def cost_of(fit: SpanFit) -> float:
    """Return the fit's χ² plus its penalties for complexity and uneven curvature."""
    return fit.misfit + _price_of(fit.spans, fit.points) + _unevenness(fit)


def _price_of(spans: Spans, points: Observations) -> float:
    price = 0.0
    for before, span in zip((spans[-1], *spans), spans, strict=False):
        roughness = _ROUGHNESS if min(before.degree, span.degree) > 1 else _ROUGHNESS_OF_FLATS
        price += PRICE * span.numbers
        price += 0.0 if _is_expected(span, points) else roughness.get(span.smoothness, 0.0)
    return price


def _is_expected(span: FitSpan, points: Observations) -> bool:
    """Return whether the span starts with an expected corner or an expected jump in y″."""
    stretches = points.bends if span.smoothness else points.kinks
    return span.smoothness < 2 and any(first <= span.start <= last for first, last in stretches)


def _unevenness(fit: SpanFit) -> float:
    curvatures = fit.curvatures
    tightest = np.maximum(abs(curvatures).max(axis=1) / _USUAL_CURVATURE, 1)
    along = np.append(curvatures, curvatures[0, : int(fit.repeats)])
    return float(_TIGHTNESS * np.log(tightest).sum() + _WAVINESS * abs(np.diff(along)).sum())


def _searched(fit: SpanFit, done: set[FitSpan] | None = None) -> SpanFit:
    """Return the fit after every change that lowers its cost, skipping the spans in `done`."""
    done, seen = set(done or ()), set[object]()
    for _ in range(_MAX_ROUNDS * len(fit.spans) + 40):
        index = next((at for at, span in enumerate(fit.spans) if span not in done), None)
        if index is None:
            break
        fit, index, done = _recentred(fit, index, done)
        low, high = max(index - _AROUND, 0), index + _AROUND + 1
        window = fit
        if len(fit.spans) > 2 * _AROUND + 1:
            first, *rest = fit.spans[low:high]
            end = float(fit.edges[min(high, len(fit.spans))])
            window = SpanFit(fit.points, (first._replace(smoothness=-1), *rest), end)
        else:
            low, high = 0, len(fit.spans)
        better = _best_change(window, index - low)
        # Windows overlap, so two of them could undo each other's changes indefinitely.
        outcome = tuple((round(2 * x), *rest) for x, *rest in better.spans) if better else ()
        is_new = outcome not in seen
        seen.add(outcome)
        if better is None or not is_new:
            done.add(fit.spans[index])
        elif window is fit:
            fit, done = better, set()
        else:
            first = better.spans[0]._replace(smoothness=fit.spans[low].smoothness)
            done -= set(fit.spans[low:high])
            fit = replace(
                fit, spans=(*fit.spans[:low], first, *better.spans[1:], *fit.spans[high:])
            )
    return _settled(fit)


def _recentred(fit: SpanFit, index: int, done: set[FitSpan]) -> tuple[SpanFit, int, set[FitSpan]]:
    """Return a periodic fit that starts at another joint, so the span has both its neighbours."""
    count = len(fit.spans)
    wanted = min(_AROUND, count // 2)
    if not fit.repeats or wanted <= index < max(count - _AROUND, wanted + 1):
        return fit, index, done
    period, first = fit.end - fit.spans[0].start, (index - wanted) % count
    middle = (fit.points.x[0] + fit.points.x[-1]) / 2
    laps = [0] * (count - first) + [1] * first
    back = float(fit.spans[first].start > middle)
    old = (*fit.spans[first:], *fit.spans[:first])
    spans = tuple(
        span._replace(start=span.start + (lap - back) * period)
        for span, lap in zip(old, laps, strict=True)
    )
    kept = {new for new, span in zip(spans, old, strict=True) if span in done}
    return SpanFit(fit.points, spans, spans[0].start + period), wanted, kept


def _best_change(fit: SpanFit, index: int) -> SpanFit | None:
    fit = _settled(fit)
    best, to_beat = None, cost_of(fit) - 0.5
    # A single change is not expected to remove much of the unevenness.
    evenest = max(_unevenness(fit) - 25, 0.0) if abs(fit.curvatures).max() < 1.5 else 0.0
    for spans in dict.fromkeys(map(_tidied, _changes(fit, index))):
        end = fit.end + (spans[0].start - fit.spans[0].start) * fit.repeats
        if _price_of(spans, fit.points) < to_beat - evenest and _is_possible(spans, end):
            tried = _settled(SpanFit(fit.points, spans, end), to_beat - evenest)
            if (cost := cost_of(tried)) < to_beat:
                best, to_beat = tried, cost
    return best


def _settled(fit: SpanFit, to_beat: float = math.inf) -> SpanFit:
    """Return the fit with its joints optimised, stopping if it cannot beat the cost `to_beat`."""
    cost, price = cost_of(fit), _price_of(fit.spans, fit.points)
    for _ in range(_STEPS):
        steps, promised = fit.joint_steps()
        if (
            fit.misfit - promised < 0.1
            or promised - 0.2 * (fit.misfit - promised) > to_beat - price
        ):
            break
        for share in (1.0, 0.3):
            moves = (share * steps).tolist()
            spans = tuple(
                FitSpan(span.start + move, *span[1:])
                for span, move in zip(fit.spans, moves, strict=True)
            )
            moved = SpanFit(fit.points, spans, fit.end + moves[0])
            if np.diff(moved.edges).min() > _SHORTEST and (lower := cost_of(moved)) < cost:
                fit, cost = moved, lower
                break
        else:
            break
    return fit


def _changes(fit: SpanFit, index: int) -> Iterator[Spans]:
    """Yield the spans after each single change to one span, or to the joint at its start."""
    spans = fit.spans
    start, degree, smoothness = own = spans[index]
    end, earlier, later = float(fit.edges[index + 1]), spans[:index], spans[index + 1 :]
    for other in {0, 1, degree - 2, degree - 1, degree + 1, degree + 2} - {degree}:
        yield *earlier, own._replace(degree=other), *later
    for other in {degree, max(degree - 1, 2), 3}:
        middle = FitSpan((start + end) / 2, other, min(max(other - 1, 0), _SMOOTHEST))
        yield *earlier, own._replace(degree=other), middle, *later
    if smoothness >= 0:
        for other in {smoothness - 1, smoothness + 1, smoothness + 2} - {-1}:
            yield *earlier, own._replace(smoothness=other), *later
        yield *earlier, FitSpan(start, degree + 1, smoothness + 1), *later
    if not earlier:
        return
    *earlier_still, before = earlier
    raised = before._replace(degree=before.degree + 1)
    yield *earlier_still, raised, own._replace(smoothness=smoothness + 1), *later
    for more in (1, 2):
        yield *earlier_still, raised, FitSpan(start, degree + 1, smoothness + more), *later
    highest = max(degree, before.degree)
    for other in {degree, before.degree, highest + 1, highest + 2}:
        yield *earlier_still, before._replace(degree=other), *later
    if later:
        for other in (0, 1, 2):
            yield *earlier, FitSpan((start + end) / 2, later[0].degree, other), *later[1:]
    if smoothness < 2:
        # Replace the joint with a short span: a bend for a corner, or a ramp for a jump.
        curve = FittedCurve.of(fit)
        turn = abs(curve.at(start + 1e-9, 1) - curve.at(start - 1e-9, 1))
        bends = (min(start - a, b - start) for a, b in fit.points.bends if a < start < b)
        for half in {max(0.6 * turn / _USUAL_CURVATURE, 0.15), 0.9 * next(bends, 0.1)}:
            bend = FitSpan(start - half, smoothness + 2, smoothness + 1)
            yield *earlier, bend, FitSpan(start + half, degree, smoothness + 1), *later
    # The ends of two curved spans may contain a level or straight span.
    if min(degree, before.degree) > 1:
        half = min(end - start, start - before.start) / 4
        for flat in (0, 1):
            yield *earlier, FitSpan(start - half, flat, 2), FitSpan(start + half, degree, 2), *later


def _tidied(spans: Spans) -> Spans:
    """Return the spans, with no joint so smooth that its two polynomials would be identical."""
    return tuple(
        span
        if span.smoothness <= (most := max(span.degree - 1, spans[at - 1].degree - 1, 0))
        else span._replace(smoothness=most)
        for at, span in enumerate(spans)
    )


def _is_possible(spans: Spans, end: float) -> bool:
    """Return whether every span is long enough and has enough parameters for its joints."""
    for index, (start, degree, smoothness) in enumerate(spans):
        before, after = spans[index - 1], spans[(index + 1) % len(spans)]
        length = (after.start if index + 1 < len(spans) else end) - start
        if length < _SHORTEST or not 0 <= degree <= MAX_DEGREE or smoothness > _SMOOTHEST:
            return False
        if degree and smoothness + after.smoothness + 1 > degree + before.degree + after.degree:
            return False
    return True
