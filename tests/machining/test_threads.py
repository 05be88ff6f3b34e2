"""Tapped and milled threads, blind and through: as posted, and as damaged."""

import cmath
import math
import re
from dataclasses import replace
from functools import cache
from itertools import pairwise

import pytest

import camgen
from camgen.design.screws import STOCK_SCREWS
from camgen.model.mounting import tapped_for, tapped_hole
from tests.support.canon import canonical_moves, interpret
from tests.support.plates import SCREWS, plate
from tests.support.programs import ROOT
from tests.support.routings import check_tooling
from tests.support.simulated import MILLING_POSTS, Made, faults, find, machining_with

BLIND, THROUGH = replace(tapped_hole((20, 25), 5), depth=9), tapped_hole((40, 25), 4)
PART = plate(holes=(*SCREWS, BLIND, THROUGH), thickness=12)
TAPPING_POSTS = [post for post in MILLING_POSTS if post != "grbl"]


@cache
def threaded(threads, post="linuxcnc", units="mm"):
    return Made(PART, threads=threads, post=post, units=units)


def failed(made, old, new):
    text, count = re.subn(old, new, made.text, count=1, flags=re.MULTILINE)
    assert count == 1
    checks = made.simulate(text.splitlines())
    return {topic for topic, check in checks.items() if check.status == "fail"}


@pytest.mark.parametrize("units", ["mm", "inch"])
@pytest.mark.parametrize(
    ("threads", "post"),
    [*(("tap", post) for post in TAPPING_POSTS), ("mill", "grbl"), ("mill", "fanuc")],
)
def test_each_post_makes_sound_threads(threads, post, units):
    made = threaded(threads, post, units)
    assert made.checks["threads"].status == "pass"
    assert faults(made.checks) == {}
    assert "NO HOLE IS TAPPED" not in made.machined.programs[0].text


@pytest.mark.parametrize("threads", ["tap", "mill"])
def test_every_stock_thread(threads):
    for screw in STOCK_SCREWS[::3]:
        part = plate(holes=(*SCREWS, tapped_for((30, 25), screw)), thickness=4)
        assert faults(Made(part, threads=threads, post="haas", units="inch").checks) == {}


def test_linuxcnc_taps_to_the_pitch_and_stops_a_pitch_short_of_the_end():
    made = threaded("tap")
    run = interpret(made.text, {number: (size, 0) for number, size in made.diameters.items()})
    assert run.returncode == 0
    taps = re.findall(r"SYNC\w*\(([0-9.]+).*\n.*RIGID_TAP\(([^,]+), ([^,]+), ([^,)]+)", run.stdout)
    assert [tuple(map(float, tap)) for tap in taps] == [(0.8, 20, 25, -8.2), (0.7, 40, 25, -13.4)]


def test_linuxcnc_mills_a_right_hand_helix_of_the_threads_size():
    made = threaded("mill")
    moves = canonical_moves(made.text, made.diameters)
    turns = [
        (before, move)
        for before, move in pairwise(moves)
        if made.diameters.get(move.tool) == 3.5 and move.centre == pytest.approx(20 + 25j, abs=1e-3)
    ]
    for before, move in turns:
        start, end = (complex(*at.end[:2]) - move.centre for at in (before, move))
        assert (move.sense, 2 * abs(end) + 3.5) == pytest.approx((1, 5), abs=1e-3)
        rise = (move.end[2] - before.end[2]) * math.tau / cmath.phase(end / start)
        assert rise == pytest.approx(0.8, abs=1e-3)
    assert -9 < turns[0][0].end[2] <= -6.6 - 0.4
    assert turns[-1][1].end[2] > 0


@pytest.mark.parametrize(
    ("post", "old", "new", "topic"),
    [
        ("linuxcnc", r"K0\.8", "K0.75", "threads"),
        ("linuxcnc", r"G33\.1 Z-8\.2", "G33.1 Z-8.9", "threads"),
        ("linuxcnc", r"G33\.1 Z-8\.2", "G33.1 Z-7.5", "threads"),
        ("linuxcnc", r"^G33\.1.*", "", "threads"),
        ("linuxcnc", r"^G33\.1 (Z\S+).*", r"G1 \1 F384.\nG1 Z3.", "threads"),
        ("linuxcnc", r"^G33\.1", "G0 X20.2\nG33.1", "threads"),
        ("linuxcnc", r"^G33\.1", "M5\nG33.1", "code"),
        ("linuxcnc", r" K0\.8", "", "code"),
        ("fanuc", r"^M29.*", "", "code"),
        ("fanuc", r"M29 S[0-9]+", "M29 S400", "threads"),
        ("haas", r"(G84.*)F\S+", r"\1F300.", "threads"),
        ("haas", r"G84", "G81", "threads"),
        ("haas", r"^G1 (Z\S+) F\S+", r"G84 \1 R1. F50.\nG80", "cuts"),
        ("sinumerik", r"^SPOS=0", "", "code"),
        ("sinumerik", r"(G332.*)K0\.8", r"\1K0.7", "threads"),
        ("sinumerik", r"(G331.*)K0\.8", r"\1K-0.8", "threads"),
        ("sinumerik", r"G332", "G331", "threads"),
        ("sinumerik", r"^G332.*", "G0 Z3.", "threads"),
        ("sinumerik", r"^G332", "M3\nG4 F2\nSPOS=0\nG332", "code"),
        ("sinumerik", r"^G332", "SPOS=180 G332", "code"),
        ("sinumerik", r"^G331.*\nG332.*", r"\g<0>\nSPOS=180\n\g<0>", "threads"),
        ("sinumerik", r"^G331.*\nG332.*", r"\g<0>\nG0 Z3.4\n\g<0>", "threads"),
        ("linuxcnc", r"^G33\.1.*", r"\g<0>\nG0 Z3.35\n\g<0>", "threads"),
        ("haas", r"^.*G84.*", r"\g<0>\nG80\n\g<0>", "threads"),
        ("fanuc", r"^M29.*", r"\g<0>\nG0 Z3.", "code"),
        ("fanuc", r"^M29 (S.*)", r"M29\n\1", "code"),
        ("fanuc", r"(G84.*\n)G80", r"\1M29\nG80", "code"),
    ],
)
def test_damaged_tapping_fails(post, old, new, topic):
    assert topic in failed(threaded("tap", post), old, new)


@pytest.mark.parametrize(
    ("post", "old", "new"),
    [
        ("linuxcnc", r"^G33\.1.*", r"G33.1 Z-4. K0.8\nG0 Z3.8\n\g<0>"),
        ("sinumerik", r"^G331 \S+(.*)", r"G331 Z-4.\1\nG332 Z1.3 K0.8\n\g<0>"),
        ("fanuc", r"(G84.*\n)G80", r"\1"),
    ],
)
def test_tapping_in_pecks_that_keep_their_phase_or_ended_by_a_rapid_passes(post, old, new):
    assert failed(threaded("tap", post), old, new) == set()


@pytest.mark.parametrize(("chords", "status"), [(1, "fail"), (3, "fail"), (6, "pass")])
def test_a_quarter_turn_in_chords_is_judged_between_its_corners(chords, status):
    """On a radius of 0.75 mm they fall short by 0.22, 0.026 and 0.006 mm."""
    lines = threaded("mill").lines
    index = find(lines, r"^G3 X20\.75 Y25\. Z-2\.4") + 1
    shares = [(k + 1) / chords for k in range(chords)]
    ends = [(20 + 25j + cmath.rect(0.75, t * math.pi / 2), -2.4 + 0.2 * t) for t in shares]
    lines[index : index + 1] = [f"G1 X{at.real:.4f} Y{at.imag:.4f} Z{z:.4f}" for at, z in ends]
    assert threaded("mill").simulate(lines)["threads"].status == status


def shifted(lines, first, last, change):
    def move(match):
        return f"Z{change(float(match[1])):.4f}"

    return [
        re.sub(r"Z(-[0-9.]+)", move, line) if first <= k < last else line
        for k, line in enumerate(lines)
    ]


@pytest.mark.parametrize(
    "change", [lambda z: z * 1.1, lambda z: z - 2.4, lambda z: min(z + 0.8, 0)]
)
def test_a_helix_of_the_wrong_pitch_or_depth_fails(change):
    made = threaded("mill")
    first, last = (find(made.lines, f"MILL THE {name} THREADS") for name in ("M5", "M4"))
    assert made.simulate(shifted(made.lines, first, last, change))["threads"].status == "fail"


@pytest.mark.parametrize(
    ("old", "new", "topic"),
    [
        (r"^G3 X20\.75 Y25\. Z-2\.4.*\n(G3.*\n)+", "", "threads"),
        (r"^G3 X20\.75 Y25\. Z-2\.4.*", r"\g<0>\nG1 X20.85\nG1 X20.75", "threads"),
        (r"^G3 X20\.75 Y25\. Z-2\.4.*", r"\g<0> F300.", "cuts"),
    ],
)
def test_damaged_thread_milling_fails(old, new, topic):
    assert topic in failed(threaded("mill"), old, new)


def test_tapping_before_drilling_fails():
    lines = threaded("tap").lines
    first = find(lines, "DRILL THE 4.2")
    del lines[first : first + find(lines[first:], "^M9")]
    assert threaded("tap").simulate(lines)["threads"].status == "fail"


@pytest.mark.parametrize(
    "post", ["grbl", str(ROOT / "tests/released/format-1/posts/linuxcnc.toml")]
)
def test_a_post_that_cannot_tap_leaves_the_threads_with_a_note(post):
    checks = check_tooling(PART, machining_with(threads="tap", post=post))
    assert {check.id: check.status for check in checks}["plate.threads"] == "note"
    texts = ([one.text for one in threaded(way, post).machined.programs] for way in ("tap", "hand"))
    assert next(texts) == next(texts)


def test_a_thread_beyond_the_tools_reach_fails_the_check():
    deep = plate(holes=(*SCREWS, THROUGH), thickness=18)
    for threads, status in (("hand", "pass"), ("mill", "fail")):
        checks = check_tooling(deep, machining_with(threads=threads))
        assert {check.id: check.status for check in checks}["plate.flute_length"] == status


def test_a_curved_cam_notes_what_it_leaves():
    values = {"cam.shape": "segment", "machining.threads": "tap", "machining.chamfer": 0.2}
    checks = {
        check.id: check.status for check in camgen.check(camgen.load("ko2-cam", values)).checks
    }
    assert (checks["cam-upper.threads"], checks["cam-upper.chamfer"]) == ("note", "note")
    assert "fail" not in checks.values()
