"""The choice of a quiet track: several are laid out, and the needle is flown along each."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from camgen.subjects.cam.analysis.motions import clearance_tolerance, motions_of
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.motion.layout import StrokeSpec, TrackLayout, lay_out
from camgen.subjects.motion.ramped import RampLimits
from camgen.subjects.motion.track import Track
from camgen.subjects.needle.from_design import butt_of

STEEPEST_RAMP = 0.25
"""A face that picks the needle up at a steeper slope, 14°, is no ramp. Assumed, as are the rest."""
_JERK = 6.0
"""Each step of the acceleration then lasts a few periods of a usual needle's ringing."""
_BRAKING = 0.95
"""The share of the free needle's slowing at which the face brakes, so that the needle keeps it."""
CUTTER_SHARE = 0.8
"""Of a hollow's diameter, so that the cutter does not chatter in it."""
_WORTH_LEAVING = 0.9
"""A track on which the needle leaves its face must lower the closing speed to this share."""
_RESISTANCES_TRIED = 7


def quiet_layout(
    design: CamDesign, start: float, specs: Sequence[StrokeSpec], max_slope: float
) -> TrackLayout:
    """The layout with the lowest closing speed in flight, over the resistances and the play."""
    limits = ramp_limits(design, max_slope)
    usual = lay_out(start, specs, max_slope, limits)
    impact_velocity, speed = worst_impact_velocity(design, usual.track), design.machine.speed
    # The others are no shorter, so they cannot help where this one is too short for its limits.
    if impact_velocity <= STEEPEST_RAMP * speed or not _keeps_to(usual, limits):
        return usual

    def shifts(layout: TrackLayout) -> bool:
        most = design.limits.max_depth_shift
        motions = motions_of(design, layout.track)
        return most is not None and motions.depth_shift(speed, _RESISTANCES_TRIED) > most

    # Rounded, so that the last digits do not choose between tracks that are alike.
    best, best_rank = usual, (shifts(usual), round(impact_velocity * _WORTH_LEAVING / speed, 5))
    for layout in _others(usual, limits):
        if _keeps_to(layout, limits) and (is_shifting := shifts(layout)) <= best_rank[0]:
            cap = (best_rank[1] + 1e-5) * speed if is_shifting == best_rank[0] else math.inf
            rank = is_shifting, round(worst_impact_velocity(design, layout.track, cap) / speed, 5)
            if rank < best_rank:
                best, best_rank = layout, rank
    return best


def worst_impact_velocity(design: CamDesign, track: Track, enough: float = math.inf) -> float:
    """Return the greatest impact velocity over the resistances and the clearance's tolerance.

    The search ends early with the first velocity that is over `enough`.
    """
    tolerance, speed, worst = clearance_tolerance(design, STEEPEST_RAMP), design.machine.speed, 0.0
    for extra in (tolerance, 0.0, -tolerance):
        worst = max(
            worst, motions_of(design, track, extra).impact_velocity(speed, _RESISTANCES_TRIED)
        )
        if worst > enough:
            break
    return worst


def cutter_of(design: CamDesign) -> float:
    """The diameter of the end mill that must reach the hollows."""
    return design.cam.cutter or design.form.usual_cutter(design)


def ramp_limits(design: CamDesign, max_slope: float) -> RampLimits:
    butt = butt_of(design.needle)
    # The path bends about a hollow's centre and about a nose's, one edge radius from each face.
    hollow = cutter_of(design) / 2 / CUTTER_SHARE * (1 + 1e-4)
    acceleration = 1 / max(hollow - butt.edge_radius, 2 * butt.edge_radius)
    drag = design.needle.resistances[0] / (butt.mass * design.machine.speed**2)
    braking = min(max(_BRAKING * drag, 1e-4), acceleration)
    # A square butt stops short at a nose, by this much, and so has more to cross after it.
    nose = min(braking * butt.flat**2 / 8, STEEPEST_RAMP * butt.flat)
    # A separate cam that is slid away from the needle meets it that much later.
    slid = max((piece.adjust for piece in design.cam.separate_cams), default=0.0)
    clearance = design.cam.clearance + clearance_tolerance(design, STEEPEST_RAMP) + nose + slid
    return RampLimits(
        clearance=clearance,
        end_clearance=clearance if design.machine.runs_both_ways else None,
        slope=max_slope * (1 - 1e-9),
        acceleration=acceleration,
        braking=braking,
        jerk=_JERK,
    )


def _others(usual: TrackLayout, limits: RampLimits) -> Iterator[TrackLayout]:
    """Tracks for a needle that cannot both keep its face and have a ramp.

    Harder braking buys a ramp with a knock on the other face, and gentler acceleration softens
    that knock. Where the needle rattles all the way, the lowest acceleration may be best of all.
    """
    start, specs, top = usual.track.start, usual.specs, limits.acceleration
    for share in (1, 0.7, 0.5, 0.35, 0.25):
        brakings = {min(limits.braking * 1.25**step, top) for step in range(4)}
        for braking in sorted(brakings | {top * 0.7**step for step in range(5)}):
            if limits.braking <= braking <= share * top or braking == limits.braking:
                yield lay_out(
                    start,
                    specs,
                    usual.max_slope,
                    replace(limits, acceleration=share * top, braking=braking),
                )
    smooth = usual.with_specs(
        [replace(one, law="optimal") if one.law == "quiet" else one for one in specs]
    )
    if not any(one.needed_beta or one.needed_jerk for one in smooth.optimal_limits.values()):
        yield replace(usual, track=smooth.track)


def _keeps_to(layout: TrackLayout, limits: RampLimits) -> bool:
    """Whether its quiet strokes are within the angle and bend no tighter than the cutter allows."""
    quiet = [spec.law == "quiet" for spec in layout.specs]
    steepness, curvature = (
        one[quiet].max() for one in (layout.steepness, layout.peaks(layout.path.curvature))
    )
    return bool(steepness <= 1 and curvature <= limits.acceleration * (1 + 1e-5))
