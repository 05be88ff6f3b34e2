"""Seeded scans of known cams trace back to them. `benchmarks/tracing.py` takes many more."""

import math
from functools import cache

import numpy as np
import pytest
from shapely.ops import substring

import camgen
from camgen.pipeline.check import evaluate
from camgen.subjects.cam.analysis.track import layout_of
from camgen.subjects.cam.study.forms import resolve_cam
from tests.support.checks import refused
from tests.support.programs import camgen as run
from tests.support.scans import ball_line, face_points, law_of, path_errors, saved, scan, worn

FLANKS = [
    {"length": 4},
    {"to": 8, "angle": 35},
    {"length": 3},
    {"to": 0, "angle": 50},
    {"to": 2, "angle": 15},
    {"length": 3},
]


@cache
def reference_line(side):
    return ball_line(camgen.load(), side, 1.0)


@pytest.fixture
def traced(tmp_path):
    def trace(points, side, **options):
        return camgen.trace(saved(points, tmp_path / "scan.csv"), side, **{"probe": 1} | options)

    return trace


def kinds(trace):
    return {doubt.kind for doubt in trace.doubts}


def judged(design):
    """The failed checks' ids, and the hardest blow."""
    found = evaluate(design, with_programs=False, is_quick=True)
    failed = {check.id for check in found.checks if check.status == "fail"}
    return failed, found.studies["cam"].results["flight"]["impact_force_N"]


def turned(points, degrees):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return points @ np.array([[cos, sin], [-sin, cos]])


@pytest.mark.parametrize(
    ("values", "side", "law"),
    [
        ({}, "upper", "sextic of β 1.33"),
        ({"cam.law": "cycloidal", "cam.d": 17}, "lower", "cycloidal"),
        ({"needle.edge_radius": 0.05}, "upper", "sextic of β 1.33"),
        ({"cam.law": "optimal", "cam.beta": 1.45, "cam.h": 7, "cam.d": 9.3}, "lower", "optimal"),
    ],
)
def test_a_smooth_cam_is_traced_within_its_targets_and_passes(traced, values, side, law):
    design = camgen.load("ko2-cam", values)
    trace = traced(scan(ball_line(design, side, 1.0), 1), side, like=design)
    place, angle, peak = path_errors(design, trace)
    assert law_of(trace) == law and trace.design.cam.law == "traced"
    assert place < 0.002 and angle < 0.1 and abs(peak) < 0.01
    assert trace.residual_mm == pytest.approx(0.002, rel=0.15)
    assert judged(trace.design) == (set(), pytest.approx(judged(design)[1], rel=0.02))


def test_a_quiet_cam_is_known_without_its_machine(traced):
    design = camgen.load("ko2-quiet")
    trace = traced(scan(ball_line(design, "upper", 1.0), 0), "upper")
    place, angle, peak = path_errors(design, trace)
    assert law_of(trace) == "quiet" and place < 0.002 and angle < 0.3 and abs(peak) < 0.02
    assert trace.acceleration_error_percent >= 5
    assert layout_of(resolve_cam(trace.design)).steepness.max() <= 1


def test_a_law_settles_a_period_that_the_free_fit_mistakes(traced):
    design = camgen.load("ko2-cam", {"cam.beta": 1.38, "cam.h": 9, "cam.d": 10.5})
    trace = traced(scan(ball_line(design, "upper", 1.0), 8), "upper")
    assert trace.design.cam.lengths == pytest.approx([10.5, 10.5], abs=0.005)


def test_each_stroke_may_have_its_own_law(traced):
    strokes = [{"to": 8, "length": 14, "law": "modified-sine"}, {"to": 0, "length": 12}]
    design = camgen.load({"cam": {"law": "3-4-5", "segments": [{"length": 3}, *strokes]}})
    trace = traced(scan(ball_line(design, "lower", 1.0), 1), "lower")
    assert law_of(trace) == "modified-sine, 3-4-5"
    assert trace.design.cam.lengths == pytest.approx([3, 14, 12], abs=0.02)


def test_a_given_noise_keeps_the_free_fit(traced):
    trace = traced(scan(reference_line("upper"), 1), "upper", noise=0.002)
    place, angle, peak = path_errors(camgen.load(), trace)
    assert not law_of(trace) and place < 0.005 and angle < 0.3 and abs(peak) < 0.05


def test_a_worn_cam_is_not_taken_for_its_law(traced):
    trace = traced(scan(worn(reference_line("upper"), "upper", 0.005, 3, 0.15), 1), "upper")
    assert not law_of(trace) and path_errors(camgen.load(), trace)[0] > 0.002
    # The free fit gains too little by a hollow this short, so only the residuals show it.
    short = worn(reference_line("upper"), "upper", 0.005, 1.5, 0.15)
    assert not law_of(traced(scan(short, 1), "upper"))


def test_a_curve_a_few_microns_off_a_law_is_not_taken_for_it(traced):
    x = np.linspace(0, 30, 350)
    y = 4 * np.cos(x * math.tau / 30) + 0.003 * np.cos(5 * x * math.tau / 30)
    points = np.column_stack([x, y]) + np.random.default_rng(1).normal(0, 0.002, (350, 2))
    # The centre of a ball as thick as the butt follows the butt's own path.
    assert not law_of(traced(points, "upper", probe=0.5))
    points[:, 1] -= 0.003 * np.cos(5 * x * math.tau / 30)
    assert law_of(traced(points, "upper", probe=0.5)) == "harmonic"


@pytest.mark.parametrize(("side", "ball"), [("upper", 1.0), ("lower", 1.0), ("lower", 0.0)])
def test_a_straight_cam_keeps_its_corners_dwells_and_blow(traced, side, ball):
    design = camgen.load({"cam": {"segments": FLANKS, "accept_jumps": ["speed"]}})
    trace = traced(scan(ball_line(design, side, ball), 2), side, probe=ball)
    copy = trace.design.cam
    assert copy.heights == pytest.approx(design.cam.heights, abs=0.002)
    assert copy.lengths == pytest.approx(design.cam.lengths, abs=0.01)
    assert [len(one.curve or ()) for one in copy.segments] == [0, 2, 0, 2, 2, 0]
    failed, blow = judged(design)
    assert judged(trace.design) == (failed, pytest.approx(blow, rel=0.005))
    assert "cam.joint.1" in judged(camgen.load(trace.design, {"cam.accept_jumps": []}))[0]


def test_a_tight_bend_is_not_taken_for_a_corner(traced):
    bent = [{"to": 8, "angle": 50, "bends": 0.5}, {"to": 0, "angle": 50, "bends": 0.5}]
    design = camgen.load({"cam": {"segments": bent}})
    trace = traced(scan(ball_line(design, "lower", 1.0), 1), "lower")
    assert not kinds(trace) & {"corners_kept", "taken_as_law"}
    assert path_errors(design, trace)[0] < 0.008


def test_a_cam_that_is_really_too_steep_is_not_held_to_the_limit(traced):
    design = camgen.load("ko2-cam", {"cam.d": 9.7})
    trace = traced(scan(ball_line(design, "upper", 1.0), 1), "upper")
    assert "held_to_angle" not in kinds(trace) and "cam.angle" in judged(trace.design)[0]


def test_a_turned_shifted_and_reversed_scan_is_levelled_unless_told_not_to(traced):
    points = (turned(scan(reference_line("upper"), 1), 1.2) + np.array([130, -700]))[::-1]
    trace = traced(points, "upper")
    (turn,) = (doubt for doubt in trace.doubts if doubt.key == "--turn")
    assert turn.values["angle"] == pytest.approx(-1.2, abs=0.02)
    assert np.ptp(trace.design.cam.heights) == pytest.approx(11, abs=0.005)
    assert trace.design.cam.lengths == pytest.approx([10, 10], abs=0.02)
    assert {"travel_assumed", "needle_assumed"} <= kinds(trace)
    told = {"machine.rotation": "cw", "needle.mass_g": 1}
    unturned = kinds(traced(points, "upper", turn=0, values=told))
    assert "taken_as_piece" in unturned and not unturned & {"travel_assumed", "needle_assumed"}


def test_two_faces_give_the_play_and_the_butts_thickness(traced):
    sizes = {"needle.butt_thickness": 0.7, "cam.clearance": 0.33, "cam.d": 12}
    design = camgen.load("ko2-cam", sizes)
    faces = [scan(ball_line(design, side, 1.0), 3) for side in ("lower", "upper")]
    trace = traced(np.vstack(faces), "both")
    assert trace.design.cam.clearance == pytest.approx(0.33, abs=0.003)
    assert trace.design.needle.butt_thickness == pytest.approx(0.7, abs=0.005)
    assert path_errors(design, trace)[0] < 0.005
    tall = {"needle.butt_height": 3, "cam.clearance": 0.2}
    assert refused(traced, np.vstack(faces), "both", values=tall) == [
        ("needle.butt_height", "no_room")
    ]


def test_a_second_file_and_a_known_play_give_the_butts_height(tmp_path, traced):
    x = np.linspace(0, 30, 150)
    design = camgen.load("ko2-cam", {"cam.law": "harmonic", "cam.d": 15, "needle.butt_height": 3.4})
    upper, lower = (face_points(design, side) for side in ("upper", "lower"))
    upper, lower = (np.column_stack([x, np.interp(x, *one.T)]) for one in (upper, lower))
    other = saved(upper, tmp_path / "upper.csv")
    trace = traced(lower, "lower", probe=0, other=other, values={"cam.clearance": 0.2})
    assert trace.design.needle.butt_height == pytest.approx(3.4, abs=0.002)
    assert trace.max_residual_mm < 0.002


def test_half_a_period_is_a_lone_cam_that_can_be_bettered(traced):
    line = reference_line("upper")
    points = scan(substring(line, 0, line.length / 2), 1)
    design = traced(points, "upper").design
    (piece,) = design.cam.separate_cams
    assert piece.span == pytest.approx((0, 10), abs=0.02) and not design.cam.is_complete
    assert judged(design) == (set(), pytest.approx(31.9, rel=0.02))
    failed, blow = judged(camgen.load(design, {"cam.law": "quiet"}))
    assert not failed and blow < 16
    assert refused(traced, points, "upper", values={"cam.form": "plates"}) == [
        ("cam.form", "no_whole_period")
    ]


def test_a_lone_flank_strikes_as_a_straight_cam_does(traced):
    x = np.linspace(0, 8, 120)
    points = np.column_stack([x, 9 - 1.1 * x]) + np.random.default_rng(1).normal(0, 0.002, (120, 2))
    trace = traced(points, "upper", probe=0)
    straight = camgen.check("ko2-cam").results["cam"]["straight_impact_force_N"]
    assert judged(trace.design) == (set(), pytest.approx(straight, rel=0.01))
    assert trace.max_residual_mm < 0.01


def test_a_dial_gauges_few_points_and_a_scanners_many(traced):
    design = camgen.load()
    coarse = traced(scan(ball_line(design, "lower", 0), 1, 0.8, 0.003), "lower", probe=None)
    assert path_errors(design, coarse)[0] < 0.01 and "no_ball_allowed_for" in kinds(coarse)
    dense = traced(scan(reference_line("upper"), 1, 0.002), "upper")
    assert path_errors(design, dense)[0] < 0.001


def test_what_is_no_face_is_refused(traced):
    good = scan(reference_line("upper"), 1)
    cloud = np.random.default_rng(1).uniform(0, 20, (300, 2))
    assert refused(traced, cloud, "upper") == [("", "no_graph")]
    assert refused(traced, good / 1000, "upper") == [("--units", "odd_size")]
    assert refused(traced, good[:7], "upper") == [("", "few_to_trace")]
    assert refused(traced, good, "both") == [("--side", "one_face_only")]
    assert refused(traced, good, "left") == [("--side", "unknown_side")]
    assert refused(traced, good, "upper", probe=-1) == [("--probe", "ball_out_of_range")]


def test_the_command_writes_a_design_that_stands_alone_and_spares_an_edited_one(tmp_path):
    x = np.linspace(0, 30, 200)
    file = saved(np.column_stack([x, 4 * np.cos(x * math.tau / 30)]), tmp_path / "old cam.csv")
    assert run("trace", file.name, "--side", "upper", cwd=tmp_path).returncode == 0
    written = tmp_path / "old cam.toml"
    again = camgen.trace(file, "upper", output=written)
    assert camgen.load(written) == again.design
    written.write_text(again.text.replace("clearance = 0.2", "clearance = 0.3"), encoding="utf-8")
    with pytest.raises(camgen.OutputError):
        camgen.trace(file, "upper", output=written)
    assert camgen.load(written).cam.clearance == 0.3
