"""Forces between a cam's face and the needle's butt. Angles are the face's, from the travel.

The compliance is from "Efficiency of elastic wedges of knitting machines" (Visnyk of Chernihiv
State Technological University 3 (59), 2012). The force formulas are derived, and reproduce
that paper's results.
"""

import math
from dataclasses import dataclass

import numpy as np

from camgen.units import Array


@dataclass(frozen=True)
class Butt:
    """The needle's butt, with the needle's mass, friction and elasticity."""

    mass: float
    """The mass of the whole needle."""
    height: float
    thickness: float
    contact_length: float
    lever_a: float
    lever_b: float
    friction: float
    resistance: float
    elastic_modulus: float
    shear_modulus: float
    flat: float = 0.0
    """The width of the flat between its two edge radii; zero if it is fully rounded."""

    @property
    def edge_radius(self) -> float:
        """The radius of the edges that touch the cams."""
        return (self.thickness - self.flat) / 2

    @property
    def groove_friction(self) -> float:
        """λ: the friction in the needle's groove, per newton of horizontal force."""
        return self.friction * (2 * self.lever_a + self.lever_b) / self.lever_b

    @property
    def jam_angle(self) -> float:
        """The angle at which `drive_share` reaches zero."""
        return math.atan2(1, self.groove_friction) - math.atan(self.friction)

    def friction_that_jams(self, angle: float) -> float:
        """Return the friction at which the needle jams at that angle; not positive from 90° on."""
        leverage = 1 + 2 * self.lever_a / self.lever_b
        sin, cos = math.sin(angle), math.cos(angle)
        linear = (1 + leverage) * sin
        return 2 * cos / (linear + math.sqrt(linear**2 + 4 * leverage * cos**2))


def drive_share(butt: Butt, angle: float) -> float:
    """Return K, the share of a horizontal force that is left to move the needle."""
    return 1 / math.tan(angle + math.atan(butt.friction)) - butt.groove_friction


def compliance_terms(butt: Butt, angle: float) -> tuple[float, float]:
    """Return the butt's compliance in bending and in twist. The twist is limited to at least 0."""
    height, thickness, arm = butt.height, butt.thickness, butt.lever_a
    second_moment = height * thickness**3 / 12
    torsion_constant = (height - 0.63 * thickness) * thickness**3 / 3
    bending = arm**3 / (3 * butt.elastic_modulus * second_moment)
    twist = height * arm * (height - thickness / math.tan(angle))
    return bending, max(twist, 0.0) / (4 * butt.shear_modulus * torsion_constant)


def rigid_compliance(butt: Butt, angle: float) -> float:
    """Return δ′, the compliance of the butt against a rigid cam."""
    return math.tan(angle) * sum(compliance_terms(butt, angle))


def impact_force(butt: Butt, speed: float, angle: float, compliance: float) -> float:
    """Return the horizontal force when a butt hits a face at `speed`; infinite if it jams."""
    share = drive_share(butt, angle)
    if share <= 0:
        return math.inf
    return speed * math.tan(angle) * math.sqrt(butt.mass / (share * compliance))


def normal_force(butt: Butt, angle: Array, demand: Array) -> Array:
    """Return the force normal to the face; infinite where the needle jams.

    `demand` is mass times acceleration along the needle's motion, plus the resistance. While it is
    positive one face drives the needle; otherwise the other face brakes it.
    """
    mu, groove, sin, cos = butt.friction, butt.groove_friction, np.sin(angle), np.cos(angle)
    driving = cos - mu * sin - groove * (sin + mu * cos)
    braking = cos + mu * sin + groove * abs(sin - mu * cos)
    share = np.where(demand >= 0, driving, braking)
    force: Array = np.full(np.shape(share), np.inf)
    np.divide(abs(demand), share, out=force, where=share > 0)
    return force


def contact_modulus(butt: Butt, elastic_modulus: float, poisson: float) -> float:
    """Return Hertz's E* for the butt on such a cam. Both have the cam's Poisson's ratio."""
    return 1 / ((1 - poisson**2) * (1 / butt.elastic_modulus + 1 / elastic_modulus))


def contact_stress(butt: Butt, modulus: float, normal: Array, convexity: Array) -> Array:
    """Return Hertz's peak pressure on the butt's edge; infinite where the face is undercut.

    `convexity` is the curvature of the butt's path, positive where it wraps around the loaded cam.
    The face's radius is 1/convexity − r, so the relative radius is r·(1 − r·convexity).
    """
    radius = butt.edge_radius * (1 - butt.edge_radius * convexity)
    per_radius = np.divide(normal, radius, out=np.full(np.shape(normal), np.inf), where=radius > 0)
    return np.asarray(np.sqrt(per_radius * modulus / (math.pi * butt.contact_length)))
