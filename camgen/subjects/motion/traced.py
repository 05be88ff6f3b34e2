"""The traced law: quintics through rows of x, y, y′ and y″ that were fitted to a real cam."""

from functools import lru_cache
from itertools import pairwise
from typing import TypeAlias

from camgen.subjects.motion.laws import LawPiece, Piecewise

PathState: TypeAlias = tuple[float, float, float, float]
"""A row of x, y, y′ and y″. Two rows with the same x mark a jump in the acceleration."""


@lru_cache(maxsize=256)
def traced_law(states: tuple[PathState, ...]) -> Piecewise:
    """Return the unit rise through those states, which a stroke scales to its own size."""
    (left, bottom, *_), (right, top, *_) = states[0], states[-1]
    length, lift = right - left, top - bottom
    unit = [
        ((x - left) / length, (y - bottom) / lift, slope * length / lift, second * length**2 / lift)
        for x, y, slope, second in states
    ]
    return Piecewise(tuple(quintic(*pair) for pair in pairwise(unit) if pair[1][0] > pair[0][0]))


def quintic(start: PathState, end: PathState) -> LawPiece:
    """Return the Hermite polynomial between the two states."""
    x, y, slope, second = start
    span = end[0] - x
    # The differences at the end from the parabola through the first state.
    height = end[1] - y - slope * span - second * span**2 / 2
    speed = (end[2] - slope - second * span) * span
    bend = (end[3] - second) * span**2
    higher = (
        (10 * height - 4 * speed + bend / 2) / span**3,
        (-15 * height + 7 * speed - bend) / span**4,
        (6 * height - 3 * speed + bend / 2) / span**5,
    )
    return LawPiece(x, (y, slope, second / 2, *higher))
