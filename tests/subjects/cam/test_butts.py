"""Round and square butts in either sense of rotation, moved through the exported DXFs."""

import random

import numpy as np
import pytest

import camgen
from camgen.subjects.cam.analysis.motions import motions_of
from camgen.subjects.cam.analysis.track import layout_of
from camgen.subjects.cam.study.forms import resolve_cam
from tests.support.butts import room_in
from tests.support.checks import refused, results_of
from tests.support.flights import drag_of, stepped
from tests.support.tracks import segments

SQUARE = {"needle.edge_radius": 0.05}


def seeded(seed):
    draw = random.Random(seed)
    thickness, lift = draw.uniform(0.4, 1.5), draw.uniform(4, 14)
    law = ("cycloidal", "quiet", "3-4-5", "modified-sine", "optimal")[seed % 5]
    steps = (lift, lift * draw.uniform(1.6, 3)), (None, draw.choice([0.2, 3])), (0, 1.8 * lift)
    return camgen.load(
        {
            "machine": {"speed_m_s": 0.4, "rotation": ("cw", "ccw")[seed % 2]},
            "needle": {"butt_thickness": thickness, "butt_height": draw.uniform(2.5, 5)}
            | ({"edge_radius": draw.uniform(0.03, 0.18)} if seed % 4 < 3 else {}),
            "cam": {
                "law": law,
                "clearance": draw.uniform(0.1, 0.5),
                "segments": segments((None, 2), *steps, (None, 3)),
            },
        }
    )


@pytest.mark.parametrize("seed", range(10))
def test_the_play_is_as_asked_and_the_flight_sees_the_rest(seed, tmp_path):
    design = seeded(seed)
    assert camgen.build(design, tmp_path, only="dxf").ok
    track, play = layout_of(resolve_cam(design)).track, design.cam.clearance
    travel = np.linspace(1, track.period - 1, 400)
    x = travel if design.machine.rotation == "cw" else track.period - travel
    floor, ceiling = room_in(tmp_path, design, x)
    # Heights on a face of 56° are 1.8 times as far off as the face is.
    slack = 1.8 * design.machining.tolerance + 0.001
    is_away = abs(travel - sum(track.joints[2:4]) / 2) > design.needle.butt_thickness
    assert (ceiling - floor).min() > play - 2 * slack
    assert floor[is_away] == pytest.approx(track.value(travel[is_away]) - play / 2, abs=slack)
    assert ceiling == pytest.approx(track.value(travel) + play / 2, abs=slack)
    (channel,) = motions_of(resolve_cam(design), track).channels
    assert channel.lower.heights(travel) == pytest.approx(floor, abs=slack)


def test_the_noses_of_the_reference_cam(tmp_path):
    design = camgen.load("ko2-cam", SQUARE | {"machine.speed_m_s": 0.5})
    report = camgen.build(design, tmp_path, only="dxf")
    x = np.linspace(0.3, 19.7, 971)
    floor, ceiling = room_in(tmp_path, design, x)
    # Half the path's curvature there, 0.733, times the square of half the flat.
    assert ceiling.min() - 0.1 == pytest.approx(0.0147, abs=0.002)
    assert report.results["flight"]["lowest_mm"] == pytest.approx(0.1147, abs=0.001)
    assert report.results["flight"]["highest_mm"] == pytest.approx(10.8853, abs=0.001)
    assert np.median(ceiling - floor) == pytest.approx(0.2, abs=0.002)


def test_cams_for_a_round_butt_pinch_a_square_one(tmp_path):
    camgen.build("ko2-cam", tmp_path, only="dxf")
    square = camgen.load("ko2-cam", SQUARE)
    floor, ceiling = room_in(tmp_path, square, np.linspace(1, 19, 200))
    # Each of two corners stands proud of the round edge by (0.25 − 0.05)·(1 + tan α − sec α).
    proud = 0.2 * (1 + 22 / 15 - np.hypot(1, 22 / 15))
    assert (ceiling - floor).min() == pytest.approx(0.2 - 2 * proud, abs=0.005)


def test_a_square_butts_flight_by_another_method():
    design = camgen.load("ko2-cam", SQUARE)
    (channel,) = motions_of(resolve_cam(design), layout_of(resolve_cam(design)).track).channels
    closing, *_ = stepped(channel.lower.heights, channel.upper.heights, 20, drag_of(1.1, 1), 0.5)
    found = results_of(design)["flight"]["closing_speed_m_s"]
    assert found == pytest.approx(1.1 * closing, rel=0.02)
    assert found > 1.01 * results_of("ko2-cam")["flight"]["closing_speed_m_s"]


def test_a_sharper_edge_raises_the_contact_stress_as_hertz_has_it():
    round_, square = (results_of("ko2-cam", one)["cam"] for one in ({}, SQUARE))
    assert square["contact_stress_MPa"] / round_["contact_stress_MPa"] == pytest.approx(
        5**0.5, 0.02
    )


def test_a_round_butt_rolls_round_a_corner():
    values = {"cam.law": "straight", "cam.d": 11, "machine.speed_m_s": 0.001}
    lowest = results_of("ko2-cam", values)["flight"]["lowest_mm"]
    assert lowest == pytest.approx(0.1 + 0.25 * (2**0.5 - 1), abs=1e-4)


def test_an_edge_is_no_rounder_than_the_butt():
    faults = refused(camgen.load, "ko2-cam", {"needle.edge_radius": 0.26})
    assert faults == [("needle.edge_radius", "blunt_butt")]
