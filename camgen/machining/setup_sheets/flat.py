"""The set-up sheet of a program."""

import math
from collections.abc import Iterator, Mapping

import numpy as np
import shapely

from camgen.geometry.contour import Point, Segment, circle
from camgen.geometry.outline import to_points
from camgen.machining.planning.toolpath import Move, Operation, RotaryMove
from camgen.machining.planning.wire import Route
from camgen.machining.post import Post
from camgen.machining.posting.program import Program
from camgen.machining.setup import instructions
from camgen.machining.setup.hardening import blank_condition
from camgen.machining.setup.holding import HoldDown
from camgen.machining.setup.offcuts import BESIDE_HEAD, Offcut
from camgen.machining.setup.plan import Setup
from camgen.machining.setup.tools import Tool, cutting_of
from camgen.model.content import Content, Label, Scene, Section, Shape, Table
from camgen.model.figures import quantity
from camgen.model.picture import PICTURE_TOLERANCE, part_shapes
from camgen.units import INCH, MINUTE

_RAPID_MM_MIN, _TOOL_CHANGE = 5000.0, 10.0
"""Assumed, for the time estimate."""


def milling_sheet(program: Program, setup: Setup, post: Post) -> Section:
    facts = [
        ("Blank", f"{instructions.describe_blank(setup)}. {_condition(setup)}"),
        ("Work zero", instructions.describe_zero(setup)),
        ("Holding", instructions.describe_holding(setup)),
        *([("Waste", instructions.describe_offcuts(setup))] if setup.offcuts else []),
        ("Below the part", f"Tools go up to {setup.spoil_depth:g} mm below its underside"),
        *(("Note", note) for note in instructions.cautions(setup, post)),
    ]
    blocks: list[Content] = [fact_table(facts, setup, post)]
    if setup.screws:
        blocks.append(_screws(setup))
    blocks += [
        tool_table(program, setup),
        operation_table(program),
        toolpath_picture(program, setup),
    ]
    return Section(f"Set-up sheet: {program.file}", tuple(blocks))


def wire_sheet(program: Program, routes: list[Route], setup: Setup, post: Post) -> Section:
    wire = setup.walls[0].tool
    length = sum(
        segment.length for operation in program.operations for segment, _ in _plan(operation)
    )
    facts = [
        (
            "Blank",
            f"{instructions.describe_blank(setup)}. {blank_condition(setup)}",
        ),
        ("Work zero", instructions.describe_zero(setup)),
        ("Holding", instructions.describe_holding(setup)),
        ("Wire", f"{wire.detail}; a main cut and {setup.machining.wire.skims} skims"),
        ("Offsets", "One register for each pass, from the machine's own tables"),
        ("Path", f"{length:.0f} mm in all. The time depends on the machine's cutting conditions"),
        *(("Note", note) for note in instructions.cautions(setup, post)),
        *[("Note", instructions.BRIDGE_ON_FACE)] * routes[-1].bridge_on_face,
    ]
    bores = [wall.hole for wall in setup.walls]
    holes = [(f"Start, {route.wall.name}", route.start_hole, "", route.start) for route in routes]
    holes += [
        ("In the part", hole.diameter, hole.finish, hole.centre)
        for hole in setup.part.holes
        if hole not in bores
    ]
    rows = tuple(
        (use, f"Ø{diameter:g} {fit}".strip(), *from_zero(centre, setup))
        for use, diameter, fit, centre in holes
    )
    starts = (
        Shape(to_points(circle(route.start, route.start_hole / 2), PICTURE_TOLERANCE), "accent")
        for route in routes
    )
    return Section(
        f"Set-up sheet: {program.file}",
        (
            fact_table(facts, setup, post),
            Table("Holes to make beforehand", ("Hole", "Size", "X, mm", "Y, mm"), rows),
            toolpath_picture(program, setup, *starts),
        ),
    )


def tool_table(program: Program, setup: Setup, depths: Mapping[Tool, float] | None = None) -> Table:
    """The program's tools. `depths` has those that work down from elsewhere than Z = 0."""
    unit, scale = ("in/min", INCH) if setup.machining.units == "inch" else ("mm/min", 1.0)
    header = ("Tool", "Description", "Flutes at least, mm", "Out of the holder at least, mm")
    rows = tuple(
        (
            f"T{tool.number}",
            instructions.describe_tool(tool),
            f"{(depth := (depths or {}).get(tool) or _deepest(program, tool, setup)):.1f}",
            f"{math.ceil(depth + setup.clearance):g}",
            f"{tool.rpm:g}",
            quantity(tool.feed_mm_min / scale, digits=3),
            quantity(tool.stepdown, digits=3) if tool.stepdown else "",
            quantity(tool.stepover, digits=3) if tool.stepover else "",
        )
        for tool in sorted(program.tools, key=lambda tool: tool.number)
    )
    return Table(
        "Tools",
        (*header, "Speed, rpm", f"Feed, {unit}", "Depth step, mm", "Side step, mm"),
        rows,
        "Speeds and feeds that the design does not give are assumed: "
        f"{cutting_of(setup.part, setup.machining).words}. Coolant: {setup.machining.coolant}.",
    )


def operation_table(program: Program) -> Table:
    rows: list[tuple[str, str, str]] = []
    total = len(program.tools) * _TOOL_CHANGE
    for operation in program.operations:
        if operation.stop:
            rows.append((f"Stop. {operation.stop}", "", ""))
        seconds = duration(operation)
        rows.append((operation.title, f"T{operation.tool.number}", _clock(seconds)))
        total += seconds
    return Table(
        "Operations and estimated time",
        ("Operation", "Tool", "Time, min:s"),
        (*rows, ("In all", "", _clock(total))),
        f"Assumed: rapids at {_RAPID_MM_MIN:g} mm/min, {_TOOL_CHANGE:g} s for a tool change, and "
        "no time for acceleration or stops.",
    )


def duration(operation: Operation) -> float:
    seconds = 0.0
    for before, move in zip(operation.moves, operation.moves[1:], strict=False):
        if isinstance(move, RotaryMove):
            seconds += move.seconds or math.dist(before.to, move.to) / _RAPID_MM_MIN * MINUTE
        else:
            level = Segment(before.to[:2], move.to[:2], move.bulge).length
            length = math.hypot(level, move.to[2] - before.to[2])
            seconds += length / (move.feed_mm_min or _RAPID_MM_MIN) * MINUTE
    return seconds


def fact_table(facts: list[tuple[str, str]], setup: Setup, post: Post) -> Table:
    control = ("Control", f"{post.name}, in {setup.machining.units}")
    advice = f"{post.tried} Dry-run every program above the work before cutting."
    return Table(
        "Set-up", ("Item", "Detail"), (("Part", setup.part.title), control, *facts), advice
    )


def _condition(setup: Setup) -> str:
    condition = blank_condition(setup)
    if setup.machining.operations == "finish":
        return condition
    faces = "top" if setup.holding == "carrier" else "both faces"
    return f"{condition}, with {faces} flat and to size"


def _screws(setup: Setup) -> Table:
    def head(screw: HoldDown) -> str:
        washer = ", with its washer" if screw.has_washer else ""
        return f"Ø{screw.head_diameter:g} × {screw.head_height:g}{washer}"

    walls = [
        shapely.LineString(to_points(wall.loop, 0.01)) for wall in setup.walls if not wall.hole
    ]
    room = min(
        shapely.Point(screw.centre).distance(walls).min() - screw.head_diameter / 2
        for screw in setup.screws
    )
    room = min(room, BESIDE_HEAD) if setup.waste_screws else room
    held = [("The part", setup.screws)]
    held += [(f"Waste {number}", one.screws) for number, one in enumerate(setup.offcuts, 1)]
    tapped = {hole.centre for hole in setup.part.holes if hole.thread}
    is_in_thread = any(screw.centre in tapped for screw in setup.screws)
    return Table(
        "Screws",
        ("Thread", "X, mm", "Y, mm", "Head at most, mm", "Holds"),
        tuple(
            (f"M{at.size:g}", *from_zero(at.centre, setup), head(at), what)
            for what, screws in held
            for at in screws
        ),
        "Tap the spoil plate at these places beforehand, from the same work zero, and relieve "
        f"each thread for its first {setup.spoil_depth:g} mm, where a tool breaks through. "
        f"To clear the heads, a shank may be at most {2 * room:.1f} mm wider than its cutter."
        + " A screw in one of the part's threaded holes passes clear through it."
        * is_in_thread,
    )


def toolpath_picture(program: Program, setup: Setup, *more: Shape) -> Scene:
    shapes = [*work_shapes(setup), *more]
    shapes += [
        Shape(to_points(circle(screw.centre, screw.head_diameter / 2), PICTURE_TOLERANCE), "ghost")
        for screw in setup.all_screws
    ]
    for operation in program.operations:
        shapes += path_shapes(operation)
    caption = (
        "Solid lines are feeds and dashed ones rapids: of the tool's centre, or on the wall itself "
        "where the control compensates."
    )
    caption += " Dashed circles are the screws' heads." * bool(setup.all_screws)
    left, bottom, right, top = setup.stock
    size = max(right - left, 2 * (top - bottom)) / 60
    mark = np.array([(-1, 0), (1, 0), (0, 0), (0, -1), (0, 1)]) * size + setup.zero
    labels = [Label("X0 Y0", (setup.zero[0], setup.zero[1] - 2.2 * size))]
    for number, offcut in enumerate(setup.offcuts, 1):
        x, y = _in_blank(offcut, setup).representative_point().coords[0]
        is_on_zero = math.dist((x, y), setup.zero) < 4 * size
        labels.append(
            Label(f"Waste {number}", (x, setup.zero[1] + 2.2 * size if is_on_zero else y))
        )
    return Scene("Toolpath", (*shapes, Shape(mark, "line")), tuple(labels), caption)


def work_shapes(setup: Setup) -> list[Shape]:
    """The part, and its held waste, over the blank unless that has been roughed already."""
    left, bottom, right, top = setup.stock
    blank = np.array([(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)])
    under = [] if instructions.is_roughed(setup) else [Shape(blank, "stock")]
    slugs: list[Shape] = []
    for offcut in setup.offcuts:
        # A slug lies in an opening, which would hide it. Other waste may go all round the part.
        layer = under if offcut.wall is setup.walls[0] else slugs
        for area in shapely.get_parts(_in_blank(offcut, setup)):
            layer.append(Shape(shapely.get_coordinates(area.exterior), "metal-alt"))
            layer += [Shape(shapely.get_coordinates(ring), "stock") for ring in area.interiors]
    return [*under, *part_shapes(setup.part), *slugs]


def _in_blank(offcut: Offcut, setup: Setup) -> shapely.Geometry:
    return shapely.clip_by_rect(offcut.area, *setup.stock).simplify(PICTURE_TOLERANCE)


def path_shapes(operation: Operation) -> Iterator[Shape]:
    """Each stretch once, however many depths repeat it."""
    runs: list[tuple[bool, list[Segment]]] = []
    for segment, is_rapid in dict.fromkeys(_plan(operation)):
        if runs and runs[-1][0] == is_rapid and runs[-1][1][-1].end == segment.start:
            runs[-1][1].append(segment)
        else:
            runs.append((is_rapid, [segment]))
    for is_rapid, run in runs:
        yield Shape(to_points(tuple(run), 4 * PICTURE_TOLERANCE), "rapid" if is_rapid else "cut")


def _plan(operation: Operation) -> Iterator[tuple[Segment, bool]]:
    """The moves seen from above, and whether each is a rapid."""
    for before, move in zip(operation.moves, operation.moves[1:], strict=False):
        if isinstance(move, Move) and before.to[:2] != move.to[:2]:
            yield Segment(before.to[:2], move.to[:2], move.bulge), move.feed_mm_min is None


def _deepest(program: Program, tool: Tool, setup: Setup) -> float:
    if tool.kind == "end mill":
        own_walls = [wall for wall in setup.walls if wall.tool == tool]
        return max(map(setup.depth_of, own_walls), default=setup.depth)
    own = (operation for operation in program.operations if operation.tool == tool)
    depths = [
        -move.to[2] for operation in own for move in operation.moves if isinstance(move, Move)
    ]
    return max(depths, default=setup.depth)


def from_zero(point: Point, setup: Setup) -> Iterator[str]:
    return (f"{round(point[k] - setup.zero[k], 3) + 0:.3f}" for k in (0, 1))


def _clock(seconds: float) -> str:
    minutes, rest = divmod(math.ceil(seconds), 60)
    return f"{minutes}:{rest:02d}"
