"""The force and the contact stress of an impact, at any angle of the face."""

import math
from typing import NamedTuple

from camgen.subjects.needle.butt import Butt, compliance_terms
from camgen.subjects.needle.simulation import Impact

_LOCAL_YIELD = 1.16
"""The factor for the flattening of the line of contact, from the paper that `butt` cites."""
_SHARP = 0.95
"""A boundary with this share of the curvature of the butt's edge goes around a sharp edge of the
cam. That edge is assumed to be rounded to the butt's radius."""


class ImpactLoad(NamedTuple):
    """The load in one impact. It is infinite if the needle jams or hits the end of a cam."""

    force: float
    """The horizontal force."""
    stress: float


def full_compliance(butt: Butt, angle: float) -> float:
    """Return the needle's deflection in an impact, per newton normal to the face.

    Besides bending and twist, it includes the terms that the paper drops at 56°. They dominate on a
    shallow face: the flattening of the contact, and the butt's bending along the needle.
    """
    sin, cos, modulus = math.sin(angle), math.cos(angle), butt.elastic_modulus
    sideways = math.tan(angle) * sum(compliance_terms(butt, angle)) if angle else 0.0
    flattening = 2 * _LOCAL_YIELD / (modulus * butt.contact_length * cos)
    lengthwise = 4 * butt.lever_a**3 / (modulus * butt.thickness * butt.height**3)
    return (
        (sin + butt.friction * cos) * sideways
        + flattening
        + (cos - butt.friction * sin) * lengthwise
    )


def impact_load(
    impact: Impact, butt: Butt, modulus: float, impedance: float, speed: float
) -> ImpactLoad:
    """Return the load of the impact at that machine speed.

    `modulus` is the contact modulus. `impedance` is the needle's, and limits the force per unit of
    impact velocity.
    """
    angle, velocity = math.atan(abs(impact.slope)), impact.impact_slope * speed
    sin, cos, mu = math.sin(angle), math.cos(angle), butt.friction
    # The shares of the normal force that act along the travel and along the needle, as in running.
    sense = 1 if impact.is_driven else -1
    sideways = abs(sin + sense * mu * cos)
    along = cos - sense * (mu * sin + butt.groove_friction * sideways)
    compliance = full_compliance(butt, angle)
    if along <= 0 or compliance <= 0 or velocity == math.inf:
        return ImpactLoad(math.inf, math.inf)
    normal = velocity * min(math.sqrt(butt.mass / (along * compliance)), impedance / along)
    convexity = impact.curvature if impact.side == "upper" else -impact.curvature
    wrapped = butt.edge_radius * convexity
    radius = butt.edge_radius * (0.5 if wrapped > _SHARP else 1 - wrapped)
    return ImpactLoad(
        normal * sideways, math.sqrt(normal * modulus / (math.pi * butt.contact_length * radius))
    )
