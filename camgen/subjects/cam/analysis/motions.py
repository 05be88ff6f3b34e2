"""The motion of the design's needle along a track, and the clearance that the drawings allow."""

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
"""The change of stitch depth above which the fabric changes. Assumed."""
_USUAL_ZONE = 0.02
"""The width of the working face's tolerance zone. Assumed."""


def motions_of(design: CamDesign, track: Track, extra_clearance: float = 0.0) -> NeedleMotions:
    """Return the needle's motions between two whole plates."""
    needle = design.needle
    clearance = max(design.cam.clearance + extra_clearance, 0.0)
    channels = [channel_between_plates(track, butt_of(needle), clearance)]
    if design.machine.runs_both_ways:
        channels += [channel.backward() for channel in channels]
    return motions_through(needle, channels)


def motions_through(needle: Needle, channels: Sequence[Channel]) -> NeedleMotions:
    """Return the needle's motions through those channels."""
    return NeedleMotions(channels, needle.mass_g * GRAM, needle.resistances, needle.restitution)


def allowed_depth_shift(design: CamDesign) -> float:
    """Return the allowable change of stitch depth."""
    return design.limits.max_depth_shift or USUAL_DEPTH_SHIFT


def face_zone(design: CamDesign) -> float:
    """Return the width of the working face's tolerance zone."""
    return design.cam.profile_tolerance or max(
        _USUAL_ZONE, round(4 * design.source.machining.tolerance, 4)
    )


def clearance_tolerance(design: CamDesign, slope: float) -> float:
    """Return how far the clearance may deviate at that slope, if the cams meet their drawings.

    Each face may deviate by half its zone, and may be displaced in X and Y as a whole.
    """
    located = design.form.location_error(design)
    return face_zone(design) * math.hypot(1, slope) + located * (1 + slope)
