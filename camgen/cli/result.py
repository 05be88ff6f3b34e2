"""The result of a check or a build, as the terminal shows it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path

import typer

from camgen.cli.terminal import columns, say, show_figures, wrapped
from camgen.export.recipients import RECORD, FileGroup
from camgen.model.check import Check, folded_failures, sentence_case
from camgen.model.content import Table
from camgen.model.figures import counted
from camgen.pipeline.report import Report

_MARKS = {"pass": ("pass", "green"), "note": ("note", "yellow"), "fail": ("FAIL", "red")}
_INDENT = " " * len("FAIL  ")
_MOST_NAMED = 4
"""A group of more files is shown by the ending that they share."""


def show_report(
    report: Report,
    headline: Sequence[tuple[str, str]],
    in_full: bool = True,
    tables: Iterable[Table] = (),
    has_more_fixes: bool = False,
) -> None:
    """Print the verdict, the figures and the checks.

    `has_more_fixes` says that the search for fixes was the short one.
    """
    say(typer.style(_verdict(report), bold=True) + f" (design {report.fingerprint})")
    if headline:
        say()
        show_figures(headline)
    for table in tables:
        say()
        _show_table(table)
    if in_full or any(check.status != "pass" for check in report.checks):
        say()
        show_checks(report.checks, in_full)
    more = [] if in_full else ["--all shows every check in full."]
    if has_more_fixes and not report.ok:
        more.append("--all-fixes searches for other fixes.")
    if report.assumed:
        where = "report.html" if "report.html" in report.files else "--json"
        more.append(
            f"The result uses {counted(len(report.assumed), 'assumed value')}; see {where}."
        )
    if more:
        say("\n" + wrapped(" ".join(more), ""))


def show_checks(checks: Sequence[Check], in_full: bool) -> None:
    """Print the notes and then the failures, where the eye ends up. Any passes go first."""
    if in_full:
        _show_passes([check for check in checks if check.status == "pass"])
    for check in checks:
        if check.status == "note":
            text = check.message if in_full else f"{check.finding} {check.remedy}".strip()
            _show_marked("note", f"{check.title}. {text}")
    _show_failures(folded_failures(checks))


def _show_failures(failures: Sequence[tuple[Check, list[Check]]]) -> None:
    # One fix for everything is said once, at the end.
    shared = {check.fixes for check, _ in failures}
    is_shared = len(failures) > 1 and len(shared) == 1 and all(shared)
    whole = [fix for check, _ in failures for fix in check.fixes if fix.fixes_others]
    for check, blocked in failures:
        _show_marked("fail", check.title)
        lines = [check.finding, check.detail]
        if blocked:
            topics = "; ".join(dict.fromkeys(other.topic for other in blocked))
            lines.append(f"Not calculated because of this: {topics}.")
        if not is_shared:
            ways = (
                f"{fix.in_words} (not enough for the other checks)"
                if whole and not (fix.fixes_others or fix.breaks)
                else fix.in_words
                for fix in check.fixes
            )
            lines += _ways_out([*ways, check.advice])
        for line in filter(None, lines):
            say(wrapped(line, _INDENT))
    if is_shared:
        say()
        for line in _ways_out([fix.in_words for fix in shared.pop()]):
            say(wrapped(line, _INDENT, first=""))
    elif whole and len(failures) > 1:
        best = replace(min(whole, key=lambda fix: fix.reluctance), fixes_others=False)
        say("\n" + wrapped(f"To pass every check: {best.in_words}.", _INDENT, first=""))


def show_file_groups(folder: Path, groups: Sequence[FileGroup], has_folders: bool) -> None:
    """Print a build's files under the headings of their recipients."""
    names = [name for group in groups for name in group.files]
    start = " Start with report.html." if "report.html" in names else ""
    say(f"\nWrote {counted(len(names), 'file')} to {folder}.{start}")
    for recipient, own in groupby(groups, key=lambda group: group.recipient):
        place = f" (in {recipient.folder}/)" if has_folders and recipient.folder else ""
        heading = typer.style(recipient.title + place, bold=True)
        if recipient == RECORD:
            say(f"{heading}: {', '.join(name for group in own for name in group.files)}")
            continue
        say(heading)
        for group in own:
            files = ", ".join(group.files)
            if group.ending and len(group.files) > _MOST_NAMED:
                files = f"*{group.ending} ({len(group.files)} files)"
            say(wrapped(f"{group.use}: {files}", "    ", first="  "))


def _verdict(report: Report) -> str:
    statuses = [check.status for check in report.checks]
    if failures := statuses.count("fail"):
        folded = failures - len(folded_failures(report.checks))
        verdict = f"Failed: {report.name} fails {failures} of {counted(len(statuses), 'check')}"
        return f"{verdict}, {folded} of them not calculated" if folded else verdict
    notes = f", with {counted(statuses.count('note'), 'note')}" if "note" in statuses else ""
    return f"Passed: {report.name} passes {counted(len(statuses), 'check')}{notes}"


def _ways_out(ways: Iterable[str]) -> list[str]:
    return [f"{'Or' if index else 'Fix'}: {way}." for index, way in enumerate(filter(None, ways))]


def _show_table(table: Table) -> None:
    rows = [table.header, *table.rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    # Figures stand flush right, and words flush left.
    is_figure = [cell[:1].isdigit() or cell[:1] == "-" for cell in table.rows[0]]
    for row in rows:
        cells = zip(row, widths, is_figure, strict=True)
        line = (cell.rjust(width) if right else cell.ljust(width) for cell, width, right in cells)
        say("  ".join(line).rstrip())


def _show_marked(status: str, text: str) -> None:
    word, colour = _MARKS[status]
    say(f"{typer.style(word, fg=colour)}  {wrapped(text, _INDENT).strip()}")


def _show_passes(passes: Sequence[Check]) -> None:
    """Print one row for each topic. A check that is made in several places shows its worst."""
    by_topic: dict[str, list[Check]] = {}
    for check in passes:
        by_topic.setdefault(check.topic, []).append(check)
    rows, without_figure = [], []
    for topic, alike in by_topic.items():
        closest = min(alike, key=_margin)
        value, limit = closest.figures()
        title = f"{sentence_case(topic)}, worst of {len(alike)}" if alike[1:] else closest.title
        if closest.bound:
            rows.append((title, f"{value:>10}  {limit}"))
        else:
            without_figure.append(topic)
    widest = max((len(title) for title, _ in rows), default=0)
    width = min(
        widest, columns() - len(_INDENT) - 2 - max((len(end) for _, end in rows), default=0)
    )
    for title, end in rows:
        _show_marked("pass", f"{title:<{width}}  {end}")
    if without_figure:
        _show_marked("pass", f"Also: {', '.join(without_figure)}")


def _margin(check: Check) -> float:
    value, limit = check.value or 0.0, check.limit or 0.0
    return abs(value - limit) / (max(abs(value), abs(limit)) or 1)
