"""Unusable input is refused with its key, its cause and a remedy."""

import pytest

import camgen
from tests.support.checks import refused


def refusal(source=None, values=None):
    with pytest.raises(camgen.DesignError) as caught:
        camgen.load(source, values)
    return str(caught.value)


@pytest.mark.parametrize("value", [0, -1, "nan", float("nan"), float("inf"), "1e999", 10**400, 1e9])
def test_impossible_numbers(value):
    assert [key for key, _ in refused(camgen.load, None, {"cam.h": value})] == ["cam.h"]


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("cam.h", "11 cm", "give it in mm or inches"),
        ("cam.h", "1.234,5", "not a number"),
        ("cam.h", "1 000", "not a number"),
        ("cam.h", "4/0", "divides by zero"),
        ("cam.h", True, "not a number"),
        ("cam.h", 501, "give 0.01 to 500 mm"),
        ("cam.h.x", 1, "single value"),
        ("cam.thicknes", 4, "did you mean thickness?"),
        ("h", 4, "did you mean cam.h?"),
        ("machine.speed", 1, "did you mean speed_m_s or speed_rpm?"),
        ("cam.law", "sextik", "did you mean sextic?"),
        ("cam.material", "cheese", "100Cr6"),
        ("cam", 5, "give a table"),
        ("drawing.number", 104.010, "put it in quotes"),
        ("cam.segments", {"1": {"length": 3}}, "under [[cam.segments]]"),
        ("cam.upper.holes", [{"x": 1, "y": 1, "diameter": 7, "kind": "thread"}], "no thread M7"),
        ("machining.rough.speed_rpm", 9000, "above max_rpm 8000"),
        ("format", 2, "upgrade"),
        ("name", "a\nb", "line break"),
        ("limits.max_contact_stress_MPa", "1,500", "may mean 1.5 or 1500"),
        ("needle.sections", [[40, 1, 6]], "a comma separates items"),
        ("needle.sections", [[1, 1]] * 51, "at most 50"),
        ("needle.sections.4.1", 1, "give 1 to 3"),
        ("needle.butt_height", 0.4, "less than butt_thickness"),
        ("needle.butt_at", 81, "0 to 80 mm"),
        ("machine.needles", 10.5, "whole number"),
        ("materials.mine.density_kg_m3", 7000, "mine.tensile_MPa: a value is required"),
    ],
)
def test_the_message_names_the_cause(key, value, words):
    assert words in refusal(values={key: value})


def test_all_faults_come_at_once():
    faults = refused(
        camgen.load,
        {
            "machine": {"speed_m_s": 1, "speed_rpm": 40},
            "needle": {"sections": [[40, 1.6], [-1, 1]]},
            "cam": {"h": 0, "dd": 1, "material": "cheese"},
            "limit": {},
        },
    )
    keys = [key for key, _ in faults]
    assert sorted(keys) == [
        "cam.dd", "cam.h", "cam.material", "limit", "machine.speed_rpm", "needle.sections.2.1",
    ]  # fmt: skip


def test_a_key_given_twice_in_two_spellings():
    assert "given twice" in refusal({"cam": {"beta": 1.4, "β": 1.35}})


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "nothing to calculate"),
        (b"[cam\nh = 1", "line 1"),
        (b"[cam]\nh = 1\nh = 2", "line 3"),
        (b"[cam]\nh =", "line 2"),
        (b"a = " + b"[" * 5000, "too deeply"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00", "save it as UTF-8"),
        (b"#" * 300_000, "larger than 256 KB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_broken_files(tmp_path, content, words):
    (tmp_path / "a.toml").write_bytes(content)
    assert words in refusal(tmp_path / "a.toml")


def test_a_misspelt_template():
    assert "Did you mean ko2-cam?" in refusal("ko2cam")
