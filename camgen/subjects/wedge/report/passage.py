"""The simulated motion of the butt along the face, in words, plots and tables."""

import math
from dataclasses import replace

import numpy as np

from camgen.model.content import Plot, Series, Table
from camgen.model.figures import quantity
from camgen.subjects.wedge.analysis.dynamics import WedgeDynamics

STREAM_CAVEAT = (
    "expect 20 to 95 % more force (simulated on other wedges). No check covers this, so test the "
    "wedge before production"
)
"""The range comes from benchmarks/wedge_stream.py."""
_DAMPINGS = (0.0005, 0.01, 0.05)
_RESTITUTIONS = (0.2, 0.9)
_PLOTTED_POINTS = 600
_ORDINARY_RESISTANCE = 1.0
"""The resistance plot extends at least to this resistance."""


def overshoot_in_words(dynamics: WedgeDynamics) -> str:
    """Return how far the needle travels beyond the face's lift."""
    if math.isinf(dynamics.overshoot[1]):
        return "unlimited, until a cam catches the needle"
    ends = dict.fromkeys(f"{end:z.1f}" for end in dynamics.overshoot)
    return f"{' to '.join(ends)} mm, unless a cam catches the needle"


def description(dynamics: WedgeDynamics) -> str:
    """Return a paragraph on the needle's impacts, and on the limits of the simulation."""
    outcomes = dynamics.outcomes
    text = f"The first impact force is {outcomes.first_force.max():.3g} N. "
    if dynamics.peak_is_later:
        further, peak = outcomes.peak_at[dynamics.peak_case], dynamics.worst.impact
        text += f"The needle bounces, and hits again {further:.1f} mm further on with {peak:.3g} N."
    else:
        text += "No later impact is harder."
    if not outcomes.is_complete:
        text += (
            " The butt takes too long to simulate to the exit, so the last impacts and the exit "
            "speed are upper bounds."
        )
    return (
        f"{text} One butt is simulated, and the others add only their running load. In a stream "
        f"of butts, each meets a strip that is already vibrating: {STREAM_CAVEAT}."
    )


def force_plot(dynamics: WedgeDynamics) -> Plot:
    """Return the force on the butt along the face, in the case with the peak impact."""
    request, cases, worst = dynamics.request, dynamics.outcomes.cases, dynamics.peak_case
    run = dynamics.passages(cases)
    along = run.along[:, worst] + dynamics.model.shape.landing
    force = run.load[:, worst] * request.conditions.force_per_load
    # Plot the maximum of each group of steps, so that no peak is lost.
    starts = np.arange(0, len(force), max(len(force) // _PLOTTED_POINTS, 1))
    starts = starts[along[starts] <= dynamics.model.shape.face_length]
    along, force = along[starts], np.maximum.reduceat(force, starts)
    if along[-1] < (end := dynamics.model.shape.exit[0]) and dynamics.outcomes.is_complete:
        along, force = np.append(along, end), np.append(force, 0)
    return Plot(
        "Force on the butt",
        "Distance along the face, mm",
        "Horizontal force, N",
        (Series("This wedge", along.round(3), force.round(2)),),
        (("Rigid wedge", request.conditions.rigid_force),),
        f"This is the worst case, at a needle resistance of {cases.resistance[worst]:.3g} N. "
        "Where the force is zero, the needle is in free flight.",
    )


def resistance_plot(dynamics: WedgeDynamics) -> Plot:
    """Return the first and the peak impact force against the needle resistance."""
    request = dynamics.request
    resistance = np.linspace(0, max(1.5 * request.resistances[1], _ORDINARY_RESISTANCE), 61)
    outcomes = dynamics.outcomes_of(dynamics.cases(resistance))
    return Plot(
        "Impact force against needle resistance",
        "Needle resistance, N",
        "Horizontal force, N",
        (
            Series("Peak impact", resistance, outcomes.peak_force.round(1)),
            Series("First impact", resistance, outcomes.first_force.round(1)),
        ),
        (("Rigid wedge", request.conditions.rigid_force),),
        "The resistance decides where the needle hits again, so a small change can greatly alter "
        f"the peak force. The checks cover only {request.resistance_in_words}.",
    )


def losses(dynamics: WedgeDynamics) -> Table:
    """Return the worst figures for other values of damping and restitution."""
    request, checked = dynamics.request, dynamics.outcomes.cases
    damping, restitution = request.wedge.damping, request.design.needle.restitution
    pairs = [
        (damping, restitution),
        *((other, restitution) for other in _DAMPINGS if other != damping),
        *((damping, other) for other in _RESTITUTIONS if other != restitution),
    ]
    rows = []
    for pair in pairs:
        dampings, restitutions = (np.full_like(checked.depth, value) for value in pair)
        found = dynamics.outcomes_of(replace(checked, damping=dampings, restitution=restitutions))
        figures = found.first_force, found.peak_force, found.deflection, found.stress
        worst = (quantity(figure.max(), digits=3) for figure in figures)
        rows.append((*(f"{value:g}" for value in pair), *worst))
    return Table(
        "Sensitivity to damping and restitution",
        ("Damping", "Restitution", "First impact, N", "Peak, N", "Deflection, mm", "Stress, MPa"),
        tuple(rows),
        "The checks use the first row (wedge.damping and needle.restitution). Neither is measured.",
    )
