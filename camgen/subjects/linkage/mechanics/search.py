"""The search, within bounds, for a pivot and a rocker that produce the requested timing."""

import math
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from camgen.subjects.linkage.mechanics.synthesis import SynthesisRequest, closing_stop, margin

Bounds: TypeAlias = tuple[float, float]

_SPARE = math.radians(10)
_GRID = 41
_ZOOMS = 3
_STEP = 0.01
"""Sizes that the search chooses are multiples of this."""


def search(
    request: SynthesisRequest, x: Bounds, y: Bounds, rocker: Bounds, enough: float
) -> SynthesisRequest:
    """Return the request with the least change of sizes that has an ample transmission angle.

    If no sizes have one, those with the best angle are used. The request's own sizes, clipped to
    the bounds, are kept if their angle is `enough` or if no sizes work at all.
    """
    home = replace(
        request, pivot=_within(request.pivot, x, y), rocker=_clip(request.rocker, rocker)
    )
    if _margin(home) >= enough:
        return home
    # Only the pivot's distance from A affects the motion.
    nearest, furthest = _within(0j, x, y), complex(max(x, key=abs), max(y, key=abs))
    frame, length = _best_sizes(home, (abs(nearest), abs(furthest)), rocker, enough + _SPARE)
    line = np.linspace(home.pivot, furthest if frame > abs(home.pivot) else nearest, 2001)
    pivot = complex(line[np.argmin(abs(abs(line) - frame))])
    found = replace(
        home,
        pivot=_within(complex(_rounded(pivot.real), _rounded(pivot.imag)), x, y),
        rocker=_clip(_rounded(length), rocker),
    )
    return found if _margin(found) > max(_margin(home), 0) else home


def _best_sizes(
    request: SynthesisRequest, frames: Bounds, rockers: Bounds, ample: float
) -> tuple[float, float]:
    own_frame = max(abs(request.pivot), _STEP)
    for _ in range(_ZOOMS):
        frame, rocker = np.linspace(*frames, _GRID)[:, None], np.linspace(*rockers, _GRID)
        margins = margin(request, frame, rocker, closing_stop(request, frame, rocker))
        change = np.hypot(frame / own_frame - 1, rocker / request.rocker - 1)
        merit = np.where(margins >= ample, np.pi + 1 / (1 + change), margins)
        row, column = divmod(int(merit.argmax()), _GRID)
        frames = frame[max(row - 1, 0), 0], frame[min(row + 1, _GRID - 1), 0]
        rockers = rocker[max(column - 1, 0)], rocker[min(column + 1, _GRID - 1)]
    return float(frame[row, 0]), float(rocker[column])


def _margin(request: SynthesisRequest) -> float:
    frame, rocker = abs(request.pivot), request.rocker
    return float(margin(request, frame, rocker, closing_stop(request, frame, rocker)))


def _within(point: complex, x: Bounds, y: Bounds) -> complex:
    return complex(_clip(point.real, x), _clip(point.imag, y))


def _clip(value: float, bounds: Bounds) -> float:
    return min(max(value, bounds[0]), bounds[1])


def _rounded(value: float) -> float:
    return round(round(value / _STEP) * _STEP, 9)
