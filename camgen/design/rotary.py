"""`[machining.rotary]`: where a curved part's blank sits on the rotary axis."""

from typing import Annotated, Literal

from camgen.design.fields import Coordinate, DesignTable, Number, choice


class RotaryBlank(DesignTable):
    """`[machining.rotary]`: the position of the blank on the rotary axis."""

    position: Coordinate = choice(
        0.0, "Distance along the rotary axis from work zero to the blank's nearer end."
    )
    angle: Annotated[float, Number("°", -360, 360)] = choice(
        180.0, "Rotary axis reading with the blank's middle at the top."
    )
    direction: Literal["standard", "reversed"] = choice(
        "standard",
        "standard: a positive move turns the work clockwise, seen from the positive end. The "
        "wrong setting cuts a mirror image.",
    )
