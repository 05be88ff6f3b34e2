"""A flat pattern folded into a solid."""

import math

import cadquery as cq

from camgen.errors import OutputError
from camgen.export.solids.flat import flat_solid
from camgen.model.body import BentBody
from camgen.model.part import Part

_SAME_VOLUME = 1e-6
"""Relative difference at which the bend zone still counts as one section swept across it."""


def bent_solid(bend: BentBody, part: Part) -> cq.Shape:
    """Return the folded solid. What lies right of the bend line stays where the pattern has it.

    The pattern must cross the bend zone at right angles, with no hole ending inside it.
    """
    along = (cq.Vector(*bend.end) - cq.Vector(*bend.start)).normalized()
    left = cq.Vector(0, 0, 1).cross(along)
    across = left * bend.allowance
    root = cq.Vector(*bend.start) - across * 0.5
    flat = flat_solid(part)
    reach = 2 * (flat.BoundingBox().DiagonalLength + (flat.Center() - root).Length)

    def cut(origin: cq.Vector) -> cq.Face:
        return cq.Face.makePlane(reach, reach, origin, left)

    def beyond(origin: cq.Vector, direction: cq.Vector) -> cq.Shape:
        return flat.intersect(cq.Solid.extrudeLinear(cut(origin), direction))

    sections = flat.intersect(cut(root)).Faces()
    swept = [cq.Solid.extrudeLinear(section, across) for section in sections]
    zone = beyond(root, across)
    shared = sum(zone.intersect(prism).Volume() for prism in swept)
    most = max(zone.Volume(), sum(prism.Volume() for prism in swept))
    if not sections or shared < most * (1 - _SAME_VOLUME):
        raise OutputError(
            f"{part.name} cannot be folded. Keep holes and slanted edges out of the bend zone"
        )

    axis = root + cq.Vector(0, 0, bend.inner_radius)
    degrees = math.degrees(bend.angle)
    curved = [cq.Solid.revolve(section, degrees, axis, axis + along) for section in sections]
    leg = beyond(root + across, left * reach).translate(-across).rotate(axis, axis + along, degrees)
    folded: cq.Shape = beyond(root, -left * reach).fuse(*curved, leg).clean()
    return folded
