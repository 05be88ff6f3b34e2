"""Running forces on the butt."""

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
    path, limits = loading.path, design.limits
    jam = math.degrees(loading.butt.jam_angle)
    by_face = tuple(
        Series(name, path.x, np.where(running.face == sign, running.normal, 0.0))
        for name, sign in (("Upper face", 1), ("Lower face", -1))
    )
    return Section(
        "Cam: forces on the butt",
        (
            _summary(loading, running),
            Plot(
                "Angle of the face",
                TRAVEL,
                "Angle, °",
                (Series("Face", path.x, np.degrees(abs(path.angle))),),
                ((f"Limit {limits.max_angle:g}°", limits.max_angle), (f"Jams at {jam:.1f}°", jam)),
            ),
            Plot("Normal force, by the face that carries it", TRAVEL, "Force, N", by_face),
            Plot(
                "Horizontal force",
                TRAVEL,
                "Force, N",
                (Series("", path.x, running.horizontal),),
                caption="Against the wall of the groove.",
            ),
            Plot(
                "Running contact stress",
                TRAVEL,
                "Stress, MPa",
                (Series("Hertz line contact", path.x, running.stress),),
                (("Limit", allowed_contact(design).running),),
            ),
            "The contact stresses are derived by Hertz's theory for the butt's rounded edge on the "
            "face's local radius. Their default limits are assumed from rolling bearings, and so "
            "are optimistic for a butt that slides. A weaker material is held to what its "
            "yield strength allows.",
        ),
    )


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
            "Inertia outweighs the resistance in places. The needle then leaves its face, "
            "and these "
            "curves show the other one braking it; the chapter on its flight has the knocks."
        )
    return text + "The resistance outweighs inertia, so the face that drives a stroke keeps it."
