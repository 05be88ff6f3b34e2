"""The checks on an aligned scan."""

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
"""The percentage of the face that must be measured for a verdict on all of it. Assumed."""
_MOST_NAMED = 4
_BLIND = 0.05
"""A fit that leaves less than this fraction of a uniform error cannot tell it from a shift."""
_BY_DATUMS = "measure from the datums and use --align datums"


def check_scan(found: Comparison, machining: Machining) -> list[Check]:
    """Return the checks of the face against its tolerance, and the notes that qualify them."""
    doubts = [
        remark(f"inspection.{doubt.kind}", "reading the points", "note", Remedy(in_words(doubt)))
        for doubt in found.doubts
    ]
    return [
        *doubts,
        _check_material(found, -1),
        _check_material(found, 1),
        _check_noise(found),
        _check_coverage(found),
        *_check_fit(found),
        *_check_even_error(found, machining),
    ]


def stretch_in_words(start: Point, end: Point) -> str:
    """Return the position of a stretch of a face, such as "from (1.0, 2.0) to (3.0, 2.5)"."""
    first, last = (f"({x:.1f}, {y:.1f})".replace("-0.0", "0.0") for x, y in (start, end))
    return f"at {first}" if first == last else f"from {first} to {last}"


def _listed(items: list[str]) -> str:
    more = len(items) - _MOST_NAMED
    return ", ".join(items[:_MOST_NAMED]) + (f", and {more} more" if more > 0 else "")


def _check_material(found: Comparison, sign: int) -> Check:
    """Check for excess (1) or missing (−1) material. Within noise of the limit, give a note."""
    word = "extra" if sign > 0 else "missing"

    def worst(face: FaceDeviation) -> float:
        return max(float((sign * face.values).max()), 0.0)

    face = max(found.measured, key=lambda face: worst(face) - face.zone / 2)
    value, limit = round(worst(face), 4), face.zone / 2
    spots = sorted(
        (spot for face in found.measured for spot in face.spots(sign)),
        key=lambda spot: -abs(spot.worst),
    )
    where = [f"{abs(spot.worst):.3f} mm {stretch_in_words(spot.start, spot.end)}" for spot in spots]
    status: Status = "fail" if value > limit else "pass"
    remedy = Remedy(
        _listed(where), advice="repeat the finishing pass" if sign > 0 else "replace the part"
    )
    if abs(value - limit) < face.uncertainty:
        status = "note"
        cause = (
            f"the value is closer to the limit than its uncertainty of {face.uncertainty:.4f} mm"
        )
        remedy = Remedy(": ".join([cause, *where[:1]]), advice="measure with a smaller step")
    elif status == "pass":
        remedy = Remedy()
    elif found.fit and (sign > 0 or max(map(abs, found.plain_range)) <= limit):
        # What a fit shows as excess material may be wear everywhere else.
        remedy = replace(remedy, advice=f"{_BY_DATUMS} before you {remedy.advice}")
    return remark(
        f"inspection.{word}_metal",
        "excess material" if sign > 0 else "missing material",
        status,
        remedy,
        value=value,
        limit=limit,
        unit="mm",
        bound="at most",
    )


def _check_noise(found: Comparison) -> Check:
    face = max(found.measured, key=lambda face: face.uncertainty / face.zone)
    cause = (
        f"the points scatter by {face.noise:.4f} mm, which is too much to judge this tolerance. "
        "Roughness or chatter would look the same"
    )
    remedy = Remedy(cause, advice="clean the face, and measure with a smaller step")
    value, topic = round(face.uncertainty, 4), "uncertainty from noise"
    return compare("inspection.noise", topic, value, "at most", face.zone / 2, "mm", remedy)


def _check_coverage(found: Comparison) -> Check:
    def remedy() -> Remedy:
        gaps = [(face.number, gap) for face in found.faces for gap in face.gaps]
        gaps.sort(key=lambda pair: pair[1][0] - pair[1][1])
        ends = (found.drawn.at(number, np.array(gap))[0].tolist() for number, gap in gaps)
        where = _listed([stretch_in_words(*sorted(map(tuple, pair))) for pair in ends])
        return Remedy(f"the face was not measured {where}", advice="measure the rest of it")

    value, topic = round(100 * found.coverage, 1), "coverage of the face"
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
    """Yield the note on what a best fit assumes and what it cannot detect."""
    if (fit := found.fit) is None:
        return
    sentences = [
        f"the fit moved the points by up to {found.moved:.3f} mm and rotated them by "
        f"{math.degrees(fit.pose.angle):z.3f}°, so it checks the face's shape but not its position"
    ]
    if fit.seen_share < _BLIND:
        sentences.append(
            "On this shape it cannot detect a uniform error, a wrong ball size or a uniformly "
            "worn flank"
        )
    elif not fit.even:
        hidden = found.zone / 2 / fit.seen_share
        sentences.append(
            f"It can hide a uniform error or an error in ball radius of up to {hidden:.3f} mm, "
            "and uniform wear of a straight flank"
        )
    if fit.pose != fit.plain and _differs(found, found.plain_range):
        rest = "apart from a uniform error" if fit.even else "and treats the rest as damage"
        sentences.append(
            f"It uses the {100 * fit.true_share:.0f} % of the scan that is at nominal, {rest}. "
            f"Least squares over all points would show {_span(found.plain_range)}"
        )
    is_wear = found.worn_range[0] < -found.zone / 2 < -found.worn_range[1]
    if is_wear and _differs(found, found.worn_range):
        sentences.append(f"If all deviation is wear, it ranges from {_span(found.worn_range)}")
    if _differs(found, found.standing_range):
        sentences.append(f"Measured from {found.origin}, it is {_span(found.standing_range)}")
    remedy = Remedy(". ".join(sentences), advice=f"to check the position too, {_BY_DATUMS}")
    yield remark("inspection.best_fit", "limits of the best fit", "note", remedy)


def _differs(found: Comparison, other: Point) -> bool:
    own = np.array([found.values.min(), found.values.max()])
    return bool(abs(own - other).max() > found.zone / 4)


def _span(deviations: Point) -> str:
    return f"{deviations[0]:+.3f} to {deviations[1]:+.3f} mm"


def _check_even_error(found: Comparison, machining: Machining) -> Iterator[Check]:
    """Yield the note with the wear offset that would correct a uniform error."""
    if not (even := found.even_error):
        return
    unit, size, places = ("in", INCH, 5) if machining.units == "inch" else ("mm", 1.0, 4)
    radius, diameter = (f"{-times * even / size:+.{places}f} {unit}" for times in (1, 2))
    cause = f"the whole face has {abs(even):.4f} mm too {'much' if even > 0 else 'little'} material"
    if (ball := found.ball + 2 * even) > 0:
        cause += f". A ball diameter of {ball:.3f} mm would give the same reading"
    then = "and repeat the finishing pass" if even > 0 else "for the next part"
    part = found.drawn.part
    advice = scan_for(part.body, part).correction(radius, diameter, then, machining)
    remedy = Remedy(cause, advice=advice)
    yield remark("inspection.even_error", "uniform error", "note", remedy, value=even, unit="mm")
