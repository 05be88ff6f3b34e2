import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import camgen
from camgen.subjects.cam.checks.sextic import check_sextic
from camgen.subjects.motion.laws import Sextic
from camgen.subjects.needle.contact import swept_face
from camgen.subjects.needle.from_design import butt_of
from tests.support.exact import exact_face
from tests.support.tracks import fall_and_rise


@pytest.mark.parametrize(
    ("beta", "a", "at_tenth", "at_quarter", "jerk"),
    [
        (4 / 3, 6.666667, 0.967797333, 0.825520833, 23.704),
        (1.4, 6, 0.970707200, 0.835156250, 18.475),
        (10 / 7, 5.714286, 0.971954286, 0.839285714, 17.143),
    ],
)
def test_reference_table(beta, a, at_tenth, at_quarter, jerk):
    law, u = Sextic(beta), np.linspace(0, 1, 20001)
    assert 1 - law.rise(np.array([0.1, 0.25])) == pytest.approx([at_tenth, at_quarter], abs=1e-9)
    assert abs(law.rise(u, 2)).max() == pytest.approx(a, abs=1e-6)
    assert abs(law.rise(u, 3)).max() == pytest.approx(jerk, abs=1e-3)


def checks_of(**cam):
    return {check.id: check for check in camgen.check({"cam": cam}).checks}


def test_the_reference_cam():
    results = camgen.check("ko2-cam").results["cam"]
    assert results["a"] == pytest.approx(6.666667, abs=1e-6)
    assert results["peak_angle_deg"] == pytest.approx(55.713, abs=5e-4)
    assert results["peak_speed_m_s"] == pytest.approx(1.6133, abs=5e-5)
    assert results["peak_acceleration_m_s2"] == pytest.approx(887.33, abs=5e-3)
    assert results["min_radius_mm"] == pytest.approx(1.3636, abs=5e-5)


@pytest.mark.parametrize(
    ("x", "upper", "lower"),
    [
        (0, (0, 12.6), (0, 9.4)),
        (2.5, (2.698509, 10.582697), (2.301491, 7.578761)),
        (5, (5.206557, 6.990834), (4.793443, 4.009166)),
        (10, (10, 1.6), (10, -1.6)),
    ],
)
def test_the_reference_faces(x, upper, lower):
    track, butt = fall_and_rise(Sextic(4 / 3), 11, 10), butt_of(camgen.load().needle)
    for side, point in (("upper", upper), ("lower", lower)):
        (face,) = swept_face(track, butt, 0.2, 1 if side == "upper" else -1)
        assert face.at(np.array([float(x)]))[0] == pytest.approx(point, abs=1e-6)
        assert exact_face(side, count=9)[round(x / 2.5)] == pytest.approx(point, abs=1e-6)


@given(st.floats(4 / 3, 1.5))
def test_each_derivative_integrates_to_the_one_before(beta):
    law, u = Sextic(beta), np.linspace(0, 1, 4001)
    for order in range(3):
        slope = law.rise(u, order + 1)
        gained = np.cumsum(slope[1:] + slope[:-1]) / 2 * u[1]
        assert gained == pytest.approx(law.rise(u[1:], order) - law.rise(u[:1], order), abs=2e-5)


@pytest.mark.parametrize(
    ("beta", "status"),
    [
        (1.0, "fail"), (1.332, "fail"), (1.333, "pass"), (1.4, "pass"), (1.429, "pass"),
        (1.43, "note"), (1.5005, "note"), (1.502, "fail"), (3, "fail"),
    ],
)  # fmt: skip
def test_the_shock_free_range(beta, status):
    checks = checks_of(beta=beta, d=20)
    assert checks["cam.shock_free"].status == status
    assert checks["cam.end_conditions"].status == "pass"


def test_a_curve_that_misses_its_conditions_fails():
    class Mistyped(Sextic):
        @property
        def first_half(self):
            return super().first_half + np.polynomial.Polynomial([0, 0, 0, 0, 0, 1e-4])

    assert check_sextic(Mistyped(1.4))[0].status == "fail"


def test_a_steep_cam_is_told_what_to_change():
    check = checks_of(beta=1.38)["cam.angle"]
    assert check.fixes == ({"cam.d": 10.24}, {"cam.beta": 1.347})
    assert (
        check.message == "56.6° exceeds the limit of 56°. "
        "Set cam.d to at least 10.24, or set cam.beta to at most 1.347."
    )
    assert checks_of(beta=1.38, d=10.24)["cam.angle"].status == "pass"
    assert checks_of(beta=1.38, d=10.23)["cam.angle"].status == "fail"
    assert checks_of(beta=1.347)["cam.angle"].status == "pass"


def test_a_beta_that_the_law_ignores_is_noted():
    assert "cam.beta" in checks_of(law="cycloidal", d=15, beta=1.4)["cam.unused"].message
    assert "cam.unused" not in checks_of(beta=1.4)
