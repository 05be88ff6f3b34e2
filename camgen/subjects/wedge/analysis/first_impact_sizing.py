"""The sizing of a strip for the lowest static first impact within every limit.

Beam formulas rank every size that can be made. The best is solved by finite elements, the result
corrects the formulas, and this repeats until no size promises better. Only a solved size is used.
"""

from camgen.subjects.wedge.analysis.estimates import (
    Candidate,
    Correction,
    best_estimate,
    correction_of,
)
from camgen.subjects.wedge.analysis.request import WedgeRequest
from camgen.subjects.wedge.analysis.strip_model import WedgeModel
from camgen.subjects.wedge.mechanics.strip import first_impact

_MOST_SOLVES = 10
_WORTH_SOLVING = 0.98
"""A size is solved only if its estimated force is below this fraction of the best so far."""
_STRESS_OPTIMISM = 0.5
"""Once a size passes, an estimated stress is lowered by this fraction for each unit of logarithmic
distance from a solved size, because the notch stress is the hardest figure to predict."""


def size_for_first_impact(request: WedgeRequest) -> tuple[WedgeModel, tuple[Correction, ...]]:
    """Return the best strip's model, and a correction for each size that was solved."""
    corrections: list[Correction] = []
    best: tuple[Candidate, WedgeModel] | None = None
    while len(corrections) < _MOST_SOLVES:
        passes = best is not None and best[0].usage <= 1
        estimate = best_estimate(request, corrections, _STRESS_OPTIMISM if passes else 0.0)
        size = estimate.depth, estimate.slot_length
        if any((done.depth, done.slot_length) == size for done in corrections):
            break
        if best and passes and estimate.force > _WORTH_SOLVING * best[0].force:
            break
        model = WedgeModel(request, request.shape(*size))
        corrections.append(correction_of(request, model))
        usage = max(request.allowed(model.shape.slot_width).usage(model.response).values())
        solved = Candidate(*size, first_impact(model.response), usage)
        if best is None or solved.rank < best[0].rank:
            best = solved, model
    assert best is not None
    return best[1], tuple(corrections)
