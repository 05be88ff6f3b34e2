"""The `camgen serve` command."""

from typing import Annotated

import typer

from camgen.cli import options, terminal


def command(
    design: options.DesignArgument = None,
    port: Annotated[
        int | None,
        typer.Option(
            "--port",
            metavar="N",
            min=0,
            max=65535,
            help="The port. By default 8642, or any free port.",
        ),
    ] = None,
    no_browser: Annotated[
        bool,
        typer.Option("--no-browser", help="Print the page's address without opening a browser."),
    ] = False,
) -> None:
    """Edit a design interactively in your browser."""
    import threading
    import webbrowser

    from camgen.web.server import serve

    def announce(address: str) -> None:
        terminal.say(f"The page is at {address}\nStop it with Ctrl+C.")
        if not no_browser:
            # Some browsers block the caller until they are closed.
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    serve(design, port, announce)
