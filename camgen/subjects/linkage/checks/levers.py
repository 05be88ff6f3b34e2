"""The changes that the linkage's checks propose."""

import math

from camgen.design.linkage import Linkage
from camgen.model.fix import Fix, Lever, all_of, lever, set_to
from camgen.subjects.linkage.mechanics.mechanism import Mechanism
from camgen.subjects.linkage.mechanics.synthesis import SynthesisRequest, synthesise


def less_swing(linkage: Linkage) -> Lever:
    """Return the lever that reduces the rocker's swing."""
    return lever("linkage.swing", linkage.swing, 0.1)


def further_pivot(linkage: Linkage) -> Lever:
    """Return the lever that moves the pivot's larger coordinate away from the main shaft."""
    axis = int(abs(linkage.pivot[1]) >= abs(linkage.pivot[0]))
    start = linkage.pivot[axis]
    return lever(f"linkage.pivot.{axis + 1}", start, math.copysign(2000, start))


def other_coupler(linkage: Linkage) -> list[Lever]:
    """Return the levers that lengthen and shorten the coupler, if the links are given."""
    if linkage.coupler is None:
        return []
    reach = math.hypot(*linkage.pivot)
    ends = reach + linkage.rocker, max(reach - linkage.rocker, 1)
    return [lever("linkage.coupler", linkage.coupler, end) for end in ends]


def strokes(linkage: Linkage, back: float) -> Fix:
    """Return the fix that sets that back stroke, and the forward stroke that closes the cycle."""
    forward = round(360 - linkage.dwell - back, 9)
    return set_to("linkage.back", back) + set_to("linkage.forward", forward)


def other_dwell(linkage: Linkage, end: float) -> Lever:
    """Return the lever that moves the dwell toward `end`. The strokes share the difference."""

    def fix_at(dwell: float) -> Fix:
        back = round(linkage.back + (linkage.dwell - dwell) / 2, 9)
        changed = linkage.model_copy(update={"dwell": dwell})
        return set_to("linkage.dwell", dwell) + strokes(changed, back)

    return Lever(linkage.dwell, end, fix_at)


def aimed_guide(mechanism: Mechanism) -> Fix:
    """Return the fix that aims the guide at the main shaft."""
    return set_to("linkage.guide", round(math.degrees(mechanism.aimed_guide), 1))


def found_links(request: SynthesisRequest) -> list[Fix]:
    """Return the fix that replaces the given links with synthesised ones, if there are any."""
    found = synthesise(request)
    if found is None:
        return []
    links = {"crank": found.crank, "coupler": found.coupler}
    return [all_of(set_to(f"linkage.{key}", round(size, 3)) for key, size in links.items())]
