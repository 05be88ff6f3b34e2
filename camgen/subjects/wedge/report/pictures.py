"""The wedge's pictures for the report."""

import math

import numpy as np

from camgen.model.content import Field, Label, Plot, Scene, Series, Shape
from camgen.model.picture import part_shapes
from camgen.subjects.wedge.analysis.request import WedgeRequest
from camgen.subjects.wedge.analysis.strip_model import WedgeModel
from camgen.subjects.wedge.mechanics.elasticity import LAYERS, TRIANGLE


def plan(request: WedgeRequest, model: WedgeModel) -> Scene:
    shape, placing = model.shape, request.placing(model.part)
    part = placing.part
    face = np.array(
        [placing.point(shape.at(at, shape.face_depth)) for at in (0, shape.face_length)]
    )
    x, y = shape.at(shape.landing, shape.face_depth)
    path = np.array([placing.point((x - 19, y)), placing.point((x, y))])
    shapes = [*part_shapes(part), Shape(path, "cut")]
    caption = (
        f"The butts travel to the {'left' if placing.flips_x else 'right'}, and the face pushes "
        f"them {'up' if placing.flips_y else 'down'}.{shape.WORDS.plan_remark}"
    )
    for bend in part.body.bend_lines:
        shapes += [Shape(np.array([bend.start, bend.end]), "centre"), Shape(face, "line")]
    label = Label("butt lands", placing.point((x - 15, y + 1)))
    return Scene(shape.WORDS.plan_title, tuple(shapes), (label,), caption)


def deflected_shape(model: WedgeModel) -> Field:
    shape, elements = model.shape, model.elements
    moved = model.struck() + model.running(shape.landing)
    layer = slice(LAYERS.tolist().index(shape.SHOWN_SIDE), None, len(LAYERS))
    size = np.linalg.norm(moved[layer], axis=1)
    times = float(f"{max(shape.SHOWN_DEFLECTION / size.max(), 1):.1g}")
    points = (elements.nodes + times * moved)[layer]
    along, depth = model.on_face(points[:, :2]).T
    return Field(
        "Deflected shape at the peak of the first blow",
        np.column_stack([along, shape.seen_height(depth, points[:, 2])]),
        _fine_triangles(model),
        size,
        "Displacement, mm",
        f"{shape.WORDS.deflected_view}. Displacements are drawn {times:g} times their size.",
    )


def stress_field(model: WedgeModel) -> Field:
    stress = model.stress(model.struck() + model.running(model.shape.landing))
    return Field(
        "Stress at the peak of the first blow",
        model.on_face(model.elements.flat),
        _fine_triangles(model),
        stress,
        "Von Mises stress, MPa",
        "Laid flat, with the strip at the bottom and the butts running to the right. The highest "
        "value through the thickness is shown. The openings in the body are where its two "
        "screws hold it.",
    )


def give_plot(request: WedgeRequest, model: WedgeModel) -> Plot:
    shape = model.shape
    along = np.linspace(0, shape.face_length, 121)
    blow, running = (
        model.give(moved, along) * math.sin(shape.angle)
        for moved in (model.struck(), model.running(shape.landing))
    )
    series = [Series("Blow", along, blow)]
    if request.duty.running_force:
        series += [Series("Running butts", along, running), Series("Both", along, blow + running)]
    return Plot(
        "Give of the working face in the first blow",
        "Distance along the face, mm",
        "Give along the travel, mm",
        tuple(series),
        (("Limit", request.wedge.max_deflection),),
        f"The limit holds from the landing point, at {shape.landing:.3g} mm, onward: no butt "
        "touches the face before it.",
    )


def landing_plot(request: WedgeRequest, model: WedgeModel) -> Plot:
    along = np.linspace(0, model.shape.face_length, 25)
    force = np.array([model.peak_force_at(landing) for landing in along.tolist()])
    return Plot(
        "The static first blow if the butt lands elsewhere",
        "Landing point along the face, mm",
        "Horizontal force, N",
        (Series("Blow", along, force),),
        (("Rigid wedge", request.duty.rigid_force),),
    )


def _fine_triangles(model: WedgeModel) -> tuple[tuple[int, int, int], ...]:
    """Each element as the nine small triangles between its nodes."""
    nodes = np.rint(3 * TRIANGLE.doflocs).astype(int).tolist()
    number = {(x, y): index for index, (x, y) in enumerate(nodes)}
    small = [((x, y), (x + step, y), (x, y + step)) for x, y in nodes for step in (1, -1)]
    pattern = [[number[at] for at in corners] for corners in small if set(corners) <= set(number)]
    return tuple(map(tuple, model.elements.triangles[:, pattern].reshape(-1, 3).tolist()))
