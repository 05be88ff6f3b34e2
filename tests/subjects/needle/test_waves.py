"""The needle's waves, against closed forms, lumped masses and travelling waves."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import eigh
from scipy.signal import lfilter

from camgen.subjects.motion.laws import Sextic
from camgen.subjects.motion.track import Stroke, Track
from camgen.subjects.needle.rod import Rod
from camgen.subjects.needle.waves import Excitation
from tests.support.checks import results_of
from tests.support.tracks import fall_and_rise

NEEDLE = Rod(((40, 1.6), (25, 0.85), (15, 0.37)), 15, 220e3, 7.85e-9, 0.01)
UNIFORM = replace(NEEDLE, sections=((80, 1.0),))
KNOBBLY = Rod(((10, 0.5), (20, 2), (15, 0.6), (30, 1.1), (5, 0.2)), 25, 200e3, 7.8e-9, 0.02)

SEXTIC = Sextic(4 / 3)
REFERENCE = fall_and_rise(SEXTIC, 11, 10)
# Lopsided, so that it has sine terms; its acceleration jumps at every joint.
DWELLS = Track(0, tuple(Stroke(SEXTIC, *move) for move in ((11, 12), (0, 5), (-11, 10), (0, 7))))


def waves(track, rod, speed, tolerance=0.01):
    return Excitation(track, track.sample()).waves(rod, speed, tolerance)


def lumped(rod, step=0.5):
    """Masses on springs with the butt's mass held: frequencies, and each mode's stresses."""
    areas = np.concatenate([np.full(round(length / step), area) for length, area in rod.sections])
    strain = (np.eye(len(areas), len(areas) + 1, 1) - np.eye(len(areas), len(areas) + 1)) / step
    masses = np.convolve(areas * step * rod.density, [0.5, 0.5])
    free = np.arange(len(masses)) != round(rod.driven_at / step)
    strain, masses = strain[:, free], masses[free]
    squares, shapes = eigh(strain.T * areas * step * rod.elastic_modulus @ strain, np.diag(masses))
    return np.sqrt(squares), -rod.elastic_modulus * strain @ shapes * (masses @ shapes)


def stepped_peaks(track, rod, speed, step=0.5):
    """Each section's peak, from stepping the lumped model through time until it repeats."""
    frequencies, stresses = lumped(rod, step)
    period, first = track.period / speed, frequencies[0]
    count = max(int(20 * first * period), 4000)
    acceleration = track.value((np.arange(count) + 0.5) / count * track.period, 2) * speed**2
    repeats = 1 + math.ceil(12 / (rod.loss_factor * first * period))
    modes = []
    for frequency in frequencies[:24]:
        root = frequency * complex(-rod.loss_factor / 2, 1)
        decay = np.exp(root * period / count)
        state = lfilter([(decay - 1) / root], [1, -decay], np.tile(acceleration, repeats))
        modes.append(state[-count:].imag / frequency)
    # The higher modes follow the acceleration without ringing.
    modes.append(acceleration)
    weights = np.column_stack([stresses[:, :24], stresses[:, 24:] @ frequencies[24:] ** -2.0])
    history = np.array(modes)
    ends = np.cumsum([round(length / step) for length, _ in rod.sections])
    # A spring gives the stress at its middle, so a section's ends are extrapolated to.
    return [
        max(abs(row @ history).max() for row in (*own, *(1.5 * own[[0, -1]] - own[[1, -2]] / 2)))
        for own in np.split(weights, ends[:-1])
    ]


def test_the_reference_needle():
    needle = results_of("ko2-cam")["needle"]
    assert needle["section_stresses_MPa"] == pytest.approx([0.291, 0.220, 0.104], abs=5e-4)
    assert needle["peak_stress_MPa"] == needle["section_stresses_MPa"][0]
    assert needle["natural_frequency_Hz"] == pytest.approx(27_700, abs=5)
    assert NEEDLE.mass == pytest.approx(0.713e-6, rel=1e-3)
    assert NEEDLE.impedance * 1000 == pytest.approx(41.6, abs=0.05)


@pytest.mark.parametrize("butt_at", [0, 15, 80])
def test_a_uniform_rod_follows_its_closed_form(butt_at):
    rod = replace(UNIFORM, driven_at=butt_at)
    frequencies = np.array([10, 3e4, 1.2e5, 9e5])
    k = frequencies * np.sqrt(rod.density / (rod.elastic_modulus * (1 + 0.01j)))
    ends = np.concatenate([np.full(piece.steps + 1, piece.far) for piece in rod.pieces])[:, None]
    exact = (
        rod.density
        * np.sin(k * (rod.stations[:, None] - ends))
        / (k * np.cos(k * (ends - butt_at)))
    )
    assert rod.response(frequencies) == pytest.approx(exact, rel=1e-6, abs=1e-15)
    assert rod.steady_stress == pytest.approx(exact[:, 0].real, rel=1e-6, abs=1e-15)
    quarter_waves = [odd / arm for arm in (butt_at, 80 - butt_at) if arm for odd in range(1, 13, 2)]
    assert rod.natural_frequencies == pytest.approx(
        np.sort(quarter_waves)[:6] * math.pi / 2 * rod.wave_speed
    )


@pytest.mark.parametrize("rod", [NEEDLE, KNOBBLY, replace(NEEDLE, driven_at=40)])
def test_natural_frequencies_agree_with_lumped_masses(rod):
    assert rod.natural_frequencies == pytest.approx(lumped(rod)[0][:6], rel=2e-3)


@pytest.mark.parametrize(
    ("track", "rod", "speed", "least_effect_of_waves"),
    [
        (REFERENCE, NEEDLE, 1100, 0),
        (fall_and_rise(SEXTIC, 4, 4), NEEDLE, 50_000, 0.15),
        (DWELLS, NEEDLE, 1100, 0.5),
        (DWELLS, NEEDLE, 6000, 0.5),
        (DWELLS, KNOBBLY, 30_000, 0.5),
    ],
)
def test_peaks_agree_with_lumped_masses(track, rod, speed, least_effect_of_waves):
    peaks = rod.by_section(waves(track, rod, speed).peaks)
    assert peaks == pytest.approx(stepped_peaks(track, rod, speed, 0.25), rel=0.02)
    rigid = rod.by_section(abs(rod.steady_stress)) * abs(track.sample().second).max() * speed**2
    assert abs(peaks / rigid - 1).max() >= least_effect_of_waves


def test_a_slow_track_needs_no_series_and_gets_the_same_peaks():
    apart = waves(DWELLS, NEEDLE, 900)
    summed = Excitation(DWELLS, DWELLS.sample()).series(NEEDLE, 900, 2**15)
    assert apart.harmonics == 0
    assert NEEDLE.by_section(apart.peaks) == pytest.approx(
        NEEDLE.by_section(summed.peaks), rel=0.01
    )


def test_a_finer_tolerance_takes_more_harmonics_and_the_error_was_honest():
    coarse, fine = (waves(DWELLS, NEEDLE, 20_000, tolerance) for tolerance in (0.02, 0.001))
    assert coarse.harmonics < fine.harmonics
    miss = abs(NEEDLE.by_section(coarse.peaks) - NEEDLE.by_section(fine.peaks)).max()
    assert miss / fine.peaks.max() <= coarse.error <= 0.02


def test_a_blow_agrees_with_waves_followed_from_cell_to_cell():
    """D'Alembert's solution, exact when every length is a whole number of cells."""
    areas = np.repeat([1.6, 0.85, 0.37], [5, 5, 3])
    outward, inward, peaks = np.zeros(13), np.zeros(13), np.zeros(13)
    for _ in range(16 * 13):
        meeting = (
            2 * (areas[:-1] * outward[:-1] + areas[1:] * inward[1:]) / (areas[:-1] + areas[1:])
        )
        speeds = np.array([1, *meeting, 2 * outward[-1]])
        before = outward, inward
        outward, inward = speeds[:-1] - inward, speeds[1:] - outward
        peaks = np.max([peaks, abs(outward - before[1]), abs(before[0] - inward)], axis=0)
    rod = replace(NEEDLE, loss_factor=1e-4)
    exact = [part.max() * rod.impedance for part in np.split(peaks, [5, 10])]
    assert rod.by_section(rod.impact_stress) == pytest.approx(exact, rel=0.02)
    assert UNIFORM.impact_stress.max() == pytest.approx(UNIFORM.impedance, rel=0.005)
