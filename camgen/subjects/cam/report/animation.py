"""The needle's motion through the cams, for the report and the page."""

from collections.abc import Sequence

import numpy as np

from camgen.model.content import Animation, Body, Callout, Scene, Shape
from camgen.model.figures import quantity
from camgen.model.part import Part
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.cam.report.motion import metal_shapes, parts_remarks
from camgen.subjects.needle.butt import Butt
from camgen.subjects.needle.butt_outline import butt_outline
from camgen.subjects.needle.channel import Channel
from camgen.subjects.needle.flight import Blow, Flight
from camgen.subjects.needle.loads import NeedleLoading
from camgen.units import Array

_INSTANTS = 400
_CALLOUTS = 4
_LISTED = 10
_SHOWN_SHARE = 0.2
"""Of the greatest closing speed: smaller bounces are not listed."""


def flight_animation(design: CamDesign, loading: NeedleLoading, parts: Sequence[Part]) -> Animation:
    """Return the motion with the peak impact, among parts drawn for travel to the right."""
    speed, path, butt = design.machine.speed, loading.path, loading.butt
    flight = loading.worst_flight(speed)
    channel = flight.channel

    def line(x: Array, y: Array) -> Array:
        return np.column_stack([on_parts(channel, x), y])

    x, dense = instants(channel), travel_places(flight)
    poses = np.column_stack([line(x, flight.heights(x)), np.zeros_like(x)])
    # An adjusted cam is not where it is drawn, so the faces that the needle meets are added.
    faces = _faces_met(flight, butt) if channel.setting or not parts else []
    metal = (
        *metal_shapes(design, parts, float(loading.path.x[-1])),
        *(Shape(line(*face.T), "ghost") for face in faces),
        Shape(np.column_stack([path.x, path.y]), "centre"),
        Shape(line(dense, flight.heights(dense)), "cut"),
    )
    hits = [(blow, loading.impact(blow, speed).force) for blow in hardest_blows(flight)]
    hits.sort(key=lambda hit: -round(hit[1], 6))
    places = on_parts(channel, np.array([blow.x for blow, _ in hits])).tolist()
    callouts = tuple(
        Callout(quantity(force, "N", 3), (x, blow.y), blow.side == "upper")
        for x, (blow, force) in zip(places, hits[:_CALLOUTS], strict=False)
    )
    outline = (Shape(butt_outline(butt), "accent"),)
    margin, near = 1.5 * butt.height, 0.75 * butt.height
    low, high = path.y.min() - margin, path.y.max() + margin
    window = (poses[:, 0].min() - margin / 2, low, poses[:, 0].max() + margin / 2, high)
    period = channel.period if channel.is_periodic else 0.0
    whole = Scene(
        "The butt in its track",
        metal,
        window=window,
        bodies=(Body(outline, poses),),
        period=period,
        callouts=callouts,
    )
    # The close-up follows the butt, as the clearance is too small to see in the whole.
    close = Scene(
        "Following the butt",
        window=(-near, -near, near, near),
        bodies=(Body(metal, -poses), Body(outline)),
        period=period,
    )
    resistance = quantity(flight.drag * loading.flights.mass * speed**2, "N", 3)
    way = "travelling to the left" if channel.way < 0 else ""
    case = ", ".join(filter(None, (channel.setting, way)))
    caption = f"The needle's flight at {resistance} of resistance, where the blow is hardest"
    caption += f" ({case})." if case else "."
    return Animation(
        "The butt through one period, slowed down",
        (whole, close),
        seconds=10,
        caption=caption + parts_remarks(design, parts),
        still=int(abs(poses[:, 0] - places[0]).argmin()) if places else 0,
    )


def instants(channel: Channel) -> Array:
    """Return the channel's x at each instant of the animation."""
    return np.linspace(*channel.span, _INSTANTS, endpoint=not channel.is_periodic)


def on_parts(channel: Channel, x: Array) -> Array:
    """Return where on the parts the channel's x lies."""
    return channel.period - x if channel.way < 0 else x


def hardest_blows(flight: Flight) -> list[Blow]:
    """Return the peak impacts in the order of travel, without the bounces just after each."""
    near, chosen = flight.channel.period / 25, list[Blow]()
    for blow in sorted(flight.blows, key=lambda blow: -round(blow.closing, 6)):
        follows = any(one.side == blow.side and abs(one.x - blow.x) < near for one in chosen)
        if blow.closing >= _SHOWN_SHARE * flight.closing and not follows:
            chosen.append(blow)
    return sorted(chosen[:_LISTED])


def travel_places(flight: Flight) -> Array:
    """Return places along one period: evenly, and wherever the needle's motion changes."""
    even = np.linspace(*flight.channel.span, 1500)
    return np.unique(
        np.append(even, np.clip([leg[0] for leg in flight.legs], *flight.channel.span))
    )


def _faces_met(flight: Flight, butt: Butt) -> list[Array]:
    """Each stretch of face that the needle meets in that flight."""
    channel, x = flight.channel, travel_places(flight)
    return [
        _face(run, butt, sign)
        for side, sign in ((channel.floor, -1), (channel.ceiling, 1))
        for run in unbroken(np.column_stack([x, side.heights(x)]))
    ]


def unbroken(points: Array) -> list[Array]:
    """Return the runs of points between those that have no height."""
    runs = np.split(points, np.flatnonzero(np.diff(np.isnan(points[:, 1]))) + 1)
    return [run for run in runs if len(run) > 1 and not np.isnan(run[0, 1])]


def _face(boundary: Array, butt: Butt, sign: int) -> Array:
    """The cam's face that leaves the butt's centre that boundary, near enough for a picture."""
    angle, radius = np.arctan2(*np.gradient(boundary, axis=0).T[::-1]), butt.edge_radius
    along = -radius * np.sin(angle) - np.sign(angle.round(6)) * butt.flat / 2
    up = radius * np.cos(angle) + butt.height / 2 - radius
    return np.asarray(boundary + sign * np.column_stack([along, up]))
