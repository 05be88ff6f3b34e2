"""A block as a solid."""

import math

import cadquery as cq

from camgen.export.solids.flat import flat_solid, opening_wire
from camgen.geometry.outline import bounds
from camgen.model.block import body_of, middle_of
from camgen.model.part import Part


def block_solid(part: Part) -> cq.Shape:
    form, (_, bottom, _, top) = body_of(part), bounds(part.outline)
    tools: list[cq.Shape] = [
        cq.Solid.extrudeLinear(opening_wire(feature), [], cq.Vector(0, 0, feature.depth)).translate(
            cq.Vector(0, 0, -part.thickness)
        )
        for feature in (*part.back_holes, *filter(None, [part.keyway]))
    ]
    if math.isfinite(form.radius):
        axis = cq.Vector(middle_of(part), bottom - 1, form.radius - form.sag)
        # Its seam is turned away, so that the face is not split by it.
        plane = cq.Plane(axis, xDir=(0, 0, 1), normal=(0, 1, 0))
        tools.append(cq.Solid.makeCylinder(form.radius, top - bottom + 2).moved(plane.location))
    return flat_solid(part).cut(*tools)
