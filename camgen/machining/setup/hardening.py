"""Where heat treatment falls among a part's programs, and what that means for its size."""

import math

from camgen.geometry.outline import bounds
from camgen.machining.setup.plan import Setup
from camgen.model.figures import quantity
from camgen.model.part import Part

_SIZE_CHANGE = 0.001
"""Of a length, through hardening and tempering. Assumed."""
_LAP_FITS = "After hardening, gauge the holes that have a fit, and lap or hone them to it"


def blank_condition(setup: Setup) -> str:
    """Return the material, and the state in which this stage finds it."""
    part = setup.part
    if part.is_hardened:
        is_hard = setup.machining.operations == "finish" or _is_wire_cut_hard(setup)
        return f"{part.material}, {'hardened' if is_hard else 'annealed'}"
    return f"{part.material}, {part.hardness.rstrip('.') or 'as supplied'}"


def hardening_notes(setup: Setup) -> list[str]:
    """Return what the operator of one stage must know of the heat treatment."""
    part, machining = setup.part, setup.machining
    if not part.is_hardened:
        return []
    if _is_wire_cut_hard(setup):
        notes = ["Make the holes and harden the blank first. The wire then cuts it to size"]
    elif machining.operations == "rough":
        notes = ["Harden the part next, to the drawing. The finishing program follows that"]
    elif machining.operations == "finish":
        notes = ["This cuts the hardened part to size, but for its round holes"]
    else:
        notes = [f"This cuts the part to size while it is soft. Hardening {describe_growth(part)}"]
        if part.faces and not setup.forming:
            notes.append(
                "The drawing asks for the working faces to be finished after hardening, and no "
                "metal is left for that. For programs that do it, build with operations = split"
            )
    return notes + [_LAP_FITS] * any(hole.fit for hole in part.holes)


def _is_wire_cut_hard(setup: Setup) -> bool:
    return setup.holding == "frame" and not setup.forming


def describe_growth(part: Part) -> str:
    """Return what hardening may do to the part, as the end of a sentence."""
    change, zone = quantity(_SIZE_CHANGE * overall_length(part), "mm", 2), part.profile.tolerance
    allowed = f", where a working face may be {zone / 2:g} mm off" if math.isfinite(zone) else ""
    return (
        f"may warp it, and change its length by about {change} "
        f"at an assumed {100 * _SIZE_CHANGE:g} percent{allowed}"
    )


def overall_length(part: Part) -> float:
    """Return the longer side of the box around the part."""
    left, bottom, right, top = bounds(part.outline)
    return max(right - left, top - bottom)
