"""A track as a block with a groove: the part, the checks on it, and the flights through it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from camgen.design.root import Design
from camgen.geometry.contour import Point
from camgen.model.check import Check
from camgen.model.part import Assembly, Part
from camgen.subjects.cam.analysis.flights import face_zone, flights_through
from camgen.subjects.cam.analysis.groove import (
    GrooveLayout,
    groove_of,
    most_play,
    races_through,
    radial_butt,
    tightest_nose,
    walls_of,
)
from camgen.subjects.cam.checks import block_body
from camgen.subjects.cam.checks import groove as groove_checks
from camgen.subjects.cam.parts.block import blank_of, block_row, cam_block
from camgen.subjects.motion.layout import TrackLayout
from camgen.subjects.motion.track import Track
from camgen.subjects.needle.from_design import butt_of
from camgen.subjects.needle.speeds import Flights


@dataclass(frozen=True)
class Passage:
    """The butt's way through the cams. Without flights of its own, it is as between two plates."""

    checks: Sequence[Check] = ()
    flights: Flights | None = None
    figures: dict[str, float] = field(default_factory=dict)


def block_of(
    design: Design, track: Track, notes: tuple[str, ...], action: str, heights: Point | None
) -> tuple[tuple[Part, ...], list[Check]]:
    """The block if it can exist, for butts that travel to the right, and the checks on it.

    Its body has room for any track between `heights`; by default, for its own.
    """
    assert design.cam is not None
    groove, radius = groove_of(design, track.period), butt_of(design.needle).edge_radius
    checks = [*groove_checks.check_seating(design, groove), block_body.check_depths(design)]
    if not _can_stand(checks):
        return (), checks
    nose = tightest_nose(design, groove, track)
    checks += [
        groove_checks.check_reach(design),
        groove_checks.check_nose(design, groove, nose, radius),
    ]
    if checks[-1].status == "fail":
        return (), checks
    lowest, highest = heights or (min(track.heights), max(track.heights))
    half = (design.needle.butt_height + design.cam.clearance) / 2 + groove.flares[0].depth
    grooved = lowest - half, highest + half
    # Rounded, as the lengths of a set's tracks add up to slightly different sums.
    body = blank_of(
        design, round(track.period / 2, 4), groove.width, groove.room - groove.width, grooved
    )
    walls, notes = walls_of(design, groove, track), (*notes, _mouth_note(groove))
    part = cam_block(design, body, walls, face_zone(design), action, notes)
    metal = block_body.check_metal(design, part)
    checks += [metal, block_body.check_thread(design, body.holes)]
    return (part,) * ((metal.value or 0) > 0), checks


def passage_through(design: Design, layout: TrackLayout) -> Passage:
    assert design.cam is not None
    track, groove = layout.track, groove_of(design, layout.track.period)
    if not _can_stand(groove_checks.check_seating(design, groove)):
        return Passage()
    races = races_through(design, groove, track)
    flights = flights_through(design.needle, [race.channel for race in races])
    checks = groove_checks.check_joint(design, groove, layout, races, flights)
    figures = {
        "width_mm": groove.width,
        "mouth_mm": groove.mouth,
        "flare_mm": groove.flares[0].depth,
        "step_mm": groove.step,
        "least_play_mm": design.cam.clearance,
        "most_play_mm": most_play(design, groove, track),
    }
    if groove.radii:
        radial = radial_butt(design, groove, track)
        checks += groove_checks.check_radial(design, radial, float(abs(layout.path.slope).max()))
        figures |= {
            "radial_allowance_mm": radial.allowance,
            "radial_cost_mm": radial.cost,
            "skew_deg": math.degrees(radial.skew),
        }
    return Passage(checks, flights, figures)


def row_of(design: Design, blocks: Sequence[Part], period: float) -> Assembly:
    return block_row(design, blocks, period, groove_of(design, period).step)


def _can_stand(checks: Sequence[Check]) -> bool:
    return all(check.status != "fail" for check in checks)


def _mouth_note(groove: GrooveLayout) -> str:
    ends = "both ends" if len(groove.flares) > 1 else "the end where the butts enter"
    return (
        f"The groove is flared by {groove.flares[0].depth:g} on each wall, over "
        f"{groove.mouth:g} at "
        f"{ends}. Polish the flare as the walls."
    )
