"""STL for printers and R12 DXF for old readers, read back by trimesh and OpenSCAD."""

import io
import math
import subprocess

import cadquery as cq
import ezdxf
import numpy as np
import pytest
import shapely
import trimesh
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps

import camgen
from camgen.geometry.outline import to_points
from camgen.pipeline.job import Product
from camgen.stamp import FAILED
from tests.support.evaluations import evaluated
from tests.support.mountings import EVERY_KIND
from tests.support.programs import outside_program

DESIGNS = {
    "flat": ("ko2-cam", {}),
    "bent": ("ko2-wedge", {}),
    "sunk": (None, EVERY_KIND),
    "curved": (None, EVERY_KIND | {"cam.shape": "segment", "machine.diameter": 200}),
}


def volume_of(solid):
    """Integrated span by span: the kernel's usual rule is 1 % out on a long spline."""
    properties = GProp_GProps()
    BRepGProp.VolumePropertiesGK_s(solid.wrapped, properties, 1e-5, True, True)
    return properties.Mass()


@pytest.mark.parametrize("case", DESIGNS)
def test_a_mesh_is_closed_and_is_the_step_within_the_tolerance(case, tmp_path):
    report = camgen.build(camgen.load(*DESIGNS[case]), tmp_path, only="step,mesh")
    meshes = sorted(tmp_path.glob("*.stl"))
    assert {path.stem for path in meshes} == {path.stem for path in tmp_path.glob("*.step")} - {
        "assembly"
    }
    assert report.fingerprint.encode() in meshes[-1].read_bytes()[:80]
    for path in meshes:
        mesh, solid = trimesh.load(path), cq.importers.importStep(str(path.with_suffix(".step")))
        assert mesh.is_watertight and mesh.is_winding_consistent
        assert mesh.volume == pytest.approx(volume_of(solid.val()), rel=1e-4)
    # A facet is furthest from a curved surface at the middle of an edge.
    lengths = mesh.edges_unique_length
    edges = np.random.default_rng(0).choice(mesh.edges_unique, 25, p=lengths / lengths.sum())
    (shell,) = solid.val().Shells()
    middles = mesh.vertices[edges].mean(axis=1)
    assert max(shell.distance(cq.Vertex.makeVertex(*at)) for at in middles) < 0.002


def test_meshes_come_only_when_asked_for_and_change_no_fingerprint(tmp_path, monkeypatch):
    # Only the kernel's files matter here, and the others are slow to make.
    monkeypatch.setattr("camgen.pipeline.build._produce", lambda kind, job: Product())

    def built(only=None, **machining):
        report = camgen.build(camgen.load("ko2-cam", {"machining": machining}), tmp_path, only=only)
        return {name.rpartition(".")[2] for name in report.files}, report.fingerprint

    (usual, fingerprint), (asked, same) = built(), built(mesh=True, dxf="r12")
    assert (asked - usual, same) == ({"stl"}, fingerprint)
    assert built("mesh")[0] == {"stl", "toml", "json"}
    assert built("dxf", mesh=True)[0] == {"toml", "json"}


def test_a_failed_design_gets_them_only_by_force_and_stamped(tmp_path):
    design = camgen.load("ko2-cam", {"name": "x" * 99, "cam.d": 6, "machining.dxf": "r12"})
    assert "cam-upper.stl" not in camgen.build(design, tmp_path, only="mesh").files
    report = camgen.build(design, tmp_path, only="mesh,dxf", force=True)
    header = (tmp_path / "cam-upper.stl").read_bytes()[:80].decode()
    assert header.startswith(FAILED) and header.endswith(report.fingerprint)
    assert trimesh.load(tmp_path / "cam-upper.stl").is_watertight
    (mark,) = ezdxf.readfile(tmp_path / "cam-upper.dxf").modelspace().query("TEXT")
    assert mark.dxf.text == FAILED


@pytest.mark.parametrize("case", ["flat", "bent", "sunk"])
def test_openscad_reads_r12_to_size(case, tmp_path):
    source, values = DESIGNS[case]
    design = camgen.load(source, values | {"machining.dxf": "r12"})
    report, part = camgen.build(design, tmp_path, only="dxf"), evaluated(design).parts[0]
    text = (tmp_path / f"{part.name}.dxf").read_text(encoding="ascii")
    document = ezdxf.read(io.StringIO(text))
    assert document.dxfversion == "AC1009" and report.fingerprint in text
    assert {one.dxftype() for one in document.modelspace()} <= {"LINE", "ARC", "CIRCLE"}

    outline, holes = (
        f'import("{part.name}.dxf", layer="{layer}", $fa=0.05, $fs=0.05);'
        for layer in ("CONTOUR", "HOLES")
    )
    (tmp_path / "read.scad").write_text(f"linear_extrude(1) difference() {{ {outline} {holes} }}")
    command = [outside_program("openscad", "openscad"), "-o", "read.stl", "read.scad"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    read = trimesh.load(tmp_path / "read.stl")
    loops = [
        to_points(one.wall, 1e-5) for one in (part.profile, *part.openings) if not one.is_blind
    ]
    exact = shapely.Polygon(loops[0], loops[1:])
    assert read.volume == pytest.approx(exact.area, abs=0.002 * exact.length)
    # OpenSCAD snaps to a grid of 1/1024.
    misses = shapely.distance(exact.boundary, shapely.points(read.vertices[:, :2]))
    assert misses.max() < 0.002 + math.sqrt(2) / 1024


def test_every_dxf_of_a_linkage_is_r12(tmp_path):
    camgen.build(camgen.load("ov7-linkage", {"machining.dxf": "r12"}), tmp_path, only="dxf")
    documents = [ezdxf.readfile(path) for path in tmp_path.glob("*.dxf")]
    assert len(documents) > 5
    for document in documents:
        assert document.dxfversion == "AC1009" and not document.audit().has_errors
        kinds = {one.dxftype() for one in document.modelspace()}
        assert kinds and kinds <= {"LINE", "ARC", "CIRCLE", "TEXT"}
