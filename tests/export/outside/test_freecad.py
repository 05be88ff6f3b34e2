"""FreeCAD reads every STEP of every template. Volumes come from the outlines, with no kernel."""

import json
import math
import os
import subprocess
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import shapely
from shapely import affinity

import camgen
from camgen.export.solids.step_file import export_assembly_step, export_part_step
from camgen.geometry.outline import to_points
from camgen.model.body import BentBody, BlockBody, FlatBody, WrappedBody
from camgen.stamp import Stamp
from tests.support.evaluations import evaluated
from tests.support.plates import loops_of
from tests.support.programs import outside_program
from tests.support.sheets import TEMPLATE_NAMES


@cache
def plan(part):
    through = (one.loop for one in part.cutouts if not one.is_blind)
    outer, *inner = (to_points(loop, 1e-4) for loop in (part.outline, *through))
    return shapely.Polygon(outer, inner)


def box_of(area, thickness):
    left, bottom, right, top = area.bounds
    return np.array([(left, bottom, -thickness), (right, top, 0)])


def block_volume(part):
    """The metal under the face, strip by strip, less what is taken from the back."""
    form, groove, body = part.body, part.cutouts[0], plan(part)
    left, bottom, right, top = body.bounds
    x = np.linspace(left, right, 101)
    strips = shapely.box(x[:-1], bottom, x[1:], top)
    grooved = shapely.area(
        shapely.intersection(strips, shapely.Polygon(to_points(groove.loop, 1e-4)))
    )
    aside = (x[:-1] + x[1:] - left - right) / 2
    face = form.radius - np.sqrt(form.radius**2 - aside**2) - form.sag
    front = shapely.area(strips) @ (part.thickness + face) - grooved @ (groove.depth + face)
    back = (
        body.intersection(shapely.Polygon(to_points(one.wall, 1e-4))).area * one.depth
        for one in (*part.back_holes, part.keyway)
    )
    return front - sum(back)


@cache
def volume(part):
    if isinstance(part.body, BlockBody):
        return block_volume(part)
    area, thickness = plan(part).area, part.thickness
    drilled = sum(math.pi * hole.diameter**2 / 4 for hole in part.holes)
    if isinstance(part.body, WrappedBody):
        area *= 1 + thickness / 2 / part.body.radius
    if isinstance(part.body, BentBody):
        bend = part.body
        middle = bend.angle * (bend.inner_radius + thickness / 2)
        area += math.dist(bend.start, bend.end) * (middle - bend.allowance)
    sunk = sum(
        plan(part).intersection(shapely.Polygon(to_points(one.loop, 1e-4))).area * one.depth
        for one in part.cutouts
        if one.is_blind
    )
    return (area - drilled) * thickness - sunk


def test_every_step_is_valid_named_and_of_the_right_size_in_millimetres(tmp_path):
    program = outside_program("freecadcmd", "freecad-python3")
    parts, assemblies = {}, {}
    for template in TEMPLATE_NAMES:
        evaluation, stamp = evaluated(camgen.load(template)), Stamp("Клин", "0123ABCD")
        for part in evaluation.parts:
            parts[name := f"{template}.{part.name}.step"] = part
            (tmp_path / name).write_bytes(export_part_step(part, stamp))
        for stem, assembly in evaluation.assemblies.items():
            assemblies[name := f"{template}.{stem}.step"] = assembly
            (tmp_path / name).write_bytes(export_assembly_step(assembly, stem, stamp))
    script = Path(__file__).with_name("freecad_survey.py")
    own_settings = os.environ | {"HOME": str(tmp_path)}
    subprocess.run(
        [program, script], cwd=tmp_path, env=own_settings, check=True, capture_output=True
    )
    surveys = json.loads((tmp_path / "survey.json").read_text())
    assert len(parts) >= 15
    assert len(assemblies) >= 3

    for name, part in parts.items():
        (solid,) = surveys[name]
        assert (solid["name"], solid["valid"]) == (part.name, True)
        assert solid["volume"] == pytest.approx(volume(part), rel=0.0005), name
        if part.body == FlatBody():
            box = box_of(plan(part), part.thickness)
            assert np.array(solid["box"]) == pytest.approx(box, abs=0.002), name
        if isinstance(part.body, BlockBody):
            # Sides, lands, floor, keyway and hole; and a wall for each stretch between corners.
            assert solid["faces"] <= 15 + sum(len(face.edges) for face in part.faces) <= 21, name
        elif not isinstance(part.body, BentBody):
            floors = sum(one.is_blind for one in part.cutouts)
            edges = sum(map(len, loops_of(part)))
            assert solid["faces"] <= edges + len(part.holes) + floors + 2, name

    for name, assembly in assemblies.items():
        solids = sorted(surveys[name], key=lambda one: (one["name"], one["box"][1][2]))
        members = sorted(assembly.members, key=lambda one: (one.part.name, one.position[2]))
        for solid, member in zip(solids, members, strict=True):
            assert (solid["name"], solid["valid"]) == (member.part.name, True), name
            assert solid["volume"] == pytest.approx(volume(member.part), rel=0.0005), name
            if member.part.body == FlatBody():
                turned = affinity.rotate(plan(member.part), member.angle, (0, 0), use_radians=True)
                box = box_of(turned, member.part.thickness) + member.position
                assert np.array(solid["box"]) == pytest.approx(box, abs=0.002), name
