"""The HTML templates, with the functions that draw their pictures."""

from itertools import count
from pathlib import PurePosixPath

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from camgen.export.report.animation import stages
from camgen.export.report.field import contours
from camgen.export.report.plot import chart
from camgen.export.report.scene import picture
from camgen.resources import TEMPLATES


def render(template: str, **values: object) -> bytes:
    """Return the template at that path, filled in with those values."""
    path = PurePosixPath(template)
    environment = Environment(
        loader=FileSystemLoader([TEMPLATES / path.parent, TEMPLATES / "report"]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(
        px=lambda value: f"{value:.1f}", kind=lambda block: type(block).__name__
    )
    environment.globals.update(
        chart=chart, picture=picture, contours=contours, stages=stages, serial=count().__next__
    )
    return environment.get_template(path.name).render(values).encode("utf-8", errors="replace")
