"""Checks on the tools that enter countersunk holes, whose walls are conical."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from camgen.geometry.outline import Outline
from camgen.machining.simulation.strokes import ToolStrokes
from camgen.model.features import Feature, Hole


def wall_at(feature: Feature, depth: float) -> Outline:
    """Return the feature's wall at that depth below the top face."""
    if not (isinstance(feature, Hole) and depth < feature.countersink_depth):
        return feature.wall
    narrowing = (feature.widest - feature.diameter) * depth / feature.countersink_depth
    return replace(feature, diameter=feature.widest - narrowing).wall


def is_in_cone(hole: Hole, strokes: ToolStrokes) -> NDArray[np.bool_]:
    """Return which strokes start and end inside the countersink's rim."""
    offsets = abs(np.array([strokes.start, strokes.end]) - complex(*hole.centre))
    return np.asarray(offsets.max(axis=0) < hole.widest / 2)


def cone_gouge(hole: Hole, strokes: ToolStrokes) -> tuple[float, int | None]:
    """Return the deepest gouge in the cone or the bore below it, and the move that makes it."""
    strokes = strokes.below(0.0)
    if not len(strokes):
        return 0.0, None
    assert hole.countersink is not None
    half, foot, tip = hole.countersink.angle / 2, hole.countersink_depth, -strokes.lowest
    places = np.array([strokes.start, strokes.at(0.5), strokes.end])
    offset = abs(places - complex(*hole.centre)).max(axis=0)
    # Both outlines are straight between their corners, so the worst is at one of those.
    shoulder = tip - strokes.cone * strokes.radius
    depths = np.clip([0 * tip, shoulder, tip, 0 * tip + foot], 0, tip)
    pointed = (tip - depths) / np.maximum(strokes.cone, 1e-12)
    tool = np.where(depths <= shoulder, strokes.radius, pointed)
    wall = np.maximum(hole.widest / 2 - depths * math.tan(half), hole.diameter / 2)
    beyond = ((offset + tool - wall) * np.where(depths <= foot, math.cos(half), 1)).max(axis=0)
    worst = int(beyond.argmax())
    return max(float(beyond[worst]), 0.0), int(strokes.move[worst])
