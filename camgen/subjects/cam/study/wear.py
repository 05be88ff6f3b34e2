"""What a measured cam does to the blow and to the stitch's depth."""

from collections.abc import Sequence

from camgen.model.check import Remedy, compare, remark
from camgen.model.figures import quantity
from camgen.model.study import Study
from camgen.subjects.cam.analysis.motions import allowed_depth_shift
from camgen.subjects.cam.analysis.wear import BLUR, WornFace, wear_effect
from camgen.subjects.cam.form import CamDesign
from camgen.units import METRE

_HARDER = 1.25
"""A blow that is this many times the drawn cam's gets a note. Assumed."""


def study_wear(design: CamDesign, part: str, faces: Sequence[WornFace]) -> Study | None:
    """The study, or None if the cam does not move the needle."""
    effect = wear_effect(design, part, faces)
    if effect is None:
        return None
    drawn, worn, inputs = effect.drawn, effect.measured, ("needle",)
    if worn is None:
        remedy = Remedy("the extra metal takes up all the play", advice="finish it again")
        check = remark("inspection.pinch", "room for the butt", "fail", remedy)
        return Study({}, [check], (), inputs)
    deeper = round(drawn.lowest - worn.lowest, 4)
    way = "deeper" if deeper > 0 else "shallower"
    harder = Remedy(
        f"as drawn it is {quantity(drawn.impact_force, 'N', 3)}", advice="replace the cam"
    )
    shifted = Remedy(f"the needle's lowest place is that much {way}", advice="set the stitch again")
    checks = [
        compare(
            "inspection.blow",
            "hardest blow on the measured face",
            worn.impact_force,
            "at most",
            _HARDER * drawn.impact_force,
            "N",
            harder,
            otherwise="note",
        ),
        compare(
            "inspection.depth",
            "change of the stitch's depth",
            abs(deeper),
            "at most",
            allowed_depth_shift(design),
            "mm",
            shifted,
            otherwise="note",
        ),
    ]
    results = {
        "impact_force_N": worn.impact_force,
        "drawn_impact_force_N": drawn.impact_force,
        "closing_speed_m_s": worn.impact_velocity / METRE,
        "drawn_closing_speed_m_s": drawn.impact_velocity / METRE,
        "lowest_mm": worn.lowest,
        "drawn_lowest_mm": drawn.lowest,
    }
    headline = [
        (
            "Hardest blow",
            f"{quantity(worn.impact_force, 'N', 3)}; "
            f"as drawn {quantity(drawn.impact_force, 'N', 3)}",
        ),
        ("Stitch", f"{abs(deeper):.3f} mm {way} than as drawn" if round(deeper, 3) else "as drawn"),
        (
            "Flown with",
            f"other faces as drawn; wear averaged over {2 * BLUR:g} mm and carried across gaps. "
            "Noise alone moves the blow by up to a tenth",
        ),
    ]
    return Study({"inspection": results}, checks, headline, inputs)
