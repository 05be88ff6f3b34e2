"""What `build` will find when it makes the programs, found without making them.

A forecast settles a job that is well inside every limit, or far outside one. A job near a limit is
rehearsed: its programs are made and simulated, and then thrown away.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from camgen.design.root import Design
from camgen.machining.planning.drum_room import require_room
from camgen.machining.planning.forecast import (
    is_routine,
    is_routine_block,
    wall_error,
    with_measured_arcs,
)
from camgen.machining.planning.limits import PlanningError, no_program
from camgen.machining.post import Post, built_in_posts, load_post
from camgen.machining.setup.block import plan_back, plan_front
from camgen.machining.setup.drum import Drum, mount, unfit_control
from camgen.machining.setup.hardening import check_hardening
from camgen.machining.setup.instructions import describe_angles, describe_missing_coolant
from camgen.machining.setup.plan import plan_setup
from camgen.machining.setup.stages import stages
from camgen.machining.setup.tool_checks import check_tooling
from camgen.model.body import BlockBody, WrappedBody
from camgen.model.check import Check, Remedy, remark
from camgen.model.fix import lever
from camgen.model.part import Part
from camgen.pipeline.accuracy import Accuracy
from camgen.stamp import Stamp

_WITHOUT_PROGRAMS = "build the other files by leaving gcode out with --only"
_proven_posts: set[tuple[object, ...]] = set()
"""A shop's own lines may be wrong, so each use of its post is rehearsed until it passes."""


@dataclass(frozen=True)
class _Forecast:
    part: Part
    subject: str
    checks: list[Check]
    accuracy: Accuracy
    is_routine: bool

    @property
    def is_hopeless(self) -> bool:
        return any(check.status == "fail" for check in self.checks) or self.accuracy.is_hopeless


def check_making(
    parts: Mapping[str, Sequence[Part]],
    design: Design,
    *,
    is_sound: bool,
    with_programs: bool,
    is_quick: bool,
) -> list[Check]:
    """The checks on making each subject's parts.

    Nothing is rehearsed unless the design `is_sound` otherwise. What stands in the way of the
    programs alone is only a note without them. If it `is_quick`, an error that is sure to pass is
    only bounded.
    """
    post = load_post(design.machining.post)
    forecasts, refusals = list[_Forecast](), list[Check]()
    for subject, own in parts.items():
        for part in own:
            if isinstance(part.body, BlockBody) and post.is_wire:
                refusals += check_tooling(part, design.machining)
            elif part.process == "milled":
                forecasts.append(_forecast(part, subject, design, post, is_quick))
    is_sound = is_sound and not refusals and not any(one.is_hopeless for one in forecasts)
    if is_sound and with_programs:
        forecasts = [_rehearsed(one, design, post) for one in forecasts]
    checks = [check for one in forecasts for check in (*one.checks, *one.accuracy.twist(design))]
    checks += refusals
    checks += _tolerances(forecasts, design)
    checks += check_hardening([one.part for one in forecasts], design.machining)
    if forecasts and (missing := describe_missing_coolant(design.machining)):
        remedy = Remedy(missing, advice=f"give {design.machining.coolant} in a copy of the post")
        checks.append(remark("machining.coolant", "coolant", "note", remedy))
    return [_as_needed(check, with_programs) for check in checks]


def _forecast(part: Part, subject: str, design: Design, post: Post, is_quick: bool) -> _Forecast:
    checks, drum = check_tooling(part, design.machining), None
    machining = next(one for one in stages(part, design.machining) if one.side != "back").machining
    if isinstance(part.body, WrappedBody):
        if remedy := unfit_control(machining, post):
            checks.append(no_program(part, remedy))
        else:
            drum = mount(part, machining, post)
            checks += _on_the_drum(drum, design, post)
    if isinstance(part.body, BlockBody):
        front = plan_front(part, machining)
        setup, is_usual = front.setup, is_routine_block(plan_back(part, machining), front)
    else:
        setup = drum.setup if drum else plan_setup(part, machining, is_held=False)
        is_usual = is_routine(setup, drum)
    error = wall_error(setup, post, drum)
    is_finished = design.machining.operations != "rough"
    accuracy = Accuracy(part, error, setup, post, drum is not None, is_finished)
    if not (is_quick and accuracy.is_certain):
        accuracy = replace(accuracy, error=with_measured_arcs(error, setup, post))
    return _Forecast(part, subject, checks, accuracy, is_usual)


def _on_the_drum(drum: Drum, design: Design, post: Post) -> Iterator[Check]:
    part, diameter = drum.setup.part, design.machine.diameter
    try:
        require_room(drum)
    except PlanningError as error:
        remedy = error.remedy
        if drum.worked_angle > math.tau and not callable(remedy.proposals):
            larger = lever("machine.diameter", diameter, 3 * diameter)
            remedy = replace(remedy, proposals=[*remedy.proposals, larger])
        yield no_program(part, remedy)
        return
    if angles := describe_angles(drum, post):
        remedy = Remedy(angles, advice="set machining.rotary.angle to 180")
        yield remark(
            f"{part.name}.angles", "rotary axis's angles", "note", remedy, place=part.title
        )


def _rehearsed(forecast: _Forecast, design: Design, post: Post) -> _Forecast:
    machining = design.machining
    use = (
        post,
        machining.units,
        machining.coolant,
        machining.compensation,
        forecast.accuracy.is_curved,
    )
    is_known = machining.post in built_in_posts() or use in _proven_posts
    if is_known and forecast.is_routine and forecast.accuracy.is_certain:
        return forecast
    # Imported here, as most designs never need the planner or the simulation.
    from camgen.pipeline.programs import machine_part

    found = machine_part(forecast.part, design.machining, post, Stamp("", ""), 1).checks
    misses = [one for one in found if one.id.endswith((".gouge", ".metal_left"))][-2:]
    accuracy = forecast.accuracy
    if misses and accuracy.is_finished:
        accuracy = replace(accuracy, simulated=max(one.value or 0.0 for one in misses))
    failed = [one for one in found if one.status == "fail"]
    if not failed:
        _proven_posts.add(use)
    if accuracy.is_exceeded:
        failed = [one for one in failed if one not in misses]
    return replace(forecast, checks=forecast.checks + failed, accuracy=accuracy)


def _tolerances(forecasts: list[_Forecast], design: Design) -> Iterator[Check]:
    """One check for all the cams, which share their tolerance, and one for each other part."""
    cams = [one.accuracy for one in forecasts if one.subject == "cam"]
    if cams:
        worst = max(cams, key=lambda accuracy: accuracy.total)
        yield replace(worst.tolerance(design, "cam"), id="cam.tolerance", place="")
    for one in forecasts:
        if one.subject != "cam" and math.isfinite(one.accuracy.closest[1]):
            yield one.accuracy.tolerance(design, one.subject)


def _as_needed(check: Check, with_programs: bool) -> Check:
    if check.status != "fail":
        return check
    if with_programs:
        return replace(check, advice=", or ".join(filter(None, (check.advice, _WITHOUT_PROGRAMS))))
    cause = "; ".join(filter(None, (check.cause, "only its program depends on this")))
    return replace(check, status="note", cause=cause)
