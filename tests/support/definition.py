"""Whether a part could be laid out from what its sheet prints, as a machinist would reason."""

import itertools
import math

import numpy as np
import shapely

from camgen.geometry.contour import Segment
from camgen.model.body import BentBody
from tests.support.plates import loops_of
from tests.support.sheets import printed, xy

CLOSE = 0.002


class Reading:
    """A part's sheet, with the main view taken back into the part's own frame."""

    def __init__(self, sheet, part):
        self.sheet, self.part = sheet, part
        self.view = sheet.space.query("LWPOLYLINE[layer=='VISIBLE']")[0]
        self._origin = xy(self.view[0]) - np.multiply(part.outline[0].start, sheet.scale)

    def own(self, on_paper):
        return (xy(on_paper) - self._origin) / self.sheet.scale

    def of_type(self, kind):
        return [one for one in self.sheet.dimensions if one.dimtype == kind]

    def tabled(self, heading):
        rows = self.sheet.table(heading)
        return [np.add((float(row["X"]), float(row["Y"])), self.part.datum) for row in rows]

    def undefined(self):
        """Every hole, edge and thickness that the sheet leaves open."""
        self._known = self._coordinates()
        self._points = [*self.tabled("Tag"), *self.tabled("No."), np.array(self.part.datum)]
        for one in self.of_type(0):
            ends = self.own(one.dxf.defpoint2), self.own(one.dxf.defpoint3)
            self._points += [end for end in ends if self._is_placed(end)]
        radii = [printed(one) for one in self.of_type(4)]
        self._radii = radii + [printed(one) / 2 for one in self.of_type(3)]
        missing = [
            hole
            for hole in self.part.holes
            if not (self._is_placed(hole.centre) and self._has_radius(hole.diameter / 2))
        ]
        for loop in loops_of(self.part):
            missing += self._open_edges(loop)
        if isinstance(self.part.body, BentBody):
            ends = (self.part.body.start, self.part.body.end)
            missing += [end for end in ends if not self._is_placed(end)]
        if not any(abs(printed(one) - self.part.thickness) < CLOSE for one in self.of_type(0)):
            missing.append("thickness")
        return missing

    def _coordinates(self):
        """The X and the Y that chains of dimensions reach from the datum."""
        known = [[self.part.datum[0]], [self.part.datum[1]]]
        for one in self.of_type(0) * 3:
            if one.dxf.angle in (0, 90) and "(" not in one.dxf.text:
                axis = int(one.dxf.angle == 90)
                ends = self.own(one.dxf.defpoint2)[axis], self.own(one.dxf.defpoint3)[axis]
                for start, end in itertools.permutations(ends):
                    if _among(start, known[axis]):
                        known[axis].append(start + math.copysign(printed(one), end - start))
        return known

    def _is_placed(self, point):
        return all(_among(point[axis], self._known[axis]) for axis in (0, 1)) or any(
            math.dist(point, other) < CLOSE for other in self._points
        )

    def _has_radius(self, radius):
        return _among(radius, self._radii)

    def _open_edges(self, loop):
        inspected = self.tabled("No.")
        on_face = [
            all(any(math.dist(end, at) < CLOSE for at in inspected) for end in (one.start, one.end))
            for one in loop
        ]
        arcs = [one for one in loop if isinstance(one, Segment) and one.bulge]
        placed = [
            one for one in arcs if self._is_placed(one.centre) and self._has_radius(one.radius)
        ]
        fixed = [
            tabled or one in placed or (isinstance(one, Segment) and self._is_ruled(one, placed))
            for one, tabled in zip(loop, on_face, strict=True)
        ]
        return [
            edge
            for at, edge in enumerate(loop)
            if not fixed[at]
            and not (
                edge in arcs
                and self._has_radius(edge.radius)
                and fixed[at - 1]
                and fixed[(at + 1) % len(loop)]
                and abs(math.sin(loop[at - 1].end_heading - edge.start_heading)) < 1e-4
                and abs(math.sin(loop[(at + 1) % len(loop)].start_heading - edge.end_heading))
                < 1e-4
            )
        ]

    def _is_ruled(self, edge, placed):
        """A line needs two known points or circles to touch, or one if it is square."""
        if edge.bulge:
            return False
        along = np.subtract(edge.end, edge.start) / edge.length
        ruler = shapely.LineString([edge.start - 1e4 * along, edge.start + 1e4 * along])
        supports = {
            tuple(np.round(point, 2))
            for point, radius in (
                *(
                    (point, 0)
                    for point in (*self._points, edge.start, edge.end)
                    if self._is_placed(point)
                ),
                *((arc.centre, arc.radius) for arc in placed),
            )
            if abs(ruler.distance(shapely.Point(point)) - radius) < CLOSE
        }
        for axis in (0, 1):
            if abs(along[axis]) < 1e-9:
                return bool(supports) or _among(edge.start[axis], self._known[axis])
        return len(supports) >= 2


def _among(value, known):
    return any(abs(value - other) < CLOSE for other in known)
