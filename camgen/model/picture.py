"""Parts as shapes for a picture."""

from collections.abc import Sequence

import numpy as np

from camgen.geometry.contour import circle, turned
from camgen.geometry.outline import bounds, to_points
from camgen.model.content import Label, Scene, Shape, Style
from camgen.model.part import Assembly, Part, Placement

PICTURE_TOLERANCE = 0.005
_GAP = 4.0
"""Between parts that are shown side by side."""


def part_shapes(part: Part, style: Style = "metal") -> tuple[Shape, ...]:
    if part.grooves:
        walls = np.vstack([to_points(face.edges, PICTURE_TOLERANCE) for face in part.faces])
        groove = Shape(np.vstack([walls, walls[:1]]), "stock")
        return Shape(to_points(part.outline, PICTURE_TOLERANCE), style), groove
    openings = sorted(part.openings, key=lambda feature: feature.depth)
    return (
        Shape(to_points(part.outline, PICTURE_TOLERANCE), style),
        *(
            Shape(to_points(circle(hole.centre, hole.widest / 2), PICTURE_TOLERANCE), "stock")
            for hole in part.holes
            if hole.countersink
        ),
        *(
            Shape(to_points(one.wall, PICTURE_TOLERANCE), "stock" if one.is_blind else "hole")
            for one in openings
        ),
    )


def overview(parts: Sequence[Part], assembly: Assembly | None) -> Scene:
    """The parts as they are assembled, or else side by side."""
    names = {part.name for part in parts}
    if assembly and not any(member.swing for member in assembly.members):
        members = sorted(assembly.members, key=lambda member: member.position[2])
        made = [member for member in members if member.part.name in names]
        shapes = (shape for index, one in enumerate(made) for shape in _placed(one, index))
        return Scene(assembly.title, tuple(shapes))
    row, labels, start = list[Shape](), [], bounds(parts[0].outline)[0]
    for index, part in enumerate(parts):
        left, _, right, top = bounds(part.outline)
        row += _placed(Placement(part, (start - left, 0.0, 0.0)), index)
        labels.append(Label(part.name, (start + (right - left) / 2, top + _GAP / 2)))
        start += right - left + _GAP
    if len(parts) == 1:
        return Scene(parts[0].title, tuple(row))
    return Scene("The parts", tuple(row), tuple(labels))


def _placed(member: Placement, index: int) -> list[Shape]:
    return [
        Shape(turned(shape.points, member.angle) + member.position[:2], shape.style)
        for shape in part_shapes(member.part, "metal-alt" if index % 2 else "metal")
    ]
