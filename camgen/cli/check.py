"""The `camgen check` command."""

from dataclasses import replace
from typing import Annotated

import typer

from camgen.cli import options, terminal


def command(
    design: options.DesignArgument = None,
    beta: options.Beta = None,
    h: options.Lift = None,
    d: options.Length = None,
    settings: options.Settings = None,
    post: options.Post = None,
    all_checks: options.AllChecks = False,
    all_fixes: options.AllFixes = False,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the content of report.json and nothing else.")
    ] = False,
) -> None:
    """Compute and check a design, writing nothing."""
    from camgen.cli import result
    from camgen.pipeline.check import evaluate

    loaded = options.load_design(design, settings, beta=beta, h=h, d=d, post=post)
    with terminal.progress() as step:
        step("checks", 0, 1)
        evaluation = replace(evaluate(loaded), all_fixes=all_fixes)
        report = evaluation.report
    if as_json:
        terminal.say(report.to_json().rstrip())
    else:
        is_short = evaluation.trial_budget is not None
        result.show_report(report, evaluation.headline, all_checks, evaluation.tables, is_short)
    raise typer.Exit(0 if report.ok else 1)
