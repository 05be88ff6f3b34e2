"""The report's chapter on the needle in flight."""

import math
from collections.abc import Sequence

import numpy as np

from camgen.model.content import (
    Content,
    Field,
    Label,
    Plot,
    Scene,
    Section,
    Series,
    Shape,
    Table,
)
from camgen.model.figures import quantity, speed_text
from camgen.model.part import Part
from camgen.subjects.cam.analysis.motions import allowed_depth_shift
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.cam.report.animation import (
    main_impacts,
    motion_animation,
    travel_places,
    unbroken,
)
from camgen.subjects.cam.report.motion import TRAVEL
from camgen.subjects.needle.loads import NeedleLoading
from camgen.subjects.needle.simulation import Impact, NeedleMotion
from camgen.units import METRE, Array

_MAP_SPEEDS, _MAP_DRAGS = 24, 130


def impact_section(
    design: CamDesign, loading: NeedleLoading, parts: Sequence[Part], steady: float, with_maps: bool
) -> Section:
    """Return the chapter, given the speed limit for stitch depth as `steady`."""
    speed, motions = design.machine.speed, loading.motions
    motion = loading.worst_motion(speed)
    resistance = quantity(motion.drag * motions.mass * speed**2, "N", 3)
    impacts = main_impacts(motion)
    blocks: list[Content] = [
        "The needle does not follow the track: it lies anywhere in the play, coasts, and bounces. "
        f"This is derived for a rigid needle that rebounds with {design.needle.restitution:g} "
        f"of its "
        "closing speed. That share, the resistance and the play are assumed until you "
        "measure them, "
        f"and every figure here depends on them. The pictures are for {resistance}, where the blow "
        f"is hardest{f' ({motion.channel.case})' * bool(motion.channel.case)}.",
        motion_animation(design, loading, parts),
        _real_path(motion, impacts),
        *([_clearance_plot(motion)] if design.form.has_whole_faces else []),
        _impact_table(loading, impacts, speed),
        _places(design, loading, steady),
    ]
    return Section(
        "Needle: flight and blows", (*blocks, *(_maps(design, loading) if with_maps else ()))
    )


def depth_limit_text(design: CamDesign, steady: float) -> str:
    """Return the speed limit for stitch depth in words, in the design's own unit."""
    limit = quantity(allowed_depth_shift(design), "mm")
    if steady == math.inf:
        return f"none: no speed changes the depth by more than {limit}"
    if steady == 0:
        return "zero: without resistance the needle overshoots at any speed"
    return (
        f"{speed_text(design.machine, steady)} (above it, the depth changes by more than {limit})"
    )


def _real_path(motion: NeedleMotion, impacts: list[Impact]) -> Scene:
    x, channel = travel_places(motion), motion.channel
    size = max(channel.period, motion.highest - motion.lowest) / 150
    ring = size * np.exp(1j * np.linspace(0, math.tau, 17))
    shapes = (
        *(
            Shape(run, "ghost")
            for side in (channel.lower, channel.upper)
            for run in unbroken(np.column_stack([x, side.heights(x)]))
        ),
        Shape(np.column_stack([x, motion.heights(x)]), "cut"),
        *(
            Shape(np.column_stack([impact.x + ring.real, impact.y + ring.imag]), "accent")
            for impact in impacts
        ),
    )
    labels = tuple(
        Label(str(number), (impact.x, impact.y + size * (6 if impact.side == "upper" else -6)))
        for number, impact in enumerate(impacts, 1)
    )
    caption = "The butt's centre, between the dashed floor and ceiling that the cams leave it."
    return Scene("The needle's real path, and its blows", shapes, labels, caption)


def _clearance_plot(motion: NeedleMotion) -> Plot:
    x, channel = travel_places(motion), motion.channel
    lower, upper = channel.lower.heights(x), channel.upper.heights(x)
    series = (
        Series("Above the lower cam", x, (motion.heights(x) - lower).round(6)),
        Series("The play", x, (upper - lower).round(6)),
    )
    caption = "At zero the butt lies on the lower cam, and at the whole play on the upper one."
    return Plot("Where the needle is in the play", TRAVEL, "Height, mm", series, caption=caption)


def _impact_table(loading: NeedleLoading, impacts: list[Impact], speed: float) -> Content:
    if not impacts:
        return "There is no blow: the track has no corner, and no play that the needle crosses."
    rows = tuple(
        (
            str(number),
            f"{impact.x:.2f}",
            impact.side,
            "picks the needle up" if impact.is_driven else "is overtaken by it",
            f"{math.degrees(math.atan(abs(impact.slope))):.1f}",
            quantity(impact.impact_slope * speed / METRE, digits=3),
            *(quantity(figure, digits=3) for figure in loading.impact_load(impact, speed)),
        )
        for number, impact in enumerate(impacts, 1)
    )
    header = (
        "No.",
        "x, mm",
        "Cam",
        "Its face",
        "Angle, °",
        "Closing speed, m/s",
        "Horizontal force, N",
        "Contact stress, MPa",
    )
    return Table(
        "The hardest blows",
        header,
        rows,
        "report.json lists the bounces too. The needle's stress follows the closing speed.",
    )


def _places(design: CamDesign, loading: NeedleLoading, steady: float) -> Table:
    motions = loading.motions
    cases = ("At a crawl", motions.at_crawl), ("At speed", motions.at(design.machine.speed))
    rows = tuple(
        (name, *(f"{round(height, 3) + 0:.3f}" for height in (low, high, high - low)))
        for name, simulated in cases
        for low, high in [
            (min(one.lowest for one in simulated), max(one.highest for one in simulated))
        ]
    )
    caption = (
        f"Of the butt's centre, at the worst resistance. Steady speed: "
        f"{depth_limit_text(design, steady)}."
    )
    return Table(
        "The needle's true stroke", ("", "Lowest, mm", "Highest, mm", "Stroke, mm"), rows, caption
    )


def _maps(design: CamDesign, loading: NeedleLoading) -> list[Field]:
    """Blow and depth over speed and resistance. The flight depends on one ratio of the two."""
    motions, speed = loading.motions, design.machine.speed
    least, greatest = motions.resistances
    most = 2 * greatest or 1.0
    fewest = max(min(least, most / 20), most / 1000)
    slowest, fastest = 0.2 * speed, 2 * speed
    tried = np.geomspace(motions.drag(fastest, fewest), motions.drag(slowest, most), _MAP_DRAGS)
    simulated = [motions.with_drag(one) for one in tried.tolist()]
    forces = [
        max(
            (loading.impact_load(impact, 1.0).force for one in each for impact in one.impacts),
            default=0.0,
        )
        for each in simulated
    ]
    shifts = [motions.shift_with_drag(one) for one in tried.tolist()]

    # The mesh follows the lines of equal drag, along which the flight stays the same.
    speeds, rows = np.meshgrid(np.linspace(slowest, fastest, _MAP_SPEEDS), tried)
    resistances = np.clip(rows * motions.mass * speeds**2, fewest, most)
    drags = (resistances / (motions.mass * speeds**2)).ravel()
    points = np.column_stack([speeds.ravel() / METRE, resistances.ravel()])
    width = _MAP_SPEEDS
    corners = (row * width + column for row in range(_MAP_DRAGS - 1) for column in range(width - 1))
    triangles = tuple(
        half
        for at in corners
        for half in ((at, at + 1, at + width), (at + 1, at + width + 1, at + width))
        if np.ptp(points[list(half), 1])
    )
    duty = np.array([(speed / METRE, least), (speed / METRE, greatest)])

    def mapped(title: str, values: Array, label: str, caption: str) -> Field:
        return Field(
            title,
            points,
            triangles,
            values,
            label,
            caption,
            ("Machine speed, m/s", "Resistance, N"),
            duty,
        )

    return [
        mapped(
            "Hardest blow, over speed and resistance",
            np.interp(drags, tried, np.minimum(forces, 1e9)) * speeds.ravel(),
            "Horizontal force, N",
            "The blue mark is the design's duty. Toward the lower right the needle leaves "
            "its face, "
            "and a ramp's gain ends.",
        ),
        mapped(
            "Shift of the stitch's depth",
            np.interp(drags, tried, shifts).round(6),
            "Shift from a crawl, mm",
            "Where it is not zero, the cloth changes with speed and with the yarn's tension.",
        ),
    ]
