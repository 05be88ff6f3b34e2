"""Offcuts: pieces of waste that are slotted around and held, where milling them away is slow."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import shapely

from camgen.design.screws import StockScrew
from camgen.geometry.contour import Point
from camgen.machining.setup.holding import OVERHANG, HoldDown
from camgen.machining.setup.tool_choice import Wall, area_of
from camgen.machining.setup.tools import BREAKTHROUGH, Tool
from camgen.model.part import Part

Box: TypeAlias = tuple[float, float, float, float]
"""Left, bottom, right, top."""

OVERSIZE = 0.5
"""A sawn blank may be this much larger on each side."""
WIDENING = 0.06
"""The channel's width beyond that of its largest cutter, in roughing diameters. It is one light
pass, which frees the chips and keeps the finishing cutter clear of the waste."""
OFF_WASTE = 0.05
"""The smallest gap between an offcut and the finishing cutter during its lead-in."""
BESIDE_HEAD = 3.0
"""The distance from a screw head to the edge of its offcut."""

_MINUTES_A_SCREW = 2.0
"""The time that a screw must save to justify drilling, tapping and fitting it. Assumed."""
_NECK = 5.0
"""A neck narrower than this does not hold the material beyond it. Assumed."""


@dataclass(frozen=True)
class Offcut:
    """One piece of waste, which lies a channel's width from its wall."""

    wall: Wall
    channel: float
    area: shapely.Geometry
    screws: tuple[HoldDown, ...]
    """The screws that hold it. It has none on a carrier, to which it stays attached."""


@dataclass(frozen=True)
class OffcutPlanner:
    """The rules that decide which pieces of waste are held, and where their screws go."""

    part: Part
    stock: Box
    rougher: Tool
    allowance: float
    screw: StockScrew | None
    """The screw for the waste, or None if the waste needs no screws."""

    def around(self, outline: Wall) -> Iterator[Offcut]:
        """Yield the pieces of the blank outside the outline that are worth holding."""
        blank, own = shapely.box(*self.stock), area_of(outline.loop)
        if not self._pays(blank.area - own.area, 2):
            return
        channel = self._channel(outline)
        sawn = blank.buffer(OVERSIZE, join_style="mitre")
        pieces = shapely.get_parts(sawn.difference(own.buffer(channel, quad_segs=64)))
        for piece in pieces:
            # The cutter that clears another piece runs past its ends.
            busy = shapely.union_all(pieces[pieces != piece]).buffer(2 * self.rougher.diameter)
            waste = piece.intersection(blank)
            screws = self._screws(waste, busy, waste.area)
            if screws is not None:
                yield Offcut(outline, channel, piece, screws)

    def inside(self, wall: Wall, held_by: tuple[HoldDown, ...]) -> Iterator[Offcut]:
        """Yield the slug of an opening, if it is worth holding and nothing else is in the way."""
        own, channel = area_of(wall.loop), self._channel(wall)
        if wall.feature.is_blind or not self._pays(own.area, 2):
            return
        others = [area_of(other.wall) for other in self.part.openings if other != wall.feature]
        others += [shapely.Point(at.centre).buffer(at.head_diameter / 2) for at in held_by]
        if own.intersects(others).any() or (wall.hole and wall.hole.countersink):
            return
        slug = own.buffer(-channel, quad_segs=64)
        # Of all the passes side by side, only the last is still needed.
        spared = own.area - own.length * self.rougher.stepover
        if (screws := self._screws(slug, shapely.Polygon(), spared)) is not None:
            yield Offcut(wall, channel, slug, screws)

    def _channel(self, wall: Wall) -> float:
        light = WIDENING * self.rougher.diameter
        # The finishing cutter must also lead in from beyond the allowance.
        finishing = wall.tool.diameter + max(light, self.allowance + 2 * OFF_WASTE)
        return self.allowance + max(self.rougher.diameter + light, finishing)

    def _pays(self, area: float, screws: int) -> bool:
        tool = self.rougher
        length = (
            area / tool.stepover * math.ceil((self.part.thickness + BREAKTHROUGH) / tool.stepdown)
        )
        return length / tool.feed_mm_min > _MINUTES_A_SCREW * screws

    def _screws(
        self, piece: shapely.Geometry, busy: shapely.Geometry, spared: float
    ) -> tuple[HoldDown, ...] | None:
        """Return the piece's screws, or None if it is quicker to mill away `spared` mm²."""
        if not self._pays(spared, 2):
            return None
        if self.screw is None:
            return ()
        lobes = shapely.get_parts(shapely.buffer(shapely.get_parts(piece), -_NECK / 2))
        if not lobes.size or shapely.is_empty(lobes).any():
            return None
        head, centres = self.screw.head_diameter, list[Point]()
        for lobe in lobes:
            # The extra 1 mm allows each centre to be rounded to whole millimetres.
            seats = lobe.buffer(_NECK / 2 - BESIDE_HEAD - head / 2 - 1).difference(busy)
            if not (own := _spread(seats, lobe, OVERHANG * self.part.thickness, 2 * head)):
                return None
            centres += own
        if not self._pays(spared, len(centres)):
            return None
        return tuple(HoldDown(at, self.screw.size, head, self.screw.size) for at in centres)


def _spread(
    seats: shapely.Geometry, piece: shapely.Geometry, reach: float, apart: float
) -> list[Point]:
    """Return two or more points on `seats` within reach of the whole piece, or an empty list."""
    if seats.is_empty:
        return []
    places, rim = (
        shapely.get_coordinates(area.segmentize(5)) @ np.array([1, 1j]) for area in (seats, piece)
    )
    places = places.round()
    chosen = [places[abs(places - places.mean()).argmax()]]
    while len(chosen) < 2 or abs(rim[:, None] - chosen).min(axis=1).max() > reach:
        gaps = abs(places[:, None] - chosen).min(axis=1)
        if gaps.max() < apart:
            return []
        chosen.append(places[gaps.argmax()])
    return sorted((float(at.real) + 0, float(at.imag) + 0) for at in chosen)
