"""The impact of a butt on a straight, elastic face.

The ideal compliance is from "Efficiency of elastic wedges of knitting machines" (Visnyk of
Chernihiv State Technological University 3 (59), 2012); the rest is derived. A force is
horizontal, as in that paper, and a load is normal to the face.
"""

import math
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from camgen.subjects.needle.butt import Butt, drive_share, impact_force, rigid_compliance
from camgen.subjects.wedge.mechanics.elasticity import Isotropic
from camgen.units import Array

Value = TypeVar("Value", float, Array)


class StripResponse(NamedTuple, Generic[Value]):
    """The response of one strip to the butts, or of many strips as arrays."""

    compliance: Value
    """The compliance normal to the face, at the landing point."""
    impact: Value
    """The needle's impact force on the strip as a massless spring."""
    first_contact: Value
    """The impact force on the strip's own mass, before the strip has deflected."""
    deflection: Value
    """The deflection along the travel. This and the next three include the running butts."""
    stress: Value
    closing: Value
    """How much narrower the slot becomes."""
    stiffening: Value
    """The fraction by which stretching would raise the load at that deflection."""
    frequency: Value


class Ideal(NamedTuple):
    """The published model's result for a strip that deflects exactly as far as allowed."""

    compliance: float
    """The compliance δ′ of the butt and the face together."""
    force: float
    reduction: float


@dataclass(frozen=True)
class WedgeConditions:
    """The operating conditions: the stream of butts, and the angle of the face."""

    butt: Butt
    speed: float
    angle: float
    pitch: float
    """The distance between needles, along the travel."""

    @property
    def jams(self) -> bool:
        """Whether friction jams the needle at this angle."""
        return drive_share(self.butt, self.angle) <= 0

    @property
    def rigid_compliance(self) -> float:
        """The compliance δ′ of the butt on a rigid face."""
        return rigid_compliance(self.butt, self.angle)

    @property
    def rigid_force(self) -> float:
        """The impact force on a rigid face."""
        return impact_force(self.butt, self.speed, self.angle, self.rigid_compliance)

    @property
    def running_force(self) -> float:
        """The force that keeps one needle moving against its resistance."""
        return math.inf if self.jams else self.butt.resistance / drive_share(self.butt, self.angle)

    @property
    def force_per_load(self) -> float:
        """The horizontal force for each newton of normal load, with friction."""
        return math.sin(self.angle) + self.butt.friction * math.cos(self.angle)

    @property
    def running_load(self) -> float:
        """The running force as a normal load."""
        return self.running_force / self.force_per_load

    @property
    def needle_speed(self) -> float:
        """The speed of a needle that follows the face."""
        return self.speed * math.tan(self.angle)

    @property
    def needle_mass(self) -> float:
        """The needle's effective mass along the face's normal, with friction."""
        share = drive_share(self.butt, self.angle) * self.force_per_load * math.cos(self.angle)
        return self.butt.mass / share

    @property
    def butt_compliance(self) -> float:
        """The butt's own compliance along the face's normal."""
        return self.rigid_compliance * math.cos(self.angle) * self.force_per_load

    @property
    def spacing(self) -> float:
        """The distance from one butt to the next, along the face."""
        return self.pitch / math.cos(self.angle)

    @property
    def arrival_rate(self) -> float:
        """The number of butts that arrive each second."""
        return self.speed / self.pitch

    def ideal(self, deflection: float) -> Ideal:
        """Return the published model for a face that deflects by `deflection` along the travel."""
        if self.jams:
            return Ideal(math.nan, math.inf, math.nan)
        rigid = self.rigid_compliance
        half = deflection / math.sin(2 * self.angle) / (self.rigid_force * rigid)
        reduction = half + math.sqrt(half**2 + 1)
        return Ideal(rigid * reduction**2, self.rigid_force / reduction, reduction)

    def total_compliance(self, normal: Value) -> Value:
        """Return δ′ for the butt on a face whose own normal compliance is `normal`."""
        return self.rigid_compliance + normal / (math.cos(self.angle) * self.force_per_load)

    def impact(self, normal: Value) -> Value:
        """Return the impact force on a massless face with that normal compliance."""
        softening = self.total_compliance(normal) / self.rigid_compliance
        force: Value = self.rigid_force / softening**0.5
        return force

    def impact_time(self, normal: Value) -> Value:
        """Return the impact's duration, which is half a period of the needle on the spring."""
        mass = self.butt.mass / drive_share(self.butt, self.angle)
        time: Value = math.pi * (mass * self.total_compliance(normal)) ** 0.5
        return time

    def impact_load(self, normal: Value) -> Value:
        """Return the impact's peak load. Impacts that overlap are added as half sines."""
        lag = np.minimum(math.pi / (self.arrival_rate * self.impact_time(normal)), math.pi)
        overlap = np.sin(np.round(math.pi / lag) * lag / 2) / np.sin(lag / 2)
        load: Value = overlap * self.impact(normal) / self.force_per_load
        return load

    def first_contact(self, strip_mass: Value) -> Value:
        """Return the impact force between the needle and a free, rigid mass."""
        force: Value = self.rigid_force * (strip_mass / (strip_mass + self.needle_mass)) ** 0.5
        return force


def first_impact(response: StripResponse[Value]) -> Value:
    """Return the static first impact force: the higher of the two estimates."""
    force: Value = np.maximum(response.impact, response.first_contact)
    return force


def pulsating_strength(endurance: float, tensile: float, yielding: float) -> float:
    """Return the fatigue limit of a zero-to-peak stress, by Goodman's line and at most yield."""
    return min(2 / (1 / endurance + 1 / tensile), yielding)


def as_pulsating(highest: Array, lowest: Array, endurance: float, tensile: float) -> Array:
    """Return the zero-to-peak stress that is as near to Goodman's line as that stress cycle."""
    return highest - np.minimum(lowest, 0) * (tensile - endurance) / (tensile + endurance)


def beam_response(
    conditions: WedgeConditions,
    elastic: Isotropic,
    breadth: float,
    depth: Array,
    before: Array,
    after: Array,
    is_closed: bool,
) -> StripResponse[Array]:
    """Return an estimate for beams that extend `before` and `after` the landing point.

    A closed beam is clamped at both ends, and an open one only at the exit. The running butts
    act as a distributed load.
    """
    span, butts = before + after, after / conditions.spacing
    rigidity = elastic.elastic_modulus * breadth * depth**3 / 12
    line_mass = elastic.density * breadth * depth
    if is_closed:
        compliance = (before * after / span) ** 3 / (3 * rigidity)
        lever = before * after * np.maximum(before, after) / span**2
        mass, root, stretch = 0.37 * line_mass * span, 22.37, 0.75 / depth**2
        sag, bending = 0.5 + butts * after / span, 0.5 + 0.9 * butts
    else:
        compliance, lever = after**3 / (3 * rigidity), after
        mass, root, stretch = 0.24 * line_mass * span**3 / after**2, 3.516, 1 / after**2
        sag, bending = 0.5 + 0.375 * butts, 0.5 + 0.5 * butts
    load = conditions.impact_load(compliance)
    deflection = compliance * (load + conditions.running_load * sag)
    moment = lever * (load + conditions.running_load * bending)
    return StripResponse(
        compliance=compliance,
        impact=conditions.impact(compliance),
        first_contact=conditions.first_contact(mass),
        deflection=deflection * math.sin(conditions.angle),
        stress=6 * moment / (breadth * depth**2),
        closing=deflection,
        stiffening=stretch * deflection**2,
        frequency=root / math.tau * np.sqrt(rigidity / line_mass) / span**2,
    )
