"""Write a traced design as a commented file that has only the traced and given values."""

import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from camgen.design.as_typed import as_typed
from camgen.design.fields import DesignTable
from camgen.design.loading import load
from camgen.design.root import Design
from camgen.design.saving import table_list, toml_value
from camgen.design.values import fingerprint, is_assumed, plain
from camgen.errors import DesignError

_HEADING = "# Traced by camgen, as design {}. It stands alone: the traced file is not read again."
_REMARKS = {
    "needle.butt_height": "the path is calculated from the butt's size and the clearance:",
    "needle.butt_thickness": "to change any of them, trace again with --set",
    "cam.law": '"traced" is an exact copy; "quiet" keeps the turning points, body and holes',
    "cam.accept_jumps": "the cam has corners; their impacts are still checked",
    "cam.complete": "the needle passes once; the track outside the spans is generated",
    "cam.scan.residual": "RMS distance of the points from the face",
    "cam.scan.acceleration_error_percent": "uncertainty of the peak acceleration",
    "cam.scan.resolution": "below this length, noise could hide twice that acceleration",
}
_CURVE = "# A curve's rows are x, y, the slope y′ and y″ of the butt's path. Quintics join them."


def design_text(design: Design, notes: Sequence[str]) -> str:
    """Return the design's file, with the notes as comments at its head."""
    lines = [
        _HEADING.format(fingerprint(design)),
        "# Lengths are millimetres and angles degrees; any other unit is in its key.",
    ]
    for note in notes:
        lines += textwrap.wrap(note, 100, initial_indent="# - ", subsequent_indent="#   ")
    return "\n".join([*lines, *_lines(design, as_typed(design), "")]) + "\n"


def is_untouched_trace(path: Path) -> bool:
    """Return whether the file is an earlier trace whose values are unchanged."""
    try:
        return path.read_bytes().startswith(_HEADING.format(fingerprint(load(path))).encode())
    except (OSError, DesignError):
        return False


def _lines(table: DesignTable, typed: dict[str, Any], prefix: str) -> list[str]:
    given = {table.spelling(str(key)): value for key, value in typed.items()}
    own, lists, nested = [], [], []
    for key in table.keys_in_use():
        value, dotted = getattr(table, key), prefix + key
        if key not in given or value is None:
            continue
        if isinstance(value, DesignTable):
            nested += _lines(value, given[key], f"{dotted}.")
        elif isinstance(value, tuple) and value and isinstance(value[0], DesignTable):
            if key == "segments":
                lists.append(_CURVE)
            lists += table_list(key, [plain(item, defaults=False) for item in value])
        else:
            is_guess = is_assumed(value, type(table).model_fields[key])
            remark = "assumed" if is_guess else _REMARKS.get(dotted)
            own.append(f"{key} = {toml_value(plain(value))}" + (f"  # {remark}" if remark else ""))
    heading = ["", f"[{prefix[:-1]}]"] if prefix and (own or lists or not nested) else []
    return [*heading, *own, *lists, *nested]
