"""The place of heat treatment among a part's programs, and its effect on the part's size."""

import math

from camgen.geometry.outline import bounds
from camgen.machining.setup.plan import Setup
from camgen.model.figures import quantity
from camgen.model.part import Part

_SIZE_CHANGE = 0.001
"""The relative change in length during hardening and tempering. Assumed."""
_LAP_FITS = "After hardening, gauge each hole that has a fit, and lap or hone it to size"


def blank_condition(setup: Setup) -> str:
    """Return the material and its condition at the start of this stage."""
    part = setup.part
    if part.is_hardened:
        is_hard = setup.machining.operations == "finish" or _is_wire_cut_hard(setup)
        return f"{part.material}, {'hardened' if is_hard else 'annealed'}"
    return f"{part.material}, {part.hardness.rstrip('.') or 'as supplied'}"


def hardening_notes(setup: Setup) -> list[str]:
    """Return the operator's notes on heat treatment for one stage."""
    part, machining = setup.part, setup.machining
    if not part.is_hardened:
        return []
    if _is_wire_cut_hard(setup):
        notes = ["Make the holes and harden the blank first. The wire then cuts it to size"]
    elif machining.operations == "rough":
        notes = ["After this program, harden the part as drawn. Then run the finishing program"]
    elif machining.operations == "finish":
        notes = ["This program cuts the hardened part to size, except for the round holes"]
    else:
        notes = [f"This program cuts the part to size before hardening. {describe_growth(part)}"]
        if part.faces and not setup.forming:
            notes.append(
                "The drawing asks for the working faces to be finished after hardening, but this "
                "program leaves no stock for that. To leave stock, build with operations = split"
            )
    return [*notes, _LAP_FITS] if any(hole.fit for hole in part.holes) else notes


def _is_wire_cut_hard(setup: Setup) -> bool:
    return setup.holding == "frame" and not setup.forming


def growth(part: Part) -> str:
    """Return the assumed change in the part's length during hardening, with its unit."""
    return quantity(_SIZE_CHANGE * overall_length(part), "mm", 2)


def describe_growth(part: Part, name: str = "the part") -> str:
    """Return a warning of distortion in hardening, without its final full stop."""
    text = (
        f"Hardening may warp {name} and change its length by about {growth(part)}, assuming "
        f"{100 * _SIZE_CHANGE:g} percent"
    )
    if math.isfinite(zone := part.profile.tolerance):
        text += f". The tolerance on the working faces is plus or minus {zone / 2:g} mm"
    return text


def overall_length(part: Part) -> float:
    """Return the longer side of the box around the part."""
    left, bottom, right, top = bounds(part.outline)
    return max(right - left, top - bottom)
