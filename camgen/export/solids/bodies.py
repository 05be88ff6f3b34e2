"""The solid of a part, by the function that is registered for its stock body."""

from functools import lru_cache, singledispatch

import cadquery as cq

from camgen.errors import OutputError
from camgen.export.solids.bent import bent_solid
from camgen.export.solids.block import block_solid
from camgen.export.solids.flat import flat_solid
from camgen.export.solids.wrapped import wrapped_solid
from camgen.model.body import BentBody, BlockBody, FlatBody, PartBody, WrappedBody
from camgen.model.part import Part


@singledispatch
def _shape_of(body: PartBody, part: Part) -> cq.Shape:
    raise NotImplementedError(f"no solid is registered for {type(body).__name__}")


_shape_of.register(FlatBody, lambda body, part: flat_solid(part))
_shape_of.register(BentBody, bent_solid)
_shape_of.register(WrappedBody, wrapped_solid)
_shape_of.register(BlockBody, block_solid)


@lru_cache(maxsize=32)
def solid_of(part: Part) -> cq.Solid:
    """Return the part as one valid solid, or raise `OutputError`."""
    solids: list[cq.Solid] = _shape_of(part.body, part).Solids()
    if len(solids) != 1 or not solids[0].isValid():
        raise OutputError(f"{part.name} does not make one valid solid. Check its holes and slots")
    return solids[0]
