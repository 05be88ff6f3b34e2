"""Which tool makes each of a part's holes and walls."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import shapely

from camgen.design.machining import Cutter, Machining
from camgen.geometry.outline import Outline, to_points
from camgen.machining.setup import tools
from camgen.machining.setup.gaps import Gap, apart_from_corners, bridge, gaps, tightest
from camgen.machining.setup.tools import BREAKTHROUGH, BURNT, LONG_SERIES, TAP_LEAD, Tool
from camgen.model.features import GENERAL, Feature, Hole
from camgen.model.part import Part

FITS, CROWDED, EASY = 0.97, 0.9, 0.8
"""A cutter's diameter over the gap's width: the most that can be steered through it, where the
cut wraps so far round the cutter that it may chatter, and the most that is chosen freely."""

_SIZES = (0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25)
_REAMER_LEAD = 1.0
"""A reamer's chamfer must pass right through."""
_LEAST_SKIN = 0.3
"""Under a drill's point in a blind hole. Less would bulge or break. Assumed."""


@dataclass(frozen=True)
class Wall:
    """A loop that is milled or wire-cut, or one side of a channel, with the metal on its left."""

    name: str
    feature: Feature
    loop: Outline
    """The feature's own, less any recess that is left for a wire."""
    gap: Gap
    """Its tightest."""
    tool: Tool
    """The one that finishes it."""
    overrun: float = 0.0
    """How much deeper than its feature it is milled, for the tool that threads it."""
    channel: str = ""
    """The name of the groove or keyway that it is a side of, if it is."""

    @property
    def has_room(self) -> bool:
        """Whether its tool can be steered through its tightest gap."""
        return self.tool.diameter <= FITS * self.gap.width

    @property
    def hole(self) -> Hole | None:
        """The feature, if it is a round bore."""
        return self.feature if isinstance(self.feature, Hole) else None


@dataclass(frozen=True)
class Drilled:
    hole: Hole
    drill: Tool
    reamer: Tool | None
    depth: float
    """That the drill's full diameter reaches."""

    @property
    def reamed_depth(self) -> float:
        return self.depth if self.hole.is_blind else self.depth - BREAKTHROUGH


@dataclass(frozen=True)
class Countersunk:
    hole: Hole
    tool: Tool

    @property
    def depth(self) -> float:
        """That the tool's point reaches."""
        assert self.hole.countersink is not None
        return self.hole.countersink.depth_at(0)


@dataclass(frozen=True)
class Threaded:
    hole: Hole
    tool: Tool
    length: float
    """Of the full thread, from the top face."""

    @property
    def depth(self) -> float:
        """That the tool's end reaches. A thread mill's leads in a quarter pitch lower."""
        return self.length + (TAP_LEAD if self.tool.kind == "tap" else 0.75) * self.tool.pitch

    @property
    def overrun(self) -> float:
        """How much deeper than usual a hole that goes right through must be made for it."""
        if self.hole.is_blind:
            return 0.0
        return self.hole.thread_run_out if self.tool.kind == "tap" else self.tool.pitch


@dataclass(frozen=True)
class ToolChoice:
    walls: tuple[Wall, ...]
    """The outline comes first."""
    drilled: tuple[Drilled, ...]
    left_for_wire: tuple[Outline, ...] = ()
    countersunk: tuple[Countersunk, ...] = ()
    threaded: tuple[Threaded, ...] = ()


def area_of(loop: Outline) -> shapely.Geometry:
    """What the loop encloses, to within 0.002 mm."""
    return shapely.make_valid(shapely.Polygon(to_points(loop, 0.002)))


def cutting_depth(part: Part, feature: Feature) -> float:
    """How far below the top face a tool's full diameter goes to make the feature."""
    return feature.depth if feature.is_blind else part.thickness + BREAKTHROUGH


@lru_cache(maxsize=4)
def choose_milling_tools(part: Part, machining: Machining) -> ToolChoice:
    """The tool for each feature. The nearest is chosen where none will do: the checks say so."""
    depth, finish = cutting_depth(part, part.profile), machining.finish
    sizes = cutter_sizes(part, machining)
    narrowest = min(sizes[0], finish.diameter or math.inf) / CROWDED
    outline, gap, left = _millable_outline(part, narrowest)
    diameter = finish.diameter or easy_size(sizes, gap.width)
    finisher = tools.end_mill(diameter, depth, finish, part, machining, "finishing")

    # A hole too deep for any cutter that fits it is drilled, however large.
    largest_drill = max(machining.drill.max_diameter, narrowest)
    bores = [
        hole
        for hole in part.holes
        if hole.diameter > largest_drill
        or _defeats_a_drill(hole, part, machining, narrowest)
        or (EASY * hole.diameter >= sizes[0] and _burns_a_drill(hole, part, machining))
    ]
    threaded = _threaded(part, machining)
    overruns: dict[Feature, float] = {at.hole: at.overrun for at in threaded}
    openings = []
    for wall in _openings(part, bores, finisher):
        # A wire cannot stop at a floor.
        if wall.gap.width < narrowest and not wall.feature.is_blind:
            left += (wall.loop,)
        else:
            openings.append(replace(wall, overrun=overruns.get(wall.feature, 0.0)))
    small = [wall for wall in openings if diameter > EASY * wall.gap.width]
    size = easy_size(sizes, min((wall.gap.width for wall in small), default=math.inf))
    if small and size < diameter:
        deepest = max(cutting_depth(part, wall.feature) + wall.overrun for wall in small)
        detail = tools.end_mill(size, deepest, Cutter(), part, machining, "small openings")
        openings = [replace(wall, tool=detail) if wall in small else wall for wall in openings]
    drilled = tuple(
        drilled_hole(hole, part, machining, overruns.get(hole, 0.0))
        for hole in part.holes
        if hole not in bores
    )
    countersunk = tuple(
        Countersunk(hole, tools.countersink(hole.countersink, part, machining))
        for hole in part.holes
        if hole.countersink
    )
    return ToolChoice(
        (Wall("outline", part.profile, outline, gap, finisher), *openings),
        drilled,
        left,
        countersunk,
        threaded,
    )


def choose_wire(part: Part, machining: Machining) -> ToolChoice:
    """The walls that a wire cuts. Holes that a drill can make are there beforehand."""
    wire = tools.wire(machining)
    outline = Wall("outline", part.profile, part.outline, tightest([]), wire)
    bores = [hole for hole in part.holes if hole.diameter > machining.drill.max_diameter]
    # A wire leaves its own small radius in a sharp inside corner, as every shop expects.
    walls = (
        wall if wall.hole else replace(wall, gap=tightest(apart_from_corners(wall.loop)))
        for wall in (outline, *_openings(part, bores, wire))
    )
    return ToolChoice(tuple(walls), ())


def cutter_sizes(part: Part, machining: Machining, depth: float | None = None) -> list[float]:
    """The end mills to choose from, rising: long enough, and no larger than the part warrants.

    They must reach that depth, or else right through.
    """
    least = max(machining.min_cutter, (depth or part.thickness + BREAKTHROUGH) / LONG_SERIES)
    most = min(max(1.5 * part.thickness, 3), max(10, part.thickness / 2))
    most = min(most, tools.largest_end_mill(part, machining))
    sizes = sorted(float(size) for size in {*_SIZES, machining.min_cutter} if size >= least - 1e-9)
    return [size for size in sizes if size <= most] or sizes[:1] or [float(math.ceil(least))]


def easy_size(sizes: list[float], width: float) -> float:
    """The largest of the sizes that has room in that gap, or else the smallest."""
    return max((size for size in sizes if size <= EASY * width), default=sizes[0])


def _millable_outline(part: Part, narrowest: float) -> tuple[Outline, Gap, tuple[Outline, ...]]:
    """The outline without its narrow recesses, unless that takes some of a working face."""
    found = gaps(part.outline)
    outline, recesses = bridge(part.outline, [gap for gap in found if gap.width < narrowest])
    if recesses and all(edge in outline for face in part.faces for edge in face.edges):
        gap = tightest(gaps(outline))
        if gap.width >= narrowest:
            return outline, gap, recesses
    return part.outline, tightest(found), ()


def _defeats_a_drill(hole: Hole, part: Part, machining: Machining, narrowest: float) -> bool:
    """Whether it needs a flat floor or a close wall, which only an end mill makes."""
    point = tools.drill(hole.diameter, hole.depth, part, machining).point_length
    if hole in part.counterbores or (
        hole.is_blind and hole.depth + point > part.thickness - _LEAST_SKIN
    ):
        return True
    return hole.tolerance < GENERAL and not hole.fit and hole.diameter >= narrowest


def _burns_a_drill(hole: Hole, part: Part, machining: Machining) -> bool:
    if not machining.min_rpm:
        return False
    at = drilled_hole(hole, part, machining)
    return (at.reamer or at.drill).overspeed > BURNT


def _threaded(part: Part, machining: Machining) -> tuple[Threaded, ...]:
    if machining.threads == "hand":
        return ()
    tool_for = tools.tap if machining.threads == "tap" else tools.thread_mill
    return tuple(
        Threaded(hole, tool_for(hole, part, machining), min(hole.thread_depth, part.thickness))
        for hole in part.holes
        if hole.thread
    )


def _openings(part: Part, bores: list[Hole], tool: Tool) -> list[Wall]:
    seats = part.counterbores
    round_walls = [
        Wall(
            f"{hole.diameter:g} mm {'counterbore' if hole in seats else 'bore'}",
            hole,
            hole.wall,
            Gap(hole.diameter, hole.centre, (0, 0), (0, 0)),
            tool,
        )
        for hole in bores
    ]
    return round_walls + [
        Wall(
            f"cut-out {number}" if len(part.cutouts) > 1 else "cut-out",
            cutout,
            cutout.loop,
            tightest(gaps(cutout.loop)),
            tool,
        )
        for number, cutout in enumerate(part.cutouts, 1)
    ]


def drilled_hole(hole: Hole, part: Part, machining: Machining, overrun: float = 0.0) -> Drilled:
    depth = cutting_depth(part, hole) + overrun
    if not hole.fit:
        return Drilled(hole, tools.drill(hole.diameter, depth, part, machining), None, depth)
    depth += 0 if hole.is_blind else _REAMER_LEAD
    reaming = 0.05 if hole.diameter < 1.5 else 0.1 if hole.diameter <= 3 else 0.2
    # An inch reamer too follows a stock drill.
    size = round(hole.diameter - reaming, 2 if hole.diameter < 1.5 else 1)
    return Drilled(
        hole,
        tools.drill(size, depth, part, machining),
        tools.reamer(hole.diameter, hole.fit, depth, part, machining),
        depth,
    )
