"""A curved part's blank on the rotary axis.

No spindle fits inside the cylinder, so the tools come from outside, and the walls, being radial,
are the same from there. The flat planner works on the concave side, unrolled and seen from
outside: x runs round the drum, y along it, and Z = 0 is the convex side.
"""

import math
from dataclasses import dataclass, replace

from camgen.design.faults import refuse
from camgen.design.machining import Machining
from camgen.machining.post import Post, Rotary, built_in_posts, load_post
from camgen.machining.setup.budget import FOUR_AXIS_ARCS
from camgen.machining.setup.extras import as_possible
from camgen.machining.setup.plan import Setup, plan_setup
from camgen.model.body import FlatBody, WrappedBody
from camgen.model.check import Remedy
from camgen.model.fix import all_of, set_to
from camgen.model.mirror import mirrored
from camgen.model.mounting import without_recesses
from camgen.model.part import Part


@dataclass(frozen=True)
class Drum:
    setup: Setup
    """Of the unrolled part."""
    axis: Rotary
    radius: float
    """Of the concave side."""

    @property
    def outer_radius(self) -> float:
        return self.radius + self.setup.part.thickness

    @property
    def middle(self) -> float:
        """The unrolled x of the blank's middle."""
        return (self.setup.stock[0] + self.setup.stock[2]) / 2

    @property
    def shift(self) -> float:
        """The shift from the part's y to the machine's coordinate along the axis."""
        return self.setup.machining.rotary.position - self.setup.stock[1]

    @property
    def sense(self) -> int:
        """The sign of the axis's turn that takes the tool toward the unrolled +x."""
        return 1 if self.setup.machining.rotary.direction == "standard" else -1

    @property
    def along(self) -> str:
        """The linear axis that is parallel to the rotary one."""
        return "X" if self.axis.axis == "A" else "Y"

    @property
    def widest_reach(self) -> float:
        """How far to the side of the rotary axis a tool has to break through."""
        radii = [tool.radius for tool in self.setup.tools.values() if tool.kind != "spot drill"]
        return max(radii + [wall.hole.diameter / 2 for wall in self.setup.walls if wall.hole])

    @property
    def sag(self) -> float:
        """How far the concave side falls away under the rim of a flat tool."""
        return self.radius - math.sqrt(max(self.radius**2 - self.widest_reach**2, 0))

    @property
    def spare(self) -> float:
        """What clearing, which points at the axis, leaves over the allowance on the convex side."""
        mills = (tool.radius for tool in self.setup.tools.values() if tool.kind == "end mill")
        return max(mills) * self.setup.part.thickness / self.radius

    @property
    def worked_angle(self) -> float:
        """Round the drum: the blank, and the room that the cutters need at both its ends."""
        left, _, right, _ = self.setup.stock
        return (right - left + 8 * self.widest_reach) / self.radius

    @property
    def finely_fitted(self) -> Setup:
        """The set-up that the flat toolpath is planned for."""
        fine = {"tolerance": min(self.setup.tolerance, FOUR_AXIS_ARCS)}
        return replace(self.setup, machining=self.setup.machining.model_copy(update=fine))

    def reading(self, x: float) -> float:
        """The axis's angle that puts the unrolled x at the top."""
        turned = self.sense * (x - self.middle) / self.radius
        return math.radians(self.setup.machining.rotary.angle) + turned


def require_rotary(part: Part, machining: Machining, post: Post) -> None:
    """Raise `DesignError` if the part is curved, and the control cannot cut it as asked."""
    if not isinstance(part.body, WrappedBody):
        return
    if not post.can_wrap:
        able = ", ".join(_able_posts())
        raise refuse("machining.post", "no_rotary_axis", part=part.name, post=post.name, able=able)
    if machining.compensation:
        raise refuse("machining.compensation", "rotary_compensation", part=part.name)


def unfit_control(machining: Machining, post: Post) -> Remedy | None:
    """Why the control cannot cut a curved part as asked, if it cannot."""
    causes, fixes = [], []
    if not post.can_wrap:
        causes.append(
            f"the {post.name} post has no rotary axis A or B, which {', '.join(_able_posts())} have"
        )
        fixes.append(set_to("machining.post", "linuxcnc"))
    if machining.compensation:
        causes.append("G41 cannot follow a wall on four axes")
        fixes.append(set_to("machining.compensation", False))
    return Remedy(", and ".join(causes), [all_of(fixes)]) if causes else None


def _able_posts() -> list[str]:
    return [name for name in built_in_posts() if load_post(name).can_wrap]


def mount(part: Part, machining: Machining, post: Post) -> Drum:
    """The part on its drum. Raises `DesignError` if the post cannot drive such a set-up."""
    assert isinstance(part.body, WrappedBody)
    require_rotary(part, machining, post)
    assert post.rotary is not None
    # Heads are sunk in the concave side, which no tool reaches from outside.
    bare = without_recesses(part)
    machining = as_possible(part, machining).model_copy(update={"zero": "part"})
    setup = plan_setup(_from_outside(bare), machining)
    setup = replace(setup, leaves_recesses=bare != part)
    if setup.holding == "carrier":
        # No vice grips a curved blank's own thickness.
        setup = replace(setup, holding="bonded")
    return Drum(setup, post.rotary, part.body.radius)


def _from_outside(part: Part) -> Part:
    return replace(mirrored(part, 0.0), sizes=(), body=FlatBody())
