"""The sensitivity of the first impact to the landing point and the strip's tolerance."""

from camgen.subjects.wedge.analysis.request import WedgeRequest
from camgen.subjects.wedge.analysis.strip_model import WedgeModel
from camgen.subjects.wedge.mechanics.strip import StripResponse

LANDING_SCATTER = 1.0
"""The landing point's scatter (±) along the face. Assumed."""


def off_landing(model: WedgeModel) -> dict[float, StripResponse[float]]:
    """Return the responses, by the shift of the landing point along the face."""
    landing, face = model.shape.landing, model.shape.face_length
    shifts = -min(LANDING_SCATTER, landing), 0.0, min(LANDING_SCATTER, face - landing)
    return {shift: model.response_at(min(landing + shift, face)) for shift in shifts}


def over_tolerance(request: WedgeRequest, model: WedgeModel) -> dict[float, StripResponse[float]]:
    """Return the responses, by how much thicker the strip is than drawn."""
    tolerance = request.wedge.strip_tolerance
    return {step: model.response_at(model.shape.landing, step) for step in (-tolerance, tolerance)}
