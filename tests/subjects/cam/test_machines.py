"""Machines as their owners describe them."""

import csv
import math

import numpy as np
import pytest

import camgen
from camgen.pipeline.check import studies_of
from camgen.subjects.cam.analysis.track import layout_of
from camgen.subjects.cam.study.forms import resolve_cam
from tests.support.butts import outline_of, room_in
from tests.support.checks import checks_of, refused, results_of
from tests.support.tracks import segments

JERSEY = {"diameter": "30 in", "gauge": 24, "feeds": 90, "speed_rpm": 30}
BULKY = {"butt_height": 4.92, "butt_thickness": 1.4}
UNEVEN = {"law": "cycloidal", "segments": segments((None, 3), (11, 30), (0, 15), (None, 3))}
RAMP = {
    "machine": {"diameter": 463, "speed_rpm": 5},
    "needle": BULKY,
    "cam": {
        "thickness": 8,
        "clearance": 0.5,
        "segments": [
            {"length": 2.5},
            {"to": 37, "angle": 45, "bends": [7, 14]},
            {"length": 6},
            {"to": 0, "angle": 45, "bends": [14, 7]},
            {"length": 2.5},
        ],
    },
}


def test_a_gauge_gives_the_pitch():
    machine = camgen.load({"machine": JERSEY, "cam": {}}).machine
    assert (machine.pitch, machine.feed_length) == pytest.approx((1.0583, 26.5988), abs=1e-4)


@pytest.mark.parametrize("template", ["ko2-cam", "ko2-track"])
def test_a_track_that_misses_its_feed_comes_with_the_fix(template):
    values = {"machine.feeds": 36}
    check = checks_of(template, values)["cam.feed"]
    assert check.status == "fail"
    assert check.fixes
    for fix in check.fixes:
        period = results_of(camgen.load(template, values), fix)["cam"]["period_mm"]
        assert period == pytest.approx(math.pi * 450 / 36, abs=0.001)


def test_an_anticlockwise_cylinder_is_raised_by_the_gentle_flank(tmp_path):
    design = camgen.load({"machine": {"rotation": "ccw"}, "cam": UNEVEN})
    assert camgen.build(design, tmp_path, only="dxf,points").ok
    x = np.linspace(1, 50, 99)
    floor, ceiling = room_in(tmp_path, design, x)
    assert x[floor.argmax()] == 18
    assert outline_of(tmp_path / "cam-upper.dxf").bounds[::2] == pytest.approx((0, 51))

    # Every file of the path lies in the parts' frame.
    with (tmp_path / "cam-path.csv").open(encoding="utf-8-sig") as file:
        table = np.array([row[:5] for row in list(csv.reader(file))[1:]], float)
    assert np.interp(x, *table.T[:2]) == pytest.approx((floor + ceiling) / 2, abs=0.005)
    assert np.interp(33, table[:, 0], table[:, 4]) == pytest.approx(1.1 * 22 / 30, rel=1e-3)
    curve = np.loadtxt(tmp_path / "cam-path.sldcrv")
    assert curve[:, 1] == pytest.approx(np.interp(curve[:, 0], *table.T[:2]), abs=0.002)


def test_reversing_is_as_bad_as_the_worse_way():
    def loads(bends, reverses):
        # The fall is the rise turned half round, so swapping the bends is to travel back.
        flanks = [{"to": to, "angle": 45, "bends": bends} for to in (11, 0)]
        design = {"machine": {"reverses": reverses}, "cam": {"segments": flanks}}
        found = results_of(design)["cam"]
        return np.array([found["impact_force_N"], found["contact_stress_MPa"]])

    gentle, harsh = loads([12, 2], False), loads([2, 12], False)
    assert (harsh > 1.1 * gentle).all()
    assert loads([12, 2], True) == pytest.approx(harsh, rel=1e-3)


def test_a_quiet_track_that_reverses_has_a_ramp_at_each_end():
    values = {"cam.law": "quiet", "cam.d": 16, "machine.reverses": True}
    both = results_of("ko2-cam", values)["flight"]["closing_speed_m_s"]
    assert both < results_of("ko2-cam", {"cam.d": 16})["flight"]["closing_speed_m_s"] / 3


def test_a_flat_bed_has_no_cylinder(tmp_path):
    track = segments((None, 20), (22, 45), (-8, 45), (0, 30), (None, 42))
    design = {
        "machine": {"kind": "flat", "speed_m_s": 0.5},
        "needle": {"butt_height": 3.7, "butt_thickness": 1.25},
        "cam": {"thickness": 13, "clearance": 1, "law": "modified-sine", "segments": track},
    }
    report = camgen.build(design, tmp_path, only="dxf,report")
    assert report.ok
    assert {"cam.departure", "cam.entry"} & {check.id for check in report.checks} == {"cam.entry"}
    assert "departure_mm" not in report.results["cam"]
    assert "travel both ways" in (tmp_path / "report.html").read_text(encoding="utf-8")
    for key, value in (("cam.shape", "segment"), ("machine.feeds", 4), ("machine.speed_rpm", 9)):
        assert refused(camgen.load, design, {key: value}) == [(key, "no_cylinder")]


def test_a_printed_lifting_cam_for_square_butts(tmp_path):
    track = segments((None, 5), (37, 48), (None, 6), (0, 48), (None, 5))
    design = camgen.load(
        {
            "machine": {"diameter": 290, "speed_rpm": 10, "needles": 60},
            "needle": BULKY | {"edge_radius": 0.05, "mass_g": 2.5, "contact_length": 6},
            "cam": {
                "shape": "segment",
                "gap": 0.5,
                "clearance": 0.5,
                "thickness": 12,
                "law": "optimal",
                "segments": track,
            },
        }
    )
    assert "cam-lower.stl" in camgen.build(design, tmp_path, only="dxf,mesh").files
    floor, ceiling = room_in(tmp_path, design, np.linspace(1, 111, 300))
    assert ceiling - floor == pytest.approx(0.5, abs=0.007)


def test_a_flank_is_two_arcs_and_a_straight(tmp_path):
    design = camgen.load(RAMP)
    report = camgen.build(design, tmp_path, only="dxf")
    assert report.ok
    assert report.results["cam"]["peak_angle_deg"] == pytest.approx(45)
    assert {check.status for check in report.checks if ".joint." in check.id} == {"pass", "note"}
    end, sine = 2.5 + 37 + 21 * math.tan(math.pi / 8), 0.5**0.5
    x = np.linspace(2.5, end, 300)
    first, last = x - 2.5, end - x
    exact = np.select(
        [first < 7 * sine, last < 14 * sine],
        [7 - np.sqrt(abs(49 - first**2)), 23 + np.sqrt(abs(196 - last**2))],
        first - 7 * math.tan(math.pi / 8),
    )
    assert layout_of(resolve_cam(design)).track.value(x) == pytest.approx(exact, abs=1e-7)
    assert np.mean(room_in(tmp_path, design, x), axis=0) == pytest.approx(exact, abs=0.003)


def test_a_flank_may_be_given_by_its_length():
    longer = camgen.load(
        RAMP, {f"cam.segments.{one}.length": 37 * 3**0.5 + 21 * (2 - 3**0.5) for one in (2, 4)}
    )
    assert results_of(longer)["cam"]["peak_angle_deg"] == pytest.approx(30)


@pytest.mark.parametrize(
    ("key", "value", "kind"),
    [("2.bends", 70, "wide_bends"), ("1.bends", 3, "not_for_law"), ("2.angle", None, "no_length")],
)
def test_a_flank_that_cannot_be(key, value, kind):
    ((_, found),) = refused(camgen.load, RAMP, {f"cam.segments.{key}": value})
    assert found == kind


@pytest.mark.parametrize(
    ("law", "status"), [("optimal", "pass"), ("quiet", "pass"), ("cycloidal", "fail")]
)
def test_a_segments_own_angle_limit(law, status):
    values = {"cam.law": law, "cam.segments.2.max_angle": 30}
    check = checks_of({"cam": UNEVEN}, values)["cam.angle"]
    assert check.status == status
    slopes = layout_of(resolve_cam(camgen.load({"cam": UNEVEN}, values))).track.value(
        np.linspace(3, 33, 999), 1
    )
    assert (slopes.max() <= math.tan(math.radians(30))) == (status == "pass")


def test_the_report_gives_speeds_in_the_unit_that_was_typed():
    def speeds(values):
        study = studies_of(camgen.load("ko2-cam", values))["cam"]
        blocks = {
            getattr(block, "title", ""): block for own in study.sections() for block in own.blocks
        }
        label, top, *_ = blocks["Comparison with a straight cam"].rows[-1]
        laws = blocks["The laws with the same lifts and lengths"]
        stitch_map = blocks["Change of stitch depth over speed and resistance"]
        units = {text.split(", ")[-1] for text in (label, laws.header[-2], stitch_map.axes[0])}
        return units, np.array([float(top), float(laws.rows[0][-2]), stitch_map.outline[0, 0]])

    per_rpm = math.pi * 0.45 / 60
    (linear_units, linear), (turning_units, turning) = (
        speeds(values) for values in ({}, {"machine.speed_rpm": 1.1 / per_rpm})
    )
    assert (linear_units, turning_units) == ({"m/s"}, {"rpm"})
    assert turning * per_rpm == pytest.approx(linear, rel=0.01)
