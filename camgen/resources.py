"""The location of the shipped templates."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent

# A wheel carries the templates inside the package; a checkout has them beside it.
TEMPLATES = (_PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent) / "templates"
