"""The straight lines that GRBL cuts in place of an arc. The rule is that of its `mc_arc`."""

import cmath
import math
from itertools import pairwise

from camgen.machining.simulation.reader.reading import AxisPosition, ControlMove

ARC_TOLERANCE = 0.002
"""The default of GRBL's setting $12, in mm."""


def chord_count(radius: float, sweep: float, tolerance: float = ARC_TOLERANCE) -> int:
    """Return the number of equal chords that GRBL cuts for an arc of `sweep` radians.

    It rounds the count down, so a chord may sag by nearly four times `tolerance`.
    """
    if 2 * radius <= tolerance:
        return 1
    longest = 2 * math.sqrt(tolerance * (2 * radius - tolerance))
    return max(math.floor(abs(sweep) * radius / longest), 1)


def as_chords(move: ControlMove, tolerance: float = ARC_TOLERANCE) -> list[ControlMove]:
    """Return the move as GRBL makes it: an arc or a helix as chords, and any other unchanged."""
    if not move.sweep:
        return [move]
    start, end, spoke = move.start, move.end, move.start.xy - move.centre
    count = chord_count(abs(spoke), move.sweep, tolerance)

    def corner(share: float) -> AxisPosition:
        z = start.z if start.z == end.z else start.z + (end.z - start.z) * share
        return start._replace(z=z).moved_to(move.centre + spoke * cmath.rect(1, move.sweep * share))

    corners = [start, *(corner(step / count) for step in range(1, count)), end]
    feed = move.feed * count if move.inverse_time else move.feed
    line = move._replace(feed=feed, sweep=0.0, centre=0j, if_low=None)
    *chords, final = (line._replace(start=first, end=last) for first, last in pairwise(corners))
    return [*chords, final._replace(if_low=move.if_low)]
