"""Whether a curved blank and its tools have room on the drum."""

import math

from camgen.machining.planning.limits import PlanningError
from camgen.machining.setup.drum import Drum
from camgen.machining.setup.tools import BREAKTHROUGH
from camgen.model.check import Remedy
from camgen.model.figures import round_down
from camgen.model.fix import all_of, lower_to

_MOST_SAG = 0.9 * BREAKTHROUGH


def require_room(drum: Drum) -> None:
    """Raise `PlanningError` if the tools cannot cut the part on this drum."""
    setup = drum.setup
    if any(feature.is_blind for feature in setup.part.openings):
        raise PlanningError(Remedy("no tool can reach a blind feature on the concave side"))
    if drum.sag > _MOST_SAG:
        size = round_down(2 * math.sqrt(max(2 * drum.radius * _MOST_SAG - _MOST_SAG**2, 0)), 1)
        cutters = {"rough": setup.rougher, "finish": setup.walls[0].tool}
        smaller = all_of(
            lower_to(f"machining.{table}.diameter", size)
            for table, tool in cutters.items()
            if tool and tool.diameter > size
        )
        cause = (
            f"a flat tool or hole {2 * drum.widest_reach:g} mm wide would not cut right through on "
            "such a small drum"
        )
        advice = f"use no cutter or hole wider than {size:g} mm"
        raise PlanningError(Remedy(cause, [smaller], advice))
    if drum.worked_angle > math.tau:
        cause = "the blank and the clearance for the cutter need more than a full turn of the drum"
        narrower = lower_to("machining.stock_margin", 1.0)
        raise PlanningError(Remedy(cause, [narrower], "make the part shorter"))
