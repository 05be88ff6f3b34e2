"""The triangle ADC, and the four-bar's figures that follow from it alone.

A is the main shaft, B the eccentric's centre, C the pin and D the rocker shaft. The *opening* is
the angle ADC, the *reach* the distance AC and the *bearing* the angle DAC. Nothing here depends
on the sense of rotation or on the side of AD that C is on. Every function takes arrays too.
"""

from typing import TypeAlias

import numpy as np

from camgen.units import Array

Values: TypeAlias = "Array | float"


def angle_between(first: Values, second: Values, opposite: Values) -> Array:
    """Return a triangle's angle between its first two sides; 0 or π if the sides do not close."""
    cosine = (first**2 + second**2 - opposite**2) / np.maximum(2 * first * second, 1e-300)
    return np.asarray(np.arccos(np.clip(cosine, -1, 1)))


def third_side(first: Values, second: Values, angle: Values) -> Array:
    """Return the side of a triangle that is opposite `angle`."""
    return np.asarray(np.hypot(first - second * np.cos(angle), second * np.sin(angle)))


def bearing(frame: Values, rocker: Values, opening: Values) -> Array:
    """Return the angle DAC at that opening."""
    return np.asarray(np.arctan2(rocker * np.sin(opening), frame - rocker * np.cos(opening)))


def half_stroke(
    frame: Values, rocker: Values, crank: Values, coupler: Values, stop: Values
) -> Array:
    """Return the angle BAC at which the rocker lands and lifts off, at the opening `stop`."""
    return angle_between(third_side(frame, rocker, stop), crank, coupler)


def transmission_range(
    frame: Values, rocker: Values, crank: Values, coupler: Values, stop: Values
) -> tuple[Array, Array]:
    """Return the least and greatest angle BCD while the rocker swings.

    The least is negative if the coupler would have to cross the rocker's line to reach the stop.
    """
    toward_pin = bearing(frame, rocker, stop)
    half = half_stroke(frame, rocker, crank, coupler, stop)
    # The angle grows with BD, which grows with the crank's angle from AD.
    least, most = (
        angle_between(coupler, rocker, third_side(frame, crank, from_frame))
        for from_frame in (np.maximum(toward_pin - half, 0), np.minimum(toward_pin + half, np.pi))
    )
    at_pin = np.pi - stop - toward_pin
    lean = angle_between(third_side(frame, rocker, stop), coupler, crank)
    return np.minimum(least, at_pin - lean), np.maximum(most, at_pin + lean)
