"""Exact curves: the graph of a function, offset along its normal and shifted."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from camgen.geometry.contour import Point
from camgen.units import Array

_SURVEY = 256
"""Steps in each smooth span when a curve is searched or measured."""


class Graph(Protocol):
    """y(x). It must pickle, as parts travel to the CAD kernel's process."""

    @property
    def joints(self) -> tuple[float, ...]:
        """Where one formula gives way to the next, in rising order."""

    def value(self, x: Array, order: int = 0) -> Array:
        """y, or its derivative of that order."""


def composed(graph: Graph, inner: Array, rate: Array, bend: Array, order: int) -> Array:
    """y(u(x)), or its first or second derivative by x, from u and its own two derivatives."""
    if order == 2:
        return graph.value(inner, 2) * rate**2 + graph.value(inner, 1) * bend
    return graph.value(inner, order) * rate**order


@dataclass(frozen=True)
class Curve:
    """A stretch with no corner, travelled from the graph's `from_x` to its `to_x`.

    The parameter of every method is the graph's own x. Signs follow `Segment`.
    """

    graph: Graph
    from_x: float
    to_x: float
    normal_offset: float = 0.0
    """Along the graph's upward normal."""
    shift: float = 0.0
    """Along y."""

    @property
    def start(self) -> Point:
        return self._ends[0]

    @property
    def end(self) -> Point:
        return self._ends[1]

    @property
    def start_heading(self) -> float:
        return float(self.headings(np.array([self.from_x]))[0])

    @property
    def end_heading(self) -> float:
        return float(self.headings(np.array([self.to_x]))[0])

    @property
    def knots(self) -> Array:
        """The ends and the joints between them, in the order of travel."""
        low, high = sorted((self.from_x, self.to_x))
        inner = [joint for joint in self.graph.joints if low + 1e-9 < joint < high - 1e-9]
        return np.array([low, *inner, high])[:: self._sense]

    def at(self, x: Array) -> Array:
        angle = np.arctan(self._derivative(x, 1))
        return np.column_stack(
            [
                x - self.normal_offset * np.sin(angle),
                self.graph.value(x) + self.normal_offset * np.cos(angle) + self.shift,
            ]
        )

    def headings(self, x: Array) -> Array:
        return np.arctan(self._derivative(x, 1)) + (0.0 if self._sense > 0 else math.pi)

    def curvatures(self, x: Array) -> Array:
        own = self._derivative(x, 2) / (1 + self._derivative(x, 1) ** 2) ** 1.5
        return self._sense * own / (1 - self.normal_offset * own)

    def reversed(self) -> "Curve":
        return replace(self, from_x=self.to_x, to_x=self.from_x)

    def offset(self, distance: float) -> "Curve":
        """The exact parallel curve. It is meaningless past a centre of curvature."""
        return replace(self, normal_offset=self.normal_offset + self._sense * distance)

    def survey(self) -> Array:
        """Parameters close enough together to find the curve's extremes."""
        knots = self.knots
        steps = np.arange((len(knots) - 1) * _SURVEY + 1) / _SURVEY
        return np.asarray(np.interp(steps, np.arange(len(knots)), knots))

    @cached_property
    def corners(self) -> Array:
        """The lower left and the upper right corner of the box around it."""
        points = self.at(self.survey()).round(9)
        return np.array([points.min(axis=0), points.max(axis=0)])

    def parameters(self, tolerance: float) -> Array:
        """Parameters, knots included, whose chords stay within `tolerance` of the curve."""
        knots = self.knots
        x = np.append(np.linspace(knots[:-1], knots[1:], 8, endpoint=False).T, knots[-1])
        while True:
            halves = np.interp(np.arange(2 * len(x) - 1) / 2, np.arange(len(x)), x)
            angles, points = np.arctan(self._derivative(halves, 1)), self.at(x)
            turns, chords = abs(angles[1:] - angles[:-1]), np.hypot(*(points[1:] - points[:-1]).T)
            # An arc's sag is chord · turn / 8; the margin covers uneven curvature.
            excess = chords * (turns[::2] + turns[1::2]) / (6 * tolerance)
            if not excess.max() > 1:
                return x
            # The sag falls with the square of the step. A little extra saves another round.
            splits = np.where(excess > 1, np.ceil(1.15 * np.sqrt(excess)), 1)
            places = np.append(0, np.cumsum(splits))
            x = np.interp(np.arange(places[-1] + 1), places, x)

    def points(self, tolerance: float) -> Array:
        """Return a polyline within `tolerance` of the curve."""
        if tolerance not in self._polylines:
            self._polylines[tolerance] = self.at(self.parameters(tolerance))
        return self._polylines[tolerance].copy()

    @cached_property
    def _polylines(self) -> dict[float, Array]:
        # Every set-up, simulation and picture of a part asks for the same few.
        return {}

    @cached_property
    def _ends(self) -> list[Point]:
        # Rounded, so that a level end lies exactly on its joint.
        points = self.at(np.array([self.from_x, self.to_x])).round(9) + 0.0
        return [(x, y) for x, y in points.tolist()]

    @property
    def _sense(self) -> int:
        return 1 if self.to_x > self.from_x else -1

    def _derivative(self, x: Array, order: int) -> Array:
        # Stay a hair inside, or an end on a joint would take the neighbour's derivative.
        low, high = sorted((self.from_x, self.to_x))
        return self.graph.value(np.minimum(np.maximum(x, low + 1e-11), high - 1e-11), order)
