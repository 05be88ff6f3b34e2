"""The force and the contact stress of a blow, at any angle of the face."""

import math
from typing import NamedTuple

from camgen.subjects.needle.butt import Butt, compliance_terms
from camgen.subjects.needle.simulation import Impact

_LOCAL_YIELD = 1.16
"""The paper's factor for the flattening of the line of contact."""
_SHARP = 0.95
"""A boundary that bends this tightly, in the butt's edge's own curvatures, goes round a sharp edge
of the cam. That edge is taken as eased to the butt's radius."""


class ImpactLoad(NamedTuple):
    """What a blow does. Each figure is infinite if the needle jams, or strikes a cam's end."""

    force: float
    """Horizontal."""
    stress: float


def full_compliance(butt: Butt, angle: float) -> float:
    """How far the needle moves in a blow for each newton normal to the face.

    Beside bending and twist it has the terms that the paper drops at 56°, which take over on a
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
    """The blow at that speed of the machine, with the contact's `modulus`.

    `impedance` is the most force that the needle's own length can put up for a unit closing speed.
    """
    angle, impact_slope = math.atan(abs(impact.slope)), impact.impact_slope * speed
    sin, cos, mu = math.sin(angle), math.cos(angle), butt.friction
    # The shares of the normal force that act along the travel and along the needle, as in running.
    sense = 1 if impact.is_driven else -1
    sideways = abs(sin + sense * mu * cos)
    along = cos - sense * (mu * sin + butt.groove_friction * sideways)
    compliance = full_compliance(butt, angle)
    if along <= 0 or compliance <= 0 or impact_slope == math.inf:
        return ImpactLoad(math.inf, math.inf)
    normal = impact_slope * min(math.sqrt(butt.mass / (along * compliance)), impedance / along)
    bulge = impact.curvature if impact.side == "upper" else -impact.curvature
    wrapped = butt.edge_radius * bulge
    radius = butt.edge_radius * (0.5 if wrapped > _SHARP else 1 - wrapped)
    return ImpactLoad(
        normal * sideways, math.sqrt(normal * modulus / (math.pi * butt.contact_length * radius))
    )
