"""What the operator of a four-axis job is told, in the program and on its set-up sheet."""

import math

from camgen.machining.planning.toolpath import Toolpath
from camgen.machining.post import Post
from camgen.machining.posting.program import Program
from camgen.machining.setup import instructions
from camgen.machining.setup.drum import Drum
from camgen.machining.setup.hardening import blank_condition
from camgen.machining.setup_sheets.flat import (
    fact_table,
    operation_table,
    path_shapes,
    tool_table,
    work_shapes,
)
from camgen.model.content import Content, Scene, Section, Table


def drum_instructions(drum: Drum, post: Post) -> list[tuple[str, str]]:
    setup, axis, along = drum.setup, drum.axis.axis, drum.along
    blank = setup.machining.rotary
    left, bottom, right, top = setup.stock
    across = "Y" if along == "X" else "X"
    turning = "clockwise" if drum.sense > 0 else "anticlockwise"
    angle = (right - left) / drum.radius
    stock = (
        f"Turn a ring to diameters of {2 * drum.radius:.10g} and "
        f"{2 * drum.outer_radius:.10g} mm, and {top - bottom:g} mm long. Saw from it a sector of "
        f"{math.degrees(angle):.2f} deg and no larger, which is "
        f"{angle * drum.outer_radius:.1f} mm round its convex side"
    )
    seat = f"its concave side on a spoil drum of {2 * drum.radius:.10g} mm that runs true on {axis}"
    if instructions.is_roughed(setup):
        stock = f"{instructions.describe_blank(setup)}, placed as it was for roughing"
    if setup.holding == "bonded":
        holding = f"Glue the whole blank with {seat}"
    elif instructions.is_roughed(setup):
        holding = f"Screw the part with {seat}, and clock it"
    else:
        holding = f"Hold the blank with {seat}, by clamps at its ends below its top, until the stop"
    notes = [instructions.describe_angles(drum, post), *instructions.cautions(setup, post)]
    return [
        ("Blank", stock),
        ("Material", blank_condition(setup)),
        ("Holding", holding),
        ("Work zero", f"{across}0 Z0 is the rotary axis, which is parallel to {along}"),
        (
            "Position",
            f"The blank runs from {along} {blank.position:g} to {blank.position + top - bottom:g} "
            f"mm, and its middle is at the top at {axis} {blank.angle:g}",
        ),
        (
            "Direction",
            f"A rising {axis} must turn the work {turning}, seen from the plus end of {along}. "
            "Otherwise the part comes out mirrored",
        ),
        *(("Note", note) for note in notes if note),
    ]


def rotary_sheet(program: Program, flat: Toolpath, drum: Drum, post: Post) -> Section:
    """The set-up sheet. `flat` is the toolpath before it was wrapped."""
    setup = drum.setup
    facts = [
        *drum_instructions(drum, post),
        ("Below the part", f"Tools go up to {setup.spoil_depth:g} mm into the drum"),
    ]
    own = tuple(operation for operation in flat if operation.tool in program.tools)
    shapes = [*work_shapes(setup), *(shape for one in own for shape in path_shapes(one))]
    caption = "The tool's centre, unrolled. It is seen from the convex side, so it mirrors the DXF."
    blocks: list[Content] = [
        fact_table(facts, setup, post),
        *([_screws(drum)] if setup.screws else []),
        tool_table(Program(program.file, program.text, own), setup),
        operation_table(program),
        Scene("Toolpath", tuple(shapes), caption=caption),
    ]
    return Section(f"Set-up sheet: {program.file}", tuple(blocks))


def _screws(drum: Drum) -> Table:
    rows = tuple(
        (
            f"M{screw.size:g}",
            f"{screw.centre[1] + drum.shift:.3f}",
            f"{math.degrees(drum.reading(screw.centre[0])):.3f}",
            f"Ø{screw.head_diameter:g} × {screw.head_height:g}",
        )
        for screw in drum.setup.screws
    )
    return Table(
        "Screws",
        ("Thread", f"{drum.along}, mm", f"{drum.axis.axis}, °", "Head and washer at most, mm"),
        rows,
        "Tap the drum toward its axis at these places beforehand, and relieve each thread for its "
        f"first {drum.setup.spoil_depth:g} mm, where a tool breaks through.",
    )
