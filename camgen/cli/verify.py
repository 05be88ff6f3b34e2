"""camgen verify"""

from typing import Annotated

import typer

from camgen.cli import options, terminal
from camgen.design.faults import refuse


def command(
    programs: Annotated[
        list[str],
        typer.Argument(
            metavar="PROGRAM",
            help="A G-code file, or one part's files in running order.",
            show_default=False,
        ),
    ],
    design: Annotated[
        str,
        typer.Argument(metavar="DESIGN", help="A TOML file or a template.", show_default=False),
    ],
    part: Annotated[
        str | None,
        typer.Option("--part", metavar="NAME", help="The part, if the program does not name it."),
    ] = None,
    post: options.Post = None,
    beta: options.Beta = None,
    h: options.Lift = None,
    d: options.Length = None,
    settings: options.Settings = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the checks in the format of report.json.")
    ] = False,
) -> None:
    """Simulate G-code against its part, and report the line of each error."""
    from camgen.cli import result
    from camgen.pipeline.verify import verify

    if design.casefold().endswith((".nc", ".mpf")):
        raise refuse("", "program_as_design", path=design)
    loaded = options.load_design(design, settings, beta=beta, h=h, d=d)
    outcome = verify(programs, loaded, part=part, post=post)
    report = outcome.report
    if as_json:
        terminal.say(report.to_json().rstrip())
    else:
        facts = ("Part", outcome.part), ("Post", outcome.post), ("Files", " ".join(report.files))
        result.show_report(report, facts)
    raise typer.Exit(0 if report.ok else 1)
