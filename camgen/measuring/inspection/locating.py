"""The coarse alignment of a scan with a part, to a few hundredths of a millimetre."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from camgen.geometry.contour import Point, turned
from camgen.measuring.inspection.drawn import ELSEWHERE, DrawnEdges, Feet
from camgen.units import Array

MOST_TURN = math.radians(46)
"""A scan that is turned further has its axes swapped or reversed."""

_SAMPLE, _GLANCE = 80, 12
"""The numbers of points used to refine a pose, and to screen it first."""
_TRIED = 4
_FAR = 1.0
"""The distance at which a point's contribution to the misfit is capped."""
_OFF_THE_FACE = 0.02
"""The penalty for a point on another edge, so that a working face is preferred."""


@dataclass(frozen=True)
class ScanPose:
    """A rotation about the origin and then a shift, which take a scan into the part's frame."""

    angle: float = 0.0
    shift: Point = (0.0, 0.0)

    def place(self, points: Array) -> Array:
        """Return the points in the part's frame."""
        return np.asarray(turned(points, self.angle) + self.shift)

    def then(self, step: Array, pivot: Array) -> "ScanPose":
        """Return this pose, then a shift `step[:2]` and a rotation `step[2]` about `pivot`."""
        x, y = ScanPose(step[2]).place(self.shift - pivot) + pivot + step[:2]
        return ScanPose(self.angle + float(step[2]), (float(x), float(y)))


@dataclass(frozen=True)
class Located:
    """A pose, and how well it fits."""

    pose: ScanPose
    misfit: float
    """The points' mean distance from the edges, with none counted as over a millimetre."""
    even: float = 0.0
    """The points' uniform distance outside the edges, if that was fitted too."""


def locate(
    drawn: DrawnEdges, points: Array, radius: float, origins: Sequence[Point], *, free: bool = False
) -> Located:
    """Return the pose that fits best. Among equals, choose the nearest to one of `origins`.

    With `free`, the points may lie at any uniform distance from the edges.
    """
    sample = thinned(points, _SAMPLE)
    glance, tried = thinned(sample, _GLANCE), list(_anchored(drawn, sample, radius))
    starts = [ScanPose(0.0, origin) for origin in origins]
    if tried:
        placed = np.vstack([pose.place(glance) for pose in tried])
        misfits = _misfits(drawn.feet(placed, radius)).reshape(len(tried), -1).mean(axis=1)
        starts += [tried[index] for index in misfits.argsort()[:_TRIED]]
    found = [_settled(drawn, sample, radius, pose, free) for pose in starts]
    found = [
        fit if abs(fit.pose.angle) <= MOST_TURN else replace(fit, misfit=_FAR) for fit in found
    ]
    least = min(fit.misfit for fit in found)
    alike = (fit for fit in found if fit.misfit <= 1.2 * least + 0.001)
    return min(alike, key=lambda fit: min(travel(fit.pose, sample, at) for at in origins))


def misfit_of(drawn: DrawnEdges, points: Array, radius: float) -> float:
    """Return the misfit of points that are already in the part's frame."""
    return float(_misfits(drawn.feet(thinned(points, _SAMPLE), radius)).mean())


def travel(pose: ScanPose, points: Array, origin: Point) -> float:
    """Return the furthest that the pose moves a point that was measured from `origin`."""
    return float(np.hypot(*(pose.place(points) - points - origin).T).max())


def thinned(points: Array, most: int) -> Array:
    """Return at most that many of the points, evenly spaced in their order."""
    return points.take(np.linspace(0, len(points) - 1, min(most, len(points)), dtype=int), axis=0)


def responses(feet: Feet, pivot: Array) -> Array:
    """Return each distance's derivatives for shifts in x and y and a rotation about `pivot`."""
    (x, y), (normal_x, normal_y) = (feet.place - pivot).T, feet.normal.T
    return np.column_stack([normal_x, normal_y, x * normal_y - y * normal_x])


def damped_step(rates: Array, distances: Array, weights: Array, damping: "Array | float") -> Array:
    """Return the least-squares step that cancels the distances. Free directions do not move."""
    weighted = rates.T * weights
    stiffness = weighted @ rates + damping * np.eye(rates.shape[1])
    return np.asarray(np.linalg.solve(stiffness, -weighted @ distances), float)


def _misfits(feet: Feet) -> Array:
    return np.asarray(abs(feet.distance) + _OFF_THE_FACE * (feet.face == ELSEWHERE)).clip(0, _FAR)


def _anchored(drawn: DrawnEdges, sample: Array, radius: float) -> Iterator[ScanPose]:
    """Yield the poses that put two of the points on the part's edges at once."""
    step = max(drawn.size / 100, 0.2)
    places = drawn.ball_centres(radius, step) @ np.array([1, 1j])
    spans = places[None] - places[:, None]
    lengths = abs(spans)
    for shares in ((0.15, 0.6), (0.4, 0.85)):
        first, second = (complex(*sample[int(share * len(sample))]) for share in shares)
        if first == second:
            continue
        is_short = lengths < abs(second - first)
        starts, ends = np.nonzero(is_short[:, :-1] != is_short[:, 1:])
        is_unbroken = abs(places[ends + 1] - places[ends]) < 3 * step
        starts, ends = starts[is_unbroken], ends[is_unbroken]
        before, after = lengths[starts, ends], lengths[starts, ends + 1]
        share = (abs(second - first) - before) / (after - before)
        chords = spans[starts, ends] * (1 - share) + spans[starts, ends + 1] * share
        angles = np.angle(chords / (second - first))
        shifts = places[starts] - first * np.exp(1j * angles)
        for angle, shift in zip(angles.tolist(), shifts.tolist(), strict=True):
            if abs(angle) <= MOST_TURN:
                yield ScanPose(angle, (shift.real, shift.imag))


def _settled(
    drawn: DrawnEdges, sample: Array, radius: float, pose: ScanPose, free: bool
) -> Located:
    """Return the pose refined by the iterative closest point method."""
    even = 0.0
    damping = np.array([1e-4, 1e-4, 1e-4, 1e-3 if free else 1e12])
    for _ in range(15):
        feet = drawn.feet(pose.place(sample), radius + even)
        pivot, scale = feet.place.mean(axis=0), max(2 * np.median(abs(feet.distance)), 0.005)
        rates = np.column_stack([responses(feet, pivot), -np.ones(len(sample))])
        step = damped_step(rates, feet.distance, 1 / (1 + (feet.distance / scale) ** 2), damping)
        pose, even = pose.then(step, pivot), even + float(step[3])
        if abs(rates @ step).max() < scale / 20:
            break
    return Located(pose, misfit_of(drawn, pose.place(sample), radius + even), even)
