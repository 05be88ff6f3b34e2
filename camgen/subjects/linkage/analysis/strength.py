"""Stresses, fatigue and buckling of the linkage's parts, by beam formulas."""

import math
from dataclasses import dataclass

from camgen.design.linkage import LinkageLimits
from camgen.design.materials import Material
from camgen.subjects.linkage.analysis.dynamics import Dynamics, modulus
from camgen.subjects.linkage.parts.coupling import Coupling
from camgen.subjects.linkage.parts.rocker_parts import arm_width
from camgen.subjects.linkage.parts.sizes import key_for
from camgen.units import KG_M3, METRE

# Assumed notch factors.
_PRESS_FIT = 2.0
_HOLE = 2.5
_FILLET = 2.0


@dataclass(frozen=True)
class Strength:
    """The figures by which a size class is judged."""

    spring_utilisation: float
    bush_pressure: float
    bush_pv_MPa_m_s: float
    pin: "StressPoint"
    link: "StressPoint"
    """The weakest point of the other parts."""
    buckling_safety: float
    grip_safety: float
    """The weaker coupling's safety factor against slip; infinite if the hubs are keyed."""

    def is_within(self, limits: LinkageLimits) -> bool:
        """Return whether every figure is within its limit."""
        return (
            self.spring_utilisation <= 1
            and self.bush_pressure <= limits.max_bush_pressure_MPa
            and self.bush_pv_MPa_m_s <= limits.max_bush_pv_MPa_m_s
            and min(self.pin.safety, self.link.safety, self.buckling_safety, self.grip_safety)
            >= limits.min_linkage_safety
        )


def strength_of(dynamics: Dynamics, limits: LinkageLimits) -> Strength:
    """Return the strength figures of the linkage's parts."""
    size_class, speed = dynamics.dimensions.size_class, dynamics.loads.speed
    return Strength(
        spring_utilisation=dynamics.spring.utilisation(limits.max_spring_stress_MPa, speed),
        bush_pressure=max(dynamics.push, dynamics.pull) / (size_class.pin * size_class.coupler),
        # Pressure F/(d·b) times speed ω·d/2: the diameter cancels.
        bush_pv_MPa_m_s=dynamics.mean_force * speed / (2 * size_class.coupler) / METRE,
        pin=pin_stress(dynamics),
        link=min(link_stresses(dynamics), key=lambda point: point.safety),
        buckling_safety=buckling_load(dynamics) / dynamics.push,
        grip_safety=min((grip.safety for grip in grips(dynamics)), default=math.inf),
    )


@dataclass(frozen=True)
class Grip:
    """A coupling, with the torque that it must carry and the torque at which it slips."""

    hub: str
    coupling: Coupling
    torque: float
    slip: float

    @property
    def safety(self) -> float:
        """The safety factor against slip."""
        return self.slip / self.torque


def grips(dynamics: Dynamics) -> list[Grip]:
    """Return the grip of each coupling; an empty list if the hubs are keyed."""
    dimensions = dynamics.dimensions
    return [
        Grip(hub, coupling, torque, coupling.grip(dimensions.linkage.coupling_friction))
        for hub, coupling, torque in (
            ("Eccentric", dimensions.main_coupling, dynamics.crank_torque),
            ("Rocker", dimensions.rocker_coupling, dynamics.rocker_torque),
        )
        if coupling
    ]


@dataclass(frozen=True)
class StressPoint:
    """A point that is checked for fatigue, with its nominal stress."""

    name: str
    peak: float
    opposite: float
    """The magnitude of the stress at the other end of the cycle, where its sign is reversed."""
    notch: float
    material: Material

    @property
    def safety(self) -> float:
        """The safety factor against fatigue, by Goodman's line."""
        amplitude, mean = (self.peak + self.opposite) / 2, abs(self.peak - self.opposite) / 2
        used = self.notch * amplitude / self.material.endurance + mean / self.material.tensile_MPa
        return 1 / used if used else math.inf


def pin_stress(dynamics: Dynamics) -> StressPoint:
    """Return the pin's bending stress, where it leaves the slider."""
    size_class = dynamics.dimensions.size_class
    per_newton = size_class.overhang * size_class.pin / (2 * size_class.pin_second_moment)
    steel = dynamics.dimensions.wear_steel
    return _coupler_driven("Pin, bending", per_newton, _PRESS_FIT, dynamics, steel)


def link_stresses(dynamics: Dynamics) -> list[StressPoint]:
    """Return the stress at each critical point of the parts other than the pin."""
    dimensions, size_class = dynamics.dimensions, dynamics.dimensions.size_class
    mechanism, steel, linkage = dimensions.mechanism, dimensions.steel, dimensions.linkage
    force = max(dynamics.push, dynamics.pull)
    # The crank accelerates the shank sideways, with a load that falls linearly from B to C.
    throw = steel.density_kg_m3 * KG_M3 * mechanism.crank * dynamics.loads.speed**2
    whip = 6 * throw * mechanism.coupler**2 / (9 * math.sqrt(3) * size_class.width)
    shank = size_class.coupler * (size_class.width - size_class.pin_screw.clearance)
    torque, slideway = dynamics.rocker_torque, dimensions.slideway_steel
    thin, thick = sorted((arm_width(dimensions), size_class.width))
    bending = 6 * torque / (size_class.width * arm_width(dimensions) ** 2)
    twist = force * dimensions.offset * (3 + 1.8 * thin / thick) / (thick * thin**2)
    # The overhung pin tilts the slider, whose ends press on covers that span the window.
    span = size_class.width + size_class.rail
    on_cover = dimensions.offset / (2 * dimensions.slider_half) * span / 8
    cover = 6 * on_cover / (size_class.width * size_class.cover**2)
    on_stop = dynamics.landing.contact + dynamics.spring.peak_force
    face = on_stop / (size_class.width * size_class.stop)
    rocker_key = _key_pressure(torque, linkage.rocker_shaft, size_class.width)
    crank_key = _key_pressure(dynamics.crank_torque, linkage.main_shaft, size_class.coupler)
    pushed, pulled = dynamics.push / shank + whip, dynamics.pull / shank + whip
    combined = math.hypot(bending, math.sqrt(3) * twist)
    return [
        StressPoint("Coupler's shank", pushed, pulled, _HOLE, steel),
        StressPoint("Rocker's arm", combined, bending, _FILLET, slideway),
        StressPoint("Rocker's face on the stop", face, 0, 1, slideway),
        _coupler_driven("Cover", cover, 1, dynamics, slideway),
        StressPoint("Rocker's key", rocker_key, rocker_key, 1, steel),
        StressPoint("Eccentric's key", crank_key, crank_key, 1, steel),
    ]


def buckling_load(dynamics: Dynamics) -> float:
    """Return the pinned coupler's buckling load, by Euler's formula or Johnson's if it is short."""
    dimensions, size_class = dynamics.dimensions, dynamics.dimensions.size_class
    slenderness = dimensions.mechanism.coupler * math.sqrt(12) / size_class.coupler
    euler = math.pi**2 * modulus(dimensions.steel) / slenderness**2
    strength = dimensions.steel.yield_MPa
    stress = euler if euler < strength / 2 else strength * (1 - strength / (4 * euler))
    return stress * size_class.width * size_class.coupler


def _coupler_driven(
    name: str, per_newton: float, notch: float, dynamics: Dynamics, material: Material
) -> StressPoint:
    pushed, pulled = per_newton * dynamics.push, per_newton * dynamics.pull
    return StressPoint(name, pushed, pulled, notch, material)


def _key_pressure(torque: float, shaft: float, length: float) -> float:
    key = key_for(shaft)
    return 2 * torque / (shaft * (key.height - key.shaft_depth) * length)
