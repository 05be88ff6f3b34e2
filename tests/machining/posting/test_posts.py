"""Each post against its control's rules, and a shop's own post file."""

import math
import re
from itertools import pairwise

import pytest

import camgen
from camgen.errors import DesignError
from camgen.geometry.contour import Segment
from camgen.machining.planning.toolpath import Move, RotaryMove
from camgen.machining.post import built_in_posts, load_post
from camgen.machining.posting.blocks import BlockWriter
from camgen.resources import TEMPLATES
from tests.support.checks import refused
from tests.support.cuts import cam, printed_moves, sweep_of
from tests.support.plates import failures, machined

COMMENT = re.compile(r"\((.*)\)|; (.*)")


def texts(post, **keys):
    made = machined(cam("lower"), post=post, **keys)
    assert failures(made.checks) == []
    return {program.file: program.text for program in made.programs}


def code(text):
    return [line for line in (COMMENT.sub("", raw).strip() for raw in text.splitlines()) if line]


def assert_legal_arcs(text, unit=1.0):
    for number, start, end, centre, _ in printed_moves(text):
        if number > 1:
            assert abs(abs(start - centre) - abs(end - centre)) * unit <= 0.002
            assert 0 < abs(sweep_of(start, end, centre, 2 * number - 5)) <= math.pi
            assert abs(start - centre) * unit < 2001


@pytest.mark.parametrize("units", ["mm", "inch"])
@pytest.mark.parametrize("post", built_in_posts())
def test_rules_of_every_control(post, units):
    for text in texts(post, units=units, name="Клин №1 (50%)!").values():
        assert text.isascii()
        assert "KLIN NO1 50" in text
        for line in text.splitlines():
            assert len(line) < 80
            if comment := COMMENT.search(line):
                assert re.fullmatch(r"[A-Z0-9 .,=_-]*", comment[1] or comment[2])
        for word in " ".join(code(text)).split():
            assert word[0] not in "XYZIJF" or re.fullmatch(r".-?\d+\.\d*", word)
        if post != "wire-edm":
            assert_legal_arcs(text, 25.4 if units == "inch" else 1)


def test_a_name_cannot_start_a_comment_that_linuxcnc_obeys():
    (text,) = texts("linuxcnc", name=" ".join(["abort,now"] * 19)).values()
    assert "ABORT" in text
    assert "(ABORT" not in text
    assert re.search(r"^G64 P0.0005 ", text, re.M)


def test_grbl_has_a_file_for_each_tool_and_only_its_own_words():
    files = texts("grbl")
    assert list(files) == sorted(files)
    assert len(files) == 6
    for text in files.values():
        assert not set(text) & set("!?~%")
        words = set(" ".join(code(text)).split())
        assert {word[0] for word in words} <= set("GMXYZIJFSP")
        assert {word for word in words if word[0] in "GM"} <= set(
            "G0 G1 G2 G3 G4 G17 G21 G54 G90 G94 M0 M3 M5 M8 M9 M30".split()  # noqa: SIM905
        )


@pytest.mark.parametrize("post", ["fanuc", "haas"])
def test_fanuc_and_haas(post):
    (text,) = texts(post).values()
    lines = code(text)
    assert lines[0] == lines[-1] == "%"
    assert lines[-2] == "M30"
    assert re.fullmatch(r"O0+1 \(CAM-LOWER\)", text.splitlines()[1])
    has_length = False
    for line, following in pairwise(lines):
        if "G28" in line:
            assert (line, following) == ("G91 G28 Z0.", "G90")
            has_length = False
        elif "Z" in line:
            has_length = has_length or "G43 H" in line
            assert has_length
    assert "T0" not in " ".join(lines).split()


@pytest.mark.parametrize(("units", "word"), [("mm", "G710"), ("inch", "G700")])
def test_sinumerik(units, word):
    ((name, text),) = texts("sinumerik", units=units, compensation=True).items()
    assert name == "cam_lower.mpf"
    assert "(" not in text
    lines = code(text)
    assert word in lines[0].split()
    assert [lines[k + 1] for k, line in enumerate(lines) if line == "M6"] == ["D1"] * 6
    assert [line.split()[:2] for line in lines if "G41" in line] == [["G41", "G1"]]


def test_a_post_without_compensation_refuses_it():
    design = camgen.load(None, {"machining.post": "GRBL", "machining.compensation": True})
    with pytest.raises(DesignError, match="no cutter compensation"):
        camgen.check(design)


def arc_lines(radius, sweep, post="fanuc", units="mm"):
    arc = Segment.arc((1.23456, 6.54321), radius, 0.3, sweep)
    blocks = BlockWriter(load_post(post), units, (0, 0))
    blocks.add(Move((*arc.start, 0)), "")
    blocks.add(Move((*arc.end, 0), 100, arc.bulge), "")
    return blocks.lines


@pytest.mark.parametrize(("radius", "sweep"), [(1, 0.0004), (0.001, 3), (1e5, 1e-4), (50, 0.002)])
def test_tiny_and_nearly_straight_arcs_are_written_as_lines(radius, sweep):
    assert {line[:2] for line in arc_lines(radius, sweep)} <= {"G0", "G1"}


@pytest.mark.parametrize(("units", "unit"), [("mm", 1), ("inch", 25.4)])
def test_arcs_are_legal_as_printed(units, unit):
    for step in range(200):
        lines = arc_lines(0.1 * 1.04**step, (-1) ** step * (0.3 + step % 13 / 2.2), units=units)
        assert any(line[:2] in ("G2", "G3") for line in lines)
        assert_legal_arcs("\n".join(lines), unit)


def test_inverse_time_is_on_every_block_within_its_range():
    blocks = BlockWriter(load_post("fanuc"), "mm", (0, 0))
    blocks.add(Move((0, 0, 0), 100), "")
    for turned, seconds in ((0.1, 2), (0.2, 2), (0.3, 1e-6)):
        blocks.add(RotaryMove((0, 0, 0), turned, seconds), "")
    blocks.add(Move((0, 0, 1), 100), "")
    assert blocks.lines[1:] == [
        "G93", "G1 A5.73 F30.", "G1 A11.459 F30.", "G1 A17.189 F9999.999", "G94", "G1 Z1. F100.",
    ]  # fmt: skip


def copied(tmp_path, old, new, encoding="utf-8"):
    text = (TEMPLATES / "posts" / "fanuc.toml").read_text(encoding="utf-8")
    assert old in text
    path = tmp_path / "наш post.toml"
    path.write_text(text.replace(old, new, 1), encoding=encoding)
    return str(path)


@pytest.mark.parametrize(
    ("old", "new", "shown"),
    [
        ("T{tool} M6", "M6 T{tool}", r"^M6 T5$"),
        ("decimals = 3", "decimals = 4", r"X\d+\.\d{4} "),
        ("%\nO{number}", "(OUR SHOP)\nO{number}", r"\A\(OUR SHOP\)"),
    ],
)
def test_a_shop_changes_a_copy(tmp_path, old, new, shown):
    (text,) = texts(copied(tmp_path, old, new, "utf-8-sig")).values()
    assert re.search(shown, text, re.M)


@pytest.mark.parametrize(
    ("old", "new", "key", "kind"),
    [
        ("format = 1", "format = 2", "format", "post_format"),
        ("format = 1", "", "format", "post_format"),
        ("decimals = 3", "decimal = 3", "decimal", "unknown_key"),
        ("decimals = 3", "decimals = 1", "decimals", "unusable"),
        ("{tool} M6", "{tol} M6", "tool_change", "unknown_placeholder"),
        ("{tool} M6", "{tool.real} M6", "tool_change", "unknown_placeholder"),
        ("{tool} M6", "{tool M6", "tool_change", "lone_brace"),
        ("{notes}", "", "header", "lacks_placeholder"),
        ("M30", "М30", "footer", "post_characters"),
        ('"nc"', '"../nc"', "extension", "post_characters"),
        ('tool_change = "T{tool} M6"', "", "tool_change", "needs_tool_change"),
        ("[rotary]", "[rotary", "", "not_toml"),
    ],
)
def test_a_faulty_post_file_says_what_is_wrong(tmp_path, old, new, key, kind):
    assert refused(load_post, copied(tmp_path, old, new)) == [(key, kind)]


def test_post_names(tmp_path):
    assert load_post(" Wire_EDM ").is_wire
    for name in ("heidenhain", "", str(tmp_path)):
        with pytest.raises(DesignError, match="use one of fanuc, grbl"):
            load_post(name)


def test_a_post_that_makes_a_bad_program_gets_none_written_even_by_force(tmp_path):
    post = copied(tmp_path, 'G91 G28 Z0.\nG90\n"""\n# Rigid', 'G0 Z-1.\nG0 X10. Y-5.\n"""\n#')
    design = camgen.load(None, {"machining.post": post})
    report = camgen.build(design, tmp_path / "out", only="gcode", force=True)
    assert not report.ok
    assert report.programs == ()
    assert list((tmp_path / "out").glob("*.nc")) == []


@pytest.mark.parametrize("name", built_in_posts())
def test_a_built_in_post_is_what_validating_its_file_gives(name, tmp_path):
    (copy := tmp_path / "copy.toml").write_bytes((TEMPLATES / f"posts/{name}.toml").read_bytes())
    assert load_post(str(copy)) == load_post(name)
