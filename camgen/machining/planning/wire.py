"""The order of the cuts for wire EDM. The control adds each pass's offset to the wall."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import shapely

from camgen.geometry.contour import Contour, Point, polar
from camgen.geometry.outline import reverse, to_points
from camgen.machining.planning.finishing import follow, piece, sites
from camgen.machining.planning.limits import PlanningError
from camgen.machining.planning.toolpath import Move, Operation, Toolpath
from camgen.machining.post import Post
from camgen.machining.setup.budget import fitting_tolerance
from camgen.machining.setup.plan import Setup
from camgen.machining.setup.tool_choice import Wall
from camgen.model.check import Remedy
from camgen.model.fix import lever, set_to

_LEAD = 3.0
_BRIDGE = 3.0
_START_HOLE = 2.0


@dataclass(frozen=True)
class Route:
    """A wall in two parts, with the material on the right. The bridge is cut after the rest."""

    wall: Wall
    rest: Contour
    bridge: Contour
    start: Point
    """The centre of the start hole, beside the start of `rest`."""
    turn: Point
    """The point beside the end of `rest` at which the wire reverses."""
    start_hole_diameter: float
    bridge_on_face: bool


def plan_routes(setup: Setup, post: Post) -> list[Route]:
    """Return the route of each wall. The outline comes last, because it holds the part."""
    outline, *openings = setup.walls
    return [
        _route(wall, setup, fitting_tolerance(wall.feature, setup, post))
        for wall in (*openings, outline)
    ]


def wire_toolpath(routes: list[Route], setup: Setup) -> Toolpath:
    """Return the wire's path. A tool's number is its pass, and a rapid means rethreading."""
    skims = setup.machining.wire.skims
    operations: list[Operation] = []
    for route in routes:
        main, *others = _outline(route, skims) if route is routes[-1] else _opening(route, skims)
        operations += [replace(main, moves=(Move((*route.start, 0.0)), *main.moves)), *others]
    return tuple(operations)


def _opening(route: Route, skims: int) -> Iterator[Operation]:
    """Yield an opening's passes. The wire stops on the wall, as a lead-out could sever the slug."""
    yield _pass(route, "Cut", 1, route.rest, None)
    last = _pass(route, "Free the slug of", 1, route.bridge, route.start)
    yield replace(last, stop="Secure the slug. The next cut frees it")
    for skim in range(skims):
        lap = _pass(route, "Skim", skim + 2, route.rest + route.bridge, route.start)
        yield lap if skim else replace(lap, stop="Remove the slug")


def _outline(route: Route, skims: int) -> Iterator[Operation]:
    """Yield the outline's passes. Skims alternate in direction, so that they spare the bridge."""
    for index in range(skims + 1):
        back = index % 2 == 1
        verb, end = "Skim" if index else "Cut", route.start if back else route.turn
        yield _pass(route, verb, index + 1, route.rest, end, back)
    end = route.turn if back else route.start
    last = _pass(route, "Cut the bridge of", 1, route.bridge, end, back)
    yield replace(last, stop="Secure the part. The next cut frees it")


def _pass(
    route: Route, verb: str, number: int, path: Contour, end: Point | None, back: bool = False
) -> Operation:
    if back:
        path = reverse(path)
    # The machine's own tables set the speed; the feed only marks a move as a cut.
    moves = [Move((*path[0].start, 0.0), math.inf, compensated=True)]
    moves += [Move((*segment.end, 0.0), math.inf, segment.bulge, True) for segment in path]
    moves += [Move((*end, 0.0), math.inf)] if end else []
    tool = replace(route.wall.tool, number=number)
    return Operation(f"{verb} the {route.wall.name}", tool, tuple(moves), keeps_right=back)


def _route(wall: Wall, setup: Setup, tolerance: float) -> Route:
    if wall.feature.is_blind:
        milled = [set_to("machining.post", "linuxcnc")]
        raise PlanningError(Remedy(f"the {wall.name} is blind, and a wire cuts through", milled))
    faces = tuple(edge for face in setup.part.faces for edge in face.edges)
    stretches = follow(wall.loop, faces, 0.0, wall.tool.radius, tolerance)
    edge = shapely.LineString(to_points(wall.loop, 1e-3))
    leads, lead = [], _LEAD
    while lead > 1.1 * wall.tool.radius:
        leads.append(lead)
        lead *= 0.9
    # A bridge of half a very short side would be no wider than the cuts beside it.
    is_short = [stretch.segment.length < 8 * wall.tool.radius for stretch in stretches]
    tries = sorted(product(leads, sites(stretches)), key=lambda pair: is_short[pair[1]])
    for lead, index in tries:
        segment = stretches[index].segment
        share = min(_BRIDGE / segment.length, 0.5)
        # A start hole halfway along a narrow slot would cut the slug in two.
        last = 0.5 + share / 2 if lead == _LEAD or wall is setup.walls[0] else 1.0
        before, bridge = piece(segment, 0, last - share), piece(segment, last - share, last)
        start = polar(bridge.end, lead, bridge.end_heading + math.pi / 2)
        turn = polar(bridge.start, lead, bridge.start_heading + math.pi / 2)
        if lead * segment.curvature < 0.7 and not shapely.dwithin(
            edge, shapely.multipoints([start, turn]), 0.98 * lead
        ):
            rest = [piece(segment, last, 1)] if last < 1 else []
            rest += [stretch.segment for stretch in stretches[index + 1 :] + stretches[:index]]
            hole = min(_START_HOLE, max(round(1.5 * lead, 1), wall.tool.diameter))
            is_face = stretches[index].is_face
            return Route(wall, (*rest, before), (bridge,), start, turn, hole, is_face)
    thinner = lever("machining.wire.diameter", setup.machining.wire.diameter, 0.02)
    cause = f"the {wall.name} has no room for a start hole"
    raise PlanningError(Remedy(cause, [thinner], f"widen the {wall.name}"))
