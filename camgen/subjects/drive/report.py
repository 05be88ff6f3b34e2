"""The drive's chapter of the report, and its picture on the page."""

import math
from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from camgen.design.drive import DriveLimits
from camgen.model.check import Check
from camgen.model.content import (
    Animation,
    Flexing,
    Label,
    Plot,
    Scene,
    Section,
    Series,
    Shape,
    Table,
)
from camgen.model.display import Display
from camgen.model.figures import quantity
from camgen.subjects.drive.mechanics import Stage, Train, preloaded_three_masses
from camgen.units import KG_M2, NEWTON_METRE, Array

_TITLE = "Drive: start-up"
_MODEL = (
    "Link 1 joins the motor to the take-down, and link 2 joins the take-down to the knitting head. "
    "The model (Pipa, Zdorenko and Marchenko) has three masses, elastic links, constant torques "
    "and no damping. All values are referred to the motor shaft."
)
_SWINGS_SHOWN = 5
_STEPS = 1500
_INSTANTS = 240
_MASSES = ("Motor", "Take-down", "Knitting head")
_SPACING, _DRUM_WIDTH, _DRUM_RADIUS, _SHAFT_RADIUS = 50, 14, 20, 4.5
"""The sizes in the schematic, in arbitrary units."""
_SHOWN_TWIST = 2.0
"""The greatest twist is magnified to this many radians."""


def stalled_section(motor: Check) -> Section:
    """Return the chapter for a drive that does not start."""
    return Section(_TITLE, (_MODEL, f"The drive does not start: {motor.cause}."))


def start_section(train: Train, stages: Sequence[Stage], limits: DriveLimits) -> Section:
    """Return the chapter with the torques in both ways of starting."""
    last = stages[-1]
    both = np.array([last.peaks, preloaded_three_masses(train).peaks])
    first, second = (quantity(1000 * stage.duration, "ms") for stage in stages[:2])
    slow, fast = (quantity(frequency) for frequency in last.frequencies)
    text = (
        f"In a three-stage start, the motor turns alone for {first}, and with the take-down for "
        f"another {second}. Then all three masses turn, and vibrate at {slow} and {fast} rad/s."
    )
    for link in np.flatnonzero(last.means < last.swings).tolist():
        text += (
            f" The torque in link {link + 1} can reverse, so any backlash there would add an "
            "impact that this model leaves out."
        )
    text += " In a pre-tensioned start, both links carry their running torque from the outset."
    rows = []
    for link, running in enumerate(train.steady):
        row, peaks = [str(link + 1), quantity(running / NEWTON_METRE)], both[:, link]
        for peak in peaks:
            row += quantity(peak / NEWTON_METRE), quantity(peak / running, digits=3)
        rows.append((*row, quantity(peaks[0] / peaks[1], digits=3)))
    starts = "Three-stage, N·m", "Overload", "Pre-tensioned, N·m", "Overload"
    caption = (
        "Overload is the peak torque divided by the running torque. A peak is the mean plus both "
        "amplitudes, which the curves reach only when the two vibrations are in phase. The "
        "pre-tensioned peak in link 2 is derived, because the paper treats that link as rigid."
    )
    header = "Link", "Running, N·m", *starts, "Ratio of the peaks"
    table = Table("Peak torques", header, tuple(rows), caption)
    return Section(_TITLE, (_MODEL, text, *_plots(train, stages, limits), table), is_summary=True)


def start_display(
    train: Train, stages: Sequence[Stage], limits: DriveLimits, is_preloaded: bool
) -> Display:
    """Return a schematic of the three masses, whose links twist as in the chosen start."""
    plots = _plots(train, stages, limits)
    links = plots[is_preloaded].series
    clock = np.linspace(0, links[0].x[-1], _INSTANTS)
    torques = np.array([np.interp(clock, link.x, link.y) for link in links])
    twists = torques * NEWTON_METRE / np.array(train.stiffnesses)[:, None]
    times = float(f"{_SHOWN_TWIST / abs(twists).max():.1g}")
    # These are the angles by which each mass leads the knitting head.
    angles = times * np.array([twists.sum(axis=0), twists[1], 0 * clock])
    radii = _DRUM_RADIUS * (np.array(train.inertias) / max(train.inertias)) ** 0.25
    radii, half = np.maximum(radii, 1.5 * _SHAFT_RADIUS), _DRUM_WIDTH / 2
    rounds, labels = [], []
    for index, name in enumerate(_MASSES):
        x, angle = index * _SPACING, angles[index]
        rounds.append((x - half, x + half, radii[index], angle, angle))
        inertia = quantity(train.inertias[index] / KG_M2, "kg·m²")
        labels += [Label(name, (x, _DRUM_RADIUS + 4)), Label(inertia, (x, -_DRUM_RADIUS - 4))]
        if index:
            rounds.append((x - _SPACING + half, x - half, _SHAFT_RADIUS, angles[index - 1], angle))
            labels.append(Label(f"Link {index}", (x - _SPACING / 2, _SHAFT_RADIUS + 4)))
    outlines = tuple(
        Shape(
            np.array([(start, -r), (end, -r), (end, r), (start, r), (start, -r)]),
            "metal-alt" if r == _SHAFT_RADIUS else "metal",
        )
        for start, end, r, _, _ in rounds
    )
    reach = _DRUM_RADIUS + 8
    window = (-_DRUM_WIDTH, -reach, 2 * _SPACING + _DRUM_WIDTH, reach)
    scheme = Scene(
        plots[is_preloaded].title,
        outlines,
        tuple(labels),
        window=window,
        flexing=tuple(stripe for drum in rounds for stripe in _stripes(*drum)),
        is_to_scale=False,
    )
    caption = (
        f"The view turns with the knitting head, and the links' twist is magnified {times:g} "
        "times. Torques are constant, and there is no damping."
    )
    animation = Animation(scheme.title, (scheme,), 10, caption, still=int(twists[0].argmax()))
    return Display("Drive", animation, plots, clock)


def _stripes(start: float, end: float, radius: float, first: Array, last: Array) -> list[Flexing]:
    """Return the lines along a cylinder whose ends have turned by those angles, in side view."""
    shares = np.linspace(0, 1, 2 if first is last else 9)
    turned = first[:, None] + (last - first)[:, None] * shares
    x = np.broadcast_to(start + shares * (end - start), turned.shape)
    # A line on the far side is hidden.
    heights = (
        np.where(np.cos(turned + at) > 0, np.sin(turned + at), np.nan)
        for at in np.arange(8) * math.tau / 8
    )
    return [Flexing(np.dstack([x, radius * height]), "line") for height in heights]


def _plots(train: Train, stages: Sequence[Stage], limits: DriveLimits) -> tuple[Plot, Plot]:
    preloaded = _plot("Pre-tensioned start", [preloaded_three_masses(train)], limits)
    return _plot("Three-stage start", stages, limits), preloaded


def _plot(title: str, stages: Sequence[Stage], limits: DriveLimits) -> Plot:
    shown = _SWINGS_SHOWN * math.tau / stages[-1].frequencies[0]
    spans = [*(stage.duration for stage in stages[:-1]), shown]
    steps = [np.linspace(0, span, _STEPS) for span in spans]
    starts = accumulate(spans[:-1], initial=0.0)
    times = 1000 * np.concatenate([start + own for start, own in zip(starts, steps, strict=True)])
    torques = np.hstack([stage.torques(own) for stage, own in zip(stages, steps, strict=True)])
    series = tuple(
        Series(f"Link {link + 1}", times, torques[link] / NEWTON_METRE) for link in (0, 1)
    )
    first, second = limits.max_link_torques_Nm
    lines = (("Limit", first),) if first == second else (("Limit 1", first), ("Limit 2", second))
    return Plot(title, "Time, ms", "Torque, N·m", series, lines)
