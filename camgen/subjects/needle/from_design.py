"""The design's needle in the terms of the mechanics."""

import math
from typing import NamedTuple

from camgen.design.machine import Needle
from camgen.design.materials import BUILT_IN, Material
from camgen.design.root import Design
from camgen.subjects.needle.butt import Butt
from camgen.units import GPA, GRAM

_FIRST_YIELD, _SHAKEDOWN = 1.8, 4 / math.sqrt(3)
"""Peak pressures of a line contact, in yield strengths, by Hertz and von Mises: where the face
first yields, and above which it keeps deforming under a repeated load."""
_BEARING_STEEL = float(BUILT_IN["100Cr6"]["yield_MPa"])


class ContactLimits(NamedTuple):
    running: float
    impact: float


def contact_limits(design: Design, material: Material) -> ContactLimits:
    """The contact stresses that a face of that material may bear.

    The design's own limits are for hardened bearing steel. Anything weaker is also held to what
    its yield strength allows.
    """
    running, impact = design.limits.max_contact_stress_MPa, design.limits.max_impact_stress_MPa
    if (strength := material.yield_MPa) < _BEARING_STEEL:
        running, impact = min(running, _FIRST_YIELD * strength), min(impact, _SHAKEDOWN * strength)
    return ContactLimits(running, impact)


def butt_of(needle: Needle) -> Butt:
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
