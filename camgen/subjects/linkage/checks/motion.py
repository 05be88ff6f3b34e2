"""Checks on how the linkage moves."""

import math
from functools import partial

import numpy as np

from camgen.design.linkage import Linkage, LinkageLimits
from camgen.model.check import Check, Remedy, Status, compare, remark
from camgen.model.figures import quantity, round_down, round_up
from camgen.model.fix import Proposal, lever, lower_to, raise_to, set_to
from camgen.subjects.linkage.analysis.links import Obstacle
from camgen.subjects.linkage.checks import levers
from camgen.subjects.linkage.mechanics.mechanism import Mechanism
from camgen.subjects.linkage.mechanics.synthesis import SynthesisRequest, back_range, unstopped
from camgen.subjects.linkage.mechanics.tolerances import DwellShift
from camgen.subjects.linkage.parts.dimensions import STOP_ADJUSTMENT

_PHASE_TOLERANCE = 0.05
_CYCLOGRAM = "linkage.cyclogram", "timing error of the phases"
_AIM_THE_GUIDE = "remove linkage.guide to aim it at the main shaft"
_FREE_THE_LINKS = "remove linkage.crank and linkage.coupler to have them calculated"


def no_mechanism(
    obstacle: Obstacle, request: SynthesisRequest, linkage: Linkage, limits: LinkageLimits
) -> Check:
    """Return the failed check that says why there is no mechanism."""
    crank, coupler, frame = linkage.crank, linkage.coupler, abs(request.pivot)
    if crank is None or coupler is None:
        cause = "no crank and coupler produce this timing"
        remedy = _other_strokes(cause, request, linkage, limits)
        return remark(*_CYCLOGRAM, "fail", remedy, unit="°")

    proposals: list[Proposal] = [*levers.other_coupler(linkage)]
    if obstacle == "short coupler":
        cause = "the crank cannot turn, because the coupler is not longer than the crank"
        proposals.append(lever("linkage.crank", crank, 1))
    elif obstacle == "out of reach":
        nearest = round_up(abs(frame - request.rocker))
        furthest = round_down(frame + request.rocker)
        cause = (
            f"the crank and coupler in line span {crank + coupler:g} mm, but the rocker's end is "
            f"{nearest:g} to {furthest:g} mm from the main shaft"
        )
    elif obstacle == "short dwell":
        cause = "the rocker cannot come near enough to the main shaft for such a short dwell"
        proposals.append(levers.other_dwell(linkage, 300))
    else:
        swing = math.degrees(unstopped(request, crank, coupler).swing)
        cause = f"these links swing the rocker by only {swing:.4f}°, so it never reaches the stop"
        proposals = [
            set_to("linkage.stop", "dwell"),
            lower_to("linkage.swing", round_down(0.9 * swing)),
        ]
    proposals += levers.found_links(request)
    return _assembly("fail", Remedy(cause, proposals, _FREE_THE_LINKS))


def check_cyclogram(mechanism: Mechanism, request: SynthesisRequest, linkage: Linkage) -> Check:
    """Return the check of the phases against the request. For given links it is only a note."""
    miss = round(math.degrees(abs(np.subtract(mechanism.phases, request.phases)).max()), 6)
    back, dwell, forward = map(math.degrees, mechanism.phases)
    cause = f"the phases are back {back:.2f}°, dwell {dwell:.2f}° and forward {forward:.2f}°"
    otherwise: Status = "note"
    remedy = Remedy(cause, advice=_FREE_THE_LINKS)
    if linkage.crank is None:
        otherwise = "fail"
        remedy = Remedy(cause, [lever("linkage.swing", linkage.swing, 120)], "move the pivot")
    return compare(*_CYCLOGRAM, miss, "at most", _PHASE_TOLERANCE, "°", remedy, otherwise=otherwise)


def check_assembly(mechanism: Mechanism, linkage: Linkage) -> Check:
    """Return the check that the links fit together at every crank angle."""
    least, most = mechanism.transmission
    if least <= 0 or most >= math.pi:
        cause = "the coupler comes into line with the rocker during the swing, and the crank jams"
        proposals = [levers.less_swing(linkage), levers.other_dwell(linkage, 300)]
        proposals += levers.other_coupler(linkage)
        return _assembly("fail", Remedy(cause, proposals, _FREE_THE_LINKS))

    gap, coupler = mechanism.guide_gap, mechanism.coupler
    guide = f"a guide at {quantity(math.degrees(mechanism.guide_angle), '°')} to the rocker"
    aim = [levers.aimed_guide(mechanism)], _AIM_THE_GUIDE
    if gap >= coupler * (1 - 1e-9):
        cause = (
            f"in the dwell the coupler cannot reach {guide}: "
            f"it would have to be {gap:.2f} mm long, not {coupler:.2f}"
        )
        return _assembly("fail", Remedy(cause, *aim), coupler, gap)
    rest = mechanism.resting
    if abs(rest.slide[[0, -1]]).max() > 1e-6 * coupler:
        cause = f"{guide} leads away from the crank, so the slider cannot move in the dwell"
        return _assembly("fail", Remedy(cause, *aim))
    if rest.lever.min() <= 0:
        cause = "in the dwell the coupler passes the pivot and pulls the rocker off the stop"
        proposals = [levers.other_dwell(linkage, 1), levers.less_swing(linkage)]
        return _assembly("fail", Remedy(cause, proposals, "move the pivot"))
    sound = Remedy("it moves as a four-bar in the swing, and as a slider-crank in the dwell")
    return _assembly("pass", sound, coupler, gap)


def check_transmission(
    mechanism: Mechanism, request: SynthesisRequest, linkage: Linkage, limits: LinkageLimits
) -> Check:
    """Return the check on the worst transmission angle in the swing."""
    least, most = map(math.degrees, mechanism.transmission)

    def remedy() -> Remedy:
        if linkage.crank is None:
            return _other_strokes("", request, linkage, limits)
        way = "away from" if least + most < 180 else "toward"
        return Remedy("", levers.other_coupler(linkage), f"move the pivot {way} the main shaft")

    angle, limit = min(least, 180 - most), limits.min_transmission_angle
    topic = "transmission angle in the swing"
    return compare("linkage.transmission", topic, angle, "at least", limit, "°", remedy)


def check_slider(mechanism: Mechanism, linkage: Linkage, limits: LinkageLimits) -> list[Check]:
    """Return the checks on the slider's transmission angle and travel."""
    angle, travel = 90 - math.degrees(abs(mechanism.resting.lean).max()), mechanism.travel
    least, most = limits.min_transmission_angle, limits.max_slider_travel
    less_swing, topic = levers.less_swing(linkage), "transmission angle at the slider"
    aim = Remedy("", [levers.aimed_guide(mechanism)], _AIM_THE_GUIDE)
    if mechanism.skew is None:
        aim = Remedy("", [levers.further_pivot(linkage), less_swing], "shorten the dwell")
    allowed = raise_to("limits.max_slider_travel", round_up(travel))
    cause = "the guide in the rocker's head would be too long"
    shorten = Remedy(cause, [levers.other_dwell(linkage, 1), less_swing, allowed])
    return [
        compare("linkage.guide", topic, angle, "at least", least, "°", aim),
        compare("linkage.travel", "slider travel", travel, "at most", most, "mm", shorten),
    ]


def check_tolerances(shift: DwellShift, linkage: Linkage, limits: LinkageLimits) -> list[Check]:
    """Return the checks on the dwell's error, and on the stop's adjustment that corrects it.

    They are only notes: the stop is set at assembly, and all sizes are seldom at their worst.
    """
    note = partial(compare, otherwise="note")
    worst, most = math.degrees(max(-shift.least, shift.most)), limits.max_dwell_shift
    remedy = Remedy(advice="adjust the stop at assembly, or lower linkage.tolerance")
    topic = "dwell error from tolerances"
    error = note("linkage.tolerance", topic, worst, "at most", most, "°", remedy)

    closer = lever("linkage.tolerance", linkage.tolerance, 0.001)
    remedy = Remedy("the stop's screw holes may not allow enough adjustment", [closer])
    topic, needed = "adjustment of the stop for tolerances", shift.stop_error
    reach = note("linkage.adjustment", topic, needed, "at most", STOP_ADJUSTMENT, "mm", remedy)
    return [error, reach]


def _assembly(
    status: Status, remedy: Remedy, coupler: float | None = None, gap: float | None = None
) -> Check:
    topic = "assembly at every crank angle"
    return remark("linkage.assembly", topic, status, remedy, value=coupler, limit=gap, unit="mm")


def _other_strokes(
    cause: str, request: SynthesisRequest, linkage: Linkage, limits: LinkageLimits
) -> Remedy:
    """Return the remedy that states the possible strokes, and how to widen their range."""
    searched = linkage.pivot_x_range or linkage.pivot_y_range or linkage.rocker_range
    verb = "widen" if searched else "search for other dimensions with"
    advice = f"{verb} linkage.pivot_x_range, pivot_y_range or rocker_range"
    least = limits.min_transmission_angle
    sizes = f"at a transmission angle of {least:g}° or more, this pivot and rocker"
    backs = back_range(request, math.radians(least))
    proposals: list[Proposal] = [levers.less_swing(linkage), levers.further_pivot(linkage)]
    found = f"{sizes} cannot produce that swing and dwell"
    if backs is not None:
        low, high = map(math.degrees, backs)
        decimals = 2 if high - low > 0.1 else 5
        low, high = round_up(low, decimals), round_down(high, decimals)
        found = f"{sizes} allow a back stroke of {low:.10g}° to {high:.10g}°"
        proposals = [levers.strokes(linkage, min(max(linkage.back, low), high))]
    return Remedy("; ".join(filter(None, (cause, found))), proposals, advice)
