"""The design's needle in flight along a track, and the play that its drawings allow."""

import math
from collections.abc import Sequence

from camgen.design.machine import Needle
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.motion.track import Track
from camgen.subjects.needle.channel import Channel
from camgen.subjects.needle.contact import channel_between_plates
from camgen.subjects.needle.from_design import butt_of
from camgen.subjects.needle.speeds import NeedleMotions
from camgen.units import GRAM

USUAL_DEPTH_SHIFT = 0.05
"""Beyond this the cloth is taken to change. Assumed."""
_USUAL_ZONE = 0.02
"""Of the working face's tolerance. Assumed."""


def motions_of(design: CamDesign, track: Track, extra_clearance: float = 0.0) -> NeedleMotions:
    """The flights between two whole plates."""
    needle = design.needle
    clearance = max(design.cam.clearance + extra_clearance, 0.0)
    channels = [channel_between_plates(track, butt_of(needle), clearance)]
    if design.machine.runs_both_ways:
        channels += [channel.backward() for channel in channels]
    return motions_through(needle, channels)


def motions_through(needle: Needle, channels: Sequence[Channel]) -> NeedleMotions:
    return NeedleMotions(channels, needle.mass_g * GRAM, needle.resistances, needle.restitution)


def allowed_depth_shift(design: CamDesign) -> float:
    return design.limits.max_depth_shift or USUAL_DEPTH_SHIFT


def face_zone(design: CamDesign) -> float:
    """The width of the working face's tolerance zone."""
    return design.cam.profile_tolerance or max(
        _USUAL_ZONE, round(4 * design.source.machining.tolerance, 4)
    )


def clearance_tolerance(design: CamDesign, slope: float) -> float:
    """How far the play may be off where the track has that slope, with cams made to drawing.

    Each face may lie half its zone off, and may be displaced in X and Y as a whole.
    """
    located = design.form.location_error(design)
    return face_zone(design) * math.hypot(1, slope) + located * (1 + slope)
