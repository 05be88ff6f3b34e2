"""The edge of the band that a horizontal bar sweeps as its middle follows a graph."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from camgen.geometry.curve import Graph, composed
from camgen.units import Array

_SAME_X = 1e-9
_SAME_Y = 1e-12
_WAIST = 0.1
"""The length over which a spreading bar's narrowest point is rounded, to avoid a kink."""


@dataclass(frozen=True)
class Widened:
    """The graph of the band's upper (`sign` 1) or lower (−1) edge.

    Each flank moves outward by half the bar, so a crest gains a flat and a trough becomes a corner.
    The graph's turning points must be at its joints.
    """

    graph: Graph
    half_width: float
    sign: int
    repeats: bool = True
    """Whether the graph is periodic. If not, the edge runs from its first joint to its last."""
    spread: float = 0.0
    """The extra reach of each end, per millimetre of distance from x = `middle`."""
    middle: float = 0.0

    @property
    def joints(self) -> tuple[float, ...]:
        """The x values at which the formula changes, in ascending order."""
        return tuple(self._spans[0].tolist())

    def value(self, x: Array, order: int = 0) -> Array:
        """Return y, or its first or second derivative."""
        starts, ends, levels = self._spans
        if self.repeats:
            x = np.where((x < 0) | (x > starts[-1]), x % starts[-1], x)
        span = starts[1:-1].searchsorted(x, side="right")
        end = ends[span]
        if self.spread and order:
            aside = x + end * self.half_width - self.middle
            away = np.hypot(aside, _WAIST)
            rate = 1 + end * self.spread * aside / away
            bend = end * self.spread * _WAIST**2 / away**3
            moved = composed(self.graph, x + self._reach(x, end), rate, bend, order)
        else:
            moved = self.graph.value(x + self._reach(x, end), order)
        return np.where(end == 0, 0.0 if order else levels[span], moved)

    def _reach(self, x: Array, end: "Array | int") -> "Array | float":
        """Return the offset from the bar's middle to its leading (1) or trailing (−1) end."""
        reach = end * self.half_width
        if not self.spread:
            return reach
        return reach + end * self.spread * np.hypot(x + reach - self.middle, _WAIST)

    def _passing(self, joints: Array, end: int) -> Array:
        """Return the position of the bar's middle when `end` passes each joint."""
        x = joints - end * self.half_width
        for _ in range(12 if self.spread else 0):
            x = joints - self._reach(x, end)
        return x

    @cached_property
    def _spans(self) -> tuple[Array, Array, Array]:
        """The joints, the part of the bar that generates each span, and each span's level.

        The part is the leading end (1), the trailing end (−1) or the flat side (0).
        """
        joints = np.array(self.graph.joints)
        period, heights = joints[-1], self.sign * self.graph.value(joints)
        passing = np.append(self._passing(joints, 1), self._passing(joints, -1))
        passing = passing % period if self.repeats else passing.clip(joints[0], period)
        marks = np.sort([joints[0], period, *passing])
        marks = marks[np.append(True, np.diff(marks) > _SAME_X)]
        marks[-1] = period
        rows: list[tuple[float, int, float]] = []
        for left, right in pairwise(marks.tolist()):
            apart = joints - (middle := np.array((left + right) / 2))
            apart = (apart + period / 2) % period - period / 2 if self.repeats else apart
            is_under = (self._reach(middle, -1) < apart) & (apart < self._reach(middle, 1))
            level = float(heights[is_under].max(initial=-np.inf))
            rows += [(x, end, self.sign * level) for x, end in self._generators(left, right, level)]
        starts, ends, levels = np.array(rows).T
        return np.append(starts, period), ends, levels

    def _generators(self, left: float, right: float, level: float) -> list[tuple[float, int]]:
        """Return the x from which each part of the bar generates the edge, within one span."""

        def furthest(x: Array) -> Array:
            ends = (self.sign * self.graph.value(x + self._reach(x, end)) for end in (1, -1))
            reaches = [np.full_like(x, level + _SAME_Y), *ends]
            return np.asarray(np.array([0.0, 1.0, -1.0])[np.argmax(reaches, 0)])

        # Stay just inside, because two parts reach equally far at a joint.
        x = np.linspace(left, right, 17)
        x[[0, -1]] += np.array([1, -1]) * min(1e-3, (right - left) / 64)
        generators = furthest(x)
        found = [(left, int(generators[0]))]
        for index in np.flatnonzero(np.diff(generators)):
            low, high = x[index], x[index + 1]
            for _ in range(6):
                finer = np.linspace(low, high, 65)
                first = max(int(np.argmax(furthest(finer) != generators[index])), 1)
                low, high = finer[first - 1], finer[first]
            found.append((float(high), int(generators[index + 1])))
        return found
