"""Limits on a program's size, far above real use, so that no design can hang the planner."""

from dataclasses import replace

from camgen.model.check import Check, Remedy, remark
from camgen.model.figures import round_down
from camgen.model.fix import lower_to, set_to
from camgen.model.part import Part

MAX_PASSES = 400
"""The largest number of passes side by side, for one cutter on one wall."""
MAX_MOVES = 50_000


class PlanningError(Exception):
    """No program can be made, for the reason in `remedy`."""

    def __init__(self, remedy: Remedy) -> None:
        super().__init__(remedy.cause)
        self.remedy = remedy


def no_program(part: Part, why: Remedy) -> Check:
    """Return the failed check of a part for which no program can be made."""
    why = replace(why, cause=f"no program can be made, because {why.cause}")
    return remark(f"{part.name}.program", "program", "fail", why, place=part.title)


def too_long(what: str) -> PlanningError:
    """Return the error for a program that exceeds a limit, such as "50000 moves"."""
    advice = "raise diameter, stepdown or stepover_percent in machining.rough and machining.finish"
    by_wire = set_to("machining.post", "wire-edm")
    return PlanningError(Remedy(f"it would need more than {what}", [by_wire], advice))


def cutter_too_large(cause: str, radius: float) -> PlanningError:
    """Return the error for a finishing cutter of that radius, which is too large."""
    smaller = lower_to("machining.finish.diameter", round_down(1.6 * radius, 1))
    return PlanningError(Remedy(cause, [smaller], "lower machining.min_cutter"))
