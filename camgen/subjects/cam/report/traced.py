"""The accuracy of a traced cam, and its comparison with the new cam."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from camgen.design.scan import Scan
from camgen.model.content import Content, Plot, Section, Series, Table
from camgen.model.figures import quantity
from camgen.model.study import Results
from camgen.subjects.motion.track import Track
from camgen.units import METRE

_COMPARED = (
    ("Peak impact force, N", "flight", "impact_force_N"),
    ("Impact velocity, m/s", "flight", "closing_speed_m_s"),
    ("Impact contact stress, MPa", "cam", "impact_stress_MPa"),
    ("Running force on the butt, N", "cam", "peak_butt_force_N"),
    ("Fatigue stress in the needle, MPa", "needle", "fatigue_stress_MPa"),
    ("Change of stitch depth, mm", "flight", "depth_shift_mm"),
    ("Peak acceleration, m/s²", "cam", "peak_acceleration_m_s2"),
    ("Steepest angle, °", "cam", "peak_angle_deg"),
    ("Smallest radius of the path, mm", "cam", "min_radius_mm"),
)


@dataclass(frozen=True)
class TriedTrack:
    """The old or the new track, with the results of its study."""

    label: str
    track: Track
    results: Results


def acceleration_text(acceleration_m_s2: float, scan: Scan) -> str:
    """Return a traced cam's peak acceleration with its uncertainty."""
    if acceleration_m_s2 == math.inf:
        return "unbounded: the traced path has a corner"
    return (
        f"{quantity(acceleration_m_s2, 'm/s²', 3)} ± {scan.acceleration_error_percent:g} % as "
        f"traced. A peak twice as high would be missed if shorter than {scan.resolution:g} mm"
    )


def impacts_text(old: Results, new: Results) -> str:
    """Return the traced cam's peak impact, compared with that of the new cam."""
    before, after = old["flight"]["impact_force_N"], new["flight"]["impact_force_N"]
    verdict = "no lower"
    if after < before:
        verdict = f"{quantity(before / after, digits=2)} times lower" if after else "no impact"
    return (
        f"{quantity(before, 'N', 3)}, at an impact velocity of "
        f"{quantity(old['flight']['closing_speed_m_s'], 'm/s', 3)}. The new cam gives "
        f"{quantity(after, 'N', 3)} ({verdict})"
    )


def old_results(old: Results) -> dict[str, Any]:
    """Return the traced cam's figures, for report.json of a cam that replaces it."""
    return {key: old[group][key] for _, group, key in _COMPARED} | {"blows": old["flight"]["blows"]}


def traced_section(
    scan: Scan | None, speed: float, old: TriedTrack, new: TriedTrack | None
) -> Section:
    """Return the chapter. `new` is None if the design is a copy of the traced cam."""
    blocks: list[Content] = []
    if scan:
        peak = acceleration_text(old.results["cam"]["peak_acceleration_m_s2"], scan)
        blocks.append(
            f"The cam was traced from {scan.source}, whose points lie "
            f"{quantity(scan.residual, 'mm', 2)} from the traced face (root mean square). Its "
            f"peak acceleration is {peak}. The points cannot show the jerk. The trace includes "
            "any wear."
        )
    if new is None:
        return Section("Cam: the trace", tuple(blocks))
    both, labels = (old, new), (old.label, new.label)
    figures = tuple(
        (label, *(quantity(cam.results[group][key], digits=3) for cam in both))
        for label, group, key in _COMPARED
    )
    caption = "Both cams are calculated with this design's needle, clearance and speed."
    blocks.append(Table("Old and new", ("", *labels), figures, caption))
    paths = {cam.label: cam.track.path for cam in both}.items()
    heights = tuple(Series(label, path.x, path.y) for label, path in paths)
    seconds = tuple(Series(label, path.x, path.second * speed**2 / METRE) for label, path in paths)
    spikes = _spikes(old), _spikes(new)
    caption = "Each spike is one impact, at the resistance that gives that cam's peak impact."
    blocks += [
        Plot("The butt's path, old and new", "Travel, mm", "Height, mm", heights),
        Plot("Acceleration, old and new", "Travel, mm", "Acceleration, m/s²", seconds),
        Plot("Impacts, old and new", "Travel, mm", "Force, N", spikes, caption=caption),
    ]
    return Section("Cam: the traced cam and the new cam compared", tuple(blocks))


def _spikes(tried: TriedTrack) -> Series:
    impacts = [hit for hit in tried.results["flight"]["blows"] if hit["force_N"] < math.inf]
    places = [hit["x_mm"] for hit in impacts]
    x = [min([0, *places]), *np.repeat(places, 3), max([tried.track.period, *places])]
    y = [0, *(force for hit in impacts for force in (0, hit["force_N"], 0)), 0]
    return Series(tried.label, np.array(x, float), np.array(y, float))
