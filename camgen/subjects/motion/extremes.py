"""The exact extremes of polynomial laws, from the roots of their derivatives."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from camgen.subjects.motion.laws import Law, Sextic

_NOISE = 1e-6


@dataclass(frozen=True)
class Extremes:
    """The peak slope and jerk of a unit rise."""

    slope: float
    jerk: float
    turns: int
    """The number of maxima and minima of its acceleration."""


def extremes_of(law: Law) -> Extremes:
    """Return the law's extremes, from each piece's ends and the roots of the next derivative."""
    ends = [*(piece.start for piece in law.pieces), 1.0]
    places = list(ends)
    for piece, (start, end) in zip(law.pieces, pairwise(ends), strict=True):
        second = np.polyder(np.array(piece.powers[::-1], float), 2)
        for derivative in (second, np.polyder(second, 2)):
            places += np.clip(start + np.roots(derivative).real, start, end).tolist()
    u = np.sort(places)
    jerk = law.rise(u, 3)
    peak = float(abs(jerk).max())
    signs = np.sign(jerk[abs(jerk) > _NOISE * max(peak, 1.0)])
    return Extremes(float(law.rise(u, 1).max()), peak, int(np.count_nonzero(np.diff(signs))))


@lru_cache(maxsize=256)
def least_jerk(law: Sextic) -> float:
    """Return the least unit jerk on the first half of a fall. A negative one makes it wavy."""
    jerk = -law.first_half.deriv(3)
    turning = np.clip(jerk.deriv().trim(1e-9).roots().real, 0, 0.5)
    return round(float(jerk(np.append(turning, [0, 0.5])).min()), 11) + 0.0
