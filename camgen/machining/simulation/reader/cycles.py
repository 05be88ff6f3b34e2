"""Canned drilling cycles, written out as LinuxCNC runs them."""

import math

CYCLES = ("G73", "G81", "G82", "G83", "G84", "G85", "G89")
PECKING = ("G73", "G83")
DWELLING = ("G82", "G89")
IN_STEP = ("G33.1", "G331", "G332")
"""Tapping moves that take their pitch from K."""
MOST_PECKS = 10_000
_PECK_GAP = 0.254
"""The height above the previous peck's floor at which the rapid ends."""


def cycle_steps(
    code: str, plane: float, bottom: float, peck: float, clear: float
) -> list[tuple[bool, float]]:
    """Return whether it is a rapid, and its Z, for each move from the R plane to `clear`."""
    steps: list[tuple[bool, float]] = []
    for count in range(1, math.ceil((plane - bottom) / peck - 1e-9) if code in PECKING else 0):
        floor = plane - count * peck
        steps.append((False, floor))
        if code == "G83":
            steps.append((True, plane))
        steps.append((True, floor + _PECK_GAP))
    steps.append((False, bottom))
    if code in ("G84", "G85", "G89"):
        steps.append((False, clear if code == "G89" else plane))
    return [*steps, (True, clear)]
