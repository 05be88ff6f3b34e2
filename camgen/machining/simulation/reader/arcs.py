"""Arcs as printed. Points are complex numbers."""

import cmath
import math

from camgen.machining.simulation.findings import Finding, found

RADIUS_MISMATCH = 0.002
"""The most by which an arc's start and end radius may differ."""
_LONGEST_SWEEP = math.radians(185)
"""Half a turn, and what rounding may add to a small one."""


def sweep_about(centre: complex, start: complex, end: complex, sense: float) -> float:
    """Return the angle from start to end, with the sign of `sense`. Equal points give a circle."""
    turned = math.copysign(1, sense) * (cmath.phase(end - centre) - cmath.phase(start - centre))
    return math.copysign(turned % math.tau or math.tau, sense)


def centre_from_radius(start: complex, end: complex, radius: float, sense: float) -> complex | None:
    """Return the centre of an arc given by R, or None. R is negative for more than half a turn."""
    half = abs(end - start) / 2
    if not 0 < half <= abs(radius) + RADIUS_MISMATCH:
        return None
    rise = math.copysign(math.sqrt(max(radius**2 - half**2, 0)), sense * radius)
    return (start + end) / 2 + 1j * rise * (end - start) / (2 * half)


def arc_fault(centre: complex, start: complex, end: complex, sweep: float) -> Finding | None:
    """Return the arc's fault, if it has one."""
    first, last = abs(start - centre), abs(end - centre)
    if abs(first - last) > RADIUS_MISMATCH + 1e-9:
        return found("radius_mismatch", first=first, last=last)
    if first < RADIUS_MISMATCH:
        return found("no_centre")
    if abs(sweep) > _LONGEST_SWEEP:
        return found("long_way_round", degrees=math.degrees(abs(sweep)))
    return None
