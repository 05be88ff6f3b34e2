"""Moving pictures, as CSS key frames: they run without a script and stand still on paper."""

import math
from dataclasses import dataclass

import numpy as np

from camgen.export.report.axes import FULL_PAGE, Mark, path_of, round_step
from camgen.model.content import Animation, Body, Scene, Shape

_GAP = 20
_TALLEST = 440


@dataclass(frozen=True)
class Actor:
    """A body as it is drawn, with its motion."""

    marks: list[Mark]
    transforms: list[str]
    """They are equally spaced over the loop, and the last closes it. A fixed body has one."""
    still: int
    """Which of them is shown first."""


@dataclass(frozen=True)
class Viewport:
    """One scene of an animation, in pixels."""

    title: str
    width: float
    height: float
    actors: list[Actor]
    rule_mm: float
    rule_pixels: float
    """The length of the scale bar."""


def stages(animation: Animation) -> list[Viewport]:
    """Return the scenes side by side. Each loop starts at the animation's still instant."""
    count = max(len(animation.scenes), 1)
    room = (FULL_PAGE - _GAP * (count - 1)) / count
    return [_stage(scene, room, animation.still) for scene in animation.scenes]


def _stage(scene: Scene, room: float, still: int) -> Viewport:
    left, bottom, right, top = scene.in_view
    scale = min(room / (right - left), _TALLEST / (top - bottom))
    # A narrow window is widened to fill its room, and keeps its centre.
    corner = ((left + right - room / scale) / 2, top)
    rule = round_step(room / scale, 10)
    first, *rest = scene.layers
    laps = [np.array([lap * scene.period, 0]) for lap in ((-1, 1, 0) if scene.period else (0,))]
    repeated = (Shape(shape.points + lap, shape.style) for lap in laps for shape in first.shapes)
    bodies = (Body(tuple(repeated), first.poses), *rest)
    actors = [_actor(body, corner, scale, still) for body in bodies]
    return Viewport(scene.title, room, (top - bottom) * scale, actors, rule, rule * scale)


def _actor(body: Body, corner: tuple[float, float], scale: float, still: int) -> Actor:
    flip = np.array([scale, -scale])
    poses = body.poses if len(body.poses) == 1 else np.vstack([body.poses, body.poses[:1]])
    places = (poses[:, :2] - corner) * flip
    transforms = [
        f"translate({x:.2f}px,{y:.2f}px) rotate({-math.degrees(angle):.4f}deg)"
        for (x, y), angle in zip(places, np.unwrap(poses[:, 2]), strict=True)
    ]
    marks = [Mark(path_of(shape.points * flip), shape.style) for shape in body.shapes]
    return Actor(marks, transforms, still if len(poses) > 1 else 0)
