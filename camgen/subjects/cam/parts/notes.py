"""A track in words, for the drawings."""

import math

from camgen.design.cam import Cam
from camgen.design.pieces import Piece
from camgen.model.figures import quantity, speed_text
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.motion.flank import flank_angle
from camgen.subjects.motion.laws import peak_factor
from camgen.subjects.motion.layout import StrokeSpec, TrackLayout

_MOST_LISTED = 10
"""A drawing has room for this many segments among its notes."""


def track_notes(layout: TrackLayout, cam: Cam) -> tuple[str, ...]:
    """Return the drawings' note on the track's laws and sizes."""
    track = layout.track
    if cam.segments is None:
        beta = layout.specs[0].beta if cam.law == "sextic" else peak_factor(track.strokes[0].law, 1)
        name = cam.law.replace("modified-", "modified ").capitalize()
        return (f"{name} profile: β = {beta:.5g}, h = {cam.h:g} mm, d = {cam.d:g} mm",)
    summary = (
        f"For reference only: the needle's whole path is {quantity(track.period, 'mm')} long and "
        f"starts at height {track.start:g}"
    )
    if len(layout.specs) > _MOST_LISTED:
        return (f"{summary}. design.toml lists its {len(layout.specs)} segments.",)
    steps = (
        f"{_law_in_words(spec)}{f' to height {height:g}' if spec.lift else ''}, "
        f"{quantity(spec.length)} long"
        for spec, height in zip(layout.specs, cam.heights[1:], strict=True)
    )
    return (f"{summary}. Segments: {'; '.join(steps)}.",)


def _law_in_words(spec: StrokeSpec) -> str:
    if spec.law != "straight" or not spec.bends:
        return f"{spec.law} law" if spec.lift else spec.law
    angle = math.degrees(flank_angle(abs(spec.lift), spec.length, spec.bends))
    return f"{angle:.4g}° flank with bends R{spec.bends[0]:g} and R{spec.bends[1]:g}"


def quiet_note(design: CamDesign) -> str:
    """Return the drawings' note on the operating conditions of a quiet track."""
    return (
        f"The track is designed for up to {speed_text(design.machine, design.machine.speed)}, a "
        f"needle resistance of at least {design.needle.resistances[0]:g} N and a clearance of "
        f"{design.cam.clearance:g} mm. The shallow ramps at the start of the flanks are part of "
        "the profile. Do not polish them away."
    )


def piece_notes(piece: Piece, slide: Piece) -> tuple[str, ...]:
    """Return the notes on a separate cam's face, and on the slide that moves it."""
    start, end = piece.span
    span = (
        f"This cam forms the track's {piece.side} wall from {start:g} to {end:g} mm along the "
        "track. The rest of its working face is the lead-in, which needs the same finish."
    )
    if not slide.adjust:
        return (span,)
    company = "" if slide is piece else f". It moves with cam-{slide.name}"
    return span, f"The cam is drawn in the middle of its ±{slide.adjust:g} mm adjustment{company}."
