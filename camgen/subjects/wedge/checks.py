"""Checks on an elastic wedge."""

import math
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from camgen.model.check import Bound, Check, Remedy, compare, remark
from camgen.model.figures import quantity, round_up
from camgen.model.fix import Fix, lower_to, raise_to
from camgen.subjects.wedge.analysis.dynamics import WedgeDynamics
from camgen.subjects.wedge.analysis.request import WedgeRequest
from camgen.subjects.wedge.analysis.sizing import Sizing, binding_limits

LIMIT_WORDS = {
    "deflection": "the deflection limit",
    "fatigue": "fatigue",
    "closing": "the slot closing up",
    "resonance": "resonance",
    "linear": "the range of the linear model",
    "first_contact": "the strip's own mass",
    "later_blow": "the needle's rebound",
    "face_length": "the length of the face",
    "thinnest_strip": "the thinnest strip that can be made",
}


_OTHERWISE = "change the form, the slot, the material or the needle"
_SMALL_RESISTANCE = 0.1
_STREAM_STRESS = 1.3
"""The most that benchmarks/wedge_stream.py finds, as a multiple of one butt's worst."""


def wedge_checks(
    request: WedgeRequest, sizing: Sizing | None, nearest: Callable[[], Iterable[Fix]] = tuple
) -> list[Check]:
    """Every check. `nearest` finds the nearest design that works, which is the fix for them all."""

    def check(
        name: str,
        topic: str,
        value: float,
        bound: Bound,
        limit: float,
        unit: str,
        cause: str,
        *own: Fix,
    ) -> Check:
        # `own` mends this check alone, and serves where no design nearby works as a whole.
        remedy = Remedy(cause, lambda: list(nearest()) or own, "" if own else _OTHERWISE)
        return compare(f"wedge.{name}", topic, value, bound, limit, unit, remedy)

    duty, steepest = request.duty, request.design.limits.max_angle
    angle, jam = math.degrees(duty.angle), math.degrees(duty.butt.jam_angle)
    shortest, holding = request.shortest_face
    face = sizing.model.shape.face_length if sizing else request.longest_face
    longer = raise_to("wedge.face_length", round_up(shortest))
    if request.wedge.lift:
        longer = raise_to("wedge.landing", round_up(shortest - request.working_length))
    checks = [
        # At the jam angle itself no force moves the needle, so the limit is just inside it.
        check(
            "jam",
            "wedge's angle, against jamming",
            angle,
            "at most",
            jam - 1e-6,
            "°",
            "the needle jams in its groove, and no slot can help",
            lower_to("wedge.angle", math.ceil(jam) - 1),
        ),
        check(
            "angle",
            "wedge's angle",
            angle,
            "at most",
            steepest,
            "°",
            "the face is steeper than limits.max_angle",
            lower_to("wedge.angle", steepest),
        ),
        check(
            "face_length",
            "length of the wedge's face",
            face,
            "at least",
            shortest,
            "mm",
            f"the face is too short for {holding}",
            longer,
        ),
    ]
    if sizing:
        checks += _strip_checks(sizing.dynamics, check)
        checks += _contact_checks(sizing.dynamics, check)
        checks += _notes(sizing.dynamics)
    return checks


def in_words(limits: list[str]) -> str:
    words = [LIMIT_WORDS[limit] for limit in limits]
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def _strip_checks(dynamics: WedgeDynamics, check: Callable[..., Check]) -> Iterator[Check]:
    request, shape, response = dynamics.request, dynamics.model.shape, dynamics.worst
    duty = request.duty
    allowed, reach = request.allowed(shape.slot_width), duty.butt.contact_length
    if room := shape.room_for_butt:
        cause = "the butt reaches across the slot and strikes the flange's rigid foot"
        wider = raise_to("wedge.strip_width", round_up(reach - shape.slot_width, 1))
        yield check(
            "reach", "butt's reach down the flange", reach, "at most", room, "mm", cause, wider
        )

    least, topic = request.design.limits.min_blow_reduction, "reduction of the hardest blow"
    yield check("reduction", topic, dynamics.reduction, "at least", least, "", _why_hard(dynamics))

    topic, cause = (
        "strip's deflection under all butts",
        "the strip gives enough to spoil the stitch",
    )
    yield check(
        "deflection", topic, response.deflection, "at most", allowed.deflection, "mm", cause
    )

    topic, cause = "strip's fatigue stress", "the strip would crack under the repeated blows"
    yield check("fatigue", topic, response.stress, "at most", allowed.stress, "MPa", cause)

    topic, cause = "closing of the slot", "the strip would strike the far side of the slot"
    yield check("closing", topic, response.closing, "at most", allowed.closing, "mm", cause)

    topic = "strip's first natural frequency"
    cause = f"{quantity(duty.arrival_rate, digits=3)} butts a second would set the strip ringing"
    yield check("resonance", topic, response.frequency, "at least", allowed.frequency, "Hz", cause)

    topic = "strip's stiffening by stretch, as a share"
    cause = "the strip stretches as it gives, so the blow is harder than computed"
    yield check("linear", topic, response.stiffening, "at most", allowed.stiffening, "", cause)


def _contact_checks(dynamics: WedgeDynamics, check: Callable[..., Check]) -> Iterator[Check]:
    request = dynamics.request
    steel, allowed = request.material, request.contact_limits
    running = request.contact_stress(request.duty_at(request.resistances[1]).running_force)
    blow = request.contact_stress(dynamics.worst.blow)
    topic, cause = "wedge's running contact stress", f"a face of {steel.label} would wear fast"
    yield check("contact_stress", topic, running, "at most", allowed.running, "MPa", cause)
    topic = "wedge's contact stress in the hardest blow"
    cause = f"the butts would dent a face of {steel.label}"
    yield check("impact_stress", topic, blow, "at most", allowed.impact, "MPa", cause)


def _notes(dynamics: WedgeDynamics) -> Iterator[Check]:
    request, shape, response = dynamics.request, dynamics.model.shape, dynamics.model.response
    heavy = Remedy(
        "by these two estimates the strip's mass and not its spring sets the first blow; only a "
        "lighter strip would lower it"
    )
    topic, first = "force of first contact with the strip's mass", response.first_contact
    yield compare(
        "wedge.first_contact", topic, first, "at most", response.blow, "N", heavy, otherwise="note"
    )

    shaken = Remedy(
        "only one butt is followed, and in a stream of them the stress was up to 30 % higher",
        [raise_to("limits.min_strip_safety", _STREAM_STRESS)],
    )
    topic, stress = (
        "strip's fatigue stress in a stream of butts",
        _STREAM_STRESS * dynamics.worst.stress,
    )
    yield compare(
        "wedge.stream", topic, stress, "at most", request.strength, "MPa", shaken, otherwise="note"
    )

    if rolled := shape.stock_tolerance:
        asked = request.wedge.strip_tolerance
        ground = Remedy(
            f"sheet {shape.thickness:g} thick is not rolled as closely as wedge.strip_tolerance",
            advice=f"pick or grind the sheet, or allow {rolled:g}",
        )
        topic = "tolerance of the wedge's sheet"
        yield compare(
            "wedge.tolerance", topic, asked, "at least", rolled, "mm", ground, otherwise="note"
        )

    if not request.resistances[1]:
        real = dynamics.outcomes_of(dynamics.cases(np.array([_SMALL_RESISTANCE])))
        cause = (
            f"the reduction of {dynamics.reduction:.2g} needs zero resistance, which no needle "
            f"has. At {_SMALL_RESISTANCE:g} N the hardest blow on this part is "
            f"{real.hardest_force[0]:.3g} N, and it gives {real.deflection[0]:.3g} mm of the "
            f"{request.wedge.max_deflection:g} allowed"
        )
        advice = "measure the resistance, and give needle.resistance_range_N"
        yield remark(
            "wedge.resistance", "needle's resistance", "note", Remedy(cause, advice=advice)
        )


def _why_hard(dynamics: WedgeDynamics) -> str:
    shape = dynamics.model.shape
    if dynamics.later_blow_is_hardest:
        further = dynamics.outcomes.hardest_at[dynamics.hardest_case]
        return (
            f"the needle rebounds, and the face meets it again {further:.0f} mm further on with "
            f"{dynamics.worst.blow:.3g} N"
        )
    if not shape.slot_start < shape.landing < shape.slot_end:
        return "the butt lands off the strip"
    binding = binding_limits(dynamics)
    if not binding:
        return "the strip as given is too stiff or too heavy"
    return f"a softer strip is ruled out by {in_words(binding)}"
