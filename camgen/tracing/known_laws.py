"""Test whether known motion laws explain a scan of a whole period as well as a free fit."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from camgen.design.root import Design
from camgen.measuring.fitting import PRICE
from camgen.measuring.parametric_fit import fit_spans_to, gauss_newton, is_only_noise
from camgen.measuring.piecewise import MAX_DEGREE, FitSpan, FittedCurve, Observations, SpanFit
from camgen.subjects.cam.analysis.quiet import ramp_limits
from camgen.subjects.cam.study.forms import resolve_cam
from camgen.subjects.motion.laws import STANDARD_LAWS, Sextic
from camgen.subjects.motion.layout import JERK_FROM_REST, StrokeSpec, TrackLayout, lay_out
from camgen.subjects.motion.ramped import RampLimits
from camgen.units import Array

_LEVEL, _MIN_LIFT, _SHORTEST_DWELL = 0.005, 0.05, 0.15
_SHORTEST_SPAN, _LONGEST_SINE = 0.05, 3.0
_UNSEEN_JUMP = 0.03
"""A smaller jump, relative to the peak y″, comes from fitting the strokes separately."""
_INSIDE = 1 - 4e-5
"""A factor on the slope limit, so that a law at the limit still meets it after rounding."""
_MAX_SOLVED = 6
"""The most strokes with the optimal or quiet law. More would take seconds to fit."""
_HOPELESS = {"optimal": 0.015, "quiet": 0.06}
"""The mean height error at which a fit is abandoned. A quiet law's first guess is rougher."""


class _Move(NamedTuple):
    """A rise or a fall, from one rest or reversal to the next."""

    start: float
    end: float
    first: float
    last: float
    law: str = ""
    beta: float | None = None


class KnownTrack(NamedTuple):
    """A track of known laws that matches a scan."""

    fit: SpanFit
    laws: str
    """The names of the laws, without repeats."""
    steepest: float


def known_track(
    free: SpanFit, scan: Observations, ends: tuple[float, float], design: Design, floor: float
) -> KnownTrack | None:
    """Return the first track of known laws that beats the free fit and leaves only noise.

    `scan` has the measured points, between `ends`. `floor` is the lower bound on their noise, as a
    fraction of the assumed noise. Returns None if there is no such track.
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
    # A free fit determines the period less accurately than a law, so also try the scan's length.
    is_other = 1e-3 < abs(ends[1] - ends[0] - curve.period) < _SHORTEST_DWELL
    for period in (curve.period, ends[1] - ends[0]) if is_other else (curve.period,):
        points = Observations((scan.x - ends[0]) % period + ends[0], scan.y, scan.weights)
        for guess, fitted in _guesses(moves, curve, points, limits):
            start, layout, residuals, used = _fitted(guess, fitted, limits, points, period)
            gain = (free.misfit - residuals @ residuals) / variance + PRICE * (numbers - used)
            if layout and gain > 0 and is_only_noise(residuals / math.sqrt(variance)):
                return _known(start, layout, points)
    return None


def _moves(curve: FittedCurve, first: float, period: float) -> list[_Move]:
    """Return the moves in order from `first`, because a quiet track has a ramp at its start."""
    x = curve.survey()
    # Start at the highest point, so that no move is cut in two.
    x = x[curve.value(x).argmax()] + np.linspace(0, period, 4001)
    y, slopes, moves = curve.value(x), curve.value(x, 1), []
    senses = np.sign(slopes) * (abs(slopes) > _LEVEL)
    for sense, run in groupby(range(len(x)), senses.__getitem__):
        ends = np.array(list(run))[[0, -1]]
        if sense and np.ptp(y[ends]) > _MIN_LIFT:
            laps = (x[ends].mean() - first) // period
            moves.append(_Move(*(x[ends] - laps * period).tolist(), *y[ends].tolist()))
    return sorted(moves)


def _guesses(
    moves: list[_Move], curve: FittedCurve, points: Observations, limits: RampLimits
) -> Iterator[tuple[list[_Move], dict[str, float]]]:
    """Yield moves with candidate laws, and initial values for the limits to fit with them."""
    fixed = [_fixed_law(move, points, curve.period or 0.0) for move in moves]
    if all(fixed):
        yield [move for move in fixed if move], {}
    for kept in dict.fromkeys((tuple(fixed), (None,) * len(moves))):
        rest = [move for move, law in zip(moves, kept, strict=True) if not law]
        if not 0 < len(rest) <= _MAX_SOLVED:
            continue
        places = np.array([np.linspace(move.start, move.end, 101) for move in rest])
        slopes, seconds = (curve.value(places.ravel(), k).reshape(places.shape) for k in (1, 2))
        slope = float(abs(slopes).max())
        means = [(move.last - move.first) / (move.end - move.start) for move in rest]
        beta = float((slopes.T / means).max())
        braking = float(np.quantile(-seconds * np.sign(slopes), 0.95))
        ramps = {"braking": min(max(braking, 1e-3), limits.acceleration)}
        ramps |= {"clearance": limits.clearance, "acceleration": limits.acceleration}
        tries: list[tuple[str, dict[str, float]]] = [
            ("quiet", {}),
            ("optimal", {}),
            ("optimal", {"beta": beta}),
            ("optimal", {"slope": slope}),
            ("quiet", ramps),
            ("quiet", ramps | {"slope": slope}),
            ("quiet", ramps | {"end_clearance": limits.clearance}),
            ("optimal", {"slope": slope, "jerk": JERK_FROM_REST}),
        ]
        for law, fitted in tries:
            yield [a or b._replace(law=law) for a, b in zip(kept, moves, strict=True)], fitted


def _fixed_law(move: _Move, points: Observations, period: float) -> _Move | None:
    """Return the move with the best standard law or sextic, or None if none is close."""
    x = (points.x - move.start) % period + move.start
    own = x < move.end
    x, y, weights = x[own], points.y[own], points.weights[own]
    best, least = None, 1.5 * len(x) + 4 * PRICE
    for name in (*(law for law in STANDARD_LAWS if law != "straight"), "sextic"):

        def residuals(numbers: Array, name: str = name) -> Array:
            start, end, first, last, *beta = numbers.tolist()
            law = Sextic(*beta) if beta else STANDARD_LAWS[name]
            rise = law.rise(((x - start) / (end - start)).clip(0, 1))
            return np.asarray((first + (last - first) * rise - y) * weights)

        guess = [*move[:4], 1.4] if name == "sextic" else move[:4]
        numbers, left = gauss_newton(residuals, np.array(guess))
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
    """Return the best track's first x, its layout, its residuals and its parameter count."""
    joints, owners = [], list[int | None]()
    for index, move in enumerate(moves):
        end = moves[index - 1].end - period * (index == 0)
        rests = move.start - end > _SHORTEST_DWELL
        joints += [end, move.start] if rests else [(end + move.start) / 2]
        owners += [None, index] if rests else [index]
    betas = {index: move.beta for index, move in enumerate(moves) if move.beta}
    groups = joints, [move.first for move in moves], [*betas.values()], np.log([*fitted.values()])

    def laid_out(numbers: Array) -> TrackLayout | None:
        x, y, own, logs = np.split(numbers, np.cumsum([len(group) for group in groups[:-1]]))
        lengths, lifts = np.diff(x, append=x[0] + period), np.diff(y, append=y[0])
        if lengths.min() < _SHORTEST_DWELL or abs(lifts).min() < _MIN_LIFT:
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
        if limits.end_clearance:
            values.setdefault("end_clearance", values.get("clearance", limits.clearance))
        ramps = replace(limits, **values)
        return lay_out(float(y[0]), specs, ramps.slope, ramps)

    def residuals(numbers: Array) -> Array:
        layout = laid_out(numbers)
        heights = layout.track.value(points.x - numbers[0]) if layout else math.inf
        return (heights - points.y) * points.weights

    miss = max(_HOPELESS.get(move.law, _HOPELESS["optimal"]) for move in moves)
    hopeless = float(np.sum(2 + (miss * points.weights) ** 2))
    numbers, left = gauss_newton(residuals, np.concatenate(groups), hopeless)
    return float(numbers[0]), laid_out(numbers), left, len(numbers)


def _known(start: float, layout: TrackLayout, points: Observations) -> KnownTrack:
    """Return the track as spans that end where its formulas end."""
    track, spans = layout.track, []
    jumps = abs(track.jumps(2)) > _UNSEEN_JUMP * abs(track.path.second).max()
    for index, stroke in enumerate(track.strokes):
        pieces = stroke.law.pieces
        true = stroke.length * np.array([*(piece.start for piece in pieces), 1.0])
        # A piece that is too short for the file's rows takes some length from its neighbours.
        room = min(_SHORTEST_SPAN, stroke.length / len(true)) * np.arange(len(true))
        edges = np.maximum.accumulate(true - room).clip(0, stroke.length - room[-1]) + room
        for at, (piece, (first, last)) in enumerate(
            zip(pieces, pairwise(edges.tolist()), strict=True)
        ):
            powers = np.flatnonzero(np.abs(piece.powers) > 1e-6)
            degree = int(powers.max(initial=0)) if stroke.lift else 0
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
    fit = fit_spans_to(spans, lambda x: track.value(x - start), points, track.period)
    curve = FittedCurve.of(fit)
    steepest = float(abs(curve.value(curve.survey(400), 1)).max())
    return KnownTrack(fit, ", ".join(dict.fromkeys(names)), steepest)
