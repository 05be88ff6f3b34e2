"""What the programs tell the operator agrees with the drawing and with each other."""

import re

import pytest

import camgen
from camgen.resources import TEMPLATES


def program(folder, source, values, file="cam-upper.nc"):
    report = camgen.build(camgen.load(source, values), folder, only="gcode")
    assert report.ok
    return (folder / file).read_text(), report


def comments(text):
    return " ".join(re.findall(r"\((?:\.\.\. )?(.*)\)", text))


def test_roughing_and_finishing_belong_together(tmp_path):
    plate = {"wedge.form": "plate", "wedge.strip_width": 0.45, "wedge.slot_length": 28.7}
    rough, finish = (
        comments(
            program(tmp_path, "ko2-wedge", plate | {"machining.operations": one}, "wedge.nc")[0]
        )
        for one in ("rough", "finish")
    )
    assert re.findall(r"DESIGN (\w{8})", rough) == re.findall(r"DESIGN (\w{8})", finish)
    assert "DO NOT REMOVE THE CARRIER" in rough
    assert "AFTERWARDS, REMOVE THE CARRIER" in finish
    assert ("TAP THE M4" in rough, "TAP THE M4" in finish) == (True, False)
    assert "HOLE IS AT X" in finish


@pytest.mark.parametrize(
    ("source", "values", "words"),
    [
        ("ko2-cam", {"machining.zero": "corner"}, "removes the corner of the blank"),
        ("ko2-wedge", {}, "bent before it is hardened"),
    ],
)
def test_finishing_that_would_scrap_the_part_is_refused(source, values, words):
    with pytest.raises(camgen.DesignError, match=words):
        camgen.check(camgen.load(source, values | {"machining.operations": "finish"}))


def test_the_tool_waits_clear_of_the_operators_hands(tmp_path):
    text, _ = program(tmp_path, "ko2-cam", {})
    assert float(re.findall(r"Z([-\d.]+)", text.partition("\nM0\n")[0])[-1]) >= 100


def test_a_control_with_shared_registers_gets_another_for_the_radius(tmp_path):
    post = tmp_path / "old.toml"
    post.write_text((TEMPLATES / "posts/fanuc.toml").read_text().replace("shift = 0", "shift = 30"))
    values = {"machining.post": str(post), "machining.compensation": True}
    text, _ = program(tmp_path, "ko2-cam", values)
    assert "G43 H6" in text
    assert re.findall(r"G41 D(\d+)", text) == ["36"]


def test_a_bridge_on_a_working_face_is_noted(tmp_path):
    _, report = program(tmp_path, "ov7-linkage", {"machining.post": "wire-edm"}, "eccentric.nc")
    assert [one.id for one in report.checks if one.id.endswith(".bridge")] == ["eccentric.bridge"]
