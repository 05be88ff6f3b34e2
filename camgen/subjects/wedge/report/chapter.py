"""The wedge's chapter of the report."""

import math

from camgen.model.content import Content, Section, Table
from camgen.model.figures import quantity
from camgen.subjects.wedge.analysis.dynamics import WedgeDynamics
from camgen.subjects.wedge.analysis.request import WedgeRequest
from camgen.subjects.wedge.analysis.scatter import off_landing, over_tolerance
from camgen.subjects.wedge.analysis.sizing import binding_limits
from camgen.subjects.wedge.analysis.strip_model import WedgeModel
from camgen.subjects.wedge.checks import in_words
from camgen.subjects.wedge.mechanics.strip import peak_force
from camgen.subjects.wedge.report.passage import hardest_in_words, passage_blocks
from camgen.subjects.wedge.report.pictures import (
    deflected_shape,
    give_plot,
    landing_plot,
    plan,
    stress_field,
)

_TITLE = "Elastic wedge"


def wedge_section(request: WedgeRequest, dynamics: WedgeDynamics | None) -> Section:
    if request.duty.jams:
        jam = quantity(math.degrees(request.duty.butt.jam_angle), "°")
        return Section(_TITLE, (f"The needle jams on a face of {jam} or more: no wedge is sized.",))
    if dynamics is None:
        return Section(_TITLE, ("The face is too short: no wedge is sized.", _blows(request, None)))
    model = dynamics.model
    blocks: tuple[Content, ...] = (
        _summary(dynamics),
        _blows(request, dynamics),
        *passage_blocks(dynamics),
        plan(request, model),
        _sizes(request, model),
        deflected_shape(model),
        stress_field(model),
        _fatigue(dynamics),
        give_plot(request, model),
        _timing(request, model),
        _scatter(request, model),
        landing_plot(request, model),
    )
    return Section(_TITLE, blocks)


def _summary(dynamics: WedgeDynamics) -> str:
    request, model, binding = dynamics.request, dynamics.model, binding_limits(dynamics)
    blow = "hardest blow" if request.wedge.lift else "first blow alone, as no lift is given,"
    sized = f"The slot was sized for the {blow} and is limited by {in_words(binding)}."
    return (
        f"A rigid wedge strikes with {request.duty.rigid_force:.3g} N. The hardest blow on this "
        f"one is {hardest_in_words(dynamics)}. {sized if binding else 'Its sizes were given.'} "
        "Its figures are derived, by solid finite elements of the exported shape, held around "
        f"its two screws; {100 * model.body_share():.1f} % of its compliance is the "
        "body's, and depends on that mounting. Nothing has been measured on a machine."
    )


def _blows(request: WedgeRequest, dynamics: WedgeDynamics | None) -> Table:
    duty, ideal = request.duty, request.ideal
    rows = [
        ("Rigid wedge (published model)", duty.rigid_compliance, duty.rigid_force, 0.0),
        (
            "Ideal strip (published model)",
            ideal.compliance,
            ideal.force,
            request.wedge.max_deflection,
        ),
    ]
    if dynamics:
        static, worst = dynamics.model.response, dynamics.worst
        compliance = duty.total_compliance(static.compliance)
        rows += [
            ("First blow, as static (derived)", compliance, peak_force(static), static.deflection),
            ("Hardest blow, in time (derived)", compliance, worst.blow, worst.deflection),
        ]
    caption = "Forces and give are along the butts' travel. The checks are of the hardest blow."
    if duty.running_force:
        caption += (
            f" Each butt on the face also pushes with {duty.running_force:.3g} N against "
            f"{duty.butt.resistance:g} N of resistance. Only the hardest blow includes that, and "
            "both derived figures of give."
        )
    if not request.resistances[1]:
        caption += " Every reduction here needs zero resistance."
    return Table(
        "The blow",
        ("", "Compliance δ′, mm/N", "Blow, N", "Reduction", "Give, mm"),
        tuple(
            (name, *_figures(compliance, force, duty.rigid_force / force, give))
            for name, compliance, force, give in rows
        ),
        caption,
    )


def _sizes(request: WedgeRequest, model: WedgeModel) -> Table:
    shape = model.shape
    x, y = request.placing(model.part).point(shape.at(shape.landing, shape.face_depth))
    rows = [
        ("Thickness", f"{shape.thickness:g}"),
        ("Strip's width", f"{shape.strip_width:g}"),
        (f"Slot, {shape.slot}", f"{shape.slot_length:g} × {shape.slot_width:g}"),
        ("Slot's place along the face", f"{shape.slot_start:.4g} to {shape.slot_end:.4g}"),
        ("Face's length", f"{shape.face_length:g}"),
        ("Landing point along the face", f"{shape.landing:.2f}"),
        ("Landing point's x and y", f"{x:.2f}, {y:.2f}"),
        ("Lift, from the landing point to the exit", f"{shape.lift:.2f}"),
        *shape.own_sizes,
    ]
    return Table("Sizes", ("", "mm"), tuple(rows))


def _fatigue(dynamics: WedgeDynamics) -> str:
    request = dynamics.request
    steel, stress = request.material, dynamics.worst.stress
    return (
        f"The worst stress of the whole passage counts as one that pulses from zero to "
        f"{stress:.0f} MPa, with the strip's swing back and the notch of the "
        f"slot's ends in it. {steel.label} stands {request.strength:.0f} MPa of that by Goodman's "
        f"line, from a tensile strength of {steel.tensile_MPa:g} MPa, an endurance limit of "
        f"{steel.endurance:g} MPa and a surface factor of {request.wedge.surface_factor:g}. The "
        f"safety factor is {request.strength / stress:.3g}."
    )


def _timing(request: WedgeRequest, model: WedgeModel) -> str:
    duty, response = request.duty, model.response
    lasts, interval = 1000 * duty.blow_time(response.compliance), 1000 / duty.arrival_rate
    overlap = ", so blows overlap, and their loads are added" if lasts > interval else ""
    return (
        f"A butt arrives every {interval:.3g} ms and its blow lasts {lasts:.3g} ms{overlap}. The "
        f"first natural frequency is {response.frequency:.0f} Hz, which is "
        f"{response.frequency / duty.arrival_rate:.3g} times the rate of arrival. The first "
        f"contact with the strip's own mass takes {response.first_contact:.3g} N, and the blow on "
        f"its spring {response.blow:.3g} N; the higher is the static first blow."
    )


def _scatter(request: WedgeRequest, model: WedgeModel) -> Table:
    cases = {"As drawn": model.response}
    for shift, response in off_landing(model).items():
        if shift:
            cases[f"Lands {abs(shift):g} mm {'later' if shift > 0 else 'sooner'}"] = response
    for step, response in over_tolerance(request, model).items():
        cases[f"Strip {abs(step):g} mm {'thicker' if step > 0 else 'thinner'}"] = response
    return Table(
        "The static first blow, away from the design point",
        ("", "Blow, N", "Give, mm", "Stress, MPa"),
        tuple(
            (name, *_figures(peak_force(response), response.deflection, response.stress))
            for name, response in cases.items()
        ),
        "With wedge.lift, the checks cover the strip's tolerance. Without it they are of the strip "
        "as drawn.",
    )


def _figures(*values: float) -> list[str]:
    return [quantity(value, digits=3) for value in values]
