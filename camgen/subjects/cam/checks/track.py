"""Every check that depends on the path's shape alone."""

from camgen.model.check import Check
from camgen.subjects.cam.checks.joints import check_joints
from camgen.subjects.cam.checks.optimal import check_optimal
from camgen.subjects.cam.checks.path import check_angle, check_undercut
from camgen.subjects.cam.checks.sextic import check_sextics
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.motion.layout import TrackLayout


def path_checks(design: CamDesign, layout: TrackLayout) -> list[Check]:
    """Return the checks on the path's laws, angle, radius and joints."""
    cam = design.cam
    return [
        *check_sextics(layout, cam),
        *check_optimal(layout, cam),
        check_angle(layout, design),
        check_undercut(layout, cam, design.needle),
        *check_joints(layout, cam, design.machine.speed),
    ]
