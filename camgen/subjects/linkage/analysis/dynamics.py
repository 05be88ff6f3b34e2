"""The forces in a linkage at speed, with a spring chosen for the mass of its parts."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from camgen.design.linkage import LinkageLimits
from camgen.design.materials import Material
from camgen.subjects.linkage.mechanics.loads import ImpactForces, LinkageLoads
from camgen.subjects.linkage.mechanics.spring import Spring, choose_spring
from camgen.subjects.linkage.parts.dimensions import Dimensions
from camgen.subjects.linkage.parts.kit import Kit, moments
from camgen.subjects.linkage.parts.rocker_parts import arm_width
from camgen.units import GPA, KG_M2, KG_M3, NEWTON_METRE, RPM, Array

_SHAFT_SHEAR_MODULUS = 81 * GPA
_PRELOAD_STEP = 5


@dataclass(frozen=True)
class Dynamics:
    """A linkage's parts and spring, and the forces on them."""

    dimensions: Dimensions
    kit: Kit
    loads: LinkageLoads
    spring: Spring

    @cached_property
    def landing(self) -> ImpactForces:
        """The impact when the rocker lands on the stop."""
        frame = self.dimensions.linkage.frame_stiffness_N_mm
        return self.loads.impact(self.loads.landing_speed, frame, self.arm_stiffness)

    @cached_property
    def pickup(self) -> ImpactForces:
        """The impact when the slider returns to its seat, which compresses the coupler."""
        dimensions, size_class = self.dimensions, self.dimensions.size_class
        shank = modulus(dimensions.steel) * size_class.width * size_class.coupler
        pin = 3 * modulus(dimensions.wear_steel) * size_class.pin_second_moment
        frame, length = dimensions.linkage.frame_stiffness_N_mm, dimensions.mechanism.coupler
        compliance = 1 / frame + length / shank + size_class.overhang**3 / pin
        return self.loads.impact(self.loads.pickup_speed, 1 / compliance, self.arm_stiffness)

    @cached_property
    def arm_stiffness(self) -> float:
        """The stiffness between the rocker's head and the guide bar, along the guide."""
        dimensions, linkage = self.dimensions, self.dimensions.linkage
        twist = _SHAFT_SHEAR_MODULUS * math.pi * linkage.rocker_shaft**4 / 32
        steel, thickness = dimensions.slideway_steel, dimensions.size_class.width
        bending = modulus(steel) * thickness * arm_width(dimensions) ** 3 / 12
        turning = linkage.rocker_shaft_length / twist + dimensions.mechanism.rocker / (3 * bending)
        return 1 / (turning * dimensions.mechanism.guide_lever**2)

    @cached_property
    def dwell_pull(self) -> Array:
        """The coupler's tension through the dwell."""
        return self.loads.dwell_pull(self.spring.preload, self.spring.rate)

    @property
    def pull(self) -> float:
        """The coupler's greatest tension."""
        return float(max(self.dwell_pull.max(), self.loads.swing_force.max()))

    @property
    def push(self) -> float:
        """The coupler's greatest compression: the impact plus the running force."""
        lean = self.dimensions.mechanism.swinging.lean[0]
        return self.pickup.contact / math.cos(lean) + float(self.loads.swing_force.max())

    @property
    def rocker_torque(self) -> float:
        """The greatest torque between the rocker and its shaft: an impact plus the swing."""
        mechanism = self.dimensions.mechanism
        ringing = max(self.landing.arm, self.pickup.arm) * mechanism.guide_lever
        return ringing + float((self.loads.swing_force * mechanism.swinging.lever).max())

    @property
    def crank_torque(self) -> float:
        """An upper bound on the torque between the eccentric and the main shaft."""
        return max(self.push, self.pull) * self.dimensions.mechanism.crank

    @property
    def winding_torque(self) -> float:
        """The main shaft's greatest torque in the dwell, as it compresses the spring."""
        rest = self.dimensions.mechanism.resting
        arm = (rest.b.conjugate() * (rest.c - rest.b)).imag / self.dimensions.mechanism.coupler
        return float(abs(self.dwell_pull * arm).max())

    @property
    def bounce(self) -> float:
        """The shaft angle during which the rocker bounces on the stop."""
        return self.loads.bounce(self.spring.preload)

    @property
    def bounce_height(self) -> float:
        """The height of the first bounce, at the stop."""
        return self.loads.bounce_height(self.spring.preload)

    @property
    def rest(self) -> float:
        """The effective dwell: the shaft angle during which the rocker is at rest."""
        return max(self.dimensions.mechanism.phases.dwell - self.bounce, 0.0)

    @property
    def mean_force(self) -> float:
        """The magnitude of the coupler's force, averaged over one revolution."""
        dwell = self.dimensions.mechanism.phases.dwell / math.tau
        resting, swinging = np.mean(abs(self.dwell_pull)), np.mean(self.loads.swing_force)
        return float(dwell * resting + (1 - dwell) * swinging)


def modulus(material: Material) -> float:
    """Return the material's elastic modulus in internal units."""
    return material.elastic_modulus_GPa * GPA


def allowed_bounce(dwell: float, limits: LinkageLimits) -> float:
    """Return the shaft angle that the bounce may last, which is at most half the dwell."""
    return min(math.radians(limits.max_bounce), dwell / 2)


def dynamics_of(dimensions: Dimensions, limits: LinkageLimits) -> Dynamics:
    """Return the dynamics, with the pocket lengthened to fit the spring that the rocker needs."""
    while True:
        kit = Kit.of(dimensions)
        loads = _loads(dimensions, kit)
        preload = dimensions.linkage.preload_N or _ample_preload(loads, limits)
        outside, travel = dimensions.size_class.spring, dimensions.mechanism.travel
        spring = choose_spring(outside, preload, travel, limits.max_spring_stress_MPa, loads.speed)
        # The loop ends, because the pocket only grows and the set of springs is finite.
        if spring.least_pocket <= dimensions.pocket:
            return Dynamics(dimensions, kit, loads, spring)
        dimensions = replace(dimensions, pocket=spring.least_pocket)


def _ample_preload(loads: LinkageLoads, limits: LinkageLimits) -> float:
    settling = loads.bounce(1.0) / allowed_bounce(loads.mechanism.phases.dwell, limits)
    needed = max(limits.min_linkage_safety * loads.holding_force, settling)
    return float(_PRELOAD_STEP * max(math.ceil(needed / _PRELOAD_STEP), 1))


def _loads(dimensions: Dimensions, kit: Kit) -> LinkageLoads:
    linkage = dimensions.linkage
    materials = dimensions.steel, dimensions.wear_steel, dimensions.slideway_steel
    steel, wear_steel, slideway_steel = (material.density_kg_m3 * KG_M3 for material in materials)
    swinging = kit.rocker, kit.cover, kit.rear_cover or kit.cover
    head = sum(moments(part, dimensions.hub).polar for part in swinging)
    flange = moments(kit.rocker_flange).polar if kit.rocker_flange else 0.0
    # The coupler's mass is shared between its eyes so as to keep its centre of gravity.
    coupler_share = moments(kit.coupler).along_x / dimensions.mechanism.coupler
    slider = moments(kit.slider).volume + moments(kit.pin).volume
    return LinkageLoads(
        dimensions.mechanism,
        speed=linkage.speed_rpm * RPM,
        rocker_inertia=slideway_steel * head + steel * flange,
        bar_inertia=linkage.inertia_kg_m2 * KG_M2,
        pin_mass=wear_steel * slider + steel * coupler_share,
        resistance=linkage.resistance_Nm * NEWTON_METRE,
        restitution=linkage.restitution,
    )
