"""The report's chapter on the track itself, with every law tried on the design's own sizes."""

import math
from dataclasses import replace
from typing import get_args

from camgen.design.segments import LawName
from camgen.model.content import Content, Plot, Section, Series, Table
from camgen.model.figures import quantity
from camgen.subjects.cam.analysis.loads import loading_of
from camgen.subjects.cam.analysis.motions import allowed_depth_shift
from camgen.subjects.cam.analysis.quiet import worst_impact_velocity
from camgen.subjects.cam.analysis.track import lengthened, with_law
from camgen.subjects.cam.checks.track import path_checks
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.motion.layout import TrackLayout
from camgen.units import METRE

_COLUMNS = (
    "Acceleration, m/s²",
    "Running force, N",
    "Hardest blow, N",
    "Closing speed, m/s",
    "Tightest radius, mm",
    "Steady speed, m/s",
)
_PLOTTED = ("sextic", "optimal", "quiet", "cycloidal", "modified-trapezoid")


def laws_section(design: CamDesign, layout: TrackLayout, with_rivals: bool) -> Section:
    """Return the chapter on the track, and if asked on its rival laws."""
    blocks: list[Content] = [design.seat.describe(layout.track.period)]
    if design.cam.segments is not None:
        blocks.append(_segments(design, layout))
    if not with_rivals:
        return Section("Cam: the track", tuple(blocks))
    rivals = {law: with_law(design, layout, law) for law in get_args(LawName)}
    if design.cam.is_traced:
        rivals = {"traced": layout} | rivals
    blocks += [_same_length(design, rivals), _same_angle(design, rivals)]
    blocks.append(_longer_quiet(design, rivals["quiet"]))
    scale = design.machine.speed**2 / METRE
    series = (Series(law, rivals[law].path.x, rivals[law].path.second * scale) for law in _PLOTTED)
    blocks.append(
        Plot("Acceleration under five laws", "Travel, mm", "Acceleration, m/s²", tuple(series))
    )
    return Section("Cam: the track, and the laws compared", tuple(blocks))


def _segments(design: CamDesign, layout: TrackLayout) -> Table:
    track, speed = layout.track, design.machine.speed
    slopes, seconds, thirds = (
        layout.peaks(values)
        for values in (layout.path.slope, layout.path.second, layout.path.third)
    )
    rows = tuple(
        (
            str(index + 1),
            spec.law,
            f"{track.joints[index]:g} to {track.joints[index + 1]:g}",
            f"{round(track.heights[index], 9) + 0:g} to {round(track.heights[index + 1], 9) + 0:g}",
            quantity(math.degrees(math.atan(slopes[index]))),
            quantity(seconds[index] * speed**2 / METRE),
            quantity(thirds[index] * speed**3 / METRE),
        )
        for index, spec in enumerate(layout.specs)
    )
    header = ("Segment", "Law", "x, mm", "y, mm", "Angle, °", "Acceleration, m/s²", "Jerk, m/s³")
    return Table("Segments", header, rows, "Peaks within each segment, apart from any jump.")


def _same_length(design: CamDesign, rivals: dict[str, TrackLayout]) -> Table:
    rows = tuple(
        (
            law,
            quantity(math.degrees(float(abs(rival.path.angle).max()))),
            *_figures(design, rival),
            _faults(design, rival),
        )
        for law, rival in rivals.items()
    )
    return Table(
        "The laws on the same lifts and lengths",
        ("Law", "Angle, °", *_COLUMNS, "Its shape fails on"),
        rows,
        "Every rise and fall takes the law named, between two whole plates; needle, play and "
        "speed are the design's. The "
        "optimal law may use all of the angle limit here; it seeks the least acceleration, not the "
        "least force. The quiet law is made for this speed and resistance alone.",
    )


def _same_angle(design: CamDesign, rivals: dict[str, TrackLayout]) -> Table:
    rows = []
    for law, rival in rivals.items():
        factor = float(rival.steepness.max())
        track = rival.track.stretched(factor)
        rows.append((law, quantity(track.period), *_figures(design, replace(rival, track=track))))
    return Table(
        f"The laws at the same angle, {design.limits.max_angle:g}°",
        ("Law", "Length of the track, mm", *_COLUMNS),
        tuple(rows),
        "Each track above, stretched or shrunk until it just meets the angle limit. A steeper "
        "law pays in length around the cylinder, and gains in acceleration.",
    )


def _longer_quiet(design: CamDesign, quiet: TrackLayout) -> Table:
    rows = []
    for times in (1.0, 1.1, 1.25, 1.5):
        track = lengthened(design, quiet, times).track
        force, impact_velocity = (
            loading_of(design, track).impact_force(design.machine.speed),
            worst_impact_velocity(design, track),
        )
        figures = (quantity(one, digits=3) for one in (impact_velocity / METRE, force))
        rows.append((f"{100 * (times - 1):+.0f}", quantity(track.period), *figures))
    header = ("Longer by, %", "Length of the track, mm", "Closing speed, m/s", "Hardest blow, N")
    caption = "The closing speed is the worst over the play that the drawings' tolerances allow."
    return Table("What more length buys with the quiet law", header, tuple(rows), caption)


def _figures(design: CamDesign, layout: TrackLayout) -> tuple[str, ...]:
    loading, speed = loading_of(design, layout.track), design.machine.speed
    forces = float(loading.running(speed).horizontal.max()), loading.impact_force(speed)
    steady = loading.motions.depth_speed_limit(allowed_depth_shift(design), speed)
    second = math.inf if layout.track.has_corner else float(abs(layout.path.second).max())
    return (
        quantity(second * design.machine.speed**2 / METRE),
        *("jams" if one == math.inf else quantity(one, digits=3) for one in forces),
        quantity(loading.motions.impact_velocity(speed) / METRE, digits=3),
        quantity(layout.tightest_radius),
        quantity(steady / METRE, digits=3),
    )


def _faults(design: CamDesign, layout: TrackLayout) -> str:
    failed = (check.topic for check in path_checks(design, layout) if check.status == "fail")
    return "; ".join(dict.fromkeys(failed)) or "nothing"
