"""The sizing of a strip for the lowest peak impact, over the resistance range and the tolerance.

No formula predicts the later impacts, and a softer strip often makes them harder. So a few slots
are solved, and the butt is simulated on each for several strip depths, scaled from the solved one.
The most promising sizes are then verified with a model of their own, and only such a size is used.
"""

from dataclasses import replace
from operator import attrgetter

import numpy as np

from camgen.subjects.wedge.analysis.dynamics import WedgeDynamics
from camgen.subjects.wedge.analysis.estimates import (
    Candidate,
    Correction,
    best_estimate,
    correction_of,
    longest_slot,
)
from camgen.subjects.wedge.analysis.request import WedgeRequest
from camgen.subjects.wedge.analysis.strip_model import WedgeModel
from camgen.subjects.wedge.mechanics.strip import StripResponse

_OPEN_SLOT_TRIALS = (1.0, 0.85, 0.7)
"""The open slots that are tried, as fractions of the longest that is estimated to pass."""
_SHORTER = (0.7, 0.5)
"""Fractions of the last slot's length, which are tried as long as no size passes."""
_SCALES = np.geomspace(0.75, 1.6, 9)
"""The depths that are tried on each slot, as multiples of the solved depth."""
_ESTIMATE_RESISTANCES = 6
_MOST_VERIFIED = 3
"""The most sizes that are verified, once one of them passes."""
_MOST_VERIFIED_FAILING = 4
_COST_OF_LENGTH = 0.003
"""Space around a cylinder is scarce, so each mm of slot must lower the impact by this fraction."""
_WORTH_VERIFYING = 0.97
"""A size is verified only if its estimated force is below this fraction of the best so far."""


def size_for_peak_impact(request: WedgeRequest) -> tuple[WedgeDynamics, tuple[Correction, ...]]:
    """Return the best strip's dynamics, and a correction for each size that was solved."""
    solved: dict[tuple[float, float], WedgeDynamics] = {}
    corrections: list[Correction] = []

    def solve(depth: float, length: float) -> WedgeDynamics:
        if (depth, length) not in solved:
            model = WedgeModel(request, request.shape(depth, length))
            solved[depth, length] = WedgeDynamics(request, model)
            corrections.append(correction_of(request, model))
        return solved[depth, length]

    lengths = request.slot_lengths
    if len(lengths) == len(request.depths) == 1:
        return solve(float(request.depths[0]), float(lengths[0])), tuple(corrections)
    estimates: list[Candidate] = []
    shares = _OPEN_SLOT_TRIALS if request.wedge.slot == "open" else request.form.CLOSED_SLOT_TRIALS
    for turn, share in enumerate((*shares, *(shares[-1] * less for less in _SHORTER))):
        if turn >= len(shares) and any(estimate.usage <= 1 for estimate in estimates):
            break
        nearest = abs(lengths - share * longest_slot(request, corrections)).argmin(0, keepdims=True)
        if all(estimate.slot_length != lengths[nearest] for estimate in estimates):
            estimate = best_estimate(request, corrections, lengths=lengths[nearest])
            estimates += _estimate_depths(solve(estimate.depth, estimate.slot_length))

    verified: list[Candidate] = []
    while estimates and len(verified) < _MOST_VERIFIED_FAILING:
        estimate = min(estimates, key=attrgetter("rank"))
        best = min(verified, key=attrgetter("rank"), default=None)
        if best and best.usage <= 1:
            is_worth = estimate.usage <= 1 and estimate.force < _WORTH_VERIFYING * best.force
            if not is_worth or len(verified) >= _MOST_VERIFIED:
                break
        dynamics = solve(estimate.depth, estimate.slot_length)
        verified.append(_candidate(dynamics, estimate.depth, dynamics.worst))
        estimates = [
            _corrected(other, estimate, verified[-1])
            for other in estimates
            if other is not estimate
        ]
    best = min(verified, key=attrgetter("rank"))
    return solved[best.depth, best.slot_length], tuple(corrections)


def _estimate_depths(dynamics: WedgeDynamics) -> list[Candidate]:
    """Return estimates for strips of other depths on the same slot."""
    request, drawn = dynamics.request, dynamics.model.shape.strip_depth
    nearest = abs(request.depths - drawn * _SCALES[:, None]).argmin(axis=1)
    depths = np.unique(request.depths[nearest])
    # The thinnest strip within the tolerance comes nearest to the limits.
    thicker = depths - drawn - request.wedge.strip_tolerance
    resistance, step = np.meshgrid(request.resistance_steps(_ESTIMATE_RESISTANCES), thicker)
    outcomes = dynamics.outcomes_of(dynamics.cases(resistance.ravel(), step.ravel()))
    return [
        _candidate(dynamics, depth, dynamics.worst_of(outcomes, step.ravel() == change))
        for depth, change in zip(depths.tolist(), thicker, strict=True)
    ]


def _candidate(dynamics: WedgeDynamics, depth: float, worst: StripResponse[float]) -> Candidate:
    request, length = dynamics.request, dynamics.model.shape.slot_length
    usage = request.allowed(float(request.slot_width(depth, length))).usage(worst)
    force = worst.impact * (1 + _COST_OF_LENGTH * length)
    return Candidate(depth, length, force, max(usage.values()))


def _corrected(other: Candidate, estimate: Candidate, found: Candidate) -> Candidate:
    """Return `other`, scaled by the error that was `found` in `estimate`, if they share a slot."""
    if other.slot_length != estimate.slot_length:
        return other
    force, usage = found.force / estimate.force, found.usage / estimate.usage
    return replace(other, force=other.force * force, usage=other.usage * usage)
