"""The strip whose hardest blow is lowest, over the range of resistance and its own tolerance.

No formula foresees where the later blows land, and a softer strip often makes them harder. So a
few slots are solved, and on each the butt is followed for strips of several depths, scaled from
the solved one. The most promising are then solved as they are, and only such a size is returned.
"""

from dataclasses import replace

import numpy as np

from camgen.subjects.wedge.analysis.dynamics import WedgeDynamics
from camgen.subjects.wedge.analysis.guesses import (
    Candidate,
    Correction,
    best_guess,
    correction_of,
    longest_slot,
)
from camgen.subjects.wedge.analysis.request import WedgeRequest
from camgen.subjects.wedge.analysis.strip_model import WedgeModel
from camgen.subjects.wedge.mechanics.strip import StripResponse

_OPEN_SLOT_TRIALS = (1.0, 0.85, 0.7)
"""The open slots that are tried, as shares of the longest that promises to pass."""
_SHORTER = (0.7, 0.5)
"""Shares of the last slot tried, which are tried while none holds."""
_SCALES = np.geomspace(0.75, 1.6, 9)
"""The depths that are tried on each, as shares of the solved one."""
_SCOUTED_RESISTANCES = 6
_MOST_PROOFS = 3
"""Sizes solved as they are, once one holds."""
_MOST_PROOFS_FAILING = 4
_COST_OF_LENGTH = 0.003
"""Room round a cylinder is scarce, so each mm of slot must lower the blow by this share."""
_WORTH_PROVING = 0.97
"""A size must promise this share of the best force so far."""


def size_for_hardest_blow(request: WedgeRequest) -> tuple[WedgeDynamics, tuple[Correction, ...]]:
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
    hopes: list[Candidate] = []
    shares = _OPEN_SLOT_TRIALS if request.wedge.slot == "open" else request.form.CLOSED_SLOT_TRIALS
    for turn, share in enumerate((*shares, *(shares[-1] * less for less in _SHORTER))):
        if turn >= len(shares) and any(hope.usage <= 1 for hope in hopes):
            break
        nearest = abs(lengths - share * longest_slot(request, corrections)).argmin(0, keepdims=True)
        if all(hope.slot_length != lengths[nearest] for hope in hopes):
            guess = best_guess(request, corrections, lengths=lengths[nearest])
            hopes += _scout(solve(guess.depth, guess.slot_length))

    proved: list[Candidate] = []
    while hopes and len(proved) < _MOST_PROOFS_FAILING:
        hope = min(hopes, key=lambda one: one.rank)
        best = min(proved, key=lambda one: one.rank, default=None)
        if best and best.usage <= 1:
            is_worth = hope.usage <= 1 and hope.force < _WORTH_PROVING * best.force
            if not is_worth or len(proved) >= _MOST_PROOFS:
                break
        dynamics = solve(hope.depth, hope.slot_length)
        proved.append(_judged(dynamics, hope.depth, dynamics.worst))
        hopes = [_corrected(one, hope, proved[-1]) for one in hopes if one is not hope]
    best = min(proved, key=lambda one: one.rank)
    return solved[best.depth, best.slot_length], tuple(corrections)


def _scout(dynamics: WedgeDynamics) -> list[Candidate]:
    """What strips of other depths promise on the same slot."""
    request, drawn = dynamics.request, dynamics.model.shape.strip_depth
    nearest = abs(request.depths - drawn * _SCALES[:, None]).argmin(axis=1)
    depths = np.unique(request.depths[nearest])
    # The thinnest that the tolerance allows comes nearest to the limits.
    thicker = depths - drawn - request.wedge.strip_tolerance
    resistance, step = np.meshgrid(request.resistance_steps(_SCOUTED_RESISTANCES), thicker)
    outcomes = dynamics.outcomes_of(dynamics.cases(resistance.ravel(), step.ravel()))
    return [
        _judged(dynamics, depth, dynamics.worst_of(outcomes, step.ravel() == one))
        for depth, one in zip(depths.tolist(), thicker, strict=True)
    ]


def _judged(dynamics: WedgeDynamics, depth: float, worst: StripResponse[float]) -> Candidate:
    request, length = dynamics.request, dynamics.model.shape.slot_length
    usage = request.allowed(float(request.slot_width(depth, length))).usage(worst)
    force = worst.blow * (1 + _COST_OF_LENGTH * length)
    return Candidate(depth, length, force, max(usage.values()))


def _corrected(other: Candidate, hope: Candidate, found: Candidate) -> Candidate:
    """`other`, once `hope` was `found` to be otherwise. Only the same slot says anything of it."""
    if other.slot_length != hope.slot_length:
        return other
    force, usage = found.force / hope.force, found.usage / hope.usage
    return replace(other, force=other.force * force, usage=other.usage * usage)
