"""Clearing passes, which mill away the waste beside a wall.

The passes are offsets of the wall, and the farthest is cut first. The remaining stock is then
always attached to the part, so nothing comes loose. A pass is kept only where there is still stock,
so a smaller cutter takes only what a larger one could not reach.

An offcut is left standing. The pass next to it is a slot, which light passes then widen.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import shapely
from shapely.ops import substring

from camgen.geometry.contour import Contour, Point, heading, polar
from camgen.geometry.outline import to_points
from camgen.machining.planning.arc_fitting import refit
from camgen.machining.planning.limits import MAX_PASSES, too_long
from camgen.machining.setup.offcuts import OVERSIZE, WIDENING, Box, Offcut
from camgen.machining.setup.tool_choice import Wall
from camgen.machining.setup.tools import Tool

SLIVER = 0.25
"""The extra stock, as a share of the allowance, that is too little for a pass of its own."""

_COARSEST = 0.0075
_FAR = 1e5
_HELIX = 0.8
"""The radius of a pocket's first pass, in cutter radii. Below 1, it leaves no core."""
_SHORTEST_RAMP = 0.25
"""The shortest ramp, in diameters. A shorter one would be a plunge."""
_LIGHT = 1.6
"""The ratio of a light pass's widest cut, in a concave corner, to its usual cut."""

Load: TypeAlias = Literal["side", "slot", "light"]
"""A pass cuts one stepover, up to the cutter's full width, or so little that it can go deep."""


class _Level(NamedTuple):
    """A pass with the cutter's centre at `distance` from the wall, and the region it clears."""

    distance: float
    region: shapely.Geometry
    load: Load = "side"


@dataclass(frozen=True)
class Pass:
    """A path of the cutter's centre, with the wall on its right, to be cut to full depth."""

    path: Contour
    entry: Point | None
    """A point where the cutter can descend in air. Without one, it ramps along the path."""
    load: Load = "side"

    @property
    def is_closed(self) -> bool:
        """Whether the path ends where it starts."""
        return self.path[0].start == self.path[-1].end


class Waste:
    """The stock that remains beside one wall."""

    def __init__(
        self, wall: Wall, stock: Box | None, allowance: float, offcuts: Sequence[Offcut] = ()
    ) -> None:
        """Start with all the waste. `stock` bounds the waste of an outline; an opening has none."""
        self._error = min(max(allowance / 20, 2e-4), _COARSEST)
        """The error of each approximation: the wall's polyline, its offset and the fitted arcs."""
        points = to_points(wall.loop, self._error)
        self._wall = shapely.LinearRing(points)
        if stock:
            self._open = shapely.Polygon(shapely.box(-_FAR, -_FAR, _FAR, _FAR).exterior, [points])
            blank = shapely.box(*stock).buffer(OVERSIZE, join_style="mitre")
            self._stock = blank.intersection(self._open)
            self._widest = math.inf
        else:
            self._open = self._stock = shapely.Polygon(points)
            self._widest = shapely.maximum_inscribed_circle(self._open, 0.02).length
        self._channel = offcuts[0].channel if offcuts else 0.0
        self._kept = shapely.union_all([offcut.area for offcut in offcuts]).buffer(8 * _COARSEST)

    def clear(self, tool: Tool, allowance: float, *, is_last: bool) -> list[Pass]:
        """Return passes that take all the tool can reach except `allowance`; record the rest."""
        passes: list[Pass] = []
        run_up = min(0.5, tool.radius / 2)
        is_cutting_round = self._channel and not is_last
        levels = (self._round_offcuts if is_cutting_round else self._levels)(tool, allowance)
        for index, (distance, beyond, load) in reversed(list(enumerate(levels))):
            band = self._spare().intersection(beyond)
            zone = band.buffer(tool.radius + run_up, quad_segs=4)
            lines = list(clipped(self._away(distance), zone))
            while lines:
                here = passes[-1].path[-1].end if passes else (-_FAR, -_FAR)
                line = min(lines, key=lambda line: math.dist(line.coords[0], here))
                lines.remove(line)
                if line.distance(band) >= tool.radius:
                    continue
                points, entry = self._entered(line, tool, allowance, run_up)
                if entry is None and load == "light" and line.is_closed and passes:
                    points, entry = _from_slot(points, here, _LIGHT * WIDENING * tool.diameter)
                left, bottom, right, top = line.bounds
                is_cramped = math.hypot(right - left, top - bottom) < _SHORTEST_RAMP * tool.diameter
                if entry is None and is_cramped and (index or not is_last):
                    continue
                passes.append(Pass(refit(points, 2 * self._error), entry, load))
                self._stock = self._stock.difference(self._grown(line, tool.radius))
        return passes

    def _spare(self) -> shapely.Geometry:
        """Return the stock that is to be milled away."""
        return self._stock.difference(self._kept) if self._channel else self._stock

    def _round_offcuts(self, tool: Tool, allowance: float) -> list[_Level]:
        """Return the passes of the channel, and those that clear the pieces that are not held."""
        nearest, slot = tool.radius + allowance, self._channel - tool.radius
        light = WIDENING * tool.diameter
        beyond = self._beyond(nearest, tool, allowance)
        # Where the pass before it could not go, the last pass would not be light.
        reached = self._grown(self._away(nearest + light), tool.radius + _LIGHT * light)
        levels = [
            _Level(nearest, beyond, "light"),
            _Level(nearest, beyond.difference(reached), "slot"),
        ]
        count = math.ceil((slot - nearest - light) / tool.stepover - 1e-6)
        for step in range(count + 1):
            distance = slot - (slot - nearest - light) * (count - step) / max(count, 1)
            levels.append(_Level(distance, self._beyond(distance, tool, allowance), "slot"))
        rest = self._spare().intersection(self._away(self._channel))
        while rest.intersects(beyond := self._beyond(distance + tool.stepover, tool, allowance)):
            if len(levels) >= MAX_PASSES:
                raise too_long(f"{MAX_PASSES} passes side by side")
            distance += tool.stepover
            # A pass need only take what the next one cannot reach.
            far = self._away(distance - tool.stepover + tool.radius)
            if rest.intersects(far):
                levels.append(_Level(distance, rest.intersection(far), "slot"))
        return levels

    def _beyond(self, distance: float, tool: Tool, allowance: float) -> shapely.Geometry:
        """Return the area beyond the near side of a pass at that distance."""
        return self._away(distance - tool.radius + min(SLIVER * allowance, 5 * _COARSEST))

    def _levels(self, tool: Tool, allowance: float) -> list[_Level]:
        """Return the passes in order of increasing distance from the wall."""
        nearest, step = tool.radius + allowance, tool.stepover
        farthest = max(self._widest - _HELIX * tool.radius, nearest)
        if nearest < farthest < math.inf:
            step = (farthest - nearest) / math.ceil((farthest - nearest) / step)
        levels, spare = list[_Level](), self._spare()
        while (distance := nearest + len(levels) * step) <= farthest + 1e-9:
            beyond = self._beyond(distance, tool, allowance)
            is_too_far = self._channel and distance + tool.radius > self._channel
            if is_too_far or not spare.intersects(beyond):
                break
            if len(levels) == MAX_PASSES:
                raise too_long(f"{MAX_PASSES} passes side by side")
            levels.append(_Level(distance, beyond))
        return levels

    def _entered(
        self, line: shapely.LineString, tool: Tool, allowance: float, run_up: float
    ) -> tuple[list[Point], Point | None]:
        """Return the line's points and an entry through air, choosing a start that has one."""
        points: list[Point] = list(line.coords)
        starts = range(0, len(points) - 1, len(points) // 8 + 1) if line.is_closed else range(1)
        far = tool.stepover + run_up
        ways = [(run_up, 90), (far * math.sqrt(2), 135), (far, 90)]
        ways += [(run_up / 4, 90), (allowance, 90)]
        for length, degrees in ways:
            for start in starts:
                angle = heading(points[start], points[start + 1]) + math.radians(degrees)
                entry = polar(points[start], length, angle)
                reach = tool.radius + 4 * self._error
                if shapely.dwithin(self._stock, shapely.Point(entry), reach):
                    continue
                lead = shapely.LineString([entry, points[start]])
                if not shapely.dwithin(self._wall, lead, tool.radius + allowance - 3 * self._error):
                    return (points[start:] + points[1 : start + 1]), entry
        return points, None

    def _away(self, distance: float) -> shapely.Geometry:
        """Return the area on the open side of the wall that is at least that far from it."""
        parts = shapely.get_parts(self._grown(self._open, -distance))
        # A large offset can leave false specks, which lie much nearer than they should.
        is_false = shapely.dwithin(self._wall, parts, 0.9 * distance - 2 * self._error)
        return shapely.MultiPolygon(list(parts[~is_false]))

    def _grown(self, shape: shapely.Geometry, distance: float) -> shapely.Geometry:
        chords = math.pi / 2 * math.sqrt(abs(distance) / (8 * self._error))
        # Shapely rounds a corner's number of chords to the nearest, which can stretch one by half.
        return shape.buffer(distance, quad_segs=math.ceil(1.5 * chords))


def _from_slot(ring: list[Point], slot: Point, reach: float) -> tuple[list[Point], Point | None]:
    """Return the ring from its point nearest to `slot`, and `slot` if that is within reach."""
    line, spot = shapely.LineString(ring), shapely.Point(slot)
    if line.distance(spot) > reach:
        return ring, None
    along = line.project(spot)
    halves = (substring(line, along, line.length), substring(line, 0, along))
    joined = shapely.LineString(shapely.get_coordinates(halves))
    points = list(shapely.remove_repeated_points(joined, 1e-6).coords)
    return [*points[:-1], points[0]], slot


def clipped(region: shapely.Geometry, zone: shapely.Geometry) -> Iterator[shapely.LineString]:
    """Yield the parts of the region's boundary inside the zone, with the region on their left."""
    for ring in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(region))):
        inside = shapely.line_merge(shapely.LineString(ring).intersection(zone), directed=True)
        for line in shapely.get_parts(inside):
            if line.length > 1e-3:
                yield shapely.remove_repeated_points(line, 1e-6)
