"""Find the rotation of a scan, and whether it is one period of a periodic curve."""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from camgen.measuring.fitting import PRICE, cost_of, repeating, with_period
from camgen.measuring.piecewise import FittedCurve, SpanFit

_MAX_TURN = math.radians(5)
_MAX_DWELL_TURN = math.radians(2)
"""A steeper straight span is treated as a ramp."""
_SHORTEST_DWELL = 2.0
_NEAR_THE_END = 0.35
"""How far a scan may stop short of its period's end, or run past it."""
_MAX_STEP = 0.05
_SEAM = 110.0
"""The extra cost allowed for joining a fit's ends: that of a corner, plus a wide margin."""
_CURVED = 0.03
"""The smallest y″ at which a crest can be located."""


class Tilt(NamedTuple):
    """The rotation of a scan, and the feature from which it was found."""

    angle: float
    """The angle, counter-clockwise."""
    evidence: Literal["ends", "dwell"]


def tilt_of(curve: FittedCurve, ends: tuple[float, float], noise: float) -> Tilt | None:
    """Return the tilt, judged from the scan's ends or else a dwell, or None if it is level."""
    slope, places = _chord(curve, ends), ends
    for _ in range(3):
        places = _tangent_near(curve, ends[0], slope), _tangent_near(curve, ends[1], slope)
        slope = _chord(curve, places)
    first, last = (math.atan(curve.at(x, 1)) - math.atan(slope) for x in places)
    doubts = [_slope_doubt(curve, index, noise) for index in (0, -1)]
    is_level = abs(first) < doubts[0] and abs(last) < doubts[1]
    # Flanks that mirror each other about the chord are a straight cam from corner to corner.
    is_mirrored = abs(first) > 0.1 and abs(first + last) < math.radians(0.6)
    if is_mirrored and curve.spans[0].degree == curve.spans[-1].degree == 1:
        slope, is_level = math.tan(math.atan(slope) + (first + last) / 2), True
    if is_level and abs(math.atan(slope)) < _MAX_TURN:
        is_plain = abs(slope) * (ends[1] - ends[0]) > 4 * noise
        return Tilt(math.atan(slope), "ends") if is_plain else None
    length, angle = max(_dwells(curve), default=(0.0, 0.0))
    return Tilt(angle, "dwell") if length and angle else None


def whole_period(
    fit: SpanFit, ends: tuple[float, float], known: float | None, is_certain: bool, slack: bool
) -> tuple[SpanFit, float] | None:
    """Return the periodic fit and its starting x, or None if the points are not periodic.

    `known` is a period to try first. With `is_certain`, the ends may disagree by more. With
    `slack`, the scan may be slightly longer or shorter than the period.
    """
    curve, (first, last) = FittedCurve.of(fit), ends
    allowed = cost_of(fit) + _SEAM + is_certain * 2 * len(fit.points.x)

    def meet(start: float, end: float) -> bool:
        return abs(curve.at(start) - curve.at(end)) < _MAX_STEP

    if known and last - first > known - 2 * _NEAR_THE_END:
        start = first - max(known - (last - first), 0) / 2
        if (
            meet(start, start + known)
            and cost_of(closed := repeating(fit, start, round(known, 4))) < allowed
        ):
            return closed, start
    tried = [(first, last)]
    crests = _tangent_near(curve, first, 0.0), _tangent_near(curve, last, 0.0)
    if slack and abs(crests[1] - crests[0] - (last - first)) > 0.01:
        tried.append(crests)
    if slack and abs(slope := curve.at(last, 1)) > 0.2:
        further = (curve.at(first) - curve.at(last)) / slope
        if 0.002 < abs(further) < _NEAR_THE_END:
            tried.append((first, last + further))
    closures = [
        repeating(fit, start, round(end - start, 4)) for start, end in tried if meet(start, end)
    ]
    if not closures or cost_of(best := min(closures, key=cost_of)) > allowed:
        return None
    period = best.end - best.spans[0].start
    if abs(period - (last - first)) > 1e-3:
        # The free ends give only a rough period. The scan's own length is the most likely one.
        hinted = np.round(period + np.linspace(-0.08, 0.08, 17), 4).tolist()
        best = min((with_period(best, fit.points, first, trial) for trial in hinted), key=cost_of)
        own = with_period(best, fit.points, first, round(last - first, 4))
        best = own if cost_of(own) < cost_of(best) + 2 * PRICE else best
    return best, first


def _chord(curve: FittedCurve, ends: tuple[float, float]) -> float:
    return (curve.at(ends[1]) - curve.at(ends[0])) / (ends[1] - ends[0])


def _tangent_near(curve: FittedCurve, x: float, slope: float) -> float:
    """Return the position near `x` where the curve has this slope, or `x` if there is none."""
    second = curve.at(x, 2)
    step = (slope - curve.at(x, 1)) / second if abs(second) > _CURVED else 0.0
    return x + step if abs(step) < _NEAR_THE_END else x


def _slope_doubt(curve: FittedCurve, index: int, noise: float) -> float:
    """Return the angular tolerance within which an end counts as level."""
    if curve.spans[index].degree > 1:
        return math.radians(1.5)
    return math.radians(0.05) + 8 * noise / float(np.diff(curve.edges)[index])


def _dwells(curve: FittedCurve) -> Iterator[tuple[float, float]]:
    """Yield the length and heading of each nearly level straight that is not part of a flank."""
    edges = curve.edges.tolist()
    for index, span in enumerate(curve.spans):
        start, end = edges[index : index + 2]
        angle = math.atan(curve.at((start + end) / 2, 1))
        if span.degree > 1 or end - start < _SHORTEST_DWELL or abs(angle) > _MAX_DWELL_TURN:
            continue
        before, after = (curve.at(x, 1) - math.tan(angle) for x in (start - 0.5, end + 0.5))
        if not span.degree or index in (0, len(curve.spans) - 1) or before * after < 0:
            yield end - start, angle
