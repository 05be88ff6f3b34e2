"""The wedge on the page: one butt's passage, and the strip that gives under it."""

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
_SHOWN_GIVE = 0.8
"""The give is magnified to about this many mm."""
_TRAVEL = "Travel from the landing, mm"


def wedge_display(dynamics: WedgeDynamics) -> Display:
    """The case with the hardest blow."""
    request, shape, duty = dynamics.request, dynamics.model.shape, dynamics.request.duty
    worst = [dynamics.hardest_case]
    case = Cases(*(one[worst] for one in vars(dynamics.outcomes.cases).values()))
    run = dynamics.passages(case)
    count = max(int(np.searchsorted(run.times * duty.speed, shape.travel)), 2)
    travel, place = duty.speed * run.times[:count], run.place[:count, 0]
    force = run.load[:count, 0] * duty.force_per_load
    clock = np.linspace(0, travel[-1], _INSTANTS)
    kept = np.searchsorted(run.times[run.instants] * duty.speed, clock)
    kept = kept.clip(max=len(run.instants) - 1)

    along = np.union1d(
        np.linspace(0, shape.straight_end, _PLACES),
        np.linspace(shape.straight_end, shape.exit[0], 6),
    )
    modes = dynamics.model.give(dynamics.modes[1], along)
    give = run.amplitudes[kept, 0] @ modes
    times = max(float(f"{_SHOWN_GIVE / max(abs(give).max(), _SHOWN_GIVE / 100):.1g}"), 1)
    placing = request.placing(dynamics.model.part)
    origin = np.array(placing.point((0, 0)))
    flip = np.array([-1 if placing.flips_x else 1, -1 if placing.flips_y else 1])

    def placed(points: Array) -> Array:
        return np.asarray(origin + flip * points)

    landing = np.array(shape.at(shape.landing, shape.face_depth))
    edge = landing + np.column_stack([clock, -np.interp(clock, travel, place)])
    normal = np.array(shape.normal[:2])
    outline = butt_outline(duty.butt)
    centres = edge - outline[(outline @ normal).argmax()]
    # The butt is drawn as far into the magnified give as it is into the true one.
    sunk = ((edge - landing) @ normal).clip(0, abs(give).max())
    path, shown = placed(centres), placed(centres + np.outer(sunk * (times - 1), normal))
    metal = (*_body(dynamics, placed), Shape(path, "cut"))
    butt = Body((Shape(outline, "accent"),), np.column_stack([shown, np.zeros(len(shown))]))
    strip = Flexing(placed(_strip(shape, along, times * give)), "metal-alt")
    hardest = int(np.searchsorted(clock, travel[force.argmax()]))
    blow = Callout(quantity(dynamics.worst.blow, "N", 3), tuple(shown[hardest]), placing.flips_y)
    everything = np.vstack([*(one.points for one in metal), strip.frames[0]])
    scene = partial(Scene, shapes=metal, bodies=(butt,), flexing=(strip,))
    around = window_around(path, 2 * duty.butt.height)
    near = scene("The butt's passage", window=around, callouts=(blow,))
    whole = scene("The whole wedge", window=window_around(everything, 3))
    speed = np.gradient(place, run.times[:count]) / METRE
    plots = (
        Plot(
            "Force on the butt",
            _TRAVEL,
            "Horizontal force, N",
            (Series("", travel, force),),
            (("Rigid wedge", duty.rigid_force),),
        ),
        Plot(
            "Give from this butt alone",
            _TRAVEL,
            "Along the travel, mm",
            (Series("", clock, give[:, along >= shape.landing].max(axis=1) * normal[0]),),
            (("Limit", request.wedge.max_deflection),),
        ),
        Plot(
            "The needle's speed",
            _TRAVEL,
            "Speed, m/s",
            (Series("", travel, speed),),
            (("The face's", duty.needle_speed / METRE),),
        ),
    )
    caption = (
        f"One butt, at {case.resistance[0]:.3g} N of resistance, where the blow is hardest. The "
        f"strip's give is drawn {times:g} times its size.{shape.WORDS.passage_remark}"
    )
    animation = Animation(near.title, (near, whole), 12, caption, hardest)
    return Display("Wedge", animation, plots, clock)


def _strip(shape: WedgeShape, along: Array, give: Array) -> Array:
    """The strip's outline at each instant, as [instant, point, x or y]."""
    front = shape.face_depth + np.array([shape.relief(at) for at in along.tolist()])
    back = np.maximum(front, shape.face_depth + shape.strip_depth)
    order = [*range(len(along)), *reversed(range(len(along))), 0]
    depths = np.concatenate([front, back[::-1], front[:1]]) + give[:, order]
    origin, ahead, deeper = (np.array(shape.at(*one)) for one in ((0, 0), (1, 0), (0, 1)))
    return np.asarray(
        origin + along[order, None] * (ahead - origin) + depths[..., None] * (deeper - origin)
    )


def _body(dynamics: WedgeDynamics, placed: Callable[[Array], Array]) -> list[Shape]:
    """The part as it stands behind its strip, with a flange folded away."""
    shape, far = dynamics.model.shape, 10 * dynamics.model.shape.face_length
    depth = shape.face_depth + shape.strip_depth + PICTURE_TOLERANCE
    corners = ((-far, depth), (far, depth), (far, far), (-far, far))
    behind = shapely.Polygon([shape.at(*corner) for corner in corners])
    outline, *openings = part_shapes(dynamics.model.part)
    metal = shapely.make_valid(shapely.Polygon(outline.points)).intersection(behind)
    pieces: list[tuple[shapely.Geometry, Style]] = [(metal, "metal")]
    pieces += [(shapely.Polygon(one.points).intersection(behind), one.style) for one in openings]
    return [
        Shape(placed(shapely.get_coordinates(piece.exterior)), style)
        for whole, style in pieces
        for piece in shapely.get_parts(whole)
        if piece.area > 1e-6
    ]
