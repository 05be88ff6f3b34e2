"""Evaluations that tests share. No test may change one."""

from camgen.design.saving import to_toml
from camgen.pipeline.check import evaluate

_KEPT = {}


def evaluated(design):
    """The design's studies and parts. Its programs are not simulated."""
    if (text := to_toml(design)) not in _KEPT:
        _KEPT[text] = evaluate(design, with_programs=False)
    return _KEPT[text]
