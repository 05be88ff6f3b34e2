"""Fixes that make a track longer, and so gentler."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from camgen.design.cam import Cam
from camgen.design.values import plain
from camgen.model.figures import round_up
from camgen.model.fix import Fix, Lever, all_of, lever, raise_to, set_to
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.motion.layout import OptimalLimits, StrokeSpec, TrackLayout
from camgen.units import Array

_ABRUPT = ("sextic", "harmonic")
_ATTEMPTS = 12
_LONGEST = 30
"""The greatest factor by which a lever lengthens a track."""


def lengthen(layout: TrackLayout, cam: Cam, stretch: Callable[[TrackLayout], Array]) -> Fix:
    """Return the fix that makes every stroke long enough, and every optimal stroke feasible.

    `stretch` estimates how many times longer each stroke must be. Optimal strokes change with their
    neighbours, so the track is laid out again until no further change is needed.
    """
    fixed = layout
    for _ in range(_ATTEMPTS):
        specs = tuple(
            _amended(spec, fixed.optimal_limits.get(index), factor)
            for index, (spec, factor) in enumerate(zip(fixed.specs, stretch(fixed), strict=True))
        )
        if specs == fixed.specs:
            break
        fixed = fixed.with_specs(specs)
    return all_of(
        fix
        for index, (old, new) in enumerate(zip(layout.specs, fixed.specs, strict=True))
        for fix in _changes(old, new, cam, index)
    )


def stretch_by(cam: Cam, factor: float) -> Fix:
    """Return the fix that makes every rise and fall `factor` times as long."""
    if cam.segments is None:
        return raise_to("cam.d", round_up(cam.d * factor))
    return all_of(
        raise_to(stroke_key(cam, index, "length"), round_up(length * factor))
        for index, length in enumerate(cam.lengths)
        if cam.heights[index] != cam.heights[index + 1]
    )


def longer_track(cam: Cam) -> Lever:
    """Return the lever that lengthens every rise and fall."""
    if cam.segments is None:
        return lever("cam.d", cam.d, _LONGEST * cam.d)
    return Lever(1.0, _LONGEST, lambda factor: stretch_by(cam, factor))


def with_end_dwells(design: CamDesign, needed: tuple[float, float]) -> Iterator[Fix]:
    """Yield fixes that make the track start and end with dwells of at least those lengths.

    If the track must fill a feed, its other segments are shortened to make room. A law that starts
    with a jump in acceleration cannot follow a dwell, so further fixes also change the law.
    """
    cam, heights = design.cam, design.cam.heights
    if any(segment.curve for segment in cam.segments or ()):
        return
    typed = plain(cam.segments, defaults=False) or [
        {"to": to, "length": cam.d} for to in heights[1:]
    ]
    dwells, moves = [0.0, 0.0], list(zip(typed, cam.lengths, strict=True))
    for end, is_level in ((0, heights[0] == heights[1]), (-1, heights[-2] == heights[-1])):
        if is_level:
            dwells[end] = moves.pop(end)[1]
    first, last = (max(own, round_up(least, 1)) for own, least in zip(dwells, needed, strict=True))
    if [first, last] == dwells:
        return
    segments = [segment for segment, _ in moves]
    if feed := design.machine.feed_length:
        scale = (feed - first - last) / sum(length for _, length in moves)
        segments = [
            {key: value for key, value in segment.items() if key != "angle"}
            | {"length": round(length * scale, 4)}
            for segment, length in moves
        ]
    fix = set_to("cam.segments", ({"length": first}, *segments, {"length": last}))
    if cam.law not in _ABRUPT:
        yield fix
    yield from (fix + set_to("cam.law", law) for law in ("optimal", "quiet") if law != cam.law)


def stroke_key(cam: Cam, index: int, name: str) -> str:
    """Return the key that sets a stroke's length, law, beta or jerk."""
    if cam.segments is None:
        return "cam.d" if name == "length" else f"cam.{name}"
    return f"cam.segments.{index + 1}.{name}"


def _amended(spec: StrokeSpec, limits: OptimalLimits | None, factor: float) -> StrokeSpec:
    if factor > 1 + 1e-9:
        spec = replace(spec, length=round_up(spec.length * factor))
    if limits and limits.needed_beta and spec.beta is not None:
        spec = replace(spec, beta=round_up(limits.needed_beta, 3))
    if limits and limits.needed_jerk:
        spec = replace(spec, jerk=round_up(limits.needed_jerk, 1))
    return spec


def _changes(old: StrokeSpec, new: StrokeSpec, cam: Cam, index: int) -> Iterator[Fix]:
    for name in ("length", "beta", "jerk"):
        if getattr(new, name) != getattr(old, name):
            yield raise_to(stroke_key(cam, index, name), getattr(new, name))
