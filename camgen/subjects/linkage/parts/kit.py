"""Every part that is made for the linkage, and the parts' moments of volume."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from camgen.geometry.contour import Point
from camgen.geometry.outline import to_points
from camgen.model.part import Part
from camgen.subjects.linkage.parts import covers, crank_parts, rocker_parts
from camgen.subjects.linkage.parts.dimensions import Dimensions


@dataclass(frozen=True)
class Kit:
    """The linkage's manufactured parts."""

    eccentric: Part
    coupler: Part
    rocker: Part
    slider: Part
    stop: Part
    pin: Part
    cover: Part
    cheek: Part
    eccentric_bush: Part
    pin_bush: Part
    rear_cover: Part | None
    """The rear cover; None if it is the same as `cover`."""
    main_flange: Part | None
    rocker_flange: Part | None

    @classmethod
    def of(cls, dimensions: Dimensions) -> Self:
        """Return the parts for those dimensions."""
        return cls(
            crank_parts.eccentric(dimensions),
            crank_parts.coupler(dimensions),
            rocker_parts.rocker(dimensions),
            rocker_parts.slider(dimensions),
            rocker_parts.stop(dimensions),
            rocker_parts.pin(dimensions),
            covers.cover(dimensions),
            crank_parts.cheek(dimensions),
            crank_parts.eccentric_bush(dimensions),
            crank_parts.pin_bush(dimensions),
            covers.rear_cover(dimensions),
            crank_parts.main_flange(dimensions),
            rocker_parts.rocker_flange(dimensions),
        )

    @property
    def parts(self) -> tuple[Part, ...]:
        """The parts, in the order of the parts list."""
        return tuple(filter(None, vars(self).values()))


@dataclass(frozen=True)
class Moments:
    """A part's volume and its moments about a point. Multiply them by the density for mass."""

    volume: float
    along_x: float
    polar: float


def moments(part: Part, about: Point = (0.0, 0.0)) -> Moments:
    """Return the part's volume, and its first and polar moments about that point."""
    total = np.zeros(3)
    for feature in (part.profile, *part.openings):
        points = to_points(feature.wall, 0.01) - about
        here, there = points[:-1], points[1:]
        # Each edge makes a triangle with the point, whose area is negative around an opening.
        areas = (here[:, 0] * there[:, 1] - here[:, 1] * there[:, 0]) / 2
        squares = (here**2 + here * there + there**2).sum(axis=1) / 6
        of_area = areas.sum(), areas @ (here[:, 0] + there[:, 0]) / 3, areas @ squares
        total += part.depth_of(feature) * np.array(of_area)
    return Moments(*total.tolist())
