"""Trials of fixes on one design, each of which is made only once."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache
from typing import TypeAlias

from camgen.design.loading import load
from camgen.design.root import Design
from camgen.errors import DesignError
from camgen.model.check import SEVERITY, Check
from camgen.model.fix import Fix, Lever, Proposal

Judge: TypeAlias = Callable[[Design], Iterable[Check]]


class Trials:
    """A design with its checks, and what has become of them under each fix tried so far."""

    def __init__(self, checks: Sequence[Check], design: Design, judge: Judge) -> None:
        self._design, self._judge = design, judge
        self.failed = {check.id: check for check in checks if check.status == "fail"}
        self._passed = {check.id for check in checks} - self.failed.keys()
        self.outcomes: dict[Fix, dict[str, Check] | None] = {}
        self._proposed = cache(lambda propose: list(propose()))

    def proposals(self, check: Check) -> list[Proposal]:
        """Return what the check proposes, in the order in which a designer would choose."""
        own = self._proposed(check.proposals) if callable(check.proposals) else check.proposals
        return sorted(filter(None, own), key=reluctance)

    def outcome(self, fix: Fix) -> dict[str, Check] | None:
        """Return the checks by id once the fix is made, or None if the design is then unusable."""
        if fix not in self.outcomes:
            try:
                checks = self._judge(load(self._design, fix))
                self.outcomes[fix] = {check.id: check for check in checks}
            except DesignError:
                self.outcomes[fix] = None
        return self.outcomes[fix]

    def fixes(self, fix: Fix, check: Check) -> bool:
        """Return whether that fix puts that check right."""
        after = self.outcome(fix)
        if after is None:
            return False
        status = after[check.id].status if check.id in after else None
        if status == "pass":
            return True
        # Gone, or now only a note: that is no cure if the failure has merely moved elsewhere.
        is_eased = status is None or SEVERITY[status] < SEVERITY[check.status]
        return is_eased and not self.failing(fix) & self._passed

    def passes(self, fix: Fix) -> bool:
        """Return whether the whole design passes once the fix is made."""
        return self.outcome(fix) is not None and not self.failing(fix)

    def as_alternatives(self, fixes: Iterable[Fix]) -> tuple[Fix, ...]:
        """Return each fix once. Those that make another check fail come last, and name it."""
        named = []
        for fix in dict.fromkeys(fixes):
            after = self.outcome(fix) or {}
            # A check that merely could not be calculated is not the one to name.
            breaks = sorted(self.failing(fix) - self.failed.keys())
            first = min(
                (after[id] for id in breaks), key=lambda check: check.blocked_by, default=None
            )
            fix = replace(fix, breaks=tuple(breaks), broken_title=first.title if first else "")
            if len(self.failed) > 1 and self.passes(fix):
                fix = replace(fix, fixes_others=True)
            named.append(fix)
        return tuple(sorted(named, key=lambda fix: bool(fix.breaks)))

    def failing(self, fix: Fix) -> set[str]:
        """Return the ids of the checks that fail once the fix is made."""
        return {id for id, check in (self.outcome(fix) or {}).items() if check.status == "fail"}


def reluctance(proposal: Proposal) -> int:
    """Return how late a designer would choose the proposal; see `Fix.reluctance`."""
    return (proposal.fix_at(proposal.end) if isinstance(proposal, Lever) else proposal).reluctance


def rounded(value: float) -> float:
    """Return the value to the three figures with which a lever is moved."""
    return float(f"{value:.3g}")
