"""The wedge on the page: one butt's motion, and the strip's deflection under it."""

from collections.abc import Callable
from functools import partial

import numpy as np
import shapely

from camgen.model.content import (
    Animation,
    Body,
    Callout,
    Flexing,
    Plot,
    Scene,
    Series,
    Shape,
    Style,
    window_around,
)
from camgen.model.display import Display
from camgen.model.figures import quantity
from camgen.model.picture import PICTURE_TOLERANCE, part_shapes
from camgen.subjects.needle.butt_outline import butt_outline
from camgen.subjects.wedge.analysis.dynamics import WedgeDynamics
from camgen.subjects.wedge.mechanics.passage import Cases
from camgen.subjects.wedge.parts.shape import WedgeShape
from camgen.units import METRE, Array

_INSTANTS, _PLACES = 300, 25
_SHOWN_DEFLECTION = 0.8
"""The deflection is magnified to about this many mm."""


def wedge_display(dynamics: WedgeDynamics) -> Display:
    """Return the animation and the plots of the case with the peak impact."""
    request, shape, conditions = dynamics.request, dynamics.model.shape, dynamics.request.conditions
    worst = [dynamics.peak_case]
    case = Cases(*(values[worst] for values in vars(dynamics.outcomes.cases).values()))
    run = dynamics.passages(case)
    count = max(int(np.searchsorted(run.times * conditions.speed, shape.travel)), 2)
    travel, height = conditions.speed * run.times[:count], run.height[:count, 0]
    force = run.load[:count, 0] * conditions.force_per_load
    clock = np.linspace(0, travel[-1], _INSTANTS)
    kept = np.searchsorted(run.times[run.instants] * conditions.speed, clock)
    kept = kept.clip(max=len(run.instants) - 1)

    along = np.union1d(
        np.linspace(0, shape.straight_end, _PLACES),
        np.linspace(shape.straight_end, shape.exit[0], 6),
    )
    modes = dynamics.model.face_deflection(dynamics.modes[1], along)
    deflection = run.amplitudes[kept, 0] @ modes
    times = max(
        float(f"{_SHOWN_DEFLECTION / max(abs(deflection).max(), _SHOWN_DEFLECTION / 100):.1g}"), 1
    )
    placing = request.placing(dynamics.model.part)
    origin = np.array(placing.point((0, 0)))
    flip = np.array([-1 if placing.flips_x else 1, -1 if placing.flips_y else 1])

    def placed(points: Array) -> Array:
        return np.asarray(origin + flip * points)

    landing = np.array(shape.at(shape.landing, shape.face_depth))
    edge = landing + np.column_stack([clock, -np.interp(clock, travel, height)])
    normal = np.array(shape.normal[:2])
    outline = butt_outline(conditions.butt)
    centres = edge - outline[(outline @ normal).argmax()]
    # Magnify the butt's advance into the face as much as the deflection, so that they touch.
    sunk = ((edge - landing) @ normal).clip(0, abs(deflection).max())
    path, shown = placed(centres), placed(centres + np.outer(sunk * (times - 1), normal))
    shapes = (*_body(dynamics, placed), Shape(path, "cut"))
    butt = Body((Shape(outline, "accent"),), np.column_stack([shown, np.zeros(len(shown))]))
    strip = Flexing(placed(_strip(shape, along, times * deflection)), "metal-alt")
    hardest = int(np.searchsorted(clock, travel[force.argmax()]))
    impact = Callout(
        quantity(dynamics.worst.impact, "N", 3), tuple(shown[hardest]), placing.flips_y
    )
    everything = np.vstack([*(piece.points for piece in shapes), strip.frames[0]])
    scene = partial(Scene, shapes=shapes, bodies=(butt,), flexing=(strip,))
    around = window_around(path, 2 * conditions.butt.height)
    near = scene("The butt on the face", window=around, callouts=(impact,))
    whole = scene("The whole wedge", window=window_around(everything, 3))
    speed = np.gradient(height, run.times[:count]) / METRE
    furthest = deflection[:, along >= shape.landing].max(axis=1) * normal[0]
    rigid, limit = ("Rigid wedge", conditions.rigid_force), ("Limit", request.wedge.max_deflection)
    following = "Following the face", conditions.needle_speed / METRE
    plots = (
        _plot("Force on the butt", "Horizontal force, N", travel, force, rigid),
        _plot("Deflection from this butt alone", "Along the travel, mm", clock, furthest, limit),
        _plot("Needle speed", "Speed, m/s", travel, speed, following),
    )
    caption = (
        f"One butt is shown in the worst case, at a needle resistance of {case.resistance[0]:.3g} "
        f"N. The deflection is magnified {times:g} times.{shape.WORDS.passage_remark}"
    )
    animation = Animation(near.title, (near, whole), 12, caption, hardest)
    return Display("Wedge", animation, plots, clock)


def _plot(title: str, label: str, travel: Array, values: Array, line: tuple[str, float]) -> Plot:
    series = Series("", travel, values)
    return Plot(title, "Travel from the landing point, mm", label, (series,), (line,))


def _strip(shape: WedgeShape, along: Array, deflection: Array) -> Array:
    """Return the strip's outline at each instant, as [instant, point, x or y]."""
    front = shape.face_depth + np.array([shape.relief(at) for at in along.tolist()])
    back = np.maximum(front, shape.face_depth + shape.strip_depth)
    order = [*range(len(along)), *reversed(range(len(along))), 0]
    depths = np.concatenate([front, back[::-1], front[:1]]) + deflection[:, order]
    origin, ahead, deeper = (np.array(shape.at(*point)) for point in ((0, 0), (1, 0), (0, 1)))
    return np.asarray(
        origin + along[order, None] * (ahead - origin) + depths[..., None] * (deeper - origin)
    )


def _body(dynamics: WedgeDynamics, placed: Callable[[Array], Array]) -> list[Shape]:
    """Return the shapes of the part behind its strip, without any flange."""
    shape, far = dynamics.model.shape, 10 * dynamics.model.shape.face_length
    depth = shape.face_depth + shape.strip_depth + PICTURE_TOLERANCE
    corners = ((-far, depth), (far, depth), (far, far), (-far, far))
    behind = shapely.Polygon([shape.at(*corner) for corner in corners])
    outline, *holes = part_shapes(dynamics.model.part)
    body = shapely.make_valid(shapely.Polygon(outline.points)).intersection(behind)
    pieces: list[tuple[shapely.Geometry, Style]] = [(body, "metal")]
    pieces += [(shapely.Polygon(hole.points).intersection(behind), hole.style) for hole in holes]
    return [
        Shape(placed(shapely.get_coordinates(piece.exterior)), style)
        for whole, style in pieces
        for piece in shapely.get_parts(whole)
        if piece.area > 1e-6
    ]
