"""The entry point for `python -m camgen`."""

from camgen.cli.app import main

main()
