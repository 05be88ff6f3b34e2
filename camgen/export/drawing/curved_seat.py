"""What a curved part asks of its seat, which lies against the convex side."""

import math

from camgen.export.drawing.marks import figure
from camgen.export.drawing.tables import SheetTable, fixed
from camgen.model.body import WrappedBody
from camgen.model.mounting import fasteners
from camgen.model.part import Part


def seat_tables(part: Part) -> list[SheetTable]:
    """The places of the holes on the seat, if the part is curved and has any."""
    if not (isinstance(part.body, WrappedBody) and part.fastened):
        return []
    radius, rows = part.body.radius + part.thickness, []
    for one in sorted(part.fastened, key=lambda one: one.centre):
        turn = (one.centre[0] - part.datum[0]) / part.body.radius
        place = fixed(math.degrees(turn), 4), fixed(turn * radius)
        rows.append((*fasteners((one,)), *place, fixed(one.centre[1] - part.datum[1])))
    caption = (
        f"From X0 Y0. Arc is the length along the seat, at R{figure(radius)}. Seen from outside, "
        "it runs to the left. A slot's place is its middle."
    )
    header = ("For", "Turn°", "Arc", "Y")
    return [SheetTable("Places on the seat", caption, header, tuple(rows), (1, 2, 3))]


def dowel_notes(part: Part) -> list[str]:
    """How the dowels go in, if the part is curved and they are not parallel."""
    places = [hole.centre[0] for hole in part.holes if hole.fit]
    if not (isinstance(part.body, WrappedBody) and places) or math.isclose(
        min(places), max(places)
    ):
        return []
    spread = math.degrees((max(places) - min(places)) / part.body.radius)
    return [
        f"The dowels are radial, {spread:.2f}° apart, so the part cannot be pushed onto them. Ream "
        "the seat right through, on the same radii. Screw the part on lightly, push the dowels in "
        "from outside, and tighten. Draw them before taking it off."
    ]
