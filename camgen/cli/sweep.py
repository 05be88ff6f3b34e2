"""The `camgen sweep` command."""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from camgen.cli import options, terminal
from camgen.design.faults import refuse

if TYPE_CHECKING:
    from camgen.pipeline.sweep import Sweep


def command(
    design: options.DesignArgument = None,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            "--vary", metavar="KEY=FROM:TO:COUNT", help="A key and its range. Give one or two."
        ),
    ] = None,
    lowest: Annotated[
        str | None,
        typer.Option(
            "--lowest",
            metavar="RESULT",
            help="Choose the design with the lowest RESULT; for a cam, the butt force by default.",
        ),
    ] = None,
    highest: Annotated[
        str | None,
        typer.Option(
            "--highest", metavar="RESULT", help="Choose the design with the highest RESULT."
        ),
    ] = None,
    settings: options.Settings = None,
    folder: options.Folder = None,
) -> None:
    """Vary one or two keys, map where the checks pass, and find the best design."""
    from camgen.pipeline.folder import default_folder
    from camgen.pipeline.sweep import sweep, write_sweep

    if lowest and highest:
        raise refuse("--highest", "two_rankings")
    loaded = options.load_design(design, settings)
    target = Path(folder) if folder else default_folder(loaded.name)
    with terminal.progress() as step:
        result = sweep(loaded, vary or (), lowest or highest or None, bool(highest), step)
    files = write_sweep(result, target)
    _show(result)
    terminal.show_files(f"Wrote to {target}:", files)
    raise typer.Exit(0 if result.passing else 1)


def _show(result: "Sweep") -> None:
    terminal.say(f"{len(result.passing)} of {len(result.points)} designs pass every check.")
    faults = Counter(fault for point in result.points for fault in point.failed)
    terminal.show_figures((f"  {name}", f"{count} fail") for name, count in faults.most_common())
    if result.best is None:
        terminal.say(
            f"None of them has a value for {result.measure}: rank them by another result."
            if result.passing
            else "Widen the ranges, or run `camgen check` on one of the designs for advice."
        )
        return
    sense = "highest" if result.highest else "lowest"
    terminal.say(f"Best, with the {sense} {result.measure} ({result.score(result.best):.4g}):")
    for axis in result.ranges:
        value = result.best.values[axis.key]
        at_end = len(axis.values) > 1 and value in (axis.values[0], axis.values[-1])
        remark = "  (at the end of its range)" if at_end else ""
        terminal.say(f"  {axis.key} = {value:.15g}{remark}")
