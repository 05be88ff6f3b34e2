"""What a design asks of its wedge: the duty, the limits, and the sizes left to choose."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Generic

import numpy as np

from camgen.design.materials import Material
from camgen.design.root import Design
from camgen.design.wedge import Wedge
from camgen.model.part import Part
from camgen.subjects.needle.butt import contact_modulus, contact_stress
from camgen.subjects.needle.from_design import ContactLimits, butt_of, contact_limits
from camgen.subjects.wedge.mechanics.elasticity import Metal
from camgen.subjects.wedge.mechanics.strip import (
    Ideal,
    StripResponse,
    Value,
    WedgeDuty,
    pulsating_strength,
)
from camgen.subjects.wedge.parts.forms import WEDGE_FORMS
from camgen.subjects.wedge.parts.part import wedge_part
from camgen.subjects.wedge.parts.placing import Placing
from camgen.subjects.wedge.parts.shape import (
    LIGAMENT,
    SLOT_TOLERANCE,
    WedgeShape,
    exit_ligament,
    room_for_screws,
    round_up_to,
)
from camgen.units import GPA, KG_M3, METRE, Array

_BREADTH = 4.0
"""Of a strip, by default. Assumed, as is the next."""
_TIP = 1.5
"""From an open strip's tip to the landing point."""


@dataclass(frozen=True)
class StripLimits(Generic[Value]):
    """The limits on a `StripResponse`, for both the sizing and the checks."""

    deflection: float
    stress: float
    closing: Value
    frequency: float
    stiffening: float

    def usage(self, response: StripResponse[Value]) -> dict[str, Value]:
        """The share of each limit that is used up, by the last word of its check's id."""
        return {
            "deflection": response.deflection / self.deflection,
            "fatigue": response.stress / self.stress,
            "closing": response.closing / self.closing,
            "resonance": self.frequency / response.frequency,
            "linear": response.stiffening / self.stiffening,
        }


@dataclass(frozen=True)
class WedgeRequest:
    """A design's wedge, before it is sized.

    A strip's `depth` is its size in the direction in which it gives; `breadth` is the other.
    """

    design: Design

    @property
    def wedge(self) -> Wedge:
        assert self.design.wedge is not None
        return self.design.wedge

    @property
    def form(self) -> type[WedgeShape]:
        return WEDGE_FORMS[self.wedge.form]

    @cached_property
    def duty(self) -> WedgeDuty:
        machine = self.design.machine
        return WedgeDuty(
            butt_of(self.design.needle),
            machine.speed,
            math.radians(self.wedge.angle),
            machine.pitch,
        )

    @property
    def ideal(self) -> Ideal:
        return self.duty.ideal(self.wedge.max_deflection)

    @property
    def resistances(self) -> tuple[float, float]:
        return self.design.needle.resistances

    def resistance_steps(self, count: int) -> Array:
        """That many over the range. A flight's length goes as 1/F, so the least lie closest."""
        least, greatest = self.resistances
        return least + (greatest - least) * np.linspace(0, 1, count if greatest > least else 1) ** 2

    def duty_at(self, resistance: float) -> WedgeDuty:
        return replace(self.duty, butt=replace(self.duty.butt, resistance=resistance))

    @property
    def can_be_sized(self) -> bool:
        return not self.duty.jams and self.longest_face >= self.shortest_face[0] - 1e-9

    @cached_property
    def material(self) -> Material:
        return self.design.material(self.wedge.material)

    @property
    def metal(self) -> Metal:
        steel = self.material
        return Metal(steel.elastic_modulus_GPa * GPA, steel.poisson, steel.density_kg_m3 * KG_M3)

    @property
    def strength(self) -> float:
        steel = self.material
        endurance = steel.endurance * self.wedge.surface_factor
        return pulsating_strength(endurance, steel.tensile_MPa, steel.yield_MPa)

    @property
    def contact_limits(self) -> ContactLimits:
        return contact_limits(self.design, self.material)

    def contact_stress(self, force: float) -> float:
        """Hertz's peak pressure on the face, under that horizontal force."""
        butt, metal = self.duty.butt, self.metal
        modulus = contact_modulus(butt, metal.elastic_modulus, metal.poisson)
        # The run-out is convex, so it bears the butt on less metal than the straight face does.
        bulge = 1 / (self.run_out + butt.edge_radius) if self.run_out else 0.0
        load = force / self.duty.force_per_load
        return float(contact_stress(butt, modulus, np.array(load), np.array(bulge)))

    @property
    def run_out(self) -> float:
        return self.wedge.run_out or 0.0

    @property
    def working_length(self) -> float:
        """The face's length from the landing point on."""
        wedge, angle = self.wedge, self.duty.angle
        if wedge.lift is None:
            return wedge.face_length - self.landing(0.0)
        return (wedge.lift - self.run_out * (1 - math.cos(angle))) / math.sin(angle) + self.run_out

    def landing(self, slot_length: Value) -> Value:
        """Where the butt lands. With `lift` it is as soon as that slot and the screws allow."""
        wedge = self.wedge
        if wedge.landing or wedge.lift is None:
            usual = wedge.face_length / 2 if wedge.slot == "closed" else _TIP
            return 0.0 * slot_length + (wedge.landing or usual)
        face = np.maximum(slot_length + self.ligaments, self.working_length + _TIP)
        # A longer face takes larger screws, and then has room to spare.
        face = np.maximum(face, room_for_screws(float(np.min(face)), self.design.limits.min_wall))
        tenths: Value = np.ceil(10 * (face - self.working_length) - 1e-6)
        return tenths / 10

    def face_length(self, slot_length: Value) -> Value:
        if self.wedge.lift is None:
            return 0.0 * slot_length + self.wedge.face_length
        return self.landing(slot_length) + self.working_length

    @property
    def longest_face(self) -> float:
        """The face's length with the longest slot that may be chosen."""
        face = self.working_length + _TIP
        if self.wedge.slot == "closed":
            # Less a tenth, as the landing point is rounded up.
            face = max(face, self.wedge.face_length - 0.1)
        slot = face - self.ligaments
        return float(self.face_length(self.wedge.slot_length or max(slot, self.shortest_slot)))

    @property
    def breadth(self) -> float:
        given: float | None = getattr(self.wedge, self.form.BREADTH_KEY)
        return given or min(max(_BREADTH, math.ceil(self.duty.butt.contact_length + 0.5)), 12.0)

    @property
    def depths(self) -> Array:
        given = getattr(self.wedge, self.form.DEPTH_KEY)
        return np.array([given] if given else self.form.DEPTHS)

    @property
    def shortest_slot(self) -> float:
        return self.wedge.slot_length or round_up_to(max(4, 2 * (self.wedge.slot_width or 0)), 0.1)

    @property
    def ligaments(self) -> float:
        """The length of face that the slot must leave."""
        return LIGAMENT * (self.wedge.slot == "closed") + exit_ligament(self.run_out)

    @property
    def shortest_face(self) -> tuple[float, str]:
        """Its length, and what it must hold."""
        slot, wall = self.shortest_slot, self.design.limits.min_wall
        return max(
            (
                slot + self.ligaments,
                f"a {slot:g} mm slot and {self.ligaments:g} mm of metal beyond it",
            ),
            (
                room_for_screws(self.longest_face, wall),
                "a body with two screws",
            ),
        )

    @property
    def slot_lengths(self) -> Array:
        """The slot lengths to choose from: whole tenths, unless it is given."""
        if self.wedge.slot_length:
            return np.array([self.wedge.slot_length])
        longest = self.longest_face - self.ligaments + 1e-6
        return np.arange(round(10 * self.shortest_slot), math.floor(10 * longest) + 1) / 10

    def slot_width(self, depth: Value, slot_length: Value) -> Value:
        usual: Any = self.form.usual_slot_width(np.asarray(depth, float))
        # A short slot is at most half as wide as it is long, which a given width already is.
        width: Value = np.minimum(self.wedge.slot_width or usual, slot_length / 2)
        return width

    def shape(self, depth: float, slot_length: float) -> WedgeShape:
        wedge, form = self.wedge, self.form
        sizes = {form.DEPTH_KEY: depth, form.BREADTH_KEY: float(self.breadth)}
        return form(
            slot=wedge.slot,
            angle=self.duty.angle,
            face_length=float(self.face_length(slot_length)),
            landing=float(self.landing(slot_length)),
            thickness=sizes["thickness"],
            strip_width=sizes["strip_width"],
            slot_length=slot_length,
            slot_width=float(self.slot_width(depth, slot_length)),
            bend_radius=wedge.bend_radius or round_up_to(1.5 * sizes["thickness"], 0.5),
            k_factor=wedge.k_factor,
            wall=self.design.limits.min_wall,
            run_out=self.run_out,
            slot_at_exit=wedge.lift is not None,
        )

    def part(self, shape: WedgeShape) -> Part:
        return wedge_part(shape, self.material, self.wedge.strip_tolerance)

    def placing(self, part: Part) -> Placing:
        """The part as it stands in this machine, with its duty on it."""
        rotation, action = self.design.machine.rotation, self.wedge.action
        duty = (
            f"Duty: {action}s the needle at {self.wedge.angle:g}°, with the butts moving along "
            f"{'+' if rotation == 'cw' else '-'}X at {self.duty.speed / METRE:.3g} m/s against "
            f"{self.resistance_in_words}. The strip is checked for no other."
        )
        return Placing(
            replace(part, notes=(duty, *part.notes)), rotation == "ccw", action == "raise"
        )

    @property
    def resistance_in_words(self) -> str:
        least, greatest = self.resistances
        if not greatest:
            return "zero resistance"
        return f"a resistance of {f'{least:g} to ' if least < greatest else ''}{greatest:g} N"

    def allowed(self, slot_width: Value) -> StripLimits[Value]:
        limits = self.design.limits
        return StripLimits(
            deflection=self.wedge.max_deflection,
            stress=self.strength / limits.min_strip_safety,
            closing=slot_width - SLOT_TOLERANCE,
            frequency=limits.min_strip_frequency_ratio * self.duty.arrival_rate,
            stiffening=limits.max_strip_stiffening,
        )
