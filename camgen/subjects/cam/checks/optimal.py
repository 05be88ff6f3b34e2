"""The optimal law's limits, verified on its polynomials and not taken from the solver."""

from camgen.design.cam import Cam
from camgen.model.check import Check, Remedy, compare
from camgen.model.fix import set_to
from camgen.subjects.cam.checks.lengthening import lengthen, stroke_key
from camgen.subjects.motion.extremes import extremes_of
from camgen.subjects.motion.layout import TrackLayout

_MOST_TURNS = 2
"""The acceleration may have one crest and one trough. Any more is a wave."""


def check_optimal(layout: TrackLayout, cam: Cam) -> list[Check]:
    """Return each check on the optimal strokes at its worst; none if there is no such stroke."""
    if not layout.optimal_limits:
        return []
    found = {index: extremes_of(layout.track.strokes[index].law) for index in layout.optimal_limits}
    used = {
        index: max(found[index].slope / allowed.beta, found[index].jerk / allowed.jerk)
        for index, allowed in layout.optimal_limits.items()
    }
    hardest = max(used, key=used.__getitem__)
    waviest = max(found, key=lambda index: found[index].turns)

    def named(index: int) -> str:
        return "the fall" if cam.segments is None else f"segment {index + 1}"

    impossible = Remedy(
        f"no curve for {named(hardest)} meets both the slope limit and the jerk limit",
        lambda: [lengthen(layout, cam, lambda tried: tried.steepness)],
    )
    wavy = Remedy(
        f"{named(waviest)} is wavy",
        [set_to(stroke_key(cam, waviest, "law"), "modified-sine")],
        "add a dwell next to it",
    )
    share, turns = round(100 * used[hardest], 4), found[waviest].turns
    use, peaks = "optimal law's use of its limits", "acceleration peaks of the optimal law"
    return [
        compare("cam.optimal", use, share, "at most", 100, "%", impossible),
        compare("cam.waviness", peaks, turns, "at most", _MOST_TURNS, "", wavy),
    ]
