"""What the terminal and the report say of a traced cam: its trust, and the old beside the new."""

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
    ("Hardest blow, N", "flight", "impact_force_N"),
    ("Closing speed, m/s", "flight", "closing_speed_m_s"),
    ("Contact stress in the blow, MPa", "cam", "impact_stress_MPa"),
    ("Running force on the butt, N", "cam", "peak_butt_force_N"),
    ("Needle's fatigue stress, MPa", "needle", "fatigue_stress_MPa"),
    ("Shift of the stitch's depth, mm", "flight", "depth_shift_mm"),
    ("Peak acceleration, m/s²", "cam", "peak_acceleration_m_s2"),
    ("Steepest angle, °", "cam", "peak_angle_deg"),
    ("Tightest path radius, mm", "cam", "min_radius_mm"),
)


@dataclass(frozen=True)
class TriedTrack:
    label: str
    track: Track
    results: Results


def acceleration_text(acceleration_m_s2: float, scan: Scan) -> str:
    """A traced cam's peak acceleration, with how far it can be trusted."""
    if acceleration_m_s2 == math.inf:
        return "unbounded: the traced path has a corner"
    return (
        f"{quantity(acceleration_m_s2, 'm/s²', 3)} ± {scan.acceleration_error_percent:g} % as "
        f"traced; twice that, over less than {scan.resolution:g} mm of travel, would not show"
    )


def impacts_text(old: Results, new: Results) -> str:
    """The traced cam's blow, and the new one's against it."""
    before, after = (one["flight"]["impact_force_N"] for one in (old, new))
    impact_velocity = quantity(old["flight"]["closing_speed_m_s"], "m/s", 3)
    verdict = "no better"
    if after < before:
        verdict = f"{quantity(before / after, digits=3)} times lower" if after else "no blow"
    return (
        f"{quantity(before, 'N', 3)}, closing at {impact_velocity}; the new cam's "
        f"{quantity(after, 'N', 3)} is {verdict}"
    )


def old_results(old: Results) -> dict[str, Any]:
    """The traced cam's figures, for report.json of a cam that replaces it."""
    return {key: old[group][key] for _, group, key in _COMPARED} | {"blows": old["flight"]["blows"]}


def traced_section(
    scan: Scan | None, speed: float, old: TriedTrack, new: TriedTrack | None
) -> Section:
    """The chapter. Without `new`, the design is the traced cam's copy."""
    blocks: list[Content] = []
    if scan:
        peak = acceleration_text(old.results["cam"]["peak_acceleration_m_s2"], scan)
        blocks.append(
            f"The cam was traced from {scan.source}, whose points lie "
            f"{quantity(scan.residual, 'mm', 2)} from the traced face (root mean square). Its peak "
            f"acceleration is {peak}. Points say nothing of the jerk. Wear is traced with the rest."
        )
    if new is None:
        return Section("Cam: the trace", tuple(blocks))
    both, labels = (old, new), (old.label, new.label)
    figures = tuple(
        (label, *(quantity(one.results[group][key], digits=3) for one in both))
        for label, group, key in _COMPARED
    )
    caption = "Both with this design's needle, play and speed."
    blocks.append(Table("Old and new", ("", *labels), figures, caption))
    paths = tuple(Series(one.label, one.track.path.x, one.track.path.y) for one in both)
    blocks.append(Plot("The butt's path, old and new", "Travel, mm", "Height, mm", paths))
    seconds = tuple(
        Series(one.label, one.track.path.x, one.track.path.second * speed**2 / METRE)
        for one in both
    )
    blocks.append(Plot("Acceleration, old and new", "Travel, mm", "Acceleration, m/s²", seconds))
    impacts = tuple(_spikes(one) for one in both)
    caption = "Each spike is one blow, at the resistance that gives that cam's hardest."
    blocks.append(Plot("Blows, old and new", "Travel, mm", "Force, N", impacts, caption=caption))
    return Section("Cam: the traced cam beside the new one", tuple(blocks))


def _spikes(tried: TriedTrack) -> Series:
    impacts = [one for one in tried.results["flight"]["blows"] if one["force_N"] < math.inf]
    places = [one["x_mm"] for one in impacts]
    x = [min([0, *places]), *np.repeat(places, 3), max([tried.track.period, *places])]
    y = [0, *(force for one in impacts for force in (0, one["force_N"], 0)), 0]
    return Series(tried.label, np.array(x, float), np.array(y, float))
