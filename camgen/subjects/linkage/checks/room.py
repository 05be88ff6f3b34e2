"""Checks that the linkage's parts fit their links and do not collide."""

import math

from camgen.model.check import Check, Remedy, compare
from camgen.model.figures import round_up
from camgen.model.fix import lever, raise_to
from camgen.subjects.linkage.analysis.clearance import least_gap
from camgen.subjects.linkage.checks import levers
from camgen.subjects.linkage.parts.dimensions import MAX_GUIDE_TILT, Dimensions
from camgen.subjects.linkage.parts.kit import Kit

MIN_GAP = 1.0


def no_room(dimensions: Dimensions) -> Check:
    """Return the failed check that says why even the smallest size class does not fit."""
    mechanism, linkage = dimensions.mechanism, dimensions.linkage
    if mechanism.coupler < dimensions.least_coupler:
        remedy = Remedy(
            "the coupler is too short for its two eyes",
            [levers.further_pivot(linkage), levers.less_swing(linkage)],
            "use a smaller main shaft diameter",
        )
        return _room(mechanism.coupler, dimensions.least_coupler, "mm", remedy)
    square = 90 - abs(math.degrees(mechanism.guide_angle) - 90)
    least = 90 - math.degrees(MAX_GUIDE_TILT)
    if square < least:
        remedy = Remedy(
            "the guide is too nearly parallel to the rocker for the head to join the arm",
            [levers.aimed_guide(mechanism), levers.strokes(linkage, 180 - linkage.dwell / 2)],
            f"change the links until their transmission angle is {least:g}° or more",
        )
        return _room(square, least, "°", remedy)
    rocker = dimensions.least_lever / math.sin(mechanism.guide_angle)
    remedy = Remedy(
        "the guide passes too near the pivot for the rocker's hub and head",
        [raise_to("linkage.rocker", round_up(1.05 * rocker, 0))],
        "use a smaller rocker shaft diameter",
    )
    return _room(mechanism.guide_lever, dimensions.least_lever, "mm", remedy)


def check_room(dimensions: Dimensions, kit: Kit) -> Check:
    """Return the check on the smallest gap between moving parts."""
    gap, first, second = least_gap(dimensions, kit)
    linkage = dimensions.linkage
    longer = lever("linkage.rocker", linkage.rocker, 2000)
    remedy = Remedy(
        f"the {first} and the {second} {'collide' if gap <= 0 else 'come too close'}",
        [levers.further_pivot(linkage), longer, levers.less_swing(linkage)],
        "use smaller shaft diameters",
    )
    return _room(round(gap, 2), MIN_GAP, "mm", remedy)


def _room(value: float, least: float, unit: str, remedy: Remedy) -> Check:
    return compare("linkage.room", "space for the parts", value, "at least", least, unit, remedy)
