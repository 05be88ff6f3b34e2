"""Whether a traced cam's copy is true enough to be cut."""

from camgen.model.check import Check, Remedy, compare
from camgen.subjects.cam.analysis.motions import face_zone
from camgen.subjects.cam.form import CamDesign


def check_residual(design: CamDesign) -> list[Check]:
    """The trace's residual against the drawing's tolerance; nothing if no curve is in use."""
    cam = design.cam
    if cam.scan is None or not cam.is_traced:
        return []
    remedy = Remedy(
        "the copy may be further from the old cam than its own drawing allows",
        advice="trace again from more or better points, and check the probe's ball",
    )
    topic, limit = "traced points' distance from the face", face_zone(design) / 2
    residual = cam.scan.residual
    return [compare("cam.trace", topic, residual, "at most", limit, "mm", remedy, otherwise="note")]
