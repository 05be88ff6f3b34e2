"""Conversion from points of a face to the butt's path, which is the reverse of `contact`.

`sign` is 1 for the upper cam and −1 for the lower. Points are rows of (x, y) in rising x.
"""

from collections.abc import Sequence

import numpy as np

from camgen.subjects.needle.butt import Butt
from camgen.units import Array

_LEVEL = 0.08
"""A face that ends at a smaller heading ends on a crest or in a trough."""


def edge_centres(points: Array, headings: Array, ball: float, radius: float, sign: int) -> Array:
    """Return the centres of an edge of that `radius` that touches where a probe's ball did."""
    normals = np.column_stack([-np.sin(headings), np.cos(headings)])
    return np.asarray(points + sign * (ball - radius) * normals)


def path_points(
    centres: Array,
    headings: Array,
    turns: Sequence[float],
    butt: Butt,
    clearance: float,
    sign: int,
    *,
    is_piece: bool,
) -> Array:
    """Return the butt's centre for each centre of its edge. `turns` are the x of the reversals.

    A square butt touches with one edge on a rise and with the other on a fall. Where its flat lies
    on the face, the path is unknown and x is NaN. A face that is not a separate cam's may repeat,
    so its level ends count as reversals too.
    """
    x, y = (
        centres[:, 0],
        centres[:, 1] - sign * (butt.height / 2 - butt.edge_radius + clearance / 2),
    )
    if not butt.flat:
        return np.column_stack([x, y])
    stretch = np.searchsorted(turns, x)
    first_sense = np.sign(np.interp(turns[0] if len(turns) else x[-1], x, y) - y[0])
    moved = x + sign * first_sense * (-1.0) ** stretch * butt.flat / 2
    onward = first_sense * headings[0], first_sense * (-1) ** len(turns) * headings[-1]
    start = x[0] if onward[0] < _LEVEL and not is_piece else -np.inf
    end = x[-1] if onward[1] < _LEVEL and not is_piece else np.inf
    bounds = np.array([start, *turns, end])
    is_own = (moved >= bounds[stretch]) & (moved <= bounds[stretch + 1])
    return np.column_stack([np.where(is_own, moved, np.nan), y])
