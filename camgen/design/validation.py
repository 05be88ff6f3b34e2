"""Convert pydantic's validation errors into faults."""

from difflib import get_close_matches
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from camgen.design.faults import InvalidValue, as_written
from camgen.design.schema import KeyPlace, all_keys, allowed, inner_table, locate
from camgen.errors import Fault

_KINDS = {
    "missing": "missing",
    "too_short": "too_few",
    "string_type": "unquoted",
    "string_too_long": "too_long",
    "string_too_short": "empty",
    "string_pattern_mismatch": "control_character",
    "string_unicode": "control_character",
}
_VAGUE = ("unusable", "unknown_word", "unquoted")


def faults_of(error: ValidationError, root: type[BaseModel]) -> list[Fault]:
    """Return one fault for each invalid key. `root` is the model of a design or a post."""
    found: dict[tuple[int | str, ...], Fault] = {}
    # Each member of a union reports separately. Prefer a fault raised by our own validator.
    for detail in error.errors():
        steps = _place(detail, root).steps
        if steps not in found or (_raised(detail) and found[steps].kind in _VAGUE):
            found[steps] = fault_of(detail, root)
    # A list with invalid items is also reported as too short, which would be misleading.
    parents = {steps[:depth] for steps in found for depth in range(len(steps))}
    return [fault for steps, fault in found.items() if steps not in parents]


def dotted(place: tuple[int | str, ...]) -> str:
    """Return the key as `--set` takes it, with list items counted from 1."""
    return ".".join(str(step + 1) if isinstance(step, int) else step for step in place)


def fault_of(detail: ErrorDetails, root: type[BaseModel]) -> Fault:
    """Return the fault for one error from validating `root`, without pydantic's wording."""
    place = _place(detail, root)
    key, field = dotted(place.steps), place.field
    kind, context, typed = detail["type"], detail.get("ctx", {}), detail["input"]
    if raised := _raised(detail):
        return raised.under(key)
    if kind == "extra_forbidden":
        return _unknown_key(key, place.table, root)

    wanted = allowed(field) if field else "a table"
    is_item = isinstance(place.steps[-1], int) if place.steps else False
    if is_item and kind != "tuple_type":
        wanted = wanted.removeprefix("a list: ").replace("a list of tables", "a table")
    values: dict[str, Any] = {"typed": f"{as_written(typed):.60}", "wanted": wanted}
    if "max_length" in context:
        values["most"] = context["max_length"]
    if "min_length" in context:
        values["least"] = context["min_length"]
    if kind == "literal_error" and key == "format":
        return Fault(key, "newer_format", values)
    if kind == "literal_error":
        near = get_close_matches(str(typed).casefold()[:100], wanted.split(", "), 1)
        return (
            Fault(key, "misspelt_word", values | {"near": near[0]})
            if near
            else Fault(key, "unknown_word", values)
        )
    if kind == "too_long":
        commas = isinstance(typed, list) and any(type(item) is int for item in typed)
        return Fault(key, "comma_in_list" if commas else "too_many", values)
    if kind == "string_type" and (typed is None or isinstance(typed, dict | list)):
        return Fault(key, "unusable", values)
    if kind == "string_pattern_mismatch" and any(sign in typed for sign in "\b\t\n\f\r"):
        return Fault(key, "escaped_character", values)
    if kind == "tuple_type" and field and inner_table(field):
        return Fault(key, "not_a_list", {"name": key})
    return Fault(key, _KINDS.get(kind, "unusable"), values)


def _place(detail: ErrorDetails, root: type[BaseModel]) -> KeyPlace:
    return locate(root, detail["loc"], unknown=detail["type"] == "extra_forbidden")


def _raised(detail: ErrorDetails) -> InvalidValue | None:
    error = detail.get("ctx", {}).get("error")
    return error if isinstance(error, InvalidValue) else None


def _unknown_key(key: str, table: type[BaseModel], root: type[BaseModel]) -> Fault:
    word = key.rpartition(".")[2][:100].casefold().replace("β", "beta")
    own = {name.casefold(): name for name in table.model_fields}
    moved = [name for name, _ in all_keys(root) if name.casefold().rpartition(".")[2] == word]
    without_unit = [name for folded, name in own.items() if folded.startswith(f"{word}_")]
    near = without_unit or moved or [own[name] for name in get_close_matches(word, own, 1)]
    if near:
        return Fault(key, "misspelt_key", {"near": " or ".join(near[:3])})
    return Fault(key, "unknown_key", {"known": ", ".join(table.model_fields)})
