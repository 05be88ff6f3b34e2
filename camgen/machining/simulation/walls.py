"""The tools' deviations from a part's exact walls: gouges, and uncut material."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray

from camgen.geometry.contour import distances_along, turn
from camgen.geometry.curve import Curve
from camgen.geometry.outline import Edge, Outline
from camgen.machining.post import Post
from camgen.machining.setup.budget import path_limit
from camgen.machining.setup.plan import Setup
from camgen.machining.setup.tool_choice import area_of
from camgen.machining.simulation.countersinks import cone_gouge, is_in_cone, wall_at
from camgen.machining.simulation.strokes import Indices, Points, ToolStrokes
from camgen.machining.simulation.tool_motion import TOUCH
from camgen.model.features import Feature, Hole
from camgen.units import Array

_UNSEEN = 5e-5
"""The deepest that a tool can dip between two of a wall's samples."""
_SEARCH = 0.05
"""The distance beyond the allowance in which cuts are sought, before a search of all of them."""
_STRAYS = 200
_ROUGH_SHAPE = 0.002
_FLOOR_GRID = 0.25
"""The spacing of the probe points on a floor, in radii of the smallest tool."""


@dataclass(frozen=True, eq=False)
class WallSamples:
    """Exact points on every wall of one horizontal slice of a part. No floor lies inside it."""

    points: Points
    must_cut: NDArray[np.bool_]
    """Whether these programs must cut the wall at each point."""
    allowance: Array
    """The stock that they must leave there."""
    accuracy: Array
    """The error that is allowed there."""
    is_floor: NDArray[np.bool_]
    """Whether the point is on the floor below the slice, which a cut must pass over."""
    hole_centres: Points
    """The centre of the round hole that a point is on; NaN on other walls."""
    material: shapely.Geometry
    """The approximate area of the part, used only to tell inside from outside."""
    solid: shapely.Geometry
    """The openings that are left for a wire."""
    top: float
    """The depth below which a tool is in this slice."""
    bottom: float
    """The depth that a cut must reach to leave no step in its walls."""
    ceiling_accuracy: float
    """The error allowed on the floors at `top`; zero for the top slice."""
    drill_points: shapely.Geometry
    """The floors of the drilled holes above it, where a drill point may enter."""
    countersunk: tuple[Hole, ...]
    """The holes whose cones reach into it. They are sampled at the bottom of the slice."""


@dataclass(frozen=True)
class Miss:
    """A deviation, with the move that causes it, its position and the error allowed there."""

    amount: float
    move: int | None = None
    at: complex = 0j
    accuracy: float = 0.0

    @property
    def excess(self) -> float:
        """The amount by which the deviation exceeds the allowed error."""
        return self.amount - self.accuracy


def sample_walls(setup: Setup, post: Post, margin: float) -> list[WallSamples]:
    """Return the part's slices from the top down. Each ends at a floor or inside a countersink.

    `margin` is added to the tolerance, as far as each feature's own zone allows.
    """
    part, limit = setup.part, partial(path_limit, setup=setup, post=post, margin=margin)
    floors = {part.depth_of(feature) for feature in (part.profile, *part.openings)}
    # One slice ends inside every cone, so that a shallow or missing cone leaves material there.
    cones = [hole.countersink_depth / 2 for hole in part.holes if hole.countersink]
    depths = sorted(floors | set(sorted(cones)[:1]))
    return [_slice(setup, top, bottom, limit) for top, bottom in pairwise([0.0, *depths])]


def _slice(
    setup: Setup, top: float, bottom: float, limit: Callable[[Feature], float]
) -> WallSamples:
    part, operations = setup.part, setup.machining.operations
    radius = min(tool.radius for tool in setup.tools.values())
    openings = [feature for feature in part.openings if feature.depth > top]
    countersunk = tuple(hole for hole in part.holes if hole.countersink_depth > top)
    areas = [area_of(wall_at(feature, bottom)) for feature in openings]
    profile, body = part.profile, area_of(part.outline)
    material = body.difference(shapely.union_all(areas))
    solid = shapely.union_all([area_of(loop) for loop in setup.left_for_wire]).buffer(0.01)
    is_wire, wire_cut = setup.holding == "frame", [wall.hole for wall in setup.walls]

    rows = []
    for feature in (profile, *openings):
        wall = sample_edges(wall_at(feature, bottom), radius)
        floor = np.empty(0, complex)
        if any(opening.is_blind for opening in openings):
            # Inside another opening, such as a counterbore, a feature has no wall.
            spots = shapely.points(wall.real, wall.imag)
            wall = wall[shapely.dwithin(material, spots, 2 * _ROUGH_SHAPE)]
            wall = _short_of_open_ends(wall, feature is profile, body, areas)
        # Roughing cuts a floor to its depth.
        if feature.depth == bottom and operations != "finish":
            floor = _grid(area_of(feature.wall).buffer(-setup.allowance), _FLOOR_GRID * radius)
        points = np.concatenate([wall, floor])
        if isinstance(feature, Hole):
            cut = np.full(len(points), feature in wire_cut if is_wire else operations != "finish")
            left, centre = 0.0, complex(*feature.centre)
        else:
            cut = ~shapely.contains_xy(solid, points.real, points.imag)
            if is_wire:
                cut &= ~_in_sharp_corners(points, setup)
            left, centre = setup.allowance if operations == "rough" else 0.0, complex(math.nan)
        is_floor = np.arange(len(points)) >= len(wall)
        accuracy = limit(feature)
        rows.append(np.broadcast_arrays(points, cut, left, accuracy, is_floor, centre))
    points, cut, allowance, limits, is_floor, centres = map(np.concatenate, zip(*rows, strict=True))

    def slack(depth: float) -> float:
        """Return the error allowed on the floors at that depth."""
        floored = (opening for opening in part.openings if opening.depth == depth)
        return min(map(limit, floored), default=0.0)

    drilled = [shapely.Point(at.hole.centre) for at in setup.drilled if at.hole.depth <= top]
    return WallSamples(
        points,
        cut,
        allowance,
        limits,
        is_floor,
        centres,
        material,
        solid,
        top,
        bottom - slack(bottom),
        slack(top),
        shapely.union_all(drilled).buffer(0.01),
        countersunk,
    )


def _short_of_open_ends(
    wall: Points, is_outline: bool, body: shapely.Geometry, openings: list[shapely.Geometry]
) -> Points:
    """Return the wall without the points beyond a corner where an opening leaves the outline."""
    for area in openings:
        if not body.covers(area):
            gone = area if is_outline else area.buffer(1.0).difference(body.buffer(_UNSEEN))
            wall = wall[~shapely.contains_xy(gone, wall.real, wall.imag)]
    return np.asarray(wall)


def _grid(area: shapely.Geometry, step: float) -> Points:
    if area.is_empty:
        return np.empty(0, complex)
    left, bottom, right, top = area.bounds
    points = (np.arange(left, right, step)[:, None] + 1j * np.arange(bottom, top, step)).ravel()
    return np.asarray(points[shapely.contains_xy(area, points.real, points.imag)])


def worst_gouge(walls: WallSamples, strokes: ToolStrokes, thickness: float) -> Miss:
    """Return the cut that most exceeds the error that its feature allows."""
    misses = []
    for hole in walls.countersunk:
        centre, inside = complex(*hole.centre), is_in_cone(hole, strokes)
        if (own := walls.accuracy[walls.hole_centres == centre]).size:
            amount, move = cone_gouge(hole, strokes[inside])
            misses.append(Miss(amount, move, centre, float(own.min())))
            strokes = strokes[~inside]
    return max([_wall_gouge(walls, strokes, thickness), *misses], key=lambda miss: miss.excess)


def _wall_gouge(walls: WallSamples, strokes: ToolStrokes, thickness: float) -> Miss:
    """Return the worst gouge of a vertical wall or a floor, measured sideways or down if less."""
    # In a blind hole only the drill's full diameter counts, unless its point breaks through.
    in_hole = shapely.contains_xy(walls.drill_points, strokes.end.real, strokes.end.imag)
    point = np.where(in_hole & (strokes.lowest > -thickness), strokes.cone * strokes.radius, 0.0)
    strokes = replace(strokes, from_z=strokes.from_z + point, to_z=strokes.to_z + point)
    strokes = strokes.section(-walls.top - TOUCH)
    first, sets = strokes.alike()
    shapes, on_wall = strokes[first], ~walls.is_floor
    points, accuracies = walls.points[on_wall], walls.accuracy[on_wall]
    closest = float(accuracies.min())

    sample, shape = shapes.near(points, 0.0)
    excess = shapes.radius[shape] - shapes.distances(points[sample], shape) - accuracies[sample]
    beyond, where = np.full(len(shapes), -closest), shapes.end.copy()
    allowed = np.full(len(shapes), closest)
    np.maximum.at(beyond, shape, excess)
    worst = excess == beyond[shape]
    where[shape[worst]], allowed[shape[worst]] = points[sample[worst]], accuracies[sample[worst]]
    middles = shapes.at(0.5)
    buried = np.flatnonzero(shapely.contains_xy(walls.material, middles.real, middles.imag))
    spots = shapely.points(middles.real[buried], middles.imag[buried])
    beyond[buried] = shapes.radius[buried] + shapely.distance(spots, walls.material.boundary)
    where[buried], allowed[buried] = middles[buried], walls.ceiling_accuracy or closest
    beyond[buried] -= allowed[buried]

    excesses = np.minimum(beyond[sets], -strokes.lowest - walls.top - allowed[sets])
    if excesses.max(initial=-closest) <= -closest:
        return Miss(0.0, accuracy=closest)
    # Neighbouring moves share the worst point, and the first of them went there.
    index = int(np.argmax(excesses >= excesses.max() - TOUCH))
    own = float(allowed[sets[index]])
    amount, at = float(excesses.max()) + own, complex(where[sets[index]])
    return Miss(amount, int(strokes.move[index]), at, own)


def metal_left(walls: WallSamples, through: ToolStrokes) -> Miss:
    """Return the most material left on a wall beyond its allowance, with the nearest cut."""
    points, allowance = walls.points[walls.must_cut], walls.allowance[walls.must_cut]
    accuracy = walls.accuracy[walls.must_cut]
    if not len(points):
        return Miss(0.0, accuracy=float(walls.accuracy.min()))
    if not len(through):
        return Miss(math.inf, None, complex(points[0]), float(accuracy[0]))
    shapes = through[through.alike()[0]]
    margin = allowance.max() + _SEARCH
    gap, nearest = _nearest(points, shapes, *shapes.near(points, margin))
    if (far := np.flatnonzero(gap > margin)).size:
        far = far[:: math.ceil(len(far) / _STRAYS)]
        points, allowance, accuracy = points[far], allowance[far], accuracy[far]
        pairs = np.divmod(np.arange(len(far) * len(shapes)), len(shapes))
        gap, nearest = _nearest(points, shapes, *pairs)
    worst = int((gap - allowance - accuracy).argmax())
    amount = max(float(gap[worst] - allowance[worst]), 0.0)
    move = int(shapes.move[nearest[worst]])
    return Miss(amount, move, complex(points[worst]), float(accuracy[worst]))


def least_kept(walls: WallSamples, strokes: ToolStrokes) -> Miss:
    """Return the least stock left on a wall that has an allowance, with the cut that left it."""
    points = walls.points[(walls.allowance > 0) & ~walls.is_floor]
    strokes = strokes.section(-walls.top - TOUCH)
    if not len(points) or not len(strokes):
        return Miss(math.inf)
    shapes = strokes[strokes.alike()[0]]
    gap, nearest = _nearest(points, shapes, *shapes.near(points, walls.allowance.max() + _SEARCH))
    worst = int(gap.argmin())
    return Miss(float(gap[worst]), int(shapes.move[nearest[worst]]), complex(points[worst]))


def _nearest(
    points: Points, strokes: ToolStrokes, point: Indices, stroke: Indices
) -> tuple[Array, Indices]:
    gaps = strokes.distances(points[point], stroke) - strokes.radius[stroke]
    least, nearest = np.full(len(points), np.inf), np.zeros(len(points), dtype=np.intp)
    np.minimum.at(least, point, gaps)
    best = gaps == least[point]
    nearest[point[best]] = stroke[best]
    return least, nearest


def _in_sharp_corners(points: Points, setup: Setup) -> NDArray[np.bool_]:
    """Return which points are in sharp inside corners, where a wire leaves its own radius."""
    inside = np.zeros(len(points), dtype=bool)
    for loop in (feature.loop for feature in setup.part.contoured):
        for before, edge in zip((loop[-1], *loop), loop, strict=False):
            if (bend := -turn(before.end_heading, edge.start_heading)) > 0:
                reach = 1.1 * setup.tools[1].radius * math.tan(bend / 2)
                inside |= abs(points - complex(*edge.start)) < reach
    return inside


def sample_edges(loop: Outline, radius: float) -> Points:
    """Return points so close together that a tool of that radius cannot dip between them."""
    spacing = math.sqrt(8 * _UNSEEN * radius)
    points = np.vstack([_sample_edge(edge, spacing) for edge in loop])
    return np.asarray(points[:, 0] + 1j * points[:, 1])


def _sample_edge(edge: Edge, spacing: float) -> Array:
    if not isinstance(edge, Curve):
        return edge.at(np.linspace(0, 1, 2 + int(edge.length / spacing)))
    x = edge.survey()
    lengths = distances_along(edge.at(x))
    even = np.linspace(0, lengths[-1], 2 + int(lengths[-1] / spacing))
    return edge.at(np.interp(even, lengths, x))
