"""Errors whose message is written for the user: the cause, then the remedy."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong with the input, as data."""

    key: str
    """The dotted key or option at fault. It is empty if the fault is in a whole file or design."""
    kind: str
    values: dict[str, Any] = field(default_factory=dict, hash=False)
    """The values for the placeholders in the message."""


class CamgenError(Exception):
    """The base of errors that the command line prints without a traceback, with exit status 2."""


class DesignError(CamgenError):
    """The input is unusable. `faults` has the same content as the message."""

    def __init__(self, *args: object, faults: Iterable[Fault] = ()) -> None:
        super().__init__(*args)
        self.faults = tuple(faults)


class OutputError(CamgenError):
    """A file cannot be made or written."""
