"""The noise of a scan, and the filter that removes it from the deviations."""

import math

import numpy as np
from scipy.ndimage import convolve1d, maximum_filter1d, median_filter

from camgen.units import Array

_LEAST_FOR_NOISE = 12
_WIDEST = 1.0
"""The length of face over which points may be averaged."""
_AIM = 1 / 25
"""Noise below this fraction of the tolerance zone is not filtered."""


def noise_of(deviations: Array) -> float:
    """Return the standard deviation of the noise in ordered points, or zero if they are too few.

    The estimate uses the median of second differences, which wear and chips hardly affect.
    """
    if len(deviations) < _LEAST_FOR_NOISE:
        return 0.0
    return float(np.median(abs(np.diff(deviations, 2)))) / 0.6745 / math.sqrt(6)


def smoothed(stations: Array, deviations: Array, noise: float, zone: float) -> tuple[Array, float]:
    """Return the filtered deviations of an unbroken run of points, and the remaining noise.

    Each value comes from a parabola through its neighbours, which preserves the depth of a dip.
    A point that stands out by more than noise can explain keeps its measured value.
    """
    step = float(np.ptp(stations)) / max(len(stations) - 1, 1)
    wanted = math.ceil(2.25 * (noise / (_AIM * zone)) ** 2 / 2)
    half = min(wanted, round(_WIDEST / 2 / max(step, 1e-9)), (len(stations) - 1) // 2, 500)
    if half < 2:
        return deviations, noise
    kernel = _parabola(half)
    fitted = convolve1d(deviations, kernel, mode="reflect")
    stands_out = (math.sqrt(2 * math.log(len(stations))) + 1.2) * noise
    # Where the face changes within the window, as at a chip, fewer points are taken.
    sharper = convolve1d(deviations, _parabola(max(half // 2, 2)), mode="reflect")
    misses = np.maximum(abs(deviations - fitted), 2.5 * abs(sharper - fitted))
    is_sharp = maximum_filter1d(misses > stands_out, half + 1)
    fitted = np.where(is_sharp, sharper, fitted)
    # A parabola overshoots at a step, and a median does not.
    is_step = maximum_filter1d(abs(deviations - fitted) > stands_out, half + 1)
    fitted = np.where(is_step, median_filter(deviations, 5, mode="mirror"), fitted)
    kept = np.where(abs(deviations - fitted) > stands_out, deviations, fitted)
    return kept, noise * float(np.linalg.norm(kernel))


def _parabola(half: int) -> Array:
    """Return the weights that give the middle of a parabola through 2 · half + 1 points."""
    return np.asarray(np.linalg.pinv(np.vander(np.linspace(-1, 1, 2 * half + 1), 3))[-1], float)
