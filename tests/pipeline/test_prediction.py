"""`check` fails wherever `build` would, and its fixes lead to files."""

import runpy

import numpy as np
import pytest

import camgen
from camgen.pipeline.check import evaluate
from tests.support.canon import canonical_moves
from tests.support.checks import checks_of, refused
from tests.support.cuts import cam, traced
from tests.support.exact import distances, exact_face
from tests.support.plates import machined
from tests.support.programs import ROOT

BENCHMARK = runpy.run_path(str(ROOT / "benchmarks/prediction.py"))
FINISH = {"machining.operations": "finish"}
"""The part of the work that these cases are about, and the quickest to simulate."""
THICK = FINISH | {"machine.diameter": 95, "cam.thickness": 10}
STRAIGHT = {"cam": {"h": 11, "d": 11, "law": "straight", "accept_jumps": ["speed"]}}
BARREL = {
    "machine": {"diameter": 100, "speed_rpm": 60},
    "needle": {"butt_height": 8, "butt_thickness": 8},
    "cam": {
        "shape": "segment",
        "thickness": 6,
        "law": "cycloidal",
        "start": 0,
        "segments": [
            {"to": 25, "length": 104.72},
            {"length": 52.36},
            {"to": 0, "length": 104.72},
            {"length": 52.359},
        ],
    },
}


def judged(source, values=None, **keys):
    return {check.id: check for check in evaluate(camgen.load(source, values), **keys).checks}


def failed(checks):
    return {id for id, check in checks.items() if check.status == "fail"}


def test_the_cams_error_is_measured_and_covers_what_rs274_cuts():
    (program,) = machined(cam("upper"), operations="finish", tolerance=0.008).programs
    moves = list(traced(canonical_moves(program.text)))
    last = max(index for index, (move, _) in enumerate(moves[:-9]) if move.rapid)
    path = np.vstack([points[:, :2] for move, points in moves[last:] if not move.rapid])
    real = abs(distances(exact_face("upper"), path) - 1.25).max()
    check = judged("ko2-cam", {"machining.tolerance": 0.008})["cam.tolerance"]
    # Blending and rounding are added at their most.
    assert real + 0.0005 <= check.value < 0.008 + 0.0005
    assert check.limit == 0.016


def test_arcs_that_are_asked_to_be_coarse_still_keep_to_the_drawing():
    values = {"machining.tolerance": 0.05, "cam.profile_tolerance": 0.02}
    check = judged("ko2-cam", values)["cam.tolerance"]
    assert (check.status, check.limit) == ("pass", 0.01)


@pytest.mark.parametrize(
    ("source", "values", "failing"),
    [
        ("ko2-track", THICK | {"cam.profile_tolerance": 0.004}, "cam.tolerance"),
        ("ko2-track", THICK | {"machine.diameter": 60}, "cam-upper.twist"),
        ("ko2-track", FINISH | {"machining.post": "grbl"}, "cam-upper.program"),
        ("ko2-track", FINISH | {"machining.compensation": True}, "cam-lower.program"),
        (
            "ko2-cam",
            {"machining.post": "fanuc", "machining.units": "inch"}
            | {"cam.profile_tolerance": 0.002},
            "cam.tolerance",
        ),
        (
            "ko2-cam",
            {"machining.rough.stepdown": 0.02, "machining.rough.diameter": 1},
            "cam-upper.program",
        ),
        (BARREL, {}, "cam.arc"),
    ],
    ids=["zone", "twist", "no axis", "G41", "inches", "endless", "barrel"],
)
def test_check_finds_it_and_its_first_fix_leads_to_files(source, values, failing, tmp_path):
    check = checks_of(source, values)[failing]
    assert (check.status, check.fixes[0].breaks) == ("fail", ())
    report = camgen.build(
        camgen.load(source, values | dict(check.fixes[0])), tmp_path, only="gcode"
    )
    assert (report.ok, len(report.programs)) == (True, 2)


def test_a_curved_cam_near_its_limit_is_rehearsed_and_not_refused_on_a_guess():
    """The causes add up to 0.0051 mm, but they do not meet at one place."""
    check = judged("ko2-track", THICK)["cam-upper.twist"]
    assert (check.status, check.value) == ("pass", pytest.approx(0.0043, abs=1e-4))


def test_no_force_writes_a_program_that_misses_the_drawing(tmp_path):
    design = camgen.load("ko2-track", THICK | {"cam.profile_tolerance": 0.004})
    report = camgen.build(design, tmp_path, only="gcode", force=True)
    gouge = next(check for check in report.checks if check.id == "cam-upper.program.gouge")
    assert (gouge.status, gouge.limit, report.programs) == ("fail", 0.0015, ())
    assert len({check.id for check in report.checks}) == len(report.checks)


def test_a_shop_s_post_whose_own_lines_hit_the_part_fails(tmp_path):
    post = tmp_path / "ours.toml"
    text = (ROOT / "templates/posts/fanuc.toml").read_text(encoding="utf-8")
    post.write_text(text.replace("M9\n", "G0 Z-1.\nG0 X10. Y20.\nM9\n"), encoding="utf-8")
    checks = judged("ko2-cam", FINISH | {"machining.post": str(post)})
    assert "cam-upper.program.rapids" in failed(checks)


def test_a_size_that_the_control_cannot_print_fails():
    values = {"linkage.tolerance": 0.001, "machining.post": "fanuc"}
    assert "coupler.tolerance" in failed(judged("ov7-linkage", values))


def test_a_cutter_that_does_not_fit_is_a_note_when_no_program_is_asked_for(tmp_path):
    assert failed(judged(STRAIGHT)) == {"cam-upper.cutter", "cam-lower.cutter"}
    report = camgen.build(STRAIGHT, tmp_path, only="dxf")
    assert (report.ok, (tmp_path / "cam-upper.dxf").is_file()) == (True, True)
    assert {one.id: one.status for one in report.checks}["cam-upper.cutter"] == "note"


def test_a_post_without_a_rotary_axis_refuses_only_the_programs(tmp_path):
    design = camgen.load("ko2-track", {"machining.post": "grbl"})
    assert refused(camgen.build, design, tmp_path, only="gcode") == [
        ("machining.post", "no_rotary_axis")
    ]
    assert camgen.build(design, tmp_path, only="dxf").ok


@pytest.mark.parametrize(("angle", "is_noted"), [(0, True), (359, True), (180, False)])
def test_angles_that_a_modulo_axis_refuses_are_noted(angle, is_noted):
    checks = judged("ko2-track", {"machining.post": "sinumerik", "machining.rotary.angle": angle})
    assert ("cam-upper.angles" in checks, failed(checks)) == (is_noted, set())


def test_a_coolant_that_the_post_cannot_turn_on_is_noted():
    checks = judged("ko2-cam", {"machining.post": "haas", "machining.coolant": "mist"})
    assert checks["machining.coolant"].status == "note"


@pytest.mark.parametrize("seed", [*range(1, 25), 1015, 1019, 1060])
def test_seeded_designs(seed):
    result, details = BENCHMARK["outcome"](seed)
    assert result not in BENCHMARK["FAULTS"], details
