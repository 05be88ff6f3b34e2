"""The kinematic scheme, with the linkage in its extreme positions."""

import math

import numpy as np

from camgen.model.content import Label, Scene, Shape, Sketch, Style
from camgen.subjects.linkage.mechanics.mechanism import Mechanism

_LINE_PITCH = 7.0


def scheme_sketch(mechanism: Mechanism) -> Sketch:
    """Return the scheme at 1:1, in the frame of the assembly."""
    back, dwell, _ = mechanism.phases
    deepest = mechanism.resting.turned[mechanism.resting.slide.argmax()]
    extremes = mechanism.at(np.array([0, back, deepest, back + dwell]))
    (b1, b2, b3, b4), (c1, c2, c3, _) = extremes.b.tolist(), extremes.c.tolist()
    pivot, guide = mechanism.pivot, mechanism.guide
    reach = mechanism.travel + mechanism.rocker / 8
    joint = min(mechanism.crank, mechanism.travel, 10) / 6
    # Labels go away from the pivot and across the guide, where there is no link.
    aside = -1j * mechanism.side * guide
    shapes = (
        polyline("centre", 0, pivot),
        _circle("centre", 0, mechanism.crank),
        polyline("centre", c2 - reach * guide, c2 + reach * guide),
        polyline("ghost", 0, b3, c3),
        polyline("ghost", 0, b4, c2),
        polyline("line", 0, b1, c1, pivot),
        polyline("line", 0, b2, c2, pivot),
        *(_circle("line", at, joint) for at in (0, pivot, b1, b2, b3, b4, c1, c2, c3)),
    )
    points = {
        "A": 3.5j * mechanism.sense * b1 / abs(b1),
        "D": pivot + 7 * (pivot - c2) / mechanism.rocker,
        **{f"B{n}": b * (1 + 5 / abs(b)) for n, b in enumerate((b1, b2, b3, b4), start=1)},
        "C1": c1 + 6 * aside,
        "C2": c2 + 6 * aside,
        "C3": c3 + 6 * aside + 2 * guide,
    }
    everything = np.vstack([shape.points for shape in shapes])
    left, top = everything[:, 0].max() + 15, everything[:, 1].mean()
    # A sketch places a label by its lower left corner.
    labels = [
        Label(name, (at.real - 1.4 * len(name), at.imag - 1.75)) for name, at in points.items()
    ]
    for row, line in enumerate(_legend(mechanism)):
        labels.append(Label(line, (left, top - _LINE_PITCH * row)))
    return Sketch("linkage-scheme.dxf", Scene("Kinematic scheme", shapes, tuple(labels)))


def polyline(style: Style, *points: complex) -> Shape:
    """Return the line through those points."""
    line = np.array(points, dtype=complex)
    return Shape(np.column_stack([line.real, line.imag]), style)


def _circle(style: Style, centre: complex, radius: float) -> Shape:
    around = centre + radius * np.exp(1j * np.linspace(0, math.tau, 73)[:-1])
    return polyline(style, *around, around[0])


def _legend(mechanism: Mechanism) -> list[str]:
    back, dwell, forward = map(math.degrees, mechanism.phases)
    pivot = mechanism.pivot
    return [
        "1 dead centre, 2 landing, 3 slider deepest, 4 lift-off",
        f"A (0, 0), D ({pivot.real:g}, {pivot.imag:g})",
        f"AB {mechanism.crank:.3f}, BC {mechanism.coupler:.3f}, DC {mechanism.rocker:g}",
        f"Main shaft turns {'counter-clockwise' if mechanism.sense > 0 else 'clockwise'}",
        f"Back {back:.2f}°, dwell {dwell:.2f}°, forward {forward:.2f}°",
        f"Swing {math.degrees(mechanism.swing):.4f}°, slider's travel {mechanism.travel:.3f}",
    ]
