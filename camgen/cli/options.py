"""Arguments that several commands share."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from camgen.design.faults import refuse

if TYPE_CHECKING:
    from camgen.design.root import Design

DesignArgument = Annotated[
    str | None,
    typer.Argument(
        metavar="[DESIGN]", help="A TOML file or a template's name.", show_default=False
    ),
]
Beta = Annotated[
    str | None, typer.Option("--beta", metavar="B", help="Steepness β, from 4/3 to 3/2.")
]
Lift = Annotated[str | None, typer.Option("--h", metavar="MM", help="Lift of the cam.")]
Length = Annotated[str | None, typer.Option("--d", metavar="MM", help="Length of the fall.")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Override a key, as in cam.thickness=5."),
]
Post = Annotated[
    str | None, typer.Option("--post", metavar="NAME", help="A control's name, or a post file.")
]
AllChecks = Annotated[bool, typer.Option("--all", help="Show every check in full.")]
AllFixes = Annotated[
    bool, typer.Option("--all-fixes", help="Keep searching after the first fix that passes.")
]
Folder = Annotated[
    str | None,
    typer.Option("--output", "-o", metavar="DIR", help="Where to write; by default output/NAME."),
]


def load_design(source: str | None, settings: list[str] | None, **flags: str | None) -> "Design":
    """Return the design with `--set` applied, and then the flags `beta`, `h`, `d` and `post`."""
    from camgen.design.loading import load

    return load(source, read_settings(settings, **flags))


def read_settings(settings: list[str] | None, **flags: str | None) -> dict[str, Any]:
    """Return the dotted keys that `--set` and those flags give."""
    from camgen.design.overrides import full_key, key_steps
    from camgen.design.toml_text import read_value

    given: list[tuple[str, Any]] = []
    for setting in settings or ():
        key, equals, text = setting.partition("=")
        if not equals:
            raise refuse("--set", "no_value", setting=setting)
        given.append((full_key(key), read_value(text)))
    for flag, value in flags.items():
        if value is not None:
            given.append((f"machining.{flag}" if flag == "post" else f"cam.{flag}", value))
    # If a key is given twice, in whatever spellings, the later value is used.
    latest = {tuple(key_steps(key)): (key, value) for key, value in given}
    return dict(latest.values())
