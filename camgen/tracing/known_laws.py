"""Whether laws of the library explain a scan of a whole period as well as its free fit does."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from camgen.design.root import Design
from camgen.measuring.fitting import PRICE
from camgen.measuring.piecewise import MAX_DEGREE, FitSpan, FittedCurve, Observations, SpanFit
from camgen.measuring.rival_curve import descended, is_only_noise, laid_into
from camgen.subjects.cam.analysis.quiet import ramp_limits
from camgen.subjects.cam.study.forms import resolve_cam
from camgen.subjects.motion.laws import STANDARD_LAWS, Sextic
from camgen.subjects.motion.layout import JERK_FROM_REST, StrokeSpec, TrackLayout, lay_out
from camgen.subjects.motion.ramped import RampLimits
from camgen.units import Array

_LEVEL, _LEAST_LIFT, _SHORTEST_DWELL = 0.005, 0.05, 0.15
_SHORTEST_SPAN, _LONGEST_SINE = 0.05, 3.0
_UNSEEN_JUMP = 0.03
"""Of the peak y″. Strokes that were fitted each for itself do not meet more truly."""
_INSIDE = 1 - 4e-5
"""Of the greatest slope, so that a law at that limit keeps to it in a file's round figures."""
_MOST_SOLVED = 6
"""Strokes of the optimal or quiet law. More would take seconds to fit."""
_HOPELESS = {"optimal": 0.015, "quiet": 0.06}
"""The mean miss in height from which a fit is given up. A quiet law's first guess is rougher."""


class _Move(NamedTuple):
    """A rise or a fall, from one rest or reversal to the next."""

    start: float
    end: float
    first: float
    last: float
    law: str = ""
    beta: float | None = None


class KnownTrack(NamedTuple):
    fit: SpanFit
    laws: str
    """Their names, each once."""
    steepest: float


def known_track(
    free: SpanFit, scan: Observations, ends: tuple[float, float], design: Design, floor: float
) -> KnownTrack | None:
    """The first track of known laws that beats the free fit, and leaves only noise.

    `scan` has the points as they were taken, between `ends`. `floor` is the share of their
    assumed noise that they are taken to have at least.
    """
    curve, numbers = FittedCurve.of(free), sum(span.numbers for span in free.spans)
    has_corner, count = any(span.smoothness == 0 for span in free.spans), len(scan.x)
    if not curve.period or has_corner or count < 2 * numbers:
        return None
    if len(moves := _moves(curve, ends[0], curve.period)) < 2:
        return None
    variance = max(free.misfit / (count - numbers), floor**2)
    steepest = _INSIDE * math.tan(math.radians(design.limits.max_angle))
    limits = ramp_limits(resolve_cam(design), steepest)
    # A free fit shows its period less well than a law does, so the scan's length is tried too.
    is_other = 1e-3 < abs(ends[1] - ends[0] - curve.period) < _SHORTEST_DWELL
    for period in (curve.period, *[ends[1] - ends[0]] * is_other):
        points = Observations((scan.x - ends[0]) % period + ends[0], scan.y, scan.weights)
        for guess, fitted in _guesses(moves, curve, points, limits):
            start, layout, misses, used = _fitted(guess, fitted, limits, points, period)
            gain = (free.misfit - misses @ misses) / variance + PRICE * (numbers - used)
            if layout and gain > 0 and is_only_noise(misses / math.sqrt(variance)):
                return _known(start, layout, points)
    return None


def _moves(curve: FittedCurve, first: float, period: float) -> list[_Move]:
    """In the order that they have from `first`: a quiet track has a ramp where it starts."""
    x = curve.survey()
    # From the top, so that no move is cut in two.
    x = x[curve.value(x).argmax()] + np.linspace(0, period, 4001)
    y, slopes, moves = curve.value(x), curve.value(x, 1), []
    senses = np.sign(slopes) * (abs(slopes) > _LEVEL)
    for sense, run in groupby(range(len(x)), senses.__getitem__):
        ends = np.array(list(run))[[0, -1]]
        if sense and np.ptp(y[ends]) > _LEAST_LIFT:
            laps = (x[ends].mean() - first) // period
            moves.append(_Move(*(x[ends] - laps * period).tolist(), *y[ends].tolist()))
    return sorted(moves)


def _guesses(
    moves: list[_Move], curve: FittedCurve, points: Observations, limits: RampLimits
) -> Iterator[tuple[list[_Move], dict[str, float]]]:
    """Moves with their laws, and a first value of each limit that is to be fitted with them."""
    fixed = [_fixed_law(move, points, curve.period or 0.0) for move in moves]
    if all(fixed):
        yield [move for move in fixed if move], {}
    for kept in dict.fromkeys((tuple(fixed), (None,) * len(moves))):
        rest = [move for move, law in zip(moves, kept, strict=True) if not law]
        if not 0 < len(rest) <= _MOST_SOLVED:
            continue
        places = np.array([np.linspace(move.start, move.end, 101) for move in rest])
        slopes, seconds = (curve.value(places.ravel(), k).reshape(places.shape) for k in (1, 2))
        slope = float(abs(slopes).max())
        means = [(move.last - move.first) / (move.end - move.start) for move in rest]
        beta = float((slopes.T / means).max())
        braking = float(np.quantile(-seconds * np.sign(slopes), 0.95))
        ramps = {"braking": min(max(braking, 1e-3), limits.acceleration)}
        ramps |= {"play": limits.play, "acceleration": limits.acceleration}
        tries: list[tuple[str, dict[str, float]]] = [
            ("quiet", {}),
            ("optimal", {}),
            ("optimal", {"beta": beta}),
            ("optimal", {"slope": slope}),
            ("quiet", ramps),
            ("quiet", ramps | {"slope": slope}),
            ("quiet", ramps | {"play_back": limits.play}),
            ("optimal", {"slope": slope, "jerk": JERK_FROM_REST}),
        ]
        for law, fitted in tries:
            yield [a or b._replace(law=law) for a, b in zip(kept, moves, strict=True)], fitted


def _fixed_law(move: _Move, points: Observations, period: float) -> _Move | None:
    """The move under the standard law or sextic that suits it best; None if none comes near."""
    x = (points.x - move.start) % period + move.start
    own = x < move.end
    x, y, weights = x[own], points.y[own], points.weights[own]
    best, least = None, 1.5 * len(x) + 4 * PRICE
    for name in (*(one for one in STANDARD_LAWS if one != "straight"), "sextic"):

        def misses(numbers: Array, name: str = name) -> Array:
            start, end, first, last, *beta = numbers.tolist()
            law = Sextic(*beta) if beta else STANDARD_LAWS[name]
            rise = law.rise(((x - start) / (end - start)).clip(0, 1))
            return np.asarray((first + (last - first) * rise - y) * weights)

        numbers, left = descended(misses, np.array([*move[:4], *[1.4] * (name == "sextic")]))
        if (cost := float(left @ left) + PRICE * (len(numbers) - 4)) < least:
            start, end, first, last, *beta = numbers.tolist()
            best, least = _Move(start, end, first, last, name, *beta), cost
    return best


def _fitted(
    moves: list[_Move],
    fitted: dict[str, float],
    limits: RampLimits,
    points: Observations,
    period: float,
) -> tuple[float, TrackLayout | None, Array, int]:
    """The best such track's first x, its layout, its misses and its count of numbers."""
    joints, owners = [], list[int | None]()
    for index, move in enumerate(moves):
        end = moves[index - 1].end - period * (index == 0)
        rests = move.start - end > _SHORTEST_DWELL
        joints += [end, move.start] if rests else [(end + move.start) / 2]
        owners += [None, index] if rests else [index]
    betas = {index: move.beta for index, move in enumerate(moves) if move.beta}
    groups = joints, [move.first for move in moves], [*betas.values()], np.log([*fitted.values()])

    def laid_out(numbers: Array) -> TrackLayout | None:
        x, y, own, logs = np.split(numbers, np.cumsum([len(one) for one in groups[:-1]]))
        lengths, lifts = np.diff(x, append=x[0] + period), np.diff(y, append=y[0])
        if lengths.min() < _SHORTEST_DWELL or abs(lifts).min() < _LEAST_LIFT:
            return None
        values = dict(zip(fitted, np.exp(logs).tolist(), strict=True))
        beta, jerk = values.pop("beta", None), values.pop("jerk", None)
        sextics = dict(zip(betas, own.tolist(), strict=True))
        specs = [
            StrokeSpec("dwell", 0.0, length)
            if at is None
            else StrokeSpec(moves[at].law, float(lifts[at]), length, sextics.get(at, beta), jerk)
            for at, length in zip(owners, lengths.tolist(), strict=True)
        ]
        back = {"play_back": values.get("play", limits.play)} if limits.play_back else {}
        ramps = replace(limits, **back | values)
        return lay_out(float(y[0]), specs, ramps.slope, ramps)

    def misses(numbers: Array) -> Array:
        layout = laid_out(numbers)
        heights = layout.track.value(points.x - numbers[0]) if layout else math.inf
        return (heights - points.y) * points.weights

    miss = max(_HOPELESS.get(move.law, _HOPELESS["optimal"]) for move in moves)
    hopeless = float(np.sum(2 + (miss * points.weights) ** 2))
    numbers, left = descended(misses, np.concatenate(groups), hopeless)
    return float(numbers[0]), laid_out(numbers), left, len(numbers)


def _known(start: float, layout: TrackLayout, points: Observations) -> KnownTrack:
    """The track in spans that end where its formulas do."""
    track, spans = layout.track, []
    jumps = abs(track.jumps(2)) > _UNSEEN_JUMP * abs(track.path.second).max()
    for index, stroke in enumerate(track.strokes):
        pieces = stroke.law.pieces
        true = stroke.length * np.array([*(piece.start for piece in pieces), 1.0])
        # A formula too short for a file's rows takes some room from its neighbours.
        room = min(_SHORTEST_SPAN, stroke.length / len(true)) * np.arange(len(true))
        edges = np.maximum.accumulate(true - room).clip(0, stroke.length - room[-1]) + room
        for at, (piece, (first, last)) in enumerate(
            zip(pieces, pairwise(edges.tolist()), strict=True)
        ):
            degree = int(np.flatnonzero(np.abs(piece.powers) > 1e-6).max(initial=0)) * bool(
                stroke.lift
            )
            if piece.amplitude or first < true[at] - 1e-9 or last > true[at + 1] + 1e-9:
                degree = MAX_DEGREE if piece.amplitude else 5
            x = start + track.joints[index] + first
            spans.append(FitSpan(x, degree, 1 if not first and jumps[index - 1] else 2))
            parts = math.ceil((last - first) / _LONGEST_SINE) if piece.amplitude else 1
            spans += [FitSpan(x + (last - first) * k / parts, degree, 4) for k in range(1, parts)]
    names = (
        f"sextic of β {spec.beta:.2f}" if spec.law == "sextic" else spec.law
        for spec in layout.specs
        if spec.lift
    )
    fit = laid_into(spans, lambda x: track.value(x - start), points, track.period)
    curve = FittedCurve.of(fit)
    steepest = float(abs(curve.value(curve.survey(400), 1)).max())
    return KnownTrack(fit, ", ".join(dict.fromkeys(names)), steepest)
