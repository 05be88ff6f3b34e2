"""The two forms of wedge: sheet with a bent flange, and a solid plate."""

import math

import numpy as np

from camgen.geometry.contour import Contour, Point
from camgen.model.body import BentBody, FlatBody
from camgen.model.features import Hole
from camgen.model.mounting import FROM_BEHIND, screw_hole, tapped_hole
from camgen.model.part import Face
from camgen.subjects.wedge.parts.shape import (
    ROUGHNESS_UM,
    SLOT_TOLERANCE,
    WedgeShape,
    WedgeWords,
    round_up_to,
)
from camgen.units import Array

_FACE_TOLERANCE = 0.02
"""Of a plate's face, which is finished hard. Assumed, as are the rest."""
_BACKING = 1.0
"""Least straight material behind a plate's slot before the body widens."""
_FLANGE_FLATNESS = 0.1
"""What a flange keeps when it is quenched and tempered in a fixture."""
_SHEET_SIZES = 0.1
"""Plus or minus, on a size of sheet that is cut soft, then bent and hardened."""
_ROLLED = ((0.6, 0.015), (1.5, 0.02), (2.5, 0.025), (math.inf, 0.03))
"""Precision cold-rolled strip: up to that thickness, plus or minus that much."""


class FlangeWedge(WedgeShape):
    """Spring sheet. The working face is the outer side of a flange, and the slot is below it."""

    DEPTH_KEY, BREADTH_KEY = "thickness", "strip_width"
    DEPTHS = (0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 1.0, 1.2, 1.5, 2.0, 2.5, 3.0)
    CLOSED_SLOT_TRIALS = (1.0, 0.65, 0.35)
    SHOWN_SIDE, SHOWN_DEFLECTION = 1.0, 2.0
    WORDS = WedgeWords(
        "Flat pattern",
        "The flange and the underside of the body, seen from 45° below the working face",
        " The flange folds toward the reader about the chain line, and its working face then "
        "stands on the solid line.",
        " The flange is seen folded, on its edge.",
    )

    @property
    def allowance(self) -> float:
        return math.pi / 2 * (self.bend_radius + self.k_factor * self.thickness)

    @property
    def flange_height(self) -> float:
        """The overall height. Two thicknesses of straight foot keep the slot's shape in bending."""
        flat = self.strip_width + self.slot_width + max(2 * self.thickness, 1.0)
        return round_up_to(flat + self.bend_radius + self.thickness, 0.1)

    @property
    def bend_depth(self) -> float:
        """The depth of the bend line."""
        return self.flange_height - self.bend_radius - self.thickness + self.allowance / 2

    @property
    def face_depth(self) -> float:
        return self.body_depth - self.bend_radius - self.thickness

    @property
    def body_depth(self) -> float:
        return self.bend_depth + self.allowance / 2

    @property
    def shoulder(self) -> float:
        return self.body_depth + 0.3 + self.fillet_reach

    @property
    def screw_depth(self) -> float:
        """The screws' depth: as near to the bend as their heads allow."""
        screw = self.screw
        clear = max(screw.head_diameter / 2 + 1, screw.clearance / 2 + 2 * self.thickness)
        return max(super().screw_depth, self.body_depth + clear)

    @property
    def across_slot(self) -> tuple[float, float, float]:
        return 0.0, 0.0, -1.0

    @property
    def room_for_butt(self) -> float:
        return self.strip_width + self.slot_width

    @property
    def stock_tolerance(self) -> float:
        return next(tolerance for thickest, tolerance in _ROLLED if self.thickness <= thickest)

    @property
    def own_sizes(self) -> list[tuple[str, str]]:
        return [
            ("Inner bend radius", f"{self.bend_radius:g}"),
            (f"Bend allowance, at K = {self.k_factor:g}", f"{self.allowance:.2f}"),
            ("Flange's overall height", f"{self.flange_height:g}"),
        ]

    @property
    def body(self) -> BentBody:
        start, end = self.at(self.face_length, self.bend_depth), self.at(0, self.bend_depth)
        return BentBody(start, end, math.pi / 2, self.bend_radius, self.allowance)

    def contact_point(self, along: float, reach: float) -> tuple[float, float, float]:
        return *self.at(along, reach), -self.thickness

    def seen_height(self, depth: Array, z: Array) -> Array:
        return (z - depth + self.face_depth) / math.sqrt(2)

    def screw_hole(self, centre: Point) -> Hole:
        return screw_hole(self.screw, centre)

    def faces(self, outline: Contour) -> tuple[Face, ...]:
        # A flange works with a side of the sheet, which is no edge of its flat pattern.
        return ()

    def tolerances(self, strip_tolerance: float) -> tuple[float, float]:
        return _SHEET_SIZES, _SHEET_SIZES

    def notes(self, strip_tolerance: float) -> tuple[str, ...]:
        return (
            f"Sheet {self.thickness:g} ±{strip_tolerance:g}, which sets the strip's stiffness. "
            "Bend annealed, then harden and temper in a fixture.",
            f"The working face is the flange's outer side: flat within {_FLANGE_FLATNESS:g} once "
            f"hardened, Ra {ROUGHNESS_UM:g}. Stone its edge at the exit.",
        )

    @staticmethod
    def usual_slot_width(depth: Array) -> Array:
        return np.maximum(depth, 1.2)

    @staticmethod
    def root_length(depth: Array, breadth: float) -> float:
        # A flange deflects well beyond the slot's end.
        return breadth


class PlateWedge(WedgeShape):
    """A solid plate. The working face is one of its edges, and the slot is behind it."""

    DEPTH_KEY, BREADTH_KEY = "strip_width", "thickness"
    UNUSED_KEYS = ("bend_radius", "k_factor")
    # A strip under 0.3 mm would not survive being cut.
    DEPTHS = tuple(step / 20 for step in range(6, 61))
    CLOSED_SLOT_TRIALS = (1.0, 0.8, 0.6)
    SHOWN_SIDE, SHOWN_DEFLECTION = 0.0, 0.8
    WORDS = WedgeWords("The plate", "The plate from above, with its working face at the bottom")

    @property
    def face_depth(self) -> float:
        return 0.0

    @property
    def body_depth(self) -> float:
        return self.strip_width + self.slot_width

    @property
    def shoulder(self) -> float:
        return max(self.body_depth, self.run_out) + _BACKING + self.fillet_reach

    @property
    def across_slot(self) -> tuple[float, float, float]:
        return self.normal

    @property
    def fine_spots(self) -> list[tuple[Point, float]]:
        """Under the butt, as the strip is slender."""
        return [(self.at(self.landing, 0), 2 * self.strip_width)]

    @property
    def body(self) -> FlatBody:
        return FlatBody()

    def contact_point(self, along: float, reach: float) -> tuple[float, float, float]:
        return *self.at(along, self.relief(along)), -reach

    def seen_height(self, depth: Array, z: Array) -> Array:
        return depth

    def screw_hole(self, centre: Point) -> Hole:
        # It is tapped, as a screw's head would stand between the plate and the cylinder.
        return tapped_hole(centre, self.screw.size + 1)

    def faces(self, outline: Contour) -> tuple[Face, ...]:
        return (Face(outline[: 2 if self.run_out else 1], _FACE_TOLERANCE, ROUGHNESS_UM),)

    def tolerances(self, strip_tolerance: float) -> tuple[float, float]:
        return SLOT_TOLERANCE, strip_tolerance

    def notes(self, strip_tolerance: float) -> tuple[str, ...]:
        return (
            FROM_BEHIND,
            "Finish the slot after hardening too, or the strip will not hold its width.",
            "Relieve the seat under the strip, so that the strip moves freely.",
        )

    @staticmethod
    def usual_slot_width(depth: Array) -> Array:
        return np.full_like(depth, 2.0)

    @staticmethod
    def root_length(depth: Array, breadth: float) -> Array:
        # The slot's rounded end stiffens the strip.
        return 0.6 * depth - 0.3


WEDGE_FORMS: dict[str, type[WedgeShape]] = {"flange": FlangeWedge, "plate": PlateWedge}
"""By the value of `wedge.form`."""
