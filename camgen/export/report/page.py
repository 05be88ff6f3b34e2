"""The report's page as a whole."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from urllib.parse import quote

from camgen.design.values import Assumption
from camgen.export.recipients import FileGroup
from camgen.export.report.markup import render
from camgen.model.check import SEVERITY, Check, folded_failures
from camgen.model.content import Scene, Section, Table
from camgen.stamp import FAILED, Stamp


@dataclass(frozen=True)
class Page:
    """Everything that the report shows."""

    stamp: Stamp
    checks: Sequence[Check]
    headline: Sequence[tuple[str, str]]
    sections: Sequence[Section]
    assumptions: Sequence[Assumption]
    files: Sequence[FileGroup]
    """The files beside the report, to link to."""
    paths: Mapping[str, str]
    """The path of each of them from the report's folder."""
    tables: Sequence[Table] = ()
    """The small tables that follow the headline."""
    program_checks: Sequence[Check] = ()
    """The checks of the G-code's simulation. Those that pass have a chapter of their own."""
    sheets: Sequence[Section] = ()
    """The set-up sheets, which print on pages of their own."""
    pictures: Sequence[Scene] = ()
    """Pictures of the parts, to follow the verdict."""


def export_html(page: Page) -> bytes:
    """Return the report: the decision and the files first, and then the folded detail."""
    simulated = [check for check in page.program_checks if check.status == "pass"]
    checks = [*page.checks, *(check for check in page.program_checks if check.status != "pass")]
    checks.sort(key=lambda check: -SEVERITY[check.status])
    # A lone chapter is all that there is to read.
    is_lone = len(page.sections) == 1
    return render(
        "report/page.html",
        page=page,
        summaries=[section for section in page.sections if section.is_summary or is_lone],
        chapters=[section for section in page.sections if not (section.is_summary or is_lone)],
        failed_stamp=FAILED,
        checks=checks,
        simulated=simulated,
        failures=folded_failures(checks),
        notes=[check for check in checks if check.status == "note"],
        links={name: quote(path) for name, path in page.paths.items()},
    )
