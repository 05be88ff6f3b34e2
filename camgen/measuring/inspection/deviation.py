"""The deviation along each working face, and how much of the face was measured."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from camgen.geometry.contour import Point
from camgen.measuring.inspection.drawn import DrawnEdges, Feet
from camgen.measuring.inspection.noise import noise_of, smoothed
from camgen.units import Array

_LONGEST_STEP, _FEWEST_STEPS = 2.5, 25
"""A face counts as measured between points this far apart, or 1/25 of its length. Assumed."""
_ONE_SPOT = 1.0
"""Points out of tolerance that are closer than this belong to one spot."""


class Spot(NamedTuple):
    """A stretch of a face that is out of tolerance."""

    start: Point
    end: Point
    worst: float


@dataclass(frozen=True, eq=False)
class FaceDeviation:
    """The points on one face, in order. A positive normal deviation is excess material."""

    number: int
    """The face's index in the part."""
    zone: float
    length: float
    stations: Array
    places: Array
    normals: Array
    raw: Array
    values: Array
    """The deviations with the noise filtered out."""
    noise: float
    """The standard deviation of `raw`."""
    uncertainty: float
    """Two standard deviations of the noise that is left in `values`."""

    @property
    def runs(self) -> list[slice]:
        """The stretches of points that have no gap in them."""
        return _runs(self.stations, _longest_step(self.length))

    @property
    def gaps(self) -> list[Point]:
        """The first and last station of each stretch that was not measured."""
        marks = np.concatenate([[0], self.stations, [self.length]])
        steps = np.diff(marks)
        # An end has a point on one side only.
        steps[[0, -1]] *= 2
        is_gap = (steps > _longest_step(self.length)) | (not self.stations.size)
        return [(float(marks[at]), float(marks[at + 1])) for at in np.flatnonzero(is_gap)]

    def spots(self, sign: int) -> Iterator[Spot]:
        """Yield the stretches with excess (1) or missing (−1) material beyond the tolerance."""
        out = np.flatnonzero(sign * self.values > self.zone / 2)
        is_apart = (np.diff(out) > 1) & (np.diff(self.stations[out]) > _ONE_SPOT)
        is_apart |= np.diff(self.stations[out]) > _longest_step(self.length)
        for own in np.split(out, np.flatnonzero(is_apart) + 1) if out.size else ():
            start, end = sorted((x, y) for x, y in self.places[own[[0, -1]]].tolist())
            yield Spot(start, end, sign * float((sign * self.values[own]).max()))


def deviations_of(drawn: DrawnEdges, feet: Feet) -> list[FaceDeviation]:
    """Return the deviations of each face, including faces without points."""
    found = []
    for number, face in enumerate(drawn.part.faces):
        own = np.flatnonzero(feet.face == number)
        own = own[feet.station[own].argsort(kind="stable")]
        stations, raw, zone = feet.station[own], feet.distance[own], face.profile_tolerance
        length, noise = float(drawn.stations[number][-1]), noise_of(raw)
        values, left = raw.copy(), np.zeros(len(raw))
        for run in _runs(stations, _longest_step(length)):
            values[run], left[run] = smoothed(stations[run], raw[run], noise, zone)
        uncertainty = 2 * float(np.median(left)) if own.size else 0.0
        places, normals = feet.place[own], feet.normal[own]
        found.append(
            FaceDeviation(
                number, zone, length, stations, places, normals, raw, values, noise, uncertainty
            )
        )
    return found


def _longest_step(length: float) -> float:
    return max(_LONGEST_STEP, length / _FEWEST_STEPS)


def _runs(stations: Array, longest: float) -> list[slice]:
    starts = np.flatnonzero(np.diff(stations, prepend=-np.inf) > longest).tolist()
    return list(map(slice, starts, [*starts[1:], len(stations)]))
