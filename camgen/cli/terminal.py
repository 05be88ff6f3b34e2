"""Printing on any console and through any pipe."""

import codecs
import errno
import io
import os
import shutil
import sys
import textwrap
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

import typer

from camgen.errors import OutputError

_SPELT_OUT = {"β": "beta", "°": " deg", "Ø": "dia ", "µ": "u", "≥": ">=", "≤": "<=", "·": "*"}
_QUIET_SECONDS = 2.0
"""In a log, progress is reported no more often than this."""


def accept_any_console() -> None:
    """Spell out whatever the console's code page lacks."""
    codecs.register_error("camgen-spell-out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="camgen-spell-out")


def say(text: str = "") -> None:
    """Print a line on standard output."""
    try:
        typer.echo(text, file=sys.stdout)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        # If the reader has gone, as `head` does, the exit status still gives the verdict.
        if error.errno not in (errno.EPIPE, errno.EINVAL):
            raise OutputError(f"cannot print: {error.strerror}. Send it elsewhere") from None


def show_figures(figures: Iterable[tuple[str, str]]) -> None:
    """Print labelled figures in two columns."""
    rows = list(figures)
    width = max((len(label) for label, _ in rows), default=0) + 2
    for label, value in rows:
        say(wrapped(value, " " * width, first=label.ljust(width)))


def show_files(heading: str, files: Iterable[str]) -> None:
    """Print a heading and the names of files under it."""
    say(heading)
    say(wrapped("  ".join(files), "  "))


@contextmanager
def progress() -> Iterator[Callable[[str, int, int], None]]:
    """Yield `step(what, done, total)`, which shows progress on standard error."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import BarColumn, Progress, SpinnerColumn, TimeElapsedColumn

        fields = SpinnerColumn("line"), "{task.description}", BarColumn(), TimeElapsedColumn()
        with Progress(*fields, console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task("")
            yield lambda what, done, total: bar.update(
                task, description=what, completed=done, total=total
            )
        return
    shown = time.monotonic()

    def step(what: str, done: int, total: int) -> None:
        nonlocal shown
        if time.monotonic() - shown >= _QUIET_SECONDS:
            shown = time.monotonic()
            print(f"{what} ({done} of {total} done)", file=sys.stderr, flush=True)

    yield step


def columns() -> int:
    """Return the width to which lines are wrapped."""
    # A pipe gets whole lines, so that a message can be searched for.
    return max(shutil.get_terminal_size().columns - 1, 60) if sys.stdout.isatty() else sys.maxsize


def wrapped(text: str, indent: str, first: str | None = None) -> str:
    """Return the text wrapped to the console. Its first line may start with `first` instead."""
    first = indent if first is None else first
    return textwrap.fill(
        text, columns(), initial_indent=first, subsequent_indent=indent, break_on_hyphens=False
    )


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    from anyascii import anyascii

    assert isinstance(error, UnicodeEncodeError)
    missing = error.object[error.start : error.end]
    return "".join(_SPELT_OUT.get(sign) or anyascii(sign) or "?" for sign in missing), error.end
