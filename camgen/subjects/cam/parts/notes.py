"""A track in words, for the drawings."""

import math

from camgen.design.cam import Cam
from camgen.design.pieces import Piece
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.motion.flank import flank_angle
from camgen.subjects.motion.laws import peak_factor
from camgen.subjects.motion.layout import StrokeSpec, TrackLayout
from camgen.units import METRE

_MOST_LISTED = 10
"""A drawing has room for this many segments among its notes."""


def track_notes(layout: TrackLayout, cam: Cam) -> tuple[str, ...]:
    """The design's own figures, for the drawings."""
    track = layout.track
    if cam.segments is None:
        beta = layout.specs[0].beta if cam.law == "sextic" else peak_factor(track.strokes[0].law, 1)
        name = cam.law.replace("modified-", "modified ").capitalize()
        return (f"{name} profile: β = {beta:.5g}, h = {cam.h:g} mm, d = {cam.d:g} mm",)
    summary = (
        f"Track of {len(layout.specs)} segments, {track.period:g} mm, from y = {track.start:g}"
    )
    if len(layout.specs) > _MOST_LISTED:
        return (f"{summary}; design.toml lists them",)
    steps = (
        f"{_law_in_words(spec)} {f'to {height:g} in ' if spec.lift else ''}{spec.length:g}"
        for spec, height in zip(layout.specs, cam.heights[1:], strict=True)
    )
    return (f"{summary}: {'; '.join(steps)}",)


def _law_in_words(spec: StrokeSpec) -> str:
    if spec.law != "straight" or not spec.bends:
        return spec.law
    angle = math.degrees(flank_angle(abs(spec.lift), spec.length, spec.bends))
    return f"{angle:.4g}° flank with bends R{spec.bends[0]:g} and R{spec.bends[1]:g}"


def quiet_note(design: CamDesign) -> str:
    """The duty that a quiet track was made for."""
    return (
        f"Quiet for butts at up to {design.machine.speed / METRE:.3g} m/s, a resistance of at "
        f"least "
        f"{design.needle.resistances[0]:g} N and {design.cam.clearance:g} mm of play. Keep "
        f"the shallow "
        "ramp after each reversal when polishing."
    )


def piece_notes(piece: Piece, slide: Piece) -> tuple[str, ...]:
    """What a separate cam's drawing says of its face, and of the slide that moves it."""
    start, end = piece.span
    span = (
        f"The {piece.side} face from {start:g} to {end:g} mm along the track. Polish the "
        f"lead-in as the face."
    )
    if not slide.adjust:
        return (span,)
    company = "" if slide is piece else f", together with cam-{slide.name}"
    return span, f"Drawn in the middle of its adjustment of ±{slide.adjust:g} mm{company}."
