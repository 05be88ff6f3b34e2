"""The report's chapter on the running forces on the butt."""

import math

import numpy as np

from camgen.model.content import Plot, Section, Series
from camgen.model.figures import quantity
from camgen.subjects.cam.analysis.loads import allowed_contact
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.cam.report.motion import TRAVEL
from camgen.subjects.needle.loads import NeedleLoading
from camgen.subjects.needle.running import RunningLoad


def butt_section(design: CamDesign, loading: NeedleLoading, running: RunningLoad) -> Section:
    """Return the chapter, with the angle, forces and contact stress along the track."""
    path, limits = loading.path, design.limits
    jam = math.degrees(loading.butt.jam_angle)
    by_face = tuple(
        Series(name, path.x, np.where(running.face == sign, running.normal, 0.0))
        for name, sign in (("Upper face", 1), ("Lower face", -1))
    )
    angle = Series("Face", path.x, np.degrees(abs(path.angle)))
    angles = (f"Limit {limits.max_angle:g}°", limits.max_angle), (f"Jams at {jam:.1f}°", jam)
    horizontal = Series("", path.x, running.horizontal)
    stress = Series("Hertz line contact", path.x, running.stress)
    allowed = "Limit", allowed_contact(design).running
    caption = "This force presses the needle against the wall of its groove."
    blocks = (
        _summary(loading, running),
        Plot("Angle of the face", TRAVEL, "Angle, °", (angle,), angles),
        Plot("Normal force on each face", TRAVEL, "Force, N", by_face),
        Plot("Horizontal force", TRAVEL, "Force, N", (horizontal,), caption=caption),
        Plot("Running contact stress", TRAVEL, "Stress, MPa", (stress,), (allowed,)),
        "The contact stresses follow from Hertz's theory, for the butt's rounded edge on the "
        "local radius of the face. The default limits are taken from rolling bearings, so they "
        "are optimistic for a sliding butt. A weaker material is also limited by its yield "
        "strength.",
    )
    return Section("Cam: forces on the butt", blocks)


def _summary(loading: NeedleLoading, running: RunningLoad) -> str:
    text = (
        "The force is derived from the needle's inertia, the resistance of yarn and groove, and "
        "friction on the cam and in the groove. "
    )
    if not np.isfinite(running.normal).all():
        return text + "The needle jams where the curves break off: no force can move it there."
    peak = int(running.normal.argmax())
    text += (
        f"The normal force peaks at {quantity(running.normal[peak], 'N', 3)}, where the face is at "
        f"{quantity(math.degrees(abs(loading.path.angle[peak])), '°', 3)}. "
    )
    if running.braking.any():
        return text + (
            "In places, inertia exceeds the resistance and the needle leaves its face. There the "
            "curves show the opposite face braking it. See “Needle: motion and impacts”."
        )
    return text + "The resistance exceeds inertia, so the butt stays on the driving face."
