"""What `build` will find when it makes the programs, found without making them.

A forecast settles a job that is well inside every limit, or far outside one. A job near a limit is
rehearsed: its programs are made and simulated, and a build that follows takes them over.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from camgen.design.root import Design
from camgen.design.values import fingerprint
from camgen.machining.planning.forecast import with_measured_arcs
from camgen.machining.post import built_in_posts, load_post
from camgen.machining.processes.routing import Routing, check_hardening, routing_for
from camgen.machining.setup.instructions import describe_missing_coolant
from camgen.model.check import Check, Remedy, remark
from camgen.model.part import Part
from camgen.pipeline.accuracy import Accuracy
from camgen.stamp import Stamp

_WITHOUT_PROGRAMS = "build the other files by leaving gcode out with --only"
_proven_posts: set[tuple[object, ...]] = set()
"""A shop's own lines may be wrong, so each use of its post is rehearsed until it passes."""


@dataclass(frozen=True)
class _Forecast:
    routing: Routing
    subject: str
    checks: list[Check]
    accuracy: Accuracy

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
        for part in (part for part in own if part.process == "milled"):
            routing = routing_for(part, design.machining, post)
            if forecast := _forecast(routing, subject, design, is_quick):
                forecasts.append(forecast)
            else:
                refusals += routing.tool_checks
    is_sound = is_sound and not refusals and not any(one.is_hopeless for one in forecasts)
    if is_sound and with_programs:
        number = design.machining.program_number
        for index, forecast in enumerate(forecasts):
            forecasts[index] = _rehearsed(forecast, design, number)
            number += len(forecast.routing.stages)
    checks = [check for one in forecasts for check in (*one.checks, *one.accuracy.twist(design))]
    checks += refusals
    checks += _tolerances(forecasts, design)
    checks += check_hardening([forecast.routing for forecast in forecasts])
    if forecasts and (missing := describe_missing_coolant(design.machining, post)):
        remedy = Remedy(missing, advice=f"give {design.machining.coolant} in a copy of the post")
        checks.append(remark("machining.coolant", "coolant", "note", remedy))
    return [_as_needed(check, with_programs) for check in checks]


def _forecast(routing: Routing, subject: str, design: Design, is_quick: bool) -> _Forecast | None:
    process = routing.shaping
    if (prediction := process.predict(design.machine.diameter)) is None:
        return None
    accuracy = Accuracy(
        routing.part, prediction, process.post, design.machining.operations != "rough"
    )
    if not (is_quick and accuracy.is_certain):
        error = with_measured_arcs(prediction.error, prediction.setup, process.post)
        accuracy = replace(accuracy, prediction=replace(prediction, error=error))
    return _Forecast(routing, subject, [*routing.tool_checks, *prediction.checks], accuracy)


def _rehearsed(forecast: _Forecast, design: Design, number: int) -> _Forecast:
    machining, process = design.machining, forecast.routing.shaping
    use = (process.post, machining.units, machining.coolant, machining.compensation, type(process))
    is_known = machining.post in built_in_posts() or use in _proven_posts
    if is_known and forecast.accuracy.prediction.is_routine and forecast.accuracy.is_certain:
        return forecast
    # With a build's own stamp and numbers, that build need not simulate the programs again.
    found = forecast.routing.machine(Stamp(design.name, fingerprint(design)), number).checks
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
