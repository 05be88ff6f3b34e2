"""How a cam sits against the needles, and so how its track maps to its parts.

Lengths along the track are measured on the needle cylinder. A part's own x differs from them
wherever the part is curved.
"""

import math
from dataclasses import dataclass

import numpy as np
from typing_extensions import override

from camgen.model.body import FlatBody, PartBody, WrappedBody
from camgen.model.figures import quantity
from camgen.subjects.motion.track import Track
from camgen.units import Array


@dataclass(frozen=True)
class Seat:
    """A seat on a flat bed, where a part's x is the track's. The other seats extend it."""

    @property
    def radius(self) -> float:
        """The radius of the parts' side that faces the needles; infinite if it is flat."""
        return math.inf

    @property
    def stretch(self) -> float:
        """The length of a part's flat outline per unit length of its track."""
        return 1.0

    @property
    def plate_body(self) -> PartBody:
        """The stock body of a plate on this seat."""
        return FlatBody()

    @property
    def notes(self) -> tuple[str, ...]:
        """The drawings' notes on the seat."""
        return ()

    def to_track(self, x: Array, period: float) -> Array:
        """Return the places on a track of that period for those values of the parts' x."""
        return x / self.stretch

    def chord(self, arc: float) -> float:
        """Return the parts' width for that length of track about the track's middle."""
        return arc * self.stretch

    def arc(self, chord: float) -> float:
        """Return the length of track for that width of the parts about their middle."""
        return chord / self.stretch

    def stretched(self, track: Track) -> Track:
        """Return the track as it lies on the parts' flat outlines."""
        return track

    def face_depths(self, thickness: float) -> dict[str, float]:
        """Return the depths at which a face's curve differs, by the suffix of its points file."""
        return {"": 0.0}

    def figures(self, period: float) -> dict[str, float]:
        """Return the seat's figures for report.json."""
        return {}

    def describe(self, period: float) -> str:
        """Return the report's paragraph on the seat."""
        return "The cams are flat, for a flat bed."


@dataclass(frozen=True)
class TangentSeat(Seat):
    """Flat plates that stand tangent to the needle cylinder at their middle."""

    diameter: float

    def departure(self, period: float) -> float:
        """Return how much further from the cylinder a plate is at its ends than at its middle."""
        return math.hypot(self.diameter / 2, period / 2) - self.diameter / 2

    @override
    def figures(self, period: float) -> dict[str, float]:
        return {"departure_mm": self.departure(period)}

    @override
    def describe(self, period: float) -> str:
        size = quantity(self.departure(period), "mm", 3)
        return (
            f"The cams are flat. When they are tangent to the Ø{self.diameter:g} cylinder at "
            f"their middle, their ends are {size} further from it."
        )


@dataclass(frozen=True)
class _CurvedSeat(Seat):
    diameter: float
    gap: float

    @property
    @override
    def radius(self) -> float:
        return self.diameter / 2 + self.gap


@dataclass(frozen=True)
class WrappedSeat(_CurvedSeat):
    """Ring segments with radial walls, which are drawn unrolled at their concave side."""

    @property
    @override
    def stretch(self) -> float:
        # The butts sweep equal angles at every radius, so the path is longer further out.
        return self.radius / (self.diameter / 2)

    @property
    @override
    def plate_body(self) -> PartBody:
        return WrappedBody(self.radius)

    @property
    @override
    def notes(self) -> tuple[str, ...]:
        return (
            f"The cam is curved for a Ø{self.diameter:g} cylinder, on which the track's lengths "
            f"are measured. It is drawn unrolled at its concave side, R{self.radius:g}.",
        )

    @override
    def stretched(self, track: Track) -> Track:
        return track.stretched(self.stretch)

    @override
    def face_depths(self, thickness: float) -> dict[str, float]:
        return {"": 0.0, "-back": thickness}

    def arc_deg(self, period: float) -> float:
        """Return the angle that a track of that period takes up around the cylinder."""
        return math.degrees(2 * period / self.diameter)

    @override
    def describe(self, period: float) -> str:
        return (
            f"The cams are curved through {quantity(self.arc_deg(period), '°', 3)} around the "
            f"Ø{self.diameter:g} cylinder, on which the track is {period:g} mm long. Their DXFs "
            f"are unrolled at the concave side, R{self.radius:g}, where it is "
            f"{period * self.stretch:.3f} mm long."
        )


@dataclass(frozen=True)
class ProjectedSeat(_CurvedSeat):
    """A concave block with parallel walls, which is drawn as seen along its middle radius."""

    @property
    @override
    def notes(self) -> tuple[str, ...]:
        return (f"The track's lengths are measured on the Ø{self.diameter:g} cylinder.",)

    @override
    def to_track(self, x: Array, period: float) -> Array:
        angle = np.arcsin((x - period / 2) / self.radius)
        return np.asarray(period / 2 + self.diameter / 2 * angle)

    @override
    def chord(self, arc: float) -> float:
        return 2 * self.radius * math.sin(min(arc / self.diameter, 1.0))

    @override
    def arc(self, chord: float) -> float:
        return self.diameter * math.asin(chord / 2 / self.radius)

    @override
    def describe(self, period: float) -> str:
        return (
            f"The block is concave to fit the Ø{self.diameter:g} cylinder, on which x is measured."
        )
