"""Conversion of the design's needle and limits to the types of the mechanics."""

import math
from typing import NamedTuple

from camgen.design.machine import Needle
from camgen.design.materials import BUILT_IN, Material
from camgen.design.root import Design
from camgen.subjects.needle.butt import Butt
from camgen.units import GPA, GRAM

_FIRST_YIELD, _SHAKEDOWN = 1.8, 4 / math.sqrt(3)
"""Peak pressures of a line contact, as multiples of the yield strength, by Hertz and von Mises. The
face yields at the first. Above the second it keeps deforming under a repeated load."""
_BEARING_STEEL = float(BUILT_IN["100Cr6"]["yield_MPa"])


class ContactLimits(NamedTuple):
    """The allowable contact stresses, in running and in an impact."""

    running: float
    impact: float


def contact_limits(design: Design, material: Material) -> ContactLimits:
    """Return the allowable contact stresses for a face of that material.

    The design's limits are for hardened bearing steel. A weaker material is also limited by its
    yield strength.
    """
    running, impact = design.limits.max_contact_stress_MPa, design.limits.max_impact_stress_MPa
    if (strength := material.yield_MPa) < _BEARING_STEEL:
        running, impact = min(running, _FIRST_YIELD * strength), min(impact, _SHAKEDOWN * strength)
    return ContactLimits(running, impact)


def butt_of(needle: Needle) -> Butt:
    """Return the needle's butt, in internal units."""
    return Butt(
        mass=needle.mass_g * GRAM,
        height=needle.butt_height,
        thickness=needle.butt_thickness,
        contact_length=needle.contact_length,
        lever_a=needle.lever_a,
        lever_b=needle.lever_b,
        friction=needle.friction,
        resistance=needle.resistance_N,
        elastic_modulus=needle.elastic_modulus_GPa * GPA,
        shear_modulus=needle.shear_modulus_GPa * GPA,
        flat=needle.butt_thickness - 2 * needle.edge_radius if needle.edge_radius else 0.0,
    )
