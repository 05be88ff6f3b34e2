"""Root finders in one variable. Importing SciPy's would take longer than a whole check.

Saved parts depend on these results to the last bit, so the order of operations must not change.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from camgen.units import Array

_SECTIONS = 64


def bisect_roots(
    is_before: Callable[[Array], NDArray[np.bool_]], low: Array, high: Array, halvings: int
) -> Array:
    """Return the `low` end of each bracket after that many halvings, for many roots at once.

    `is_before` takes one trial for each bracket, and says which lie on the `low` side of the root.
    """
    for _ in range(halvings if low.size else 0):
        middle = (low + high) / 2
        before = is_before(middle)
        low, high = np.where(before, middle, low), np.where(before, high, middle)
    return low


def multisect_root(
    is_before: Callable[[Array], NDArray[np.bool_]], low: float, high: float, rounds: int
) -> float:
    """Return one root of a function that costs little more for many trials than for one.

    `is_before` says which trials lie below the root. Each round narrows the bracket 64 times.
    """
    for _ in range(rounds):
        x = np.linspace(low, high, _SECTIONS + 1)
        before = int(np.count_nonzero(is_before(x[1:-1])))
        low, high = float(x[before]), float(x[before + 1])
    return (low + high) / 2


def falling_root(falling: Callable[[float], float], low: float, high: float) -> float:
    """Return where a falling function crosses zero between positive ends, or else the nearer end.

    The method is regula falsi in the Illinois form, which needs few calls of the function.
    """
    if (below := falling(high)) >= 0:
        return high
    if (above := falling(low)) <= 0:
        return low
    last_moved = 0
    for _ in range(200):
        wide = high > 2 * low
        middle = math.sqrt(low * high) if wide else (low * below - high * above) / (below - above)
        value = falling(middle)
        if abs(value) < 1e-12 or high - low < 1e-15 * high:
            break
        if value > 0:
            low, above, below = middle, value, below / 2 if last_moved > 0 else below
        else:
            high, below, above = middle, value, above / 2 if last_moved < 0 else above
        last_moved = 0 if wide else 1 if value > 0 else -1
    return middle
