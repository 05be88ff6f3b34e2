import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import camgen
from camgen.design.values import plain
from tests.support.checks import checks_of, refused
from tests.support.linkages import (
    PUBLISHED,
    TEMPLATE,
    UNEQUAL,
    design_of,
    failed,
    failures,
    free_turn,
    mechanism_from,
    observed,
    studied,
    turn_of,
)

PHASES = ("back_deg", "dwell_deg", "forward_deg")
SEARCH = {"back": 118, "forward": 122, "pivot_y_range": [150, 600], "rocker_range": [100, 160]}


def test_the_template_gives_the_published_links():
    report = camgen.check(camgen.load("ov7-linkage"))
    results = report.results["linkage"]
    assert report.ok
    assert results["crank_mm"] == pytest.approx(6.980, abs=5e-4)
    assert results["coupler_mm"] == pytest.approx(520.77, abs=5e-3)
    assert results == studied(*TEMPLATE)[0]


def test_the_published_links_give_the_reference_figures():
    results, mechanism = studied(PUBLISHED)[0], mechanism_from(PUBLISHED)
    assert results["swing_deg"] == pytest.approx(5.2357, abs=5e-5)
    assert [results[key] for key in PHASES] == pytest.approx([120] * 3, abs=5e-3)
    assert results["slider_travel_mm"] == pytest.approx(3.455, abs=5e-4)
    far, near = mechanism.pin_at(mechanism.start), mechanism.seat
    assert (abs(far), abs(near)) == pytest.approx((527.98, 517.475), abs=5e-4)
    to_rocker = [abs(np.angle((pin - mechanism.pivot) / pin, deg=True)) for pin in (far, near)]
    assert to_rocker == pytest.approx([87.3, 92.5], abs=0.05)


@pytest.mark.parametrize("keys", [PUBLISHED, UNEQUAL])
def test_the_transmission_angle_is_that_of_an_independent_turn(keys):
    results, linkage = studied(keys)[0], design_of(keys).linkage
    links = (results[f"{name}_mm"] for name in ("crank", "coupler", "rocker", "pivot"))
    opening, transmission = free_turn(*links, linkage.side, linkage.rotation)
    swinging = transmission[opening > results["stop_angle_deg"]]
    assert results["transmission_deg"] == pytest.approx([swinging.min(), swinging.max()], abs=2e-3)


@pytest.mark.parametrize("rotation", ["ccw", "cw"])
@pytest.mark.parametrize("side", ["left", "right"])
@given(
    crank=st.floats(3, 40),
    coupler=st.floats(120, 600),
    rocker=st.floats(90, 250),
    transmission=st.floats(55, 125),
    direction=st.floats(0, math.tau),
    kept=st.floats(0.3, 0.95),
)
def test_any_feasible_cyclogram_is_met(
    side, rotation, crank, coupler, rocker, transmission, direction, kept
):
    """A request is feasible when it has been read off some linkage."""
    frame = abs(coupler - rocker * np.exp(1j * math.radians(transmission)))
    pivot = [frame * math.cos(direction), frame * math.sin(direction)]
    opening, angles = free_turn(crank, coupler, rocker, pivot, side, rotation)
    assume(np.all(abs(angles - 90) < 70) and abs(frame - rocker) > 5)
    back, dwell, forward, swing = observed(opening, opening.max() - kept * np.ptp(opening))
    keys = {"pivot": pivot, "rocker": rocker, "side": side, "rotation": rotation, "speed_rpm": 50}
    results, _ = studied(keys | {"swing": swing, "back": back, "dwell": dwell, "forward": forward})
    *phases, swung = turn_of(results, side, rotation)
    assert phases == pytest.approx([back, dwell, forward], abs=0.01)
    assert phases == pytest.approx([results[key] for key in PHASES], abs=0.01)
    assert swung == pytest.approx(swing, abs=1e-4)


@pytest.mark.parametrize("rotation", ["ccw", "cw"])
@pytest.mark.parametrize("difference", [-12, 12])
def test_very_unequal_strokes(rotation, difference):
    back, forward = 130 + difference / 2, 130 - difference / 2
    keys = {"pivot": [0, 300], "rocker": 150, "swing": 30, "dwell": 100, "rotation": rotation}
    results, _ = studied(keys | {"back": back, "forward": forward})
    assert turn_of(results, "left", rotation) == pytest.approx((back, 100, forward, 30), abs=0.01)


def test_a_cyclogram_out_of_reach_names_the_range_that_works():
    low, high = (
        failures({"back": back, "forward": 240 - back})["cyclogram"].fixes[0]["linkage.back"]
        for back in (110, 130)
    )
    for back, beyond in ((low, low - 0.02), (high, high + 0.02)):
        assert not failed({"back": back, "forward": 240 - back, "speed_rpm": 400})
        assert "transmission" in failed({"back": beyond, "forward": 240 - beyond})


def test_the_search_finds_sizes_within_the_bounds():
    assert "cyclogram" in failed({"back": 118, "forward": 122})
    results, _ = studied(SEARCH)
    assert not failed(SEARCH)
    assert results["pivot_mm"][0] == 46
    assert 150 <= results["pivot_mm"][1] <= 600
    assert 100 <= results["rocker_mm"] <= 160
    assert turn_of(results) == pytest.approx((118, 120, 122, 5.2357), abs=0.01)


def test_the_search_changes_the_sizes_no_more_than_a_grid_by_hand():
    def change(y, rocker):
        return math.hypot(math.hypot(46, y) / math.hypot(46, 533) - 1, rocker / 115 - 1)

    def is_ample(y, rocker):
        found = mechanism_from({"back": 118, "forward": 122, "pivot": [46, y], "rocker": rocker})
        return abs(np.degrees(getattr(found, "transmission", 0)) - 90).max() <= 40.01

    results, _ = studied(SEARCH)
    found = results["pivot_mm"][1], results["rocker_mm"]
    grid = [(y, rocker) for y in range(150, 601, 25) for rocker in range(100, 161, 15)]
    assert is_ample(*found)
    assert change(*found) <= min(change(*sizes) for sizes in grid if is_ample(*sizes))


def test_the_search_keeps_sizes_that_work_and_admits_defeat():
    assert studied(SEARCH | {"back": 120, "forward": 120})[0] == studied({})[0]
    assert "widen" in failures(SEARCH | {"pivot_y_range": [530, 540]})["transmission"].advice


def test_given_links_report_their_own_phases():
    results, checks = studied({"crank": 6.98, "coupler": 521, "swing": 4.5})
    assert results["dwell_deg"] > 140
    assert turn_of(results) == pytest.approx([*(results[key] for key in PHASES), 4.5], abs=0.01)
    assert checks["cyclogram"].status == "note"


def test_given_links_with_only_a_dwell_have_their_swing_found():
    design = design_of(PUBLISHED | {"dwell": 90})
    results = camgen.check(design).results["linkage"]
    assert turn_of(results)[1::2] == pytest.approx((90, results["swing_deg"]), abs=0.01)
    assert camgen.check(camgen.load(plain(design))).results["linkage"] == results


def test_a_guide_along_the_rocker_is_refused_with_the_reason():
    results, checks = studied(PUBLISHED | {"guide": 0})
    assert checks["assembly"].status == "fail"
    assert "would have to be 523.96 mm long, not 521.00" in checks["assembly"].message
    assert results["dwell_deg"] == pytest.approx(120)
    assert results["slider_travel_mm"] is None
    design = design_of(PUBLISHED | {"guide": 0})
    fix = checks_of(design)["linkage.assembly"].fixes[0]
    assert "linkage.guide" in fix and camgen.check(camgen.load(design, fix)).ok


@pytest.mark.parametrize(
    ("keys", "check", "words"),
    [
        ({"crank": 7, "coupler": 300}, "assembly", "in line span 307"),
        ({"crank": 300, "coupler": 250}, "assembly", "crank cannot turn"),
        ({"crank": 4, "coupler": 521}, "assembly", "never reaches the stop"),
        ({"crank": 60, "coupler": 453.5, "dwell": 120}, "assembly", "jams"),
        ({"crank": 7, "coupler": 416, "dwell": 60}, "assembly", "cannot come near enough"),
        ({"back": 119.3, "forward": 120.7, "guide": 20}, "assembly", "leads away"),
        ({"guide": 41}, "guide", "aim it"),
        ({"swing": 40, "speed_rpm": 50}, "travel", "would be too long"),
        ({"rocker": 40}, "room", "too near the pivot"),
        ({"pivot": [0, 130]}, "room", "too short"),
        ({"pivot": [0, 150]}, "room", "collide"),
    ],
)
def test_a_linkage_that_cannot_work_says_why(keys, check, words):
    assert words in failures(keys)[check].message
    assert failures(keys)[check].fixes


def test_the_full_search_also_offers_a_longer_slider_travel():
    report = camgen.check({"linkage": {"swing": 40, "speed_rpm": 50}}, all_fixes=True)
    travel = next(check for check in report.checks if check.id == "linkage.travel")
    assert {"limits.max_slider_travel": 23.67} in travel.fixes


@pytest.mark.parametrize(
    ("keys", "key", "kind"),
    [
        ({"back": 100}, "dwell", "open_cycle"),
        ({"crank": 7}, "coupler", "one_link"),
        ({"stop": "dwell"}, "stop", "stop_without_links"),
        ({"pivot": [0, 0]}, "pivot", "pivot_on_shaft"),
        ({"rocker_range": [150, 100]}, "rocker_range", "backward_range"),
        (PUBLISHED | {"rocker_range": [100, 150]}, "rocker_range", "search_with_links"),
    ],
)
def test_contradictions_are_refused(keys, key, kind):
    assert refused(design_of, keys) == [(f"linkage.{key}", kind)]


def test_the_strokes_share_what_a_lone_dwell_leaves():
    assert turn_of(studied({"dwell": 90})[0])[:3] == pytest.approx((135, 90, 135), abs=0.01)


def test_the_dwell_shift_is_that_of_an_independent_turn():
    results, _ = studied({})
    crank, coupler, stop = results["crank_mm"], results["coupler_mm"], results["stop_angle_deg"]
    pivot = np.array([46, 533]) * (1 + 0.05 / math.hypot(46, 533))
    high_stop = stop + math.degrees(0.05 / 115)
    opening, _ = free_turn(crank + 0.05, coupler - 0.05, 114.95, pivot, "left", "ccw")
    shift = observed(opening, high_stop)[1] - 120
    assert results["dwell_shift_deg"][1] == pytest.approx(shift, abs=0.02)
    assert studied({"tolerance": 0.1})[1]["tolerance"].status == "note"


def test_equal_strokes_follow_a_new_dwell_unless_one_is_given():
    typed = {"linkage": {"back": 110, "dwell": 140, "forward": 110}}
    assert camgen.load(camgen.load(typed), {"linkage.dwell": 100}).linkage.back == 130
    assert camgen.load(typed, {"linkage.dwell": 150, "linkage.forward": 100}).linkage.back == 110
