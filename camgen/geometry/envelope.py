"""The edge of the band that a circle sweeps as its centre follows a graph.

At a corner the band's outer edge runs around the circle, and its inner edge is trimmed where
the two sides cross. A short stretch between corners may vanish altogether.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from camgen.geometry.contour import SAME_POINT, Point, Segment
from camgen.geometry.curve import Curve, Graph
from camgen.geometry.outline import Edge, Outline
from camgen.geometry.roots import multisect_root
from camgen.units import Array

_EPSILON = 1e-11
"""The distance inside a span at which the derivative at its end is evaluated."""
_SMALLEST_GAP = 10 * SAME_POINT
"""A kink that opens a smaller gap than this in the edge is not treated as a corner."""
_Corner: TypeAlias = tuple[float, float, float]
"""A corner's x, and the x offsets of the circle's contact point before and after the corner."""


@dataclass(frozen=True)
class _Stretch:
    """A smooth section of the centre's path from `first` to `last`, or a single corner.

    It generates the edge from x = `left` to x = `right`.
    """

    graph: Graph
    offset: float
    first: float
    last: float
    left: float
    right: float

    def centres(self, x: Array) -> Array:
        """Return the centre's x when the circle touches the edge at, or nearest to, each `x`."""
        if self.first == self.last:
            return np.full_like(x, self.first)
        radius = abs(self.offset)
        window = np.clip([x.min() - radius, x.max() + radius], self.first, self.last)
        grid = np.linspace(window[0], window[1], 129)
        reached = self._reach(grid)[0]
        cells = np.clip(np.searchsorted(reached, x), 1, len(grid) - 1)
        centres = np.interp(x, reached, grid)
        for _ in range(3):
            reach, rate = self._reach(centres)
            stepped = centres + (x - reach) / np.maximum(rate, 1e-9)
            centres = np.clip(stepped, grid[cells - 1], grid[cells])
        return np.asarray(centres)

    def depths(self, x: Array) -> Array:
        """Return how far out the band reaches at each `x`, or −∞ where it does not reach."""
        centres = self.centres(x)
        square = self.offset**2 - (x - centres) ** 2
        depths = math.copysign(1, self.offset) * self.graph.value(centres) + np.sqrt(abs(square))
        return np.where(square >= 0, depths, -np.inf)

    def edge(self, left: float, right: float, shift: float) -> Edge:
        if self.first < self.last:
            first, last = self.centres(np.array([left]))[0], self.centres(np.array([right]))[0]
            return Curve(self.graph, float(first), float(last), self.offset, shift)
        height = float(self.graph.value(np.array([self.first]))[0]) + shift
        start, end = (math.asin((x - self.first) / self.offset) for x in (left, right))
        return Segment(
            (left, height + self.offset * math.cos(start)),
            (right, height + self.offset * math.cos(end)),
            math.tan((start - end) / 4),
        )

    def _reach(self, centres: Array) -> tuple[Array, Array]:
        """Return the x at which each circle touches the edge, and its derivative."""
        inside = np.clip(centres, self.first + _EPSILON, self.last - _EPSILON)
        slope, second = self.graph.value(inside, 1), self.graph.value(inside, 2)
        norm = np.hypot(1, slope)
        return centres - self.offset * slope / norm, 1 - self.offset * second / norm**3


def envelope(graph: Graph, offset: float, shift: float) -> Outline:
    """Return one period of the edge, starting at x = 0 and moved up by `shift`.

    `offset` is the circle's radius: positive for the upper edge, negative for the lower. The graph
    must be periodic, and between corners its radius must not be smaller than the circle's.
    """
    period = graph.joints[-1]
    if not (own := _corners(graph, offset, graph.joints[1:])):
        margin = 2 * abs(offset)
        whole = _Stretch(graph, offset, -margin, period + margin, 0.0, period)
        return (whole.edge(0.0, period, shift),)
    # Every corner whose circle could reach this period, and one more at each end.
    repeats = math.ceil(abs(offset) / period) + 1
    corners = [
        (x + turn * period, arriving, leaving)
        for turn in range(-repeats, repeats + 1)
        for x, arriving, leaving in own
    ]
    return _edges(graph, offset, shift, corners, 0.0, period)


def envelope_between(graph: Graph, offset: float, shift: float, span: Point) -> Outline:
    """Return the edge for a non-periodic graph, over an x range `span` well inside its ends."""
    first, *inner, last = graph.joints
    slopes = graph.value(np.array([first + _EPSILON, last - _EPSILON]), 1)
    start, end = (-offset * np.sin(np.arctan(slopes))).tolist()
    corners = [(first, start, start), *_corners(graph, offset, inner), (last, end, end)]
    return _edges(graph, offset, shift, corners, *span)


def _corners(graph: Graph, offset: float, joints: Sequence[float]) -> list[_Corner]:
    x = np.array(joints)
    before, after = (np.arctan(graph.value(x + side * _EPSILON, 1)) for side in (-1, 1))
    sharp = abs(offset * (after - before)) > _SMALLEST_GAP
    return [
        (at, -offset * math.sin(arriving), -offset * math.sin(leaving))
        for at, arriving, leaving in np.column_stack([x, before, after])[sharp].tolist()
    ]


def _edges(
    graph: Graph, offset: float, shift: float, corners: list[_Corner], start: float, end: float
) -> Outline:
    stretches = []
    for (first, arriving, leaving), (last, reaching, _) in pairwise(corners):
        if last < start - abs(offset) or first > end + abs(offset):
            continue
        if leaving > arriving:
            stretches.append(
                _Stretch(graph, offset, first, first, first + arriving, first + leaving)
            )
        stretches.append(_Stretch(graph, offset, first, last, first + leaving, last + reaching))
    spans = ((part, max(part.left, start), min(part.right, end)) for part in _outermost(stretches))
    return tuple(
        part.edge(left, right, shift)
        for part, left, right in spans
        if right - left > SAME_POINT / 10
    )


def _outermost(stretches: list[_Stretch]) -> list[_Stretch]:
    """Return the sections that form the outer edge, each trimmed to its visible part.

    This relies on two circles of the same size crossing only once.
    """
    shown: list[_Stretch] = []
    for stretch in stretches:
        left = stretch.left
        while shown:
            top = shown[-1]
            runs_on = top.last == stretch.first and abs(top.right - stretch.left) < 1e-12
            left = stretch.left if runs_on else _crossing(top, stretch)
            if left > top.left:
                break
            shown.pop()
        if left < stretch.right:
            if shown:
                shown[-1] = replace(shown[-1], right=left)
            shown.append(replace(stretch, left=left))
    return shown


def _crossing(earlier: _Stretch, later: _Stretch) -> float:
    """Return the x from which the later section reaches further out."""
    radius = abs(earlier.offset)
    low, high = later.first - radius, earlier.last + radius
    if low >= high:
        return later.left
    crossing = multisect_root(lambda x: later.depths(x) <= earlier.depths(x), low, high, 6)
    # Rounded, so that a crossing on the period's end lies exactly there.
    return round(crossing, 9)
