"""The study of `[cam]` as a whole: its tracks, its headline and what it assumes."""

import math
from dataclasses import replace

from camgen.design.cam import CamLimits
from camgen.design.loading import load
from camgen.design.root import Design
from camgen.design.values import limit_keys
from camgen.errors import DesignError
from camgen.model.figures import quantity
from camgen.model.stand_in import WorkingFace
from camgen.model.study import Hint, Study
from camgen.subjects.cam.checks import loads as load_checks
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.cam.report import summary
from camgen.subjects.cam.study.forms import resolve_cam
from camgen.subjects.cam.study.knitting import study_knitting
from camgen.subjects.cam.study.traced import with_traced
from camgen.subjects.cam.study.track import study_track


def study(source: Design, wedge_face: WorkingFace | None = None) -> Study:
    """Return the study. `wedge_face` is that of a wedge that stands among the separate cams."""
    design = resolve_cam(source, wedge_face)
    cam = design.cam
    found = study_knitting(design) if cam.knitting else study_track(design)
    unused = [key for keys in cam.other_forms.values() for key in keys]
    if math.isinf(design.seat.radius):
        unused.append("gap")
    has_ramps = all(check.status == "pass" for check in found.checks if check.id == "cam.ramp")
    whole = replace(
        found,
        summary=lambda results: summary.headline(design, results, has_ramps),
        inputs=(
            *(f"cam.{key}" for key in cam.keys_in_use() if key not in unused),
            *limit_keys(CamLimits),
            *found.inputs,
        ),
        hints=lambda: _quieter(design, found.results["flight"]["impact_force_N"]),
    )
    return with_traced(whole, design, study_track)


def _quieter(design: CamDesign, force: float) -> list[Hint]:
    """Return a hint at the quiet law, if the cam passes with it and the impact force is halved."""
    fix = load_checks.quiet_law(design.cam)
    try:
        quiet = study(load(design.source, fix), design.wedge_face) if fix else None
    except DesignError:
        # A segment's own β or jerk would have to go as well.
        return []
    if quiet is None or any(check.status == "fail" for check in quiet.checks):
        return []
    lower = quiet.results["flight"]["impact_force_N"]
    if not lower < force / 2:
        return []
    effect = f"lowers the peak impact force to {quantity(lower, 'N', 3)}"
    return [Hint("Possible improvement", fix, effect)]
