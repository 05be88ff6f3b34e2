"""The flight past a measured face, against the flight that `check` finds for the same shape."""

import numpy as np
import pytest

import camgen
from tests.support.checks import results_of
from tests.support.evaluations import evaluated
from tests.support.face_scans import hollow, part_of, saved, scan_of


def flown(folder, template, name, points, values=None):
    design = camgen.load(template, values)
    return camgen.inspect(saved(points, folder), design, name, probe=1, align="datums")


@pytest.mark.parametrize(
    ("template", "name"),
    [
        ("ko2-cam", "cam-lower"),
        ("ko2-race", "cam-stitch"),
        ("flat-bed", "cam-upper"),
        ("jersey-30-blocks", "cam-tuck"),
    ],
)
def test_a_true_face_flies_as_drawn(tmp_path, template, name):
    points = scan_of(part_of(template, name), noise=0)
    found = flown(tmp_path, template, name, points).results["inspection"]
    drawn = evaluated(camgen.load(template)).studies["cam"].results["flight"]
    for key in ("impact_force_N", "closing_speed_m_s", "lowest_mm"):
        assert found[key] == pytest.approx(drawn[key], rel=0.01)
        assert found[f"drawn_{key}"] == pytest.approx(drawn[key], rel=0.001)


@pytest.mark.parametrize(("name", "up"), [("cam-upper", 0.08), ("cam-lower", -0.08)])
def test_a_face_that_stands_back_is_more_play(tmp_path, name, up):
    points = scan_of(part_of("ko2-cam", name), noise=0) + np.array([0, up])
    found = flown(tmp_path, "ko2-cam", name, points).results["inspection"]
    wider = results_of("ko2-cam", {"cam.clearance": 0.28})["flight"]
    assert found["impact_force_N"] == pytest.approx(wider["impact_force_N"], rel=0.02)
    assert found["impact_force_N"] > 1.1 * found["drawn_impact_force_N"]
    assert found["lowest_mm"] == pytest.approx(wider["lowest_mm"] + up / 2, abs=0.003)


def test_a_worn_ramp_is_louder_in_either_rotation(tmp_path):
    points = scan_of(part_of("ko2-quiet", "cam-upper"), hollow(2, 3, 0.15), noise=0)
    report = flown(tmp_path, "ko2-quiet", "cam-upper", points)
    other = flown(
        tmp_path, "ko2-quiet", "cam-upper", [24, 0] + points * [-1, 1], {"machine.rotation": "ccw"}
    )
    blows = [one.results["inspection"]["impact_force_N"] for one in (report, other)]
    assert blows[1] == pytest.approx(blows[0], rel=0.02)
    assert {check.id: check.status for check in report.checks}["inspection.blow"] == "note"


def test_wear_stays_in_its_place_when_the_butts_travel_back(tmp_path):
    part, values = part_of("ko2-cam", "cam-lower"), {"machine.reverses": True}
    scans = (scan_of(part, hollow(x, 3, 0.15), noise=0) for x in (10.6, 9.4))
    first, mirrored = (
        flown(tmp_path, "ko2-cam", "cam-lower", points, values).results["inspection"]
        for points in scans
    )
    assert first["impact_force_N"] > 1.1 * first["drawn_impact_force_N"]
    assert first["impact_force_N"] == pytest.approx(mirrored["impact_force_N"], rel=0.02)


def test_a_worn_stitch_point_makes_the_stitch_shallower(tmp_path):
    points = scan_of(part_of("ko2-race", "cam-stitch"), -0.08)
    report = flown(tmp_path, "ko2-race", "cam-stitch", points)
    depth = {check.id: check for check in report.checks}["inspection.depth"]
    found = report.results["inspection"]
    assert found["lowest_mm"] - found["drawn_lowest_mm"] == pytest.approx(0.08, abs=0.003)
    assert depth.status == "note"


def test_a_roughed_cam_pinches_the_butt(tmp_path):
    report = flown(tmp_path, "ko2-cam", "cam-upper", scan_of(part_of("ko2-cam", "cam-upper"), 0.15))
    assert {check.id: check.status for check in report.checks}["inspection.pinch"] == "fail"
