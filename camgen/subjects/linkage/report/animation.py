"""The linkage in motion: whole, and close up at the joint C and at the eccentric."""

import math

import numpy as np

from camgen.geometry.outline import bounds, to_points
from camgen.model.content import Animation, Body, Scene, Shape, Style, Window, window_around
from camgen.model.picture import PICTURE_TOLERANCE, part_shapes
from camgen.subjects.linkage.analysis.dynamics import Dynamics
from camgen.subjects.linkage.mechanics.mechanism import Mechanism
from camgen.subjects.linkage.parts.assembly import Link, Member, link_poses, members, swept
from camgen.subjects.linkage.report.scheme import polyline
from camgen.units import Array

_POSES = 72
_STYLES: dict[str, Style] = {
    "stop": "stock",
    "rocker": "metal",
    "rocker-shaft": "stock",
    "rocker-key": "accent",
    "slider": "accent",
    "coupler": "metal-alt",
    "pin": "stock",
    "eccentric-bush": "metal",
    "eccentric": "accent",
    "main-shaft": "stock",
    "main-key": "metal",
}
"""The parts that are shown, in the order of painting."""


def shaft_angles(mechanism: Mechanism) -> Array:
    """Return the main shaft's angle from the dead centre, at each pose."""
    # Start halfway through the dwell, so that the still picture shows the slider at work.
    start = mechanism.phases.back + mechanism.phases.dwell / 2
    return start + np.linspace(0, math.tau, _POSES, endpoint=False)


def animation(dynamics: Dynamics) -> Animation:
    """Return the parts through one revolution, for the report and the page."""
    dimensions = dynamics.dimensions
    mechanism = dimensions.mechanism
    poses = link_poses(mechanism, shaft_angles(mechanism))
    named = {member.placement.part.name: member for member in members(dimensions, dynamics.kit)}
    bodies = {
        name: _body(named[name], poses, part_shapes(named[name].placement.part, style))
        for name, style in _STYLES.items()
    }
    if dimensions.main_coupling:
        # The keys are in the flanges, which are not shown.
        del bodies["main-key"], bodies["rocker-key"]
    edge = Shape(to_points(dynamics.kit.coupler.outline, PICTURE_TOLERANCE), "ghost")
    see_through = _body(named["coupler"], poses, (edge,))
    at_pin = [bodies[name] for name in ("stop", "rocker", "slider", "pin")]
    at_crank = [
        bodies[name]
        for name in ("coupler", "eccentric-bush", "eccentric", "main-shaft", "main-key")
        if name in bodies
    ]
    left, bottom, right, top = dimensions.head
    foot = bottom - bounds(dynamics.kit.stop.outline)[3] / 3
    corners = polyline("line", *(complex(x, y) for x in (left, right) for y in (foot, top)))
    head, coils = Body((corners,), poses["rocker"]), _coils(dynamics, poses)
    scenes = (
        Scene("Whole linkage", window=_window(*bodies.values()), bodies=tuple(bodies.values())),
        Scene("Joint C", window=_window(head), bodies=(*at_pin, *coils, see_through)),
        Scene("Eccentric", window=_window(bodies["eccentric"], margin=0.2), bodies=(*at_crank,)),
    )
    caption = (
        "When the rocker lands on the stop, the slider leaves its seat and compresses the spring. "
        "Covers, cheeks, flanges and bounce are not shown. At C, the coupler is shown in outline."
    )
    return Animation("The linkage through one revolution", scenes, 4, caption)


def _body(member: Member, poses: dict[Link, Array], shapes: tuple[Shape, ...]) -> Body:
    placed = [member.posed(pose) for pose in poses[member.link]]
    rows = np.array([(*placement.position[:2], placement.angle) for placement in placed])
    return Body(shapes, rows[:1] if member.link == "frame" else rows)


def _coils(dynamics: Dynamics, poses: dict[Link, Array]) -> list[Body]:
    """Return the spring's coils, each as a rigid bar that follows its share of the travel."""
    dimensions, spring = dynamics.dimensions, dynamics.spring
    half, wire = spring.outer_diameter / 2, spring.wire / 2
    signs = (-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)
    corners, pocket = [complex(x * half, y * wire) for x, y in signs], dimensions.pocket
    coils = []
    for share in np.linspace(0, 1, math.floor(spring.coils)).tolist():
        height = wire + share * (pocket - 2 * wire) - dimensions.slider_half - pocket
        bar = polyline("metal-alt", *(corner + 1j * height for corner in corners))
        coils.append(Body((bar,), poses["rocker"] + share * (poses["slider"] - poses["rocker"])))
    return coils


def _window(*bodies: Body, margin: float = 0.04) -> Window:
    """Return the window that contains each body's first shape in every pose."""
    points = np.concatenate([swept(body.shapes[0].points, body.poses) for body in bodies], None)
    pad = margin * max(np.ptp(points.real), np.ptp(points.imag))
    return window_around(np.column_stack([points.real, points.imag]), pad)
