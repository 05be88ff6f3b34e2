"""The times that a part is put on the machine: before and after hardening, and turned over."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from camgen.design.machining import Machining
from camgen.machining.post import load_post
from camgen.model.body import BentBody, BlockBody
from camgen.model.part import Part

BlockSide: TypeAlias = Literal["", "back", "front"]


@dataclass(frozen=True)
class MachiningStage:
    machining: Machining
    """Its `operations` are "all", "rough" or "finish", which a program's STAGE comment gives."""
    state: str = ""
    """"soft" or "hard", if the part has both stages."""
    side: BlockSide = ""
    """Which side of a block is up, as a program's SETUP comment gives."""

    @property
    def label(self) -> str:
        """For the names of files and checks."""
        return "-".join(filter(None, (self.side, self.state)))


def stages(part: Part, machining: Machining) -> tuple[MachiningStage, ...]:
    """The part's stages in running order. "split" leaves one where it has nothing to split."""
    states: dict[str, str] = {machining.operations: ""}
    if machining.operations == "split":
        states = {"rough": "soft", "finish": "hard"} if can_split(part, machining) else {"all": ""}
    is_block = isinstance(part.body, BlockBody)
    own = tuple(
        MachiningStage(doing(operations, machining), state, "front" if is_block else "")
        for operations, state in states.items()
    )
    has_back = is_block and machining.operations != "finish"
    return (MachiningStage(doing("all", machining), side="back"),) * has_back + own


def doing(operations: str, machining: Machining) -> Machining:
    """The keys, with those operations."""
    return machining.model_copy(update={"operations": operations})


def can_split(part: Part, machining: Machining) -> bool:
    """Whether the part can be roughed, hardened and then finished."""
    return (
        part.is_hardened
        and not isinstance(part.body, BentBody)
        and not load_post(machining.post).is_wire
    )
