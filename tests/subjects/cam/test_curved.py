import math

import numpy as np
import pytest
import shapely

import camgen
from camgen.geometry.contour import closed_contour
from camgen.geometry.outline import reverse, to_points
from camgen.model.body import WrappedBody
from camgen.model.features import Cutout
from camgen.model.part import Part
from camgen.pipeline.check import evaluate
from camgen.stamp import Stamp
from tests.support.checks import checks_of, results_of, study_checks_of
from tests.support.exact import distances, exact_face
from tests.support.tracks import failures


def read_back(part, folder):
    import cadquery as cq

    from camgen.export.solids.step_file import export_part_step

    path = folder / "part.step"
    path.write_bytes(export_part_step(part, Stamp("test", "0")))
    return cq.importers.importStep(str(path)).val()


def unrolled_wall(solid, radius):
    """Points all over the one free-form face, as (arc at `radius`, y), and their own radii."""
    from OCP.BRepAdaptor import BRepAdaptor_Surface

    (wall,) = [face for face in solid.Faces() if face.geomType() == "BSPLINE"]
    surface = BRepAdaptor_Surface(wall.wrapped)
    along = np.linspace(surface.FirstUParameter(), surface.LastUParameter(), 701)
    across = np.linspace(surface.FirstVParameter(), surface.LastVParameter(), 3)
    x, y, z = np.array([surface.Value(u, v).Coord() for u in along for v in across]).T
    return np.column_stack([radius * np.arctan2(x, radius - z), y]), np.hypot(x, radius - z)


@pytest.mark.parametrize(("diameter", "gap"), [(450, 0.2), (450, 0), (40, 1)])
def test_the_solid_follows_the_papers_profile_around_the_cylinder(diameter, gap, tmp_path):
    values = {"cam.shape": "segment", "machine.diameter": diameter, "cam.gap": gap}
    radius = diameter / 2 + gap
    upper, lower = evaluate(camgen.load("ko2-cam", values)).parts
    for side, part in (("upper", upper), ("lower", lower)):
        points, radii = unrolled_wall(read_back(part, tmp_path), radius)
        exact = exact_face(side, d=10 * radius / (diameter / 2))
        assert distances(points, exact).max() < 0.0001
        assert (radii.min(), radii.max()) == pytest.approx((radius, radius + 4), abs=0.0001)
        assert points[:, 0].max() / radius == pytest.approx(20 / (diameter / 2))


@pytest.mark.parametrize("index", [0, 1])
def test_the_templates_solids(index, tmp_path):
    part = evaluate(camgen.load("ko2-track")).parts[index]
    solid = read_back(part, tmp_path)
    points, _ = unrolled_wall(solid, 225.2)
    assert distances(points, to_points(part.faces[0].edges, 1e-6)).max() < 0.0001
    kinds = sorted(face.geomType() for face in solid.Faces())
    assert solid.isValid() and kinds == ["BSPLINE", *["CYLINDER"] * 6, *["PLANE"] * 3]
    # Pappus, less the holes.
    area = shapely.Polygon(to_points(part.outline, 1e-6)).area * 227.2 / 225.2
    area -= sum(math.pi * hole.diameter**2 / 4 for hole in part.holes)
    assert solid.Volume(1e-7) == pytest.approx(4 * area, rel=2e-5)


def test_any_outline_wraps_beyond_a_half_turn(tmp_path):
    outline = closed_contour((-10, 0), (90, 0, 0.4), (90, 20), (0, 25))
    window = reverse(closed_contour((10, 5), (70, 5, 1.0), (70, 12), (10, 12)))
    part = Part(
        "ring", "Ring", outline, 3, "steel", features=(Cutout(window),), body=WrappedBody(20)
    )
    area = shapely.Polygon(to_points(outline, 1e-6), [to_points(window, 1e-6)]).area
    assert read_back(part, tmp_path).Volume(1e-7) == pytest.approx(area * 3 * 21.5 / 20, rel=2e-5)


def test_a_flat_cam_says_how_far_it_leaves_the_cylinder():
    assert results_of("ko2-cam")["cam"]["departure_mm"] == pytest.approx(10**2 / 450, rel=1e-3)
    assert study_checks_of("ko2-cam", {"cam.d": 40})["cam.departure"].status == "note"


def test_a_track_longer_than_the_cylinder_fails():
    small = camgen.load("ko2-track", {"machine.diameter": 11})
    assert evaluate(small).parts == []
    (fix,) = checks_of(small)["cam.arc"].fixes
    assert fix["machine.diameter"] == pytest.approx(35 / np.radians(359) * 2, abs=0.05)
    assert "cam.arc" not in failures(study_checks_of(small, fix))
