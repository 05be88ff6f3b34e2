"""Cutter fit, flute length, speeds, and what is left for wire EDM."""

import pytest

import camgen
from camgen.design.machining import Machining
from camgen.geometry.contour import closed_contour
from camgen.geometry.outline import reverse
from camgen.machining.setup.gaps import gaps, tightest
from tests.support.checks import checks_of
from tests.support.cuts import cam
from tests.support.plates import bored, closed_slot, failures, machined, open_slot, plate, window
from tests.support.routings import check_tooling, routing_of, setup_of


def test_the_reference_face_limits_the_cutter_to_the_published_radius():
    for side in ("upper", "lower"):
        assert tightest(gaps(cam(side).outline)).width / 2 == pytest.approx(1.614, abs=5e-4)


@pytest.mark.parametrize(
    ("loop", "width"),
    [
        (open_slot(1.7).outline, 1.7),
        (open_slot(0.6, 6).outline, 0.6),
        (closed_slot(2.2).cutouts[0].loop, 2.2),
        (window(3).cutouts[0].loop, 6),
        (window(0).cutouts[0].loop, 0),
        (plate().outline, float("inf")),
        (reverse(closed_contour((0, 0, 1), (9, 0, 1))), 9),
    ],
)
def test_the_tightest_gap_from_any_first_edge(loop, width):
    for first in range(len(loop)):
        assert tightest(gaps(loop[first:] + loop[:first])).width == pytest.approx(width)


@pytest.mark.parametrize(("diameter", "status"), [(2.5, "pass"), (3, "note"), (3.2, "fail")])
def test_a_cutter_near_the_radius_is_noted_and_a_larger_one_fails(diameter, status):
    checks = checks_of(None, {"machining.finish.diameter": diameter})
    assert checks["cam-lower.cutter"].status == status


@pytest.mark.parametrize(
    "values",
    [
        {"machining.finish.diameter": 6},
        {"machining.min_cutter": 4},
        {"cam.thickness": 15.5},
        {"cam.thickness": 20},
        {"machining.finish.flute_length": 4},
        {"machining.rough.flute_length": 4},
        {"machining.post": "wire-edm", "machining.wire.diameter": 0.5}
        | {"cam.law": "straight", "cam.accept_jumps": "speed", "cam.d": 20},
    ],
    ids=str,
)
def test_a_remedy_typed_back_gives_programs_that_pass(values, tmp_path):
    failed = [check for check in checks_of(None, values).values() if check.status == "fail"]
    assert failed
    mended = values | dict(failed[0].fixes[0])
    report = camgen.build(camgen.load(None, mended), tmp_path, only="gcode")
    assert failures(report.checks) == []
    assert len(report.programs) == 2


def test_a_drill_too_short_for_the_plate_fails():
    assert (
        "0.75 mm drill is too short"
        in failures(check_tooling(bored(0.8, thickness=20), Machining()))[0]
    )


@pytest.mark.parametrize("part", [closed_slot(0.6), open_slot(0.6), open_slot(0.6, 6), window(0)])
def test_what_no_cutter_fits_is_left_for_wire_and_said_so_everywhere(part):
    (note,) = (check for check in check_tooling(part, Machining()) if check.status != "pass")
    made = machined(part)
    words = "needs wire EDM or a laser"
    assert note.status == "note"
    assert words in note.message
    assert words in routing_of(part, Machining()).drawing_notes()[0]
    assert words.upper() in made.programs[0].text.replace(")\n(...", "")
    assert words in str(made.sections[0].blocks[0].rows)
    assert failures(made.checks) == []


def test_a_smaller_cutter_is_allowed_to_take_the_slot():
    part = closed_slot(1)
    assert routing_of(part, Machining()).drawing_notes()
    assert not routing_of(part, Machining(min_cutter=0.86)).drawing_notes()


def test_the_spindle_s_cap_keeps_the_chip_load():
    free, capped = (setup_of(cam("upper"), Machining(max_rpm=rpm)).tools for rpm in (30_000, 1000))
    assert max(tool.rpm for tool in capped.values()) == 1000
    for number, tool in free.items():
        assert capped[number].feed_mm_min / capped[number].rpm == pytest.approx(
            tool.feed_mm_min / tool.rpm
        )


def test_the_user_s_tools_and_cuts_reach_the_program():
    rough = {"diameter": 5, "speed_rpm": 3210, "feed_mm_min": 234, "stepdown": 0.43}
    text = machined(cam("upper"), rough=rough, coolant="mist").programs[0].text
    roughing = text.partition("ROUGH THE")[2].partition("M6")[0]
    assert {"S3210", "F234.", "Z-0.43", "M7"} <= set(roughing.split())
    assert "M8" not in text.split()
