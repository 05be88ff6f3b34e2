"""Linkages for tests, and a turn of one that shares no code with the product."""

import math

import numpy as np

import camgen
from camgen.subjects.linkage.analysis.links import mechanism_of, request_of
from camgen.subjects.linkage.analysis.sizing import size
from camgen.subjects.linkage.parts.dimensions import Dimensions
from camgen.subjects.linkage.parts.sizes import SIZE_CLASSES
from camgen.subjects.linkage.study import study
from tests.support.evaluations import evaluated

PUBLISHED = {"crank": 6.98, "coupler": 521, "dwell": 120}
UNEQUAL = {
    "pivot": [-180, 210],
    "rocker": 140,
    "swing": 9,
    "back": 133,
    "dwell": 90,
    "forward": 137,
    "side": "right",
    "rotation": "cw",
    "guide": 115,
    "speed_rpm": 300,
    "main_shaft": 40,
}
FITTED = {"hubs": "coupled", "slideway": "nitrided", "lubrication": "nipples"}
TEMPLATE = FITTED, {"max_bounce": 10}
"""The keys and the limits that make `ov7-linkage`."""
STEP = 0.005


def design_of(keys, limits=None):
    return camgen.load({"linkage": keys, "limits": limits or {}})


def studied(keys, limits=None):
    """The results, and the checks by id without their prefix."""
    found = study(design_of(keys, limits))
    checks = {check.id.removeprefix("linkage."): check for check in found.checks}
    return found.results["linkage"], checks


def failures(keys, limits=None):
    """The failed checks of the linkage, with their fixes, by id without their prefix."""
    checks = evaluated(design_of(keys, limits)).report.checks
    own = (check for check in checks if check.id.startswith("linkage."))
    return {check.id.removeprefix("linkage."): check for check in own if check.status == "fail"}


def failed(keys, limits=None):
    """The ids of the linkage's failed checks, without the search for fixes."""
    return [id for id, check in studied(keys, limits)[1].items() if check.status == "fail"]


def amended(keys, fix):
    return keys | {key.removeprefix("linkage."): value for key, value in fix.items()}


def mechanism_from(keys):
    design = design_of(keys)
    return mechanism_of(request_of(design.linkage, design.limits), design.linkage)


def running_from(keys, limits=None):
    design = design_of(keys, limits)
    linkage = design.linkage
    steels = design.material(linkage.material), design.material(linkage.wear_material)
    return size(
        Dimensions(mechanism_from(keys), linkage, SIZE_CLASSES[0], 16, *steels), design.limits
    )


def free_turn(crank, coupler, rocker, pivot, side, rotation):
    """Angles ADC and BCD of the plain four-bar, in degrees, at every STEP of the shaft.

    C is where two circles cross, and NaN where they do not.
    """
    angle = np.radians(np.arange(0, 360, STEP)) * (1 if rotation == "ccw" else -1)
    b, d = crank * np.array([np.cos(angle), np.sin(angle)]), np.array(pivot, float)[:, None]
    span = np.hypot(*(d - b))
    ux, uy = (d - b) / span
    along = (coupler**2 - rocker**2 + span**2) / (2 * span)
    with np.errstate(invalid="ignore"):
        left = np.sqrt(coupler**2 - along**2) * (1 if side == "left" else -1)
    c = b + np.array([along * ux - left * uy, along * uy + left * ux])
    opening = np.arccos(((c - d) * -d).sum(axis=0) / (rocker * math.hypot(*pivot)))
    transmission = np.arccos(((b - c) * (d - c)).sum(axis=0) / (rocker * coupler))
    return np.degrees(opening), np.degrees(transmission)


def observed(opening, stop):
    """Back, dwell, forward and swing, by counting steps from the rocker's furthest position."""
    opening = np.roll(opening, -np.nanargmax(opening))
    resting = np.flatnonzero(~(opening > stop))
    back, lift_off = (resting[0] - 0.5) * STEP, (resting[-1] + 0.5) * STEP
    assert len(resting) == resting[-1] - resting[0] + 1
    return back, lift_off - back, 360 - lift_off, opening[0] - stop


def turn_of(results, side="left", rotation="ccw"):
    links = (results[f"{name}_mm"] for name in ("crank", "coupler", "rocker", "pivot"))
    return observed(free_turn(*links, side, rotation)[0], results["stop_angle_deg"])
