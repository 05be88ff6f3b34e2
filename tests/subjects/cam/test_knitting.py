"""Knit, tuck and miss tracks, laid out from their heights."""

import math

import numpy as np
import pytest

import camgen
from camgen.pipeline.check import studies_of
from camgen.subjects.cam.analysis.knitting import track_designs
from camgen.subjects.cam.analysis.quiet import worst_impact_velocity
from camgen.subjects.cam.analysis.track import layout_of
from camgen.subjects.cam.study.forms import resolve_cam
from tests.support.butts import room_in
from tests.support.checks import refused

FEED = math.pi * 762 / 90


def test_the_three_tracks_of_a_jersey_machine(tmp_path):
    design = camgen.load("jersey-30", {"cam.shape": "flat", "cam.knitting.raising_angle": 50})
    report = camgen.build(design, tmp_path, only="dxf,points")
    assert report.ok
    x, paths = np.linspace(0.25, FEED - 0.25, 1000), {}
    for action, top in (("knit", 11.5), ("tuck", 7.5), ("miss", 2)):
        floor, ceiling = room_in(tmp_path, design, x, [f"{action}-upper"], [f"{action}-lower"])
        path = paths[action] = (floor + ceiling) / 2
        assert ceiling - floor == pytest.approx(0.2, abs=0.008)
        assert [*path[:5], *path[-5:], path.max()] == pytest.approx([2] * 10 + [top], abs=0.003)
        assert ((path[20:] - path[:-20]) / (x[20] - x[0])).max() < math.tan(math.radians(50.2))
        assert (tmp_path / f"cam-{action}-path.csv").exists()
    assert paths["knit"].min() == pytest.approx(0, abs=0.003)
    assert x[paths["knit"].argmin()] == pytest.approx(x[paths["tuck"].argmin()], abs=0.06)
    blows = [track["impact_force_N"] for track in report.results["tracks"].values()]
    assert report.results["flight"]["impact_force_N"] == max(blows)


def test_no_stroke_could_spare_length_for_a_lower_blow():
    knit = track_designs(resolve_cam(camgen.load("jersey-30")))["knit"]
    chosen, lengths = worst_impact_velocity(knit, layout_of(knit).track), knit.cam.lengths
    for giver, taker in ((2, 1), (2, 3), (3, 1), (3, 2)):
        segments = list(knit.cam.segments)
        for index, change in ((giver, -0.7), (taker, 0.7)):
            segments[index] = segments[index].model_copy(update={"length": lengths[index] + change})
        other = knit.with_cam(knit.cam.model_copy(update={"segments": segments}))
        assert worst_impact_velocity(other, layout_of(other).track) > 1.05 * chosen


def test_tracks_that_reverse_are_symmetric():
    study = studies_of(camgen.load("flat-bed", {"cam.knitting.actions": "knit"}))["cam"]
    for track in study.results["tracks"].values():
        assert track["heights_mm"] == [8, 8, 0, 30, 0, 8, 8]
        assert track["lengths_mm"] == track["lengths_mm"][::-1]
        assert sum(track["lengths_mm"]) == pytest.approx(140)


def test_a_feed_that_is_too_short_is_mended_with_fewer():
    values = {"machine.feeds": 110, "cam.law": "cycloidal", "cam.knitting.actions": "knit"}
    report = camgen.check(camgen.load("jersey-30", values), all_fixes=True)
    check = {check.id: check for check in report.checks}["cam.angle"]
    assert check.status == "fail"
    (feeds,) = (fix["machine.feeds"] for fix in check.fixes if list(fix) == ["machine.feeds"])
    # The cycloid's steepest slope is twice its mean, and the dwells take 1 mm.
    assert feeds == pytest.approx(math.pi * 762 / (46 / math.tan(math.radians(56)) + 1), abs=3)


@pytest.mark.parametrize(
    ("key", "value", "fault"),
    [
        ("cam.knitting.tuck", 12, ("cam.knitting.clear", "heights_out_of_order")),
        ("cam.knitting.tuck", None, ("cam.knitting.tuck", "no_height_for")),
        ("cam.knitting.actions", "miss", ("cam.knitting.actions", "miss_alone")),
        ("machine.feeds", None, ("cam.knitting.length", "no_feed")),
        ("cam.knitting.length", 30, ("cam.knitting.length", "rival_keys")),
    ],
)
def test_heights_that_make_no_track(key, value, fault):
    assert refused(camgen.load, "jersey-30", {key: value}) == [fault]
