"""Motion laws, each as a unit rise from (0, 0) to (1, 1). A fall is a rise of negative lift."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, zip_longest
from typing import Protocol

import numpy as np
from numpy.polynomial import Polynomial

from camgen.units import Array

PUBLISHED_BETA = (4 / 3, 10 / 7)
SHOCK_FREE_BETA = (4 / 3, 3 / 2)


@dataclass(frozen=True)
class LawPiece:
    """One formula of a law: Σ powers[k]·sᵏ + amplitude·sin(frequency·s + phase), s = u − start."""

    start: float
    powers: tuple[float, ...]
    amplitude: float = 0.0
    frequency: float = 0.0
    phase: float = 0.0

    def normalised(self, lift: float, length: float) -> "LawPiece":
        """Return this polynomial piece of a full-size stroke as a piece of its unit rise."""
        powers = (factor * length**power / lift for power, factor in enumerate(self.powers))
        return LawPiece(self.start / length, tuple(powers))


class Law(Hashable, Protocol):
    """A unit rise."""

    @property
    def pieces(self) -> tuple[LawPiece, ...]:
        """The formulas in order. Each applies until the next one starts, and the last until 1."""

    def rise(self, u: Array, order: int = 0) -> Array:
        """Return the rise at 0 ≤ u ≤ 1, or its derivative of that order."""


@dataclass(frozen=True)
class Piecewise:
    """A law that is given by its formulas."""

    pieces: tuple[LawPiece, ...]

    def rise(self, u: Array, order: int = 0) -> Array:
        """Return the rise at u, or its derivative of that order."""
        if order not in self._derivatives:
            self._derivatives[order] = self._differentiate(order)
        starts, factors, waves = self._derivatives[order]
        own = starts[1:].searchsorted(u, side="right") if len(starts) > 1 else 0
        s = u - starts[own]
        values = np.zeros(s.shape)
        for factor in factors.take(own, axis=1):
            values *= s
            values += factor
        if waves:
            amplitudes, frequencies, phases = waves
            values += amplitudes[own] * np.sin(frequencies[own] * s + phases[own])
        return values

    @cached_property
    def _derivatives(self) -> dict[int, tuple[Array, Array, list[Array]]]:
        return {}

    def _differentiate(self, order: int) -> tuple[Array, Array, list[Array]]:
        """Return the pieces' starts, their coefficients from the highest power, and any sines."""
        powers = zip_longest(*(piece.powers for piece in self.pieces), fillvalue=0.0)
        factors = [[math.perm(k, order) * term for term in row] for k, row in enumerate(powers)]
        waves = [
            (law.amplitude * law.frequency**order, law.frequency, law.phase + order * math.pi / 2)
            for law in self.pieces
        ]
        return (
            np.array([piece.start for piece in self.pieces], float),
            np.array(factors, float)[order:][::-1].copy(),
            list(np.transpose(waves)) if any(wave[0] for wave in waves) else [],
        )


@dataclass(frozen=True)
class Sextic:
    """The profile of Pipa, Pleshko and Kovalev (2015), whose steepest slope is `beta`."""

    beta: float

    @property
    def first_half(self) -> Polynomial:
        """The rise on 0 ≤ u ≤ ½; the rest follows by point symmetry."""
        beta = self.beta
        return Polynomial(
            [0, 0, 10 - 5 * beta, 0, 80 * beta - 120, 256 - 176 * beta, 112 * beta - 160]
        )

    @property
    def pieces(self) -> tuple[LawPiece, ...]:
        """The polynomials of the two halves."""
        beta = self.beta
        second_half = 0.5, beta, 0, 0, 80 - 60 * beta, 160 * beta - 224, 160 - 112 * beta
        return *self._near.pieces, LawPiece(0.5, second_half)

    def rise(self, u: Array, order: int = 0) -> Array:
        """Return the rise at u, or its derivative of that order."""
        near = self._near.rise(np.minimum(u, 1 - u), order)
        far = 1 - near if order == 0 else -((-1) ** order) * near
        return np.where(u <= 0.5, near, far)

    @cached_property
    def _near(self) -> Piecewise:
        return _polynomial(*self.first_half.coef.real)


def _polynomial(*powers: float) -> Piecewise:
    return Piecewise((LawPiece(0.0, tuple(map(float, powers))),))


def _from_rest(*accelerations: LawPiece) -> Piecewise:
    """Return the law whose acceleration is proportional to these constants and sines."""
    pieces, height, speed = [], 0.0, 0.0
    for given, following in pairwise((*accelerations, LawPiece(1.0, ()))):
        amplitude = -given.amplitude / given.frequency**2 if given.amplitude else 0.0
        powers = (
            height - amplitude * math.sin(given.phase),
            speed - amplitude * given.frequency * math.cos(given.phase),
            sum(given.powers) / 2,
        )
        pieces.append(replace(given, powers=powers, amplitude=amplitude))
        alone, end = Piecewise((pieces[-1],)), np.array([following.start])
        height, speed = float(alone.rise(end)[0]), float(alone.rise(end, 1)[0])
    for index, piece in enumerate(pieces):
        scaled = tuple(power / height for power in piece.powers)
        pieces[index] = replace(piece, powers=scaled, amplitude=piece.amplitude / height)
    return Piecewise(tuple(pieces))


STANDARD_LAWS: dict[str, Law] = {
    "harmonic": _from_rest(LawPiece(0, (), 1, math.pi, math.pi / 2)),
    "cycloidal": _from_rest(LawPiece(0, (), 1, math.tau)),
    "3-4-5": _polynomial(0, 0, 0, 10, -15, 6),
    "4-5-6-7": _polynomial(0, 0, 0, 0, 35, -84, 70, -20),
    "modified-sine": _from_rest(
        LawPiece(0, (), 1, 4 * math.pi),
        LawPiece(1 / 8, (), 1, 4 * math.pi / 3, math.pi / 2),
        LawPiece(7 / 8, (), -1, 4 * math.pi, math.pi / 2),
    ),
    "modified-trapezoid": _from_rest(
        LawPiece(0, (), 1, 4 * math.pi),
        LawPiece(1 / 8, (1,)),
        LawPiece(3 / 8, (), 1, 4 * math.pi, math.pi / 2),
        LawPiece(5 / 8, (-1,)),
        LawPiece(7 / 8, (), -1, 4 * math.pi, math.pi / 2),
    ),
    "straight": _polynomial(0, 1),
}
"""The laws that take no parameter, by their names in a design. A dwell is straight with no lift."""


def peak_factor(law: Law, order: int) -> float:
    """Return the unit rise's peak slope (order 1), acceleration (2) or jerk (3), by sampling."""
    return float(abs(law.rise(np.linspace(0, 1, 2001), order)).max())
