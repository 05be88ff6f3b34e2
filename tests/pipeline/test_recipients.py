"""A build's files, grouped for the workshop, the CNC machine and CAD."""

import json
import re
from urllib.parse import unquote

import pytest

import camgen
from camgen.pipeline.folder import KEPT, MANIFEST, publish
from tests.support.programs import camgen as camgen_command

SPLIT = {"machining.operations": "split"}
KINDS = "dxf,drawing,points,gcode,report"


def on_disk(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and path.name != MANIFEST)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


@pytest.fixture(scope="module")
def builds(tmp_path_factory):
    """The same design, built flat and in folders."""
    flat, nested = (tmp_path_factory.mktemp(name) for name in ("flat", "nested"))
    design = camgen.load("ko2-cam", SPLIT)
    camgen.build(design, flat, only=KINDS)
    camgen.build(design, nested, only=KINDS, folders=True)
    return flat, nested


def test_folders_hold_the_same_files(builds):
    flat, nested = map(on_disk, builds)
    places = {path.rpartition("/")[2]: path for path in nested}
    assert places.keys() == flat.keys()
    assert all(flat[name] == nested[places[name]] for name in flat if "report" not in name)
    assert {
        "drawings/cam-upper-drawing.pdf",
        "drawings/cam-upper-drawing.dxf",
        "cnc/cam-upper-soft.nc",
        "cnc/cam-upper.dxf",
        "cad/cam-upper.sldcrv",
        "data/cam-path.csv",
        "report.html",
        "design.toml",
    } < nested.keys()


def test_the_reports_lead_to_every_file(builds):
    for folder in builds:
        report = json.loads((folder / "report.json").read_text())
        assert report["files"] == sorted(on_disk(folder))
        assert all((folder / program["file"]).is_file() for program in report["programs"])
        links = re.findall(r'href="([^#"]+)"', (folder / "report.html").read_text("utf-8"))
        assert sorted(map(unquote, links)) == sorted(set(report["files"]) - {"report.html"})


def test_the_terminal_gives_the_order_of_cutting_and_the_dxf_to_cut_from(tmp_path):
    options = "--set", "machining.operations=split", "--only", KINDS, "--folders"
    lines = camgen_command("build", "ko2-cam", *options, cwd=tmp_path).stdout.splitlines()
    cnc = lines[lines.index("For the CNC machine (in cnc/)") + 1 :]
    assert cnc[0].endswith("(harden between soft and hard): cam-upper-soft.nc, cam-upper-hard.nc")
    assert "to cut from" in cnc[2] and cnc[2].endswith(": cam-upper.dxf, cam-lower.dxf")
    assert "do not cut" in next(line for line in lines if "cam-upper-drawing.dxf" in line)


def test_a_curved_cams_dxf_is_not_offered_for_cutting_flat(tmp_path):
    options = "--set", "cam.shape=segment", "--only", "dxf"
    output = camgen_command("build", "ko2-cam", *options, cwd=tmp_path).stdout
    assert "(do not cut them flat): cam-upper.dxf" in output and "to cut from" not in output


def test_a_change_of_layout_leaves_no_stale_program_and_loses_no_edit(tmp_path):
    publish(tmp_path, {"a.nc": b"flat"})
    publish(tmp_path, {"cnc/a.nc": b"first", "cnc/b.nc": b"first", "cad/a.step": b"first"})
    assert "a.nc" not in on_disk(tmp_path)
    (tmp_path / "cnc/b.nc").write_bytes(b"edited")
    (tmp_path / "cnc/mine.nc").write_bytes(b"mine")
    publish(tmp_path, {"a.nc": b"second"})
    kept = f"{KEPT}/cnc+b.nc.1.bak"
    assert on_disk(tmp_path) == {"a.nc": b"second", "cnc/mine.nc": b"mine", kept: b"edited"}
    assert not (tmp_path / "cad").exists()
