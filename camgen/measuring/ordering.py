"""Sort measured points along the face, and remove duplicates and isolated outliers."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from camgen.design.faults import in_words
from camgen.errors import Fault
from camgen.geometry.contour import SAME_POINT
from camgen.units import Array

Indices = NDArray[np.intp]

_SPINE_STEPS = 300
"""The number of steps across the scan in the coarse chain that is used for sorting."""
_MIN_STRAY = 0.02
"""A point this close to the line through its neighbours is never an outlier."""
_FAR = 6
"""A point is isolated if its gap is this many times the spacing of its neighbours."""
_MAX_NAMED = 5


@dataclass(frozen=True, eq=False)
class OrderedPoints:
    """Points in order along a face, and those that were removed."""

    points: Array
    """Rows of (x, y) along the face, from its left end. Separate faces follow one another."""
    kept: Indices
    """The index of each point in the input."""
    repeats: int
    strays: Array
    """The outliers, as (x, y) rows."""

    @property
    def doubts(self) -> tuple[Fault, ...]:
        """Notes on the removed points, with the positions of the outliers."""
        places = [f"({x:.3f}, {y:.3f})" for x, y in self.strays[:_MAX_NAMED]]
        if len(self.strays) > _MAX_NAMED:
            places.append("and more")
        faults = (
            Fault("", "repeats_dropped", {"count": self.repeats}),
            Fault("", "strays_dropped", {"count": len(self.strays), "places": ", ".join(places)}),
        )
        return tuple(fault for fault in faults if fault.values["count"])

    @property
    def notes(self) -> tuple[str, ...]:
        """The messages for `doubts`."""
        return tuple(map(in_words, self.doubts))


def put_in_order(points: Array) -> OrderedPoints:
    """Return the points in order along the face, whatever order they were measured in.

    Only a single point can be an outlier. Two adjacent points that leave the face are kept.
    """
    distinct = _one_in_each_cell(points, SAME_POINT)
    kept = distinct
    if len(kept) > 2 * _FAR:
        kept = kept[~_is_isolated(points[kept])]
    if len(kept) > 2:
        # The file's own order is best where steps are wider than the gap between two faces.
        found = kept[_along_the_spine(points[kept])]
        kept = min(kept, found, key=lambda order: _steps(points[order]).sum())
    if len(kept) > 2 * _FAR:
        kept = kept[~_leaves_the_line(points[kept])]
    if points[kept[0], 0] > points[kept[-1], 0]:
        kept = kept[::-1]
    strays = points[np.setdiff1d(distinct, kept, assume_unique=True)]
    return OrderedPoints(points[kept], kept, len(points) - len(distinct), strays)


def _steps(points: Array) -> Array:
    return np.asarray(np.hypot(*np.diff(points, axis=0).T))


def _one_in_each_cell(points: Array, size: float) -> Indices:
    cells = np.round(points / size)
    return np.sort(np.unique(cells[:, 0] + 1j * cells[:, 1], return_index=True)[1])


def _off_line(points: Array, first: Array, second: Array) -> Array:
    """Return each point's distance from the line through `first` and `second`."""
    (along_x, along_y), (x, y) = (second - first).T, (points - first).T
    return np.asarray(abs(along_x * y - along_y * x) / np.hypot(along_x, along_y))


def _is_isolated(points: Array) -> NDArray[np.bool_]:
    """Return which points are far from all others and not just further along the same line."""
    distances, near = KDTree(points).query(points, 5)
    gap, reach = distances[:, 1], distances[near[:, 1], 4] / 2
    aside = _off_line(points, points[near[:, 1]], points[near[:, 4]])
    return np.asarray((gap > _FAR * reach) & (aside > np.maximum(gap / 10, _MIN_STRAY)))


def _leaves_the_line(points: Array) -> NDArray[np.bool_]:
    """Return which points continue neither the previous nor the next points. Corners pass."""
    from_before = _off_line(points[2:], points[:-2], points[1:-1])
    from_after = _off_line(points[:-2], points[2:], points[1:-1])
    from_chord = _off_line(points[1:-1], points[:-2], points[2:])
    residuals = ((from_before, (2, 0)), (from_after, (0, 2)), (from_chord, (1, 1)))
    miss = np.min([np.pad(gaps, ends, constant_values=np.inf) for gaps, ends in residuals], axis=0)
    # On a tight bend, the neighbours also deviate from their own lines.
    bend = np.maximum(np.pad(from_before[:-1], (3, 0)), np.pad(from_after[1:], (0, 3)))
    # An end has neighbours on only one side, so its threshold is higher.
    half_step = np.pad(np.hypot(*(points[2:] - points[:-2]).T) / 4, 1)
    half_step[[0, -1]] = 1.5 * _steps(points)[[1, -2]]
    least = max(_MIN_STRAY, 8 * float(np.median(from_chord)))
    return np.asarray(miss > np.maximum(np.maximum(half_step, 4 * bend), least))


def _along_the_spine(points: Array) -> Indices:
    """Return the order of the points along a coarse chain whose steps far exceed the noise."""
    size = float(np.hypot(*np.subtract(*np.quantile(points, [0.98, 0.02], axis=0))))
    nodes = _spread_out(points, max(size / _SPINE_STEPS, _MIN_STRAY))
    if len(nodes) < 2:
        return np.arange(len(points))
    spine = nodes[_chain(nodes)]
    # A node beside the line is joined last, by a long jump. Remove such nodes.
    links = np.pad(_steps(spine), 1, constant_values=np.inf)
    nearest = KDTree(spine).query(spine, 2)[0][:, 1]
    spine = spine[np.minimum(links[:-1], links[1:]) < 3 * nearest]
    # Short links have the most weight, so that a jump to another face does not affect the tangent.
    pulls = np.pad(np.diff(spine, axis=0) / _steps(spine)[:, None] ** 2, ((1, 1), (0, 0)))
    node = KDTree(spine).query(points)[1]
    along = ((points - spine[node]) * (pulls[:-1] + pulls[1:])[node]).sum(axis=1)
    return np.lexsort((along, node))


def _spread_out(points: Array, spacing: float) -> Array:
    """Return a subset of the points in which no two are closer than `spacing`."""
    few = points[_one_in_each_cell(points, spacing / 2)]
    is_free = np.ones(len(few), bool)
    for index, near in enumerate(KDTree(few).query_ball_point(few, spacing)):
        if is_free[index]:
            is_free[near] = False
            is_free[index] = True
    return few[is_free]


def _chain(nodes: Array) -> list[int]:
    """Return a short path through all nodes, by repeatedly joining the two nearest loose ends."""
    links: list[list[int]] = [[] for _ in nodes]
    far_end = list(range(len(nodes)))
    missing = len(nodes) - 1
    while missing:
        ends = np.array([index for index, own in enumerate(links) if len(own) < 2])
        count = min(len(ends), 8)
        distances, near = KDTree(nodes[ends]).query(nodes[ends], count)
        for pair in np.argsort(distances, axis=None, kind="stable"):
            node, other = int(ends[pair // count]), int(ends[near.flat[pair]])
            if other not in (node, far_end[node]) and max(len(links[node]), len(links[other])) < 2:
                links[node].append(other)
                links[other].append(node)
                first, last = far_end[node], far_end[other]
                far_end[first], far_end[last] = last, first
                missing -= 1
    path = [next(index for index, own in enumerate(links) if len(own) == 1)]
    while len(path) < len(nodes):
        path.append(next(link for link in links[path[-1]] if link not in path[-2:]))
    return path
