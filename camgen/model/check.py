"""One result against one limit, as data, and the one place where that data is put into words."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias

from camgen.model.figures import digits_to_tell_apart, quantity
from camgen.model.fix import Change, Fix, Proposals

Status: TypeAlias = Literal["pass", "note", "fail"]
Bound: TypeAlias = Literal["at most", "at least", "over", ""]

SEVERITY: dict[Status, int] = {"pass": 0, "note": 1, "fail": 2}

_ROUNDING = 1e-9
"""Relative slack for floating-point noise, so that a value exactly on its limit holds."""
_VERBS = {
    "at most": ("is within", "is over"),
    "at least": ("is at least", "is under"),
    "over": ("is over", "is not over"),
}
"""For a value that keeps to its bound, and for one that does not."""
_MOST_NAMED = 8
"""Changes of one fix that a message spells out."""


@dataclass(frozen=True)
class Remedy:
    """Why a check does not hold, and what could be done about it."""

    cause: str = ""
    proposals: Proposals = ()
    advice: str = ""
    """A way out that is no value of a key, in the imperative."""
    findings: Callable[[], str] | None = None
    """The end of `cause`, if it takes long to work out. It is called only in a thorough search."""


LazyRemedy: TypeAlias = Remedy | Callable[[], Remedy]
"""A function is called only when the check does not hold."""


class ProgramLine(NamedTuple):
    file: str
    number: int
    """Counted from 1, as an editor does."""


@dataclass(frozen=True)
class Check:
    id: str
    """Dotted and stable, as users script against it: "cam.angle"."""
    topic: str
    """What is checked, in words. It is the same wherever the check is made."""
    status: Status
    value: float | None = None
    limit: float | None = None
    unit: str = ""
    """Of `value` and `limit`, as shown to the user."""
    bound: Bound = ""
    """How the value must compare with the limit; empty if the two mean little to a reader."""
    place: str = ""
    """The part or joint that it is made on, if it is made on several."""
    cause: str = ""
    """What was found, beyond the figures."""
    advice: str = ""
    fixes: tuple[Fix, ...] = ()
    """Alternatives, each of which was tried on the design and mends this check."""
    lines: tuple[ProgramLine, ...] = ()
    """The lines of G-code that `cause` names."""
    proposals: Proposals = field(default=(), compare=False, repr=False)
    """Not tried yet, and so never shown."""
    findings: Callable[[], str] | None = field(default=None, compare=False, repr=False)

    @property
    def title(self) -> str:
        return f"{self.place}: {self.topic}" if self.place else sentence_case(self.topic)

    @property
    def message(self) -> str:
        """The comparison, the cause, and then every way out."""
        ways = [_fix_in_words(fix) for fix in self.fixes] + [self.advice] * bool(self.advice)
        rest = "; ".join(filter(None, (self.cause, ", or ".join(ways))))
        return ": ".join(filter(None, (self._comparison, rest)))

    def figures(self, digits: int = 4) -> tuple[str, str]:
        """The value and the limit for a table: "55.71°" and "at most 56°". Empty if unbound."""
        if not self.bound:
            return "", ""
        value, limit = self._quantities(digits)
        return value, f"{self.bound} {limit}"

    @property
    def _comparison(self) -> str:
        if not self.bound or self.value is None or self.limit is None:
            return ""
        value, limit = self._quantities(3)
        return (
            f"{value} {_VERBS[self.bound][not _holds(self.value, self.bound, self.limit)]} {limit}"
        )

    def _quantities(self, digits: int) -> tuple[str, str]:
        assert self.value is not None and self.limit is not None
        if self.status != "pass" and self.value != self.limit:
            digits = digits_to_tell_apart(self.value, self.limit, digits)
        return quantity(self.value, self.unit, digits), quantity(
            self.limit, self.unit, max(digits, 4)
        )


def compare(
    id: str,
    topic: str,
    value: float,
    bound: Bound,
    limit: float,
    unit: str,
    remedy: LazyRemedy,
    *,
    otherwise: Status = "fail",
    place: str = "",
) -> Check:
    """The check that `value` keeps to its bound. A value that is not a number never does."""
    value, limit = float(value), float(limit)
    if _holds(value, bound, limit):
        return Check(id, topic, "pass", value, limit, unit, bound, place)
    remedy = remedy if isinstance(remedy, Remedy) else remedy()
    return remark(
        id, topic, otherwise, remedy, place=place, value=value, limit=limit, unit=unit, bound=bound
    )


def remark(
    id: str,
    topic: str,
    status: Status,
    remedy: Remedy,
    *,
    place: str = "",
    value: float | None = None,
    limit: float | None = None,
    unit: str = "",
    bound: Bound = "",
) -> Check:
    """A check whose status its caller has decided."""
    return Check(
        id,
        topic,
        status,
        value,
        limit,
        unit,
        bound,
        place,
        remedy.cause,
        remedy.advice,
        proposals=remedy.proposals,
        findings=remedy.findings,
    )


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]


def _holds(value: float, bound: Bound, limit: float) -> bool:
    slack = _ROUNDING * abs(limit)
    if bound == "at most":
        return value <= limit + slack
    return value > limit + slack if bound == "over" else value >= limit - slack


def _fix_in_words(fix: Fix) -> str:
    named = [_change_in_words(change) for change in fix.changes[:_MOST_NAMED]]
    if more := len(fix) - len(named):
        named.append(f"{more} more keys, which `camgen check --json` lists")
    cost = f" (but then {fix.breaks[0]} fails)" if fix.breaks else ""
    cost += " (with which every check passes)" if fix.mends_others else ""
    return f"set {' and '.join(named)}{cost}"


def _change_in_words(change: Change) -> str:
    return " ".join(filter(None, (change.key, "to", change.bound, _as_toml(change.value))))


def _as_toml(value: Any) -> str:
    """The value as it is typed in a design file or after `--set`."""
    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{key} = {_as_toml(item)}' for key, item in value.items())}}}"
    if isinstance(value, tuple | list):
        return f"[{', '.join(map(_as_toml, value))}]"
    return f"{value:.10g}" if isinstance(value, float) else json.dumps(value)
