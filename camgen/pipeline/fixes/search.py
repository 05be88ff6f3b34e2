"""The choice between the two searches, and the thorough one, which finds every alternative."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import count

from camgen.design.root import Design
from camgen.model.check import SEVERITY, Check, cross_referenced
from camgen.model.fix import Fix, Lever
from camgen.pipeline.fixes.first import first_fix
from camgen.pipeline.fixes.trials import Judge, Trials, rounded

_SHARES = (1 / 64, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 3 / 4, 1)
"""How far along a lever it is tried, in turn, before the first step that works is bisected."""
_MOST_HALVINGS = 12
_MOST_SEARCHED = 24
"""Beyond this many checks, only fixes that were tried already are looked at: it bounds the time."""


def with_fixes(
    checks: Sequence[Check], design: Design, judge: Judge, budget: int | None
) -> tuple[Check, ...]:
    """Return the checks of `design` with fixes in place of proposals. `judge` checks any design.

    With a `budget` of trials, the search ends at the first fix with which the whole design passes.
    """
    trials = Trials(checks, design, judge)
    proposing = [check for check in checks if check.proposals]
    # The first of each topic goes before the second of any, so that many joints starve nothing.
    turns: defaultdict[str, Iterator[int]] = defaultdict(count)
    proposing.sort(key=lambda check: (-SEVERITY[check.status], next(turns[check.topic])))
    fixes = (
        _all_fixes(trials, proposing) if budget is None else first_fix(trials, proposing, budget)
    )
    return tuple(
        replace(
            check,
            detail=check.findings() if check.findings and budget is None else check.detail,
            fixes=fixes.get(check.id, check.fixes),
            proposals=(),
            findings=None,
        )
        for check in cross_referenced(checks)
    )


def _all_fixes(trials: Trials, checks: Sequence[Check]) -> dict[str, tuple[Fix, ...]]:
    fixes = {}
    for rank, check in enumerate(checks):
        working, may_try = [], rank < _MOST_SEARCHED
        for proposal in trials.proposals(check):
            if isinstance(proposal, Lever):
                working += _least_move(trials, proposal, check) if may_try else []
            elif (may_try or proposal in trials.outcomes) and trials.fixes(proposal, check):
                working.append(proposal)
        fixes[check.id] = trials.as_alternatives(working)
    return fixes


def _least_move(trials: Trials, lever: Lever, check: Check) -> list[Fix]:
    """Return the least move that passes the design, or else the least that fixes the check."""

    def fixes(value: float) -> bool:
        return trials.fixes(lever.fix_at(value), check)

    def passes(value: float) -> bool:
        return fixes(value) and trials.passes(lever.fix_at(value))

    for is_enough in (passes, fixes):
        if (value := _nearest(lever, is_enough)) is not None:
            others = is_enough is passes and bool(trials.failed.keys() - {check.id})
            return [replace(lever.fix_at(value), fixes_others=others)]
    return []


def _nearest(lever: Lever, is_enough: Callable[[float], bool]) -> float | None:
    """Return the value nearest to the lever's start that is enough, if one is found."""
    short = lever.start
    for enough in (rounded(lever.value_at(share)) for share in _SHARES):
        if is_enough(enough):
            break
        short = enough
    else:
        return None
    for _ in range(_MOST_HALVINGS):
        middle = rounded((short + enough) / 2)
        if not min(short, enough) < middle < max(short, enough):
            break
        short, enough = (short, middle) if is_enough(middle) else (middle, enough)
    return enough
