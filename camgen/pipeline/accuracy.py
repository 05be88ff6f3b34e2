"""All that a program adds to a part's error, against what the drawing and the design allow."""

import math
from dataclasses import dataclass

from camgen.design.root import Design
from camgen.machining.planning.forecast import WallError
from camgen.machining.post import Post
from camgen.machining.processes.process import Prediction
from camgen.machining.setup.budget import path_limit
from camgen.machining.setup.plan import Setup
from camgen.machining.setup.tools import LONG_SERIES
from camgen.model.check import Check, Remedy, Status, compare
from camgen.model.figures import quantity, round_down, round_up
from camgen.model.fix import Fix, all_of, lower_to, raise_to, set_to
from camgen.model.part import Part

_SPARE = 1.1
"""A fix aims this far inside the limit, as the change may alter the arcs."""
_LESS_TWIST = "make the cam thinner or less steep"


@dataclass(frozen=True)
class Accuracy:
    part: Part
    prediction: Prediction
    post: Post
    is_finished: bool
    """The build has a finishing pass. For roughing alone, a miss is only a warning."""
    simulated: float | None = None
    """The real program's miss, if it was rehearsed."""

    @property
    def error(self) -> WallError:
        """The error on the wall that is held most closely."""
        return self.prediction.error

    @property
    def setup(self) -> Setup:
        return self.prediction.setup

    @property
    def printed(self) -> float:
        return self.error.printed if self.simulated is None else self.simulated

    @property
    def total(self) -> float:
        return self.printed + self.error.blending

    @property
    def limit(self) -> float:
        """That of the simulation."""
        margin = self.prediction.margin
        return path_limit(self.setup.closest_wall.feature, self.setup, self.post, margin)

    @property
    def is_certain(self) -> bool:
        """Whether the program keeps to its limit even if every cause meets at one place."""
        return self.error.printed <= self.limit or not self.is_finished

    @property
    def doubt(self) -> float:
        """How much less than `printed` the miss may be, as the rest may work against the twist."""
        return 2 * (self.error.printed - self.error.twist) if self.simulated is None else 0.0

    @property
    def is_hopeless(self) -> bool:
        return self.is_finished and self.printed - self.doubt > self.limit

    @property
    def is_exceeded(self) -> bool:
        """Whether one of the checks below fails for the miss."""
        is_out = self.total > self.setup.closest_wall.feature.tolerance / 2
        return is_out or self.printed > self.prediction.twist_limit

    @property
    def closest(self) -> tuple[float, float]:
        """The error and its allowance, on the face or the size that it takes most of."""
        sizes = [float(one.tolerance[1:]) for one in self.part.sizes if one.tolerance[:1] == "±"]
        # A size lies between exact lines or centres, so only the rounding of its ends counts.
        rounding = math.sqrt(2) * self.post.step(self.setup.machining.units)
        pairs = [
            (self.total, self.setup.closest_wall.feature.tolerance / 2),
            *((rounding, one) for one in sizes),
        ]
        return max(pairs, key=lambda pair: pair[0] / pair[1])

    def tolerance(self, design: Design, subject: str) -> Check:
        """The check against the drawing."""
        value, limit = self.closest
        doubt = self.doubt if value == self.total else 0.0
        fixes = [set_to("machining.units", "mm"), set_to("machining.post", "linuxcnc")]
        advice = "give the post more decimals, if the control reads them"
        if self.error.twist > self.error.rounding:
            fixes, advice = [], _LESS_TWIST
        if subject == "cam":
            fixes += self._for_cam(design)
        elif subject == "linkage":
            fixes.append(raise_to("linkage.tolerance", round_up(2 * _SPARE * value, 3)))
        cause = f"a part cut by its program could miss its own drawing ({self._causes})"
        id, topic = f"{self.part.name}.tolerance", "program's error, against the drawing"
        return self._check(id, topic, value, limit, doubt, Remedy(cause, fixes, advice))

    def twist(self, design: Design) -> list[Check]:
        """The check on a curved part against the tolerance that the design asks of its program."""
        if math.isinf(limit := self.prediction.twist_limit):
            return []
        cause = (
            f"a sloping radial wall twists, and a straight cutter cannot follow ({self._causes})"
        )
        remedy = Remedy(cause, self._for_cam(design), _LESS_TWIST)
        id, topic = f"{self.part.name}.twist", "error of the four-axis wall"
        return [self._check(id, topic, self.printed, limit, self.doubt, remedy)]

    def _check(
        self, id: str, topic: str, value: float, limit: float, doubt: float, remedy: Remedy
    ) -> Check:
        """A miss that may yet be within the limit is a note, until a rehearsal settles it."""
        otherwise: Status = "fail" if self.is_finished and value - doubt > limit else "note"
        return compare(
            id, topic, round(value, 5), "at most", limit, "mm", remedy,
            otherwise=otherwise, place=self.part.title,
        )  # fmt: skip

    @property
    def _causes(self) -> str:
        error = self.error
        causes = {
            "twist": error.twist,
            "arcs": error.arcs,
            "straight steps": error.chords,
            "rounding up to": error.rounding,
            "blending up to": error.blending,
        }
        return ", ".join(
            f"{name} {quantity(size, 'mm', 2)}" for name, size in causes.items() if size
        )

    def _for_cam(self, design: Design) -> list[Fix]:
        """A smaller cutter, which twists less; and tolerances that take the error as it is."""
        error, tool = self.error, self.setup.closest_wall.tool
        fixes = []
        if error.twist:
            share = (self.limit - (error.printed - error.twist)) / (_SPARE * error.twist)
            size = round_down(tool.diameter * share, 1)
            if tool.diameter > size >= self.setup.depth / LONG_SERIES:
                fixes.append(lower_to("machining.finish.diameter", size))
        wider, needed = [], _SPARE * error.printed
        if needed > self.prediction.twist_limit:
            tolerance = round_up(needed - self.prediction.margin, 3)
            wider.append(raise_to("machining.tolerance", tolerance))
        # Left to itself, the zone grows with the tolerance.
        zone = 2 * (needed + error.blending)
        if design.cam and design.cam.profile_tolerance and zone > design.cam.profile_tolerance:
            wider.append(raise_to("cam.profile_tolerance", round_up(zone, 3)))
        return [*fixes, all_of(wider)]
