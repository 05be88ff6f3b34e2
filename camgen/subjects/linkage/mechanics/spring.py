"""A helical compression spring with closed and ground ends, sized to its pocket."""

import math
from dataclasses import dataclass

from camgen.units import KG_M3

SHEAR_MODULUS = 81_500.0
_DENSITY = 7850 * KG_M3
_WIRES = (0.8, 1, 1.1, 1.25, 1.4, 1.6, 1.8, 2, 2.25, 2.5, 2.8, 3.2, 3.6, 4, 4.5, 5, 5.6, 6.3, 7)
_INDEX = (4, 16)
"""The range of the spring index (mean diameter over wire diameter) that can be wound."""
_ACTIVE_COILS = [count + 0.5 for count in range(3, 25)]
"""Half a coil puts the wire's ends opposite each other, so that the spring pushes straight."""
_END_COILS = 2
_GAP = 0.2
"""The gap between coils at full travel, as a fraction of the wire diameter."""
_LEAST_COMPRESSION = 5.0
"""The preferred compression at preload, so that an error in the free length matters little."""

RANGE_SHARE = 0.4
"""The stress range allowed, as a fraction of the allowed peak stress. Assumed."""
SURGE_RATIO = 13
"""The usual least ratio of a spring's surge frequency to its stroke frequency."""


@dataclass(frozen=True)
class Spring:
    """A spring, with the preload and the travel that it works at."""

    wire: float
    outer_diameter: float
    active_coils: float
    preload: float
    travel: float

    @property
    def mean_diameter(self) -> float:
        """The mean coil diameter."""
        return self.outer_diameter - self.wire

    @property
    def coils(self) -> float:
        """The total number of coils."""
        return self.active_coils + _END_COILS

    @property
    def rate(self) -> float:
        """The stiffness."""
        return SHEAR_MODULUS * self.wire**4 / (8 * self.mean_diameter**3 * self.active_coils)

    @property
    def peak_force(self) -> float:
        """The force at full travel."""
        return self.preload + self.rate * self.travel

    @property
    def least_pocket(self) -> int:
        """The shortest installed length, in whole millimetres, that keeps the coils apart."""
        return math.ceil(self.wire * (self.coils + _GAP * self.active_coils) + self.travel)

    @property
    def frequency(self) -> float:
        """The frequency of the first surge wave, with both ends held, in hertz."""
        wave = math.sqrt(SHEAR_MODULUS / (2 * _DENSITY))
        return wave * self.wire / (math.tau * self.active_coils * self.mean_diameter**2)

    def free_length(self, pocket: float) -> float:
        """Return the free length that produces the preload at an installed length of `pocket`."""
        return pocket + self.preload / self.rate

    def stress(self, force: float) -> float:
        """Return the shear stress under that force, with Bergsträsser's curvature correction."""
        index = self.mean_diameter / self.wire
        return 8 * force * index / (math.pi * self.wire**2) * (index + 0.5) / (index - 0.75)

    def utilisation(self, max_stress: float, shaft_speed: float) -> float:
        """Return the highest fraction used of the limits on stress, stress range and surge."""
        return max(
            self.stress(self.peak_force) / max_stress,
            self.stress(self.rate * self.travel) / (RANGE_SHARE * max_stress),
            SURGE_RATIO * shaft_speed / (math.tau * self.frequency),
        )


def choose_spring(
    outer_diameter: float, preload: float, travel: float, max_stress: float, shaft_speed: float
) -> Spring:
    """Return the shortest spring within its limits, or else the one that exceeds them least."""
    springs = [
        Spring(wire, outer_diameter, coils, preload, travel)
        for wire in _WIRES
        if _INDEX[0] <= outer_diameter / wire - 1 <= _INDEX[1]
        for coils in _ACTIVE_COILS
    ]

    def rank(spring: Spring) -> tuple[float, float, int]:
        utilisation = spring.utilisation(max_stress, shaft_speed)
        sensitivity = _LEAST_COMPRESSION * spring.rate / preload
        return max(utilisation, 1), max(sensitivity, 1), spring.least_pocket

    return min(springs, key=rank)
