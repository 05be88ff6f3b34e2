"""The short search for a fix, and the order in which a designer would choose fixes."""

import json
import tomllib

import pytest

import camgen
from camgen.cli.options import load_design
from camgen.model.check import Remedy, compare
from camgen.model.fix import lever, set_to
from camgen.pipeline import check as checking
from camgen.pipeline.fixes import with_fixes

NARROW_FEED = {
    "machine": {"diameter": "26 in", "gauge": 20, "feeds": 84, "speed_m_s": 0.8},
    "needle": {"butt_height": 3.5, "butt_thickness": 0.4},
    "cam": {"knitting": {"rest": 1, "clear": 11.5, "actions": ["knit"]}},
}
FLAT_BLOCK = {"machine": {"kind": "flat"}, "cam": {"form": "block", "beta": 1.4, "h": 7, "d": 12}}


def stress(design, proposals=(), otherwise="fail"):
    """A stress that falls with the square of the length, and is on its limit at d = 20."""
    value = 4e4 * design.machine.speed / camgen.load().machine.speed / design.cam.d**2
    remedy = Remedy(proposals=proposals)
    return compare("stress", "", value, "at most", 100, "MPa", remedy, otherwise=otherwise)


def search(*proposals, budget=3, otherwise="fail"):
    """The fixes that are found, and the number of trials."""
    tried = []

    def judge(design):
        tried.append(design)
        return [stress(design, otherwise=otherwise)]

    checks = [stress(camgen.load(), proposals, otherwise)]
    return with_fixes(checks, camgen.load(), judge, budget)[0].fixes, len(tried)


def failures(design):
    return [check for check in camgen.check(design).checks if check.status == "fail"]


@pytest.fixture
def trials(monkeypatch):
    """The designs that are evaluated from now on."""
    designs, evaluate = [], checking.evaluate
    monkeypatch.setattr(
        checking,
        "evaluate",
        lambda design, **keys: designs.append(design) or evaluate(design, **keys),
    )
    return designs


def test_the_search_ends_at_the_first_fix_that_passes():
    lengths = [set_to("cam.d", d) for d in (12, 25, 30)]
    assert search(*lengths) == (({"cam.d": 25},), 2)
    assert search(*lengths, budget=None) == (({"cam.d": 25}, {"cam.d": 30}), 3)


def test_a_note_is_searched_for_only_in_a_thorough_search():
    assert search(set_to("cam.d", 25), otherwise="note") == ((), 0)
    assert search(set_to("cam.d", 25), otherwise="note", budget=None) == (({"cam.d": 25},), 1)


def test_a_lever_is_aimed_by_the_checks_value():
    (fix,), count = search(lever("cam.d", 10, 300))
    assert 20 <= fix["cam.d"] < 21.5 and count == 2


def test_a_lever_that_goes_too_far_is_moved_back():
    (fix,), count = search(lever("cam.d", 10, 1e9), budget=6)
    assert 20 <= fix["cam.d"] < 21.5 and count <= 6


def test_the_budget_bounds_a_hopeless_search_and_leaves_the_machine_its_turn():
    hopeless = [set_to("cam.d", d) for d in range(11, 20)]
    assert search(*hopeless) == ((), 3)
    slower = set_to("machine.speed_m_s", 0.1)
    assert search(*hopeless, slower) == ((slower,), 4)


def test_the_cam_changes_before_the_machine_and_physical_values_last():
    (failed,) = failures(camgen.load("ko2-cam", {"machine.speed_m_s": 6}))
    assert [next(iter(fix)) for fix in failed.fixes] == [
        "cam.d",
        "machine.speed_m_s",
        "needle.resistance_N",
        "needle.contact_length",
    ]
    assert json.loads(json.dumps(failed.fixes)) == list(failed.fixes)


@pytest.mark.parametrize(
    ("values", "keys"),
    [
        ({"cam.law": "cycloidal"}, ["cam.law"]),
        ({"cam.knitting.clear": 18}, ["cam.knitting.clear"]),
    ],
    ids=["a law that needs more length", "too great a height"],
)
def test_a_set_that_does_not_fit_its_feed_gets_a_change_to_the_cam(values, keys, trials):
    design = camgen.load(NARROW_FEED, values)
    fixes = {fix for check in failures(design) for fix in check.fixes}
    assert len(trials) == 2
    (fix,) = fixes
    assert list(fix) == keys and camgen.check(camgen.load(design, fix)).ok


def test_a_lower_clearing_height_comes_with_a_caution():
    check = failures(camgen.load(NARROW_FEED, {"cam.knitting.clear": 18}))[0]
    assert "if the old loop still clears the latch" in check.message


def test_no_more_feeds_are_given_up_than_need_be():
    design = camgen.load(NARROW_FEED, {"machine.feeds": 190, "cam.knitting.tuck": 9})
    (fix,) = {fix for check in failures(design) for fix in check.fixes}
    assert camgen.check(camgen.load(design, fix)).ok
    more = checking.evaluate(camgen.load(design, {"machine.feeds": fix["machine.feeds"] + 8}))
    assert "fail" in {check.status for check in more.checks}


def test_a_lever_goes_on_for_a_check_that_does_not_respond_at_first():
    """The thread has no depth at all until the block is thick enough for its groove."""
    values = {"cam.thickness": 5, "cam.knitting.actions": ["knit"]}
    design = camgen.load("jersey-30-blocks", values)
    (fixes,) = {check.fixes for check in failures(design)}
    assert list(fixes[0]) == ["cam.thickness"] and fixes[0]["cam.thickness"] < 10.5
    assert camgen.check(camgen.load(design, fixes[0])).ok


def test_a_quiet_law_without_room_for_its_ramp_keeps_its_result_but_claims_nothing():
    evaluation = checking.evaluate(camgen.load("ko2-quiet", {"cam.d": 8}))
    assert "cam.ramp" in {check.id for check in evaluation.checks if check.status == "note"}
    assert evaluation.report.results["flight"]["quiet_speed_m_s"] > 0
    assert "Impact rises sharply" not in dict(evaluation.headline)


def test_all_fixes_goes_on_after_the_first():
    design = camgen.load("ko2-quiet", {"cam.d": 7.4})
    first, every = (
        {
            key
            for check in camgen.check(design, all_fixes=flag).checks
            for fix in check.fixes
            for key in fix
        }
        for flag in (False, True)
    )
    assert first == {"cam.d"} < every


@pytest.mark.parametrize(
    "machine", [{"kind": "flat"}, {"diameter": 760, "feeds": 96, "reverses": True}]
)
def test_a_block_without_dwells_is_given_them(machine):
    length = 12 if "kind" in machine else 12.4355
    design = camgen.load(FLAT_BLOCK | {"machine": machine}, {"cam.d": length})
    check = next(check for check in failures(design) if check.id == "cam.ends")
    first, *strokes, last = check.fixes[0]["cam.segments"]
    assert "to" not in first | last and [stroke["to"] for stroke in strokes] == [0, 7]
    if "kind" in machine:
        assert [stroke["length"] for stroke in strokes] == [12, 12]
    assert camgen.check(camgen.load(design, check.fixes[0])).ok

    # The message gives the segments as they are typed.
    typed = check.message.split("cam.segments to ")[1].split("]")[0] + "]"
    assert tomllib.loads(f"segments = {typed}")["segments"] == [first, *strokes, last]
    assert len(load_design(None, [f"cam.segments={typed}"]).cam.segments) == 4
