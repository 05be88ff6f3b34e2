"""Guesses at a strip's first blow: beam formulas, corrected by the sizes that were solved."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from camgen.subjects.wedge.analysis.request import WedgeRequest
from camgen.subjects.wedge.analysis.strip_model import WedgeModel
from camgen.subjects.wedge.mechanics.strip import (
    StripResponse,
    WedgeDuty,
    beam_response,
    peak_force,
)
from camgen.subjects.wedge.parts.shape import LIGAMENT, exit_ligament
from camgen.units import Array

_MARGIN_PER_SOLVE = 0.002
"""Kept in hand against the limits for each solve so far, so that the search ends inside them."""


@dataclass(frozen=True, eq=False)
class Correction:
    """Finite elements over beam formulas at one size, as the logarithm of each figure."""

    depth: float
    slot_length: float
    ratios: Array


@dataclass(frozen=True)
class Candidate:
    depth: float
    slot_length: float
    force: float
    usage: float
    """Of the limit that is nearest."""

    @property
    def rank(self) -> tuple[float, float]:
        return max(self.usage, 1.0), self.force


def best_guess(
    request: WedgeRequest,
    corrections: Sequence[Correction],
    optimism: float = 0.0,
    lengths: "Array | None" = None,
) -> Candidate:
    """The size that promises most: among those `lengths` of slot, or else among all."""
    lengths = request.slot_lengths if lengths is None else lengths
    depth, length, force, usage = _guesses(request, corrections, lengths, optimism)
    index = np.lexsort((force, np.maximum(usage, 1 - _MARGIN_PER_SOLVE * len(corrections))))[0]
    return Candidate(*(float(column[index]) for column in (depth, length, force, usage)))


def longest_slot(request: WedgeRequest, corrections: Sequence[Correction]) -> float:
    """The longest slot that promises to hold every limit, or else to miss by least."""
    _, length, _, usage = _guesses(request, corrections, request.slot_lengths, 0.0)
    return float(length[usage <= max(usage.min(), 1)].max())


def _guesses(
    request: WedgeRequest, corrections: Sequence[Correction], lengths: Array, optimism: float
) -> tuple[Array, Array, Array, Array]:
    """The columns of a `Candidate`, for every depth with each of those lengths."""
    depth, length = (grid.ravel() for grid in np.meshgrid(request.depths, lengths))
    figures = np.array(_beams(request, depth, length)) * _factors(corrections, depth, length)
    response: StripResponse[Array] = StripResponse(*figures)
    if optimism:
        distance = _distances(corrections, depth, length).min(axis=1)
        response = response._replace(stress=response.stress / (1 + optimism * distance))
    usage = np.max(
        list(request.allowed(request.slot_width(depth, length)).usage(response).values()), axis=0
    )
    return depth, length, peak_force(response), usage


def correction_of(request: WedgeRequest, model: WedgeModel) -> Correction:
    shape = model.shape
    beam = np.ravel(_beams(request, np.array([shape.strip_depth]), np.array([shape.slot_length])))
    solved = model.response_at(shape.landing, duty=_duty(request))
    return Correction(
        shape.strip_depth, shape.slot_length, np.log(np.maximum(solved, 1e-30) / beam)
    )


def _duty(request: WedgeRequest) -> WedgeDuty:
    """The duty that the strip is sized for."""
    return request.duty_at(request.resistances[1]) if request.wedge.lift else request.duty


def _beams(request: WedgeRequest, depth: Array, length: Array) -> StripResponse[Array]:
    wedge, metal, face = request.wedge, request.metal, request.face_length(length)
    landing = request.landing(length)
    root = request.form.root_length(depth, request.breadth)
    is_closed = wedge.slot == "closed"
    start = face - exit_ligament(request.run_out) - length if is_closed else np.zeros_like(length)
    if is_closed and wedge.lift is None:
        start = np.clip(landing - length / 2, LIGAMENT, start)
    before = np.maximum(landing - start + root * is_closed, 1.0)
    after = np.maximum(start + length - landing + root, 1.0)
    return beam_response(
        _duty(request),
        metal.elastic_modulus,
        metal.density,
        request.breadth,
        depth,
        before,
        after,
        is_closed,
    )


def _factors(corrections: Sequence[Correction], depth: Array, length: Array) -> Array:
    """The corrections between the solved sizes: exact at each, and level far from them all."""
    if not corrections:
        return np.ones(1)
    known = np.array([(one.depth, one.slot_length) for one in corrections]).T
    system = np.pad(_distances(corrections, *known), (0, 1), constant_values=1)
    system[-1, -1] = 0
    ratios = np.pad([one.ratios for one in corrections], ((0, 1), (0, 0)))
    *weights, level = np.linalg.solve(system, ratios)
    factors: Array = np.exp(_distances(corrections, depth, length) @ weights + level).T
    return factors


def _distances(corrections: Sequence[Correction], depth: Array, length: Array) -> Array:
    return np.column_stack(
        [
            np.hypot(np.log(depth / one.depth), np.log(length / one.slot_length))
            for one in corrections
        ]
    )
