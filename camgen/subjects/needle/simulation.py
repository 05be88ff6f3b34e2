"""Simulation of the needle between its bounds: contact, separation, free flight and impact.

The needle is rigid. In free flight its resistance slows it until it rests. It follows a face while
that face pushes it, and rebounds from a face with a fixed restitution.

Travel replaces time here, so a velocity is a slope: multiply it by the machine's speed. Speed,
resistance and mass then matter only through the *drag* F / (m·V²), which is the second derivative
of the path in free flight. Each step is solved exactly, from one event to the next.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from camgen.geometry.cubic import first_negative
from camgen.subjects.needle.channel import Cell, Channel, Cubic, Release, Side
from camgen.units import Array

CRAWL = 1e7
"""A drag at which the needle stops as soon as nothing pushes it."""
SLIGHTEST_DRAG = 1e-4
"""Below this drag the needle moves as if it had no resistance."""

_SETTLED = 1e-3
"""A needle that would rebound more slowly than this stays on its face."""
_LOWEST_HOP = 1e-7
"""The lowest bounce that is simulated. Rounding errors would keep lower ones going."""
_SAME_SLOPE = 1e-7
_TOUCHING = 1e-9
_STEP = 1e-3
"""A boundary that starts further than this beyond the needle hits it with its end."""
_LEAST_RIDE = 1 / 16
"""The share of a cell that a settled needle follows, so that the simulation always advances."""
_MOST_LAPS = 40
_MOST_EVENTS = 2000
"""The most events in one cell. Only bounds that cross each other give more."""


class Impact(NamedTuple):
    """One impact of the butt on a face, with the boundary's slope and curvature there."""

    x: float
    y: float
    side: Side
    """The side of the cam that is hit."""
    impact_slope: float
    """The impact velocity along the needle, as a slope; infinite against the end of a cam."""
    slope: float
    curvature: float

    @property
    def is_driven(self) -> bool:
        """Whether the face comes toward the needle. If not, the needle has overtaken it."""
        return self.slope >= 0 if self.side == "lower" else self.slope <= 0


Leg: TypeAlias = tuple[float, float, float, int]
"""The x, y and slope at the start of one phase of the motion, and the bound that the needle follows
in it: 1 for the lower, −1 for the upper and 0 for free flight."""


@dataclass(frozen=True, eq=False)
class NeedleMotion:
    """The settled motion over the periods that it takes to repeat, or over many if it does not."""

    channel: Channel
    drag: float
    legs: list[Leg]
    impacts: list[Impact]
    repeats: bool

    @cached_property
    def lowest(self) -> float:
        """The lowest height of the butt's centre."""
        return min(leg[1] for leg in self.legs)

    @cached_property
    def highest(self) -> float:
        """The greatest height of the butt's centre."""
        return max(leg[1] for leg in self.legs)

    @cached_property
    def impact_slope(self) -> float:
        """The peak impact velocity, as a slope."""
        return max((impact.impact_slope for impact in self.impacts), default=0.0)

    def heights(self, x: Array) -> Array:
        """Return the height of the butt's centre at each x of the span, in the last period."""
        legs, period = np.array(self.legs), self.channel.period
        if self.channel.is_periodic:
            travel = legs[:, 0] + period * np.cumsum(np.diff(legs[:, 0], prepend=0) < 0)
            legs = legs[travel >= travel[-1] - period]
        starts, y, slope, riding = legs[np.argsort(legs[:, 0], kind="stable")].T
        leg = np.maximum(starts.searchsorted(x, side="right") - 1, 0)
        t = x - starts[leg]
        free = y[leg] + t * (slope[leg] - np.sign(slope[leg]) * self.drag * t / 2)
        ridden = np.where(
            riding[leg] > 0, self.channel.lower.heights(x), self.channel.upper.heights(x)
        )
        return np.where(riding[leg] == 0, free, ridden)


def simulate(channel: Channel, drag: float, restitution: float) -> NeedleMotion:
    """Return the motion of a needle that starts at rest, at the entry or on the first bound."""
    cells = channel.cells
    first = next((face[0] for cell in cells for face in cell[2:] if face), 0.0)
    needle = _Needle(
        first if channel.entry is None else channel.entry, drag, restitution, channel.release
    )
    legs, impacts = needle.legs, needle.impacts
    if not channel.is_periodic:
        for cell in cells:
            needle.cross(cell)
        coasting = 2 * abs(needle.slope) / max(drag, SLIGHTEST_DRAG)
        needle.cross(Cell(channel.span[1], coasting, None, None))
        legs.append((channel.span[1] + coasting, needle.y, 0.0, 0))
        return NeedleMotion(channel, drag, legs, impacts, repeats=True)
    seen: dict[tuple[float, ...], tuple[int, int]] = {}
    lap_starts = []
    for _ in range(_MOST_LAPS):
        lap_starts.append((len(legs), len(impacts)))
        for index, cell in enumerate(cells):
            # The motion on a face does not depend on the past, so a repeat shows at once.
            if needle.riding or not index:
                state = (
                    (index, needle.riding)
                    if needle.riding
                    else (0, round(needle.y, 8), round(needle.slope, 8))
                )
                if state in seen:
                    leg, impact = seen[state]
                    return NeedleMotion(channel, drag, legs[leg:], impacts[impact:], repeats=True)
                seen[state] = len(legs), len(impacts)
            if channel.step and not index:
                needle.y, needle.riding = needle.y - channel.step, 0
            needle.cross(cell)
    leg, impact = lap_starts[2]
    return NeedleMotion(channel, drag, legs[leg:], impacts[impact:], repeats=False)


class _Needle:
    __slots__ = ("_drag", "_release", "_restitution", "impacts", "legs", "riding", "slope", "y")

    def __init__(self, y: float, drag: float, restitution: float, release: Release | None) -> None:
        self.y, self.slope, self.riding = y, 0.0, 0
        self._drag, self._restitution, self._release = drag, restitution, release
        self.legs: list[Leg] = []
        self.impacts: list[Impact] = []

    def cross(self, cell: Cell) -> None:
        start, length, lower, upper = cell
        if (
            (release := self._release)
            and abs(release.x - start) < 1e-7
            and self._drag <= release.most_drag
        ):
            lowest, highest = lower[0] if lower else -math.inf, upper[0] if upper else math.inf
            self.y, self.slope, self.riding = min(max(release.y, lowest), highest), release.slope, 0
        self._enter(start, lower, 1)
        self._enter(start, upper, -1)
        t = held_until = 0.0
        for _ in range(_MOST_EVENTS):
            self.legs.append((start + t, self.y, self.slope, self.riding))
            if self.riding:
                face = lower if self.riding > 0 else upper
                assert face is not None
                t = self._ride(face, length, max(t, held_until))
            else:
                t = self._coast(cell, t)
                held_until = min(t + _LEAST_RIDE * length, length) if self.riding else 0.0
            if t >= length:
                return

    def _enter(self, x: float, face: Cubic | None, sign: int) -> None:
        """Handle a corner, a step, or the start or end of a boundary between two cells."""
        if face is None:
            if self.riding == sign:
                self.riding = 0
            return
        gap = sign * (self.y - face[0])
        if gap < -_STEP:
            self.impacts.append(Impact(x, self.y, _side(sign), math.inf, face[1], 0.0))
            self.y, self.slope, self.riding = face[0], face[1], sign
        elif self.riding == sign:
            if gap > _TOUCHING or abs(self.slope - face[1]) > _SAME_SLOPE:
                self.riding = 0
        elif gap <= _TOUCHING and sign * (face[1] - self.slope) > _SAME_SLOPE:
            self.riding = 0

    def _ride(self, face: Cubic, length: float, earliest: float) -> float:
        """Follow the face until it stops pushing, and at least to `earliest`. Return that t."""
        y, slope, square, cube = face
        rise = slope + length * (square + length * cube)
        resisted = math.copysign(self._drag, rise) if abs(rise) > _TOUCHING else 0.0
        push = self.riding * (2 * square + 6 * cube * earliest + resisted)
        push_at_end = self.riding * (2 * square + 6 * cube * length + resisted)
        t = length
        if push < -_TOUCHING:
            t, self.riding = earliest, 0
        elif push_at_end < -_TOUCHING:
            t = earliest + (length - earliest) * max(push, 0) / (max(push, 0) - push_at_end)
            self.riding = 0
        self.y = y + t * (slope + t * (square + t * cube))
        self.slope = slope + t * (2 * square + 3 * t * cube)
        return t

    def _coast(self, cell: Cell, t: float) -> float:
        """Move freely until the needle rests, hits a face or leaves the cell. Return that t."""
        start, length, lower, upper = cell
        y, slope, span = self.y, self.slope, length - t
        slowing = math.copysign(self._drag, slope) if slope else 0.0
        stops = abs(slope) < abs(slowing) * span
        if stops:
            span = slope / slowing
        struck, struck_sign = None, 0
        for face, sign in ((lower, 1), (upper, -1)):
            if face is not None:
                height, rate, square, cube = face
                hit = first_negative(
                    sign * (y - height - t * (rate + t * (square + t * cube))),
                    sign * (slope - rate - t * (2 * square + 3 * t * cube)),
                    -sign * (slowing / 2 + square + 3 * t * cube),
                    -sign * cube,
                    span,
                )
                if hit is not None:
                    span, struck, struck_sign = hit, face, sign
        self.y = y + span * (slope - slowing * span / 2)
        self.slope = 0.0 if stops and struck is None else slope - slowing * span
        if struck is not None:
            self._strike(struck, struck_sign, start, t + span)
        return t + span if stops or struck is not None else length

    def _is_elastic(self, x: float, sign: int) -> bool:
        release = self._release
        return bool(
            release and release.side == _side(sign) and release.span[0] <= x <= release.span[1]
        )

    def _strike(self, face: Cubic, sign: int, start: float, t: float) -> None:
        height, rate, square, cube = face
        self.y = height + t * (rate + t * (square + t * cube))
        slope = rate + t * (2 * square + 3 * t * cube)
        impact_slope = sign * (slope - self.slope)
        if impact_slope > _SETTLED and not self._is_elastic(start + t, sign):
            curvature = (2 * square + 6 * t * cube) / (1 + slope**2) ** 1.5
            self.impacts.append(
                Impact(start + t, self.y, _side(sign), impact_slope, slope, curvature)
            )
        rebound = self._restitution * impact_slope
        if rebound > _SETTLED and rebound**2 > 2 * self._drag * _LOWEST_HOP:
            self.slope = slope + sign * rebound
        else:
            self.slope, self.riding = slope, sign


def _side(sign: int) -> Side:
    return "lower" if sign > 0 else "upper"
