"""What the operator is told about a block's set-ups, in the program and on its sheet."""

import math

from camgen.geometry.contour import Point
from camgen.machining.post import Post
from camgen.machining.setup.block import SKIN, BlockFront, blank_height
from camgen.machining.setup.fixture import BlockFixture, fixture_for
from camgen.machining.setup.hardening import blank_condition, hardening_notes
from camgen.machining.setup.instructions import cautions, control_notes
from camgen.machining.setup.plan import Setup


def back_instructions(setup: Setup, post: Post) -> list[tuple[str, str]]:
    """Return the items and their texts for the back."""
    part, (left, bottom, right, top) = setup.part, setup.stock
    notes = cautions(setup, post)
    if not setup.threaded:
        notes.append("Tap before the next set-up, as its fixture holds the block by the thread")
    if part.cutouts:
        notes.append("The keyway is milled to the middle of H7. Gauge it before you open the vice")
    return [
        (
            "Blank",
            f"{right - left:g} x {top - bottom:g} x {blank_height(setup)} mm, and at most "
            f"{SKIN:g} mm thicker",
        ),
        ("Material", blank_condition(setup)),
        (
            "Holding",
            f"Grip the blank in a vice, with the jaws at least "
            f"{math.ceil(10 * (SKIN + part.thickness + setup.spoil_depth)) / 10:g} mm below its "
            "top. What they grip is the carrier, which the next set-up mills away",
        ),
        (
            "Work zero",
            f"The lower left corner of the blank is at {_place((left, bottom), setup)}, and its "
            f"top at Z {SKIN:g} mm. Z0 becomes the back of the block",
        ),
        *(("Note", note) for note in notes),
    ]


def front_instructions(front: BlockFront, post: Post) -> list[tuple[str, str]]:
    """Return the items and their texts for the front."""
    setup, block = front.setup, front.setup.part
    fixture, is_hard = fixture_for(block), setup.machining.operations == "finish"
    blank = f"The block with its back finished, and its carrier up to Z {setup.proud:.4g} mm"
    if is_hard:
        blank = f"The roughed block, with {_allowances(front)}"
    return [
        ("Blank", blank),
        ("Material", blank_condition(setup)),
        ("Holding", _holding(fixture, is_hard)),
        ("Work zero", _zero(fixture, setup)),
        *(("Note", note) for note in _notes(front, post)),
    ]


def _holding(fixture: BlockFixture, is_hard: bool) -> str:
    seat = "on the dowels"
    if fixture.key:
        seat = "on the key. Push it toward plus Y against the key, and left against the stop"
    way = "The wrong way round, it cannot be screwed down"
    if not fixture.is_one_way:
        way = "It also fits the wrong way round, so mark its plus Y edge in the first set-up"
    turn = (
        "Use the fixture that it was roughed on. Set the block"
        if is_hard
        else ("Remove the burrs and turn the block over about Y. Set it")
    )
    return f"{turn} back down {seat}, and screw it from below. {way}"


def _zero(fixture: BlockFixture, setup: Setup) -> str:
    if fixture.key and fixture.stop:
        x, y = (
            _figure(at - zero)
            for at, zero in zip((fixture.stop[0], fixture.key[0]), setup.zero, strict=True)
        )
        where = f"Clock the key along X. Its minus Y flank is at Y {y}, and the stop at X {x} mm"
    else:
        first, second = (_place(hole.centre, setup) for hole in fixture.dowels)
        where = f"Clock the dowels, at {first} and at {second}"
    return f"{where}. The top of the fixture is at Z {-setup.part.thickness:g} mm"


def _notes(front: BlockFront, post: Post) -> list[str]:
    setup, block = front.setup, front.setup.part
    operations, notes = setup.machining.operations, []
    if operations == "all":
        notes += hardening_notes(setup)
    if operations == "rough":
        notes.append(f"Roughing only. It leaves {_allowances(front)}. The floor is to depth")
    if operations != "all" and block.is_hardened:
        fits = "keyway" if block.keyway else "dowel holes"
        first = "Harden the block next. Then" if operations == "rough" else "Before this program,"
        notes.append(
            f"{first} lap or grind its back just flat, lap the {fits} to H7, and grind the sides "
            "if the width has grown. Each was cut to size while soft"
        )
    if front.face_cutter.kind == "ball mill":
        notes.append("The Z of the ball mill is that of its tip")
    if operations != "rough":
        notes.append("Polish the walls to the drawing, and break the edges of the face by hand")
    notes.append("Another block of the set may need other cutters under the same numbers")
    return notes + control_notes(setup, post)


def _allowances(front: BlockFront) -> str:
    setup = front.setup
    return f"{setup.allowance:g} mm on each wall and {setup.machining.allowance:g} mm on the face"


def _place(point: Point, setup: Setup) -> str:
    return f"X {_figure(point[0] - setup.zero[0])} Y {_figure(point[1] - setup.zero[1])} mm"


def _figure(length: float) -> str:
    return f"{round(length, 4) + 0:.10g}"
