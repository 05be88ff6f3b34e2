"""Synthesis of the crank, coupler and stop from the timing, after Kotliarov and Dvorzhak (2017).

The terms are those of `triangle`. The *drift* is the angle C₁AC₂, positive away from D.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from camgen.geometry.roots import bisect_roots
from camgen.subjects.linkage.mechanics.mechanism import Mechanism, Phases
from camgen.subjects.linkage.mechanics.triangle import (
    Values,
    angle_between,
    bearing,
    third_side,
    transmission_range,
)
from camgen.units import Array


@dataclass(frozen=True)
class SynthesisRequest:
    """The fixed dimensions, and the motion that is wanted."""

    pivot: complex
    rocker: float
    swing: float
    phases: Phases
    side: int = 1
    sense: int = 1
    skew: float | None = None
    """`side`, `sense` and `skew` are as in `Mechanism`."""

    @property
    def drift(self) -> float:
        """The drift that the closing condition requires: half the difference of the strokes."""
        return self.side * self.sense * (self.phases.back - self.phases.forward) / 2

    def mechanism(self, crank: float, coupler: float, stop: float) -> Mechanism:
        """Return the mechanism with those links and that stop."""
        return Mechanism(
            crank, coupler, self.rocker, self.pivot, stop, self.side, self.sense, self.skew
        )


def synthesise(request: SynthesisRequest) -> Mechanism | None:
    """Return the mechanism with the requested timing; None if no start angle closes the cycle."""
    frame = abs(request.pivot)
    stop = float(closing_stop(request, frame, request.rocker))
    if not margin(request, frame, request.rocker, stop) > 0:
        return None
    crank, coupler = _links(request, frame, request.rocker, stop)
    return request.mechanism(float(crank), float(coupler), stop)


def closing_stop(request: SynthesisRequest, frame: Values, rocker: Values) -> Array:
    """Return the opening on the stop that meets the closing condition, or NaN.

    The bearing's slope is monotonic in the opening, so the drift is too, and the root is unique.
    """

    def is_over(stop: Array) -> Array:
        return np.sign(_drift(frame, rocker, stop, request.swing) - request.drift)

    low = np.full(np.broadcast(frame, rocker).shape, 1e-9)
    high = np.pi - request.swing - low
    at_low = is_over(low)
    bracketed = at_low != is_over(high)
    stop = bisect_roots(lambda stop: is_over(stop) == at_low, low, high, 50)
    return np.where(bracketed, stop, np.nan)


def margin(request: SynthesisRequest, frame: Values, rocker: Values, stop: Values) -> Array:
    """Return the least angle between the coupler and the rocker's line; −π if no linkage exists."""
    crank, coupler = _links(request, frame, rocker, stop)
    least, most = transmission_range(frame, rocker, crank, coupler, stop)
    return np.where((coupler > crank) & (crank > 1e-6), np.minimum(least, np.pi - most), -np.pi)


def back_range(request: SynthesisRequest, min_transmission: float) -> tuple[float, float] | None:
    """Return the shortest and longest back stroke that is possible with this swing and dwell."""
    frame = abs(request.pivot)
    stops = np.linspace(0, np.pi - request.swing, 4001)[1:-1]
    stops = stops[margin(request, frame, request.rocker, stops) >= min_transmission]
    drifts = request.side * request.sense * _drift(frame, request.rocker, stops, request.swing)
    backs = math.pi - request.phases.dwell / 2 + drifts
    return (float(backs.min()), float(backs.max())) if backs.size else None


def unstopped(request: SynthesisRequest, crank: float, coupler: float) -> Mechanism:
    """Return the mechanism of those links, with the stop where the rocker reverses by itself."""
    folded = angle_between(abs(request.pivot), request.rocker, coupler - crank)
    return request.mechanism(crank, coupler, float(folded))


def stopped_for_dwell(mechanism: Mechanism, dwell: float) -> Mechanism | None:
    """Return the mechanism with its stop set for that dwell; None if the rocker cannot reach."""
    crank, frame = mechanism.crank, abs(mechanism.pivot)
    across = crank * math.sin(dwell / 2)
    reach = math.sqrt(mechanism.coupler**2 - across**2) - crank * math.cos(dwell / 2)
    if reach <= abs(frame - mechanism.rocker):
        return None
    return replace(mechanism, stop=float(angle_between(frame, mechanism.rocker, reach)))


def _drift(frame: Values, rocker: Values, stop: Values, swing: float) -> Array:
    return bearing(frame, rocker, stop) - bearing(frame, rocker, stop + swing)


def _links(
    request: SynthesisRequest, frame: Values, rocker: Values, stop: Values
) -> tuple[Array, Array]:
    """Return the paper's r and l. Its φ_back + Δφ is half the sum of the two strokes."""
    far, near = third_side(frame, rocker, stop + request.swing), third_side(frame, rocker, stop)
    crank = (far**2 - near**2) / (2 * (far + near * math.cos(request.phases.dwell / 2)))
    return crank, far - crank
