"""The report's chapter on the comparison with a straight cam, and on the highest speed."""

import math

from camgen.model.content import Section, Table
from camgen.model.figures import quantity, speed_text, speed_unit
from camgen.subjects.cam.analysis.gain import Figures, own_figures, straight_figures
from camgen.subjects.cam.analysis.loads import allowed_contact, allowed_needle_stress
from camgen.subjects.cam.checks.loads import TopSpeed
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.cam.report.motion import in_other_unit
from camgen.subjects.motion.track import steepest_chord
from camgen.subjects.needle.loads import NeedleLoading
from camgen.units import METRE


def gain_section(design: CamDesign, loading: NeedleLoading, top: TopSpeed, title: str) -> Section:
    """Return the chapter. `title` is the title of the check that limits the speed."""
    machine = design.machine
    text = f"No speed is safe: the check “{title}” fails however slowly the machine runs."
    if top.speed is not None:
        text = (
            "The stresses in the cam and the needle are within their limits up to "
            f"{speed_text(machine, top.speed)}{in_other_unit(machine, top.speed)}, which is "
            f"{quantity(top.speed / machine.speed, digits=3)} times the design speed. The check "
            f"“{title}” sets this limit. It is not a recommended speed: the stitch changes above "
            "the speed limit for stitch depth. Yarn breakage, heat and wear are not modelled, "
            "and may require a lower speed. A narrow band of resonance or bouncing may also lie "
            "below it, so check the speed that you will use."
        )
    blocks = text, _comparison(design, loading, top)
    return Section("Cam: speed limit for stress, and comparison with a straight cam", blocks)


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
        ("Impact velocity, m/s", "impact_velocity", METRE),
        ("Peak impact force, N", "impact_force", 1),
        ("Impact contact stress, MPa", "impact_stress", 1),
        ("Needle stress, MPa", "needle_stress", 1),
    ):
        values = [getattr(figures, name) / unit for figures in (own, *straights)]
        gain = "" if name == "angle" else _ratio(values[1], values[0])
        cells = [quantity(value, digits=3) for value in values]
        rows.append((label, *cells[:2], gain, cells[2]))
    tops = [top.speed or 0, *(_top_speed(design, loading, straight) for straight in straights)]
    cells = [speed_text(design.machine, speed).split()[0] if speed else "none" for speed in tops]
    label = f"Speed limit for stress, {speed_unit(design.machine)[0]}"
    rows.append((label, *cells[:2], _ratio(tops[0], tops[1]), cells[2]))
    lift, length = steepest_chord(loading.path)
    return Table(
        "Comparison with a straight cam",
        ("", "This cam", "Straight, same lift and length", "Improvement", "Straight, same angle"),
        tuple(rows),
        f"The straight cam lifts {quantity(lift, 'mm')} in {quantity(length, 'mm')}, like the "
        "steepest rise or fall of this cam. It hits a needle at rest, which is its best case: a "
        "reversal at a corner doubles the impact. An improvement above 1 favours this cam. The "
        "straight cams' speed limits consider only jamming and the stresses.",
    )


def _ratio(more: float, less: float) -> str:
    return f"× {quantity(more / less, digits=3)}" if less and 0 < more / less < math.inf else ""


def _top_speed(design: CamDesign, loading: NeedleLoading, straight: Figures) -> float:
    """Return a straight cam's highest speed, or zero. Speed does not change its running load."""
    limits, rod, speed = design.limits, loading.rod, design.machine.speed
    allowed = allowed_contact(design)
    room = allowed_needle_stress(design) - loading.butt.resistance / rod.station_areas
    jams = math.degrees(loading.butt.jam_angle - straight.angle) < limits.min_jam_margin
    if jams or straight.stress > allowed.running or room.min() <= 0:
        return 0.0
    by_needle = 1 / float((rod.impact_stress * straight.impact_velocity / room).max())
    return speed * min((allowed.impact / straight.impact_stress) ** 2, by_needle)
