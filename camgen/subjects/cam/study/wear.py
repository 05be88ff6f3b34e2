"""The effect of a measured cam on the impact force and on the stitch depth."""

from collections.abc import Sequence

from camgen.model.check import Check, Remedy, compare, remark
from camgen.model.figures import quantity
from camgen.model.study import Study
from camgen.subjects.cam.analysis.motions import allowed_depth_shift
from camgen.subjects.cam.analysis.wear import BLUR, WornFace, wear_effect
from camgen.subjects.cam.form import CamDesign
from camgen.units import METRE

_HARDER = 1.25
"""The ratio to the drawn cam's impact force above which a note is given. Assumed."""


def _note_over(id: str, topic: str, value: float, limit: float, unit: str, remedy: Remedy) -> Check:
    return compare(id, topic, value, "at most", limit, unit, remedy, otherwise="note")


def study_wear(design: CamDesign, part: str, faces: Sequence[WornFace]) -> Study | None:
    """Return the study, or None if the cam does not move the needle."""
    effect = wear_effect(design, part, faces)
    if effect is None:
        return None
    drawn, worn, inputs = effect.drawn, effect.measured, ("needle",)
    if worn is None:
        remedy = Remedy("excess material pinches the butt", advice="finish the face again")
        check = remark("inspection.pinch", "clearance for the butt", "fail", remedy)
        return Study({}, [check], (), inputs)
    deeper = round(drawn.lowest - worn.lowest, 4)
    way = "deeper" if deeper > 0 else "shallower"
    force, drawn_force = (quantity(cam.impact_force, "N", 3) for cam in (worn, drawn))
    topic, limit = "peak impact force on the measured face", _HARDER * drawn.impact_force
    remedy = Remedy(f"the face as drawn gives {drawn_force}", advice="replace the cam")
    checks = [_note_over("inspection.blow", topic, worn.impact_force, limit, "N", remedy)]
    topic, limit = "change of stitch depth", allowed_depth_shift(design)
    remedy = Remedy(f"the stitch is {way} than drawn", advice="adjust the stitch cam")
    checks.append(_note_over("inspection.depth", topic, abs(deeper), limit, "mm", remedy))
    results = {
        "impact_force_N": worn.impact_force,
        "drawn_impact_force_N": drawn.impact_force,
        "closing_speed_m_s": worn.impact_velocity / METRE,
        "drawn_closing_speed_m_s": drawn.impact_velocity / METRE,
        "lowest_mm": worn.lowest,
        "drawn_lowest_mm": drawn.lowest,
    }
    depth = f"{abs(deeper):.3f} mm {way} than drawn" if round(deeper, 3) else "as drawn"
    basis = (
        f"all other faces as drawn. Wear is averaged over {2 * BLUR:g} mm and interpolated across "
        "gaps. Measuring noise alone changes the impact force by up to 10 %"
    )
    headline = [
        ("Peak impact force", f"{force} ({drawn_force} as drawn)"),
        ("Stitch depth", depth),
        ("Calculated for", basis),
    ]
    return Study({"inspection": results}, checks, headline, inputs)
