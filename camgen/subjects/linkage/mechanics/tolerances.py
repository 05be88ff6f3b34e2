"""The error in the dwell that tolerances cause."""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np

from camgen.subjects.linkage.mechanics.mechanism import Mechanism
from camgen.subjects.linkage.mechanics.triangle import half_stroke
from camgen.units import Array

SOURCES = ("Distance AD", "Rocker DC", "Crank AB", "Coupler BC", "Stop")


@dataclass(frozen=True)
class DwellShift:
    """The changes in the dwell angle that tolerances and clearances cause."""

    each: tuple[float, ...]
    """The shift with each of `SOURCES` at its upper limit, which is a higher stop for the last."""
    clearance: float
    """The shift when the spring takes up the joints' clearances."""
    least: float
    most: float
    """The extremes over every combination of limits, with and without the clearances."""
    stop_error: float
    """The greatest adjustment of the stop, along the guide, that is needed to correct them."""


def dwell_shift(mechanism: Mechanism, tolerance: float, clearance: float) -> DwellShift:
    """Return the dwell's shifts. `clearance` is the sum of the coupler's two radial clearances."""
    nominal = [abs(mechanism.pivot), mechanism.rocker, mechanism.crank, mechanism.coupler]
    steps = np.array([tolerance] * 4 + [tolerance / mechanism.guide_lever])

    def shift(errors: Array) -> Array:
        sizes = (np.array([*nominal, mechanism.stop]) + errors).T
        return math.tau - 2 * half_stroke(*sizes) - mechanism.phases.dwell

    stretched = np.array([0, 0, 0, clearance, 0])
    corners = np.array(list(product((-1, 1), repeat=len(SOURCES)))) * steps
    extremes = shift(np.vstack([corners, corners + stretched]))
    nudge = 1e-7
    slope = float(shift(np.array([0, 0, 0, 0, nudge]))) / (nudge * mechanism.guide_lever)
    return DwellShift(
        tuple(shift(np.diag(steps)).tolist()),
        float(shift(stretched)),
        float(extremes.min()),
        float(extremes.max()),
        float(abs(extremes).max() / abs(slope)),
    )
