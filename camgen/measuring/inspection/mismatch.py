"""The diagnosis of a scan that does not fit its part: wrong units, axes, ball or part."""

from collections.abc import Iterator, Sequence

import numpy as np

from camgen.design.faults import refusal, refuse
from camgen.errors import Fault
from camgen.geometry.contour import Point
from camgen.measuring.inspection.drawn import DrawnEdges
from camgen.measuring.inspection.locating import Located, locate
from camgen.model.part import Part
from camgen.units import INCH, Array

WORST_MISFIT = 0.25
"""Points that lie further off on average do not belong to this face, however worn. Assumed."""
_MOST_EVEN = 0.2
"""A greater uniform error is taken as a ball's radius, because roughing leaves less. Assumed."""
_RADII = (0.0, 0.5, 1.0, 2.0)
"""The ball radii from which the search for the right one starts."""
_BETTER = 4.0
"""Another interpretation of the points must fit this many times more closely to be accepted."""
_TURNS = {
    "-x,y": "mirrored",
    "x,-y": "upside down",
    "-x,-y": "turned half round",
    "y,-x": "on end",
    "-y,x": "on end",
    "y,x": "on end and mirrored",
    "-y,-x": "on end and mirrored",
}
_ORIGIN = ((0.0, 0.0),)


def refuse_a_mismatch(
    drawn: DrawnEdges,
    points: Array,
    radius: float,
    located: Located,
    origins: Sequence[Point],
    others: Sequence[Part],
) -> None:
    """Raise `DesignError` unless the points are best explained as this part, worn or miscut."""
    name, misfit = drawn.part.name, located.misfit
    if misfit <= drawn.part.profile.tolerance / 2:
        return
    tries = [(own, locate(drawn, points, own, origins, free=True)) for own in (radius, *_RADII)]
    own, free = min(tries, key=lambda pair: pair[1].misfit + 0.001 * (pair[0] != radius))
    even = own + free.even - radius
    is_even = free.misfit < min(misfit / _BETTER, WORST_MISFIT)
    if is_even and abs(even) < _MOST_EVEN:
        return
    readings = list(_other_readings(drawn, points, radius, others))
    if is_even:
        ball = round(2 * (radius + even), 1) + 0.0
        kind = "other_ball" if ball > -_MOST_EVEN else "ball_inside"
        values = {"part": name, "even": even, "ball": abs(ball)}
        readings.insert(0, (free.misfit, Fault("--probe", kind, values)))
    least = min(own for own, _ in readings)
    if least < min(misfit / _BETTER, WORST_MISFIT):
        raise refusal([fault for own, fault in readings if own <= 1.5 * least + 0.001])
    if misfit > WORST_MISFIT:
        raise refuse("--part", "scan_does_not_fit", part=name, misfit=misfit)


def refuse_inches_as_mm(drawn: DrawnEdges, points: Array, radius: float) -> None:
    """Raise `DesignError` if a scan is so small that it would fit anywhere, and fits in inches."""
    is_small = np.hypot(*np.ptp(points, axis=0)) < drawn.size / 8
    if is_small and locate(drawn, points * INCH, radius, _ORIGIN, free=True).misfit < WORST_MISFIT:
        raise refuse("--units", "other_units", part=drawn.part.name, units="inch")


def _other_readings(
    drawn: DrawnEdges, points: Array, radius: float, others: Sequence[Part]
) -> Iterator[tuple[float, Fault]]:
    """Yield each other interpretation of the points, with its misfit."""
    name, (x, y) = drawn.part.name, points.T
    columns = {"x": x, "-x": -x, "y": y, "-y": -y}
    for axes, how in _TURNS.items():
        turned = np.column_stack([columns[axis] for axis in axes.split(",")])
        fault = Fault("--axes", "other_axes", {"part": name, "how": how, "axes": axes})
        yield locate(drawn, turned, radius, _ORIGIN).misfit, fault
    if np.hypot(*np.ptp(points, axis=0)) > 8 * drawn.size:
        fault = Fault("--units", "other_units", {"part": name, "units": "mm"})
        yield locate(drawn, points / INCH, radius, _ORIGIN).misfit, fault
    for other in others:
        fault = Fault("--part", "other_part", {"part": name, "other": other.name})
        yield locate(DrawnEdges(other), points, radius, _ORIGIN).misfit, fault
