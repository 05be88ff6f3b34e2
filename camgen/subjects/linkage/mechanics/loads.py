"""Forces in the linkage at a steady shaft speed. Gravity is neglected."""

import math
from dataclasses import dataclass

import numpy as np

from camgen.subjects.linkage.mechanics.mechanism import Mechanism
from camgen.units import Array


@dataclass(frozen=True)
class ImpactForces:
    """Upper bounds on the forces in an impact, both along the guide."""

    contact: float
    """The force at the point of impact."""
    arm: float
    """The force that is passed on to the guide bar."""


@dataclass(frozen=True)
class LinkageLoads:
    """A mechanism with its speed, masses and resistance."""

    mechanism: Mechanism
    speed: float
    rocker_inertia: float
    """The inertia about D of the rocker with its covers and flange."""
    bar_inertia: float
    """The inertia about D of everything that the rocker shaft drives."""
    pin_mass: float
    """The mass that moves with C: the slider, the pin and a share of the coupler."""
    resistance: float
    """A torque about D, taken in whichever direction is worse."""
    restitution: float

    @property
    def swing_pull(self) -> Array:
        """The coupler's tension over `mechanism.swinging`, with the resistance adding to it."""
        return self._swing_pull(self.resistance)

    @property
    def swing_force(self) -> Array:
        """The magnitude of the coupler's force, with the resistance in the worse direction."""
        return np.maximum(self.swing_pull, -self._swing_pull(-self.resistance))

    def dwell_pull(self, preload: float, rate: float) -> Array:
        """Return the coupler's tension over `mechanism.resting`, for that spring."""
        rest = self.mechanism.resting
        return np.asarray((preload + rate * rest.slide + self._slider_inertia) / np.cos(rest.lean))

    @property
    def holding_force(self) -> float:
        """The least preload that keeps the slider seated, and then the rocker on the stop."""
        swing, rest = self.mechanism.swinging, self.mechanism.resting
        seated = self.swing_pull * np.cos(swing.lean)
        inertia = self._slider_inertia
        lifting = self.resistance + inertia * self.mechanism.guide_lever
        stopped = lifting * np.cos(rest.lean) / rest.lever - inertia
        return float(max(seated.max(), stopped.max()))

    @property
    def landing_speed(self) -> float:
        """The rocker's impact velocity on the stop."""
        return self._guide_speed(self.mechanism.swinging.lift_rate[-1])

    @property
    def pickup_speed(self) -> float:
        """The impact velocity with which the slider returns to its seat."""
        return self._guide_speed(self.mechanism.swinging.lift_rate[0])

    @property
    def peak_speed(self) -> float:
        """The rocker's highest speed, at the stop's radius."""
        return self._guide_speed(abs(self.mechanism.swinging.lift_rate).max())

    @property
    def landing_energy(self) -> float:
        """The kinetic energy of the rocker and the guide bar at the landing."""
        return self._landing_mass * self.landing_speed**2 / 2

    def bounce(self, preload: float) -> float:
        """Return the shaft angle that the rocker takes to settle under that preload.

        The bounces form a geometric series: each lasts 2v·m/F, and `restitution` times the last.
        """
        flights = 2 * self.restitution / (1 - self.restitution)
        return self.speed * flights * self.landing_speed * self._landing_mass / preload

    def bounce_height(self, preload: float) -> float:
        """Return how far the first and highest bounce lifts the rocker's face off the stop."""
        return self.restitution**2 * self.landing_energy / preload

    def impact(self, speed: float, contact_stiffness: float, arm_stiffness: float) -> ImpactForces:
        """Return the forces when the rocker hits at `speed`, with the guide bar on its arm."""
        lever = self.mechanism.guide_lever
        masses = self.rocker_inertia / lever**2, self.bar_inertia / lever**2
        return two_mass_impact(speed, masses, (contact_stiffness, arm_stiffness))

    @property
    def _landing_mass(self) -> float:
        return (self.rocker_inertia + self.bar_inertia) / self.mechanism.guide_lever**2

    @property
    def _slider_inertia(self) -> Array:
        return self.pin_mass * self.mechanism.resting.slide_acceleration * self.speed**2

    def _swing_pull(self, resistance: float) -> Array:
        swing = self.mechanism.swinging
        inertia = self.rocker_inertia + self.bar_inertia + self.pin_mass * self.mechanism.rocker**2
        return (resistance - inertia * swing.lift_acceleration * self.speed**2) / swing.lever

    def _guide_speed(self, lift_rate: float) -> float:
        return float(abs(lift_rate)) * self.speed * self.mechanism.guide_lever


def two_mass_impact(
    speed: float, masses: tuple[float, float], springs: tuple[float, float]
) -> ImpactForces:
    """Return the peak forces in a ground-spring-mass-spring-mass chain, adding both modes."""
    near, far = springs
    if masses[1] <= 1e-9 * masses[0]:
        return ImpactForces(speed * math.sqrt(near * masses[0]), 0.0)
    roots = np.sqrt(masses)
    # The singular values of √K·M^−½ are the frequencies, and stay accurate when far apart.
    stretch = np.array([[1, 0], [-1, 1]]) * np.sqrt(springs)[:, None] / roots
    shares, _, modes = np.linalg.svd(stretch)
    contact, arm = np.sqrt([near, far]) * abs(shares * (modes @ roots * speed)).sum(axis=1)
    return ImpactForces(float(contact), float(arm))
