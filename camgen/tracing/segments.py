"""Split a fitted path into segments at its corners, dwells and turning points."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise
from typing import Any

import numpy as np

from camgen.design.scan import LEAST_STEP
from camgen.design.segments import MIN_LIFT
from camgen.geometry.contour import Point
from camgen.measuring.piecewise import FittedCurve
from camgen.measuring.scanned_face import reversals
from camgen.subjects.motion.laws import Piecewise
from camgen.subjects.motion.traced import PathState, quintic
from camgen.subjects.needle.butt import Butt

_SHORTEST, _MIN_LIFT = 0.1001, 1.01 * MIN_LIFT
_EPSILON = 1e-7
_NEAR_JOINT = 0.02
_ROW_ERROR = 2e-5
"""How far the quintics between rows may lie from the fitted curve."""
_LEVEL = 2e-4
_RIPPLE = 0.002
"""An end this close to the height of a turning point is treated as that turning point."""
_STEEP_END, _GENTLEST_END = 0.16, 0.4
"""A gentler end is levelled with this y″, so the added bend lifts by less than 0.05 mm."""
_DETOUR = 0.1
_RETURN_SLOPE = 0.3
"""The mean slope of the generated stroke that closes a single cam's track (33° at its peak)."""


class _Cut(IntEnum):
    """The reason for a segment's end. If two are too close, the lower value is removed."""

    TURN = 1
    DWELL = 2
    END = 3
    CORNER = 4


@dataclass(frozen=True)
class TracedTrack:
    """A traced path as the strokes of a track."""

    strokes: list[list[PathState]]
    """The rows of each stroke, in track coordinates. A stroke with no lift is a dwell."""
    shift: Point
    """The translation from the fitted path's coordinates to the track's."""
    has_corner: bool
    generated: tuple[dict[str, Any], ...] = ()
    """The generated segments that return to the starting height, where there is no cam."""

    @property
    def segments(self) -> list[dict[str, Any]]:
        """The track as values for `cam.segments`."""
        segments: list[dict[str, Any]] = []
        for rows in self.strokes:
            length, height = round(rows[-1][0] - rows[0][0], 4), rows[-1][1]
            if height != rows[0][1]:
                segments.append({"to": height, "length": length, "curve": list(map(list, rows))})
            elif segments and "to" not in segments[-1]:
                segments[-1]["length"] = round(segments[-1]["length"] + length, 4)
            else:
                segments.append({"length": length})
        return [*segments, *self.generated]


def whole_track(curve: FittedCurve, ends: tuple[float, float]) -> TracedTrack:
    """Return one period of the curve as a track that starts at x = 0."""
    cuts = _cuts(curve, ends)
    shift = -min(cuts), _height_shift(curve)
    strokes = _strokes(curve, cuts, shift)
    return TracedTrack(strokes, shift, _has_corner([*strokes, strokes[0]]))


def single_cam_track(
    curve: FittedCurve,
    ends: tuple[float, float],
    span: tuple[float, float],
    butt: Butt,
    signs: Collection[int],
    feed: float | None,
) -> TracedTrack:
    """Return a track that follows the curve over `span`, and is generated elsewhere.

    It has a dwell on each side, so that no generated stroke affects the cam's ends. It keeps the
    curve's own x if there is room before it, and fills the `feed` if possible. `signs` are the
    sides of the faces. Where a face starts or ends on a driving flank, the track has a corner: the
    needle hits the flank and stops at its end.
    """
    slopes, margin = [curve.at(x, 1) for x in ends], max(butt.thickness, 0.5)
    is_corner = [any(sign * slope < -_STEEP_END for sign in signs) for slope in slopes]
    # Place the corners just far enough out that the butt's edge does not round off the flank.
    angle = math.atan(abs(slopes[1]))
    nose = butt.edge_radius * math.tan(angle / 2) * math.cos(angle)
    ends = ends[0] - 0.03 * is_corner[0], ends[1] + (nose + 0.002) * is_corner[1]
    cuts, lift = _cuts(curve, ends), _height_shift(curve)
    gentlest = max(float(abs(curve.value(curve.survey(), 2)).max()), _GENTLEST_END)
    strokes = _strokes(curve, cuts, (0.0, lift))
    has_corner = _has_corner(strokes) or any(is_corner)
    strokes[0][:0] = [] if is_corner[0] else _run_out(strokes[0][0], -1, gentlest)[::-1]
    strokes[-1] += [] if is_corner[1] else _run_out(strokes[-1][-1], 1, gentlest)
    (first, start, *_), (last, end, *_) = strokes[0][0], strokes[-1][-1]
    heights = _way_back([rows[-1][1] - rows[0][1] for rows in strokes], start, end, signs)
    back = float(max(math.ceil(abs(end - start) / _RETURN_SLOPE), 3))
    finish = max(last, span[1]) + margin
    needed = finish + back * len(heights) + margin
    origin, earliest = 0.0, min(first, span[0])
    if not 0 <= earliest < 200 or needed > (feed or math.inf) or 0 < first < _SHORTEST:
        origin = first if first <= span[0] + 1e-4 else math.floor(earliest - _SHORTEST)
    if first > origin:
        strokes.insert(0, [(origin, start, 0.0, 0.0), (first, start, 0.0, 0.0)])
    strokes.append([(last, end, 0.0, 0.0), (finish, end, 0.0, 0.0)])
    moved = [[(round(x - origin, 4), y, a, b) for x, y, a, b in rows] for rows in strokes]
    generated = [{"to": height, "length": back, "law": "4-5-6-7"} for height in heights]
    rest = margin + max((feed or 0.0) - (needed - origin), 0.0)
    return TracedTrack(moved, (-origin, lift), has_corner, (*generated, {"length": round(rest, 4)}))


def _way_back(lifts: list[float], start: float, end: float, signs: Collection[int]) -> list[float]:
    """Return the heights through which a single cam's track returns to its start.

    The last stroke leaves the needle at full clearance from the face that drives it first, so that
    the generated part cannot hide an impact.
    """
    moves = [math.copysign(1, lift) for lift in lifts if lift]
    sense = next(iter(signs)) if len(signs) == 1 or not moves else -moves[0]
    if end == start and moves[-1:] == [sense]:
        return []
    if sense * (start - end) >= _MIN_LIFT:
        return [start]
    return [round(sense * (min(sense * start, sense * end) - _DETOUR), 6), start]


def _height_shift(curve: FittedCurve) -> float:
    """Return zero, unless the heights are machine coordinates that are too far from zero."""
    heights = curve.value(curve.survey())
    return 0.0 if abs(heights).max() < 400 else -round(float(heights.min()), 3)


def _run_out(state: PathState, way: int, second: float) -> list[PathState]:
    """Return the rows that level a sloping end, with a y″ of at most `second`."""
    x, y, slope, own = state
    if not slope:
        return []
    length = math.ceil(15 * abs(slope) / second) / 10
    level = (x + way * length, round(y + way * length * slope / 2, 6), 0.0, 0.0)
    return [(x, y, slope, 0.0), level] if own else [level]


def _has_corner(strokes: list[list[PathState]]) -> bool:
    return any(before[-1][2] != after[0][2] for before, after in pairwise(strokes))


def _joints(curve: FittedCurve, first: float, last: float) -> dict[float, int]:
    """Return the index of the span that starts at each joint from `first` to `last`."""
    laps = np.arange(-3, 4) * curve.period if curve.period else np.zeros(1)
    return {
        x: index
        for lap in laps.tolist()
        for index, span in enumerate(curve.spans)
        if span.smoothness >= 0 and first <= (x := round(span.start + lap, 4)) <= last
    }


def _is_dwell(curve: FittedCurve, start: float, end: float) -> bool:
    return not curve.value(np.linspace(start + _EPSILON, end - _EPSILON, 33), 1).any()


def _cuts(curve: FittedCurve, ends: tuple[float, float], tries: int = 3) -> dict[float, _Cut]:
    first, last = (round(end, 4) for end in ends)
    joints = _joints(curve, first, last)
    cuts = dict.fromkeys(_turning_points(curve, first, last, list(joints)), _Cut.TURN)
    for x, index in joints.items():
        if not curve.spans[index].smoothness:
            cuts[x] = _Cut.CORNER
        elif not (curve.spans[index].degree and curve.spans[index - 1].degree):
            cuts[x] = _Cut.DWELL
    cuts |= {first: _Cut.END, last: _Cut.END}

    def is_too_small(start: float, end: float) -> bool:
        is_flat = abs(curve.at(end) - curve.at(start)) < _MIN_LIFT
        return end - start < _SHORTEST or (is_flat and not _is_dwell(curve, start, end))

    while len(cuts) > 2:
        small = (pair for pair in pairwise(sorted(cuts)) if is_too_small(*pair))
        pair = next(
            (ends for ends in small if min(map(cuts.__getitem__, ends)) < _Cut.CORNER), None
        )
        if pair is None:
            break
        weaker, stronger = sorted(pair, key=cuts.__getitem__)
        end, other = (weaker, stronger) if cuts[weaker] == _Cut.END else (stronger, weaker)
        is_beside_a_turn = (
            cuts[other] == _Cut.TURN and abs(curve.at(end) - curve.at(other)) > _RIPPLE
        )
        if tries and cuts[end] == _Cut.END and (cuts[other] == _Cut.CORNER or is_beside_a_turn):
            # The track then starts or ends on that corner or turning point.
            moves = [other - end if curve.period or x == end else 0 for x in (first, last)]
            return _cuts(curve, (first + moves[0], last + moves[1]), tries - 1)
        del cuts[other if cuts[weaker] == _Cut.END else weaker]
    return dict(sorted(cuts.items()))


def _turning_points(
    curve: FittedCurve, first: float, last: float, joints: list[float]
) -> list[float]:
    margin = (curve.period or 0) / 2
    x = np.linspace(first - margin, last + margin, min(int((last - first) * 200), 200_000))
    found = []
    for index in reversals(curve.value(x), _MIN_LIFT):
        near = np.linspace(x[index - 1], x[index + 1], 201)
        place = round(float(near[abs(curve.value(near, 1)).argmin()]), 4)
        place = next((joint for joint in joints if abs(joint - place) < _NEAR_JOINT), place)
        if first < place < last and not _is_dwell(curve, place - 1e-3, place + 1e-3):
            found.append(place)
    return found


def _strokes(curve: FittedCurve, cuts: dict[float, _Cut], shift: Point) -> list[list[PathState]]:
    """Return each stroke's rows. Adjacent strokes share values, so rounding causes no jump."""
    first, last = min(cuts), max(cuts)
    joints = _joints(curve, first, last)

    def states(x: float) -> tuple[PathState, PathState]:
        """Return the states just before and just after `x`."""
        own = first if curve.period and x == last else x
        unbroken = curve.spans[joints[own]].smoothness if own in joints else 2
        sides = [[curve.at(own + way * _EPSILON, order) for order in range(3)] for way in (-1, 1)]
        # A dwell's exact values apply to both sides.
        shared = min(sides, key=lambda side: abs(side[1]) + abs(side[2]))
        arriving, leaving = ([*shared[: unbroken + 1], *side[unbroken + 1 :]] for side in sides)
        return _rounded(x, arriving, shift, x in cuts), _rounded(x, leaving, shift, x in cuts)

    strokes = []
    for start, end in pairwise(cuts):
        inner = sorted(x for x in joints if start + LEAST_STEP < x < end - LEAST_STEP)
        places = [x for pair in pairwise([start, *inner, end]) for x in _refined(curve, *pair)]
        rows = [states(start)[1]]
        for arriving, leaving in map(states, places[:-1]):
            # A corner that was too close to another to end a segment is rounded off.
            jumps = arriving != leaving and arriving[2] == leaving[2]
            rows += [arriving, leaving] if jumps else [arriving]
        rows.append(states(end)[0])
        if abs(rows[-1][1] - rows[0][1]) < MIN_LIFT:
            rows = [(rows[0][0], rows[0][1], 0.0, 0.0), (rows[-1][0], rows[0][1], 0.0, 0.0)]
        strokes.append(rows)
    return strokes


def _rounded(x: float, state: list[float], shift: Point, is_cut: bool) -> PathState:
    y, slope, second = state
    slope = 0.0 if is_cut and abs(slope) < _LEVEL else round(slope, 6)
    return (
        round(x + shift[0], 4) + 0.0,
        round(y + shift[1], 6) + 0.0,
        slope + 0.0,
        round(second, 5) + 0.0,
    )


def _refined(curve: FittedCurve, start: float, end: float) -> list[float]:
    """Return the x values after `start`, up to `end`, between which quintics match the curve."""
    ends = [
        (x, curve.at(x), curve.at(x, 1), curve.at(x, 2)) for x in (start + _EPSILON, end - _EPSILON)
    ]
    x = np.linspace(ends[0][0], ends[1][0], 9)
    error = float(abs(Piecewise((quintic(*ends),)).rise(x) - curve.value(x)).max())
    # The error of Hermite interpolation decreases with the sixth power of the step.
    count = min(math.ceil((error / _ROW_ERROR) ** (1 / 6)), int((end - start) / 0.05))
    return [*np.linspace(start, end, max(count, 1) + 1)[1:-1].round(4).tolist(), end]
