"""Where heat treatment falls among a part's programs, and what that means for its size."""

import math
from collections.abc import Sequence

from camgen.design.machining import Machining
from camgen.geometry.outline import bounds
from camgen.machining.post import load_post
from camgen.machining.setup.stages import can_split, stages
from camgen.model.body import BentBody
from camgen.model.check import Check, Remedy, remark
from camgen.model.figures import quantity
from camgen.model.part import Part

_SIZE_CHANGE = 0.001
"""Of a length, through hardening and tempering. Assumed."""
_LAP_FITS = "After hardening, gauge the holes that have a fit, and lap or hone them to it"


def blank_condition(part: Part, machining: Machining) -> str:
    """The material and the state in which this stage finds it."""
    if part.is_hardened:
        is_hard = machining.operations == "finish" or _is_wire_cut_hard(part, machining)
        return f"{part.material}, {'hardened' if is_hard else 'annealed'}"
    return f"{part.material}, {part.hardness.rstrip('.') or 'as supplied'}"


def hardening_notes(part: Part, machining: Machining) -> list[str]:
    """What the operator of one stage must know of the heat treatment."""
    if not part.is_hardened:
        return []
    if _is_wire_cut_hard(part, machining):
        notes = ["Make the holes and harden the blank first. The wire then cuts it to size"]
    elif machining.operations == "rough":
        notes = ["Harden the part next, to the drawing. The finishing program follows that"]
    elif machining.operations == "finish":
        notes = ["This cuts the hardened part to size, but for its round holes"]
    else:
        notes = [f"This cuts the part to size while it is soft. Hardening {_growth(part)}"]
        if part.faces and can_split(part, machining):
            notes.append(
                "The drawing asks for the working faces to be finished after hardening, and no "
                "metal is left for that. For programs that do it, build with operations = split"
            )
    return notes + [_LAP_FITS] * any(hole.fit for hole in part.holes)


def check_hardening(parts: Sequence[Part], machining: Machining) -> list[Check]:
    """Notes on parts that are cut to size before hardening, or that "split" leaves whole."""
    whole = [
        part
        for part in parts
        if part.process == "milled" and stages(part, machining)[-1].machining.operations == "all"
    ]
    soft = [part for part in whole if part.is_hardened and not _is_wire_cut_hard(part, machining)]
    checks = []
    if soft:
        worst = max(soft, key=lambda part: _length(part) / min(part.profile.tolerance, 1.0))
        cause = (
            f"one program cuts {_names(soft)} to size while soft. For {worst.name}, hardening "
            f"{_growth(worst)}"
        )
        advice = "measure each part after hardening"
        if any(can_split(part, machining) for part in soft):
            advice = 'set machining.operations to "split" to finish after hardening, or ' + advice
        remedy = Remedy(cause, advice=advice)
        checks.append(remark("machining.hardening", "size after hardening", "note", remedy))
    if machining.operations == "split" and whole:
        cause = "; ".join(f"{part.name} has one program, as {_why_whole(part)}" for part in whole)
        checks.append(remark("machining.split", "soft and hard programs", "note", Remedy(cause)))
    return checks


def _is_wire_cut_hard(part: Part, machining: Machining) -> bool:
    return load_post(machining.post).is_wire and not isinstance(part.body, BentBody)


def _why_whole(part: Part) -> str:
    if not part.is_hardened:
        return "its material is not hardened"
    if isinstance(part.body, BentBody):
        return "it is bent before it is hardened"
    return "the wire cuts it from a hardened blank"


def _growth(part: Part) -> str:
    change, zone = quantity(_SIZE_CHANGE * _length(part), "mm", 2), part.profile.tolerance
    allowed = f", where a working face may be {zone / 2:g} mm off" if math.isfinite(zone) else ""
    return (
        f"may warp it, and change its length by about {change} "
        f"at an assumed {100 * _SIZE_CHANGE:g} percent{allowed}"
    )


def _length(part: Part) -> float:
    left, bottom, right, top = bounds(part.outline)
    return max(right - left, top - bottom)


def _names(parts: Sequence[Part]) -> str:
    return ", ".join(part.name for part in parts)
