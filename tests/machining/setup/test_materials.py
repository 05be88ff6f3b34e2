"""Notes and cutting speeds follow the material."""

import math

import pytest

import camgen
from camgen.design.materials import BUILT_IN, asks_for_hardening
from camgen.design.values import fingerprint
from camgen.export.drawing.heading import Heading
from camgen.export.drawing.part_geometry import PartGeometry
from camgen.export.drawing.part_sheet import part_sheet
from camgen.stamp import Stamp
from tests.support.plates import failures, machined
from tests.support.routings import setup_of
from tests.support.simulated import machining_with, parts_of

OWN = {"elastic_modulus_GPa": 3.5, "poisson": 0.36, "density_kg_m3": 1240}
OWN |= {"tensile_MPa": 50, "yield_MPa": 45}


def design_of(material, **materials):
    return camgen.load({"cam": {"material": material}, "materials": materials})


def cam_of(material, **materials):
    return parts_of(design_of(material, **materials))[0]


def test_the_built_in_materials():
    found = {name: design_of(name).material(name) for name in BUILT_IN}
    assert {name: one.family for name, one in found.items() if one.family != "steel"} == {
        "brass": "brass", "aluminium": "aluminium", "POM": "plastic", "PLA": "plastic",
    }  # fmt: skip
    hardened = {name for name, one in found.items() if asks_for_hardening(one.hardness)}
    assert hardened == {"100Cr6", "65G", "C67S", "D2"}
    assert "materials.D2" in camgen.check(design_of("d2")).assumed


@pytest.mark.parametrize(
    ("hardness", "is_hardened"),
    [
        ("58-62 HRC", True),
        ("Normalise, then harden to 50 HRC", True),
        ("Закалить до 60 HRC", True),
        ("Do not harden", False),
        ("Pre-hardened, 30 HRC", False),
        ("200 HB", False),
        ("Без закалки", False),
        (" ", False),
    ],
)
def test_which_words_ask_for_hardening(hardness, is_hardened):
    assert asks_for_hardening(hardness) == is_hardened


@pytest.mark.parametrize(("name", "released"), [("pla", "EDFE818A"), ("D2", "C5EB8D07")])
def test_a_saved_material_stays_the_user_s_own_under_a_name_that_is_now_built_in(name, released):
    design = design_of(name, **{name: OWN})
    assert fingerprint(design) == released
    assert (design.material(name).label, design.material(name).hardness) == (name, "")


def test_a_table_that_is_not_whole_changes_the_built_in_material():
    design = design_of("D2", d2={"yield_MPa": 1800})
    assert (design.material("D2").yield_MPa, design.material("D2").density_kg_m3) == (1800, 7700)
    assert fingerprint(camgen.load(design)) == fingerprint(design)


@pytest.mark.parametrize("part", ["brass", "C45", "own"])
def test_nothing_speaks_of_hardening_a_part_that_is_not_hardened(part):
    design = design_of(part, own=OWN)
    part = parts_of(design)[0]
    made = machined(part)
    assert failures(made.checks) == []
    sheet = part_sheet(PartGeometry(part, 0.002), Heading(design.drawing, Stamp("", "")))
    words = f"{made.programs[0].text} {made.sections[0].blocks[:4]} {sheet}".lower()
    assert "remove burrs" in words
    assert not [word for word in ("harden", "anneal", "heat treat") if word in words]
    assert ("soft steel" in words) == (part.family == "steel")


@pytest.mark.parametrize(
    ("material", "keys", "milling", "drilling"),
    [
        ("D2", {}, 80, 15),
        ("D2", {"operations": "finish"}, 50, 15),
        ("brass", {"operations": "finish"}, 180, 45),
        ("aluminium", {}, 250, 60),
        ("own", {}, 120, 30),
        ("own", {"drill": {"speed_m_min": 20}}, 120, 20),
        ("told", {}, 180, 45),
    ],
)
def test_cutting_speeds(material, keys, milling, drilling):
    part = cam_of(material, own=OWN, told=OWN | {"kind": "brass"})
    setup = setup_of(part, machining_with(max_rpm=100_000, **keys))
    speeds = [
        math.pi * tool.diameter * tool.rpm / 1000
        for tool in (setup.rougher, setup.drilled[0].drill)
    ]
    assert speeds == pytest.approx([milling, drilling], rel=0.05)
