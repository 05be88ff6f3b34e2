"""Any part, tool and post gives a program that passes its simulation."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import camgen
from camgen.design.machining import Machining
from camgen.geometry.contour import Segment
from camgen.geometry.outline import to_points
from camgen.machining.planning.arc_fitting import refit
from camgen.machining.post import built_in_posts
from tests.support.cuts import cam, printed_moves, template_parts
from tests.support.exact import distances
from tests.support.plates import bored, closed_slot, failures, machined, open_slot, window
from tests.support.reading import assert_agrees_with_rs274
from tests.support.routings import check_tooling, setup_of
from tests.support.simulated import parts_of
from tests.support.wedges import KINDS, sample_part

PLATES = {
    "closed slot": closed_slot(1.5),
    "open slot": open_slot(2),
    "keyhole": open_slot(2, 14),
    "window": window(1),
    "two bores": bored(22, 11),
    "one bore": bored(22),
    "sheet": bored(thickness=1),
    "deep bores": bored(10.2, 12, thickness=60),
} | {f"{form} {slot}": sample_part(form, slot) for form, slot in KINDS}


@pytest.mark.parametrize("post", built_in_posts())
@pytest.mark.parametrize("template", ["ko2-cam", "ko2-wedge"])
def test_a_cam_and_a_wedge_on_every_post(template, post):
    for part in template_parts(template).values():
        made = machined(part, post=post)
        assert failures([*check_tooling(part, Machining(post=post)), *made.checks]) == []
        assert len(made.sections) == len(made.programs) > 0


@pytest.mark.parametrize("name", PLATES)
def test_slots_pockets_and_bores_with_compensation(name):
    made = machined(PLATES[name], compensation=True)
    assert failures(made.checks) == []
    (program,) = made.programs
    assert_agrees_with_rs274(program.text, {tool.number: tool.diameter for tool in program.tools})


@given(
    beta=st.floats(4 / 3, 1.5),
    h=st.floats(1, 16),
    stretch=st.floats(1, 3),
    butt=st.sampled_from([0.3, 0.5, 1, 3]),
    thickness=st.sampled_from([1, 4, 8]),
    side=st.sampled_from([0, -1]),
    post=st.sampled_from(built_in_posts()),
    keys=st.fixed_dictionaries(
        {
            "units": st.sampled_from(["mm", "inch"]),
            "zero": st.sampled_from(["part", "corner", "hole"]),
            "operations": st.sampled_from(["all", "rough", "finish"]),
            "compensation": st.booleans(),
            "tolerance": st.sampled_from([0.002, 0.0005, 0.02]),
            "allowance": st.floats(0.02, 1),
            "min_cutter": st.sampled_from([0.5, 1]),
            "rough": st.fixed_dictionaries({"diameter": st.floats(3, 16)}),
        }
    ),
)
def test_random_cams_tools_and_posts(beta, h, stretch, butt, thickness, side, post, keys):
    sizes = {"beta": beta, "h": h, "d": h * stretch, "thickness": thickness}
    parts = parts_of(camgen.load({"cam": sizes, "needle": {"butt_thickness": butt}}))
    keys = keys | {"post": post, "compensation": keys["compensation"] and post != "grbl"}
    keys |= {"operations": "all"} if post == "wire-edm" else {}
    assume((keys["operations"], keys["zero"]) != ("finish", "corner"))
    assume(parts and not failures(check_tooling(parts[side], Machining.model_validate(keys))))
    assert failures(machined(parts[side], **keys).checks) == []


@pytest.mark.parametrize(
    ("name", "holding", "screws"),
    [
        ("window", "screws", [4, 4]),
        ("two bores", "screws", [12, 10]),
        ("one bore", "carrier", []),
        ("sheet", "bonded", []),
        ("plate closed", "carrier", []),
    ],
)
def test_holding(name, holding, screws):
    setup = setup_of(PLATES[name], Machining())
    assert (setup.holding, [screw.size for screw in setup.screws]) == (holding, screws)


def test_bores_are_milled_down_a_gentle_helix_before_the_screws_go_in():
    operations = machined(PLATES["two bores"]).programs[0].operations
    stop = next(index for index, operation in enumerate(operations) if operation.stop)
    assert {operation.tool.kind for operation in operations} == {"end mill"}
    assert ["bore" in operation.title for operation in operations] == [
        index < stop for index in range(len(operations))
    ]
    slopes = [
        (before.to[2] - move.to[2]) / Segment(before.to[:2], move.to[:2], move.bulge).length
        for before, move in pairwise(operations[0].moves)
        if before.to[:2] != move.to[:2]
    ]
    assert 0 < max(slopes) <= math.tan(math.radians(2.5)) + 1e-9


def test_the_small_cutter_takes_only_what_the_large_one_cannot_reach():
    *_, rest, _ = machined(cam("lower")).programs[0].operations
    x, y, z = np.array([move.to for move in rest.moves]).T
    assert rest.tool.diameter == 2.5
    assert np.hypot(x - 10, y + 1.6).max() < 6
    assert np.diff(np.unique(np.append(z[z < 0], 0))).max() <= 0.3 * 2.5


def test_roughing_and_finishing_apart_share_tool_numbers():
    rough, finish = (
        machined(cam("upper"), operations=stage).programs[0] for stage in ("rough", "finish")
    )
    assert not any(operation.is_finishing for operation in rough.operations)
    assert [tool.number for tool in finish.tools] == [rough.tools[-1].number]
    assert finish.tools[0].feed_mm_min < rough.tools[-1].feed_mm_min
    assert "M0" not in finish.text.split()


@pytest.mark.parametrize(
    ("keys", "zero", "unit"),
    [
        ({"zero": "corner"}, -2 - 1j, 1),
        ({"zero": "hole"}, 4 + 24j, 1),
        ({"units": "inch"}, 0, 25.4),
    ],
)
def test_work_zero_and_inches_only_move_and_scale_the_program(keys, zero, unit):
    plain, changed = (
        np.array([move[2] for move in printed_moves(made.programs[0].text.split("\nM0\n")[0])])
        for made in (machined(cam("upper")), machined(cam("upper"), **keys))
    )
    assert changed * unit + zero == pytest.approx(plain, abs=1e-4)


@pytest.mark.parametrize(
    "rough",
    [
        {"diameter": 0.2, "stepover_percent": 5, "flute_length": 5},
        {"diameter": 1, "stepover_percent": 10, "stepdown": 0.02},
    ],
)
def test_an_endless_program_is_refused(rough):
    made = machined(cam("upper"), rough=rough)
    assert made.programs == ()
    assert "Raise diameter" in failures(made.checks)[0]


def test_refitted_arcs_stay_on_the_polyline():
    points = to_points(cam("lower").outline, 0.001)
    arcs = refit([tuple(point) for point in points.tolist()], 0.01)
    fitted = to_points(arcs, 1e-4)
    assert len(arcs) < len(points) / 4
    assert max(distances(points, fitted).max(), distances(fitted, points).max()) < 0.0102


@pytest.mark.parametrize("skims", [0, 1, 2])
def test_wire_cuts_the_slot_first_and_stops_before_anything_drops(skims):
    made = machined(closed_slot(0.5), post="wire-edm", wire={"skims": skims})
    operations = made.programs[0].operations
    assert failures(made.checks) == []
    assert "GEOMETRY ONLY" in made.programs[0].text
    assert [operation.tool.number for operation in operations] == [
        1, 1, *range(2, skims + 2), 1, *range(2, skims + 2), 1,
    ]  # fmt: skip
    assert "slug" in operations[1].stop
    assert "part" in operations[-1].stop
    assert [row[0] for row in made.sections[0].blocks[1].rows[:2]] == [
        "Start, cut-out",
        "Start, outline",
    ]


def test_the_start_hole_of_a_narrow_slot_is_at_its_end_so_the_slug_stays_whole():
    x, y, _ = machined(closed_slot(1.2), post="wire-edm").programs[0].operations[0].moves[0].to
    assert (abs(x - 30), y) == pytest.approx((15, 25), abs=0.06)


def test_a_thin_strip_is_noted():
    thin = PLATES["plate closed"]
    for part, notes in ((thin, ["wedge.thin_wall"]), (replace(thin, features=thin.holes), [])):
        assert [check.id for check in machined(part).checks if check.status == "note"] == notes
