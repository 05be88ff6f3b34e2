"""Folding any flat pattern, measured against closed forms."""

import math

import numpy as np
import pytest

from camgen.errors import OutputError
from camgen.export.solids.bodies import solid_of
from camgen.geometry.contour import closed_contour
from camgen.model.body import BentBody
from camgen.model.features import Cutout, Hole
from camgen.model.part import Part


def bracket(degrees, holes=()):
    """30 by 20 and 2 thick; the half above y = 10 folds. Its neutral layer is the mid-plane."""
    angle = math.radians(degrees)
    outline = closed_contour((0, 0), (30, 0), (30, 20), (0, 20))
    bend = BentBody((0, 10), (30, 10), angle, 1.5, 2.5 * angle)
    return Part("bracket", "Bracket", outline, 2, "steel", features=holes, body=bend)


@pytest.mark.parametrize("degrees", [30, 90, 135])
def test_a_fold_keeps_its_volume_and_has_true_radii(degrees):
    part = bracket(degrees, (Hole((15, 17), 3),))
    solid = solid_of(part)
    assert solid.Volume() == pytest.approx(2 * (600 - math.pi * 1.5**2))
    radii = {round(edge.radius(), 6) for edge in solid.Edges() if edge.geomType() == "CIRCLE"}
    assert radii == {1.5, 3.5}
    corners = np.array([(x, y, z) for x in (0, 30) for y in (0, 20) for z in (0, -2)], float)
    made = np.array([vertex.toTuple() for vertex in solid.Vertices()])
    for corner in part.body.place(corners[:, :2], -corners[:, 2]):
        assert np.linalg.norm(made - corner, axis=1).min() < 1e-6


def test_a_right_angle_stands_where_the_bend_deduction_puts_it():
    box, leg = solid_of(bracket(90)).BoundingBox(), 10 - 2.5 * math.pi / 4
    assert (box.ymin, box.ymax) == pytest.approx((0, leg + 3.5), abs=1e-6)
    assert (box.zmin, box.zmax) == pytest.approx((-2, leg + 1.5), abs=1e-6)


def test_a_window_right_across_the_bend_folds():
    window = closed_contour((10, 5), (10, 15), (20, 15), (20, 5))
    assert solid_of(bracket(90).with_features(Cutout(window))).Volume() == pytest.approx(1000)


def test_a_hole_in_the_bend_is_refused_and_not_filled():
    with pytest.raises(OutputError, match="out of the bend zone"):
        solid_of(bracket(90, (Hole((15, 10), 1),)))
