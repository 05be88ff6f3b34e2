"""The projection of a graph on a cylinder onto a plane."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from camgen.geometry.curve import Graph, composed
from camgen.units import Array


@dataclass(frozen=True)
class Projected:
    """A graph whose x is arc length at the radius `drawn_at`, projected onto a plane.

    The graph is first moved radially to `radius`. It is then projected along the radius that passes
    through x = `middle`.
    """

    graph: Graph
    middle: float
    drawn_at: float
    radius: float

    @cached_property
    def joints(self) -> tuple[float, ...]:
        """The projected joints, in ascending order."""
        angles = (np.array(self.graph.joints) - self.middle) / self.drawn_at
        return tuple((self.middle + self.radius * np.sin(angles)).tolist())

    def value(self, x: Array, order: int = 0) -> Array:
        """Return y, or its first or second derivative."""
        aside = x - self.middle
        ahead = np.sqrt(self.radius**2 - aside**2)
        arc = self.middle + self.drawn_at * np.arctan2(aside, ahead)
        rate = self.drawn_at / ahead
        return composed(self.graph, arc, rate, rate * aside / ahead**2, order)
