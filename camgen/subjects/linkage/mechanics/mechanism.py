"""The linkage's motion, as a four-bar in the swing and as a slider-crank in the dwell.

Points are complex numbers, with A at the origin. `turned` is the main shaft's angle since the
dead centre, in its direction of rotation: the back stroke, the dwell, and the forward stroke.
A rate is a derivative with respect to `turned`.
"""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from camgen.subjects.linkage.mechanics.triangle import (
    angle_between,
    half_stroke,
    transmission_range,
)
from camgen.units import Array

Points: TypeAlias = NDArray[np.complex128]


class Phases(NamedTuple):
    """The main shaft's rotation in each phase of the cycle."""

    back: float
    dwell: float
    forward: float


@dataclass(frozen=True, eq=False)
class LinkageMotion:
    """The linkage at a series of shaft angles."""

    turned: Array
    b: Points
    c: Points
    lift: Array
    """The rocker's angle off the stop."""
    lift_rate: Array
    lift_acceleration: Array
    slide: Array
    """The slider's distance from its seat."""
    slide_acceleration: Array
    lever: Array
    """The coupler's moment arm about D; positive if its pull turns the rocker toward the stop."""
    lean: Array
    """The angle from the guide to the coupler."""


@dataclass(frozen=True)
class Mechanism:
    """The linkage's kinematic dimensions."""

    crank: float
    coupler: float
    rocker: float
    pivot: complex
    stop: float
    """The angle ADC with the rocker on the stop."""
    side: int = 1
    """+1 if C lies left of the line from A to D, −1 if right."""
    sense: int = 1
    """+1 if the main shaft turns counter-clockwise, −1 if clockwise."""
    skew: float | None = None
    """The angle from CD to the slider's direction of travel; None aims the guide at A."""

    def pin_at(self, opening: float) -> complex:
        """Return C with the slider on its seat, when the angle ADC is `opening`."""
        return self.pivot - cmath.rect(self.rocker, cmath.phase(self.pivot) - self.side * opening)

    @cached_property
    def start(self) -> float:
        """The angle ADC at the dead centre."""
        return float(angle_between(abs(self.pivot), self.rocker, self.crank + self.coupler))

    @property
    def swing(self) -> float:
        """The rocker's angle from the dead centre to the stop."""
        return self.start - self.stop

    @cached_property
    def seat(self) -> complex:
        """The point C₂, where the pin is when the rocker lands."""
        return self.pin_at(self.stop)

    @property
    def aimed_guide(self) -> float:
        """The `skew` that aims the guide at A."""
        return float(angle_between(abs(self.seat), self.rocker, abs(self.pivot)))

    @property
    def guide_angle(self) -> float:
        """The angle from CD to the slider's direction of travel."""
        return self.aimed_guide if self.skew is None else self.skew

    @property
    def guide(self) -> complex:
        """The unit vector along which the slider travels, with the rocker on the stop."""
        return (self.pivot - self.seat) / self.rocker * cmath.rect(1, -self.side * self.guide_angle)

    @property
    def guide_lever(self) -> float:
        """The moment arm about D of the spring, and of the stop in line with it."""
        return self.rocker * math.sin(self.guide_angle)

    @cached_property
    def phases(self) -> Phases:
        """The phases, from the shaft angles at which the coupler just spans from B to the seat."""
        half = float(half_stroke(*self._sizes))
        offset = self.sense * cmath.phase(self.seat / self.pin_at(self.start))
        return Phases(half + offset, math.tau - 2 * half, half - offset)

    @property
    def transmission(self) -> tuple[float, float]:
        """The least and greatest transmission angle BCD in the swing."""
        least, most = transmission_range(*self._sizes)
        return float(least), float(most)

    @cached_property
    def swinging(self) -> LinkageMotion:
        """The motion from lift-off through the dead centre to the landing."""
        return self._four_bar(np.linspace(-self.phases.forward, self.phases.back, 361))

    @cached_property
    def resting(self) -> LinkageMotion:
        """The motion from the landing to lift-off."""
        return self._slider_crank(self._dwell_angles)

    @property
    def travel(self) -> float:
        """The slider's greatest distance from its seat."""
        return float(self.resting.slide.max())

    @property
    def guide_gap(self) -> float:
        """The greatest distance of B from the guide's line in the dwell; the least coupler."""
        return float(abs(self._from_seat(self.crank_at(self._dwell_angles)).imag).max())

    def crank_at(self, turned: Array) -> Points:
        """Return B at those shaft angles."""
        dead_centre = cmath.phase(self.pin_at(self.start))
        return np.asarray(self.crank * np.exp(1j * (dead_centre + self.sense * turned)))

    def at(self, turned: Array) -> LinkageMotion:
        """Return the motion at any shaft angles, whether in the swing or in the dwell."""
        rests = abs(self.crank_at(turned) - self.seat) > self.coupler
        resting, swinging = self._slider_crank(turned[rests]), self._four_bar(turned[~rests])
        merged = {}
        for name, values in vars(resting).items():
            merged[name] = np.empty(len(turned), values.dtype)
            merged[name][rests], merged[name][~rests] = values, getattr(swinging, name)
        return LinkageMotion(**merged)

    @property
    def _sizes(self) -> tuple[float, float, float, float, float]:
        return abs(self.pivot), self.rocker, self.crank, self.coupler, self.stop

    @property
    def _dwell_angles(self) -> Array:
        return self.phases.back + np.linspace(0, self.phases.dwell, 361)

    def _from_seat(self, points: Points) -> Points:
        """Return the points relative to the seat, with the real axis along the guide."""
        return (points - self.seat) / self.guide

    def _four_bar(self, turned: Array) -> LinkageMotion:
        b = self.crank_at(turned)
        diagonal = b - self.pivot
        at_pivot = angle_between(np.abs(diagonal), self.rocker, self.coupler)
        arm = self.rocker * np.exp(1j * (np.angle(diagonal) - self.side * at_pivot))
        turn = arm / (self.seat - self.pivot)
        c = self.pivot + arm
        rate, acceleration = self._rates(b, c, -1j * self.side * arm, -arm)
        still = np.zeros_like(turned)
        lift = -self.side * np.angle(turn)
        lever, lean = self._lever(b, c), np.angle((b - c) / (self.guide * turn))
        return LinkageMotion(turned, b, c, lift, rate, acceleration, still, still, lever, lean)

    def _slider_crank(self, turned: Array) -> LinkageMotion:
        b = self.crank_at(turned)
        local = self._from_seat(b)
        slide = local.real - np.sqrt(self.coupler**2 - local.imag**2)
        c = self.seat + slide * self.guide
        _, acceleration = self._rates(b, c, np.full_like(b, self.guide), np.zeros_like(b))
        still = np.zeros_like(turned)
        lever, lean = self._lever(b, c), np.angle((b - c) / self.guide)
        return LinkageMotion(turned, b, c, still, still, still, slide, acceleration, lever, lean)

    def _lever(self, b: Points, c: Points) -> Array:
        return _dot(b - c, 1j * self.side * (c - self.pivot)) / self.coupler

    def _rates(self, b: Points, c: Points, tangent: Points, bend: Points) -> tuple[Array, Array]:
        """Return both rates of the coordinate q that moves C, by differentiating |C − B| = l.

        `tangent` and `bend` are C's first and second derivatives with respect to q.
        """
        link, b_rate = c - b, 1j * self.sense * b
        along = _dot(link, tangent)
        rate = _dot(link, b_rate) / along
        turning = abs(tangent * rate - b_rate) ** 2
        return rate, -(_dot(link, b + bend * rate**2) + turning) / along


def _dot(first: Points, second: Points) -> Array:
    return np.asarray((first * second.conjugate()).real)
