"""The report's chapter on the stress waves in the needle."""

import math

import numpy as np

from camgen.model.content import Plot, Section, Series, Table
from camgen.model.figures import quantity
from camgen.subjects.cam.analysis.loads import allowed_needle_stress
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.needle.loads import NeedleLoading, NeedleStress
from camgen.subjects.needle.rod import Rod
from camgen.subjects.needle.waves import STRONG, Waves
from camgen.units import GRAM, METRE, Array

_ALONG = "Distance from the tail, mm"
_CURVES = 4
_HARMONICS = 40


def needle_section(design: CamDesign, loading: NeedleLoading) -> Section:
    """Return the chapter, with the stress along the needle, over time and in each section."""
    rod, speed = loading.rod, design.machine.speed
    needle = loading.needle(speed)
    together = Plot(
        "Total stress, with impacts and yarn load",
        _ALONG,
        "Peak stress, MPa",
        (_along("Total", rod, needle.total), _along("Impact", rod, needle.impact)),
        (("Limit", allowed_needle_stress(design)),),
    )
    plots = [together]
    if needle.waves.peaks.any():
        following = Plot(
            "Stress from the track's curves",
            _ALONG,
            "Peak stress, MPa",
            (_along("", rod, needle.waves.peaks),),
            caption="The stress jumps at each change of section, and at the butt.",
        )
        plots = [following, _over_time(rod, needle.waves), together, _spectrum(loading, speed)]
    summary = _summary(design, rod, needle.waves)
    return Section("Needle: stress waves", (summary, *plots, _sections(rod, needle)))


def _summary(design: CamDesign, rod: Rod, waves: Waves) -> str:
    lowest = ", ".join(quantity(omega / math.tau / 1000) for omega in rod.natural_frequencies[:3])
    text = (
        "The needle is modelled as a stepped rod driven at its butt, as published by Pipa, "
        f"Pleshko and Kovalev. With the butt held, its lowest natural frequencies are {lowest} "
        "kHz. "
    )
    error = quantity(100 * waves.error, "%", 2) if waves.error > 1e-5 else "under 0.001 %"
    if not waves.peaks.any():
        text += "The track is straight between its corners, so all the stress comes from impacts."
    elif waves.harmonics:
        text += (
            f"The series has {waves.harmonics} harmonics; the last half of them changes the peaks "
            f"by {error}."
        )
    else:
        text += (
            "The track's frequencies are far lower, so the ringing is added for each jump in "
            f"acceleration instead of using a long series. The estimated error is {error}."
        )
    if abs(rod.mass / (design.needle.mass_g * GRAM) - 1) > 0.05:
        text += (
            f" The sections weigh {quantity(rod.mass / GRAM, 'g', 3)}, but needle.mass_g is "
            f"{design.needle.mass_g:g}. Set needle.sections to match this needle."
        )
    return text


def _along(label: str, rod: Rod, values: Array) -> Series:
    # At a step two stations share a place; the piece nearer the tail comes first.
    middles = np.concatenate([np.full(p.steps + 1, p.near + p.far) for p in rod.pieces])
    order = np.lexsort((rod.stations, middles))
    return Series(label, rod.stations[order], values[order])


def _over_time(rod: Rod, waves: Waves) -> Plot:
    sections = np.argsort(-rod.by_section(waves.peaks), kind="stable")[:_CURVES]
    series = []
    for section in np.sort(sections):
        station = np.where(rod.station_sections == section, waves.peaks, -1).argmax()
        series.append(Series(f"Section {section + 1}", 1000 * waves.times, waves.history[station]))
    caption = "Each curve is for the most stressed point of its section. Tension is positive."
    if not waves.harmonics:
        caption += " Ringing is counted in the peaks, but not drawn."
    return Plot("Stress over one period", "Time, ms", "Stress, MPa", tuple(series), (), caption)


def _spectrum(loading: NeedleLoading, speed: float) -> Plot:
    amplitudes = 2 * abs(loading.excitation.spectrum(512)[: _HARMONICS + 1])
    frequencies = np.arange(_HARMONICS + 1) * speed / loading.path.x[-1]
    amplitudes[0] /= 2
    # One upright line for each harmonic.
    heights = np.outer(amplitudes * speed**2 / METRE, [0, 1, np.nan]).ravel()
    strong = STRONG * float(abs(loading.path.second).max()) * speed**2 / METRE
    first = quantity(loading.rod.natural_frequencies[0] / math.tau, "Hz")
    return Plot(
        f"The first {_HARMONICS} harmonics of the acceleration",
        "Frequency, Hz",
        "Amplitude, m/s²",
        (Series("Harmonics", np.repeat(frequencies, 3), heights),),
        (("Counted as strong", strong),),
        f"The first resonance is at {first}.",
    )


def _sections(rod: Rod, needle: NeedleStress) -> Table:
    parts = (needle.waves.peaks, needle.impact, needle.pull, needle.total)
    stresses = np.array([rod.by_section(part) for part in parts]).T
    causes = (f"{cause}, MPa" for cause in ("Track's curves", "Impact", "Yarn", "Total"))
    rows = tuple(
        (str(index + 1), f"{length:g}", f"{area:g}", *(quantity(peak, "", 3) for peak in row))
        for index, ((length, area), row) in enumerate(zip(rod.sections, stresses, strict=True))
    )
    return Table(
        "Peak stress in each section, from tail to hook",
        ("Section", "Length, mm", "Area, mm²", *causes),
        rows,
        f"An impact starts a wave of {quantity(rod.impedance * METRE, 'MPa', 3)} per m/s of "
        "impact velocity. Changes of section and reflections raise this to "
        f"{quantity(rod.impact_stress.max() * METRE, 'MPa', 3)} if the butt is rigid. The fatigue "
        "check treats the total as fully reversed.",
    )
