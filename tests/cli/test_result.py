"""The short result in the terminal."""

import math
import re

import pytest

import camgen
from camgen.cli.result import show_report
from camgen.model.figures import quantity
from camgen.pipeline.check import evaluate


def shown(capsys, source, values=None, in_full=False):
    evaluation = evaluate(camgen.load(source, values))
    show_report(evaluation.report, evaluation.headline, in_full, evaluation.tables)
    return capsys.readouterr().out.splitlines(), evaluation.report


def test_the_verdict_comes_first_and_a_note_takes_one_line(capsys):
    lines, report = shown(capsys, "ko2-cam")
    assert lines[0].startswith(f"Passed: ko2-cam passes {len(report.checks)} checks, with 1 note")
    (note,) = (check for check in report.checks if check.status == "note")
    (index,) = (index for index, line in enumerate(lines) if line.startswith("note"))
    assert note.finding in lines[index] and not lines[index + 1]
    assert note.detail not in lines[index]
    assert any(note.detail in line for line in shown(capsys, "ko2-cam", in_full=True)[0])


def test_a_check_that_was_not_calculated_is_folded_under_its_cause(capsys):
    lines, report = shown(capsys, "ko2-cam", {"cam.d": 6})
    checks = {check.id: check for check in report.checks}
    jam, stress = checks["cam.jam_margin"], checks["cam.contact_stress"]
    assert (stress.status, stress.value) == ("fail", math.inf)
    assert stress.message.startswith("Not calculated: ") and f'"{jam.title}"' in stress.message
    assert [line for line in lines if line.startswith("FAIL")][1:] == [f"FAIL  {jam.title}"]
    assert stress.topic in lines[lines.index(f"FAIL  {jam.title}") + 2]
    assert not any("unbounded" in line for line in lines)


def test_a_speed_is_shown_in_the_unit_that_was_typed(capsys):
    lines, report = shown(capsys, "ko2-cam", {"machine.speed_rpm": 40, "machine.diameter": 500})
    rpm = report.results["flight"]["steady_speed_m_s"] * 60 / (math.pi * 0.5)
    (line,) = (line for line in lines if line.startswith("Speed limit"))
    assert rpm - 0.1 < float(re.search(r"([\d.]+) rpm", line)[1]) <= rpm


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [(6.9e-5, 3, "0.00007"), (-1.04e-5, 6, "-0.0000104"), (3e-14, 3, "0"), (8.96882, 3, "8.97")],
)
def test_a_figure_has_no_exponent(value, digits, text):
    assert quantity(value, digits=digits) == text


def test_the_fix_for_everything_is_named_among_the_alternatives(capsys):
    lines, _ = shown(capsys, "ko2-cam", {"cam.d": 6})
    assert "fails 3 of 25 checks, 1 of them not calculated" in lines[0]
    assert "      Fix: set cam.d to at least 7.99 (not enough for the other checks)." in lines
    assert "To pass every check: set cam.d to at least 9.9." in lines
    assert camgen.check(camgen.load("ko2-cam", {"cam.d": 9.9})).ok
