"""Graded triangles over a region of lines and arcs, by Delaunay refinement."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise, permutations
from typing import TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import Delaunay

from camgen.geometry.contour import SAME_POINT, Contour, Point, Segment, heading, turn
from camgen.units import Array

Indices: TypeAlias = NDArray[np.intp]
SizeAt: TypeAlias = Callable[[Array], Array]
"""The target length of a triangle's side, at each (x, y) row."""

_SMALLEST_SWEEP, _LARGEST_SWEEP = math.pi / 40, math.pi / 4
_LARGEST_RADIUS = 0.75
"""The largest circumradius, relative to the target side. An equilateral triangle has 0.58."""
_ROUNDS = 40
_MAX_SIDES = 1500
"""This limit stops the refinement of crossing loops, which would never end."""


@dataclass(frozen=True, eq=False)
class Mesh:
    """A triangular mesh whose boundary sides keep their exact shape."""

    points: Array
    triangles: Indices
    sides: dict[tuple[int, int], Segment]
    """The exact line or arc between two points, for each side on a loop or a seam."""


def triangulate(loops: Sequence[Contour], seams: Sequence[Segment], size_at: SizeAt) -> Mesh:
    """Return a mesh of the first loop, with the other loops as holes.

    No triangle crosses a seam, which is a line across the region with its ends on straight edges.
    """
    marks = [end for seam in seams for end in (seam.start, seam.end)]
    edges = [piece for loop in loops for edge in loop for piece in _break_at(edge, marks)]
    sides = [side for edge in (*edges, *seams) for side in _divide(edge, size_at)]
    exact = [np.vstack([edge.points(1e-3) for edge in loop]) for loop in loops]
    region = shapely.Polygon(exact[0], exact[1:])
    border = shapely.MultiLineString([*exact, *([seam.start, seam.end] for seam in seams)])
    inner = np.empty((0, 2))
    for _ in range(_ROUNDS):
        if len(sides) > _MAX_SIDES:
            break
        mesh = _connect(sides, inner, region)
        if unfit := _unfit_sides(mesh):
            halves = np.array([0, 0.5, 1])
            sides = [new for old in sides for new in (_cut(old, halves) if old in unfit else [old])]
            continue
        added = _centres_of_large(mesh, region, border, size_at)
        if not len(added):
            return mesh
        inner = np.vstack([inner, added])
    raise ValueError("the region's loops cross, so it cannot be meshed")


def _break_at(edge: Segment, marks: list[Point]) -> list[Segment]:
    inside = [
        before / edge.chord
        for mark in marks
        if min(before := math.dist(edge.start, mark), after := math.dist(mark, edge.end))
        > SAME_POINT
        and before + after - edge.chord < 1e-9
    ]
    return _cut(edge, np.array([0, *sorted(inside), 1]))


def _divide(edge: Segment, size_at: SizeAt) -> list[Segment]:
    fractions = np.linspace(0, 1, 401)
    density = np.maximum(
        edge.length / size_at(edge.at(fractions)), abs(edge.sweep) / _LARGEST_SWEEP
    )
    counted = np.append(0, np.cumsum((density[1:] + density[:-1]) / 2 * np.diff(fractions)))
    count = max(math.ceil(counted[-1] - 0.2), 1)
    return _cut(edge, np.interp(np.linspace(0, counted[-1], count + 1), counted, fractions))


def _cut(edge: Segment, fractions: Array) -> list[Segment]:
    points = [edge.start, *((x, y) for x, y in edge.at(fractions[1:-1]).tolist()), edge.end]
    return [
        Segment(start, end, math.tan(edge.sweep * share / 4))
        for (start, end), share in zip(pairwise(points), np.diff(fractions).tolist(), strict=True)
    ]


def _connect(sides: list[Segment], inner: Array, region: shapely.Polygon) -> Mesh:
    ends = np.array([end for side in sides for end in (side.start, side.end)])
    # Coincident ends share the number of the first one.
    first = (abs(ends[:, None] - ends).max(axis=2) < SAME_POINT).argmax(axis=1)
    kept, numbers = np.unique(first, return_inverse=True)
    points = np.vstack([ends[kept], inner])
    # Distant corners keep straight edges off the convex hull, where rounding flattens triangles.
    reach = 3 * np.ptp(points, axis=0).max()
    far = points.mean(axis=0) + reach * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
    triangles = Delaunay(np.vstack([points, far])).simplices.astype(np.intp)
    triangles = triangles[triangles.max(axis=1) < len(points)]
    triangles = triangles[shapely.contains_xy(region, *points[triangles].mean(axis=1).T)]
    pairs = [(start, end) for start, end in numbers.reshape(-1, 2).tolist()]
    return Mesh(points, triangles, dict(zip(pairs, sides, strict=True)))


def _unfit_sides(mesh: Mesh) -> set[Segment]:
    """Return the sides that belong to no triangle, and arcs that bulge too far into theirs."""
    apexes = {
        frozenset((a, b)): c
        for corners in mesh.triangles.tolist()
        for a, b, c in permutations(corners)
    }
    unfit = set()
    for pair, side in mesh.sides.items():
        if frozenset(pair) not in apexes:
            unfit.add(side)
        elif abs(side.sweep) > _SMALLEST_SWEEP:
            x, y = mesh.points[apexes[frozenset(pair)]]
            angles = (
                abs(turn(heading(end, other), heading(end, (x, y))))
                for end, other in ((side.start, side.end), (side.end, side.start))
            )
            # The arc leaves its chord at half its sweep, which may use up to half of the corner.
            if min(angles) < abs(side.sweep):
                unfit.add(side)
    return unfit


def _centres_of_large(
    mesh: Mesh, region: shapely.Polygon, border: shapely.MultiLineString, size_at: SizeAt
) -> Array:
    corners = mesh.points[mesh.triangles]
    legs = corners[:, 1:] - corners[:, :1]
    offsets = np.linalg.solve(2 * legs, (legs**2).sum(axis=2)[..., None])[..., 0]
    centres, radii = corners[:, 0] + offsets, np.hypot(*offsets.T)
    sizes = size_at(centres)
    wanted = np.flatnonzero(
        (radii > _LARGEST_RADIUS * sizes)
        & shapely.contains_xy(region, *centres.T)
        & (shapely.distance(border, shapely.points(centres)) > 0.4 * sizes)
    )
    chosen: list[int] = []
    # Rounded, so that floating-point noise does not decide between equal triangles.
    for index in wanted[np.argsort(-(radii / sizes)[wanted].round(6), kind="stable")].tolist():
        if all(math.dist(centres[index], centres[other]) > sizes[index] for other in chosen):
            chosen.append(index)
    return centres[chosen]
