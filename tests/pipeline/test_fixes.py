"""Every fix of every failed check, typed as `--set` takes it, mends that check."""

import json
import pickle
import random

import pytest

import camgen
from camgen.cli.options import load_design
from camgen.model.check import Check, Remedy, remark
from camgen.model.fix import lever, set_to
from camgen.pipeline.check import evaluate
from camgen.pipeline.fixes import with_fixes

CAM = {
    "cam.law": ["sextic", "optimal", "cycloidal", "harmonic", "straight"],
    "cam.beta": [1.2, 1.38, 1.7],
    "machine.speed_m_s": [4, 9],
    "machine.diameter": [10, 95],
    "needle.friction": [0.3],
    "needle.resistance_N": [8],
    "needle.butt_thickness": [3],
    "cam.shape": ["flat", "segment"],
    "cam.profile_tolerance": [0.002],
    "cam.upper.body": [1, 6],
    "cam.lower.holes": [[{"x": 1, "y": -9, "diameter": 4}], [{"x": 9, "y": 0, "diameter": 3}]],
    "machining.finish.diameter": [8],
    "machining.rough.flute_length": [2],
    "limits.min_needle_safety": [30],
}
SPACES = {
    "ko2-cam": CAM | {"cam.d": [3, 7, 9, 40], "cam.h": [4, 20]},
    "ko2-track": CAM | {"cam.segments.2.length": [2, 5], "limits.max_angle": [35]},
    "ko2-wedge": {
        "wedge.angle": [60, 66],
        "wedge.face_length": [9],
        "wedge.slot_length": [25],
        "needle.resistance_N": [0.3],
        "machine.speed_m_s": [1.5],
    },
    "ov7-linkage": {
        "linkage.speed_rpm": [1500, 3000],
        "linkage.preload_N": [20, 3000],
        "linkage.swing": [1, 25, 70],
        "linkage.rocker": [40],
        "linkage.pivot": [[0, 150], [0, 4500]],
        "linkage.guide": [0, 41, 150],
        "limits.min_transmission_angle": [88],
    },
    "ko2-drive": {
        "drive.motor_torque_Nm": [5, 90, 400],
        "drive.preloaded": [True],
        "limits.max_overload": [2, 3],
        "limits.max_link_torques_Nm": [[60, 40]],
    },
}
SEEDS = {"ko2-cam": 24, "ko2-track": 12, "ko2-wedge": 4, "ov7-linkage": 12, "ko2-drive": 10}


def failing_design(template, seed):
    chance, space = random.Random(f"{template} {seed}"), SPACES[template]
    while True:
        keys = chance.sample(sorted(space), chance.randint(1, 3))
        values = {key: chance.choice(space[key]) for key in keys}
        if not (report := camgen.check(camgen.load(template, values))).ok:
            return values, report


def as_settings(values):
    def text(value):
        return value if isinstance(value, str) else json.dumps(value).replace('":', '" =')

    return [f"{key}={text(value)}" for key, value in values.items()]


@pytest.mark.parametrize(
    ("template", "seed"), [(name, seed) for name, count in SEEDS.items() for seed in range(count)]
)
def test_every_fix_mends_its_check(template, seed):
    values, report = failing_design(template, seed)
    failed = [one for one in json.loads(report.to_json())["checks"] if one["status"] == "fail"]
    assert any(check["fixes"] for check in failed), values
    outcomes = {}
    for check in failed:
        for fix in check["fixes"]:
            settings = (*as_settings(values), *as_settings(fix))
            if settings not in outcomes:
                outcomes[settings] = evaluate(load_design(template, list(settings))).checks
            still = [one.id for one in outcomes[settings] if one.status == "fail"]
            assert check["id"] not in still, settings
            assert all(key in check["message"] for key in list(fix)[:8])
    assert all(one.fixes or one.advice for one in report.checks if one.status == "fail"), values


def judge(design):
    """`short` needs d ≥ 17.3, and `long` d ≤ 30. Past 50 the study stops short of the first."""
    d = design.cam.d
    checks = [Check("short", "", "pass" if d >= 17.3 else "fail")] if d <= 50 else []
    return [*checks, Check("long", "length", "pass" if d <= 30 else "fail")]


def mended(*proposals):
    checks = [remark("short", "", "fail", Remedy(proposals=proposals)), Check("long", "", "pass")]
    return with_fixes(checks, camgen.load(), judge, None)[0]


def fixes_from(*proposals):
    return [dict(fix) for fix in mended(*proposals).fixes]


def lengths(*values):
    return [set_to("cam.d", value) for value in values]


def test_only_proposals_that_work_become_fixes():
    assert fixes_from(*lengths(12, -1, 20)) == [{"cam.d": 20}]


def test_a_fix_that_breaks_another_check_comes_last_and_says_so():
    check = mended(*lengths(40, 20))
    assert [(fix["cam.d"], fix.breaks) for fix in check.fixes] == [(20, ()), (40, ("long",))]
    assert check.message == 'Set cam.d to 20, or set cam.d to 40 (but then "Length" fails).'


def test_a_check_that_is_only_no_longer_reached_is_not_mended():
    assert fixes_from(*lengths(60)) == []


def test_a_lever_moves_no_further_than_it_must():
    assert fixes_from(lever("cam.d", 10, 45)) == [{"cam.d": 17.3}]
    assert fixes_from(lever("cam.d", 10, 15)) == []


def test_a_fix_for_a_simulated_program_was_built(tmp_path):
    values = {"machine.diameter": 60, "cam.thickness": 2, "machining.rough.diameter": 12}
    report = camgen.build(camgen.load("ko2-track", values), tmp_path, only="gcode")
    (fix,) = next(check for check in report.checks if check.status == "fail").fixes
    assert camgen.build(camgen.load("ko2-track", values | dict(fix)), tmp_path, only="gcode").ok


def test_a_report_is_plain_data():
    report = camgen.check(camgen.load("ko2-cam", {"cam.d": 6}))
    assert pickle.loads(pickle.dumps(report)) == report
    assert len(set(report.checks)) == len(report.checks)
