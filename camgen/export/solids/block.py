"""A block as a solid."""

import math

import cadquery as cq

from camgen.export.solids.flat import flat_solid
from camgen.geometry.outline import bounds
from camgen.model.block import middle_of
from camgen.model.body import BlockBody
from camgen.model.part import Part


def block_solid(body: BlockBody, part: Part) -> cq.Shape:
    """Return the flat solid, less the cylinder that its top face follows."""
    if not math.isfinite(body.radius):
        return flat_solid(part)
    _, bottom, _, top = bounds(part.outline)
    axis = cq.Vector(middle_of(part), bottom - 1, body.radius - body.sag)
    # Its seam is turned away, so that the face is not split by it.
    plane = cq.Plane(axis, xDir=(0, 0, 1), normal=(0, 1, 0))
    cylinder = cq.Solid.makeCylinder(body.radius, top - bottom + 2)
    return flat_solid(part, cylinder.moved(plane.location))
