"""Blend a fit with splines on uniform knots, weighted by how well they match the points.

A fit with free joints follows the noise slightly at each joint. Uniform knots have their errors
elsewhere, so the mean of the two has a smaller maximum error in slope.
"""

import math

import numpy as np

from camgen.measuring.piecewise import FitSpan, FittedCurve, Observations, SpanFit

_SPACINGS = np.geomspace(0.6, 3.5, 20)
_MAX_KNOTS = 120
_PRICE, _CREDIT, _SOFTNESS = 3.0, 15.0, 4.0
"""In χ²: the penalty per parameter, the bonus for uniform knots, and the weights' decay scale."""
_MIN_SHARE = 0.1
_SHORTEST_STRAIGHT, _SHORTEST_LEVEL = 1.5, 0.8
_FINE_SPAN = 1.0


def blended(fit: SpanFit) -> SpanFit:
    """Return the blend, keeping the fit's long straight spans. A fit with a corner is not blended.

    The result is fitted to its own heights, so that later refinements cannot follow the noise.
    """
    length = fit.end - fit.spans[0].start
    counts = sorted({math.ceil(length / spacing) for spacing in _SPACINGS.tolist()})
    splines = [_even(fit, count) for count in counts if 3 <= count <= _MAX_KNOTS]
    if not splines or any(span.smoothness == 0 for span in fit.spans):
        return _on_itself(fit)
    scores = np.array(
        [spline.misfit + _PRICE * (len(spline.spans) + 5 * (not fit.repeats)) for spline in splines]
    )
    own = fit.misfit + _PRICE * sum(span.numbers for span in fit.spans)
    share = 0.5 / (1 + math.exp(min((scores.min() - own - _CREDIT) / _SOFTNESS, 50)))
    if share < _MIN_SHARE:
        return _on_itself(fit)
    points, weights = fit.points, np.exp((scores.min() - scores) / _SOFTNESS)
    even = np.average([FittedCurve.of(spline).value(points.x) for spline in splines], 0, weights)
    heights = (1 - share) * FittedCurve.of(fit).value(points.x) + share * even
    spans = []
    for index, (start, degree, smoothness) in enumerate(fit.spans):
        length = float(fit.edges[index + 1]) - start
        if degree < 2 and length >= (_SHORTEST_STRAIGHT if degree else _SHORTEST_LEVEL):
            spans.append(fit.spans[index])
            continue
        if length < _FINE_SPAN / 2 and smoothness > 1 and spans and spans[-1].degree > 1:
            continue
        parts = math.ceil(length / _FINE_SPAN)
        spans.append(FitSpan(start, 5, min(smoothness, 2)))
        spans += [FitSpan(start + length * part / parts, 5, 4) for part in range(1, parts)]
    return SpanFit(Observations(points.x, heights, points.weights), tuple(spans), fit.end)


def _on_itself(fit: SpanFit) -> SpanFit:
    x, weights = fit.points.x, fit.points.weights
    return SpanFit(Observations(x, FittedCurve.of(fit).value(x), weights), fit.spans, fit.end)


def _even(fit: SpanFit, count: int) -> SpanFit:
    first, *rest = np.linspace(fit.spans[0].start, fit.end, count, endpoint=False).tolist()
    spans = FitSpan(first, 5, 4 if fit.repeats else -1), *(FitSpan(x, 5, 4) for x in rest)
    return SpanFit(fit.points, spans, fit.end)
