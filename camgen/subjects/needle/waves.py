"""Stress in a needle that follows a periodic track, as a Fourier series of its acceleration.

A jump in speed would put an impulse in the acceleration, whose series never converges. It is left
out here, and counted as an impact.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from camgen.subjects.motion.track import Samples, Track
from camgen.subjects.needle.rod import Phasors, Rod
from camgen.units import Array

STRONG = 0.01
"""The share of the peak acceleration from which a harmonic counts as strong."""

_FEWEST = 64
_MOST = 2**14
_PAST_RESONANCE = 4
"""A series that has to show ringing runs to at least this many times the first resonance."""
_SAMPLES = 4
"""The number of points in a period, per harmonic."""
_JUMP = 0.05
"""Between two samples, a change of this share of the peak acceleration is a jump."""


@dataclass(frozen=True, eq=False)
class Waves:
    """The stress waves in a needle at one speed."""

    peaks: Array
    """The greatest stress of either sign at each of the rod's stations."""
    harmonics: int
    """The number of harmonics; zero if each jump in acceleration was treated separately."""
    error: float
    """The relative change when the harmonics were last doubled, or the ringing that is left out."""
    times: Array
    history: Array
    """A row of stress at `times` for each station. Without a series it omits the ringing."""


@dataclass(frozen=True)
class Resonance:
    """A harmonic of the track, and the natural frequency that is nearest to it."""

    harmonic: int
    frequency: float
    natural: float

    @property
    def margin(self) -> float:
        """The relative difference between the two frequencies."""
        return abs(self.frequency / self.natural - 1)


class Excitation:
    """The acceleration that a track imposes on the needle, at any speed."""

    def __init__(self, track: Track, path: Samples) -> None:
        self._track, self._path = track, path
        self._peak = float(abs(path.second).max())
        self._shortest = min(stroke.length for stroke in track.strokes)
        moving = min(
            (stroke.length for stroke in track.strokes if stroke.lift), default=track.period
        )
        resolved = _power_of_two(max(_FEWEST, 16 * track.period / moving))
        self._fewest = min(resolved, _MOST)
        self._spectra: dict[int, Phasors] = {}

    def spectrum(self, count: int) -> Phasors:
        """Return cₖ for k from 0 to `count`, where y″ = c₀ + 2·Re Σ cₖ·e^(2πikx/period)."""
        if count not in self._spectra:
            cells = _SAMPLES * count
            # Means over cells, unlike samples, place a jump exactly and miss no short stroke.
            means = np.diff(self._slope_without_corners(cells)) * cells / self._track.period
            turns = np.arange(count + 1) / cells
            spread = np.sinc(turns) * np.exp(1j * np.pi * turns)
            self._spectra[count] = np.fft.rfft(means)[: count + 1] / (cells * spread)
        return self._spectra[count]

    def waves(self, rod: Rod, speed: float, tolerance: float) -> Waves:
        """Return the stress, doubling the harmonics until its peaks change by under `tolerance`.

        That test alone would miss a distant resonance, which a jump in acceleration excites. The
        series must therefore pass that resonance first, unless the spectrum has died away. If the
        ringing fades within a stroke, each jump is treated separately.
        """
        ringing = _PAST_RESONANCE * rod.natural_frequencies[0] / self._rate(speed)
        # What is left of the ringing after one period can add to that of the next.
        faint = tolerance * (1 - self._ringing_left(rod, speed, self._track.period))
        count = self._fewest
        if count < ringing and not self._has_died_away(count, faint):
            apart = self._one_at_a_time(rod, speed)
            # What is left of the ringing is added in full, so it errs on the safe side.
            if max(apart.error, self._ringing_left(rod, speed, self._shortest) / 3) <= tolerance:
                return apart
            while count < ringing and not self._has_died_away(count, faint):
                count *= 2
                if count > _MOST:
                    return apart
        while (waves := self.series(rod, speed, count)).error > tolerance and count < _MOST:
            count *= 2
        if waves.error > tolerance:
            return min(waves, self._one_at_a_time(rod, speed), key=lambda result: result.error)
        return waves

    def series(self, rod: Rod, speed: float, count: int) -> Waves:
        """Return the stress from a series of `count` harmonics."""
        rate, cells = self._rate(speed), _SAMPLES * count
        response = rod.response(np.linspace(rate, rate * count, count, dtype=float))
        amplitudes = self.spectrum(count) * (speed**2 * cells)
        terms = amplitudes * np.hstack([rod.steady_stress[:, None], response])
        history = np.fft.irfft(terms, cells)
        peaks = abs(history).max(axis=1)
        coarse = abs(np.fft.irfft(terms[:, : count // 2 + 1], cells)).max(axis=1)
        change = abs(rod.by_section(peaks) - rod.by_section(coarse)).max()
        error = float(change / peaks.max()) if self._peak else 0.0
        return Waves(peaks, count, error, np.arange(cells) * math.tau / (rate * cells), history)

    def nearest_resonance(self, rod: Rod, speed: float) -> Resonance | None:
        """Return the strong harmonic nearest to a natural frequency; None if none is strong."""
        count = self._fewest
        while (strong := self._strong(count)).max(initial=0) > count / 2 and count < _MOST:
            count *= 2
        if not strong.size:
            return None
        frequencies, natural = strong * self._rate(speed), rod.natural_frequencies
        row, mode = divmod(int(abs(frequencies[:, None] / natural - 1).argmin()), len(natural))
        return Resonance(int(strong[row]), float(frequencies[row]), float(natural[mode]))

    def _rate(self, speed: float) -> float:
        return math.tau * speed / self._track.period

    def _strong(self, count: int) -> NDArray[np.intp]:
        if not self._peak:
            return np.array([], dtype=int)
        return np.flatnonzero(2 * abs(self.spectrum(count)[1:]) >= STRONG * self._peak) + 1

    def _has_died_away(self, count: int, tolerance: float) -> bool:
        """Return whether the ringing is negligible.

        The harmonics around a resonance at k add up to a ringing of about 2π·k·|cₖ|.
        """
        tail = (np.arange(count + 1) * abs(self.spectrum(count)))[count // 2 :]
        return not self._peak or math.tau * float(tail.max()) <= tolerance * self._peak

    def _slope_without_corners(self, cells: int) -> Array:
        track = self._track
        x = np.linspace(0, track.period, cells + 1)
        carried, parts = 0.0, []
        owned = np.split(x, np.searchsorted(x, track.joints[1:-1]))
        for stroke, start, own in zip(track.strokes, track.joints, owned, strict=False):
            u = np.clip((own - start) / stroke.length, 0, 1)
            slope = stroke.value(np.concatenate([[0.0], u, [1.0]]), 1)
            parts.append(slope[1:-1] - slope[0] + carried)
            carried += slope[-1] - slope[0]
        return np.concatenate(parts)

    def _one_at_a_time(self, rod: Rod, speed: float) -> Waves:
        """Return the steady stress plus the ringing that each jump in acceleration starts."""
        path, first = self._path, float(rod.natural_frequencies[0])
        changes = path.second - np.roll(path.second, 1)
        jumps = np.flatnonzero(abs(changes) > _JUMP * self._peak)
        settled = np.outer(rod.steady_stress, path.second[jumps])
        swings = rod.ringing_stress[:, :, None] * changes[jumps]
        # At worst what is left of all earlier ringing adds in phase.
        left = self._ringing_left(rod, speed, self._track.period / max(len(jumps), 1))
        earlier = abs(swings).max(axis=(0, 2), initial=0) * left / (1 - left)
        rung = abs(settled + swings).max(axis=(0, 2), initial=0)
        peaks = speed**2 * (np.maximum(abs(rod.steady_stress) * self._peak, rung) + earlier)
        error = float(abs(path.third).max()) * speed / (first * self._peak)
        history = np.outer(rod.steady_stress, path.second * speed**2)
        return Waves(peaks, 0, error, path.x / speed, history)

    @staticmethod
    def _ringing_left(rod: Rod, speed: float, travel: float) -> float:
        return math.exp(-rod.loss_factor * rod.natural_frequencies[0] * travel / speed / 2)


def _power_of_two(least: float) -> int:
    return 1 << math.ceil(math.log2(least))
