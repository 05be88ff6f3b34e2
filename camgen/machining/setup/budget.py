"""The error budget of a wall: fitted arcs, rounding, the control's path and twist.

The simulation checks the printed path against `path_limit`. That limit plus the control's blending,
which is not simulated, never exceeds half of the tolerance zone on the drawing.
"""

from camgen.machining.post import Post
from camgen.machining.setup.plan import Setup
from camgen.model.features import Feature

FOUR_AXIS_MARGIN = 0.003
"""The margin added to the tolerance for straight steps, rounding and the twist of the wall."""
FOUR_AXIS_CHORD = 0.0005
"""The largest distance between a four-axis finishing pass's straight steps and its arcs."""
FOUR_AXIS_ARCS = 0.001
"""The coarsest fit of those arcs, which leaves most of the tolerance for the twist."""

_FINE_STEP = 0.00015
_CONTROL_SHARE = 0.25
_MOST_FOR_CONTROL = 0.0005
"""The upper limit at any tolerance, because the same program cuts fits and toleranced sizes."""
_LEAST_FOR_ARCS = 0.2
"""The smallest share of the accuracy, so that an impossible zone does not need endless arcs."""


def blending(setup: Setup, post: Post) -> float:
    """Return how far the post lets the control round a corner, or zero if it sets no limit."""
    if not post.bounds_blending:
        return 0.0
    # A Haas reads the bound to the decimals of a coordinate.
    least = post.step(setup.machining.units) if post.dialect == "haas" else 0.0
    return max(_control_share(setup), least)


def chord_sag(setup: Setup, post: Post) -> float:
    """Return the sag allowed for lines that replace a finishing arc, or zero if arcs are kept."""
    return _control_share(setup) if post.chord_sag else 0.0


def printing_margin(setup: Setup, post: Post) -> float:
    """Return the margin for a coarse control, or zero if it prints 0.0001 mm or finer."""
    step = post.step(setup.machining.units)
    return step if step > _FINE_STEP else 0.0


def path_limit(feature: Feature, setup: Setup, post: Post, margin: float) -> float:
    """Return the path's largest allowed error. `margin` is added to the design's tolerance."""
    return max(min(setup.tolerance + margin, feature.tolerance / 2 - blending(setup, post)), 0.0)


def fitting_tolerance(feature: Feature, setup: Setup, post: Post) -> float:
    """Return the tolerance left for fitting arcs, after rounding and the control's errors."""
    accuracy, step = feature.accuracy(setup.tolerance), post.step(setup.machining.units)
    asked = accuracy - min(1.5 * step, 0.3 * accuracy)
    in_zone = feature.tolerance / 2 - blending(setup, post) - 1.5 * step
    return max(min(asked, in_zone) - chord_sag(setup, post), _LEAST_FOR_ARCS * accuracy)


def _control_share(setup: Setup) -> float:
    closest = min(wall.feature.accuracy(setup.tolerance) for wall in setup.walls)
    return min(_CONTROL_SHARE * closest, _MOST_FOR_CONTROL)
