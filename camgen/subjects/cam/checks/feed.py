"""The check that a track fills one feed."""

from collections.abc import Iterator

from camgen.design.cam import Cam
from camgen.design.cam_in_machine import MOST_MISFIT
from camgen.design.machine import Machine
from camgen.model.check import Check, Remedy, compare
from camgen.model.figures import quantity
from camgen.model.fix import Fix, all_of, set_to
from camgen.subjects.cam.checks.lengthening import stroke_key


def check_feed(machine: Machine, cam: Cam) -> list[Check]:
    """Return the check of the track's length against one feed; none if no feeds are given."""
    feed, period = machine.feed_length, sum(cam.lengths)
    if feed is None:
        return []

    def proposals() -> Iterator[Fix]:
        lengths, heights = cam.lengths, cam.heights
        dwells = [index for index in range(len(lengths)) if heights[index] == heights[index + 1]]
        if dwells:
            longest = max(dwells, key=lengths.__getitem__)
            filling = round(lengths[longest] + feed - period, 3)
            yield set_to(stroke_key(cam, longest, "length"), filling)
        yield all_of(
            set_to(stroke_key(cam, index, "length"), round(length * feed / period, 5))
            for index, length in enumerate(lengths)
        )

    cause = (
        f"the track is {quantity(period, 'mm', 6)} long, and one of {machine.feeds} feeds is "
        f"{quantity(feed, 'mm', 6)}"
    )
    topic, misfit = "length difference between track and feed", round(abs(period - feed), 9)
    remedy = Remedy(cause, proposals)
    return [compare("cam.feed", topic, misfit, "at most", MOST_MISFIT, "mm", remedy)]
