"""Checks on the threads that taps and thread mills cut."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from camgen.machining.setup.tool_choice import Threaded
from camgen.machining.setup.tools import TAP_LEAD, THREADING
from camgen.machining.simulation.contact import THICKEST_CHIP, buried
from camgen.machining.simulation.findings import Finding, found
from camgen.machining.simulation.stock import Stock
from camgen.machining.simulation.strokes import ToolStrokes
from camgen.machining.simulation.tool_motion import TOUCH, ToolMotion
from camgen.units import Array

_TOLERANCE = 0.02
"""The tolerance on a thread's position, radius and lead. It is well within class 6H. Assumed."""
_PITCH_ERROR = 0.002
"""The relative tolerance on a tap's pitch, which allows for the rounding of the feed."""
_OVERSHOOT = 0.5
"""The smallest gap between a tap and the hole's end, in pitches. A tap overruns as it reverses."""
_FLANK = math.tan(math.radians(30))
_SAMPLES = 8
"""The number of samples for each pitch of travel in Z."""


def thread_findings(
    motion: ToolMotion, stock: Stock, holes: Sequence[Threaded]
) -> Iterator[Finding]:
    """Yield the findings on those holes' threads. `stock` is what the other tools leave."""
    strokes = motion.of_kinds(*THREADING).strokes.below(-TOUCH)
    numbers = motion.each([tool.number for tool in motion.tools], strokes)
    is_stray = np.ones(len(strokes), dtype=bool)
    for at in holes:
        centre, is_tap = complex(*at.hole.centre), at.tool.kind == "tap"
        offsets = np.maximum(abs(strokes.start - centre), abs(strokes.end - centre))
        is_own = (numbers == at.tool.number) & (
            offsets < (_TOLERANCE if is_tap else at.hole.thread)
        )
        is_stray &= ~is_own
        own = strokes[is_own]
        yield from _in_solid(motion, stock, own, at)
        reached = _tapped_depth(motion, own, at) if is_tap else _milled_depth(own, at)
        if is_tap:
            yield from _out_of_step(motion, own, at)
            yield from _out_of_phase(motion, own, at)
        else:
            yield from _off_the_helix(motion, own, at)
        if reached < at.length - _TOLERANCE:
            place = motion.place(int(own.move[own.lowest.argmin()])) if len(own) else None
            name, shown, depth = at.hole.thread_name, motion.shown(centre), max(reached, 0)
            yield found("short_thread", place, name=name, at=shown, depth=depth, nominal=at.length)
    for move in np.unique(strokes.move[is_stray]).tolist():
        yield motion.finding("stray_thread", move)


def _in_solid(
    motion: ToolMotion, stock: Stock, own: ToolStrokes, at: Threaded
) -> Iterator[Finding]:
    """Yield the moves that go where the hole is not yet at its full diameter."""
    centre = np.full(len(own), complex(*at.hole.centre))
    lowest = own.lowest - _OVERSHOOT * at.tool.pitch * (at.tool.kind == "tap")
    probes = replace(own, start=centre, end=centre, sweep=0 * lowest, from_z=lowest, to_z=lowest)
    for move, _ in buried(probes, stock, np.full(len(own), at.hole.diameter / 2 - _TOLERANCE)):
        yield motion.finding("thread_bottoms", move)


def _tapped_depth(motion: ToolMotion, own: ToolStrokes, at: Threaded) -> float:
    in_step = motion.each([move.pitch for move in motion.moves], own) > 0
    return float(-own.lowest[in_step].min(initial=0)) - TAP_LEAD * at.tool.pitch


def _out_of_step(motion: ToolMotion, own: ToolStrokes, at: Threaded) -> Iterator[Finding]:
    for index in np.unique(own.move).tolist():
        pitch = motion.moves[index].pitch
        if not pitch:
            yield motion.finding("tap_dragged", index)
        elif abs(pitch / at.tool.pitch - 1) > _PITCH_ERROR:
            yield motion.finding("wrong_pitch", index, pitch=pitch, nominal=at.tool.pitch)


def _out_of_phase(motion: ToolMotion, own: ToolStrokes, at: Threaded) -> Iterator[Finding]:
    """Yield the later entries of a tap that may miss the groove of its first entry."""
    moves, pitch = motion.moves, at.tool.pitch
    entries = [
        index
        for index in np.unique(own.move).tolist()
        if moves[index].pitch and moves[index].start.z >= -TOUCH
    ]
    for index in entries[1:]:
        first, move = moves[entries[0]], moves[index]
        slip = _slip(move.start.z - first.start.z + (move.turns - first.turns) * pitch, pitch)
        # At a different speed, the Z axis lags the spindle by a different amount.
        if math.isnan(slip) or slip > _TOLERANCE or move.rpm != first.rpm:
            yield motion.finding("crossed_thread", index)


def _slip(rise: "Array | float", pitch: float) -> Array:
    """Return the distance of the rise from a whole number of pitches."""
    return np.asarray(abs((rise + pitch / 2) % pitch - pitch / 2))


def _off_the_helix(motion: ToolMotion, own: ToolStrokes, at: Threaded) -> Iterator[Finding]:
    """Yield the moves of a thread mill that leave the thread's groove, or feed too fast."""
    points, root, pitch = own.sampled(at.tool.pitch / _SAMPLES), at.hole.thread / 2, at.tool.pitch
    arm = points.end - complex(*at.hole.centre)
    reach = abs(arm) + points.radius
    for index in np.flatnonzero(reach > root + _TOLERANCE)[:1].tolist():
        yield motion.finding("wide_thread", int(points.move[index]), size=2 * reach[index])
    is_cutting = reach > at.hole.diameter / 2 + _TOLERANCE
    if not is_cutting.any():
        return
    # On a right-hand helix this is the same all the way.
    phase = points.to_z - pitch * np.angle(arm) / math.tau
    first = np.argmax(reach > reach.max() - _TOLERANCE)
    slip = _slip(phase - phase[first], pitch)
    is_off = is_cutting & (slip > _TOLERANCE + _FLANK * np.maximum(root - reach, 0))
    for move in np.unique(points.move[is_off]).tolist():
        yield motion.finding("off_helix", move, nominal=pitch)
    for index in np.unique(points.move[reach > root - _TOLERANCE]).tolist():
        move = motion.moves[index]
        edge_feed = move.feed_mm_min * root / (root - at.tool.radius)
        times = edge_feed / max(move.rpm, 1) / (at.tool.feed_mm_min / at.tool.rpm)
        if times > THICKEST_CHIP and move.rpm > 0:
            yield motion.finding("thick_chip", index, times=times, feed=move.feed, rpm=move.rpm)


def _milled_depth(own: ToolStrokes, at: Threaded) -> float:
    """Return the depth to which the tooth has reached the thread's root all the way around."""
    root, radius = at.hole.thread / 2, at.tool.radius
    # Two cuts this many radians apart leave a cusp of a quarter of the tolerance.
    widest_gap = math.sqrt(2 * _TOLERANCE * radius / (root * (root - radius)))
    points = own.sampled((root - radius) * widest_gap / 2)
    reach = abs(points.end - complex(*at.hole.centre)) + points.radius
    depths = np.sort(np.append(-points.to_z[reach > root - _TOLERANCE], [0, math.inf]))
    is_gap = np.diff(depths) > at.tool.pitch * widest_gap / math.tau
    return float(depths[np.argmax(is_gap)]) - at.tool.pitch / 2
