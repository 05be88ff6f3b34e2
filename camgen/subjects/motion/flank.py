"""A straight flank between two circular bends, as a law."""

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np

from camgen.subjects.motion.laws import LawPiece, Piecewise

_WIDEST_SHARE = 0.3
"""The share of an arc's remaining angle to the vertical that one polynomial may cover."""
_ORDERS = range(4)
_AT_BOTH_ENDS = np.array(
    [
        [math.perm(power, order) * end ** max(power - order, 0) for power in range(8)]
        for end in (0.0, 1.0)
        for order in _ORDERS
    ]
)
"""What each power of t adds to the height and its three derivatives, at t = 0 and at 1."""


def flank_angle(lift: float, length: float, bends: tuple[float, float]) -> float:
    """Return the root α of length = lift / tan α + (R₁ + R₂)·tan(α/2) that leaves a straight."""
    spare = max(length**2 - lift * (2 * sum(bends) - lift), 0.0)
    return 2 * math.atan(lift / (length + math.sqrt(spare)))


@lru_cache(maxsize=256)
def flank_law(lift: float, length: float, bends: tuple[float, float]) -> Piecewise:
    """Return the unit rise of a flank that starts and ends level. All sizes must be positive."""
    angle, (first, last) = flank_angle(lift, length, bends), bends
    steps = math.ceil(math.log(1 - 2 * angle / math.pi, 1 - _WIDEST_SHARE / 2))
    headings = math.pi / 2 * (1 - np.geomspace(1, 1 - 2 * angle / math.pi, steps + 1))
    states = [_on_arc(0.0, 0.0, first, heading) for heading in headings.tolist()]
    ending = [_on_arc(length, lift, -last, heading) for heading in headings[::-1].tolist()]
    pieces = [_between(*pair) for pair in pairwise(states)]
    if ending[0][0] - states[-1][0] > 1e-9 * length:
        pieces.append(LawPiece(states[-1][0], states[-1][1:3]))
    pieces += [_between(*pair) for pair in pairwise(ending)]
    return Piecewise(tuple(piece.normalised(lift, length) for piece in pieces))


def _on_arc(x: float, y: float, radius: float, heading: float) -> tuple[float, ...]:
    """Return x, y and three derivatives on an arc that is level at (x, y), a crest if R < 0."""
    sin, cos = math.sin(heading), math.cos(heading)
    derivatives = sin / cos, 1 / (radius * cos**3), 3 * sin / (radius**2 * cos**5)
    return x + radius * sin, y + radius * (1 - cos), *derivatives


def _between(start: tuple[float, ...], end: tuple[float, ...]) -> LawPiece:
    """Return the polynomial that matches the height and three derivatives at both ends."""
    span = end[0] - start[0]
    wanted = [state[order + 1] * span**order for state in (start, end) for order in _ORDERS]
    factors = np.linalg.solve(_AT_BOTH_ENDS, wanted) / span ** np.arange(8)
    return LawPiece(start[0], tuple(factors.tolist()))
