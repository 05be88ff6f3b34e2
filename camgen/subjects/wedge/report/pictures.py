"""The wedge's pictures for the report."""

import math

import numpy as np

from camgen.model.content import Field, Label, Plot, Scene, Series, Shape
from camgen.model.picture import part_shapes
from camgen.subjects.wedge.analysis.request import WedgeRequest
from camgen.subjects.wedge.analysis.strip_model import WedgeModel
from camgen.subjects.wedge.mechanics.elasticity import LAYERS, TRIANGLE


def plan(request: WedgeRequest, model: WedgeModel) -> Scene:
    """Return the plan view of the part, with the path on which the butts arrive."""
    shape, placing = model.shape, request.placing(model.part)
    part = placing.part
    ends = (shape.at(along, shape.face_depth) for along in (0, shape.face_length))
    face = np.array([placing.point(end) for end in ends])
    x, y = shape.at(shape.landing, shape.face_depth)
    path = np.array([placing.point((x - 19, y)), placing.point((x, y))])
    shapes = [*part_shapes(part), Shape(path, "cut")]
    caption = (
        f"The butts travel to the {'left' if placing.flips_x else 'right'}, and the face pushes "
        f"them {'up' if placing.flips_y else 'down'}.{shape.WORDS.plan_remark}"
    )
    for bend in part.body.bend_lines:
        shapes += [Shape(np.array([bend.start, bend.end]), "centre"), Shape(face, "line")]
    label = Label("butt's path", placing.point((x - 15, y + 1)))
    return Scene(shape.WORDS.plan_title, tuple(shapes), (label,), caption)


def deflected_shape(model: WedgeModel) -> Field:
    """Return the magnified shape at the peak of the first impact."""
    shape, elements = model.shape, model.elements
    moved = model.at_impact() + model.running(shape.landing)
    layer = slice(LAYERS.tolist().index(shape.SHOWN_SIDE), None, len(LAYERS))
    size = np.linalg.norm(moved[layer], axis=1)
    times = float(f"{max(shape.SHOWN_DEFLECTION / size.max(), 1):.1g}")
    points = (elements.nodes + times * moved)[layer]
    along, depth = model.on_face(points[:, :2]).T
    return Field(
        "Deflected shape in the first impact",
        np.column_stack([along, shape.seen_height(depth, points[:, 2])]),
        _fine_triangles(model),
        size,
        "Displacement, mm",
        f"{shape.WORDS.deflected_view}. Displacements are magnified {times:g} times.",
    )


def stress_field(model: WedgeModel) -> Field:
    """Return the stress at the peak of the first impact."""
    stress = model.stress(model.at_impact() + model.running(model.shape.landing))
    return Field(
        "Stress in the first impact",
        model.on_face(model.elements.flat),
        _fine_triangles(model),
        stress,
        "Von Mises stress, MPa",
        "The part is shown flat, with the strip at the bottom and the butts moving to the right. "
        "The stress is the highest through the thickness. Screws clamp the two round openings.",
    )


def deflection_plot(request: WedgeRequest, model: WedgeModel) -> Plot:
    """Return the deflection along the face at the peak of the first impact."""
    shape = model.shape
    along = np.linspace(0, shape.face_length, 121)
    impact, running = (
        model.face_deflection(moved, along) * math.sin(shape.angle)
        for moved in (model.at_impact(), model.running(shape.landing))
    )
    series = [Series("Impact", along, impact)]
    if request.conditions.running_force:
        series += [Series("Running butts", along, running), Series("Both", along, impact + running)]
    return Plot(
        "Deflection of the working face in the first impact",
        "Distance along the face, mm",
        "Deflection along the travel, mm",
        tuple(series),
        (("Limit", request.wedge.max_deflection),),
        f"The limit applies after the landing point ({shape.landing:.3g} mm), where the butts run.",
    )


def landing_plot(request: WedgeRequest, model: WedgeModel) -> Plot:
    """Return the static first impact force for each landing point along the face."""
    along = np.linspace(0, model.shape.face_length, 25)
    force = np.array([model.first_impact_at(landing) for landing in along.tolist()])
    return Plot(
        "First impact against the landing point (static estimate)",
        "Landing point along the face, mm",
        "Horizontal force, N",
        (Series("This wedge", along, force),),
        (("Rigid wedge", request.conditions.rigid_force),),
    )


def _fine_triangles(model: WedgeModel) -> tuple[tuple[int, int, int], ...]:
    """Return each element as the nine small triangles between its nodes."""
    nodes = np.rint(3 * TRIANGLE.doflocs).astype(int).tolist()
    number = {(x, y): index for index, (x, y) in enumerate(nodes)}
    small = [((x, y), (x + step, y), (x, y + step)) for x, y in nodes for step in (1, -1)]
    pattern = [[number[at] for at in corners] for corners in small if set(corners) <= set(number)]
    return tuple(map(tuple, model.elements.triangles[:, pattern].reshape(-1, 3).tolist()))
