"""The study of `[wedge]`."""

from functools import cache
from typing import Any

from camgen.design.root import Design
from camgen.design.values import limit_keys
from camgen.design.wedge import WedgeLimits
from camgen.model.figures import quantity
from camgen.model.study import FEW_TRIALS, Study
from camgen.subjects.wedge.analysis.dynamics import WedgeDynamics
from camgen.subjects.wedge.analysis.request import WedgeRequest
from camgen.subjects.wedge.analysis.scatter import off_landing, over_tolerance
from camgen.subjects.wedge.analysis.sizing import binding_limits, size_wedge
from camgen.subjects.wedge.analysis.working_face import working_face
from camgen.subjects.wedge.checks import in_words, wedge_checks
from camgen.subjects.wedge.fixes import nearest_working
from camgen.subjects.wedge.mechanics.strip import peak_force
from camgen.subjects.wedge.report.chapter import wedge_section
from camgen.subjects.wedge.report.display import wedge_display
from camgen.subjects.wedge.report.passage import STREAM_CAVEAT, hardest_in_words, leaving_in_words
from camgen.units import METRE

_INPUTS = (
    "machine.needles",
    "needle.contact_length",
    "needle.resistance_N",
    "needle.restitution",
    "limits.max_contact_stress_MPa",
    "limits.max_impact_stress_MPa",
    "limits.min_wall",
    *limit_keys(WedgeLimits),
)


def study(design: Design) -> Study:
    request = WedgeRequest(design)
    sizing = size_wedge(request)
    dynamics = sizing.dynamics if sizing else None
    nearest = cache(lambda: nearest_working(request, sizing))

    results = _published(request) | _as_drawn(dynamics) | _passage(dynamics)
    unused = request.form.UNUSED_KEYS
    return Study(
        trial_budget=FEW_TRIALS,
        results={"wedge": results},
        checks=wedge_checks(request, sizing, nearest),
        headline=_headline(dynamics, results),
        inputs=(
            *_INPUTS,
            *(f"wedge.{key}" for key in request.wedge.keys_in_use() if key not in unused),
        ),
        working_face=lambda: working_face(sizing) if sizing else None,
        parts=(request.placing(sizing.model.part).part,) if sizing else (),
        sections=cache(lambda: (wedge_section(request, dynamics),)),
        displays=lambda: [wedge_display(dynamics)] if dynamics else [],
    )


def _published(request: WedgeRequest) -> dict[str, Any]:
    duty, ideal = request.duty, request.ideal
    return {
        "rigid_force_N": duty.rigid_force,
        "ideal_force_N": ideal.force,
        "ideal_compliance_mm_N": ideal.compliance,
        "ideal_reduction": ideal.reduction,
        "running_force_N": duty.running_force,
        "arrival_rate_Hz": duty.arrival_rate,
    }


def _as_drawn(dynamics: WedgeDynamics | None) -> dict[str, Any]:
    """The part, and its first blow taken as static."""
    if dynamics is None:
        return dict.fromkeys(("force_N", "reduction", "deflection_mm", "stress_MPa"))
    request, model = dynamics.request, dynamics.model
    shape, response, duty = model.shape, model.response, request.duty
    placing = request.placing(model.part)
    landings = [peak_force(one) for one in off_landing(model).values()]
    tolerances = [peak_force(one) for one in over_tolerance(request, model).values()]
    return {
        "force_N": peak_force(response),
        "reduction": duty.rigid_force / peak_force(response),
        "deflection_mm": response.deflection,
        "stress_MPa": response.stress,
        "compliance_mm_N": duty.total_compliance(response.compliance),
        "normal_compliance_mm_N": response.compliance,
        "first_contact_N": response.first_contact,
        "natural_frequency_Hz": response.frequency,
        "force_off_landing_N": [min(landings), max(landings)],
        "force_over_tolerance_N": [min(tolerances), max(tolerances)],
        "limited_by": binding_limits(dynamics),
        "thickness_mm": shape.thickness,
        "strip_width_mm": shape.strip_width,
        "slot_length_mm": shape.slot_length,
        "slot_width_mm": shape.slot_width,
        "landing_point_mm": list(placing.point(shape.at(shape.landing, shape.face_depth))),
        "exit_point_mm": list(placing.point(shape.at(*shape.exit))),
        "face_length_mm": shape.face_length,
    }


def _passage(dynamics: WedgeDynamics | None) -> dict[str, Any]:
    """The worst of the butt's whole passage, which is what the checks judge."""
    if dynamics is None:
        return dict.fromkeys(("hardest_force_N", "hardest_reduction", "lift_mm"))
    worst, outcomes = dynamics.worst, dynamics.outcomes
    return {
        "hardest_force_N": worst.blow,
        "hardest_reduction": dynamics.reduction,
        "hardest_at_mm": round(float(outcomes.hardest_at[dynamics.hardest_case]), 1),
        "hardest_deflection_mm": worst.deflection,
        "hardest_stress_MPa": worst.stress,
        "first_force_N": float(f"{outcomes.first_force.max():.4g}"),
        "lift_mm": round(dynamics.model.shape.lift, 6),
        "exit_speed_m_s": round(float(outcomes.exit_speed.max()) / METRE, 3),
        "over_run_mm": [round(end, 2) for end in dynamics.over_run],
        "lag_mm": round(dynamics.lag, 3),
    }


def _headline(dynamics: WedgeDynamics | None, results: dict[str, Any]) -> list[tuple[str, str]]:
    figures = [("Blow on a rigid wedge", quantity(results["rigid_force_N"], "N", 3))]
    if dynamics is None:
        return figures
    limits = in_words(results["limited_by"]) or "nothing: its sizes are given"
    sized_for = (
        "" if dynamics.request.wedge.lift else " (sized for the first blow: no lift is given)"
    )
    return [
        *figures,
        ("Hardest blow on this wedge", hardest_in_words(dynamics)),
        ("In a stream of butts", STREAM_CAVEAT),
        ("First blow", quantity(results["first_force_N"], "N", 3)),
        (
            "Lift",
            "{lift_mm:.4g} mm, with the needle up to {lag_mm:.2g} mm behind".format_map(results),
        ),
        ("Needle leaves", leaving_in_words(dynamics)),
        ("Slot", "{slot_length_mm:g} × {slot_width_mm:g} mm".format_map(results)),
        ("Strip", "{strip_width_mm:g} wide, {thickness_mm:g} mm thick".format_map(results)),
        ("Slot limited by", limits + sized_for * bool(results["limited_by"])),
    ]
