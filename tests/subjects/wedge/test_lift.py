"""A wedge with a lift: its solid in each hand, its sizing and its exit."""

import math
from functools import cache

import cadquery as cq
import numpy as np
import pytest

import camgen
from camgen.geometry.contour import Segment
from camgen.subjects.wedge.analysis.dynamics import WedgeDynamics
from camgen.subjects.wedge.analysis.first_impact_sizing import size_for_first_impact
from camgen.subjects.wedge.analysis.request import WedgeRequest
from camgen.subjects.wedge.analysis.strip_model import WedgeModel
from camgen.subjects.wedge.study import study
from tests.support.wedges import dynamics_of

FLANGE = {"slot": "open", "thickness": 2.5, "slot_length": 10}
PLATE = {"form": "plate", "slot": "open", "strip_width": 2, "slot_length": 10, "run_out": 2}


def design(wedge, rotation="cw", **needle):
    return {
        "machine": {"rotation": rotation},
        "needle": needle,
        "wedge": {"lift": 9.5, "angle": 50} | wedge,
        "limits": {"min_blow_reduction": 1},
    }


@cache
def sized():
    return dynamics_of(design({"form": "plate", "slot": "open"}, resistance_range_N=[0.6, 2]))


@pytest.mark.parametrize("action", ["lower", "raise"])
@pytest.mark.parametrize("rotation", ["cw", "ccw"])
@pytest.mark.parametrize("wedge", [FLANGE, PLATE], ids=["flange", "plate"])
def test_the_exported_solid_has_the_lift(wedge, rotation, action, tmp_path):
    source = design(wedge | {"action": action}, rotation, resistance_N=0.1)
    report = camgen.build(source, tmp_path, only=["step"], force=True)
    results = report.results["wedge"]
    solid = cq.importers.importStep(str(tmp_path / "wedge.step")).val()
    box, (x, y) = solid.BoundingBox(), results["landing_point_mm"]
    ahead, up, z = 1 if rotation == "cw" else -1, 1 if action == "raise" else -1, box.zmax - 1

    # A butt that comes along the travel meets metal at the landing point, and none before it.
    path = cq.Edge.makeLine((x - 100 * ahead, y, z), (x + 100 * ahead, y, z))
    met = min(ahead * vertex.X for vertex in solid.intersect(path).Vertices())
    assert ahead * met == pytest.approx(x, abs=1e-4)
    # The face then drives it at the angle, until it clears all the metal at the butt's level.
    on = x + ahead, y + up * math.tan(math.radians(50))
    assert solid.isInside((on[0] + 0.01 * ahead, on[1], z))
    assert not solid.isInside((on[0] - 0.01 * ahead, on[1], z))
    level = solid.intersect(cq.Face.makePlane(400, 400, (x, y, z))).BoundingBox()
    last = level.ymax if action == "raise" else level.ymin
    assert up * (last - y) == pytest.approx(9.5, abs=1e-3)
    assert (results["lift_mm"], results["exit_point_mm"][1]) == pytest.approx((9.5, last), abs=1e-3)


def test_a_wedge_without_lift_reports_the_one_that_it_has():
    wedge = {"form": "plate", "slot": "open", "strip_width": 2, "slot_length": 14}
    results = study(camgen.load({"wedge": wedge})).results["wedge"]
    assert results["lift_mm"] == pytest.approx(34.5 * math.sin(math.radians(56)))


@pytest.mark.parametrize(("given", "longest"), [(25, 25), (48, 48), (9, 17)])
def test_the_face_is_lengthened_for_its_slot_no_further_than_asked(given, longest):
    request = WedgeRequest(camgen.load(design({"face_length": given})))
    face = request.shape(1.5, float(request.slot_lengths[-1])).face_length
    assert face == pytest.approx(longest, abs=0.1) and (face <= given or given == 9)


def test_the_sized_strip_holds_between_the_steps_of_resistance_and_at_its_tolerance():
    request, shape, worst = sized().request, sized().model.shape, sized().worst
    assert max(request.allowed(shape.slot_width).usage(worst).values()) <= 1
    for depth in (shape.strip_depth - 0.015, shape.strip_depth + 0.015):
        made = WedgeDynamics(request, WedgeModel(request, request.shape(depth, shape.slot_length)))
        found = made.outcomes_of(made.cases(np.linspace(0.6, 2, 45)))
        assert found.peak_force.max() <= 1.05 * worst.impact
        assert found.deflection.max() <= 1.01 * worst.deflection
        assert found.stress.max() <= 1.03 * worst.stress


def test_a_loose_tolerance_is_checked_as_the_thinnest_strip_that_it_allows():
    loose, thinnest = (
        dynamics_of(design(PLATE | {"strip_width": width, "strip_tolerance": tolerance})).worst
        for width, tolerance in ((2, 0.1), (1.9, 0.001))
    )
    assert loose.deflection == pytest.approx(thinnest.deflection, rel=0.04)
    assert loose.frequency == pytest.approx(thinnest.frequency, rel=0.02)


def test_it_is_sized_for_the_hardest_blow_and_not_the_first():
    request = sized().request
    softer = WedgeDynamics(request, size_for_first_impact(request)[0])
    assert softer.model.response.impact < sized().model.response.impact
    assert softer.worst.impact > 1.05 * sized().worst.impact


def test_a_run_out_sets_the_needle_down_where_a_square_exit_throws_it():
    rounded, square = (
        dynamics_of(design(PLATE | {"run_out": radius}, resistance_N=2)) for radius in (3, None)
    )
    assert rounded.outcomes.exit_speed.max() < 50 < 1200 < square.outcomes.exit_speed.min()
    assert rounded.overshoot == pytest.approx((0, 0), abs=0.01)
    assert square.overshoot[0] > 0.25


@pytest.mark.parametrize(("action", "up"), [("lower", -1), ("raise", 1)])
def test_the_working_face_in_the_frame_of_the_travel(action, up):
    face = study(
        camgen.load(design(PLATE | {"action": action}, "ccw", resistance_N=0.3))
    ).working_face()
    line, arc = face.edges
    assert line.start_heading == pytest.approx(up * math.radians(50))
    assert Segment(line.start, (0, 0)).start_heading == pytest.approx(line.start_heading)
    assert arc.start_heading == pytest.approx(line.end_heading)
    assert (arc.radius, arc.end_heading, arc.end[1]) == pytest.approx((2, 0, up * 9.5), abs=1e-9)
    assert all(up * one.height > 9.5 and up * one.speed > 0 for one in face.departures)
    assert study(camgen.load({"wedge": {"angle": 70}})).working_face() is None
