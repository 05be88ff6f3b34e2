"""The choice of the linkage's size class."""

from dataclasses import replace

from camgen.design.linkage import LinkageLimits
from camgen.subjects.linkage.analysis.dynamics import Dynamics, dynamics_of
from camgen.subjects.linkage.analysis.strength import strength_of
from camgen.subjects.linkage.parts.dimensions import Dimensions
from camgen.subjects.linkage.parts.sizes import SIZE_CLASSES


def size(smallest: Dimensions, limits: LinkageLimits) -> Dynamics:
    """Return the dynamics of the smallest class that is strong enough, or the largest that fits."""
    dynamics = dynamics_of(smallest, limits)
    for size_class in SIZE_CLASSES[1:]:
        larger = replace(smallest, size_class=size_class)
        if strength_of(dynamics, limits).is_within(limits) or not larger.has_room:
            break
        dynamics = dynamics_of(larger, limits)
    return dynamics
