"""The solid finite-element mesh of a part, as it is exported."""

import numpy as np
from skfem import Basis, MeshTri

from camgen.geometry.contour import Segment, circle
from camgen.geometry.mesh import Indices, SizeAt, triangulate
from camgen.geometry.outline import to_contour
from camgen.model.part import Part
from camgen.subjects.wedge.mechanics.elasticity import (
    LAYERS,
    TRIANGLE,
    Isotropic,
    Solid,
    shape_functions,
)
from camgen.units import Array

_ARC_TOLERANCE = 0.002


class PartElements:
    """The mesh of a flat or bent part, clamped under its screw heads and free elsewhere.

    Points are (x, y, z) in the flat pattern. Loads and displacements refer to the bent part.
    """

    def __init__(self, part: Part, elastic: Isotropic, size_at: SizeAt) -> None:
        assert not any(feature.is_blind for feature in part.openings), "the mesh has one thickness"
        self._part = part
        loops = [to_contour(feature.loop, _ARC_TOLERANCE) for feature in part.contoured]
        rims = [max(hole.head_diameter, hole.diameter) / 2 for hole in part.holes]
        loops += [circle(hole.centre, rim) for hole, rim in zip(part.holes, rims, strict=True)]
        mesh = triangulate(loops, part.body.bend_zone_edges, size_at)
        basis = Basis(MeshTri(mesh.points.T.copy(), mesh.triangles.T.copy()), TRIANGLE)
        self.triangles = basis.element_dofs.T
        """The ten nodes of each triangle, as indices into `flat`."""
        self.flat: Array = basis.doflocs.T.copy()
        """The nodes of one layer, in the flat pattern."""
        corners = self.flat[self.triangles[:, :3]]
        self._origins = corners[:, 0].T[:, None].copy()
        self._inverses = np.linalg.inv(corners[:, 1:] - corners[:, :1]).T.copy()
        """The map to local coordinates, as [local coordinate, x or y, triangle]."""
        self._follow_arcs(basis, mesh.sides)

        held = np.zeros(len(self.flat), bool)
        for hole, rim in zip(part.holes, rims, strict=True):
            held |= (np.hypot(*(self.flat - hole.centre).T) < rim + 1e-6) & bool(hole.head_diameter)
        count = len(LAYERS)
        depths = np.tile(part.thickness * LAYERS, len(self.flat))
        self.nodes = part.body.place(self.flat.repeat(count, axis=0), depths)
        layered = self.triangles[..., None] * count + np.arange(count)
        self._elements = layered.reshape(len(self.triangles), -1)
        self.solid = Solid(self.nodes, self._elements, held.repeat(count), elastic)

    def load(self, points: Array, forces: Array) -> Array:
        """Return the nodal loads for a force at each point."""
        nodes, shares = self._locate(points)
        load = np.zeros_like(self.nodes)
        np.add.at(load, nodes, shares[..., None] * forces[:, None])
        return load

    def sample(self, moved: Array, points: Array) -> Array:
        """Return the displacement at each point, from the nodal displacements `moved`."""
        nodes, shares = self._locate(points)
        return np.asarray((shares[..., None] * moved[..., nodes, :]).sum(axis=-2))

    def _locate(self, points: Array) -> tuple[Indices, Array]:
        x, y = points[:, :2].T[..., None] - self._origins
        first, second = (x * by_x + y * by_y for by_x, by_y in self._inverses)
        # Take the triangle that a point is deepest in, since a point on an edge may round outward.
        best = np.minimum(np.minimum(first, second), 1 - (first + second)).argmax(axis=1)
        own = np.arange(len(points)), best
        within = np.column_stack([first[own], second[own], -points[:, 2] / self._part.thickness])
        return self._elements[best], shape_functions(within)[0]

    def _follow_arcs(self, basis: Basis, sides: dict[tuple[int, int], Segment]) -> None:
        arcs = {pair: side for pair, side in sides.items() if side.bulge}
        arcs |= {(end, start): side.reversed() for (start, end), side in arcs.items()}
        for facet, (start, end) in enumerate(basis.mesh.facets.T.tolist()):
            if (start, end) in arcs:
                nodes = basis.facet_dofs[:, facet]
                on_arc = arcs[start, end].at(np.array([1 / 3, 2 / 3]))
                # Moving the centre node by a quarter of each shift keeps the mapping smooth.
                centre = basis.interior_dofs[0, basis.mesh.f2t[0, facet]]
                self.flat[centre] += (on_arc - self.flat[nodes]).sum(axis=0) / 4
                self.flat[nodes] = on_arc
