"""The deviation of a face or a floor from its nominal surface, after all the cuts."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import shapely

from camgen.machining.simulation.findings import Topic
from camgen.machining.simulation.stock import Stock
from camgen.machining.simulation.strokes import Points, ToolStrokes
from camgen.machining.simulation.tool_motion import ToolMotion
from camgen.machining.simulation.verdict import Verdict
from camgen.machining.simulation.walls import Miss
from camgen.model.check import Check
from camgen.units import Array

_GOLDEN = 0.6180339887
_MOST_POINTS = 40_000


@dataclass(frozen=True)
class NominalSurface:
    """A face or a floor as it should be after machining."""

    topic: Topic
    area: shapely.Geometry
    height: Callable[[Array], Array]
    """Its Z at each X."""
    under: float
    over: float
    """The tolerances below and above that height."""
    step: float
    """The spacing of the probe points."""


def judge_surface(
    verdict: Verdict, surface: NominalSurface, motion: ToolMotion, stock: Stock
) -> Check:
    """Return the check on one surface. The motion and the stock must use the same Z as it."""
    points = _probes(surface.area, surface.step)
    errors = stock.tops(points, np.full(len(points), len(motion.moves)))
    errors -= surface.height(points.real)
    allowed = np.where(errors < 0, surface.under, surface.over)
    # A surface within tolerance reports the point that is closest to its limit.
    worst = int((abs(errors) / allowed).argmax())
    at = complex(points[worst])
    miss = Miss(float(abs(errors[worst])), _last_cut(motion.cuts, at), at, float(allowed[worst]))
    how = "cut too deep" if errors[worst] < 0 else "left too high"
    cause = f"the {surface.topic} is {how} at {motion.shown(at)}"
    return verdict.measured(surface.topic, miss, motion, 0.0, cause)


def _probes(area: shapely.Geometry, step: float) -> Points:
    """Return a grid with staggered rows and columns, so that no ridge can lie between them."""
    step = max(step, (area.area / _MOST_POINTS) ** 0.5)
    left, bottom, right, top = area.bounds
    column, row = np.meshgrid(np.arange((right - left) / step), np.arange((top - bottom) / step))
    x = left + step * (column + row * _GOLDEN % 1)
    y = bottom + step * (row + column * _GOLDEN % 1)
    inside = (x + 1j * y)[shapely.contains_xy(area, x, y)]
    edge = shapely.get_coordinates(area.boundary.simplify(step / 100).segmentize(step))
    return np.concatenate([inside, edge @ np.array([1, 1j])])


def _last_cut(cuts: ToolStrokes, at: complex) -> int | None:
    """Return the move that went lowest over the point, if any passed it."""
    every, points = np.arange(len(cuts)), np.full(len(cuts), at)
    distances = cuts.distances(points, every)
    over = every[distances <= cuts.radius]
    if not over.size:
        return None
    heights = cuts.tip_heights(points[over], over) + cuts.end_rise(over, distances[over])
    return int(cuts.move[over[heights.argmin()]])
