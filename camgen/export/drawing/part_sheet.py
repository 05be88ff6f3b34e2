"""The drawing of one part, made by the class that is registered for its stock body."""

from collections.abc import Sequence
from functools import singledispatch

from camgen.export.drawing.bent_sheet import BentSheet
from camgen.export.drawing.block_sheet import BlockSheet
from camgen.export.drawing.flat_sheet import FlatSheet
from camgen.export.drawing.heading import Heading
from camgen.export.drawing.marks import Sheet
from camgen.export.drawing.part_geometry import PartGeometry
from camgen.export.drawing.wrapped_sheet import WrappedSheet
from camgen.model.body import BentBody, BlockBody, FlatBody, PartBody, WrappedBody


@singledispatch
def sheet_for(body: PartBody, shape: PartGeometry, heading: Heading) -> FlatSheet:
    """Return the object that draws a part with that body."""
    raise NotImplementedError(f"no sheet is registered for {type(body).__name__}")


sheet_for.register(FlatBody, lambda body, shape, heading: FlatSheet(shape, heading))
sheet_for.register(BentBody, BentSheet)
sheet_for.register(WrappedBody, WrappedSheet)
sheet_for.register(BlockBody, BlockSheet)


def part_sheet(shape: PartGeometry, heading: Heading, more_notes: Sequence[str] = ()) -> Sheet:
    """Return the sheet from which the part is made and inspected."""
    return sheet_for(shape.part.body, shape, heading).draw(more_notes)
