"""The set-up sheets of a grooved block, and the sizes of its fixture."""

import math
from dataclasses import replace

import numpy as np

from camgen.geometry.contour import Point, circle
from camgen.geometry.outline import bounds, to_points
from camgen.machining.post import Post
from camgen.machining.posting.program import Program
from camgen.machining.setup.block import BlockFront
from camgen.machining.setup.block_instructions import back_instructions, front_instructions
from camgen.machining.setup.fixture import BlockFixture, fixture_for
from camgen.machining.setup.plan import Setup
from camgen.machining.setup_sheets.flat import (
    fact_table,
    from_zero,
    operation_table,
    tool_table,
    toolpath_picture,
)
from camgen.model.block import body_of, middle_of
from camgen.model.content import Content, Label, Scene, Section, Shape, Table
from camgen.model.picture import PICTURE_TOLERANCE, part_shapes

_PLATE_RIM, _PLATE_THICKNESS, _STOP = 15.0, 15.0, 6.0
_SHORT = 0.5
"""How far a key, a dowel or a screw stays from the end of what it enters."""


def back_sheet(program: Program, setup: Setup, post: Post) -> Section:
    blocks = (
        fact_table(back_instructions(setup, post), setup, post),
        tool_table(program, setup),
        operation_table(program),
        toolpath_picture(program, setup),
    )
    return Section(f"Set-up sheet: {program.file}", blocks)


def front_sheet(program: Program, front: BlockFront, post: Post, *, is_first: bool) -> Section:
    """The sheet of one file. The first of a set-up's files has the fixture."""
    setup, left = front.setup, front.left_on_face
    depths = {
        front.face_cutter: front.face_cutter.radius,
        front.groove_rougher: setup.depth + left,
    } | ({setup.rougher: setup.proud + body_of(setup.part).sag} if setup.rougher else {})
    blocks: list[Content] = [fact_table(front_instructions(front, post), setup, post)]
    if is_first:
        fixture = fixture_for(setup.part)
        blocks += [_fixture_table(fixture, front), _fixture_picture(fixture, setup)]
    blocks += [tool_table(program, replace(setup, proud=0.0), depths), operation_table(program)]
    # The face's passes would hide the groove's.
    in_groove = front.groove_rougher, setup.walls[0].tool
    for title, is_groove in (("Toolpath of the face", False), ("Toolpath of the groove", True)):
        if own := tuple(one for one in program.operations if (one.tool in in_groove) == is_groove):
            picture = toolpath_picture(replace(program, operations=own), setup)
            blocks.append(replace(picture, title=title))
    return Section(f"Set-up sheet: {program.file}", tuple(blocks))


def _fixture_table(fixture: BlockFixture, front: BlockFront) -> Table:
    setup, keyway = front.setup, front.setup.part.keyway
    left, bottom, right, top = _plate(setup)
    size = f"{right - left:g} × {top - bottom:g} × {_PLATE_THICKNESS:g}, with its top ground flat"
    rows = [("Plate, lower left corner", size, (left, bottom))]
    if fixture.key and fixture.stop and keyway:
        (low, high), depth = fixture.key, keyway.depth
        key = f"{high - low:.6g} h6 wide, {_shorter(depth):g} high, along X"
        rows.append(("Key, middle", key, (middle_of(setup.part), (low + high) / 2)))
        stop = f"Ø{_STOP:g} pin, at most {front.stop_height:g} high"
        rows.append(("Stop, where it touches", stop, fixture.stop))
    rows += [
        (f"{kind} dowel", f"Ø{at.diameter:g} g6, {_shorter(at.depth):g} high", at.centre)
        for kind, at in zip(("Round", "Diamond"), fixture.dowels, strict=False)
    ]
    rows += [
        (
            "Screw, from below",
            f"{at.thread_name} in a hole of Ø{at.thread + _SHORT:.3g}, standing out by "
            f"{_shorter(at.thread_depth):g} at most",
            at.centre,
        )
        for at in fixture.screws
    ]
    return Table(
        "Fixture",
        ("Item", "Size, mm", "X, mm", "Y, mm"),
        tuple((item, size, *from_zero(at, setup)) for item, size, at in rows),
        "One fixture serves every block of the set, soft and hard. The plate's sizes are assumed. "
        "Hold it so that the screw can be reached, with nothing higher than the key, the stop or "
        "the dowels near the block.",
    )


def _fixture_picture(fixture: BlockFixture, setup: Setup) -> Scene:
    def disc(centre: Point, diameter: float) -> Shape:
        return Shape(to_points(circle(centre, diameter / 2), PICTURE_TOLERANCE), "accent")

    def box(left: float, bottom: float, right: float, top: float) -> Shape:
        corners = [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]
        return Shape(np.array(corners), "stock")

    plate = _plate(setup)
    shapes, names = [box(*plate)], [("Screw", at.centre) for at in fixture.screws]
    if fixture.key and fixture.stop:
        (low, high), pin = fixture.key, (fixture.stop[0] - _STOP / 2, fixture.stop[1])
        shapes += [replace(box(plate[0], low, plate[2], high), style="accent"), disc(pin, _STOP)]
        names += [("Key", (plate[2] - _PLATE_RIM / 2, (low + high) / 2)), ("Stop", pin)]
    shapes += [disc(at.centre, at.diameter) for at in fixture.dowels]
    names += [("Dowel", at.centre) for at in fixture.dowels]
    shapes += [replace(disc(at.centre, at.thread + _SHORT), style="hole") for at in fixture.screws]
    shapes += [replace(shape, style="line") for shape in part_shapes(setup.part)]
    caption = "From above, in the frame of the DXF, with the block and its groove in outline."
    return Scene("Fixture", tuple(shapes), tuple(Label(*name) for name in names), caption)


def _plate(setup: Setup) -> tuple[float, float, float, float]:
    left, bottom, right, top = bounds(setup.part.outline)
    return (
        math.floor(left) - _PLATE_RIM,
        math.floor(bottom) - _PLATE_RIM,
        math.ceil(right) + _PLATE_RIM,
        math.ceil(top) + _PLATE_RIM,
    )


def _shorter(depth: float) -> float:
    return round(max(depth - _SHORT, depth / 2), 2)
