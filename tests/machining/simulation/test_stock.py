"""The closed forms behind the simulation, against a tool dragged along in tiny steps."""

import numpy as np
import pytest
import shapely

from camgen.geometry.contour import Segment
from camgen.machining.simulation.stock import Stock
from camgen.machining.simulation.strokes import ToolStrokes

STEPS = np.linspace(0, 1, 2001)


def scattered(chance, count):
    return chance.uniform(-5, 5, count) + 1j * chance.uniform(-5, 5, count)


def random_strokes(chance):
    """Lines, arcs, ramps and plunges, each cut three times at different depths."""
    start, end = scattered(chance, 8), scattered(chance, 8)
    sweep = chance.uniform(-1.5, 1.5, 8) * [0, 0, 0, 1, 1, 1, 1, 1]
    end[0], end[7] = start[0], start[7] + 0.3
    drop, radius = chance.uniform(-1, 1, 8) * [1, 0, 1, 0, 1, 1, 1, 1], chance.uniform(0.5, 2, 8)
    cone = np.array([0.6] + [0.0] * 7)
    start, end, sweep, drop, radius, cone = (
        np.tile(values, 3) for values in (start, end, sweep, drop, radius, cone)
    )
    z = chance.uniform(-4, -1, 24)
    return ToolStrokes(start, end, sweep, z, z + drop, radius, cone, 0 * cone, np.arange(24))


def dragged(strokes, index):
    start, end = strokes.start[index], strokes.end[index]
    bulge = np.tan(strokes.sweep[index] / 4)
    return Segment((start.real, start.imag), (end.real, end.imag), bulge).at(STEPS) @ [1, 1j]


@pytest.mark.parametrize("seed", range(4))
def test_distances_and_heights(seed):
    chance = np.random.default_rng(seed)
    strokes = random_strokes(chance)
    points = np.tile(scattered(chance, 100), 2)
    moment = chance.integers(0, 30, len(points))
    top = np.zeros(len(points))
    for index in range(len(strokes)):
        away = abs(points[:, None] - dragged(strokes, index))
        exact = strokes.distances(points, np.full(len(points), index))
        assert exact == pytest.approx(away.min(axis=1), abs=0.004)
        z = np.linspace(strokes.from_z[index], strokes.to_z[index], len(STEPS))
        floor = np.where(away <= strokes.radius[index], z + strokes.cone[index] * away, 0)
        top = np.where(index < moment, np.minimum(top, floor.min(axis=1)), top)
    metal = Stock([(0, shapely.box(-4, -9, 9, 9))], strokes).height_above(
        points, top * 0 - 9, moment
    )
    assert metal == pytest.approx(np.where(points.real > -4, top + 9, 0), abs=0.002)
    assert 0.2 < np.mean(top < 0) < 0.95


@pytest.mark.parametrize("seed", range(4))
def test_no_point_within_the_margin_is_missed(seed):
    chance = np.random.default_rng(seed)
    strokes, points = random_strokes(chance), scattered(chance, 500)
    point, stroke = np.divmod(np.arange(len(points) * len(strokes)), len(strokes))
    is_near = strokes.distances(points[point], stroke) <= strokes.radius[stroke] + 0.3
    found = list(zip(*strokes.near(points, 0.3), strict=True))
    assert len(set(found)) == len(found) < len(point) / 2
    assert set(zip(point[is_near], stroke[is_near], strict=True)) <= set(found)
