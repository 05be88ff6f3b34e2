"""A ring segment as a solid: two cylinders joined by radial walls."""

import math

import cadquery as cq
import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_MakeEdge,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_Sewing,
)
from OCP.Geom import Geom_CylindricalSurface
from OCP.gp import gp_Ax3, gp_Dir, gp_Pnt
from OCP.ShapeFix import ShapeFix_Face

from camgen.export.solids.flat import SPLINE_TOLERANCE, countersink_cone, measured_spline
from camgen.geometry.contour import SAME_POINT, Point
from camgen.geometry.curve import Curve
from camgen.geometry.outline import Edge, Outline, bounds, reverse
from camgen.model.body import WrappedBody
from camgen.model.features import Cutout, Feature, Hole
from camgen.model.part import Part


def wrapped_solid(body: WrappedBody, part: Part) -> cq.Shape:
    """Return the solid, with one face for each edge of the outline. Holes follow a radius."""
    radius, holes = body.radius, (*part.holes, *part.back_holes)
    cutouts = (*part.contoured, *part.features_of(Cutout, "back"))
    through = [cutout.loop for cutout in cutouts if not cutout.is_blind]
    solid = _wrapped_prism(through, radius, 0, part.thickness)
    tools: list[cq.Shape] = [_drill(hole, radius, part) for hole in holes]
    tools += [
        _wrapped_prism(
            [reverse(cutout.loop)], radius, *sorted(_depths(cutout, part, 0, cutout.depth))
        )
        for cutout in cutouts
        if cutout.is_blind
    ]
    tools += [_countersink(hole, radius, part) for hole in holes if hole.countersink]
    return solid.cut(*tools) if tools else solid


def _depths(feature: Feature, part: Part, *own: float) -> list[float]:
    """Convert depths below the feature's own side to depths behind the concave side."""
    return [depth if feature.side == "front" else part.thickness - depth for depth in own]


def _wrapped_prism(outlines: list[Outline], radius: float, top: float, depth: float) -> cq.Shape:
    """Return the first outline less the others, from `top` to `depth` behind the concave side."""
    left, _, right, _ = bounds(outlines[0])
    loops = [[_rims(edge, radius, top, depth) for edge in outline] for outline in outlines]
    faces = [
        _wall(edge, *rims)
        for outline, loop in zip(outlines, loops, strict=True)
        for edge, rims in zip(outline, loop, strict=True)
    ]
    for side, own_radius in enumerate((radius + top, radius + depth)):
        wires = [cq.Wire.assembleEdges([rims[side].copy() for rims in loop]) for loop in loops]
        faces.append(_cylinder_face(wires, radius, own_radius, (left + right) / 2 / radius))
    sewing = BRepBuilderAPI_Sewing(SPLINE_TOLERANCE / 10)
    for face in faces:
        sewing.Add(face.wrapped)
    sewing.Perform()
    shells = cq.Shape.cast(sewing.SewedShape()).Shells()
    return cq.Compound.makeCompound(map(cq.Solid.makeSolid, shells))


def _vectors(points: list[Point], radius: float, depth: float) -> list[cq.Vector]:
    return [
        cq.Vector(*point) for point in WrappedBody(radius).place(np.array(points), depth).tolist()
    ]


def _runs_along(edge: Edge, axis: int) -> bool:
    """Return whether the edge is a line parallel to x (0) or to y (1)."""
    straight = not isinstance(edge, Curve) and not edge.bulge
    return straight and abs(edge.start[1 - axis] - edge.end[1 - axis]) < SAME_POINT / 10


def _rims(edge: Edge, radius: float, top: float, depth: float) -> tuple[cq.Edge, cq.Edge]:
    """Return the edge at each of those depths behind the concave side."""
    if _runs_along(edge, 1):
        near, far = (
            cq.Edge.makeLine(*_vectors([edge.start, edge.end], radius, at)) for at in (top, depth)
        )
    elif _runs_along(edge, 0):
        points = [edge.start, ((edge.start[0] + edge.end[0]) / 2, edge.start[1]), edge.end]
        near, far = (
            cq.Edge.makeThreePointArc(*_vectors(points, radius, at)) for at in (top, depth)
        )
    else:
        # Fitted where it is longest. Shrinking its poles toward the axis then gives a second
        # spline whose every point lies on the same radius as the first's.
        start = edge.parameters(0.005) if isinstance(edge, Curve) else np.linspace(0, 1, 9)
        far = measured_spline(lambda x: WrappedBody(radius).place(edge.at(x), depth), start)
        spline = BRepAdaptor_Curve(far.wrapped).BSpline().Copy()
        share = (radius + top) / (radius + depth)
        for index in range(1, spline.NbPoles() + 1):
            x, y, z = spline.Pole(index).Coord()
            spline.SetPole(index, gp_Pnt(x * share, y, radius + (z - radius) * share))
        near = cq.Edge(BRepBuilderAPI_MakeEdge(spline).Edge())
    return near, far


def _wall(edge: Edge, near: cq.Edge, far: cq.Edge) -> cq.Face:
    if _runs_along(edge, 0) or _runs_along(edge, 1):
        # A true plane, so that a CAD program can mate to it.
        sides = (
            cq.Edge.makeLine(near.startPoint(), far.startPoint()),
            cq.Edge.makeLine(near.endPoint(), far.endPoint()),
        )
        return cq.Face.makeFromWires(cq.Wire.assembleEdges([near, far, *sides]))
    return cq.Face.makeRuledSurface(near, far)


def _cylinder_face(wires: list[cq.Wire], axis_z: float, radius: float, middle: float) -> cq.Face:
    """Return the face on a cylinder whose seam is opposite the angle `middle`."""
    seam = gp_Dir(-math.sin(middle), 0, math.cos(middle))
    surface = Geom_CylindricalSurface(gp_Ax3(gp_Pnt(0, 0, axis_z), gp_Dir(0, 1, 0), seam), radius)
    maker = BRepBuilderAPI_MakeFace(surface, wires[0].wrapped)
    for wire in wires[1:]:
        maker.Add(wire.wrapped)
    fixer = ShapeFix_Face(maker.Face())
    fixer.SetPrecision(SPLINE_TOLERANCE / 10)
    fixer.SetMaxTolerance(10 * SPLINE_TOLERANCE)
    fixer.Perform()
    # Only now, with the edges laid on the surface, can it tell inside from outside.
    fixer.FixOrientation()
    return cq.Face(fixer.Face())


def _countersink(hole: Hole, radius: float, part: Part) -> cq.Solid:
    entry, behind = (_vectors([hole.centre], radius, at)[0] for at in _depths(hole, part, 0, 1))
    # Several times what the concave side rises toward the rim.
    return countersink_cone(hole, entry, behind - entry, above=hole.widest**2 / radius)


def _drill(hole: Hole, radius: float, part: Part) -> cq.Solid:
    # The concave side rises toward the hole's rim, so the drill starts well above it.
    above, depth = min(hole.diameter, radius), min(hole.depth, part.thickness + 1)
    start, end = (
        _vectors([hole.centre], radius, at)[0] for at in _depths(hole, part, -above, depth)
    )
    return cq.Solid.makeCylinder(hole.diameter / 2, above + depth, start, end - start)
