"""Checks on what a track does to the butt and the needle."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from camgen.design.cam import Cam
from camgen.design.machine import Machine
from camgen.model.check import Check, Remedy, compare, remark
from camgen.model.figures import quantity, round_down, speed_unit, three_figures
from camgen.model.fix import Fix, Lever, Proposal, all_of, lever, lower_to, set_to
from camgen.subjects.cam.analysis.loads import allowed_contact, allowed_needle_stress
from camgen.subjects.cam.checks.lengthening import longer_track, stretch_by, stroke_key
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.needle.loads import NeedleLoading
from camgen.subjects.needle.running import RunningLoad

CONTACT, IMPACT, FATIGUE = "cam.contact_stress", "cam.impact_stress", "needle.fatigue"

_SLOWEST = 1.0
"""The least speed that a design can give."""


@dataclass(frozen=True)
class TopSpeed:
    speed: float | None
    """None if a check fails however slowly the machine runs."""
    set_by: str
    """A check's id."""


def top_speed(design: CamDesign, loading: NeedleLoading, fixed: Sequence[Check] = ()) -> TopSpeed:
    """The highest speed that the stresses allow. Speed has no part in the `fixed` checks."""
    for check in (*fixed, check_jam(design, loading)):
        if check.status == "fail":
            return TopSpeed(None, check.id)
    allowed = allowed_contact(design)
    speeds = {CONTACT: loading.fastest_running(allowed.running)}
    speeds[IMPACT] = loading.fastest_impact(allowed.impact, design.machine.speed, speeds[CONTACT])
    speeds[FATIGUE] = loading.fastest_for_needle(
        allowed_needle_stress(design), design.machine.speed, min(speeds.values())
    )
    first = min(speeds, key=speeds.__getitem__)
    # A hair under, so that the figure still passes once report.json has rounded it.
    return TopSpeed(speeds[first] * (1 - 1e-9) if speeds[first] >= _SLOWEST else None, first)


def check_jam(design: CamDesign, loading: NeedleLoading) -> Check:
    butt, margin = loading.butt, design.limits.min_jam_margin
    remedy = Remedy(
        f"the needle jams at {quantity(math.degrees(butt.jam_angle), '°')}",
        lambda: _against_jamming(design, loading),
    )
    spare = math.degrees(butt.jam_angle - loading.steepest)
    return compare("cam.jam_margin", "margin to jamming", spare, "at least", margin, "°", remedy)


def check_contact(design: CamDesign, loading: NeedleLoading, running: RunningLoad) -> Check:
    limit, stress = allowed_contact(design).running, float(running.stress.max())

    def proposals() -> Iterator[Proposal]:
        yield from slower(design.machine, loading.fastest_running(limit))
        yield longer_track(design.cam)
        yield _less_resistance(design)
        yield from _harder(design)
        yield lever("needle.contact_length", design.needle.contact_length, design.cam.thickness)

    cause = "the butt presses too hard" + _weak(design, "running")
    remedy = (
        Remedy(cause, proposals, "use a harder material")
        if stress < math.inf
        else _unbounded(design, loading)
    )
    return compare(CONTACT, "running contact stress", stress, "at most", limit, "MPa", remedy)


def check_impact(design: CamDesign, loading: NeedleLoading) -> Check:
    speed = design.machine.speed
    limit, stress = allowed_contact(design).impact, loading.impact_stress(speed)

    def proposals() -> Iterator[Proposal]:
        yield from slower(
            design.machine,
            loading.fastest_impact(limit, speed),
            lambda lower: loading.impact_stress(lower) <= limit,
        )
        yield quiet_law(design.cam)
        yield longer_track(design.cam)
        yield from _harder(design)

    def remedy() -> Remedy:
        impact = loading.worst_impact(speed)
        if impact is None or stress == math.inf:
            return _unbounded(design, loading)
        cause = f"the butt strikes the {impact.side} cam at x = {quantity(impact.x, 'mm', 3)}"
        if case := loading.worst_motion(speed).channel.case:
            cause += f" ({case})"
        return Remedy(cause + _weak(design, "impact"), proposals, "lower cam.clearance")

    return compare(
        IMPACT, "contact stress in the hardest blow", stress, "at most", limit, "MPa", remedy
    )


def check_fatigue(design: CamDesign, loading: NeedleLoading) -> Check:
    limit, speed = allowed_needle_stress(design), design.machine.speed
    needle = loading.needle(speed)
    worst = int(needle.total.argmax())

    def proposals() -> Iterator[Proposal]:
        yield from slower(
            design.machine,
            loading.fastest_for_needle(limit, speed),
            lambda lower: bool(loading.needle(lower).total.max() <= limit),
        )
        if needle.pull[worst] > needle.total[worst] / 2:
            yield _less_resistance(design)
        else:
            yield longer_track(design.cam)

    cause = f"section {loading.rod.station_sections[worst] + 1} of the needle will tire"
    remedy = Remedy(cause, proposals, "use a stronger needle")
    if needle.total[worst] == math.inf:
        remedy = _unbounded(design, loading)
    topic = "needle's fatigue stress, with blows and yarn"
    return compare(FATIGUE, topic, needle.total[worst], "at most", limit, "MPa", remedy)


def check_resonance(design: CamDesign, loading: NeedleLoading) -> Check:
    id, topic = "needle.resonance", "needle's margin to resonance"
    limit = design.limits.min_resonance_margin_percent
    near = loading.excitation.nearest_resonance(loading.rod, design.machine.speed)
    if near is None:
        smooth = Remedy("the track has no strong harmonic")
        return remark(id, topic, "pass", smooth, limit=limit, unit="%")
    remedy = Remedy(
        f"harmonic {near.harmonic} at {quantity(near.frequency / math.tau, 'Hz')} is near the "
        f"needle's {quantity(near.natural / math.tau, 'Hz')}, so its stress depends on "
        "needle.loss_factor",
        advice="change the speed, or use a smoother law",
    )
    return compare(id, topic, 100 * near.margin, "at least", limit, "%", remedy, otherwise="note")


def check_convergence(design: CamDesign, loading: NeedleLoading) -> Check:
    # Further digits are rounding noise, which differs between machines.
    error = round(100 * loading.needle(design.machine.speed).waves.error, 6)
    remedy = Remedy(
        "the track has finer detail than the series can follow", advice="allow for that error"
    )
    topic, limit = (
        "numerical error of the needle's wave stress",
        design.limits.max_series_error_percent,
    )
    return compare(
        "needle.convergence", topic, error, "at most", limit, "%", remedy, otherwise="note"
    )


def quiet_law(cam: Cam) -> Fix:
    """The fix that gives every rise and fall the quiet law."""
    own = [
        index
        for index, one in enumerate(cam.segments or ())
        if one.law not in (None, "dwell", "quiet") and not one.is_flank
    ]
    segments = (set_to(stroke_key(cam, index, "law"), "quiet") for index in own)
    return all_of([*[set_to("cam.law", "quiet")] * (cam.law != "quiet"), *segments])


def _weak(design: CamDesign, load: str) -> str:
    """A clause that names the material, if it is what sets that contact limit."""
    material, limits = design.material, design.limits
    given = limits.max_impact_stress_MPa if load == "impact" else limits.max_contact_stress_MPa
    if getattr(allowed_contact(design), load) == given:
        return ""
    return f", and {material.label} yields at {material.yield_MPa:g} MPa"


def _harder(design: CamDesign) -> list[Fix]:
    return [set_to("cam.material", "100Cr6")] if _weak(design, "impact") else []


def _less_resistance(design: CamDesign) -> Lever:
    least, greatest = design.needle.resistances
    if design.needle.resistance_range_N:
        return lever("needle.resistance_range_N.2", greatest, least)
    return lever("needle.resistance_N", greatest, 0)


def _against_jamming(design: CamDesign, loading: NeedleLoading) -> Iterator[Proposal]:
    butt, margin = loading.butt, math.radians(design.limits.min_jam_margin)
    if (allowed := butt.jam_angle - margin) > 0:
        yield stretch_by(design.cam, math.tan(loading.steepest) / math.tan(allowed))
    yield lower_to(
        "needle.friction", round_down(butt.friction_that_jams(loading.steepest + margin), 3)
    )


def _unbounded(design: CamDesign, loading: NeedleLoading) -> Remedy:
    """The remedy for a stress that has no bound."""
    jams = loading.steepest >= loading.butt.jam_angle
    if (
        design.form.has_lead_ins
        and not jams
        and loading.impact_stress(design.machine.speed) == math.inf
    ):
        cause = "the butt strikes a cam's end, or jams on a lead-in"
        return Remedy(cause, blocked_by=("cam.ends", "cam.lead_in"))
    if not jams:
        cause = "the butt runs over a sharp edge"
        return Remedy(cause, [longer_track(design.cam)], blocked_by=("cam.undercut",))
    proposals = [longer_track(design.cam), lever("needle.friction", design.needle.friction, 0)]
    return Remedy("the needle jams", proposals, blocked_by=("cam.jam_margin",))


def lower_speed(machine: Machine) -> Lever:
    """Return the lever that lowers the speed to a twentieth, in the key that the design uses."""
    key = "speed_m_s" if machine.speed_rpm is None else "speed_rpm"
    return lever(f"machine.{key}", getattr(machine, key), getattr(machine, key) / 20)


def slower(
    machine: Machine, fastest: float, holds: Callable[[float], bool] = lambda speed: True
) -> list[Fix]:
    """The speed to type, in the key that the design uses; nothing if none is slow enough."""
    key, unit = "speed_m_s" if machine.speed_rpm is None else "speed_rpm", speed_unit(machine)[1]
    while _SLOWEST <= fastest < math.inf:
        typed = round_down(fastest / unit, three_figures(fastest / unit))
        if holds(typed * unit):
            return [lower_to(f"machine.{key}", typed)]
        fastest *= 0.98
    return []
