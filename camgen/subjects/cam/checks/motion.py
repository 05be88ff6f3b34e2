"""Checks on where the needle flies, and on what a quiet law achieves."""

from collections.abc import Callable, Iterator

from camgen.model.check import Check, Remedy, Status, compare, remark
from camgen.model.figures import quantity
from camgen.model.fix import Proposal, lever
from camgen.subjects.cam.analysis.motions import allowed_depth_shift
from camgen.subjects.cam.analysis.quiet import STEEPEST_RAMP, cutter_of, worst_impact_velocity
from camgen.subjects.cam.analysis.track import lengthened
from camgen.subjects.cam.checks.lengthening import longer_track
from camgen.subjects.cam.checks.loads import slower
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.motion.layout import TrackLayout
from camgen.subjects.needle.from_design import butt_of
from camgen.subjects.needle.speeds import NeedleMotions
from camgen.units import METRE

_LONGER = (1.1, 1.25)


def check_depth(design: CamDesign, motions: NeedleMotions, steady: Callable[[], float]) -> Check:
    """The shift of the stitch's depth with speed: a note, unless the design gives a limit."""

    def proposals() -> Iterator[Proposal]:
        yield from slower(design.machine, steady())
        yield longer_track(design.cam)

    cause = "the needle overshoots its lowest place, so the cloth changes as the machine speeds up"
    otherwise: Status = "fail" if design.limits.max_depth_shift else "note"
    shift, limit = round(motions.depth_shift(design.machine.speed), 6), allowed_depth_shift(design)
    topic = "shift of the stitch's depth with speed"
    remedy = Remedy(cause, proposals, "raise the needle's resistance")
    return compare(
        "cam.depth_shift", topic, shift, "at most", limit, "mm", remedy, otherwise=otherwise
    )


def check_repeats(design: CamDesign, motions: NeedleMotions) -> list[Check]:
    """A note if the needle rattles differently on every lap; nothing otherwise."""
    if all(motion.repeats for motion in motions.at(design.machine.speed)):
        return []
    cause = "it differs from lap to lap, so the figures are the worst of many laps and not a bound"
    return [
        remark("cam.rattle", "needle's flight", "note", Remedy(cause, advice="lower the speed"))
    ]


def check_quiet(design: CamDesign, layout: TrackLayout) -> list[Check]:
    """The checks on a track's quiet strokes, taken from the finished path; none if it has none."""
    cam, speed = design.cam, design.machine.speed
    if layout.ramps is None:
        return []
    quiet = [spec.law == "quiet" for spec in layout.specs]
    hollow = (
        1 / float(layout.peaks(layout.path.curvature)[quiet].max())
        + butt_of(design.needle).edge_radius
    )
    cutter = cutter_of(design)
    tight = Remedy(
        f"a {cutter:g} mm cutter cannot reach it",
        [longer_track(cam), lever("cam.cutter", cutter, 0.5)],
    )

    def gains_of_length() -> str:
        longer = (
            worst_impact_velocity(design, lengthened(design, layout, times).track)
            for times in _LONGER
        )
        gains = (
            f"{100 * (times - 1):.0f} % more length gives "
            f"{quantity(impact_velocity / METRE, 'm/s', 3)}"
            for times, impact_velocity in zip(_LONGER, longer, strict=True)
        )
        return ", and ".join(gains) + "."

    cause = "at this speed and resistance there is no room for a ramp"
    no_room = Remedy(cause, (), "lengthen the track, or lower the speed", gains_of_length)
    impact_velocity, ramped = (
        worst_impact_velocity(design, layout.track) / METRE,
        STEEPEST_RAMP * speed / METRE,
    )
    topic = "quiet law's closing speed, over the play's tolerance"
    return [
        compare(
            "cam.hollow", "quiet law's tightest hollow", hollow, "at least", cutter / 2, "mm", tight
        ),
        compare(
            "cam.ramp", topic, impact_velocity, "at most", ramped, "m/s", no_room, otherwise="note"
        ),
    ]
