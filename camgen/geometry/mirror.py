"""Mirror images about the vertical line x = `axis`."""

from dataclasses import dataclass, replace

from camgen.geometry.contour import Point, Segment
from camgen.geometry.curve import Curve, Graph
from camgen.geometry.outline import Edge, Outline, reverse
from camgen.units import Array


@dataclass(frozen=True)
class MirroredGraph:
    """A `Graph` mirrored about x = `axis`."""

    graph: Graph
    axis: float

    @property
    def joints(self) -> tuple[float, ...]:
        """The mirrored joints, in ascending order."""
        return tuple(2 * self.axis - joint for joint in reversed(self.graph.joints))

    def value(self, x: Array, order: int = 0) -> Array:
        """Return y, or its derivative of the given order."""
        values = self.graph.value(2 * self.axis - x, order)
        return -values if order % 2 else values


def mirror_point(point: Point, axis: float) -> Point:
    """Return the mirror image of the point."""
    return 2 * axis - point[0], point[1]


def mirror_outline(edges: Outline, axis: float) -> Outline:
    """Return the mirror image, reversed so that its left side stays on the left."""
    return reverse(tuple(_mirror_edge(edge, axis) for edge in edges))


def _mirror_edge(edge: Edge, axis: float) -> Edge:
    if isinstance(edge, Curve):
        graph = MirroredGraph(edge.graph, axis)
        return replace(edge, graph=graph, from_x=2 * axis - edge.from_x, to_x=2 * axis - edge.to_x)
    return Segment(mirror_point(edge.start, axis), mirror_point(edge.end, axis), -edge.bulge)
