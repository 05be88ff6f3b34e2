"""Checks on a block's groove: its fit in the machine, its mouth, and the radial butt in it."""

import math
from collections.abc import Iterator, Sequence

from camgen.model.check import Check, Remedy, compare, remark
from camgen.model.figures import quantity, round_down, round_up
from camgen.model.fix import Proposal, lever, lower_to, raise_to, set_to
from camgen.subjects.cam.analysis.groove import (
    WIDEST_ARC,
    GrooveLayout,
    RadialButt,
    clearance_across_joint,
    engagement,
    lift_beyond_sides,
)
from camgen.subjects.cam.analysis.motions import clearance_tolerance
from camgen.subjects.cam.analysis.passage import closest_entry, motions_from_rest
from camgen.subjects.cam.analysis.race import Race
from camgen.subjects.cam.checks.lengthening import longer_track, with_end_dwells
from camgen.subjects.cam.checks.race import case_of, check_heights, check_leads
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.motion.layout import TrackLayout
from camgen.subjects.needle.speeds import NeedleMotions

_FLOOR_CLEARANCE = 0.2
"""Between the butt's tip and the floor. Assumed."""
_MOST_LOST = 0.05
"""Of the track's lift, if the play is less than that. Assumed."""
_LEVEL_ENDS = "start and end the track with a dwell that is as long as the mouth"


def check_seating(groove: GrooveLayout) -> list[Check]:
    """Whether a block can stand at a feed at all."""
    narrower = lower_to("cam.block.width", round_down(groove.room))
    clash = Remedy("neighbours would overlap", [narrower])
    checks = [
        compare("cam.width", "block's width", groove.width, "at most", groove.room, "mm", clash)
    ]
    if groove.radii:
        curved = set_to("cam.form", "plates") + set_to("cam.shape", "segment")
        remedy = Remedy("parallel walls cannot serve butts at such different angles", [curved])
        topic = "block's arc around the cylinder"
        arc, most = round(math.degrees(groove.arc), 4), round(math.degrees(WIDEST_ARC), 9)
        checks.append(compare("cam.arc", topic, arc, "at most", most, "°", remedy))
    return checks


def check_reach(design: CamDesign) -> Check:
    """The room beyond the butt: a note if it is slight, as the butt's length is not known."""
    reach = design.needle.contact_length
    room = round(design.cam.groove_depth - reach, 6)
    remedy = Remedy(
        f"the butt is taken to reach in by needle.contact_length, {reach:g} mm",
        [raise_to("cam.groove_depth", round_up(reach + _FLOOR_CLEARANCE))],
        "measure it",
    )
    topic, limit = "room between the butt and the groove's floor", _FLOOR_CLEARANCE
    if room < 0:
        return compare("cam.groove_depth", topic, room, "at least", limit, "mm", remedy)
    return compare(
        "cam.groove_depth", topic, room, "at least", limit, "mm", remedy, otherwise="note"
    )


def check_convex_radius(
    design: CamDesign, groove: GrooveLayout, radius: float, edge_radius: float
) -> Check:
    remedy = Remedy("a wall is undercut", [*_longer_flare(groove), longer_track(design.cam)])
    topic = "groove's tightest nose, with its mouth"
    return compare("cam.nose", topic, radius, "at least", edge_radius, "mm", remedy)


def check_radial(design: CamDesign, radial: RadialButt, steepest: float) -> list[Check]:
    """The play that parallel walls may cost, and a note on the skew that no wall can mend."""
    cam, reach = design.cam, engagement(design)
    spare = max(round(cam.clearance - clearance_tolerance(design, steepest), 6), 0.0)
    remedy = Remedy(
        "a butt that is longer than needle.contact_length could be pinched",
        [
            set_to("needle.contact_length", round(cam.groove_depth - _FLOOR_CLEARANCE, 6)),
            lever("cam.clearance", cam.clearance, cam.clearance + 1),
        ],
    )
    topic, cost = "play that a radial butt as deep as the groove loses", round(radial.cost, 5)
    askew = Remedy(
        f"the walls stand back by up to {quantity(radial.allowance, 'mm', 2)}, so that a butt "
        f"{reach:g} mm deep keeps its play; a shorter one gains up to that. It meets them up to "
        f"{quantity(math.degrees(radial.skew), '°', 2)} askew, and bears on one end until it has "
        "worn in. The contact stresses are for its whole line, and so are too low until then"
    )
    return [
        compare("cam.radial_play", topic, cost, "at most", spare, "mm", remedy, otherwise="note"),
        remark("cam.radial_butt", "radial butt between parallel walls", "note", askew),
    ]


def check_joint(
    design: CamDesign,
    groove: GrooveLayout,
    layout: TrackLayout,
    races: Sequence[Race],
    motions: NeedleMotions,
) -> list[Check]:
    """The checks on the butt's way from one block into the next."""
    cam, block, flare = design.cam, groove.block, groove.flares[0]
    simulated = motions_from_rest(races, motions, design.machine.speed)
    margin, race, _ = closest_entry(simulated)
    cause = f"a butt could strike the block's side{case_of(race)}"
    if (room := clearance_across_joint(design, groove)) < margin:
        margin, cause = room, "a butt could be pinched between two blocks"

    dwells = list(with_end_dwells(design, groove.level_ends))

    def proposals() -> Iterator[Proposal]:
        yield from dwells
        yield lever("cam.block.flare", flare.depth, flare.depth + 2 * abs(margin) + groove.step)
        yield lever("cam.block.adjust", block.adjust, 0.0)

    topic, remedy = "butt's clearance at a block's mouth", Remedy(cause, proposals, _LEVEL_ENDS)
    shorter = [lever("cam.block.mouth", groove.mouth, 0.5), longer_track(cam)]
    wider = [set_to("cam.block.width", round_down(groove.room))] * bool(block.width)
    lost = round(lift_beyond_sides(groove, layout.track), 4)
    cut_off = Remedy("the groove leaves out that much of the track", [*dwells, *wider], _LEVEL_ENDS)
    beyond, most = "lift beyond the block's sides", max(cam.clearance, _MOST_LOST)
    return [
        compare("cam.span", beyond, lost, "at most", most, "mm", cut_off),
        compare("cam.ends", topic, round(margin, 4), "at least", 0.0, "mm", remedy),
        check_leads(layout, simulated, [*dwells, *_longer_flare(groove), *shorter], _LEVEL_ENDS),
        *check_heights(
            simulated, lambda race, goal: Remedy("", [*dwells, *wider, *shorter], _LEVEL_ENDS)
        ),
    ]


def _longer_flare(groove: GrooveLayout) -> list[Proposal]:
    return [lever("cam.block.mouth", groove.mouth, max(groove.period / 3, groove.mouth + 1))]
