"""The check that the copy of a traced cam is accurate enough to be cut."""

from camgen.model.check import Check, Remedy, compare
from camgen.subjects.cam.analysis.motions import face_zone
from camgen.subjects.cam.form import CamDesign


def check_residual(design: CamDesign) -> list[Check]:
    """Return the check of the trace's residual against the face's tolerance, if it is in use."""
    cam = design.cam
    if cam.scan is None or not cam.is_traced:
        return []
    remedy = Remedy(
        "the copy may differ from the old cam by more than its tolerance",
        advice="trace more or better points, and check the probe's diameter",
    )
    topic, limit = "residual of the trace", face_zone(design) / 2
    residual = cam.scan.residual
    return [compare("cam.trace", topic, residual, "at most", limit, "mm", remedy, otherwise="note")]
