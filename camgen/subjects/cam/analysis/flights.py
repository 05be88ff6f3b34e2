"""The design's needle in flight along a track, and the play that its drawings allow."""

import math
from collections.abc import Sequence

from camgen.design.machine import Needle
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.motion.track import Track
from camgen.subjects.needle.channel import Channel
from camgen.subjects.needle.contact import channel_between_plates
from camgen.subjects.needle.from_design import butt_of
from camgen.subjects.needle.speeds import Flights
from camgen.units import GRAM

USUAL_DEPTH_SHIFT = 0.05
"""Beyond this the cloth is taken to change. Assumed."""
_USUAL_ZONE = 0.02
"""Of the working face's tolerance. Assumed."""


def flights_of(design: CamDesign, track: Track, extra_play: float = 0.0) -> Flights:
    """The flights between two whole plates."""
    needle = design.needle
    play = max(design.cam.clearance + extra_play, 0.0)
    channels = [channel_between_plates(track, butt_of(needle), play)]
    if design.machine.runs_both_ways:
        channels += [channel.backward() for channel in channels]
    return flights_through(needle, channels)


def flights_through(needle: Needle, channels: Sequence[Channel]) -> Flights:
    return Flights(channels, needle.mass_g * GRAM, needle.resistances, needle.restitution)


def allowed_depth_shift(design: CamDesign) -> float:
    return design.limits.max_depth_shift or USUAL_DEPTH_SHIFT


def face_zone(design: CamDesign) -> float:
    """The width of the working face's tolerance zone."""
    return design.cam.profile_tolerance or max(
        _USUAL_ZONE, round(4 * design.source.machining.tolerance, 4)
    )


def play_tolerance(design: CamDesign, slope: float) -> float:
    """How far the play may be off where the track has that slope, with cams made to drawing.

    Each face may lie half its zone off, and may be displaced in X and Y as a whole.
    """
    located = design.form.location_error(design)
    return face_zone(design) * math.hypot(1, slope) + located * (1 + slope)
