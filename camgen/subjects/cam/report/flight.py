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
from camgen.subjects.cam.analysis.flights import allowed_depth_shift
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.cam.report.animation import (
    flight_animation,
    hardest_blows,
    travel_places,
    unbroken,
)
from camgen.subjects.cam.report.motion import TRAVEL
from camgen.subjects.needle.flight import Blow, Flight
from camgen.subjects.needle.loads import NeedleLoading
from camgen.units import METRE, Array

_MAP_SPEEDS, _MAP_DRAGS = 24, 130


def flight_section(
    design: CamDesign, loading: NeedleLoading, parts: Sequence[Part], steady: float, with_maps: bool
) -> Section:
    """Return the chapter, given the speed limit for stitch depth as `steady`."""
    speed, flights = design.machine.speed, loading.flights
    flight = loading.worst_flight(speed)
    resistance = quantity(flight.drag * flights.mass * speed**2, "N", 3)
    blows = hardest_blows(flight)
    blocks: list[Content] = [
        "The needle does not follow the track: it lies anywhere in the play, coasts, and bounces. "
        f"This is derived for a rigid needle that rebounds with {design.needle.restitution:g} "
        f"of its "
        "closing speed. That share, the resistance and the play are assumed until you "
        "measure them, "
        f"and every figure here depends on them. The pictures are for {resistance}, where the blow "
        f"is hardest{f' ({flight.channel.case})' * bool(flight.channel.case)}.",
        flight_animation(design, loading, parts),
        _real_path(flight, blows),
        *([_in_the_play(flight)] if design.form.has_whole_faces else []),
        _blow_table(loading, blows, speed),
        _places(design, loading, steady),
    ]
    return Section(
        "Needle: flight and blows", (*blocks, *(_maps(design, loading) if with_maps else ()))
    )


def steady_text(design: CamDesign, steady: float) -> str:
    """Return the speed limit for stitch depth in words, in the design's own unit."""
    limit = quantity(allowed_depth_shift(design), "mm")
    if steady == math.inf:
        return f"none: no speed changes the depth by more than {limit}"
    if steady == 0:
        return "zero: without resistance the needle overshoots at any speed"
    return (
        f"{speed_text(design.machine, steady)} (above it, the depth changes by more than {limit})"
    )


def _real_path(flight: Flight, blows: list[Blow]) -> Scene:
    x, channel = travel_places(flight), flight.channel
    size = max(channel.period, flight.highest - flight.lowest) / 150
    ring = size * np.exp(1j * np.linspace(0, math.tau, 17))
    shapes = (
        *(
            Shape(run, "ghost")
            for side in (channel.floor, channel.ceiling)
            for run in unbroken(np.column_stack([x, side.heights(x)]))
        ),
        Shape(np.column_stack([x, flight.heights(x)]), "cut"),
        *(
            Shape(np.column_stack([blow.x + ring.real, blow.y + ring.imag]), "accent")
            for blow in blows
        ),
    )
    labels = tuple(
        Label(str(number), (blow.x, blow.y + size * (6 if blow.side == "upper" else -6)))
        for number, blow in enumerate(blows, 1)
    )
    caption = "The butt's centre, between the dashed floor and ceiling that the cams leave it."
    return Scene("The needle's real path, and its blows", shapes, labels, caption)


def _in_the_play(flight: Flight) -> Plot:
    x, channel = travel_places(flight), flight.channel
    floor, ceiling = channel.floor.heights(x), channel.ceiling.heights(x)
    series = (
        Series("Above the lower cam", x, (flight.heights(x) - floor).round(6)),
        Series("The play", x, (ceiling - floor).round(6)),
    )
    caption = "At zero the butt lies on the lower cam, and at the whole play on the upper one."
    return Plot("Where the needle is in the play", TRAVEL, "Height, mm", series, caption=caption)


def _blow_table(loading: NeedleLoading, blows: list[Blow], speed: float) -> Content:
    if not blows:
        return "There is no blow: the track has no corner, and no play that the needle crosses."
    rows = tuple(
        (
            str(number),
            f"{blow.x:.2f}",
            blow.side,
            "picks the needle up" if blow.is_driven else "is overtaken by it",
            f"{math.degrees(math.atan(abs(blow.slope))):.1f}",
            quantity(blow.closing * speed / METRE, digits=3),
            *(quantity(figure, digits=3) for figure in loading.impact(blow, speed)),
        )
        for number, blow in enumerate(blows, 1)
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
    flights = loading.flights
    cases = ("At a crawl", flights.crawls), ("At speed", flights.at(design.machine.speed))
    rows = tuple(
        (name, *(f"{round(height, 3) + 0:.3f}" for height in (low, high, high - low)))
        for name, flown in cases
        for low, high in [(min(one.lowest for one in flown), max(one.highest for one in flown))]
    )
    caption = (
        f"Of the butt's centre, at the worst resistance. Steady speed: "
        f"{steady_text(design, steady)}."
    )
    return Table(
        "The needle's true stroke", ("", "Lowest, mm", "Highest, mm", "Stroke, mm"), rows, caption
    )


def _maps(design: CamDesign, loading: NeedleLoading) -> list[Field]:
    """Blow and depth over speed and resistance. The flight depends on one ratio of the two."""
    flights, speed = loading.flights, design.machine.speed
    least, greatest = flights.resistances
    most = 2 * greatest or 1.0
    fewest = max(min(least, most / 20), most / 1000)
    slowest, fastest = 0.2 * speed, 2 * speed
    tried = np.geomspace(flights.drag(fastest, fewest), flights.drag(slowest, most), _MAP_DRAGS)
    flown = [flights.with_drag(one) for one in tried.tolist()]
    forces = [
        max((loading.impact(blow, 1.0).force for one in each for blow in one.blows), default=0.0)
        for each in flown
    ]
    shifts = [flights.shift_with_drag(one) for one in tried.tolist()]

    # The mesh follows the lines of equal drag, along which the flight stays the same.
    speeds, rows = np.meshgrid(np.linspace(slowest, fastest, _MAP_SPEEDS), tried)
    resistances = np.clip(rows * flights.mass * speeds**2, fewest, most)
    drags = (resistances / (flights.mass * speeds**2)).ravel()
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
