import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.polynomial import Polynomial
from scipy.optimize import brentq

import camgen
from camgen.subjects.cam.analysis.track import layout_of
from camgen.subjects.cam.checks.optimal import check_optimal
from camgen.subjects.cam.study.forms import resolve_cam
from camgen.subjects.motion.laws import LawPiece, Piecewise
from camgen.subjects.motion.track import Track
from tests.support.tracks import SYSTEM, failures, fixes_of, laid_out, segments

U = np.linspace(0, 1, 20011)
MAX_SLOPE = math.tan(math.radians(56))


def peaks(law):
    return [abs(law.rise(U, order)).max() for order in (1, 2, 3)]


def test_it_beats_the_sextic_at_the_same_slope_and_jerk():
    track, checks = laid_out(law="optimal", beta="4/3")
    law = track.strokes[0].law
    slope, a, jerk = peaks(law)
    # The best that any curve can do: constant acceleration, a ramp at full jerk, and a coast.
    ideal = brentq(lambda a: (4 / 3) ** 2 / (2 * a) + a**3 / (24 * 23.7037**2) - 1 / 6, 5, 7)
    assert ideal < a <= 5.90 and a < 1.005 * ideal
    assert slope <= 4 / 3 and jerk <= 23.7038
    assert law.rise(U[[0, -1]], 3) == pytest.approx([0, 0], abs=1e-7)
    assert law.rise(U, 3).max() < 1e-7
    assert failures(checks) == []


def test_between_dwells_it_nears_the_ideal_trapezoid():
    track, _ = laid_out(law="optimal", segments=segments((5, 20), (None, 1), (0, 20), (None, 1)))
    # With ramps of a/j and no coast, the lift is a/4 · (1 − 2a/j). Starting at zero jerk costs
    # half a span of the spline at each end.
    ideal = brentq(lambda a: a / 4 * (1 - 2 * a / 60) - 1, 4, 8)
    assert ideal < peaks(track.strokes[0].law)[1] < 1.06 * ideal


def test_without_a_beta_it_uses_the_angle_limit():
    track, _ = laid_out(law="optimal", h=11, d=11)
    assert peaks(track.strokes[0].law)[0] == pytest.approx(MAX_SLOPE, rel=1e-5)


def test_adjacent_segments_are_solved_together():
    together, _ = laid_out(law="optimal", segments=SYSTEM)
    parted = [step for moving in SYSTEM[:3] for step in (moving, {"length": 1})]
    apart, _ = laid_out(law="optimal", segments=parted)
    assert abs(together.sample().second).max() < 0.8 * abs(apart.sample().second).max()


@pytest.mark.parametrize(
    "steps",
    [
        [(9, 12, "sextic"), (0, 11)],
        [(9, 12, "harmonic"), (0, 11)],
        [(2, 5), (8, 6, "straight"), (10, 5), (0, 12)],
        [(4, 5), (9, 6), (0, 10)],
    ],
)
def test_it_meets_its_neighbours_through_acceleration(steps):
    track, checks = laid_out(law="optimal", segments=segments(*steps))
    assert failures(checks) == []
    joints = np.array(track.joints)
    for order in range(3):
        before, after = track.value(joints - 1e-9, order), track.value(joints + 1e-9, order)
        assert before == pytest.approx(after, abs=1e-7)


def test_a_neighbour_that_cannot_be_met_fails_its_joint():
    _, checks = laid_out(law="optimal", segments=segments((9, 9, "straight"), (0, 15)))
    assert failures(checks) == ["cam.joint.1", "cam.joint.2"]


@pytest.mark.parametrize(
    "cam",
    [
        {"d": 8},
        {"beta": 1.2},
        {"jerk": 5, "d": 20},
        {"segments": segments((11, 6), (0, 9), (3, 2), (None, 2))},
    ],
)
def test_an_infeasible_request_is_told_what_is_enough(cam):
    check = laid_out(law="optimal", **cam)[1]["cam.optimal"]
    assert check.status == "fail"
    (fix,) = fixes_of("cam.optimal", law="optimal", **cam)
    assert failures(laid_out(fix, law="optimal", **cam)[1]) == []


def test_the_length_asked_for_is_hardly_more_than_needed():
    length = fixes_of("cam.optimal", law="optimal", d=8)[0]["cam.d"]
    assert "cam.optimal" in failures(laid_out(law="optimal", d=0.99 * length)[1])


@given(
    st.lists(st.integers(0, 12), min_size=2, max_size=5, unique=True),
    st.lists(st.floats(1.15, 4), min_size=5, max_size=5),
    st.booleans(),
)
def test_limits_hold_between_the_knots(heights, ratios, rests):
    steps = [
        (to, abs(to - heights[index - 1]) * ratios[index]) for index, to in enumerate(heights)
    ] + [(None, 2)] * rests
    track, checks = laid_out(law="optimal", jerk=400, segments=segments(*steps))
    assert set(failures(checks)) <= {"cam.undercut"}
    assert not any(track.jumps(order).any() for order in (1, 2, 3))
    for stroke in track.strokes[: len(heights)]:
        slope, _, jerk = peaks(stroke.law)
        assert slope * abs(stroke.lift) / stroke.length <= MAX_SLOPE and jerk <= 400
        assert stroke.law.rise(U, 1).min() > -1e-8
        assert stroke.law.rise(U[-1:]) == pytest.approx(1, abs=1e-8)


def test_the_checks_catch_a_bad_spline():
    cam = camgen.load({"cam": {"law": "optimal"}}).cam
    layout = layout_of(resolve_cam(camgen.load({"cam": {"law": "optimal"}})))

    def failures_with(*powers):
        law = Piecewise((LawPiece(0, powers),))
        strokes = tuple(replace(stroke, law=law) for stroke in layout.track.strokes)
        checks = check_optimal(replace(layout, track=Track(11, strokes)), cam)
        return [check.id for check in checks if check.status == "fail"]

    # The cubic is level at both ends, and too steep only between them.
    assert failures_with(0, 0, 3, -2) == ["cam.optimal"]
    ripple = Polynomial.fromroots([0.2, 0.5, 0.8]).integ(3) + Polynomial([0, 1])
    assert failures_with(*ripple.coef) == ["cam.waviness"]
