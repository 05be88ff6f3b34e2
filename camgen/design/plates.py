"""`[cam.upper]` and `[cam.lower]`: a plate's body and holes."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from camgen.design.faults import invalid
from camgen.design.fields import Coordinate, DesignTable, Length, Number, Text, choice
from camgen.design.screws import (
    METRIC,
    STOCK_SCREWS,
    StockScrew,
    screw_named,
    screw_sized,
    screw_through,
)

TAP_DRILLS = {int(screw.size): screw.tap_drill for screw in METRIC if screw.size % 1 == 0}
"""The tap drill for each metric coarse thread that camgen can choose automatically."""

_KINDS_OF = {
    "thread": ("thread",),
    "screw": ("screw", "countersunk", "counterbored"),
    "head_diameter": ("countersunk", "counterbored"),
    "head_depth": ("counterbored",),
    "slot": ("screw", "counterbored"),
}
"""The kinds of hole that can use each key."""
_MIN_RECESS = 0.5
"""How much wider than its hole a recess must be."""


def _standard_thread_name(typed: str) -> str:
    if not (screw := screw_named(typed)):
        names = ", ".join(stock.name.split()[0] for stock in STOCK_SCREWS)
        raise invalid("", "unknown_thread", typed=typed, names=names)
    return screw.name


Thread = Annotated[Text, AfterValidator(_standard_thread_name)]


class PlateHole(DesignTable):
    """A mounting hole or slot in a plate."""

    x: Coordinate = choice(..., "Centre, in track coordinates.")
    y: Coordinate = choice(..., "Centre, in track coordinates.")
    diameter: Annotated[float, Number("mm", 0.5, 50)] | None = choice(
        None, "Finished diameter or slot width; 4 for an M4 thread. Default: from the screw."
    )
    kind: Literal["screw", "thread", "dowel", "countersunk", "counterbored"] = choice(
        "screw",
        "A clearance hole, a hole tapped for a screw from behind, an H7 locating hole, or a "
        "clearance hole recessed on the cylinder side.",
    )
    thread: Thread | None = choice(None, 'Thread to tap: "M4", "6-32", "1/4-20". It sets kind.')
    screw: Thread | None = choice(
        None, "Thread of the screw that passes through. Default: the largest metric size."
    )
    head_diameter: Annotated[float, Number("mm", 1, 80)] | None = choice(
        None, "Countersink or counterbore diameter. Default: from the screw."
    )
    head_depth: Annotated[float, Number("mm", 0.1, 50)] | None = choice(
        None, "Counterbore depth. Default: enough for the head."
    )
    slot: Annotated[float, Number("mm", 0.1, 200)] | None = choice(
        None, "Slot length between the end centres. x and y give the slot's middle."
    )
    slot_angle: Annotated[float, Number("°", -180, 180)] | None = choice(
        None, "Slot angle from X. Default: 90 (vertical)."
    )

    @property
    def stock_screw(self) -> StockScrew | None:
        """The standard screw for this hole, or None for a dowel hole."""
        if name := self.thread or self.screw:
            return screw_named(name)
        if self.kind == "dowel" or self.diameter is None:
            return None
        if self.kind == "thread":
            return screw_sized(self.diameter)
        return screw_through(self.diameter)

    @model_validator(mode="before")
    @classmethod
    def _thread_sets_the_kind(cls, typed: Any) -> Any:
        if not isinstance(typed, dict):
            return typed
        given = {cls.spelling(str(key)) for key, value in typed.items() if value is not None}
        return typed | {"kind": "thread"} if "thread" in given and "kind" not in given else typed

    @model_validator(mode="after")
    def _suits_its_kind(self) -> Self:
        for key, kinds in _KINDS_OF.items():
            if getattr(self, key) is not None and self.kind not in kinds:
                raise invalid(key, "not_for_hole", own=self.kind, kinds=" or ".join(kinds))
        if self.slot_angle is not None and self.slot is None:
            raise invalid("slot_angle", "angle_without_slot")
        if self.diameter is None and not (self.thread or self.screw):
            raise invalid("diameter", "hole_without_size")
        return self

    @model_validator(mode="after")
    def _suits_its_screw(self) -> Self:
        screw, size = self.stock_screw, self.diameter
        if not screw:
            if self.kind == "thread":
                sizes = ", ".join(f"{metric.size:g}" for metric in METRIC)
                raise invalid("diameter", "no_such_thread", size=size, sizes=sizes)
            return self
        if size and self.thread and getattr(screw_sized(size), "size", 0) != screw.size:
            raise invalid("diameter", "not_the_threads", size=size, name=screw.name, own=screw.size)
        if size and self.screw and size <= screw.size:
            raise invalid("diameter", "screw_too_large", size=size, name=screw.name, own=screw.size)
        least = (size or screw.clearance) + _MIN_RECESS
        if self.head_diameter and self.head_diameter < least:
            raise invalid("head_diameter", "narrow_recess", size=self.head_diameter, least=least)
        if self.kind in _KINDS_OF["head_diameter"] and screw.head_diameter < least:
            raise invalid("diameter", "head_falls_through", size=size, name=screw.name)
        return self


class Plate(DesignTable):
    """The body and mounting holes of a plate."""

    replaces: ClassVar = {"back": ("body",)}

    body: Length | None = choice(None, "Minimum width between the working face and the back edge.")
    back: Coordinate | None = choice(
        None, "Fixed height of the back edge, in track coordinates. Replaces body."
    )
    holes: Annotated[tuple[PlateHole, ...], Field(max_length=40)] | None = choice(
        None, "Mounting holes. Default: tapped holes and two dowels, sized to the plate."
    )
