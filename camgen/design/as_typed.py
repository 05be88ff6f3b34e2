"""Keep the user's original input with a design, so that overrides can be applied to it later.

Validation fills in implied values, such as a sextic's β. If overrides were applied to the validated
design, those values would be mistaken for the user's input.
"""

from typing import Any

from camgen.design.root import Design
from camgen.design.values import plain

# Stored in the instance's dictionary, like a cached property. It is pickled with the design, but
# does not affect equality, the hash or the saved file.
_MEMORY = "_typed"


def remember(design: Design, typed: dict[str, Any]) -> None:
    """Store the original input, `typed`, with the design that was made from it."""
    spelt = {Design.spelling(str(key)): value for key, value in typed.items()}
    vars(design)[_MEMORY] = (spelt, dict(design))


def as_typed(design: Design) -> dict[str, Any]:
    """Return a new mapping that loads as this design and has only the keys that the user gave."""
    typed, loaded = vars(design).get(_MEMORY, ({}, {}))
    # A modified copy inherits the stored input, which is out of date for the changed tables.
    changed = [key for key, value in design if key not in loaded or loaded[key] != value]
    kept = {key: plain(value) for key, value in typed.items() if key not in changed}
    current = plain(design, defaults=False) if changed else {}
    return kept | {key: current[key] for key in changed if key in current}
