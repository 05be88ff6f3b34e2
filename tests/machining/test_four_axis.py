"""Four-axis programs: rs274's moves taken back into the part's frame by rigid turns alone."""

import math
import re
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

import camgen
from camgen.geometry.outline import bounds
from camgen.model.content import Table
from camgen.pipeline.verify import verify
from camgen.resources import TEMPLATES
from tests.support.canon import canonical_moves
from tests.support.checks import refused
from tests.support.exact import exact_face
from tests.support.reading import assert_agrees_with_rs274
from tests.support.simulated import Made, faults, milled_parts, parts_of


@cache
def track(side=0, post="linuxcnc"):
    return Made(milled_parts("ko2-track")[side], post=post)


def curved_sextic(diameter, side=0, **cam):
    design = {"cam": {"shape": "segment", **cam}, "machine": {"diameter": diameter}}
    return parts_of(camgen.load(design))[side]


def in_part_frame(made, ends):
    """The tool's tip and its axis, for rows of machine (X, Y, Z, A), as the set-up sheet has it."""
    blank, radius = made.machining.rotary, made.part.body.radius
    left, bottom, right, _ = bounds(made.part.outline)
    middle = (math.floor(round(left, 3) - 2) + math.ceil(round(right, 3) + 2)) / 2 / radius
    sense = 1 if blank.direction == "standard" else -1
    # Right-handed about the machine's +X, which is the part's +Y.
    turn = np.exp(1j * sense * np.radians(ends[:, 3] - blank.angle))
    up = np.array([math.sin(middle), 0, -math.cos(middle)])
    along = np.array([0.0, 1.0, 0.0])
    across = np.cross(up, along)

    def carried(y_and_z):
        return np.outer(y_and_z.real, across) + np.outer(y_and_z.imag, up)

    y = ends[:, 0] - blank.position + math.floor(round(bottom, 3) - 2)
    tips = carried((ends[:, 1] + 1j * ends[:, 2]) * turn) + np.outer(y, along) + [0, 0, radius]
    return tips, carried(1j * turn)


def on_the_solid(points, part, depth):
    angle, reach = points[:, 0] / part.body.radius, part.body.radius + depth
    z = part.body.radius - reach * np.cos(angle)
    return np.column_stack([reach * np.sin(angle), points[:, 1], z])


def wall_errors(made, face):
    """At the wall's top, middle and bottom: positive where metal is left."""
    moves = canonical_moves(made.text, made.diameters)
    lap = moves[max(k for k, move in enumerate(moves[:-9]) if move.rapid) + 1 :]
    ends = np.array([move.end for move in lap if not move.rapid])
    assert np.ptp(ends[:, 2]) == 0
    assert ends[0, 2] < made.part.body.radius - 0.1
    degree = math.radians(made.part.body.radius)
    travel = np.append(
        0, np.cumsum(np.linalg.norm(np.diff(ends, axis=0) * [1, 1, 1, degree], axis=1))
    )
    stations = np.arange(0, travel[-1], 0.02)
    steps = np.column_stack([np.interp(stations, travel, column) for column in ends.T])
    tips, axes = in_part_frame(made, steps)
    errors = []
    for share in (0, 0.5, 1):
        wall = on_the_solid(face, made.part, share * made.part.thickness)
        heights = wall @ axes.T - (tips * axes).sum(axis=1)
        squares = (wall**2).sum(axis=1)[:, None] - 2 * wall @ tips.T + (tips**2).sum(axis=1)
        errors.append(np.sqrt((squares - heights**2).min(axis=1)))
    return np.array(errors) - made.diameters[lap[0].tool] / 2


def face_of(part):
    return np.vstack([edge.points(0.0005) for edge in part.faces[0].edges])


@pytest.mark.parametrize("side", [0, 1])
def test_the_track_is_within_five_microns_at_top_middle_and_bottom(side):
    made = track(side)
    assert faults(made.checks) == {}
    assert abs(wall_errors(made, face_of(made.part))).max() < 0.002
    assert assert_agrees_with_rs274(made.text, made.diameters) > 1000


@pytest.mark.parametrize(
    "keys",
    [{}, {"units": "inch", "rotary": {"position": 75.5, "angle": -30, "direction": "reversed"}}],
)
def test_a_sock_machine_s_cam_against_the_paper_s_face(keys):
    made = Made(curved_sextic(95, gap=0), rough={"diameter": 4}, **keys)
    assert faults(made.checks) == {}
    assert abs(wall_errors(made, exact_face("upper", count=301))).max() < 0.005


def test_each_hole_is_drilled_along_its_own_radius():
    made = track()
    drills = {number for number, size in made.diameters.items() if size in (3, 3.3)}
    moves = [move for move in canonical_moves(made.text) if move.tool in drills and not move.rapid]
    tips, axes = in_part_frame(made, np.array([move.end for move in moves]))
    centres = np.array([hole.centre for hole in made.part.holes])
    for depth in (0, made.part.thickness):
        for centre in on_the_solid(centres, made.part, depth):
            assert np.linalg.norm(np.cross(centre - tips, axes), axis=1).min() < 0.001


def test_inverse_time_gives_the_tool_s_own_feed():
    made = track()
    lines = made.lines[made.lines.index("(FINISH THE OUTLINE)") :]
    assert all(" F" in line for line in made.lines if line.startswith("G1 "))
    pattern = r"G1 X(\S+) F(\S+)"
    before, line = next(pair for pair in pairwise(lines) if re.fullmatch(pattern, pair[1]))
    end, per_minute = map(float, re.fullmatch(pattern, line).groups())
    length = abs(end - float(re.search(r"X(\S+)", before)[1]))
    finisher = made.machined.programs[0].tools[-1]
    assert length * per_minute == pytest.approx(finisher.feed_mm_min, rel=0.001)


@pytest.mark.parametrize("post", ["fanuc", "haas", "sinumerik"])
def test_the_other_controls(post):
    made = track(1, post)
    assert faults(made.checks) == {}
    assert max(made.checks[topic].value for topic in ("gouge", "metal_left")) < 0.005
    feeds = [float(word) for word in re.findall(r"^G1 .*F(\S+)", made.text, re.MULTILINE)]
    assert 0.001 <= min(feeds) <= max(feeds) <= 9999.999
    assert made.lines.count("G93") == made.lines.count("G94") > 0


def test_a_b_axis_gets_the_same_moves_turned_a_quarter(tmp_path):
    post = tmp_path / "b.toml"
    text = (TEMPLATES / "posts" / "linuxcnc.toml").read_text()
    post.write_text(text.replace('axis = "A"', 'axis = "B"'))
    made = Made(track().part, post=str(post))
    assert faults(made.checks) == {}
    on_b = canonical_moves(re.sub(r" B(?=[-\d])", " A", made.text))
    on_a = canonical_moves(track().text)
    turned = [(-y, x, z, a) for x, y, z, a in (move.end for move in on_a)]
    assert np.array([move.end for move in on_b]) == pytest.approx(np.array(turned), abs=2e-4)


def test_a_wall_that_twists_too_much_is_measured_and_the_remedy_works():
    part = curved_sextic(60, thickness=10, d=14)
    made = Made(part, operations="finish")
    gouge = made.checks["gouge"]
    assert gouge.status == "fail"
    assert gouge.value == pytest.approx(-wall_errors(made, face_of(part)).min(), abs=0.0006)
    tolerance = gouge.proposals[0]["machining.tolerance"]
    assert Made(part, operations="finish", tolerance=tolerance).checks["gouge"].status == "pass"


def test_a_cutter_too_wide_for_the_drum_is_refused_and_the_remedy_works():
    part = curved_sextic(60, thickness=2)
    refusal = Made(part, rough={"diameter": 12}).checks["program"]
    size = refusal.proposals[0]["machining.rough.diameter"]
    checks = Made(part, rough={"diameter": size}).checks
    assert "gouge" in checks
    assert all(check.status != "fail" for check in checks.values())


@pytest.mark.parametrize(
    "keys", [{"operations": "rough"}, {"operations": "finish"}, {"drill": {"max_diameter": 3}}]
)
def test_roughing_alone_finishing_alone_and_milled_holes(keys):
    assert faults(Made(track().part, **keys).checks) == {}


@pytest.mark.parametrize(
    ("keys", "fault"),
    [
        ({"post": "grbl"}, ("machining.post", "no_rotary_axis")),
        ({"post": "wire-edm"}, ("machining.post", "no_rotary_axis")),
        ({"compensation": True}, ("machining.compensation", "rotary_compensation")),
    ],
)
def test_refusals(keys, fault):
    assert refused(Made, track().part, **keys) == [fault]


@pytest.mark.parametrize(
    ("pattern", "change", "topic"),
    [
        (r"A(\S+)", lambda word: f"A{float(word[1]) - 0.05:.5f}", "gouge"),
        (r"X(\S+)", lambda word: f"X{float(word[1]) + 0.03:.4f}", "gouge"),
        (r" F\S+", "", "code"),
        (r"Y\S+", "Y30.", "code"),
    ],
)
def test_damage_is_caught(pattern, change, topic):
    made, lines = track(), track().lines
    finishing = lines.index("(FINISH THE OUTLINE)")
    steep = [k for k in range(finishing, len(lines)) if re.match(r"G1 X\S+ Y-?1\.[456]", lines[k])]
    index = steep[len(steep) // 2]
    lines[index] = re.sub(pattern, change, lines[index])
    assert faults(made.simulate(lines))[topic].lines[0].number in (index + 1, index + 2)


def test_a_build_writes_programs_that_verify_passes_and_a_mirrored_set_up_fails(tmp_path):
    design = camgen.load("ko2-track")
    assert camgen.build(design, tmp_path, only=["gcode"]).ok
    program = tmp_path / "cam-lower.nc"
    assert {check.status for check in verify([program], design).report.checks} == {"pass"}
    mirrored = camgen.load("ko2-track", {"machining.rotary.direction": "reversed"})
    assert not verify([program], mirrored).report.ok


def test_the_sheet_puts_the_screws_where_the_program_drills():
    made = track()
    (sheet,) = made.machined.sections
    (screws,) = (one for one in sheet.blocks if isinstance(one, Table) and one.title == "Screws")
    ends = {move.end[::3] for move in canonical_moves(made.text) if move.tool == 1}
    assert len(screws.rows) >= 2
    for _, x, angle, _ in screws.rows:
        assert min(math.dist(end, (float(x), float(angle))) for end in ends) < 0.001
