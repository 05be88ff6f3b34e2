"""Sample an outline, so that a CAD program can draw a spline through the points."""

from collections.abc import Callable

import numpy as np

from camgen.geometry.contour import Segment, turn
from camgen.geometry.outline import Edge, Outline
from camgen.units import Array

_CORNER = 1e-4
"""The smallest change of direction that counts as a corner."""
_NEAREST = 0.002
"""CAD programs merge points that are closer than half of this."""
_GROWTH = 2.5
"""A spline overshoots where a step is more than this many times longer than its neighbour."""


def split_at_corners(edges: Outline) -> list[Outline]:
    """Return the edges as runs that have no corners."""
    runs = [[edges[0]]]
    for edge in edges[1:]:
        if abs(turn(runs[-1][-1].end_heading, edge.start_heading)) > _CORNER:
            runs.append([])
        runs[-1].append(edge)
    return [tuple(run) for run in runs]


def spline_points(run: Outline, place: Callable[[Array], Array], tolerance: float) -> Array:
    """Return points along a run without corners, mapped from its plane into space by `place`.

    The chords between the points stay within `tolerance`, so a smooth spline does too.
    """

    def points_at(where: Array) -> Array:
        """Return the points at `where`: ascending values of edge index plus fraction."""
        shares = np.split(where, np.searchsorted(where, np.arange(1, len(run))))
        flat = [_at(edge, shares[at] - at) for at, edge in enumerate(run) if len(shares[at])]
        return place(np.vstack(flat))

    where = np.unique(np.concatenate([at + _shares(edge) for at, edge in enumerate(run)]))
    where = where[_apart(points_at(where))]
    while True:
        middles = (where[:-1] + where[1:]) / 2
        points = points_at(where)
        chords, out = np.diff(points, axis=0), points_at(middles) - points[:-1]
        lengths = np.linalg.norm(chords, axis=1)
        beside = np.pad(lengths, 1, constant_values=np.inf)
        sagging = np.linalg.norm(np.cross(chords, out), axis=1) > 0.9 * tolerance * lengths
        sudden = lengths > _GROWTH * np.minimum(beside[:-2], beside[2:])
        coarse = np.flatnonzero((sagging | sudden) & (lengths > 3 * _NEAREST))
        if not coarse.size:
            return points
        where = np.insert(where, coarse + 1, middles[coarse])


def _shares(edge: Edge) -> Array:
    """Return fractions of the edge that are close enough not to miss a bend."""
    if isinstance(edge, Segment):
        return np.linspace(0, 1, 5)
    return np.asarray((edge.parameters(0.01) - edge.from_x) / (edge.to_x - edge.from_x))


def _at(edge: Edge, shares: Array) -> Array:
    if isinstance(edge, Segment):
        return edge.at(shares)
    return edge.at(edge.from_x + shares * (edge.to_x - edge.from_x))


def _apart(points: Array) -> list[int]:
    """Return the indexes of both ends, and of the points between that are far enough apart."""
    kept = [0]
    for index in range(1, len(points) - 1):
        if np.linalg.norm(points[[kept[-1], -1]] - points[index], axis=1).min() > _NEAREST:
            kept.append(index)
    return [*kept, len(points) - 1]
