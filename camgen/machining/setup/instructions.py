"""What the operator is told, in words that serve both the program and the set-up sheet."""

import math

from camgen.design.machining import Machining
from camgen.geometry.contour import Segment
from camgen.geometry.outline import Outline
from camgen.machining.post import Post
from camgen.machining.setup.drum import Drum
from camgen.machining.setup.hardening import blank_condition, hardening_notes
from camgen.machining.setup.holding import SHEET
from camgen.machining.setup.plan import Setup
from camgen.machining.setup.tools import Tool
from camgen.units import INCH

BRIDGE_ON_FACE = (
    "The outline's bridge is not skimmed, and has to lie on a working face. Grind that face "
    "afterwards, or mill the part"
)
GRIP = 5.0
"""Of a carrier in the vice, below the deepest cut."""


def describe_tool(tool: Tool) -> str:
    return f"{tool.diameter:g} mm {tool.kind}, {tool.detail}"


def program_notes(setup: Setup, post: Post) -> list[str]:
    """Return the instructions that open a flat part's program."""
    return [
        f"Blank - {describe_blank(setup)}",
        f"Material - {blank_condition(setup)}",
        describe_zero(setup),
        describe_holding(setup),
        *([f"Waste - {describe_offcuts(setup)}"] if setup.offcuts else []),
        *cautions(setup, post),
    ]


def cautions(setup: Setup, post: Post) -> list[str]:
    """Return the notes on what the program leaves undone, and on what it needs."""
    notes = [describe_left_for_wire(loop) for loop in setup.left_for_wire]
    if setup.forming:
        notes.append(setup.forming)
    threads = sorted({(hole.thread, hole.thread_name) for hole in setup.part.holes if hole.thread})
    when = ", before hardening" if setup.part.is_hardened else ""
    if setup.leaves_recesses and not is_roughed(setup):
        notes.append(f"No counterbore or countersink is cut here. Make them to the drawing{when}")
    if setup.countersunk and not is_roughed(setup):
        notes.append(
            "The Z of a countersink is that of its sharp point. If its tip is flat, add what "
            "is missing to its length"
        )
    if threads and not is_roughed(setup) and not setup.threaded:
        sizes = " and ".join(name for _, name in threads)
        notes.append(f"No hole is tapped here. Tap the {sizes} holes to the drawing{when}")
    notes += _on_threads_and_chamfers(setup)
    notes += hardening_notes(setup)
    if setup.holding == "frame":
        return [
            "Geometry only. Add power, flushing and the offset of each pass",
            "Begin with the wire at the first start hole",
            *notes,
        ]
    operations = setup.machining.operations
    if operations == "rough":
        notes.append(f"Roughing only. It leaves {setup.allowance:g} mm on all but the round holes")
    notes += control_notes(setup, post)
    if operations != "finish":
        notes.append("End mills must be centre-cutting, as they ramp and feed down")
        notes += [
            f"The {wall.name} is milled to its nominal size. Gauge it, and open it to {fit}"
            for wall in setup.walls
            if wall.hole and (fit := wall.hole.fit)
        ]
    return notes


def control_notes(setup: Setup, post: Post) -> list[str]:
    """What the operator must see to on the control: coolant, and cutter compensation."""
    machining = setup.machining
    notes = list(filter(None, [describe_missing_coolant(machining, post)]))
    has_lap = machining.operations != "rough" or any(wall.hole for wall in setup.walls)
    if machining.compensation and has_lap:
        notes.append("G41 is used. The tool table must hold each finishing cutter at its full size")
        notes += _registers(setup, post)
    return notes


def describe_offcuts(setup: Setup) -> str:
    count = len(setup.offcuts)
    cut = (
        f"{count} pieces are cut round, and stay"
        if count > 1
        else "One piece is cut round, and stays"
    )
    if not setup.waste_screws:
        return f"{cut} on the blank's underside. Keep the channels clear of chips"
    return (
        f"{cut} on {len(setup.waste_screws)} screws until the end. Fit those at the stop, and "
        "keep the channels clear of chips"
    )


def _on_threads_and_chamfers(setup: Setup) -> list[str]:
    notes = []
    if setup.threaded and not is_roughed(setup):
        if setup.machining.threads == "mill":
            notes.append(
                "The Z of a thread mill is that of its end, half a pitch below its crests. The "
                "path is for its stated diameter and the thread's nominal size. Gauge the first "
                "thread. Its listed feed is at the crests, so F on the helix is lower"
            )
        else:
            notes.append(
                "Tapping is rigid, so the spindle must keep in step. The Z of a tap is that of "
                "its end. It has one pitch to stop in, before the hole narrows"
            )
    if chamfers := setup.chamfers:
        edges = "Top edges, except on a working face or beside a screw,"
        if setup.machining.operations == "rough":
            edges = "In this program only the holes' top edges"
        notes.append(
            f"{edges} are broken by {chamfers.size:g} mm. The Z of the chamfer mill is that of "
            "its sharp point"
        )
        least = min(map(chamfers.size_in, chamfers.holes), default=chamfers.size)
        if least < chamfers.size and not is_roughed(setup):
            notes.append(
                f"Under a screw's head the chamfer is down to {least:g} mm, to leave a seat"
            )
    return notes


def _registers(setup: Setup, post: Post) -> list[str]:
    """What G41 must find for each finishing cutter. Controls differ in which size they take."""
    unit, scale = ("in", INCH) if setup.machining.units == "inch" else ("mm", 1.0)
    finished = (wall for wall in setup.walls if not (wall.hole and is_roughed(setup)))
    notes = []
    for tool in dict.fromkeys(wall.tool for wall in finished):
        register = f"D{tool.number + post.radius_register_shift} for T{tool.number}"
        if "{tool}" not in post.compensation:
            register = f"The offset of T{tool.number}"
        radius, diameter = (round(size / scale, 5) for size in (tool.radius, tool.diameter))
        notes.append(f"{register} - radius {radius:g} {unit}, or diameter {diameter:g} {unit}")
    return notes


def describe_missing_coolant(machining: Machining, post: Post) -> str:
    """What to do if the post cannot turn the coolant on; empty if it can."""
    coolant = machining.coolant
    if post.is_wire or coolant == "none" or post.coolant_code(coolant):
        return ""
    return f"The post has no code for {coolant} coolant. Turn it on by hand"


def describe_angles(drum: Drum, post: Post) -> str:
    """A warning of angles that the control may refuse; empty if there are none."""
    middle, half = drum.setup.machining.rotary.angle, math.degrees(drum.worked_angle) / 2
    if post.dialect != "sinumerik" or half <= middle <= 360 - half:
        return ""
    return (
        f"{drum.axis.axis} runs from about {middle - half:.0f} to {middle + half:.0f} deg. "
        "A modulo axis refuses angles outside 0 to 360, unless it is set up for them"
    )


def describe_blank(setup: Setup) -> str:
    left, bottom, right, top = setup.stock
    if is_roughed(setup):
        under = ", still on its blank's underside" if setup.holding == "carrier" else ""
        state = "roughed and hardened" if setup.part.is_hardened else "roughed"
        return f"The {state} part{under}, with {setup.allowance:g} mm on each wall"
    thickness = setup.part.thickness
    if setup.holding == "carrier":
        thickness = math.ceil(thickness + setup.spoil_depth + GRIP)
    x, y = left - setup.zero[0], bottom - setup.zero[1]
    return (
        f"{right - left:g} x {top - bottom:g} x {thickness:g} mm, "
        f"lower left corner at X {x:g} Y {y:g} mm"
    )


def describe_zero(setup: Setup) -> str:
    """Return where the work zero is, in words."""
    if setup.machining.zero == "corner":
        place = f"the lower left corner of the {setup.workpiece}"
    elif setup.machining.zero == "hole" and (setup.part.holes or setup.part.back_holes):
        place = f"the centre of the hole at {setup.zero[0]:g}, {setup.zero[1]:g} in the DXF"
    else:
        place = "the origin of the DXF"
        if is_roughed(setup) and setup.part.holes:
            hole = setup.part.locating_hole
            x, y = hole.centre
            place += f", from which the {hole.diameter:g} mm hole is at X {x:g} Y {y:g} mm"
    return f"X0 Y0 is {place}" + ("" if setup.holding == "frame" else ". Z0 is the top face")


def describe_holding(setup: Setup) -> str:
    if setup.holding == "frame":
        return "Clamp the blank by its edges, with the start holes and round holes already made"
    if setup.holding == "carrier":
        afterwards = f"Afterwards take the underside off, down to {setup.part.thickness:g} mm"
        if setup.machining.operations == "rough":
            afterwards = "Leave the underside on, as finishing grips it too"
        return (
            f"Grip the blank in a vice, with the jaws at least "
            f"{setup.part.thickness + setup.spoil_depth:g} mm below the top. "
            f"{afterwards}"
        )
    if setup.holding == "bonded":
        return "Glue the whole blank to a flat spoil plate"
    glue = ". Glue it down as well, or it will lift" if setup.part.thickness < SHEET else ""
    if is_roughed(setup):
        return f"Screw the part to the spoil plate and clock it true before the start{glue}"
    return (
        "Hold the blank on a spoil plate with edge clamps below its top face. "
        f"From the stop on, screws alone hold it{glue}"
    )


def describe_left_for_wire(loop: Outline) -> str:
    straight = [isinstance(edge, Segment) and not edge.bulge for edge in loop]
    what = "inside corner" if straight == [True] * 3 else "slot"
    x, y = (round(sum(edge.start[k] for edge in loop) / len(loop)) for k in (0, 1))
    return (
        f"The {what} near X {x} Y {y} of the DXF is too tight to mill, "
        "and is left for wire EDM or laser"
    )


def is_roughed(setup: Setup) -> bool:
    return setup.machining.operations == "finish" and setup.holding != "frame"
