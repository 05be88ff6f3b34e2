"""The short search, for designs whose every trial is expensive.

It is bounded by a count of trials and not by the clock, so that its result is repeatable.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from camgen.model.check import Check
from camgen.model.fix import Fix, Lever
from camgen.pipeline.fixes.trials import Trials, reluctance, rounded

_FIRST_SHARE = 1 / 16
_BLIND_STRIDE = 4
"""How many times further a lever is moved if no check shows how far it must go."""
_STEPS_BACK = 3
"""The bisections after such a stride, which may have gone much too far."""
_PERSISTENCE = 2
"""A lever that is still helping may use this many times the budget of trials."""
_MARGIN = 0.1
"""The share by which a step goes beyond the place where the checks are predicted to pass."""
_CLOSE_ENOUGH = 0.02
"""A lever is moved back no further once its value is known within this share."""


def first_fix(trials: Trials, checks: Sequence[Check], budget: int) -> dict[str, tuple[Fix, ...]]:
    """Return, by check id, the first fix with which the whole design passes.

    If none is found, each check gets the first that fixes it alone. Notes get none. Each kind of
    change (to the part, to the machine, to physical values) has `budget` trials to find one.
    """
    failed = [check for check in checks if check.status == "fail"]
    proposals = [proposal for check in failed for proposal in trials.proposals(check)]
    # A ready fix takes one trial, and a lever several.
    proposals.sort(key=lambda proposal: (reluctance(proposal), isinstance(proposal, Lever)))
    limits: dict[int, int] = {}
    for proposal in proposals:
        limit = limits.setdefault(reluctance(proposal), len(trials.outcomes) + budget)
        if len(trials.outcomes) >= limit:
            continue
        fix = _move(trials, proposal, budget) if isinstance(proposal, Lever) else proposal
        if trials.passes(fix):
            fix = replace(fix, fixes_others=len(trials.failed) > 1)
            return dict.fromkeys(trials.failed, (fix,))
    tried = list(trials.outcomes)
    return {
        check.id: trials.as_alternatives(fix for fix in tried if trials.fixes(fix, check))[:1]
        for check in failed
    }


class _Point(NamedTuple):
    """A place on a lever, with the design's checks there."""

    share: float
    checks: Mapping[str, Check]


def _move(trials: Trials, lever: Lever, steps: int) -> Fix:
    """Move the lever by the secant method, and return the first move that passes, or the last."""
    short, is_stride = _Point(0.0, trials.failed), False
    share = _FIRST_SHARE if lever.estimate is None else lever.share_at(lever.estimate)
    keys = lever.fix_at(lever.end).keys()
    # The checks that this lever should fix, even if their values do not respond at first.
    own = {
        id
        for id, check in trials.failed.items()
        for other in trials.proposals(check)
        if isinstance(other, Lever) and other.fix_at(other.end).keys() == keys
    }
    for step in range(1, _PERSISTENCE * steps + 1):
        fix = _fix_at(lever, share)
        after = trials.outcome(fix) or {}
        if trials.passes(fix):
            back = _STEPS_BACK if is_stride else steps - step - 1
            is_estimate = step == 1 and lever.estimate is not None
            return _move_back(trials, lever, short.share, share, 0 if is_estimate else back)
        failing = {id: after[id] for id in trials.failed.keys() & trials.failing(fix)}
        predicted = _predicted_share(short, _Point(share, failing))
        is_blind = own & failing.keys() or any(math.isinf(_miss(left)) for left in failing.values())
        if share >= 1 or not (predicted or is_blind):
            break
        short, is_stride = _Point(share, failing), not predicted
        further = (
            share + (predicted - share) * (1 + _MARGIN) if predicted else _BLIND_STRIDE * share
        )
        share = min(max(further, share * (1 + _MARGIN)), 1.0)
    return fix


def _move_back(trials: Trials, lever: Lever, short: float, enough: float, steps: int) -> Fix:
    """Return the least move that passes, by bisection between two shares of the lever."""
    for _ in range(steps):
        middle = (short + enough) / 2
        if math.isclose(lever.value_at(middle), lever.value_at(enough), rel_tol=_CLOSE_ENOUGH):
            break
        short, enough = (
            (short, middle) if trials.passes(_fix_at(lever, middle)) else (middle, enough)
        )
    return _fix_at(lever, enough)


def _fix_at(lever: Lever, share: float) -> Fix:
    return lever.fix_at(rounded(lever.value_at(share)))


def _predicted_share(near: _Point, far: _Point) -> float:
    """Return the share at which the checks that improve between two points pass, or else zero."""
    shares = [0.0]
    for id in near.checks.keys() & far.checks.keys():
        first, second = _miss(near.checks[id]), _miss(far.checks[id])
        if -math.inf < second < first < math.inf:
            shares.append(near.share + (far.share - near.share) * first / (first - second))
    return max(shares)


def _miss(check: Check) -> float:
    """Return how far the value is beyond its limit; infinite if that is not known.

    It is a logarithm where it can be, as most figures follow a power of the lever's value.
    """
    if check.value is None or check.limit is None or not check.bound:
        return math.inf
    sense = 1 if check.bound == "at most" else -1
    if check.value > 0 and check.limit > 0:
        return sense * math.log(check.value / check.limit)
    return sense * (check.value - check.limit)
