"""A butt that lands on a straight face which gives.

The ideal compliance is from "Efficiency of elastic wedges of knitting machines" (Visnyk of
Chernihiv State Technological University 3 (59), 2012); the rest is derived. A force is
horizontal, as in that paper, and a load is normal to the face.
"""

import math
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from camgen.subjects.needle.butt import Butt, drive_share, impact_force, rigid_compliance
from camgen.units import Array

Value = TypeVar("Value", float, Array)


class StripResponse(NamedTuple, Generic[Value]):
    """What the butts do to one strip, or to each of many."""

    compliance: Value
    """Normal to the face, where the butt lands."""
    blow: Value
    """Of the needle on the strip as a spring."""
    first_contact: Value
    """Of the butt on the strip's own mass, before the spring has moved."""
    deflection: Value
    """Along the travel. This and the next three include the running butts."""
    stress: Value
    closing: Value
    """How much narrower the slot gets."""
    stiffening: Value
    """The share by which stretching would raise the load at that deflection."""
    frequency: Value


class Ideal(NamedTuple):
    compliance: float
    """δ′, of butt and face together."""
    force: float
    reduction: float


@dataclass(frozen=True)
class WedgeDuty:
    """The stream of butts, and the face that they meet."""

    butt: Butt
    speed: float
    angle: float
    pitch: float
    """From one needle to the next, along the travel."""

    @property
    def jams(self) -> bool:
        return drive_share(self.butt, self.angle) <= 0

    @property
    def rigid_compliance(self) -> float:
        return rigid_compliance(self.butt, self.angle)

    @property
    def rigid_force(self) -> float:
        return impact_force(self.butt, self.speed, self.angle, self.rigid_compliance)

    @property
    def running_force(self) -> float:
        """What keeps one needle moving against its resistance."""
        return math.inf if self.jams else self.butt.resistance / drive_share(self.butt, self.angle)

    @property
    def force_per_load(self) -> float:
        return math.sin(self.angle) + self.butt.friction * math.cos(self.angle)

    @property
    def running_load(self) -> float:
        return self.running_force / self.force_per_load

    @property
    def needle_speed(self) -> float:
        """The speed of a needle that rides the face."""
        return self.speed * math.tan(self.angle)

    @property
    def needle_mass(self) -> float:
        """The needle's mass as the face feels it along its normal, with the friction."""
        share = drive_share(self.butt, self.angle) * self.force_per_load * math.cos(self.angle)
        return self.butt.mass / share

    @property
    def butt_compliance(self) -> float:
        """The butt's own, along the face's normal."""
        return self.rigid_compliance * math.cos(self.angle) * self.force_per_load

    @property
    def spacing(self) -> float:
        """The distance from one butt to the next, along the face."""
        return self.pitch / math.cos(self.angle)

    @property
    def arrival_rate(self) -> float:
        return self.speed / self.pitch

    def ideal(self, give: float) -> Ideal:
        """The published model, for a face that gives just `give` along the travel."""
        if self.jams:
            return Ideal(math.nan, math.inf, math.nan)
        rigid = self.rigid_compliance
        half = give / math.sin(2 * self.angle) / (self.rigid_force * rigid)
        reduction = half + math.sqrt(half**2 + 1)
        return Ideal(rigid * reduction**2, self.rigid_force / reduction, reduction)

    def total_compliance(self, normal: Value) -> Value:
        """δ′ of the butt on a face whose own compliance along its normal is `normal`."""
        return self.rigid_compliance + normal / (math.cos(self.angle) * self.force_per_load)

    def blow(self, normal: Value) -> Value:
        softening = self.total_compliance(normal) / self.rigid_compliance
        force: Value = self.rigid_force / softening**0.5
        return force

    def blow_time(self, normal: Value) -> Value:
        """Half a period of the needle on the spring."""
        mass = self.butt.mass / drive_share(self.butt, self.angle)
        time: Value = math.pi * (mass * self.total_compliance(normal)) ** 0.5
        return time

    def blow_load(self, normal: Value) -> Value:
        """The peak load of the blows. If they overlap, that of the sum of their half sines."""
        lag = np.minimum(math.pi / (self.arrival_rate * self.blow_time(normal)), math.pi)
        overlap = np.sin(np.round(math.pi / lag) * lag / 2) / np.sin(lag / 2)
        load: Value = overlap * self.blow(normal) / self.force_per_load
        return load

    def first_contact(self, strip_mass: Value) -> Value:
        """The rigid blow, between the needle and a free mass in place of a wall."""
        force: Value = self.rigid_force * (strip_mass / (strip_mass + self.needle_mass)) ** 0.5
        return force


def peak_force(response: StripResponse[Value]) -> Value:
    force: Value = np.maximum(response.blow, response.first_contact)
    return force


def pulsating_strength(endurance: float, tensile: float, yielding: float) -> float:
    """The peak of a stress that pulses from zero for ever: on Goodman's line, and elastic."""
    return min(2 / (1 / endurance + 1 / tensile), yielding)


def as_pulsating(highest: Array, lowest: Array, endurance: float, tensile: float) -> Array:
    """The peak of a stress from zero that is as near Goodman's line as one that reverses."""
    return highest - np.minimum(lowest, 0) * (tensile - endurance) / (tensile + endurance)


def beam_response(
    duty: WedgeDuty,
    elastic_modulus: float,
    density: float,
    breadth: float,
    depth: Array,
    before: Array,
    after: Array,
    is_closed: bool,
) -> StripResponse[Array]:
    """A first guess, for beams that reach `before` and `after` the landing point.

    A closed beam is clamped at both ends, an open one only downstream. The running butts are
    smeared along it.
    """
    span, riders = before + after, after / duty.spacing
    rigidity, line_mass = elastic_modulus * breadth * depth**3 / 12, density * breadth * depth
    if is_closed:
        compliance = (before * after / span) ** 3 / (3 * rigidity)
        lever = before * after * np.maximum(before, after) / span**2
        mass, root, stretch = 0.37 * line_mass * span, 22.37, 0.75 / depth**2
        sag, bending = 0.5 + riders * after / span, 0.5 + 0.9 * riders
    else:
        compliance, lever = after**3 / (3 * rigidity), after
        mass, root, stretch = 0.24 * line_mass * span**3 / after**2, 3.516, 1 / after**2
        sag, bending = 0.5 + 0.375 * riders, 0.5 + 0.5 * riders
    load = duty.blow_load(compliance)
    give = compliance * (load + duty.running_load * sag)
    moment = lever * (load + duty.running_load * bending)
    return StripResponse(
        compliance=compliance,
        blow=duty.blow(compliance),
        first_contact=duty.first_contact(mass),
        deflection=give * math.sin(duty.angle),
        stress=6 * moment / (breadth * depth**2),
        closing=give,
        stiffening=stretch * give**2,
        frequency=root / math.tau * np.sqrt(rigidity / line_mass) / span**2,
    )
