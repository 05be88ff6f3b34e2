import numpy as np
import pytest

import camgen
from tests.support.checks import checks_of, refused, results_of
from tests.support.tracks import SYSTEM, failures, fixes_of, laid_out, segments


def test_the_template_is_a_whole_curved_system_with_no_jump():
    checks = checks_of("ko2-track")
    assert failures(checks) == [] and "cam.arc" in checks
    cam = camgen.load("ko2-track").cam
    assert cam.heights == [3, 3, 11, 0, 3, 3]
    # From heights alone, across the wrap-around too: a jump would stand out as a spike of jerk.
    track, _ = laid_out(law="optimal", segments=cam.segments)
    step = 0.005
    third = np.diff(track.value(np.arange(-1, track.period + 1, step)), 3) / step**3
    assert abs(third).max() < 0.6


def test_sextics_beside_a_dwell_fail_at_the_right_joints():
    checks = checks_of("ko2-track", {"cam.law": "sextic"})
    assert failures(checks) == [f"cam.joint.{number}" for number in (1, 2, 3, 4)]
    # a·V²·h/d², less the same for the neighbour.
    scale = 20 / 3 * 1.1**2 * 1000
    wanted = [8 / 121, 11 / 121 - 8 / 121, 11 / 121 - 3 / 49, 3 / 49]
    found = [checks[f"cam.joint.{number}"].value / scale for number in (1, 2, 3, 4)]
    assert found == pytest.approx(wanted)
    assert "533.3 m/s² at x = 3 mm" in checks["cam.joint.1"].cause
    assert checks["cam.joint.1"].fixes[0] == {"cam.segments.2.law": "optimal"}


def test_the_wrap_around_is_a_joint():
    track = segments((5, 8, "sextic"), (0, 8, "sextic"), (None, 3))
    checks = laid_out(segments=track)[1]
    assert failures(checks) == ["cam.joint.2", "cam.joint.3"]
    assert "where the track repeats" in checks["cam.joint.3"].message
    mended = {"cam.segments.1.law": "optimal", "cam.segments.2.law": "optimal"}
    assert failures(laid_out(mended, segments=track)[1]) == []


def test_two_sextics_are_told_the_length_at_which_they_match():
    track = segments((7, 9), (0, 12))
    assert {"cam.segments.1.length": 12} in fixes_of("cam.joint.1", segments=track)
    track = segments((7, 9), (2, 12), (7, 12), (0, 9))
    (fix,) = (
        fix for fix in fixes_of("cam.joint.1", segments=track) if "cam.segments.1.length" in fix
    )
    assert laid_out(fix, segments=track)[1]["cam.joint.1"].status == "pass"


@pytest.mark.parametrize(
    ("law", "kind", "status", "accepted"),
    [
        ("straight", "speed", "fail", "note"),
        ("harmonic", "acceleration", "fail", "note"),
        ("cycloidal", "jerk", "note", "pass"),
    ],
)
def test_each_kind_of_jump_can_be_accepted_alone(law, kind, status, accepted):
    def wrap_around(kinds):
        return laid_out(law=law, segments=SYSTEM, accept_jumps=kinds)[1]["cam.joint.4"]

    others = [other for other in ("speed", "acceleration", "jerk") if other != kind]
    assert f"The {kind} jumps" in wrap_around([]).message
    assert [wrap_around(kinds).status for kinds in ([], others, kind)] == [status, status, accepted]


def test_a_fall_and_a_rise_as_segments_are_the_reference_cam():
    assert results_of({"cam": {"segments": segments((0, 10), (11, 10))}}) == results_of("ko2-cam")


@pytest.mark.parametrize("law", ["cycloidal", "optimal"])
@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("cam.angle", {"limits.max_angle": 35}),
        ("cam.undercut", {"needle.butt_thickness": 12, "needle.butt_height": 12}),
    ],
)
def test_remedies_name_the_segments_and_are_enough(law, name, values):
    check = laid_out(values, law=law, segments=SYSTEM)[1][name]
    assert check.status == "fail"
    fixes = fixes_of(name, values, law=law, segments=SYSTEM)
    (fix,) = (fix for fix in fixes if all(key.startswith("cam.segments.") for key in fix))
    assert laid_out(values | fix, law=law, segments=SYSTEM)[1][name].status == "pass"


def test_the_worst_of_several_sextics_is_reported():
    track = segments((0, 14), (11, 14))
    checks = laid_out({"cam.segments.2.beta": 1.6}, segments=track)[1]
    assert checks["cam.shock_free"].status == "fail"


@pytest.mark.parametrize(
    ("cam", "key", "kind"),
    [
        ({"segments": SYSTEM, "h": 3}, "segments", "rival_keys"),
        ({"segments": SYSTEM, "start": 2}, "start", "open_track"),
        ({"start": 2}, "start", "start_alone"),
        ({"segments": segments((None, 2), (4, 2))}, "segments", "level_track"),
        ({"segments": segments((1, 2, "dwell"), (4, 2))}, "segments.1.to", "dwell_moves"),
        (
            {"segments": [*SYSTEM, {"length": 2, "law": "harmonic"}]},
            "segments.5.law",
            "law_without_height",
        ),
        ({"segments": segments((1, 2), (1.0001, 2))}, "segments.1.to", "tiny_lift"),
        ({"segments": [*SYSTEM, {"length": 2, "beta": 1.4}]}, "segments.5.beta", "not_for_law"),
        ({"segments": [SYSTEM[0] | {"jerk": 50}, SYSTEM[1]]}, "segments.1.jerk", "not_for_law"),
        ({"segments": SYSTEM * 51}, "segments", "too_many"),
        ({"segments": segments((1, 1000), (0, 1000)) * 9}, "segments", "long_track"),
    ],
)
def test_contradictions_are_refused(cam, key, kind):
    assert refused(camgen.load, {"cam": cam}) == [(f"cam.{key}", kind)]
