"""The flights over a range of resistance, and how they change with the machine's speed."""

import math
from collections.abc import Sequence

from camgen.subjects.needle.channel import Channel
from camgen.subjects.needle.simulation import CRAWL, SLIGHTEST_DRAG, NeedleMotion, simulate

_RESISTANCE_STEP = 1.04
_MOST_RESISTANCES = 40
_SPEED_ERROR = 0.002


class NeedleMotions:
    """A needle's flights through each of the channels that its cams can make."""

    def __init__(
        self,
        channels: Sequence[Channel],
        mass: float,
        resistances: tuple[float, float],
        restitution: float,
    ) -> None:
        self.channels, self.mass, self.resistances = channels, mass, resistances
        self._restitution = restitution
        self._simulated: dict[float, list[NeedleMotion]] = {}

    @property
    def at_crawl(self) -> list[NeedleMotion]:
        """The flights as the machine is barred round by hand."""
        return self.with_drag(CRAWL)

    def with_drag(self, drag: float) -> list[NeedleMotion]:
        """The flight through each channel."""
        if drag not in self._simulated:
            self._simulated[drag] = [
                simulate(one, min(drag, CRAWL), self._restitution) for one in self.channels
            ]
        return self._simulated[drag]

    def drag(self, speed: float, resistance: float) -> float:
        return resistance / (self.mass * speed**2)

    def at(self, speed: float, most: int = _MOST_RESISTANCES) -> list[NeedleMotion]:
        """The flights from the least resistance to the greatest: the worst may lie between."""
        least, greatest = (self.drag(speed, one) for one in self.resistances)
        low = max(least, SLIGHTEST_DRAG)
        steps = min(math.ceil(math.log(max(greatest / low, 1), _RESISTANCE_STEP)), most - 1)
        between = (low * (greatest / low) ** (step / steps) for step in range(1, steps))
        drags = dict.fromkeys((least, *between, greatest))
        return [motion for drag in drags for motion in self.with_drag(drag)]

    def impact_velocity(self, speed: float, most: int = _MOST_RESISTANCES) -> float:
        """The greatest closing speed over the resistances."""
        return speed * max(motion.impact_slope for motion in self.at(speed, most))

    @property
    def peak_impact_slope(self) -> float:
        """The greatest closing slope in any flight so far."""
        return max(
            motion.impact_slope for motions in self._simulated.values() for motion in motions
        )

    def shift(self, motion: NeedleMotion) -> float:
        """How far the needle's lowest place is from where it is at a crawl."""
        return abs(motion.lowest - self.at_crawl[self.channels.index(motion.channel)].lowest)

    def shift_with_drag(self, drag: float) -> float:
        return max(map(self.shift, self.with_drag(drag)))

    def depth_shift(self, speed: float, most: int = _MOST_RESISTANCES) -> float:
        return max(map(self.shift, self.at(speed, most)))

    def depth_speed_limit(self, limit: float, known: float) -> float:
        """The speed up to which the depth shifts by at most `limit`; it may be infinite.

        The search goes up from a speed at which no rebound could coast that far. It takes in the
        flights at the `known` speed, so that it agrees with what is found there.
        """
        steady = 2 * max(channel.steepest for channel in self.channels) ** 2 / limit
        marks = [motion.drag for motion in self.at(known) if self.shift(motion) > limit]
        unsteady, shift = max(marks, default=0.0), 0.0
        while True:
            # Long strides while the depth has not begun to move.
            drag = steady / (3 if shift < limit / 20 else 1.2)
            if drag <= unsteady:
                break
            if drag < SLIGHTEST_DRAG:
                return math.inf
            if (shift := self.shift_with_drag(drag)) > limit:
                unsteady = drag
                break
            steady = drag
        while steady > max(unsteady * (1 + 2 * _SPEED_ERROR), SLIGHTEST_DRAG):
            drag = math.sqrt(steady * unsteady)
            steady, unsteady = (
                (steady, drag) if self.shift_with_drag(drag) > limit else (drag, unsteady)
            )
        return math.sqrt(self.resistances[0] / (self.mass * steady))

    def speed_of_impact_rise(self, known: float, times: float, furthest: float) -> float:
        """The speed above `known` from which a blow is `times` as steep; at most `furthest`."""
        usual, speed = self.impact_velocity(known) / known, known
        while speed < furthest:
            faster = self.with_drag(self.drag(1.01 * speed, self.resistances[0]))
            if max(motion.impact_slope for motion in faster) > times * usual:
                break
            speed *= 1.01
        return min(speed, furthest)
