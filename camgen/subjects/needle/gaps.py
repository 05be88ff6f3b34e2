"""One bound made from the boundaries of several cams, with gaps between them."""

from collections.abc import Iterable

import numpy as np

from camgen.subjects.needle.channel import NO_BOUNDARY, Boundary
from camgen.units import Array


def joined(boundaries: Iterable[Boundary], sign: int) -> Boundary:
    """Return the boundaries as one: an upper bound if `sign` is 1, and a lower one if it is −1.

    Where two cams overlap, the later one takes over as soon as it is nearer to the butt.
    """
    ordered = sorted(boundaries, key=lambda boundary: float(boundary.x[0]))
    if not ordered:
        return NO_BOUNDARY
    whole = ordered[0]
    for later in ordered[1:]:
        end, start = float(whole.x[-1]), float(later.x[0])
        if start >= end:
            parts = whole.rows, np.array([[end], [np.nan], [0.0]]), later.rows
        else:
            x = _handover(whole, later, sign)
            kept, taken = whole.rows[:, whole.x < x - 1e-6], later.rows[:, later.x > x + 1e-6]
            parts = kept, np.hstack([_row_at(whole, x), _row_at(later, x)]), taken
        whole = Boundary(*np.hstack(parts))
    return whole


def _handover(earlier: Boundary, later: Boundary, sign: int) -> float:
    low, high = float(later.x[0]), min(float(earlier.x[-1]), float(later.x[-1]))
    for _ in range(5):
        x = np.linspace(low, high, 65)
        is_nearer = sign * later.heights(x) <= sign * earlier.heights(x)
        if is_nearer[0] or not is_nearer.any():
            return low if is_nearer[0] else high
        low, high = float(x[is_nearer.argmax() - 1]), float(x[is_nearer.argmax()])
    return high


def _row_at(boundary: Boundary, x: float) -> Array:
    height, slope, *_ = boundary.cubics(np.array([x]), np.array([x]))[0]
    return np.array([[x], [height], [slope]])
