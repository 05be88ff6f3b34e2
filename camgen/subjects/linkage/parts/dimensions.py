"""The dimensions that the linkage's parts have in common."""

import cmath
import math
from dataclasses import dataclass

from camgen.design.linkage import Linkage
from camgen.design.materials import Material
from camgen.geometry.contour import Point
from camgen.subjects.linkage.mechanics.mechanism import Mechanism
from camgen.subjects.linkage.parts.coupling import Coupling
from camgen.subjects.linkage.parts.sizes import SizeClass, key_for

BRONZE = "Oil-filled sintered bronze"
FILLET = 6.0
"""The concave radius in the outlines."""
HEAD_CORNER = 4.0
END_CLEARANCE = 0.2
"""The axial clearance at each end of the coupler."""
SLIDER_CLEARANCE = 0.04
OVERTRAVEL = 1.0
"""The space beyond the slider's nominal travel, in case the stop is set slightly off."""
MAX_GUIDE_TILT = math.radians(50)
"""The guide's greatest angle from square to the rocker. Beyond it, the arm misses the head."""
STOP_ADJUSTMENT = 0.5
"""How far the stop's screw holes let it move either way."""
NIPPLE_THREAD = 6
VENT = 4.0
GREASE_HOLE = 4.5
_GREASE_LAND = 2.5
"""The least material between a grease hole in the slider and an opening in a cover."""

NITRIDED_STEEL = Material(
    label="42CrMo4",
    elastic_modulus_GPa=210,
    density_kg_m3=7850,
    tensile_MPa=900,
    yield_MPa=650,
    hardness="As supplied: QT, at least 900 MPa tensile. "
    "After machining, nitride 0.2 to 0.3 deep, to at least 550 HV1",
)
"""These values are assumed, as typical of the core. The case's extra fatigue strength is ignored.

It must not count as `Part.is_hardened`, because a finishing program would remove the thin case.
"""


@dataclass(frozen=True)
class Dimensions:
    """The linkage's main sizes. The head's axes have C at the origin; the slider travels to −Y."""

    mechanism: Mechanism
    linkage: Linkage
    size_class: SizeClass
    pocket: float
    """The spring's installed length."""
    steel: Material
    wear_steel: Material

    @property
    def tolerance(self) -> str:
        """The links' tolerance, as it is written on a drawing."""
        return f"±{self.linkage.tolerance:g}"

    @property
    def slideway_steel(self) -> Material:
        """The material of the rocker and the covers."""
        return NITRIDED_STEEL if self.linkage.slideway == "nitrided" else self.steel

    @property
    def main_coupling(self) -> Coupling | None:
        """The eccentric's coupling, if any. Its screws are on the eccentric's thick side."""
        return self._coupling(self.linkage.main_shaft, 2, self.size_class.coupler)

    @property
    def rocker_coupling(self) -> Coupling | None:
        """The rocker's coupling, if any."""
        return self._coupling(self.linkage.rocker_shaft, 4, self.size_class.width)

    @property
    def eccentric(self) -> float:
        """The eccentric's diameter, with enough wall on its thin side and at a keyway or screws."""
        shaft, crank = self.linkage.main_shaft, self.mechanism.crank
        if coupling := self.main_coupling:
            outermost = cmath.rect(coupling.radius, coupling.thread_angles[-1])
            rim = abs(outermost - crank) + coupling.hub_radius - coupling.radius
            return 5.0 * math.ceil(2 * max(rim, shaft / 2 + crank + 5) / 5)
        wall = max(crank + 5, key_for(shaft).reach + 4 - crank, 12 - crank / 2)
        return 5.0 * math.ceil((shaft + 2 * wall) / 5)

    @property
    def eccentric_bush(self) -> float:
        """The outside diameter of the eccentric's bush."""
        return self.eccentric + (5 if self.eccentric <= 100 else 10)

    @property
    def cheek(self) -> float:
        """The diameter of the cheeks, which cover the bush's orbit."""
        return math.ceil(self.eccentric_bush + 2 * self.mechanism.crank)

    @property
    def eccentric_clearance(self) -> float:
        """The diametral clearance of the eccentric in its bush."""
        return round(0.02 + self.eccentric / 2000, 2)

    @property
    def pin_clearance(self) -> float:
        """The pin bush's diametral clearance, which is enough for a pin ground to p6."""
        return round(0.04 + self.size_class.pin / 1000, 2)

    @property
    def eyes(self) -> tuple[float, float]:
        """The coupler's outside radii at B and at C."""
        size_class = self.size_class
        return (
            math.ceil(self.eccentric_bush / 2 + size_class.rail - 2),
            math.ceil(max(size_class.bush / 2 + 5, size_class.width / 2 + 3)),
        )

    @property
    def least_coupler(self) -> float:
        """The shortest coupler, which leaves a shank between the eyes with room for two screws."""
        return sum(self.eyes) + 2 * FILLET + 2 * self.size_class.pin_screw.head_diameter + 4

    @property
    def slot_travel(self) -> float:
        """The travel that the covers' slots allow."""
        return math.ceil(self.mechanism.travel + OVERTRAVEL)

    @property
    def grease_ports(self) -> tuple[Point, ...]:
        """The slider's grease holes and the nipples behind them, if it has any.

        They stay under the covers throughout the travel, where the slider's tilt bears on them.
        """
        if self.linkage.lubrication != "nipples":
            return ()
        slot_end = self.size_class.slot / 2 + self.slot_travel
        y = float(math.ceil(slot_end + _GREASE_LAND + GREASE_HOLE / 2))
        return (0.0, y), (0.0, -y)

    @property
    def slider_half(self) -> float:
        """Half the slider's length. Both its ends stay under the covers, beyond their slots."""
        if ports := self.grease_ports:
            return ports[0][1] + math.ceil(GREASE_HOLE / 2 + _GREASE_LAND + VENT / 2)
        return math.ceil(
            max(0.9 * self.size_class.width, self.size_class.slot / 2 + self.slot_travel + 3)
        )

    @property
    def head(self) -> tuple[float, float, float, float]:
        """The left, bottom, right and top of the rocker's head and its covers."""
        rail = self.size_class.rail
        half, top = self.size_class.width / 2 + rail, self.slider_half + rail
        return -half, -top - self.pocket, half, top

    @property
    def hub(self) -> Point:
        """The pivot D, in the head's axes."""
        mechanism = self.mechanism
        along = -mechanism.rocker * math.cos(mechanism.guide_angle)
        return mechanism.side * mechanism.guide_lever, along

    @property
    def hub_radius(self) -> float:
        """The outside radius of the rocker's hub."""
        if coupling := self.rocker_coupling:
            return coupling.hub_radius
        shaft = self.linkage.rocker_shaft
        return math.ceil(shaft / 2 + key_for(shaft).reach + 4)

    @property
    def least_lever(self) -> float:
        """The shortest lever, which leaves an arm between the head and the hub."""
        return self.head[2] + self.hub_radius + 2 * FILLET

    @property
    def offset(self) -> float:
        """The distance from the rocker's middle plane to the coupler's."""
        return self.size_class.width / 2 + self.size_class.overhang

    @property
    def has_room(self) -> bool:
        """Whether parts of this size class fit the mechanism."""
        mechanism = self.mechanism
        return (
            mechanism.coupler >= self.least_coupler
            and mechanism.guide_lever >= self.least_lever
            and abs(mechanism.guide_angle - math.pi / 2) <= MAX_GUIDE_TILT + 1e-9
        )

    def _coupling(self, shaft: float, screws: int, thickness: float) -> Coupling | None:
        if self.linkage.hubs != "coupled":
            return None
        return Coupling(shaft, self.size_class.stop_screw, screws, thickness)
