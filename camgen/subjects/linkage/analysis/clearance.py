"""The clearance between the linkage's parts over one revolution."""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np
import shapely

from camgen.geometry.contour import turned
from camgen.geometry.outline import to_points
from camgen.subjects.linkage.parts.assembly import Member, link_poses, members, swept
from camgen.subjects.linkage.parts.dimensions import Dimensions
from camgen.subjects.linkage.parts.kit import Kit
from camgen.units import Array

_POSES = 72


def least_gap(dimensions: Dimensions, kit: Kit) -> tuple[float, str, str]:
    """Return the smallest gap between two parts that must not touch, and their names."""
    poses = link_poses(dimensions.mechanism, np.linspace(0, math.tau, _POSES, endpoint=False))
    everything = members(dimensions, kit)
    outlines = {member: _silhouettes(member, poses[member.link]) for member in everything}
    return min(
        (
            float(shapely.distance(outlines[first], outlines[second]).min()),
            _name(first),
            _name(second),
        )
        for first, second in _pairs_that_must_clear(everything)
    )


def _pairs_that_must_clear(everything: tuple[Member, ...]) -> Iterator[tuple[Member, Member]]:
    """Yield the pairs that overlap in depth, except those in the same link or joint."""
    joints = ({"crank", "coupler"}, {"coupler", "slider"}, {"slider", "rocker"})
    touching = ({"rocker", "stop"}, {"cover", "pin-bush"})
    for first, second in combinations(everything, 2):
        names = {first.placement.part.name, second.placement.part.name}
        shared = min(first.depth[1], second.depth[1]) - max(first.depth[0], second.depth[0])
        links = {first.link, second.link}
        if shared > 0 and len(links) == 2 and links not in joints and names not in touching:
            yield first, second


def _silhouettes(member: Member, poses: Array) -> "np.ndarray[tuple[int], np.dtype[np.object_]]":
    placement = member.placement
    own = turned(to_points(placement.part.outline, 0.1), placement.angle) + placement.position[:2]
    placed = swept(own, poses)
    return np.asarray(shapely.polygons(np.stack([placed.real, placed.imag], axis=-1)))


def _name(member: Member) -> str:
    return member.placement.part.title.lower()
