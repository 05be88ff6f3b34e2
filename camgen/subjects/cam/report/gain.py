"""The track beside a straight cam, and the speed that the stresses allow."""

import math

from camgen.model.content import Section, Table
from camgen.model.figures import quantity, round_down, three_figures
from camgen.subjects.cam.analysis.gain import Figures, own_figures, straight_figures
from camgen.subjects.cam.analysis.loads import allowed_contact, allowed_needle_stress
from camgen.subjects.cam.checks.loads import TopSpeed
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.motion.track import steepest_chord
from camgen.subjects.needle.loads import NeedleLoading
from camgen.units import METRE, RPM


def speed_text(speed: float) -> str:
    """The speed in m/s, rounded down so that the figure shown passes."""
    return f"{round_down(speed / METRE, three_figures(speed / METRE)):g} m/s"


def gain_section(design: CamDesign, loading: NeedleLoading, top: TopSpeed, title: str) -> Section:
    """The chapter. `title` is that of the check that sets the speed that the stresses allow."""
    check = f"“{title}” ({top.set_by})"
    if top.speed is None:
        text = f"No speed is safe: the check {check} fails however slowly the machine runs."
    else:
        rpm = round_down(2 * top.speed / design.machine.diameter / RPM, 1)
        turning = f", or {rpm:g} rpm" * (design.machine.kind == "circular")
        text = (
            f"The stresses of cam and needle hold up to {speed_text(top.speed)}{turning}, which "
            f"is {quantity(top.speed / design.machine.speed, digits=3)} times the design's speed. "
            f"The check {check} sets that. It is no speed to run at: the stitch changes "
            f"beyond the steady speed. Yarn breakage, heat and wear are not modelled, and may "
            "set a lower speed. So may a narrow band of resonance or of bouncing: check the "
            "speed that you will run."
        )
    return Section(
        "Cam: the gain, and the speed that the stresses allow",
        (text, _comparison(design, loading, top)),
    )


def _comparison(design: CamDesign, loading: NeedleLoading, top: TopSpeed) -> Table:
    speed = design.machine.speed
    own = own_figures(loading, speed)
    straights = (
        straight_figures(loading, speed),
        straight_figures(loading, speed, math.tan(loading.steepest)),
    )
    rows = []
    for label, name, unit in (
        ("Steepest angle, °", "angle", math.radians(1)),
        ("Running force, N", "force", 1),
        ("Running contact stress, MPa", "stress", 1),
        ("Closing speed, m/s", "impact_velocity", METRE),
        ("Hardest blow, N", "impact_force", 1),
        ("Contact stress in the blow, MPa", "impact_stress", 1),
        ("Needle stress, MPa", "needle_stress", 1),
    ):
        values = [getattr(figures, name) / unit for figures in (own, *straights)]
        gain = "" if name == "angle" else _ratio(values[1], values[0])
        rows.append((label, *_cells(values, gain)))
    tops = [(top.speed or 0) / METRE, *(_top_speed(design, loading, one) for one in straights)]
    shown = [speed_text(one * METRE).removesuffix(" m/s") if one else "none" for one in tops]
    rows.append(
        (
            "Speed that the stresses allow, m/s",
            shown[0],
            shown[1],
            _ratio(tops[0], tops[1]),
            shown[2],
        )
    )
    lift, length = steepest_chord(loading.path)
    return Table(
        "Beside a straight cam",
        ("", "This cam", "Straight, same lift and length", "Gain", "Straight, same angle"),
        tuple(rows),
        f"The straight cam lifts {quantity(lift, 'mm')} in {quantity(length, 'mm')}, as the "
        "steepest motion here does. It strikes a needle at rest, which is its kindest case: a "
        "reversal at a corner is twice as hard. A gain over 1 favours this cam. The straight cams' "
        "speeds heed only jamming and the stresses.",
    )


def _cells(values: list[float], gain: str) -> tuple[str, ...]:
    own, chord, tangent = (quantity(value, digits=3) for value in values)
    return own, chord, gain, tangent


def _ratio(more: float, less: float) -> str:
    return f"× {quantity(more / less, digits=3)}" if less and 0 < more / less < math.inf else ""


def _top_speed(design: CamDesign, loading: NeedleLoading, straight: Figures) -> float:
    """A straight cam's highest speed in m/s, or zero. Its running load ignores the speed."""
    limits, rod, speed = design.limits, loading.rod, design.machine.speed
    allowed = allowed_contact(design)
    room = allowed_needle_stress(design) - loading.butt.resistance / rod.station_areas
    jams = math.degrees(loading.butt.jam_angle - straight.angle) < limits.min_jam_margin
    if jams or straight.stress > allowed.running or room.min() <= 0:
        return 0.0
    by_needle = 1 / float((rod.impact_stress * straight.impact_velocity / room).max())
    return speed * min((allowed.impact / straight.impact_stress) ** 2, by_needle) / METRE
