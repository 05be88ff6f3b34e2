"""Estimates of a program's error and length, from its set-up alone."""

import math
from dataclasses import dataclass, replace

import numpy as np

from camgen.design.machining import Cutter
from camgen.geometry.biarc import fit_arcs
from camgen.geometry.contour import Contour
from camgen.geometry.curve import Curve
from camgen.geometry.outline import Edge
from camgen.machining.planning.limits import MAX_MOVES, MAX_PASSES
from camgen.machining.post import Post
from camgen.machining.setup.block import BlockFront
from camgen.machining.setup.budget import FOUR_AXIS_CHORD, blending, chord_sag, fitting_tolerance
from camgen.machining.setup.drum import Drum
from camgen.machining.setup.plan import Setup
from camgen.machining.setup.tool_choice import EASY
from camgen.units import Array

_ROUNDING = 1.1
"""The rounding error in output steps: half a step on both axes, at an arc's ends and centre."""
_BLOCKS_AN_EDGE, _ARCS_A_SPAN = 3, 6
"""Generous counts of a clearing pass's blocks: for a line or an arc, and for a span of a curve."""
_STEPS_AN_ARC = 3
"""The number of straight four-axis steps that a clearing arc becomes."""
_WIRE_ROOM = 5
"""A gap this many times as wide as the wire's cut has room for a start hole and its leads."""


@dataclass(frozen=True)
class WallError:
    """The largest error of the finishing pass on a wall, by cause."""

    arcs: float
    rounding: float
    chords: float
    """The sag of the lines that replace arcs."""
    twist: float
    blending: float

    @property
    def printed(self) -> float:
        """The largest error of the printed path, if all the causes coincide."""
        return self.arcs + self.rounding + self.chords + self.twist


def wall_error(setup: Setup, post: Post, drum: Drum | None = None) -> WallError:
    """Return the error on the wall with the tightest tolerance, with the arcs at their limit."""
    wall = setup.closest_wall
    has_curve = any(isinstance(edge, Curve) for edge in wall.loop)
    twists = []
    if drum and wall.has_room:
        twists = [_twist(edge, wall.tool.radius, drum) for edge in wall.loop]
    return WallError(
        fitting_tolerance(wall.feature, drum.finely_fitted if drum else setup, post) * has_curve,
        _ROUNDING * post.step(setup.machining.units),
        FOUR_AXIS_CHORD if drum else chord_sag(setup, post),
        max(twists, default=0.0),
        blending(setup, post),
    )


def with_measured_arcs(error: WallError, setup: Setup, post: Post) -> WallError:
    """Return the error with the arcs fitted as for the finishing pass, and then measured."""
    wall = setup.closest_wall
    is_on_wall = post.is_wire or setup.machining.compensation or not wall.has_room
    # Climbing reverses the loop, which puts the tool on its left.
    paths = (
        edge.reversed().offset(0.0 if is_on_wall else wall.tool.radius)
        for edge in wall.loop
        if isinstance(edge, Curve)
    )
    misses = (_departure(path, fit_arcs(path, error.arcs)) for path in paths)
    return replace(error, arcs=max(misses, default=0.0))


def is_routine_wire(setup: Setup) -> bool:
    """Return whether a wire has so much room that a check need not simulate its program."""
    # An opening's bridge needs a side that is long enough to hold the slug.
    sides = (
        edge.length / wall.tool.diameter
        for wall in setup.walls[1:]
        for edge in wall.loop
        if not isinstance(edge, Curve)
    )
    return min(sides, default=math.inf) > _WIRE_ROOM and all(
        wall.gap.width > _WIRE_ROOM * wall.tool.diameter and not wall.feature.is_blind
        for wall in setup.walls
    )


def is_routine(setup: Setup, drum: Drum | None = None) -> bool:
    """Return whether milling is so far from the planner's limits that it needs no simulation."""
    assert setup.rougher is not None
    if setup.threaded or setup.chamfers or setup.machining.min_rpm:
        return False
    # The twist is predicted for one wall only, and a slot's round ends may have more.
    if drum and len(setup.walls) > 1:
        return False
    if any(wall.tool.diameter > EASY * wall.gap.width for wall in setup.walls):
        return False
    if setup.machining.operations == "finish":
        return True
    left, bottom, right, top = setup.stock
    waste = max(min(right - left, top - bottom), 2 * setup.machining.stock_margin)
    # The finishing cutter clears only what the rougher could not reach.
    rest = min(waste, setup.rougher.diameter) + setup.machining.allowance
    widths = {setup.rougher: waste} | {wall.tool: rest for wall in setup.walls}
    passes = {tool: width / tool.stepover + 1 for tool, width in widths.items()}
    laps = sum(count / 2 * math.ceil(setup.depth / tool.stepdown) for tool, count in passes.items())
    laps += setup.machining.spring_pass
    moves = laps * _blocks_a_lap(setup) * (_STEPS_AN_ARC / 2 if drum else 1)
    return max(passes.values()) < MAX_PASSES / 2 and moves < MAX_MOVES / 2


def is_routine_block(back: Setup, front: BlockFront) -> bool:
    """Return `is_routine` for a block. Compensation and custom cutters are always simulated."""
    machining, upper = front.setup.machining, front.setup.walls[0]
    levels = upper.feature.depth / upper.tool.stepdown + 1
    laps = levels * (front.widest / upper.tool.stepover / 2 + 1)
    return (
        machining.rough == machining.finish == Cutter()
        and not machining.compensation
        and all(wall.tool.diameter <= EASY * wall.gap.width for wall in front.setup.walls)
        and laps * _blocks_a_lap(front.setup) < MAX_MOVES / 2
        and is_routine(back)
    )


def _blocks_a_lap(setup: Setup) -> float:
    # The less a pass leaves, the more closely its arcs are fitted.
    arcs_a_span = _ARCS_A_SPAN / math.cbrt(min(max(setup.allowance, 0.004), 0.15))
    return sum(
        arcs_a_span * (len(edge.knots) - 1) if isinstance(edge, Curve) else _BLOCKS_AN_EDGE
        for wall in setup.walls
        for edge in wall.loop
    )


def _departure(curve: Curve, arcs: Contour) -> float:
    """Return the greatest distance from the curve to the arcs. Both are monotonic in x."""
    points = curve.at(curve.survey()) @ np.array([1, 1j])
    starts = np.array([complex(*arc.start) for arc in arcs])
    way = math.copysign(1, curve.to_x - curve.from_x)
    own = (np.searchsorted(way * starts.real, way * points.real) - 1).clip(0)
    heading, curvature = np.array([(arc.start_heading, arc.curvature) for arc in arcs])[own].T
    return float(abs(_off_circle((points - starts[own]) * np.exp(-1j * heading), curvature)).max())


def _off_circle(points: Array, curvature: Array) -> Array:
    """Return the points' distances to the right of a circle that leaves the origin along +x."""
    power = curvature * abs(points) ** 2 - 2 * points.imag
    return np.asarray(power / (1 + np.sqrt(np.maximum(1 + curvature * power, 0))))


def _twist(edge: Edge, radius: float, drum: Drum) -> float:
    """Return the largest gouge at a wall's edges by a cutter that is tangent at its mid-depth.

    Further from the axis the wall is stretched in x, which changes its normal and its curvature.
    """
    if isinstance(edge, Curve):
        x = edge.survey()
        headings, curvatures = edge.headings(x), edge.curvatures(x)
    else:
        headings = edge.start_heading + edge.sweep * np.linspace(0, 1, 33)
        curvatures = np.full(len(headings), edge.curvature)
    outer = drum.outer_radius / drum.radius
    stretch = np.array([[1.0], [(1 + outer) / 2], [outer]])
    tangents = stretch * np.cos(headings) + 1j * np.sin(headings)
    centres = -1j * radius * np.exp(1j * np.angle(tangents[1] / tangents))
    bends = curvatures * stretch / abs(tangents) ** 3
    return float(abs(radius - _off_circle(centres, bends)).max())
