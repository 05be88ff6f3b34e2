"""The needle as a stepped rod, free at both ends and driven along its axis at the butt.

The model is that of Pipa, Pleshko and Kovalev, "Dynamic processes in the needle caused by
inertial loads", for any number of sections and with material damping. Tension is positive, and
so is motion toward the hook.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from camgen.units import Array

Phasors: TypeAlias = NDArray[np.complex128]

MODES = 6
"""How many natural frequencies are found."""

_STEPS = 24
"""The approximate number of steps between stations along the whole rod."""
_ECHOES = 16
"""A sudden change is followed for this many crossings of the longer arm."""
_FRONT = 0.02
"""The standard deviation of a sudden change's time, in crossings of the longer arm."""


@dataclass(frozen=True)
class RodPiece:
    """A section, or its part on one side of the butt."""

    section: int
    near: float
    far: float
    """The distances from the tail to its end nearer the butt, and to its other end."""
    area: float
    steps: int

    @property
    def length(self) -> float:
        """The length along the needle."""
        return abs(self.far - self.near)


@dataclass(frozen=True)
class Rod:
    """A needle made of uniform sections."""

    sections: tuple[tuple[float, float], ...]
    """The length and area of each section, from tail to hook."""
    driven_at: float
    elastic_modulus: float
    density: float
    loss_factor: float

    @property
    def wave_speed(self) -> float:
        """The speed of longitudinal waves."""
        return math.sqrt(self.elastic_modulus / self.density)

    @property
    def impedance(self) -> float:
        """The stress of the wave that a unit jump in speed launches."""
        return self.density * self.wave_speed

    @cached_property
    def butt_impedance(self) -> float:
        """The force at the butt for a unit jump in its speed, until the first echo returns."""
        return self.impedance * sum(arm[0].area for arm in self.arms)

    @property
    def mass(self) -> float:
        """The mass of all sections."""
        return self.density * sum(length * area for length, area in self.sections)

    @cached_property
    def arms(self) -> tuple[tuple[RodPiece, ...], ...]:
        """The pieces from the butt to the tail and from the butt to the hook, if there are any."""
        ends = list(accumulate((length for length, _ in self.sections), initial=0.0))
        tail: list[RodPiece] = []
        hook: list[RodPiece] = []
        for index, (start, end) in enumerate(pairwise(ends)):
            cut = min(max(self.driven_at, start), end)
            for arm, far in ((tail, start), (hook, end)):
                share = abs(far - cut) / ends[-1]
                if share > 1e-9:
                    steps = math.ceil(share * _STEPS)
                    arm.append(RodPiece(index, cut, far, self.sections[index][1], steps))
        return tuple(tuple(arm) for arm in (tail[::-1], hook) if arm)

    @cached_property
    def pieces(self) -> tuple[RodPiece, ...]:
        """The pieces of both arms."""
        return tuple(piece for arm in self.arms for piece in arm)

    @cached_property
    def stations(self) -> Array:
        """The distances from the tail at which stress is found, including each piece's ends."""
        return np.concatenate([np.linspace(p.near, p.far, p.steps + 1) for p in self.pieces])

    @cached_property
    def station_sections(self) -> NDArray[np.int_]:
        """The index of the section at each station."""
        return np.concatenate([np.full(p.steps + 1, p.section) for p in self.pieces])

    @cached_property
    def station_areas(self) -> Array:
        """The area of the section at each station."""
        return np.array([area for _, area in self.sections])[self.station_sections]

    @cached_property
    def natural_frequencies(self) -> Array:
        """The lowest natural frequencies in rad/s with the butt held, which separates the arms."""
        wavenumbers = np.concatenate([_held_wavenumbers(arm) for arm in self.arms])
        return np.sort(wavenumbers)[:MODES] * self.wave_speed

    @cached_property
    def steady_stress(self) -> Array:
        """The stress at each station, under a steady unit acceleration."""
        stresses = []
        for arm in self.arms:
            volume = sum(piece.length * piece.area for piece in arm)
            for piece in arm:
                beyond = volume / piece.area - np.linspace(0, piece.length, piece.steps + 1)
                stresses.append(math.copysign(self.density, piece.near - piece.far) * beyond)
                volume -= piece.length * piece.area
        return np.concatenate(stresses)

    @property
    def impact_stress(self) -> Array:
        """The peak at each station after a unit jump in the butt's speed, echoes included."""
        return self._sudden_peaks[0]

    @property
    def ringing_stress(self) -> Array:
        """The least and greatest swing from the steady stress after a unit jump in acceleration."""
        return self._sudden_peaks[1]

    def by_section(self, values: Array) -> Array:
        """Return the greatest of the stations' values in each section."""
        greatest = np.zeros(len(self.sections))
        np.maximum.at(greatest, self.station_sections, values)
        return greatest

    def response(self, frequencies: "Array | Phasors") -> Phasors:
        """Return the stress by station (rows) and ω ≠ 0 (columns) for an acceleration e^(iωt).

        Each piece carries an outgoing wave and its reflection. These equal the paper's sines and
        cosines, but cannot overflow, because every exponential decays.
        """
        modulus = self.elastic_modulus * complex(1, self.loss_factor)
        wavenumbers = np.asarray(frequencies * (self.density / modulus) ** 0.5, dtype=complex)
        at_butt = 1j * modulus * wavenumbers / frequencies**2
        rows = []
        for arm in self.arms:
            delays = [_delays(piece, wavenumbers) for piece in arm]
            amplitude = at_butt * math.copysign(1, arm[0].far - arm[0].near)
            for delay, reflection in zip(delays, _reflections(arm, delays), strict=True):
                echo = reflection * delay[-1]
                outgoing = amplitude / (1 + echo * delay[-1])
                rows.append(outgoing * (delay - echo * delay[::-1]))
                amplitude = outgoing * (delay[-1] + echo)
        return np.concatenate(rows)

    @cached_property
    def _sudden_peaks(self) -> tuple[Array, Array]:
        """The peaks after jumps, by a numerical Laplace transform over twice the time needed."""
        crossing = max(sum(piece.length for piece in arm) for arm in self.arms) / self.wave_speed
        span, front, count = 2 * _ECHOES * crossing, _FRONT * crossing, 64 * _ECHOES
        decay = 7 / span
        frequencies = 2 * math.pi / span * np.arange(count + 1) - 1j * decay
        pulse = np.exp(-((frequencies * front) ** 2) / 2 - 4j * frequencies * front)
        times = np.arange(count) * span / (2 * count)
        damped = np.fft.irfft(self.response(frequencies) * pulse)[:, :count]
        impact = damped * np.exp(decay * times) / times[1]
        ringing = np.cumsum(impact, axis=1) * times[1] - self.steady_stress[:, None]
        return abs(impact).max(axis=1), np.array([ringing.min(axis=1), ringing.max(axis=1)])


def _delays(piece: RodPiece, wavenumbers: Phasors) -> Phasors:
    """Return e^(−ikd) at each station of the piece, where d is measured from its near end."""
    delays = np.ones((piece.steps + 1, len(wavenumbers)), dtype=complex)
    step = np.exp(-1j * piece.length / piece.steps * wavenumbers)
    for index in range(piece.steps):
        np.multiply(delays[index], step, out=delays[index + 1])
    return delays


def _reflections(arm: tuple[RodPiece, ...], delays: list[Phasors]) -> list[Phasors]:
    """Return the share of a wave's displacement that is reflected at each piece's far end."""
    shares = [np.ones_like(delays[-1][0])]
    for index in range(len(arm) - 1, 0, -1):
        echo = shares[-1] * delays[index][-1] ** 2
        inner, outer = arm[index - 1].area * (1 + echo), arm[index].area * (1 - echo)
        shares.append((inner - outer) / (inner + outer))
    return shares[::-1]


def _held_wavenumbers(arm: tuple[RodPiece, ...]) -> Array:
    """Return the arm's natural wavenumbers, by bisection on the wave's phase at the butt."""
    wanted = (np.arange(MODES) + 0.5) * math.pi
    low = np.zeros(MODES)
    # The phase only grows, so no mode is missed. A step shifts it by under a quarter of a wave.
    width = (wanted + len(arm) * math.pi / 2) / sum(piece.length for piece in arm)
    # Not `bisect_roots`, whose midpoints round differently and would change the reported figures.
    for _ in range(42):
        width = width / 2
        phase = (low + width) * arm[-1].length
        for outer, inner in pairwise(arm[::-1]):
            turns = np.round(phase / math.pi) * math.pi
            phase = turns + np.arctan(outer.area / inner.area * np.tan(phase - turns))
            phase += (low + width) * inner.length
        low = np.where(phase < wanted, low + width, low)
    return low + width / 2
