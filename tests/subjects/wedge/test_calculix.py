"""The exported wedge in an outside solver, on a mesh of its own."""

import math

import numpy as np
import pytest

from camgen.export.solids.bodies import solid_of
from tests.support.calculix import bricks_of
from tests.support.wedges import KINDS, on_default_machine, published

SIN, COS = math.sin(math.radians(56)), math.cos(math.radians(56))
FORCE_PER_LOAD = SIN + 0.17 * COS


def bricks(evaluation, butts):
    return bricks_of(*evaluation.parts, butts)


@pytest.mark.parametrize(("form", "slot"), KINDS)
def test_compliance_stress_and_frequency(form, slot, tmp_path):
    evaluation, landing = published(form, slot), 18 if slot == "closed" else 1.5
    claimed, wedge = evaluation.studies["wedge"].results["wedge"], bricks(evaluation, [landing])
    assert math.degrees(wedge.angle) == pytest.approx(56)
    shares, load = wedge.line_load(landing), claimed["force_N"] / FORCE_PER_LOAD
    moved, stress = wedge.solve(tmp_path, load * shares)
    assert claimed["normal_compliance_mm_N"] == pytest.approx(shares @ moved / load, rel=0.03)
    assert claimed["deflection_mm"] == pytest.approx(shares @ moved * SIN, rel=0.03)
    assert claimed["stress_MPa"] == pytest.approx(stress.max(), rel=0.12)
    assert claimed["natural_frequency_Hz"] == pytest.approx(wedge.frequency(tmp_path), rel=0.04)


def test_the_running_butts(tmp_path):
    evaluation = on_default_machine()
    butts = np.arange(18, 36, math.pi * 450 / 1224 / COS)
    claimed, wedge = evaluation.studies["wedge"].results["wedge"], bricks(evaluation, butts)
    shares = np.array([wedge.line_load(at) for at in butts])
    # 1 N of resistance over K = 0.1484.
    forces = claimed["force_N"] * shares[0] + shares.sum(axis=0) / 0.1484
    moved, stress = wedge.solve(tmp_path, forces / FORCE_PER_LOAD)
    assert claimed["deflection_mm"] == pytest.approx((shares @ moved).max() * SIN, rel=0.03)
    assert claimed["stress_MPa"] == pytest.approx(stress.max(), rel=0.12)


def test_stiffening_against_a_large_displacement_run(tmp_path):
    evaluation = published("plate", "closed")
    wedge = bricks(evaluation, [18])
    load = (
        wedge.line_load(18)
        * evaluation.studies["wedge"].results["wedge"]["force_N"]
        / FORCE_PER_LOAD
    )
    linear, large = (load @ wedge.solve(tmp_path, load, large)[0] for large in (False, True))
    claimed = next(check.value for check in evaluation.checks if check.id == "wedge.linear")
    # The load at a given deflection is claimed; this is the deflection at a given load.
    assert claimed * (large / linear) ** 2 == pytest.approx(linear / large - 1, rel=0.15)


@pytest.mark.parametrize(("form", "slot"), KINDS)
def test_the_bricks_fill_the_exported_solid(form, slot):
    evaluation = published(form, slot)
    wedge, solid = bricks(evaluation, []), solid_of(evaluation.parts[0])
    in_front = wedge.flat[:, 1] < wedge.holes[:, 1].min() - 3
    points = wedge.in_part_frame(wedge.nodes[in_front & (wedge.flat[:, 0] < 36.001)])
    assert all(solid.isInside(tuple(point), 1e-4) for point in points[:: len(points) // 60])
    assert points[:, 2].max() == pytest.approx(solid.BoundingBox().zmax, abs=1e-4)
    x, y = evaluation.studies["wedge"].results["wedge"]["landing_point_mm"]
    z = points[:, 2].max() - 1
    assert solid.isInside((x + 0.01, y, z)) and not solid.isInside((x - 0.01, y, z))
