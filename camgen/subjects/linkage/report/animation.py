"""The linkage in motion: whole, and close up at the joint C and at the eccentric."""

import math

import numpy as np

from camgen.geometry.outline import bounds, to_points
from camgen.model.content import Animation, Body, Scene, Shape, Style, Window, window_around
from camgen.model.picture import PICTURE_TOLERANCE, part_shapes
from camgen.subjects.linkage.analysis.dynamics import Dynamics
from camgen.subjects.linkage.mechanics.mechanism import Mechanism
from camgen.subjects.linkage.parts.assembly import Link, Member, link_poses, members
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
    """The main shaft's turn from the dead centre, at each pose."""
    # Start halfway through the dwell, so that the still picture shows the slider at work.
    start = mechanism.phases.back + mechanism.phases.dwell / 2
    return start + np.linspace(0, math.tau, _POSES, endpoint=False)


def animation(dynamics: Dynamics) -> Animation:
    """Return the parts through one turn, for the report and the page."""
    dimensions = dynamics.dimensions
    mechanism = dimensions.mechanism
    poses = link_poses(mechanism, shaft_angles(mechanism))
    named = {member.placement.part.name: member for member in members(dimensions, dynamics.kit)}
    bodies = {
        name: _body(named[name], poses, part_shapes(named[name].placement.part, style))
        for name, style in _STYLES.items()
    }
    if dimensions.main_coupling:
        # The keys are in the flanges, which are left off.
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
    head = Body(
        (polyline("line", *(complex(x, y) for x in (left, right) for y in (foot, top))),),
        poses["rocker"],
    )
    coils = _coils(dynamics, poses)
    return Animation(
        "The linkage through one turn",
        (
            Scene("Whole", window=_window(*bodies.values()), bodies=tuple(bodies.values())),
            Scene("Joint C", window=_window(head), bodies=(*at_pin, *coils, see_through)),
            Scene(
                "Eccentric", window=_window(bodies["eccentric"], margin=0.2), bodies=(*at_crank,)
            ),
        ),
        seconds=4,
        caption="Covers, cheeks and flanges are left off, and at C the coupler is only "
        "outlined. The rocker "
        "lands on the stop, and the slider leaves its seat and compresses the spring. "
        "Bounce is not drawn.",
    )


def _body(member: Member, poses: dict[Link, Array], shapes: tuple[Shape, ...]) -> Body:
    placed = [member.posed(pose) for pose in poses[member.link]]
    rows = np.array([(*one.position[:2], one.angle) for one in placed])
    return Body(shapes, rows[:1] if member.link == "frame" else rows)


def _coils(dynamics: Dynamics, poses: dict[Link, Array]) -> list[Body]:
    """The spring's coils, each a rigid bar that follows its share of the slider's travel."""
    dimensions, spring = dynamics.dimensions, dynamics.spring
    half, wire = spring.outer_diameter / 2, spring.wire / 2
    corners = [
        complex(x * half, y * wire) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))
    ]
    coils = []
    for share in np.linspace(0, 1, math.floor(spring.coils)).tolist():
        height = (
            wire
            + share * (dimensions.pocket - 2 * wire)
            - dimensions.slider_half
            - dimensions.pocket
        )
        bar = polyline("metal-alt", *(corner + 1j * height for corner in corners))
        coils.append(Body((bar,), poses["rocker"] + share * (poses["slider"] - poses["rocker"])))
    return coils


def _window(*bodies: Body, margin: float = 0.04) -> Window:
    """The window that holds the bodies' first shapes in every pose."""
    points = np.concatenate(
        [
            (np.exp(1j * body.poses[:, 2:]) * (body.shapes[0].points @ (1, 1j))).T
            + body.poses[:, :2] @ (1, 1j)
            for body in bodies
        ],
        axis=None,
    )
    pad = margin * max(np.ptp(points.real), np.ptp(points.imag))
    return window_around(np.column_stack([points.real, points.imag]), pad)
