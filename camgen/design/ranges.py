"""Parse the ranges of a sweep, which are written as KEY=FROM:TO:COUNT."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from camgen.design.faults import InvalidValue, invalid, refusal, refuse
from camgen.design.fields import Number, annotation_parts
from camgen.design.loading import load
from camgen.design.numbers import read_number
from camgen.design.overrides import full_key
from camgen.design.root import Design
from camgen.design.schema import all_keys

MAX_POINTS = 10_000
_DECIMALS = 6
"""The same precision as the CSV, so that each row shows exactly the values that were checked."""


@dataclass(frozen=True)
class Range:
    """A key and the values that a sweep gives it."""

    key: str
    unit: str
    values: tuple[float, ...]
    """The values, in ascending order."""


def read_ranges(design: Design, texts: Sequence[str]) -> tuple[Range, ...]:
    """Return the one or two ranges given with `--vary`, or raise `DesignError`."""
    if not 1 <= len(texts) <= 2:
        raise refuse("--vary", "vary_count", count=len(texts))
    ranges = []
    for text in texts:
        try:
            ranges.append(_read_range(design, text))
        except InvalidValue as error:
            raise refusal(
                [error.under(full_key(text.partition("=")[0]))], f"--vary {text}"
            ) from None
    if len({varied.key for varied in ranges}) < len(ranges):
        raise refuse(ranges[0].key, "varied_twice")
    if (points := math.prod(len(varied.values) for varied in ranges)) > MAX_POINTS:
        raise refuse("--vary", "many_points", count=points, most=MAX_POINTS)
    return tuple(ranges)


def _read_range(design: Design, text: str) -> Range:
    typed, _, span = text.partition("=")
    if span.count(":") != 2:
        raise invalid("", "vary_form")
    key, number = _numeric_key(design, typed)
    first, last, how_many = span.split(":")
    low, high = sorted(read_number(end, number.unit) for end in (first, last))
    count = read_number(how_many, "")
    if low < number.low or high > number.high:
        raise invalid("", "vary_range", allowed=number.allowed)
    if not count.is_integer() or not 1 <= count <= MAX_POINTS:
        raise invalid("", "vary_steps", most=MAX_POINTS)
    if count == 1 and low < high:
        raise invalid("", "vary_one_value")
    step = (high - low) / max(count - 1, 1)
    values = (round(low + index * step, _DECIMALS) for index in range(int(count)))
    return Range(key, number.unit, tuple(dict.fromkeys(values)))


def _numeric_key(design: Design, typed: str) -> tuple[str, Number]:
    """Return the key in its standard spelling, with its unit and allowed range."""
    typed = full_key(typed.strip().replace("β", "beta").replace("-", "_"))
    for key, field in all_keys(Design):
        wild = {"N": r"(\d+)", "NAME": r"([^.]+)"}
        pattern = r"\.".join(wild.get(step, step) for step in key.split("."))
        if match := re.fullmatch(rf"{pattern}((?:\.\d+)*)", typed, re.IGNORECASE):
            parts = [*field.metadata, *annotation_parts(field.annotation)]
            numbers = [part for part in parts if isinstance(part, Number)]
            if not numbers:
                raise invalid("", "vary_not_numeric")
            *items, indexes = match.groups()
            spelt = ".".join(items.pop(0) if step in wild else step for step in key.split("."))
            # If the items of a list have different units, the last index selects the unit.
            pick = int(indexes.rpartition(".")[2] or 1) - 1
            return spelt + indexes, numbers[pick % len(numbers)]
    # Loading raises an error that suggests the closest existing key.
    load(design, {typed: 1})
    raise invalid("", "vary_no_key")
