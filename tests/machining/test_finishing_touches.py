"""Chamfers, the spring pass and the spindle's least speed."""

import re
from dataclasses import replace

import numpy as np
import pytest
import shapely

import camgen
from camgen.geometry.outline import to_points
from camgen.model.features import Cutout, Hole
from camgen.model.mounting import tapped_hole
from tests.support.canon import canonical_moves
from tests.support.plates import SCREWS, failures, machined, plate, window
from tests.support.routings import check_tooling
from tests.support.simulated import Made, cam, faults, find, machining_with


def chamfer_points(made):
    """Where LinuxCNC puts the tool's point in the work: x, y, and the cone's radius at the top."""
    number = next(
        tool.number for tool in made.machined.programs[0].tools if tool.kind == "chamfer mill"
    )
    ends = [move.end for move in canonical_moves(made.text, made.diameters) if move.tool == number]
    x, y, z, _ = np.array([end for end in ends if end[2] < 0]).T
    return shapely.points(x, y), -z


def test_a_chamfer_has_its_width_and_leaves_the_working_face_sharp():
    made = cam(chamfer=0.3)
    assert faults(made.checks) == {}
    spots, radius = chamfer_points(made)
    loops = (made.part.outline, *(hole.wall for hole in made.part.holes))
    edges = shapely.MultiLineString([to_points(loop, 1e-4) for loop in loops])
    assert radius - shapely.distance(edges, spots) == pytest.approx(0.3, abs=0.01)
    face = shapely.LineString(to_points(made.part.faces[0].edges, 1e-4))
    assert 0 < (shapely.distance(face, spots) - radius).min() < 0.1


@pytest.mark.parametrize("title", ["CHAMFER THE HOLES", "CHAMFER THE EDGES"])
@pytest.mark.parametrize("depth", ["Z-1.4", "Z-0.9", "Z1."])
def test_a_chamfer_that_is_too_wide_too_narrow_or_missing_fails(title, depth):
    lines = cam(chamfer=0.3).lines
    index = find(lines, title, "^G1 Z-")
    lines[index] = re.sub(r"Z\S+", depth, lines[index])
    assert set(faults(cam(chamfer=0.3).simulate(lines))) - {"cuts"} == {"chamfers"}


@pytest.mark.parametrize("title", ["CHAMFER THE HOLES", "CHAMFER THE EDGES"])
def test_a_chamfer_that_is_fed_too_fast_fails(title):
    lines = cam(chamfer=0.2).lines
    index = find(lines, title, "^G1 Z-", " F")
    lines[index] = re.sub(r"F\S+", "F5000.", lines[index])
    assert set(faults(cam(chamfer=0.2).simulate(lines))) == {"cuts"}


def test_a_chamfer_in_hard_steel_is_cut_in_light_laps_and_fails_in_one():
    made = cam(chamfer=1, operations="finish")
    assert faults(made.checks) == {}
    depths = np.unique(chamfer_points(made)[1])
    assert np.diff(depths, prepend=depths[-1] - 1).max() <= 0.02 * 6
    first, lines = find(made.lines, "CHAMFER THE EDGES"), made.lines
    lines[first:] = [re.sub(r"Z-\S+", f"Z-{depths[-1]:.4f}", line) for line in lines[first:]]
    assert set(faults(made.simulate(lines))) == {"cuts"}


def test_a_chamfer_leaves_a_screws_head_its_seat():
    made = cam(chamfer=1, operations="rough")
    assert faults(made.checks) == {}
    spots, radius = chamfer_points(made)
    for screw in made.process.setup.screws:
        apart = shapely.distance(spots, shapely.Point(screw.centre))
        rim = (apart + radius)[apart < screw.head_diameter / 2].max()
        assert screw.head_diameter / 2 - rim == pytest.approx(0.4, abs=1e-3)
    lines = made.lines
    index = find(lines, "CHAMFER THE HOLES", "^G1 Z-", "^G1 Z-")
    lines[index] = re.sub(r"Z(\S+)", lambda z: f"Z{float(z[1]) - 0.1:.4f}", lines[index])
    assert set(faults(made.simulate(lines))) == {"chamfers"}


def test_a_chamfer_on_the_working_face_fails():
    sound = cam(chamfer=0.3)
    everywhere = Made(replace(sound.part, faces=()), chamfer=0.3).lines
    first = find(everywhere, "CHAMFER THE EDGES")
    lines = sound.lines[: find(sound.lines, "CHAMFER THE EDGES")] + everywhere[first:]
    assert set(faults(sound.simulate(lines))) == {"chamfers"}


@pytest.mark.parametrize("operations", ["all", "split"])
def test_pockets_counterbores_and_close_walls(operations):
    holes = (
        *SCREWS,
        Hole((8, 30), 4.5, counterbore=Hole((8, 30), 8, depth=2)),
        Hole((52, 30), 5, tolerance=0.02),
    )
    pocket = Cutout(window(3).cutouts[0].loop, depth=1)
    part = replace(plate(holes=holes, thickness=6).with_features(pocket), hardness="60 HRC")
    made = machined(part, chamfer=0.4, operations=operations, spring_pass=True)
    assert [check.id for check in made.checks if check.status != "pass"] == []


@pytest.mark.parametrize("compensation", [False, True])
def test_a_spring_pass_repeats_the_lap_and_is_missed_when_it_is_gone(compensation):
    made, plain = cam(spring_pass=True, compensation=compensation), cam(compensation=compensation)
    *_, lap, again = made.machined.programs[0].operations
    assert again.moves == lap.moves
    assert faults(made.checks) == {}
    assert canonical_moves(made.text, made.diameters)
    assert {topic: one.status for topic, one in faults(made.simulate(plain.lines)).items()} == {
        "cuts": "note"
    }


def test_sheet_that_is_too_thin_for_the_chamfer_gets_a_note():
    sheet = plate(thickness=1)
    checks = {one.id: one.status for one in check_tooling(sheet, machining_with(chamfer=0.8))}
    assert checks["plate.chamfer"] == "note"
    assert Made(sheet, chamfer=0.8).text == Made(sheet).text
    assert Made(sheet, chamfer=0.6).checks["chamfers"].status == "pass"


ROUTER = {"post": "grbl", "min_rpm": 8000, "max_rpm": 24000}


def test_a_router_gets_small_cutters_and_mills_its_holes():
    part = plate(holes=(*SCREWS, tapped_hole((30, 25), 5)))
    assert failures(check_tooling(part, machining_with(**ROUTER, threads="mill"))) == []
    made = machined(part, **ROUTER, threads="mill")
    assert failures(made.checks) == []
    tools = [tool for program in made.programs for tool in program.tools]
    assert {tool.kind for tool in tools} == {"end mill", "thread mill"}
    assert max(np.pi * tool.diameter * tool.rpm / 1000 for tool in tools) <= 1.25 * 80
    speeds = [int(s) for one in made.programs for s in re.findall(r"^S([0-9]+)", one.text, re.M)]
    assert min(speeds) == 8000


@pytest.mark.parametrize(
    ("keys", "fix"),
    [
        ({"threads": "tap"}, "machining.threads"),
        ({"rough.diameter": 10}, "machining.rough.diameter"),
    ],
)
def test_a_tool_that_would_burn_fails_the_check(keys, fix):
    keys = ROUTER | {"post": "linuxcnc"} | keys
    design = camgen.load("ko2-cam", {f"machining.{key}": value for key, value in keys.items()})
    check = next(one for one in camgen.check(design).checks if one.id == "cam-upper.min_rpm")
    assert check.status == "fail"
    assert any(fix in one for one in check.fixes)


def test_a_speed_that_the_spindle_lacks_fails():
    made = cam(min_rpm=7000)
    assert faults(made.checks) == {}
    assert set(faults(made.simulate([line.replace("S7000", "S6000") for line in made.lines]))) == {
        "cuts"
    }


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"min_rpm": 9000}, "min_rpm"),
        ({"min_rpm": 5000, "rough": {"speed_rpm": 3000}}, "rough.speed_rpm"),
    ],
)
def test_speeds_that_contradict_each_other_are_refused(keys, key):
    with pytest.raises(camgen.DesignError) as error:
        machining_with(**keys)
    assert [fault.key for fault in error.value.faults] == [f"machining.{key}"]


@pytest.mark.parametrize("dwell", ["", "G4 P0.5"])
def test_grbl_must_wait_for_its_spindle(dwell):
    made = cam("grbl", operations="finish")
    assert set(faults(made.simulate([line.replace("G4 P3.", dwell) for line in made.lines]))) == {
        "code"
    }
