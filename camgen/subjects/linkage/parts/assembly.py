"""The linkage's parts in their places at any shaft angle."""

import cmath
import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from camgen.geometry.contour import Point, closed_contour
from camgen.geometry.outline import bounds
from camgen.model.part import Part, Placement
from camgen.subjects.linkage.mechanics.mechanism import Mechanism, Points
from camgen.subjects.linkage.parts.dimensions import END_CLEARANCE, SLIDER_CLEARANCE, Dimensions
from camgen.subjects.linkage.parts.kit import Kit
from camgen.subjects.linkage.parts.shapes import keyed_shaft, ring
from camgen.subjects.linkage.parts.sizes import collar_diameter, key_for
from camgen.units import Array

Link: TypeAlias = Literal["frame", "crank", "coupler", "rocker", "slider"]

_COLLAR = 18.0
"""The length allowed for a shaft collar."""


@dataclass(frozen=True)
class Member:
    """A part that is fixed to a link, placed in that link's axes."""

    link: Link
    placement: Placement

    @property
    def depth(self) -> tuple[float, float]:
        """The Z of its rear and front faces."""
        front = self.placement.position[2]
        return front - self.placement.part.thickness, front

    def posed(self, pose: Array) -> Placement:
        """Return the part's placement when its link is at the pose (x, y, angle)."""
        x, y, angle = pose.tolist()
        own_x, own_y, z = self.placement.position
        at = complex(x, y) + complex(own_x, own_y) * cmath.rect(1, angle)
        return Placement(self.placement.part, (at.real, at.imag, z), angle + self.placement.angle)


def link_poses(mechanism: Mechanism, turned: Array) -> dict[Link, Array]:
    """Return rows of (x, y, angle) for each link. The frame uses the head's axes on the stop."""
    motion = mechanism.at(turned)
    rest = cmath.phase(mechanism.guide * 1j)
    turn = -mechanism.side * motion.lift
    seat = mechanism.pivot + (mechanism.seat - mechanism.pivot) * np.exp(1j * turn)
    zero = np.zeros_like(turned)
    places: dict[Link, tuple[Array, Array, Array]] = {
        "frame": (zero + mechanism.seat.real, zero + mechanism.seat.imag, zero + rest),
        "crank": (zero, zero, np.angle(motion.b)),
        "coupler": (motion.b.real, motion.b.imag, np.angle(motion.c - motion.b)),
        "rocker": (seat.real, seat.imag, rest + turn),
        "slider": (motion.c.real, motion.c.imag, rest + turn),
    }
    return {
        link: np.column_stack([x, y, np.unwrap(angle)]) for link, (x, y, angle) in places.items()
    }


def swept(points: Array, poses: Array) -> Points:
    """Return rows of (x, y) at each pose (x, y, angle), as complex numbers [pose, point]."""
    rotated = np.exp(1j * poses[:, 2:]) * (points @ (1, 1j))
    return np.asarray(rotated + (poses[:, :2] @ (1, 1j))[:, None])


def members(dimensions: Dimensions, kit: Kit) -> tuple[Member, ...]:
    """Return every part of the assembly, including the shafts, keys, collars and washers."""
    size_class = dimensions.size_class
    front = size_class.standoff + size_class.coupler
    hub_front, hub_rear = front + END_CLEARANCE / 2, size_class.standoff - END_CLEARANCE / 2
    slider_front, slider_rear = -SLIDER_CLEARANCE / 2, SLIDER_CLEARANCE / 2 - size_class.width
    pin_front = slider_rear + kit.pin.thickness
    outside, thickness = size_class.washer
    washer = ring("washer", "Washer", outside, size_class.pin_screw.clearance, thickness, "")
    _, _, stop_width, stop_height = bounds(kit.stop.outline)
    stop_corner = -stop_width / 2, dimensions.head[1] - stop_height
    eccentric, rocker = _fixed("crank", kit.eccentric, hub_front), _fixed("rocker", kit.rocker, 0)
    main_stack = [eccentric, _fixed("crank", kit.cheek, hub_rear)]
    before = kit.main_flange or kit.cheek
    main_stack.append(_fixed("crank", before, hub_front + before.thickness))
    main_keyed = main_stack[-1] if kit.main_flange else eccentric
    rocker_stack, keyway = [rocker], math.pi if dimensions.mechanism.side > 0 else 0.0
    if flange := kit.rocker_flange:
        rocker_stack.append(_fixed("rocker", flange, flange.thickness, dimensions.hub, keyway))
    rearmost, foremost = _depth(main_stack + rocker_stack)
    span = rearmost - _COLLAR - 15, foremost + _COLLAR + 15
    made = (
        *main_stack,
        *rocker_stack,
        _fixed("coupler", kit.coupler, front),
        _fixed("slider", kit.slider, slider_front),
        _fixed("frame", kit.stop, (size_class.stop - size_class.width) / 2, stop_corner),
        _fixed("slider", kit.pin, pin_front),
        _fixed("rocker", kit.cover, size_class.cover),
        _fixed("rocker", kit.rear_cover or kit.cover, -size_class.width),
        _fixed("coupler", kit.eccentric_bush, front),
        _fixed("coupler", kit.pin_bush, front, (dimensions.mechanism.coupler, 0)),
    )
    # Keep the kit's order, so that the drawing and the list of parts number them alike.
    order = [part.name for part in kit.parts]
    linkage, hub = dimensions.linkage, dimensions.hub
    return (
        *sorted(made, key=lambda member: order.index(member.placement.part.name)),
        _fixed("slider", washer, pin_front + thickness),
        _fixed("slider", washer, slider_rear),
        *_shaft("main", linkage.main_shaft, (0, 0), span, main_stack, main_keyed, 0),
        *_shaft("rocker", linkage.rocker_shaft, hub, span, rocker_stack, rocker_stack[-1], keyway),
    )


def _depth(stack: list[Member]) -> tuple[float, float]:
    return min(member.depth[0] for member in stack), max(member.depth[1] for member in stack)


def _fixed(link: Link, part: Part, front: float, at: Point = (0, 0), angle: float = 0) -> Member:
    return Member(link, Placement(part, (*at, front), angle))


def _shaft(
    name: str,
    size: float,
    at: Point,
    span: tuple[float, float],
    stack: list[Member],
    keyed: Member,
    keyway: float,
) -> tuple[Member, ...]:
    """Return a length of the machine's shaft, its key, and a collar on each side of `stack`."""
    link, (rear, front) = keyed.link, _depth(stack)
    title, key = f"{name.capitalize()} shaft", key_for(size)
    shaft = Part(f"{name}-shaft", title, keyed_shaft(size), span[1] - span[0], "", process="turned")
    floor, half = size / 2 - key.shaft_depth, key.width / 2
    top = floor + key.height
    section = closed_contour((floor, -half), (top, -half), (top, half), (floor, half))
    length = math.floor(keyed.placement.part.thickness)
    bar = Part(f"{name}-key", f"{title}'s key", section, length, "")
    collar = ring(f"{name}-collar", f"{title}'s collar", collar_diameter(size), size, _COLLAR, "")
    return (
        _fixed(link, shaft, span[1], at, keyway),
        _fixed(link, bar, keyed.depth[1], at, keyway),
        _fixed(link, collar, front + _COLLAR, at),
        _fixed(link, collar, rear, at),
    )
