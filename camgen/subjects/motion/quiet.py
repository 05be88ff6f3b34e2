"""The quiet strokes of a track, each joined to its neighbours without a jump."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from camgen.subjects.motion.laws import STANDARD_LAWS
from camgen.subjects.motion.ramped import EndState, RampedStroke, RampLimits, ramped_stroke
from camgen.subjects.motion.track import Stroke

_PASSES = 3
_EASY_TURN = 0.9
"""The share that a reversal uses of the highest acceleration that does not overshoot the ramp."""


def quiet_strokes(
    strokes: Sequence[Stroke], quiet: Mapping[int, float], limits: RampLimits
) -> dict[int, Stroke]:
    """Return the solved quiet strokes by index. `quiet` gives the slope limit of each.

    Between two quiet strokes the needle reverses at full acceleration. The allowable value depends
    on their slopes, so they are first solved from rest, and then again. Other strokes do not
    change.
    """
    solved: dict[int, RampedStroke | None] = {}
    resting: set[int] = set()
    passes = _PASSES
    while passes:
        joints = [_joint(strokes, quiet, index, solved, limits) for index in range(len(strokes))]
        for index in resting:
            joints[index] = EndState()
        solved = {
            index: _solve(
                strokes, index, joints[index - 1], joints[index], replace(limits, slope=slope)
            )
            for index, slope in quiet.items()
        }
        # Where a lift is too small to meet a quiet neighbour, both come to rest at their joint.
        unmet = {
            joint % len(strokes)
            for index, found in solved.items()
            for joint in (index - 1, index)
            if found is None
            and joint % len(strokes) in quiet
            and (joint + 1) % len(strokes) in quiet
        }
        passes = max(passes - 1, bool(unmet - resting))
        resting |= unmet
    return {
        # A stroke that cannot match another law starts and ends at rest. Its joints report that.
        index: replace(strokes[index], law=found.law if found else STANDARD_LAWS["4-5-6-7"])
        for index, found in solved.items()
    }


def _solve(
    strokes: Sequence[Stroke], index: int, start: EndState, end: EndState, limits: RampLimits
) -> RampedStroke | None:
    stroke, sense = strokes[index], math.copysign(1, strokes[index].lift)
    own = replace(
        limits,
        clearance=limits.clearance - _risen(strokes, index, -1),
        end_clearance=limits.end_clearance and limits.end_clearance - _risen(strokes, index, 1),
    )
    start, end = (
        EndState(sense * state.slope, sense * state.acceleration) for state in (start, end)
    )
    # A neighbour that would reverse the stroke is not met.
    start = start if (start.slope or start.acceleration) > 0 else EndState()
    end = end if (end.slope or -end.acceleration) > 0 else EndState()
    return ramped_stroke(abs(stroke.lift), stroke.length, start, end, own)


def _risen(strokes: Sequence[Stroke], index: int, step: int) -> float:
    """Return the lift in this stroke's direction before it (−1) or after it (1), to a reversal.

    A dwell at the track's end counts as a reversal, as the next cam may be a little higher or
    lower.
    """
    risen, count = 0.0, len(strokes)
    for away in range(1, count):
        other = (index + step * away) % count
        lift = strokes[other].lift
        if lift * strokes[index].lift < 0 or (not lift and other in (0, count - 1)):
            break
        risen += abs(lift)
    return risen


def _joint(
    strokes: Sequence[Stroke],
    quiet: Mapping[int, float],
    index: int,
    solved: dict[int, RampedStroke | None],
    limits: RampLimits,
) -> EndState:
    """Return the track's slope and acceleration at the end of the stroke `index`."""
    following = (index + 1) % len(strokes)
    before, after = strokes[index], strokes[following]
    if index not in quiet:
        return EndState(*before.ends[:2, 1].tolist())
    if following not in quiet:
        return EndState(*after.ends[:2, 0].tolist())
    if before.lift * after.lift > 0:
        gentler = min(before.lift / before.length, after.lift / after.length, key=abs)
        return EndState(math.copysign(min(abs(gentler), quiet[index], quiet[following]), gentler))
    arriving, leaving = solved.get(index), solved.get(following)
    if arriving is None or leaving is None:
        return EndState()
    allowed = _EASY_TURN * math.sqrt(
        2
        * limits.jerk
        * min(arriving.ramp if limits.end_clearance else arriving.peak, leaving.ramp)
    )
    turn = min(limits.braking, limits.acceleration, allowed)
    return EndState(0.0, math.copysign(turn, after.lift))
