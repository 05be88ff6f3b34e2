"""The report's chapter on the needle's motion and its impacts."""

import math
from collections.abc import Sequence

import numpy as np

from camgen.model.content import Content, Field, Label, Plot, Scene, Section, Series, Shape, Table
from camgen.model.figures import quantity, speed_text, speed_unit
from camgen.model.part import Part
from camgen.subjects.cam.analysis.motions import allowed_depth_shift
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.cam.report.animation import (
    main_impacts,
    motion_animation,
    travel_places,
    unbroken,
    worst_case,
)
from camgen.subjects.cam.report.motion import TRAVEL
from camgen.subjects.needle.loads import NeedleLoading
from camgen.subjects.needle.simulation import Impact, NeedleMotion
from camgen.units import METRE, Array

_MAP_SPEEDS, _MAP_DRAGS = 24, 130


def impact_section(
    design: CamDesign, loading: NeedleLoading, parts: Sequence[Part], limit: float, with_maps: bool
) -> Section:
    """Return the chapter. `limit` is the speed limit for stitch depth."""
    speed = design.machine.speed
    motion = loading.worst_motion(speed)
    impacts = main_impacts(motion)
    blocks: list[Content] = [
        "The needle does not follow the track exactly. It moves within the clearance, leaves the "
        "faces and bounces. The simulation uses a rigid needle with a restitution of "
        f"{design.needle.restitution:g}. Every figure here depends on the restitution, the needle "
        "resistance and the clearance, which are assumed until you measure them. The pictures "
        f"show {worst_case(loading, speed)}.",
        motion_animation(design, loading, parts),
        _real_path(motion, impacts),
        *([_clearance_plot(motion)] if design.form.has_whole_faces else []),
        _impact_table(loading, impacts, speed),
        _stroke_table(design, loading, limit),
        *(_maps(design, loading) if with_maps else ()),
    ]
    return Section("Needle: motion and impacts", tuple(blocks))


def depth_limit_text(design: CamDesign, speed: float) -> str:
    """Return the speed limit for stitch depth in words, in the design's own unit."""
    limit = quantity(allowed_depth_shift(design), "mm")
    if speed == math.inf:
        return f"none: no speed changes the depth by more than {limit}"
    if speed == 0:
        return "zero: without resistance the needle overshoots at any speed"
    return f"{speed_text(design.machine, speed)} (above it, the depth changes by more than {limit})"


def _real_path(motion: NeedleMotion, impacts: list[Impact]) -> Scene:
    x, channel = travel_places(motion), motion.channel
    size = max(channel.period, motion.highest - motion.lowest) / 150
    angles = np.linspace(0, math.tau, 17)
    ring = size * np.column_stack([np.cos(angles), np.sin(angles)])
    shapes = (
        *(
            Shape(run, "ghost")
            for side in (channel.lower, channel.upper)
            for run in unbroken(np.column_stack([x, side.heights(x)]))
        ),
        Shape(np.column_stack([x, motion.heights(x)]), "cut"),
        *(Shape(ring + np.array([impact.x, impact.y]), "accent") for impact in impacts),
    )
    labels = tuple(
        Label(str(number), (impact.x, impact.y + size * (6 if impact.side == "upper" else -6)))
        for number, impact in enumerate(impacts, 1)
    )
    caption = "The butt's centre moves between the dashed bounds. The rings mark the impacts."
    return Scene("Simulated path and impacts", shapes, labels, caption)


def _clearance_plot(motion: NeedleMotion) -> Plot:
    x, channel = travel_places(motion), motion.channel
    lower, upper = channel.lower.heights(x), channel.upper.heights(x)
    series = (
        Series("Above the lower cam", x, (motion.heights(x) - lower).round(6)),
        Series("Clearance", x, (upper - lower).round(6)),
    )
    caption = "The butt touches the lower cam at zero, and the upper cam at the full clearance."
    return Plot("The butt within the clearance", TRAVEL, "Height, mm", series, caption=caption)


def _impact_table(loading: NeedleLoading, impacts: list[Impact], speed: float) -> Content:
    if not impacts:
        return "There is no impact: the track has no corner, and no clearance is crossed."
    rows = tuple(
        (
            str(number),
            f"{impact.x:.2f}",
            impact.side,
            "drives the needle" if impact.is_driven else "brakes the needle",
            f"{math.degrees(math.atan(abs(impact.slope))):.1f}",
            quantity(impact.impact_slope * speed / METRE, digits=3),
            *(quantity(figure, digits=3) for figure in loading.impact_load(impact, speed)),
        )
        for number, impact in enumerate(impacts, 1)
    )
    header = ("No.", "x, mm", "Cam", "The face", "Angle, °", "Impact velocity, m/s")
    caption = "report.json also lists the bounces. The needle's stress grows with the velocity."
    return Table(
        "Main impacts", (*header, "Horizontal force, N", "Contact stress, MPa"), rows, caption
    )


def _stroke_table(design: CamDesign, loading: NeedleLoading, limit: float) -> Table:
    machine, motions, rows = design.machine, loading.motions, []
    running = f"At {speed_text(machine, machine.speed)}", motions.at(machine.speed)
    for name, cases in (("Turned by hand", motions.at_crawl), running):
        low, high = min(case.lowest for case in cases), max(case.highest for case in cases)
        rows.append((name, *(f"{round(height, 3) + 0:.3f}" for height in (low, high, high - low))))
    caption = (
        "The heights are those of the butt's centre, at the worst resistance. Speed limit for "
        f"stitch depth: {depth_limit_text(design, limit)}."
    )
    header = ("", "Lowest, mm", "Highest, mm", "Stroke, mm")
    return Table("Actual stroke of the needle", header, tuple(rows), caption)


def _maps(design: CamDesign, loading: NeedleLoading) -> list[Field]:
    """Return maps of the impact force and the stitch depth over speed and resistance."""
    motions, speed = loading.motions, design.machine.speed
    least, greatest = motions.resistances
    most = 2 * greatest or 1.0
    fewest = max(min(least, most / 20), most / 1000)
    slowest, fastest = 0.2 * speed, 2 * speed
    tried = np.geomspace(motions.drag(fastest, fewest), motions.drag(slowest, most), _MAP_DRAGS)
    forces = []
    for drag in tried.tolist():
        impacts = (impact for motion in motions.with_drag(drag) for impact in motion.impacts)
        forces.append(max((loading.impact_load(hit, 1.0).force for hit in impacts), default=0.0))
    shifts = [motions.shift_with_drag(drag) for drag in tried.tolist()]

    # The mesh follows the lines of equal drag, along which the motion stays the same.
    speeds, rows = np.meshgrid(np.linspace(slowest, fastest, _MAP_SPEEDS), tried)
    resistances = np.clip(rows * motions.mass * speeds**2, fewest, most)
    drags = (resistances / (motions.mass * speeds**2)).ravel()
    name, unit = speed_unit(design.machine)
    points = np.column_stack([speeds.ravel() / unit, resistances.ravel()])
    width = _MAP_SPEEDS
    corners = (row * width + column for row in range(_MAP_DRAGS - 1) for column in range(width - 1))
    triangles = tuple(
        half
        for at in corners
        for half in ((at, at + 1, at + width), (at + 1, at + width + 1, at + width))
        if np.ptp(points[list(half), 1])
    )
    mark = np.array([(speed / unit, least), (speed / unit, greatest)])
    axes = f"Machine speed, {name}", "Needle resistance, N"

    def mapped(title: str, values: Array, label: str, caption: str) -> Field:
        return Field(title, points, triangles, values, label, caption, axes, mark)

    return [
        mapped(
            "Peak impact force over speed and resistance",
            np.interp(drags, tried, np.minimum(forces, 1e9)) * speeds.ravel(),
            "Horizontal force, N",
            "The blue mark shows the operating conditions. Toward the lower right the needle "
            "leaves its face, and a ramp no longer softens the impact.",
        ),
        mapped(
            "Change of stitch depth over speed and resistance",
            np.interp(drags, tried, shifts).round(6),
            "Change of depth, mm",
            "The change is measured from the depth when the machine is turned by hand. Where it "
            "is not zero, the fabric changes with speed and yarn tension.",
        ),
    ]
