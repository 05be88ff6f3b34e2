"""Numbers as they are shown to the user, and as they are offered for typing back in."""

import math

from camgen.design.machine import Machine
from camgen.units import METRE, RPM


def quantity(value: float, unit: str = "", digits: int = 4) -> str:
    """Return a number with its unit, to `digits` significant figures and without an exponent."""
    if not math.isfinite(value):
        return "unbounded"
    text = f"{value:.0f}" if abs(value) >= 10**digits - 1 else f"{value + 0.0:.{digits}g}"
    if "e-" in text:
        # One figure says enough of so small a number, unless it must be told from a limit.
        decimals = min(-math.floor(math.log10(abs(value))) + max(digits - 4, 0), 12)
        text = f"{round(value, decimals) + 0.0:.{decimals}f}".rstrip("0").rstrip(".")
    return f"{text}{unit}" if unit in ("", "°") else f"{text} {unit}"


def speed_unit(machine: Machine) -> tuple[str, float]:
    """Return the unit in which the design gives its speed, and the butts' speed at 1 of it."""
    return ("m/s", METRE) if machine.speed_rpm is None else ("rpm", RPM * machine.diameter / 2)


def speed_text(machine: Machine, speed: float) -> str:
    """Return a limit on the butts' speed in the design's own unit, rounded down to 3 figures."""
    name, unit = speed_unit(machine)
    return f"{round_down(speed / unit, three_figures(speed / unit)):g} {name}"


def counted(count: int, noun: str) -> str:
    """Return the count with its noun, in the plural unless it is 1."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def digits_to_tell_apart(first: float, second: float, least: int) -> int:
    """Return the significant figures at which two close numbers no longer read the same."""
    differing = (n for n in range(least, 10) if quantity(first, "", n) != quantity(second, "", n))
    return next(differing, 10)


def round_up(value: float, decimals: int = 2) -> float:
    """Return the value rounded up, for a lower bound that must still pass once it is typed in."""
    return float(f"{math.ceil(value * 10.0**decimals - 1e-9) / 10.0**decimals:.10g}")


def round_down(value: float, decimals: int = 2) -> float:
    """Return the value rounded down, for an upper bound that must still pass once it is typed."""
    return float(f"{math.floor(value * 10.0**decimals + 1e-9) / 10.0**decimals:.10g}")


def three_figures(value: float) -> int:
    """Return the decimals that show a positive value to three significant figures."""
    return 2 - math.floor(math.log10(value))
