"""`[linkage]`, and its limits."""

from typing import Annotated, Any, Literal, Self

from pydantic import ModelWrapValidatorHandler, model_validator
from typing_extensions import override

from camgen.design.faults import invalid
from camgen.design.fields import (
    Coordinate,
    DesignTable,
    Number,
    Stress,
    Text,
    assumed,
    choice,
    published,
)

Link = Annotated[float, Number("mm", 1, 2000)]
Phase = Annotated[float, Number("°", 1, 358)]
Shaft = Annotated[float, Number("mm", 18, 85)]

_PHASE_ROUNDING = 0.011
"""Three phases typed to two decimals may miss 360° by this much."""


class Linkage(DesignTable):
    """`[linkage]`: a crank and rocker whose spring-loaded slider produces a dwell."""

    pivot: tuple[Coordinate, Coordinate] = published(
        (46.0, 533.0), "The rocker shaft's centre D, with the main shaft's centre A at (0, 0)."
    )
    rocker: Link = published(115.0, "Length DC of the rocker.")
    swing: Annotated[float, Number("°", 0.1, 120)] = choice(
        5.2357, "The rocker's swing, from the dead centre to the stop."
    )
    back: Phase = choice(
        120.0,
        "Main shaft rotation from dead centre to stop. If back and forward are both omitted, each "
        "is (360° − dwell)/2.",
    )
    dwell: Phase = published(120.0, "Main shaft rotation while the rocker is on the stop.")
    forward: Phase = choice(120.0, "Main shaft rotation from stop to dead centre.")
    crank: Annotated[float, Number("mm", 0.01, 500)] | None = choice(
        None, "Eccentricity AB. Give it with coupler to analyse an existing linkage."
    )
    coupler: Link | None = choice(None, "Length BC of an existing linkage's coupler.")
    stop: Literal["swing", "dwell"] | None = choice(
        None,
        "What an existing linkage's stop is set for. Default: swing, unless only dwell is given.",
    )
    pivot_x_range: tuple[Coordinate, Coordinate] | None = choice(
        None, "Search range for the pivot's x, if the timing requires it."
    )
    pivot_y_range: tuple[Coordinate, Coordinate] | None = choice(
        None, "Search range for the pivot's y, if the timing requires it."
    )
    rocker_range: tuple[Link, Link] | None = choice(
        None, "Search range for the rocker's length, if the timing requires it."
    )
    rotation: Literal["ccw", "cw"] = assumed("ccw", "Main shaft direction, seen from +Z.")
    side: Literal["left", "right"] = assumed("left", "Where C lies, looking from A toward D.")
    guide: Annotated[float, Number("°", 0, 180)] | None = choice(
        None,
        "Angle at C from CD to the slider's direction of travel. Default: toward A while "
        "the rocker is on the stop.",
    )
    speed_rpm: Annotated[float, Number("rpm", 1, 10_000)] = assumed(
        600.0, "Speed of the main shaft."
    )
    inertia_kg_m2: Annotated[float, Number("kg·m²", 0, 100)] = assumed(
        0.01, "Inertia of guide bar and rocker shaft, per linkage."
    )
    resistance_Nm: Annotated[float, Number("N·m", 0, 10_000)] = assumed(
        1.0, "Yarn and friction torque on the rocker shaft, in the worse direction."
    )
    preload_N: Annotated[float, Number("N", 0.1, 100_000)] | None = choice(
        None, "Spring force with the slider seated. Default: the required force."
    )
    restitution: Annotated[float, Number("", 0, 0.95)] = assumed(
        0.5, "Coefficient of restitution between rocker and stop."
    )
    frame_stiffness_N_mm: Annotated[float, Number("N/mm", 100, 10_000_000)] = assumed(
        20_000.0, "Stiffness of the frame at the stop, and the main shaft at the eccentric."
    )
    main_shaft: Shaft = assumed(30.0, "Diameter of the main shaft.")
    rocker_shaft: Shaft = assumed(25.0, "Diameter of the rocker shaft.")
    rocker_shaft_length: Link = assumed(
        150.0, "Length of shaft that twists between the rocker and the guide bar."
    )
    tolerance: Annotated[float, Number("mm", 0.001, 1)] = assumed(
        0.05, "Tolerance (±) on each link, the distance AD and the stop's position."
    )
    material: Text = assumed(
        "C45", "Material of the coupler, cheeks, flanges, and a plain rocker and covers."
    )
    wear_material: Text = assumed("100Cr6", "Material of the eccentric, slider, pin and stop.")
    hubs: Literal["keyed", "coupled"] = choice(
        "keyed",
        "How the eccentric and rocker are mounted. A coupled hub is screwed to a slotted flange, "
        "which makes the timing and guide bar adjustable.",
    )
    coupling_friction: Annotated[float, Number("", 0.01, 1)] = assumed(
        0.1, "Friction coefficient between a coupled hub and its flange, possibly oily."
    )
    slideway: Literal["plain", "nitrided"] = choice(
        "plain",
        "Make the rocker and covers, which guide the slider, from material or from nitrided "
        "42CrMo4.",
    )
    lubrication: Literal["packed", "nipples"] = choice(
        "packed", "The slider's grease: packed once at assembly, or fed through two nipples."
    )

    @classmethod
    @override
    def following(cls, key: str, typed: dict[str, Any]) -> set[str]:
        are_equal = key == "dwell" and typed.get("back") == typed.get("forward")
        return {"back", "forward"} if are_equal else set()

    @model_validator(mode="wrap")
    @classmethod
    def _complete(cls, typed: object, read: ModelWrapValidatorHandler[Self]) -> Self:
        """Fill in the values that depend on which keys were given, so that saving keeps them."""
        linkage = read(typed)
        given = linkage.model_fields_set
        implied: dict[str, float | str] = {}
        if not given & {"back", "forward"}:
            implied["back"] = implied["forward"] = (360 - linkage.dwell) / 2
        if linkage.crank is not None and linkage.stop is None:
            implied["stop"] = "dwell" if "dwell" in given and "swing" not in given else "swing"
        linkage = linkage.model_copy(update=implied)
        linkage._refuse_open_cycle()
        linkage._refuse_contradictions()
        return linkage

    def _refuse_open_cycle(self) -> None:
        total = self.back + self.dwell + self.forward
        if abs(total - 360) > _PHASE_ROUNDING:
            raise invalid("dwell", "open_cycle", total=total, stroke=(360 - self.dwell) / 2)

    def _refuse_contradictions(self) -> None:
        if (self.crank is None) != (self.coupler is None):
            raise invalid("crank" if self.crank is None else "coupler", "one_link")
        if self.crank is None and self.stop is not None:
            raise invalid("stop", "stop_without_links")
        if max(map(abs, self.pivot)) < 1:
            raise invalid("pivot", "pivot_on_shaft")
        for key in ("pivot_x_range", "pivot_y_range", "rocker_range"):
            bounds = getattr(self, key)
            if bounds and self.crank is not None:
                raise invalid(key, "search_with_links")
            if bounds and bounds[0] > bounds[1]:
                raise invalid(key, "backward_range", low=bounds[1], high=bounds[0])


class LinkageLimits(DesignTable):
    """The keys of `[limits]` for a linkage."""

    min_transmission_angle: Annotated[float, Number("°", 1, 89)] = assumed(
        40.0, "Minimum angle between a linkage's coupler and its rocker or guide normal."
    )
    max_slider_travel: Annotated[float, Number("mm", 0.01, 200)] = assumed(
        20.0, "Travel of a linkage's slider."
    )
    max_bounce: Annotated[float, Number("°", 0.1, 180)] = assumed(
        30.0, "Main shaft rotation during which the rocker may bounce; at most half the dwell."
    )
    max_dwell_shift: Annotated[float, Number("°", 0.01, 180)] = assumed(
        5.0, "Dwell variation from tolerances above which the report adds a note."
    )
    min_linkage_safety: Annotated[float, Number("", 1, 10)] = assumed(
        2.0, "A linkage's safety factor on spring preload, fatigue and buckling."
    )
    max_spring_stress_MPa: Stress = assumed(
        700.0, "Corrected shear stress in a linkage's spring. Its range may be 0.4 of this."
    )
    max_bush_pressure_MPa: Stress = assumed(50.0, "Pressure on a linkage's bushes during impact.")
    max_bush_pv_MPa_m_s: Annotated[float, Number("MPa·m/s", 0.001, 1000)] = assumed(
        1.75, "Mean pressure times sliding speed in the bush on a linkage's eccentric."
    )
