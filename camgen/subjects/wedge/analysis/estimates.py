"""Estimates of a strip's first impact, from beam formulas corrected by the solved sizes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from camgen.subjects.wedge.analysis.request import WedgeRequest
from camgen.subjects.wedge.analysis.strip_model import WedgeModel
from camgen.subjects.wedge.mechanics.strip import (
    StripResponse,
    WedgeConditions,
    beam_response,
    first_impact,
)
from camgen.subjects.wedge.parts.shape import LIGAMENT, exit_ligament
from camgen.units import Array

_MARGIN_PER_SOLVE = 0.002
"""The margin to the limits grows by this with each solve, so that the search ends inside them."""


@dataclass(frozen=True, eq=False)
class Correction:
    """The logarithm of each finite-element figure over its beam estimate, at one size."""

    depth: float
    slot_length: float
    ratios: Array


@dataclass(frozen=True)
class Candidate:
    """A size of strip, with its impact force."""

    depth: float
    slot_length: float
    force: float
    usage: float
    """The fraction that it uses of its nearest limit."""

    @property
    def rank(self) -> tuple[float, float]:
        """The sort key: sizes that pass come first, and then the lowest force."""
        return max(self.usage, 1.0), self.force


def best_estimate(
    request: WedgeRequest,
    corrections: Sequence[Correction],
    optimism: float = 0.0,
    lengths: "Array | None" = None,
) -> Candidate:
    """Return the size with the best estimate, among those slot `lengths` or else among all."""
    lengths = request.slot_lengths if lengths is None else lengths
    depth, length, force, usage = _estimates(request, corrections, lengths, optimism)
    index = np.lexsort((force, np.maximum(usage, 1 - _MARGIN_PER_SOLVE * len(corrections))))[0]
    return Candidate(*(float(column[index]) for column in (depth, length, force, usage)))


def longest_slot(request: WedgeRequest, corrections: Sequence[Correction]) -> float:
    """Return the longest slot that is estimated to pass, or else the one that fails by least."""
    _, length, _, usage = _estimates(request, corrections, request.slot_lengths, 0.0)
    return float(length[usage <= max(usage.min(), 1)].max())


def _estimates(
    request: WedgeRequest, corrections: Sequence[Correction], lengths: Array, optimism: float
) -> tuple[Array, Array, Array, Array]:
    """Return the fields of a `Candidate` as columns, for every depth with each length."""
    depth, length = (grid.ravel() for grid in np.meshgrid(request.depths, lengths))
    figures = np.array(_beams(request, depth, length)) * _factors(corrections, depth, length)
    response: StripResponse[Array] = StripResponse(*figures)
    if optimism:
        distance = _distances(corrections, depth, length).min(axis=1)
        response = response._replace(stress=response.stress / (1 + optimism * distance))
    usages = request.allowed(request.slot_width(depth, length)).usage(response)
    return depth, length, first_impact(response), np.max(list(usages.values()), axis=0)


def correction_of(request: WedgeRequest, model: WedgeModel) -> Correction:
    """Return the correction that a solved model makes to the beam formulas."""
    shape = model.shape
    beam = np.ravel(_beams(request, np.array([shape.strip_depth]), np.array([shape.slot_length])))
    solved = model.response_at(shape.landing, conditions=_conditions(request))
    ratios = np.log(np.maximum(solved, 1e-30) / beam)
    return Correction(shape.strip_depth, shape.slot_length, ratios)


def _conditions(request: WedgeRequest) -> WedgeConditions:
    """Return the operating conditions that the strip is sized for."""
    return (
        request.conditions_at(request.resistances[1]) if request.wedge.lift else request.conditions
    )


def _beams(request: WedgeRequest, depth: Array, length: Array) -> StripResponse[Array]:
    wedge, face, landing = request.wedge, request.face_length(length), request.landing(length)
    root = request.form.root_length(depth, request.breadth)
    is_closed = wedge.slot == "closed"
    start = face - exit_ligament(request.run_out) - length if is_closed else np.zeros_like(length)
    if is_closed and wedge.lift is None:
        start = np.clip(landing - length / 2, LIGAMENT, start)
    before = np.maximum(landing - start + root * is_closed, 1.0)
    after = np.maximum(start + length - landing + root, 1.0)
    conditions = _conditions(request)
    return beam_response(
        conditions, request.elastic, request.breadth, depth, before, after, is_closed
    )


def _factors(corrections: Sequence[Correction], depth: Array, length: Array) -> Array:
    """Return the interpolated corrections: exact at each solved size, and constant far away."""
    if not corrections:
        return np.ones(1)
    known = np.array([(solved.depth, solved.slot_length) for solved in corrections]).T
    system = np.pad(_distances(corrections, *known), (0, 1), constant_values=1)
    system[-1, -1] = 0
    ratios = np.pad([solved.ratios for solved in corrections], ((0, 1), (0, 0)))
    *weights, level = np.linalg.solve(system, ratios)
    return np.asarray(np.exp(_distances(corrections, depth, length) @ weights + level).T)


def _distances(corrections: Sequence[Correction], depth: Array, length: Array) -> Array:
    ratios = ((depth / solved.depth, length / solved.slot_length) for solved in corrections)
    return np.column_stack([np.hypot(*map(np.log, pair)) for pair in ratios])
