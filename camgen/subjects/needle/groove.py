"""A groove with parallel walls and an entry flare, for radial butts.

`sign` is 1 for the upper wall and −1 for the lower.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from camgen.geometry.contour import Point
from camgen.geometry.curve import Graph
from camgen.geometry.envelope import envelope_between
from camgen.geometry.outline import Outline
from camgen.geometry.projected import Projected
from camgen.geometry.roots import bisect_roots
from camgen.geometry.widened import Widened
from camgen.subjects.motion.track import Track
from camgen.subjects.needle.butt import Butt
from camgen.subjects.needle.channel import Boundary
from camgen.subjects.needle.contact import boundary_of
from camgen.units import Array

_BEND_SHARE = 1 / 3
"""A flare is a straight taper. A parabola blends it into the wall over this share of it."""
_APART = 1e-6


@dataclass(frozen=True)
class Flare:
    """The offset of a wall from the track, from `depth` at x = `outer` to zero at `inner`."""

    outer: float
    inner: float
    depth: float

    @property
    def joints(self) -> tuple[float, float]:
        """The x at the two ends of the parabola."""
        return self.inner + _BEND_SHARE * (self.outer - self.inner), self.inner

    @property
    def slope(self) -> float:
        """The slope of the straight taper."""
        return self.depth / (abs(self.outer - self.inner) * (1 - _BEND_SHARE / 2))

    def value(self, x: Array, order: int = 0) -> Array:
        """Return the offset at each x, or its derivative of that order."""
        way, bend = math.copysign(1, self.outer - self.inner), abs(self.joints[0] - self.inner)
        out = way * (x - self.inner)
        bent = out.clip(0, bend)
        if order == 0:
            return np.asarray(self.slope * (bent**2 / (2 * bend) + (out - bend).clip(0)))
        rate = way * bent if order == 1 else (out > 0) & (out < bend)
        return np.asarray(self.slope / bend * rate, float)


@dataclass(frozen=True)
class FlaredPath:
    """The path of a butt that slides along one wall, over a span that may pass the track's ends."""

    track: Track
    flares: tuple[Flare, ...]
    sign: int
    span: Point

    @cached_property
    def joints(self) -> tuple[float, ...]:
        """The x at which a formula changes or the path reverses, with both ends of the span."""
        period, (first, last) = self.track.period, self.span
        laps = range(math.floor(first / period), math.ceil(last / period))
        places = [joint + lap * period for lap in laps for joint in self.track.joints]
        for flare in self.flares:
            places += [*flare.joints, *self._turns(flare)]
        x = np.sort(np.clip([first, last, *places], first, last))
        return tuple(x[np.append(True, np.diff(x) > _APART)].tolist())

    def value(self, x: Array, order: int = 0) -> Array:
        """Return the height at each x, or its derivative of that order."""
        return self.track.value(x, order) + self.sign * _flare_offset(self.flares, x, order)

    @property
    def min_convex_radius(self) -> float:
        """The smallest radius with which the path bends around its wall."""
        x = np.linspace(self.joints[:-1], self.joints[1:], 101)[1:-1].ravel()
        curvature = self.sign * self.value(x, 2) / (1 + self.value(x, 1) ** 2) ** 1.5
        return 1 / max(float(curvature.max()), 1e-9)

    def _turns(self, flare: Flare) -> list[float]:
        """Return the x of the crests and troughs that a flare adds to a sloping track."""
        x = np.linspace(flare.inner, self.span[flare.outer > flare.inner], 257)
        slopes = self.value(x, 1)
        cells = np.flatnonzero(slopes[:-1] * slopes[1:] < -1e-18)
        near, far, first = x[cells], x[cells + 1], slopes[cells]
        return list(bisect_roots(lambda at: self.value(at, 1) * first > 0, near, far, 36).tolist())


@dataclass(frozen=True)
class Radii:
    """The radii about the cylinder's axis of the track, the groove's rim and the butt's tip."""

    track: float
    rim: float
    tip: float

    @property
    def between(self) -> float:
        """The harmonic mean of rim and tip, from which their projections deviate equally."""
        return 2 / (1 / self.rim + 1 / self.tip)

    @property
    def spread(self) -> float:
        """The projected widening of each side of a butt, per mm from the block's middle."""
        return self.between / self.rim - 1


def swept_wall(
    path: FlaredPath, butt: Butt, clearance: float, radii: Radii | None, span: Point
) -> Outline:
    """Return the wall that the butt clears by half the clearance, seen along the block's normal.

    In that view a radial butt looks wider the further it is from the block's middle. `radii` is
    None on a flat bed.
    """
    graph: Graph = path
    middle, spread, sign, radius = path.track.period / 2, 0.0, path.sign, butt.edge_radius
    if radii:
        graph, spread = Projected(path, middle, radii.track, radii.between), radii.spread
    if butt.flat or spread:
        graph = Widened(graph, butt.flat / 2, sign, repeats=False, spread=spread, middle=middle)
    shift = butt.height / 2 - radius + clearance / 2
    return envelope_between(graph, sign * radius, sign * shift, span)


def wall_boundary(track: Track, butt: Butt, radii: Radii | None, sign: int) -> Boundary:
    """Return the bound that a wall without clearance or flare sets on the butt's centre.

    A wide butt stops short at a nose. Its projected width is taken at the nose that is furthest
    from the block's middle.
    """
    strokes = zip(track.strokes, pairwise(track.joints), strict=True)
    moving = [(sign * stroke.lift, *ends) for stroke, ends in strokes if stroke.lift]
    wider = 0.0
    for (before, _, end), (after, start, _) in pairwise([*moving, *moving[:1]]):
        projected = 2 * radii.spread * abs(end - track.period / 2) if radii else 0.0
        dwell = round(start - end, 6) % round(track.period, 6)
        if before < 0 < after and dwell < butt.flat + projected:
            wider = max(wider, projected)
    seen = replace(butt, thickness=butt.thickness + wider, flat=butt.flat + wider)
    return boundary_of(track, seen, sign)


def flared_boundary(path: FlaredPath, plain: Boundary, clearance: float, span: Point) -> Boundary:
    """Return the `plain` boundary with flares and clearance, over a span within the period."""
    sign = path.sign
    marks = np.clip([*span, *(joint for flare in path.flares for joint in flare.joints)], *span)
    own = plain.rows[:, (plain.x > span[0] + _APART) & (plain.x < span[1] - _APART)]
    marks = np.unique(marks[abs(marks[:, None] - own[0]).min(axis=1, initial=1) > _APART / 2])
    inside = marks.clip(span[0] + _APART, span[1] - _APART)
    added = np.vstack([marks, plain.cubics(marks, inside)[:, :2].T])
    rows = np.hstack([own, added])
    x, y, slope = rows[:, rows[0].argsort(kind="stable")]
    back, rate = (_flare_offset(path.flares, x, order) for order in (0, 1))
    return Boundary(x, y + sign * (back + clearance / 2), slope + sign * rate)


def _flare_offset(flares: tuple[Flare, ...], x: Array, order: int) -> Array:
    return sum((flare.value(x, order) for flare in flares), np.zeros(np.shape(x)))
