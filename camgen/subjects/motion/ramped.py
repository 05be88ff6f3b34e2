"""The stroke of the quiet law: a shallow ramp across the clearance, and then the quickest rise.

A stroke has five phases. It reaches the ramp's slope, keeps it until the clearance is taken up,
steepens, keeps that slope, and brakes. The acceleration changes in smooth steps, so the jerk is
continuous. Each phase is as short as the limits allow, and the length saved goes to the ramp. The
slope never exceeds the ramp's within the clearance, so a smaller clearance is taken up as gently.
If the butts travel both ways, the stroke also ends on a ramp, and accelerates no harder than it
brakes.

Everything here is for a rise at full size. A slope is y′ and an acceleration y″.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from camgen.geometry.roots import falling_root
from camgen.subjects.motion.laws import LawPiece, Piecewise

SHALLOWEST_RAMP = 0.02
"""A face is not made accurately enough for a shallower ramp to help. Assumed."""

_SECOND_STEP = 1.6
"""How many times harder the steep part accelerates. More would raise the running force."""
_LEAST_SLOPE = 1e-7
_MOST_EASING = 1e5


@dataclass(frozen=True)
class RampLimits:
    """The limits within which a quiet stroke is solved."""

    clearance: float
    """The lift that the ramp must cover."""
    slope: float
    acceleration: float
    """The limit where the path is level, which is also the greatest curvature."""
    braking: float
    jerk: float
    """The mean jerk over a step of the acceleration. The peak is 1.5 times that."""
    end_clearance: float | None = None
    """The lift that a second ramp must cover at the stroke's end, if the butts travel both ways."""


class EndState(NamedTuple):
    """The slope and the acceleration at one end of a stroke."""

    slope: float = 0.0
    acceleration: float = 0.0


class RampedStroke(NamedTuple):
    """A solved quiet stroke."""

    law: Piecewise
    ramp: float
    """The ramp's slope."""
    peak: float
    """The steepest slope."""


_Setting: TypeAlias = Callable[[float], tuple[float, float, RampLimits]]
"""The ramp's slope, the peak slope and the limits, as a function of one parameter."""
_Phase: TypeAlias = tuple[float, float, float]
"""A length, over which the acceleration steps smoothly from the second value to the third."""
_State: TypeAlias = tuple[float, float]
"""A slope and an acceleration. Both types are plain tuples, because the solver makes millions."""


@lru_cache(maxsize=1024)
def ramped_stroke(
    lift: float, length: float, start: EndState, end: EndState, limits: RampLimits
) -> RampedStroke | None:
    """Return the stroke with the shallowest ramp; None if the lift is too small for those ends.

    If the length is too short even without a ramp, the limits are relaxed in turn: braking, then
    the slope, then the acceleration.
    """
    top, hardest = limits.slope, max(limits.acceleration, limits.braking)
    unbraked = replace(limits, braking=hardest)

    def eased(times: float) -> RampLimits:
        return replace(
            limits,
            acceleration=times * limits.acceleration,
            braking=times * hardest,
            jerk=times**2 * limits.jerk,
        )

    steepest = max(4 * lift / length, top)
    # Each stage runs from its longest stroke to its shortest as its parameter grows.
    stages: tuple[tuple[float, float, _Setting], ...] = (
        (_LEAST_SLOPE, top, lambda peak: (SHALLOWEST_RAMP, peak, limits)),
        (min(SHALLOWEST_RAMP, top), top, lambda ramp: (ramp, top, limits)),
        (limits.braking, hardest, lambda braking: (top, top, replace(limits, braking=braking))),
        (top, steepest, lambda peak: (peak, peak, unbraked)),
        (1.0, _MOST_EASING, lambda times: (steepest, steepest, eased(times))),
    )
    profile = _Profile(lift, start, end)
    for low, high, setting in stages:

        def excess(value: float, setting: _Setting = setting) -> float:
            return sum(phase[0] for phase in profile.phases(*setting(value))[0]) - length

        if excess(high) <= 0:
            phases, ramp, peak = profile.phases(*setting(falling_root(excess, low, high)))
            law = _unit_law(phases, start.slope, lift, length)
            return RampedStroke(law, ramp, peak) if law else None
    return None


class _Profile(NamedTuple):
    lift: float
    start: EndState
    end: EndState

    def phases(
        self, ramp: float, peak: float, limits: RampLimits
    ) -> tuple[list[_Phase], float, float]:
        """Return the phases that make the lift, and the ramp's and the peak slope reached."""
        if limits.end_clearance is not None:
            limits = replace(limits, acceleration=min(limits.acceleration, limits.braking))
        clearances = limits.clearance, limits.end_clearance or 0.0
        ramp = min(ramp, peak) if max(clearances) > 0 else peak
        # A lift that lies within the clearance is all ramp.
        has_steep_part = ramp < peak and self._parts(ramp, ramp, limits, clearances)[2] > 0

        def parts(slope: float) -> tuple[list[_Phase], list[_Phase], float]:
            if has_steep_part:
                return self._parts(ramp, slope, limits, clearances)
            return self._parts(slope, slope, limits, (0.0, 0.0))

        lowest, highest = (ramp, peak) if has_steep_part else (_LEAST_SLOPE, ramp)
        peak = falling_root(lambda slope: parts(slope)[2], lowest, highest)
        before, braking, spare = parts(peak)
        return [*before, (max(spare, 0) / peak, 0.0, 0.0), *braking], min(ramp, peak), peak

    def _parts(
        self, ramp: float, peak: float, limits: RampLimits, clearances: tuple[float, float]
    ) -> tuple[list[_Phase], list[_Phase], float]:
        """Return the phases before and after the peak slope, and the lift left between them."""
        clearance, end_clearance = clearances
        # The stroke starts on a ramp only if there is clearance to take up at its start.
        first = peak if clearance <= 0 else ramp
        gaining, gained = _change(self.start, (first, 0.0), limits)
        steepening, steepened = _steepen(first, peak, limits)
        last = ramp if end_clearance > 0 else peak
        easing, eased = _change((peak, 0.0), (last, 0.0), limits)
        braking, braked = _change((last, 0.0), self.end, limits)
        on_last = max(end_clearance - braked, 0.0)
        braking = [*easing, (on_last / last, 0.0, 0.0), *braking]
        braked = eased + on_last + braked
        on_ramp = max(clearance - gained, 0.0)
        before = [*gaining, (on_ramp / ramp, 0.0, 0.0), *steepening]
        return before, braking, self.lift - gained - on_ramp - steepened - braked


def _steepen(ramp: float, peak: float, limits: RampLimits) -> tuple[list[_Phase], float]:
    """Return the phases from the ramp to the peak slope, and their lift.

    On a steep path the same radius allows more acceleration, so it is raised in two steps.
    """
    first = limits.acceleration
    step = first**2 / (2 * limits.jerk)
    # The second step ends no sooner than the slope at which its radius is that of the first.
    level_with_first = math.sqrt(_SECOND_STEP ** (2 / 3) - 1)
    between = max(
        level_with_first - min(0.8 * (_SECOND_STEP**2 - 1) * step, 0.2), ramp + step * (1 + 1e-9)
    )
    if peak <= between + step or limits.end_clearance is not None:
        return _change((ramp, 0.0), (peak, 0.0), limits)
    low, low_lift = _change((ramp, 0.0), (between, first), limits)
    high, high_lift = _change((between, first), (peak, 0.0), limits, _SECOND_STEP)
    return low + high, low_lift + high_lift


def _change(
    start: _State, end: _State, limits: RampLimits, harder: float = 1.0
) -> tuple[list[_Phase], float]:
    """Return the shortest phases from one state to another, and their lift.

    They may accelerate `harder` times as much as the limits say.
    """
    (slope, first), (final_slope, last), jerk = start, end, limits.jerk
    gain = final_slope - slope
    if not (gain or first or last):
        return [], 0.0
    sense = 1 if gain >= (first + last) / 2 * abs(last - first) / jerk else -1
    allowed = harder * limits.acceleration if sense > 0 else limits.braking
    limit = max(allowed, sense * first, sense * last)
    unlimited = max(sense * jerk * gain + (first**2 + last**2) / 2, 0.0)
    held = min(math.sqrt(unlimited), limit)
    middle = sense * held
    phases = [
        (abs(middle - first) / jerk, first, middle),
        ((unlimited - held**2) / (jerk * held) if held == limit else 0.0, middle, middle),
        (abs(middle - last) / jerk, middle, last),
    ]
    return phases, _after(phases, 0.0, slope)[0]


def _after(phases: list[_Phase], y: float, slope: float) -> tuple[float, float]:
    """Return the height and the slope at the end of those phases."""
    for length, first, last in phases:
        y += length * (slope + length * (0.35 * first + 0.15 * last))
        slope += length * (first + last) / 2
    return y, slope


def _unit_law(phases: list[_Phase], slope: float, lift: float, length: float) -> Piecewise | None:
    """Return the phases as a unit rise; None if they miss the stroke's end."""
    pieces, x, y = [], 0.0, 0.0
    for phase in phases:
        span, first, last = phase
        if span > 1e-9 * length:
            step = last - first
            powers = (y, slope, first / 2, 0.0, step / (4 * span**2), -step / (10 * span**3))
            pieces.append(LawPiece(x, powers).normalised(lift, length))
        x, (y, slope) = x + span, _after([phase], y, slope)
    error = abs(x - length) + abs(y - lift)
    return Piecewise(tuple(pieces)) if error < 1e-9 * (length + lift) else None
