"""A radial butt, passed through a block's exported solid."""

import math
from functools import cache

import cadquery as cq
import numpy as np
import shapely
from OCP.BRepExtrema import BRepExtrema_DistShapeShape


def path_of(folder, name):
    return np.loadtxt(folder / f"{name}-path.csv", delimiter=",", skiprows=1, usecols=(0, 1, 2))


def butt_solid(design, length):
    """The butt about the Z axis, from 0.1 mm outside the groove's rim at Z = 0."""
    needle = design.needle
    radius = needle.edge_radius or needle.butt_thickness / 2
    plane = cq.Workplane().workplane(offset=0.1)
    if not needle.edge_radius:
        return plane.slot2D(needle.butt_height, 2 * radius, 90).extrude(-0.1 - length).val()
    bar = plane.rect(needle.butt_thickness, needle.butt_height).extrude(-0.1 - length)
    return bar.edges("|Z").fillet(radius).val()


def placed(butt, design, solid, period, x, y):
    """The butt on its radius. The axis is found from the solid's back and the design alone."""
    face = solid.BoundingBox().zmin + design.cam.thickness
    if design.machine.kind == "flat":
        return butt.moved(cq.Location(cq.Vector(x, y, face)))
    rim, turn = (
        design.machine.diameter / 2 + design.cam.gap,
        (x - period / 2) / design.machine.diameter * 2,
    )
    at = cq.Vector(period / 2 + rim * math.sin(turn), y, face + rim * (1 - math.cos(turn)))
    return butt.moved(cq.Location(at, cq.Vector(0, 1, 0), -math.degrees(turn)))


def gap(first, second):
    return BRepExtrema_DistShapeShape(first.wrapped, second.wrapped).Value()


def floor_of(solid):
    floors = (one for one in solid.Faces() if one.geomType() == "PLANE" and one.normalAt().z > 0.99)
    return min(floors, key=lambda face: face.Center().z)


def count_touching(solid, butt, butts):
    """How many placed copies of the butt touch the groove below its rim.

    The walls are shown to be parallel to Z, so it is enough to compare outlines seen along Z.
    That is much quicker than the kernel's intersection of solids.
    """
    floor, points = floor_of(solid), wall_points(solid)
    bottom, rim = floor.Center().z, max(solid.Faces(), key=lambda face: face.Center().z)
    for edge in floor.Edges():
        (wall,) = (face for face in edge.ancestors(solid, "Face") if not face.isSame(floor))
        assert wall.geomType() in ("PLANE", "EXTRUSION") and abs(wall.normalAt().z) < 1e-9
        assert edge.BoundingBox().xlen < 1e-6 or wall.BoundingBox().zmax > rim.BoundingBox().zmin
    tip = min(butt.Faces(), key=lambda face: face.Center().z)
    ring = [at.toTuple() for edge in tip.Edges() for at in edge.positions(np.linspace(0, 1, 200))]
    corners = np.array([(x, y, z, 1) for x, y, depth in ring for z in (0, depth)])
    count = 0
    for moved in butts:
        matrix = (moved.location() * butt.location().inverse).wrapped.Transformation()
        own = corners @ [[matrix.Value(row, column) for row in (1, 2, 3)] for column in range(1, 5)]
        outline = shapely.LineString(own[:, :2]).convex_hull
        near = points[(points[:, 0] >= own[:, 0].min()) & (points[:, 0] <= own[:, 0].max())]
        count += own[:, 2].min() < bottom or shapely.intersects_xy(outline, near).any()
    return count


@cache
def wall_points(solid, step=0.002):
    """Each wall's points, from the solid's edges on the groove's floor."""
    floor = floor_of(solid)
    edges = [edge for edge in floor.Edges() if edge.BoundingBox().xlen > 1e-6]
    points = []
    for edge in edges:
        curve, (first, last) = edge._geomAdaptor(), edge.bounds()
        steps = np.linspace(first, last, math.ceil(edge.Length() / step) + 2)
        points.append([curve.Value(at).Coord()[:2] for at in steps])
    return np.vstack(points)


def room_at(points, design, period, x, y, length):
    """How far the butt can rise and fall from (x, y), tried at five depths along it."""
    needle, is_flat = design.needle, design.machine.kind == "flat"
    half = needle.butt_thickness / 2
    radius = needle.edge_radius or half
    turn = 0.0 if is_flat else (x - period / 2) / design.machine.diameter * 2
    rim = design.machine.diameter / 2 + design.cam.gap
    depths = np.linspace(0, length, 5)
    centres = np.array([x]) if is_flat else period / 2 + (rim + depths) * math.sin(turn)
    points = points[(points[:, 0] >= centres.min() - half) & (points[:, 0] <= centres.max() + half)]
    rooms = []
    for centre in centres:
        aside = abs(points[:, 0] - centre) / math.cos(turn)
        near, beyond_flat = (
            points[aside <= half, 1] - y,
            (aside[aside <= half] - half + radius).clip(0),
        )
        top = needle.butt_height / 2 - radius + np.sqrt((radius**2 - beyond_flat**2).clip(0))
        rooms.append([(side * near - top)[side * near > 0].min() for side in (1, -1)])
    return np.min(rooms, axis=0)
