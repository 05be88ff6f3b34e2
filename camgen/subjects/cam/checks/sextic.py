"""The shock-free conditions of the sextic, evaluated on the curve."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from camgen.design.cam import Cam
from camgen.model.check import SEVERITY, Check, Remedy, Status, remark
from camgen.model.figures import quantity
from camgen.model.fix import Fix, all_of, lower_to, raise_to
from camgen.subjects.cam.checks.lengthening import stroke_key
from camgen.subjects.motion.extremes import least_jerk
from camgen.subjects.motion.laws import PUBLISHED_BETA, SHOCK_FREE_BETA, Sextic
from camgen.subjects.motion.layout import TrackLayout

_BETA_ROUNDING = 0.001
"""The paper's own example types 1.333 for 4/3."""
_EXACT = 1e-9


@lru_cache(maxsize=256)
def check_sextic(law: Sextic) -> tuple[Check, Check]:
    """Return the checks on one sextic's end conditions and on its jerk."""
    return _end_conditions(law), _shock_free(law)


def check_sextics(layout: TrackLayout, cam: Cam) -> list[Check]:
    """Return each check at its worst over the track's sextics; none if it has no sextic."""
    laws = [stroke.law for stroke in layout.track.strokes]
    sextics = {index: law for index, law in enumerate(laws) if isinstance(law, Sextic)}
    worst = [
        max(alike, key=lambda check: SEVERITY[check.status])
        for alike in zip(*map(check_sextic, sextics.values()), strict=True)
    ]

    def proposals() -> list[Fix]:
        return [all_of(_into_range(law.beta, cam, index) for index, law in sextics.items())]

    return [replace(own, proposals=proposals) if own.status == "fail" else own for own in worst]


def _into_range(beta: float, cam: Cam, index: int) -> Fix:
    low, high = SHOCK_FREE_BETA
    is_own = cam.segments is not None and cam.segments[index].beta is not None
    key = stroke_key(cam, index, "beta") if is_own else "cam.beta"
    if beta < low - _BETA_ROUNDING:
        return raise_to(key, round(low, 3))
    return lower_to(key, high) if beta > high + _BETA_ROUNDING else Fix(())


def _end_conditions(law: Sextic) -> Check:
    wanted = [(0, 0.5), (0, law.beta), (20 - 10 * law.beta, 0), (0, 0)]
    ends = np.array([0, 0.5])
    miss = max(abs(law.rise(ends, order) - pair).max() for order, pair in enumerate(wanted))
    # Below this the miss is rounding noise, which differs between machines.
    value = round(float(miss), 11)
    status: Status = "pass" if value <= _EXACT else "fail"
    cause = f"the profile {'meets' if status == 'pass' else 'misses'} its published conditions"
    return remark(
        "cam.end_conditions", "end conditions", status, Remedy(cause), value=value, limit=_EXACT
    )


def _shock_free(law: Sextic) -> Check:
    """Return the check that the jerk keeps its sign on the first half of the fall."""
    low, high = SHOCK_FREE_BETA
    edge = low - _BETA_ROUNDING if law.beta < (low + high) / 2 else high + _BETA_ROUNDING
    least, allowed = least_jerk(law), least_jerk(Sextic(edge))
    beta = f"β = {quantity(law.beta, digits=5)}"
    status: Status = "pass"
    message = f"the jerk keeps its sign at {beta}"
    if least < allowed:
        status = "fail"
        message = f"the jerk reverses at {beta}, so the profile is wavy"
    elif law.beta > PUBLISHED_BETA[1] + _BETA_ROUNDING:
        status = "note"
        message = (
            f"{beta} exceeds the published limit of 10/7, but the profile is shock-free up to 3/2"
        )
    return remark(
        "cam.shock_free", "shock-free profile", status, Remedy(message), value=least, limit=allowed
    )
