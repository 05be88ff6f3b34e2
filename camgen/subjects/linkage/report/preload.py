"""The effect of the spring's preload on the dwell and the loads."""

import math
from dataclasses import replace

from camgen.design.linkage import LinkageLimits
from camgen.model.content import Table
from camgen.subjects.linkage.analysis.dynamics import Dynamics
from camgen.subjects.linkage.analysis.sizing import size
from camgen.subjects.linkage.analysis.strength import strength_of
from camgen.subjects.linkage.parts.sizes import SIZE_CLASSES
from camgen.units import NEWTON_METRE


def preload_table(dynamics: Dynamics, limits: LinkageLimits) -> Table:
    """Return the design beside two others that differ only in preload, each sized again."""
    any_bounce = limits.model_copy(update={"max_bounce": 180.0})
    designs = {
        "Minimum preload": _resized(dynamics, None, any_bounce),
        "This design": dynamics,
        "Twice the preload": _resized(dynamics, 2 * dynamics.spring.preload, limits),
    }
    columns = [_figures(design, limits) for design in designs.values()]
    return Table(
        "Effect of the preload",
        ("Quantity", *designs),
        tuple((name, *(column[name] for column in columns)) for name in columns[0]),
        "The minimum keeps the slider seated, and ends the bounce within half the dwell. More "
        "preload shortens the bounce, but loads the bushes and the main shaft in every dwell. The "
        "parts are resized for each column, and a heavier head can cancel the benefit.",
    )


def _resized(dynamics: Dynamics, preload: float | None, limits: LinkageLimits) -> Dynamics:
    linkage = dynamics.dimensions.linkage.model_copy(update={"preload_N": preload})
    first = SIZE_CLASSES[0]
    smallest = replace(dynamics.dimensions, linkage=linkage, size_class=first, pocket=first.width)
    return size(smallest, limits)


def _figures(dynamics: Dynamics, limits: LinkageLimits) -> dict[str, str]:
    strength = strength_of(dynamics, limits)
    return {
        "Preload, N": f"{dynamics.spring.preload:g}",
        "Effective dwell, °": f"{math.degrees(dynamics.rest):.1f}",
        "Height of the first bounce, mm": f"{dynamics.bounce_height:.3f}",
        "Peak coupler tension, N": f"{dynamics.pull:.0f}",
        "Main shaft torque in the dwell, N·m": f"{dynamics.winding_torque / NEWTON_METRE:.2f}",
        "PV value of the eccentric's bush, MPa·m/s": f"{strength.bush_pv_MPa_m_s:.2f}",
        "Fatigue safety factor of the pin": f"{strength.pin.safety:.2f}",
        "Spring utilisation, %": f"{100 * strength.spring_utilisation:.0f}",
        "Installed length of the spring, mm": f"{dynamics.dimensions.pocket:g}",
        "Slider width, mm": f"{dynamics.dimensions.size_class.width:g}",
        "Strong enough": "yes" if strength.is_within(limits) else "no",
    }
