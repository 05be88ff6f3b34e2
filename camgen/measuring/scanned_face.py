"""Estimate the headings, noise and tight turns of ordered points, before fitting a curve."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from camgen.geometry.contour import distances_along
from camgen.units import Array

FEWEST_POINTS = 9
_FINEST_STEP = 0.04
"""Closer points are averaged, so that they do not slow down the fit."""
_MAX_FITTED = 6000
_MEDIAN_OF_TWO_SQUARES = 2 * math.log(2)


@dataclass(frozen=True, eq=False)
class ScannedFace:
    """The measured points of one face."""

    points: Array
    """Rows of (x, y) along the face, from its left end."""

    @classmethod
    def thinned(cls, points: Array) -> "ScannedFace":
        """Return the face, with the points in each short interval replaced by their mean."""
        # Measure along a subset, because noise lengthens a chain of closely spaced points.
        few = np.unique(np.linspace(0, len(points) - 1, 1000).astype(int))
        along = np.interp(np.arange(len(points)), few, distances_along(points[few]))
        step = max(_FINEST_STEP, along[-1] / _MAX_FITTED)
        cells = np.unique((along / step).astype(int), return_inverse=True)[1]
        counts = np.bincount(cells)
        return cls(np.column_stack([np.bincount(cells, axis) / counts for axis in points.T]))

    @cached_property
    def step(self) -> float:
        """The median distance between adjacent points."""
        return float(np.median(np.diff(distances_along(self.points))))

    @cached_property
    def noise(self) -> float:
        """The standard deviation along the normal, estimated from local quartic fits."""
        misfits = _local_fits(self.points, 7, 4)[1]
        return math.sqrt(float(np.median(misfits)) / _MEDIAN_OF_TWO_SQUARES)

    @cached_property
    def headings(self) -> Array:
        """The heading at each point, from its best-fitting parabola, which avoids corners."""
        size, count = 5 if self.step > 0.07 else 7, len(self.points)
        headings, misfits = _local_fits(self.points, size, 2)
        places = np.arange(size)
        windows = np.arange(count)[:, None] - places
        off_centre = 2 * (self.noise * (places - size // 2)) ** 2
        costs = misfits[windows.clip(0, count - size)] + off_centre
        place = np.where((windows < 0) | (windows > count - size), np.inf, costs).argmin(axis=1)
        return np.asarray(headings[np.arange(count) - place, place])

    def tight_turns(self, valley: float, crest: float) -> list[slice]:
        """Return the runs of points where a valley or a crest is tighter than the given radius."""
        reach = max(round(max(0.2, 0.25 * max(valley, crest)) / self.step), 1)
        if len(self.points) <= 4 * reach + FEWEST_POINTS:
            return []
        chords = self.points[reach:] - self.points[:-reach]
        headings, lengths = np.arctan2(chords[:, 1], chords[:, 0]), np.hypot(*chords.T)
        bends = 2 * (headings[reach:] - headings[:-reach]) / (lengths[reach:] + lengths[:-reach])
        is_tight = np.pad((bends * valley > 1) | (bends * crest < -1), reach)
        return runs_of(np.convolve(is_tight, np.ones(2 * reach + 1), "same") > 0)


def runs_of(flags: NDArray[np.bool_]) -> list[slice]:
    """Return a slice for each run of true values."""
    changes = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return [slice(start, stop) for start, stop in changes.reshape(-1, 2).tolist()]


def reversals(heights: Array, least: float) -> list[int]:
    """Return the index of each crest and trough after which the height reverses by over `least`."""
    found, sense, low, high = [], 0, 0, 0
    values = heights.tolist()
    for index, value in enumerate(values):
        low, high = (
            (index if value < values[low] else low),
            (index if value > values[high] else high),
        )
        if sense >= 0 and values[high] - value > least:
            if sense:
                found.append(high)
            sense, low = -1, index
        elif sense <= 0 and value - values[low] > least:
            if sense:
                found.append(low)
            sense, high = 1, index
    return found


def _local_fits(points: Array, size: int, degree: int) -> tuple[Array, Array]:
    """Return the headings and the squared residual of a polynomial fit to each `size` points."""
    places = sliding_window_view(points, size, axis=0).transpose(0, 2, 1)
    along = sliding_window_view(distances_along(points), size)
    t = (2 * (along - along[:, :1]) / (along[:, -1:] - along[:, :1]) - 1)[..., None]
    powers = np.arange(degree + 1)
    terms, places = t**powers, places - places[:, :1]
    factors = np.linalg.pinv(terms) @ places
    tangents = powers * t ** np.maximum(powers - 1, 0) @ factors
    headings, residuals = np.arctan2(tangents[..., 1], tangents[..., 0]), places - terms @ factors
    across = residuals[..., 1] * np.cos(headings) - residuals[..., 0] * np.sin(headings)
    return headings, (across**2).sum(axis=1)
