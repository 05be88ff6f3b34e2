"""The stock that remains at any moment of a program.

Every tool comes from above, so the stock has one height at each point: the lowest that any earlier
cut reached there. It is calculated only where needed, and so has no grid. The surface under the
blank also counts as stock.
"""

from collections.abc import Sequence

import numpy as np
import shapely

from camgen.machining.simulation.strokes import Indices, Points, ToolStrokes, spread
from camgen.units import Array

_BATCH = 4_000
"""The number of points handled at once. A small batch stays in the processor's cache."""


class Stock:
    """A blank and the cuts that are made in it, in running order."""

    def __init__(self, blank: Sequence[tuple[float, shapely.Geometry]], cuts: ToolStrokes) -> None:
        """Index the cuts. `blank` gives the area of stock below each of several rising depths."""
        self._blank = blank
        shapely.prepare([area for _, area in blank])
        first, sets = cuts.alike(cuts.cone, cuts.ball, cuts.to_z - cuts.from_z)
        self._shapes = cuts[first]
        self._stride = int(cuts.move.max(initial=0)) + 2
        order = np.argsort(sets, kind="stable")
        self._keys = sets[order] * self._stride + cuts.move[order]
        # The depth of each set so far, below its first cut. The stairs keep the sets apart.
        lower = (cuts.from_z - self._shapes.from_z[sets])[order]
        stairs = sets[order] * (1 + 2 * abs(lower).max(initial=0))
        self._lower = np.minimum.accumulate(lower - stairs) + stairs

    def height_above(self, points: Points, z: Array, move: Indices) -> Array:
        """Return the height of stock above each point and Z when that move begins."""
        return np.asarray(np.maximum(self.tops(points, move) - z, 0))

    def tops(self, points: Points, move: Indices) -> Array:
        """Return the Z of the stock at each point when that move begins; -inf if there is none."""
        top = np.zeros(len(points))
        # Sorting lets a point that is queried for many moves be measured only once.
        order = np.argsort(points)
        for start in range(0, len(points), _BATCH):
            batch = order[start : start + _BATCH]
            top[batch] = self._heights(points[batch], move[batch])
        uncut = np.full(len(points), -np.inf)
        for depth, area in reversed(self._blank):
            uncut[shapely.contains_xy(area, points.real, points.imag)] = -depth
        return np.asarray(np.minimum(top, uncut))

    def _heights(self, points: Points, move: Indices) -> Array:
        """Return the lowest Z that a cut has reached at each of the sorted points, or zero."""
        shapes = self._shapes
        first = np.flatnonzero(np.append(True, points[1:] != points[:-1]))
        spots, counts = points[first], np.diff(first, append=len(points))
        spot, shape = shapes.near(spots, 0.0)
        in_time = shapes.move[shape] < np.maximum.reduceat(move, first)[spot]
        spot, shape = spot[in_time], shape[in_time]
        distance = shapes.distances(spots[spot], shape)
        covers = distance <= shapes.radius[shape]
        spot, shape = spot[covers], shape[covers]
        floor, slopes = shapes.from_z[shape], (shapes.from_z != shapes.to_z)[shape]
        floor[slopes] = shapes.tip_heights(spots[spot[slopes]], shape[slopes])
        floor += shapes.end_rise(shape, distance[covers])

        pair, rank = spread(counts[spot])
        point, shape = first[spot][pair] + rank, shape[pair]
        earlier = move[point] > shapes.move[shape]
        point, pair, shape = point[earlier], pair[earlier], shape[earlier]
        asked = shape * self._stride + np.minimum(move[point], self._stride - 1)
        latest = np.searchsorted(self._keys, asked) - 1
        heights = np.zeros(len(points))
        np.minimum.at(heights, point, floor[pair] + self._lower[latest])
        return heights
