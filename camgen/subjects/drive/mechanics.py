"""The start-up of a drive, modelled as three masses joined by two elastic links.

The model is that of Pipa, Zdorenko and Marchenko (Visnyk KNUTD 5, 2013): constant torques and no
damping. The unknowns are the links' torques, which in each stage are a mean plus two harmonics.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from camgen.units import Array


@dataclass(frozen=True)
class Train:
    """The motor, the take-down and the knitting head, all referred to the motor shaft."""

    motor: float
    loads: tuple[float, float]
    inertias: tuple[float, float, float]
    stiffnesses: tuple[float, float]

    @property
    def steady(self) -> Array:
        """The links' torques in steady running."""
        return np.array([sum(self.loads), self.loads[1]])

    @property
    def can_start(self) -> bool:
        """Whether the motor's torque exceeds the load torque."""
        return self.motor > sum(self.loads) * (1 + 1e-9)


@dataclass(frozen=True, eq=False)
class Stage:
    """A stage in which link i carries means[i] + Re Σ amplitudes[i, k]·exp(j·frequencies[k]·t)."""

    means: Array
    frequencies: Array
    """The angular frequencies, in ascending order."""
    amplitudes: NDArray[np.complex128]
    duration: float = math.inf

    def torques(self, times: Array, order: int = 0) -> Array:
        """Return a row for each link: its torque, or its derivative of that `order`."""
        turning = np.exp(1j * np.outer(self.frequencies, times))
        swing = ((self.amplitudes * (1j * self.frequencies) ** order) @ turning).real
        return np.asarray(swing if order else swing + self.means[:, None])

    @property
    def swings(self) -> Array:
        """The sum of the torque amplitudes in each link."""
        return np.asarray(abs(self.amplitudes).sum(axis=1))

    @property
    def peaks(self) -> Array:
        """The peak torques, if the stage lasts until its harmonics are in phase."""
        return self.means + self.swings


def three_stage_start(train: Train) -> tuple[Stage, Stage, Stage]:
    """Return the stages of a train that can start: motor alone, with take-down, and with head."""
    first = _motor_alone(train)
    second = _after(first, train, head_turns=False)
    second = replace(second, duration=_time_to_reach(second, train.loads[1]))
    return first, second, _after(second, train, head_turns=True)


def endless_stage(train: Train) -> int | None:
    """Return the stage, 1 or 2, in which a weak motor never moves the next mass, or None."""
    if train.loads[0] >= 2 * train.motor:
        return 1
    second = _after(_motor_alone(train), train, head_turns=False)
    return 2 if second.peaks[1] < train.loads[1] else None


def preloaded_start(train: Train) -> Stage:
    """Return link 1's pre-tensioned start as published, with take-down and head as one mass."""
    motor, driven = train.inertias[0], sum(train.inertias[1:])
    load = sum(train.loads)
    mean = (train.motor * driven + load * motor) / (motor + driven)
    frequency = math.sqrt(train.stiffnesses[0] * (1 / motor + 1 / driven))
    return Stage(np.array([mean]), np.array([frequency]), np.array([[complex(load - mean)]]))


def preloaded_three_masses(train: Train) -> Stage:
    """Return the pre-tensioned start with an elastic link 2 (derived), for both links' torques."""
    return _stage(train, train.steady, np.zeros(2), head_turns=True)


def _motor_alone(train: Train) -> Stage:
    frequency = math.sqrt(train.stiffnesses[0] / train.inertias[0])
    duration = 2 * math.asin(math.sqrt(train.loads[0] / (2 * train.motor))) / frequency
    means = np.array([train.motor, 0.0])
    return Stage(means, np.array([frequency]), -means[:, None].astype(complex), duration)


def _after(stage: Stage, train: Train, head_turns: bool) -> Stage:
    end = np.array([stage.duration])
    return _stage(train, stage.torques(end)[:, 0], stage.torques(end, 1)[:, 0], head_turns)


def _stage(train: Train, torques: Array, rates: Array, head_turns: bool) -> Stage:
    """Return the stage with those initial torques and rates. A head at rest has infinite mass."""
    motor, middle, head = (1 / inertia for inertia in train.inertias)
    head *= head_turns
    surplus = train.motor - sum(train.loads)
    pairs = motor * middle + motor * head + middle * head
    # The surplus torque is divided in proportion to inertia.
    means = train.steady + surplus * motor * np.array([middle + head, middle]) / pairs

    # Divided by the root of its stiffness, each torque obeys a symmetric system.
    first, second = train.stiffnesses
    roots = np.sqrt(train.stiffnesses)
    own, other = first * (motor + middle), second * (middle + head)
    coupling = -middle * roots.prod()
    fast = (own + other) / 2 + math.hypot((own - other) / 2, coupling)
    # The slow root comes from the determinant, as a difference would lose it in rounding.
    frequencies = np.sqrt([first * second * pairs / fast, fast])
    turn = math.atan2(2 * coupling, own - other) / 2
    shapes = np.array([[-math.sin(turn), math.cos(turn)], [math.cos(turn), math.sin(turn)]])
    modal = (torques - means) / roots @ shapes - 1j * (rates / roots @ shapes) / frequencies
    return Stage(means, frequencies, roots[:, None] * shapes * modal)


def _time_to_reach(stage: Stage, level: float) -> float:
    """Return the time at which link 2 first carries `level`, which is below its mean.

    Each step is as long as a bound on the curvature proves safe, so no crossing is skipped.
    """
    amplitudes, frequencies = stage.amplitudes[1], stage.frequencies
    bends = abs(amplitudes) * frequencies**2
    time, close = 0.0, 1e-12 * (stage.means[1] + stage.swings[1])
    while True:
        terms = amplitudes * np.exp(1j * frequencies * time)
        rates = -terms.imag * frequencies
        gap = level - stage.means[1] - terms.real.sum()
        # The fast harmonic's envelope gives a second bound, which is better if it is small.
        envelope_gap = level - stage.means[1] - terms[0].real - abs(terms[1])
        step = max(
            _safe_step(gap, rates.sum(), bends.sum()), _safe_step(envelope_gap, rates[0], bends[0])
        )
        if gap <= close or time + step == time:
            return time
        time += step


def _safe_step(gap: float, rate: float, bend: float) -> float:
    """Return the positive root of rate·t + bend·t²/2 = gap."""
    if gap <= 0 or bend == 0:
        return 0.0
    reach = math.sqrt(rate**2 + 2 * bend * gap)
    return float(2 * gap / (reach + rate) if rate > 0 else (reach - rate) / bend)
