"""From any part to the simulated programs of all its stages."""

from dataclasses import replace

from camgen.design.machining import Machining
from camgen.machining.block_programs import machine_block
from camgen.machining.flat_programs import Machined, machine_flat
from camgen.machining.post import Post
from camgen.machining.rotary_programs import machine_wrapped
from camgen.machining.setup.stages import MachiningStage, stages
from camgen.model.body import WrappedBody
from camgen.model.check import Check
from camgen.model.part import Part
from camgen.stamp import Stamp


def machine_part(
    part: Part, machining: Machining, post: Post, stamp: Stamp, number: int
) -> Machined:
    """The programs of a part whose tools pass their checks. The first of them has `number`."""
    made = Machined((), ())
    for stage in stages(part, machining):
        own = machine_stage(part, stage, post, stamp, number + len(made.programs))
        made = Machined(
            made.programs + own.programs,
            made.checks + tuple(under_stage(check, part, stage) for check in own.checks),
            made.sections + own.sections,
        )
    return made


def machine_stage(
    part: Part, stage: MachiningStage, post: Post, stamp: Stamp, number: int
) -> Machined:
    """The programs of one of the part's stages."""
    if stage.side:
        return machine_block(part, stage, post, stamp, number)
    machine = machine_wrapped if isinstance(part.body, WrappedBody) else machine_flat
    return machine(part, stage.machining, post, stamp, number, stage.label)


def under_stage(check: Check, part: Part, stage: MachiningStage) -> Check:
    """The check under its stage's name: PART.soft.program.gouge."""
    if not stage.label:
        return check
    id = f"{part.name}.{stage.label}{check.id.removeprefix(part.name)}"
    return replace(check, id=id, place=f"{check.place}, {stage.label}")
