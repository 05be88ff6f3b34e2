"""Numbers as people type them: in quotes, as fractions, with a decimal comma or a unit."""

import math
import numbers
import re
import unicodedata

from camgen.design.faults import invalid
from camgen.units import INCH

_DECIMAL = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?"
_QUANTITY = re.compile(
    rf"(?P<sign>[+-]?)\s*(?:(?P<whole>\d+)\s+(?=\d+\s*/\s*\d))?(?P<top>{_DECIMAL})"
    rf"(?:\s*/\s*(?P<bottom>{_DECIMAL}))?\s*(?P<unit>.*)",
    re.IGNORECASE | re.ASCII | re.DOTALL,
)
_THOUSANDS = re.compile(r"\s*[+-]?[1-9]\d{0,2},\d{3}(?![\d,./])")
_INCHES = re.compile(
    r"""(?<=[\d.¼-¾⅐-⅞])[\s-]*(?:in\.?|inch|inches|zoll|дюйм\w*|["″”“]|['′’]{2})\s*\Z""",
    re.IGNORECASE,
)

# The longest spellings come first, because they are replaced in order.
_SPELLINGS = (
    ("degrees", "°"), ("degree", "°"), ("deg", "°"), ("град", "°"), ("º", "°"),
    ("об/хв", "rpm"), ("об/мин", "rpm"), ("1/min", "rpm"), ("рад", "rad"), ("мпа", "mpa"),
    ("гпа", "gpa"), ("мин", "min"), ("хв", "min"), ("гц", "hz"), ("кг", "kg"), ("м", "m"),
    ("с", "s"), ("г", "g"), ("н", "n"), ("²", "2"), ("³", "3"),
)  # fmt: skip

FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
"""A `str.translate` table from full-width letters and digits to ASCII."""


def read_number(typed: object, unit: str) -> float:
    """Return the finite value of `typed`, or raise `InvalidValue`.

    The text may end in `unit`. If `unit` is mm, it may also be in inches.
    """
    if isinstance(typed, bool) or not isinstance(typed, str | numbers.Real):
        raise invalid("", "not_a_number", typed=typed)
    try:
        value = _read_text(typed, unit) if isinstance(typed, str) else float(typed)
    except OverflowError:
        value = math.inf
    if not math.isfinite(value):
        raise invalid("", "not_finite", value=value)
    return value


def is_in_inches(typed: object) -> bool:
    """Return whether the value is text that ends in an inch unit."""
    return isinstance(typed, str) and bool(_INCHES.search(typed))


def as_thousands(typed: object, unit: str) -> float | None:
    """Return the value of text such as "1,500" with the comma grouping thousands, or else None."""
    if isinstance(typed, str) and _THOUSANDS.match(text := typed.translate(FULL_WIDTH)):
        return _read_text(text.replace(",", "", 1), unit)
    return None


def _read_text(typed: str, unit: str) -> float:
    typed = typed.translate(FULL_WIDTH)
    in_inches = unit == "mm" and is_in_inches(typed)
    # Workshops write one and a quarter inches as 1-1/4.
    text = re.sub(r"(?<=\d)-(?=\d+/\d)", " ", _INCHES.sub("", typed)) if in_inches else typed
    text = re.sub("[¼-¾⅐-⅞]", lambda sign: " " + unicodedata.normalize("NFKC", sign[0]), text)
    match = _QUANTITY.fullmatch(" ".join(text.split()).replace("−", "-").replace("⁄", "/"))
    if (
        not match
        or (in_inches and match["unit"])
        or re.match(r"[\d.,/'’]", match["unit"].replace("1/min", ""))
    ):
        raise invalid("", "not_a_number", typed=typed)
    if match["unit"] and _plain_unit(match["unit"]) != _plain_unit(unit):
        kind = "wrong_unit" if unit else "needless_unit"
        wanted = "mm or inches" if unit == "mm" else unit
        raise invalid("", kind, typed=typed, found=match["unit"], unit=wanted)
    value = _read_decimal(match["top"])
    if match["bottom"]:
        bottom = _read_decimal(match["bottom"])
        if bottom == 0:
            raise invalid("", "zero_divisor", typed=typed)
        value = value / bottom + int(match["whole"] or 0)
    if in_inches:
        # Drop the rounding error of the product, so that 0.3 in equals a typed 7.62 exactly.
        value = float(f"{value * INCH:.15g}")
    return -value if match["sign"] == "-" else value


def _read_decimal(digits: str) -> float:
    return float(digits.replace(",", "."))


def _plain_unit(unit: str) -> str:
    plain = unit.casefold()
    for spelling, symbol in _SPELLINGS:
        plain = plain.replace(spelling, symbol)
    return re.sub(r"[\s·*.^⋅]", "", plain)
