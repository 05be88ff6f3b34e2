"""The checks on a scan that is laid on its part."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from camgen.design.faults import in_words
from camgen.design.machining import Machining
from camgen.geometry.contour import Point
from camgen.measuring.inspection.bodies import scan_for
from camgen.measuring.inspection.comparison import Comparison
from camgen.measuring.inspection.deviation import FaceDeviation
from camgen.model.check import Check, Remedy, Status, compare, remark
from camgen.units import INCH

LEAST_COVERAGE = 90.0
"""In per cent, for a verdict on the whole face. Assumed."""
_MOST_NAMED = 4
_BLIND = 0.05
"""A fit that leaves less than this share of an even error showing cannot tell it from a shift."""
_BY_DATUMS = "measure from the datums and give --align datums"


def check_scan(found: Comparison, machining: Machining) -> list[Check]:
    """The face against its tolerance, and then all that limits the verdict."""
    doubts = [
        remark(f"inspection.{doubt.kind}", "reading the points", "note", Remedy(in_words(doubt)))
        for doubt in found.doubts
    ]
    return [
        *doubts,
        _check_metal(found, -1),
        _check_metal(found, 1),
        _check_noise(found),
        _check_coverage(found),
        *_check_fit(found),
        *_check_even_error(found, machining),
    ]


def stretch_in_words(start: Point, end: Point) -> str:
    first, last = (f"({x:.1f}, {y:.1f})".replace("-0.0", "0.0") for x, y in (start, end))
    return f"at {first}" if first == last else f"from {first} to {last}"


def _listed(items: list[str]) -> str:
    more = len(items) - _MOST_NAMED
    return ", ".join(items[:_MOST_NAMED]) + f", and {more} more" * (more > 0)


def _check_metal(found: Comparison, sign: int) -> Check:
    """Extra metal (1) or missing metal (−1). Within the noise of the limit, it is a note."""
    word = "extra" if sign > 0 else "missing"

    def worst(face: FaceDeviation) -> float:
        return max(float((sign * face.values).max()), 0.0)

    face = max(found.measured, key=lambda one: worst(one) - one.zone / 2)
    value, limit = round(worst(face), 4), face.zone / 2
    spots = sorted(
        (spot for one in found.measured for spot in one.spots(sign)),
        key=lambda spot: -abs(spot.worst),
    )
    where = [f"{abs(one.worst):.3f} mm {stretch_in_words(one.start, one.end)}" for one in spots]
    status: Status = "fail" if value > limit else "pass"
    remedy = Remedy(_listed(where), advice="finish it again" if sign > 0 else "replace the part")
    if abs(value - limit) < face.uncertainty:
        status = "note"
        cause = f"too close to call, as noise leaves it uncertain by {face.uncertainty:.4f} mm"
        remedy = Remedy(", ".join([cause, *where[:1]]), advice="measure at a finer step")
    elif status == "pass":
        remedy = Remedy()
    elif found.fit and (sign > 0 or max(map(abs, found.plain_range)) <= limit):
        # What a fit shows as extra metal may be wear everywhere else.
        remedy = replace(remedy, advice=f"{_BY_DATUMS} before you {remedy.advice}")
    return remark(
        f"inspection.{word}_metal",
        f"{word} metal",
        status,
        remedy,
        value=value,
        limit=limit,
        unit="mm",
        bound="at most",
    )


def _check_noise(found: Comparison) -> Check:
    face = max(found.measured, key=lambda one: one.uncertainty / one.zone)
    cause = (
        f"the points scatter by {face.noise:.4f} mm, which is too much to judge this tolerance. "
        "A rough or chattered face reads the same"
    )
    remedy = Remedy(cause, advice="clean the face, and measure at a finer step")
    value, topic = round(face.uncertainty, 4), "uncertainty from noise"
    return compare("inspection.noise", topic, value, "at most", face.zone / 2, "mm", remedy)


def _check_coverage(found: Comparison) -> Check:
    def remedy() -> Remedy:
        gaps = [(face.number, gap) for face in found.faces for gap in face.gaps]
        gaps.sort(key=lambda pair: pair[1][0] - pair[1][1])
        ends = (found.drawn.at(number, np.array(gap))[0].tolist() for number, gap in gaps)
        where = _listed([stretch_in_words(*sorted(map(tuple, pair))) for pair in ends])
        return Remedy(f"nothing is known of the face {where}", advice="measure that too")

    value, topic = round(100 * found.coverage, 1), "share of the face measured"
    return compare(
        "inspection.coverage",
        topic,
        value,
        "at least",
        LEAST_COVERAGE,
        "%",
        remedy,
        otherwise="note",
    )


def _check_fit(found: Comparison) -> Iterator[Check]:
    """What a best fit rests on, and what it cannot see."""
    if (fit := found.fit) is None:
        return
    sentences = [
        f"it moved the points by up to {found.moved:.3f} mm and turned them "
        f"{math.degrees(fit.pose.angle):z.3f}°, so it judges the face's shape and not its place"
    ]
    if fit.seen_share < _BLIND:
        sentences.append(
            "On this shape it cannot see an even error, a wrong ball or an evenly worn flank"
        )
    elif not fit.even:
        hidden = found.zone / 2 / fit.seen_share
        sentences.append(
            f"It may take for a shift an even error or a wrong ball's radius of {hidden:.3f} mm, "
            "and even wear of a straight flank"
        )
    if fit.pose != fit.plain and _differs(found, found.plain_range):
        rest = "but for an even error" if fit.even else "and takes the rest as damage"
        sentences.append(
            f"It rests on the {100 * fit.true_share:.0f} % of the scan that is true, {rest}: "
            f"least squares over all points would show {_span(found.plain_range)}"
        )
    is_wear = found.worn_range[0] < -found.zone / 2 < -found.worn_range[1]
    if is_wear and _differs(found, found.worn_range):
        sentences.append(f"Read as wear alone, the same points would be {_span(found.worn_range)}")
    if _differs(found, found.standing_range):
        sentences.append(f"Taken from {found.origin} they would be {_span(found.standing_range)}")
    remedy = Remedy(". ".join(sentences), advice=f"to see all, {_BY_DATUMS}")
    yield remark("inspection.best_fit", "limits of the best fit", "note", remedy)


def _differs(found: Comparison, other: Point) -> bool:
    own = np.array([found.values.min(), found.values.max()])
    return bool(abs(own - other).max() > found.zone / 4)


def _span(deviations: Point) -> str:
    return f"{deviations[0]:+.3f} to {deviations[1]:+.3f} mm"


def _check_even_error(found: Comparison, machining: Machining) -> Iterator[Check]:
    """The wear offset that would take an even error away."""
    if not (even := found.even_error):
        return
    unit, size, places = ("in", INCH, 5) if machining.units == "inch" else ("mm", 1.0, 4)
    radius, diameter = (f"{-times * even / size:+.{places}f} {unit}" for times in (1, 2))
    cause = (
        f"the face has {abs(even):.4f} mm of metal too {'much' if even > 0 else 'little'} all "
        f"along, as it would seem to if the ball were {found.ball + 2 * even:.3f} mm"
        if found.ball + 2 * even > 0
        else f"the face has {abs(even):.4f} mm of metal too little all along"
    )
    then = "and finish it again" if even > 0 else "for the next part"
    part = found.drawn.part
    advice = scan_for(part.body, part).correction(radius, diameter, then, machining)
    remedy = Remedy(cause, advice=advice)
    yield remark("inspection.even_error", "even error", "note", remedy, value=even, unit="mm")
