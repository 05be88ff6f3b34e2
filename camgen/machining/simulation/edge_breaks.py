"""Checks on the chamfers that a chamfer mill cuts on the edges of the top face."""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

import numpy as np
import shapely

from camgen.machining.setup.chamfers import Chamfers
from camgen.machining.setup.plan import Setup
from camgen.machining.setup.tool_choice import area_of
from camgen.machining.simulation.contact import OVERLOAD, buried
from camgen.machining.simulation.findings import Finding, found
from camgen.machining.simulation.stock import Stock
from camgen.machining.simulation.strokes import Indices, Points, ToolStrokes
from camgen.machining.simulation.tool_motion import TOUCH, ToolMotion
from camgen.units import Array

_TOLERANCE = 0.03
"""The tolerance on a chamfer's width. Assumed."""
_STEP = 0.25
_RUN_OUT = 1.0
"""The extra distance by which a chamfer may stop short of a screw or a sharp edge."""


def chamfer_findings(motion: ToolMotion, stock: Stock, setup: Setup) -> Iterator[Finding]:
    """Yield the findings on the chamfers. `stock` is what the other tools leave."""
    chamfers = setup.chamfers
    assert chamfers is not None
    cuts = motion.of_kinds("chamfer mill").cuts
    for move, _ in buried(cuts, stock, np.zeros(len(cuts))):
        yield motion.finding("chamfer_in_solid", move)
    points = cuts.sampled(_STEP)
    spots, radius = shapely.points(points.end.real, points.end.imag), -points.to_z / points.cone
    face = chamfers.face.difference(shapely.union_all([area_of(h.wall) for h in setup.part.holes]))
    shapely.prepare([face, chamfers.sharp])
    sizes = _sizes(points.end, chamfers)
    is_wide = shapely.dwithin(face, spots, np.maximum(radius - sizes - _TOLERANCE, 0))
    is_wide &= radius > sizes + _TOLERANCE
    for move in np.unique(points.move[is_wide]).tolist():
        own = points.move == move
        width = (radius[own] - shapely.distance(face, spots[own])).max()
        yield motion.finding("wide_chamfer", move, width=width, nominal=sizes[own].min())
    for move in np.unique(points.move[shapely.dwithin(chamfers.sharp, spots, radius)]).tolist():
        yield motion.finding("chamfer_on_face", move)

    edges, rims = _edge_points(chamfers, setup), cuts.section(-TOUCH)
    edge, stroke = rims.near(edges, 0.0)
    bites = rims.radius[stroke] - rims.distances(edges[edge], stroke)
    widths, sizes = np.zeros(len(edges)), _sizes(edges, chamfers)
    np.maximum.at(widths, edge, bites)
    is_missed = (sizes > 0) & (widths < np.maximum(sizes - _TOLERANCE, TOUCH))
    for index in np.flatnonzero(is_missed)[:1].tolist():
        at = motion.shown(edges[index])
        yield found("missed_chamfer", None, at=at, width=widths[index], nominal=sizes[index])
    for index, lap in _laps(rims, edge, stroke, bites):
        if (times := lap / chamfers.tool.stepdown) > OVERLOAD:
            yield motion.finding("heavy_cut", int(rims.move[index]), times=times, depth=lap)


def _laps(
    rims: ToolStrokes, edge: Indices, stroke: Indices, bites: Array
) -> Iterator[tuple[int, float]]:
    """Yield each stroke with the amount by which its pass has widened the chamfer so far.

    Each of `bites` is the width that a `stroke` leaves at a point of the `edge`.
    """
    is_plunge, cut = (rims.length < TOUCH).tolist(), bites > 0
    rows = sorted(zip(edge[cut].tolist(), stroke[cut].tolist(), bites[cut].tolist(), strict=True))
    for _, own in groupby(rows, itemgetter(0)):
        before, width, last = 0.0, 0.0, -1
        for _, index, bite in own:
            if index > last + 1 or is_plunge[index]:
                before = width
            if bite > width:
                yield index, bite - before
            width, last = max(width, bite), index


def _sizes(points: Points, chamfers: Chamfers) -> Array:
    """Return the nominal chamfer at each point. A hole may have its own size."""
    sizes = np.full(len(points), chamfers.size)
    for hole in chamfers.holes:
        is_inside = abs(points - complex(*hole.centre)) < hole.diameter / 2 + _TOLERANCE
        sizes[is_inside] = chamfers.size_in(hole)
    return sizes


def _edge_points(chamfers: Chamfers, setup: Setup) -> Points:
    """Return points on the edges that this stage must chamfer."""
    operations = setup.machining.operations
    lines = [area_of(hole.wall).boundary for hole in chamfers.holes if operations != "finish"]
    if operations != "rough":
        spared = [chamfers.sharp.buffer(chamfers.size + chamfers.offset + _RUN_OUT)]
        spared += [
            shapely.Point(at.centre).buffer(at.head_diameter / 2 + chamfers.tool.radius + _RUN_OUT)
            for at in setup.all_screws
        ]
        free = chamfers.face.buffer(chamfers.offset).boundary.difference(shapely.union_all(spared))
        lines.append(chamfers.face.boundary.intersection(free.buffer(1.01 * chamfers.offset)))
    corners = shapely.get_coordinates(shapely.segmentize(lines, 4 * _STEP))
    return np.asarray(corners @ np.array([1, 1j]))
