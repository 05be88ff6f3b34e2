"""Linear elasticity of a sheet or plate, flat or folded, by solid finite elements.

An element is a curved prism: a cubic triangle in the sheet's plane, and quadratic through its
thickness. Loads and displacements are arrays with a row of (x, y, z) for each node.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import splu
from skfem import ElementLineP2, ElementTriP3
from skfem.quadrature import get_quadrature_line, get_quadrature_tri

from camgen.units import Array

TRIANGLE, LINE = ElementTriP3(), ElementLineP2()
LAYERS: Array = LINE.doflocs[:, 0]
"""The position of each layer of nodes, as a fraction of the thickness."""
_RITZ_VECTORS = 5
_RITZ_BLOCKS = 2
_SAME_SHAPE = 1e-11
"""A shape with less than this fraction of the largest energy is rounding noise."""


@dataclass(frozen=True)
class Isotropic:
    """A linear elastic, isotropic material."""

    elastic_modulus: float
    poisson: float
    density: float

    @property
    def lame(self) -> tuple[float, float]:
        """Lamé's first parameter and the shear modulus."""
        shear = self.elastic_modulus / (2 + 2 * self.poisson)
        return 2 * shear * self.poisson / (1 - 2 * self.poisson), shear

    def stress(self, strain: Array) -> Array:
        """Return the stress tensors for those strain tensors."""
        first, shear = self.lame
        dilatation = np.trace(strain, axis1=-2, axis2=-1)[..., None, None]
        return np.asarray(first * dilatation * np.eye(3) + 2 * shear * strain)


def shape_functions(points: Array) -> tuple[Array, Array]:
    """Return values [point, node] and gradients [point, node, 3] at rows of local coordinates.

    The nodes are numbered through the layers first, and then around the triangle.
    """
    values, gradients = [], []
    layers = [LINE.lbasis(points.T[2:], layer) for layer in range(len(LAYERS))]
    for node in range(len(TRIANGLE.doflocs)):
        flat, slope = TRIANGLE.lbasis(points.T[:2], node)
        for through, rate in layers:
            values.append(flat * through)
            gradients.append([*(slope * through), flat * rate[0]])
    return np.array(values).T, np.array(gradients).transpose(2, 0, 1)


def von_mises(stress: Array) -> Array:
    """Return the von Mises stress of each tensor."""
    mean = np.trace(stress, axis1=-2, axis2=-1)[..., None, None] / 3
    return np.asarray(np.sqrt(1.5 * ((stress - mean * np.eye(3)) ** 2).sum(axis=(-2, -1))))


def _through_layers(flat: Array, layers: Array) -> Array:
    return np.array([(*point, layer) for point in flat for layer in layers])


class Solid:
    """A body that is clamped at the `held` nodes, with its stiffness matrix factorised."""

    def __init__(
        self, nodes: Array, elements: NDArray[np.intp], held: NDArray[np.bool_], elastic: Isotropic
    ) -> None:
        self._nodes, self._elements, self._elastic = nodes, elements, elastic
        (flat, areas), (layers, depths) = get_quadrature_tri(6), get_quadrature_line(5)
        self._values, own = shape_functions(_through_layers(flat.T, layers[0]))
        self._gradients, scale = self._in_space(own)
        self._volumes = abs(scale) * np.outer(areas, depths).ravel()
        self._free = ~held
        # The matrix is positive definite, so it needs no pivoting.
        self._factor = splu(
            self._stiffness(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
        )
        corners = shape_functions(_through_layers(TRIANGLE.doflocs, LAYERS))[1]
        self._node_gradients = self._in_space(corners)[0]

    def displace(self, load: Array) -> Array:
        """Return the nodal displacements under that load."""
        moved = np.zeros_like(load)
        moved[self._free] = self._factor.solve(load[self._free].ravel()).reshape(-1, 3)
        return moved

    def stress(self, moved: Array) -> Array:
        """Return the stress tensor at each node, averaged over the elements that meet there."""
        slope = self._slope(moved, self._node_gradients)
        tensors = self._elastic.stress((slope + slope.swapaxes(-1, -2)) / 2)
        counts = np.bincount(self._elements.ravel())
        return self._gather(tensors) / counts[:, None, None]

    def energies(self, moved: Array) -> Array:
        """Return the strain energy of each element."""
        slope = self._slope(moved, self._gradients)
        strain = (slope + slope.swapaxes(-1, -2)) / 2
        density = (self._elastic.stress(strain) * strain).sum(axis=(-2, -1)) / 2
        return np.asarray((density * self._volumes).sum(axis=1))

    def inertia(self, moved: Array) -> Array:
        """Return the mass matrix times `moved`."""
        masses = self._elastic.density * self._volumes[..., None]
        return self._gather(self._values.T @ (masses * (self._values @ moved[self._elements])))

    def lowest_frequency(self, load: Array) -> float:
        """Return the lowest frequency in Hz that `load` excites, by inverse iteration."""
        loads: list[Array] = []
        shapes: list[Array] = []
        for _ in range(_RITZ_VECTORS):
            for earlier_load, earlier_shape in zip(loads, shapes, strict=True):
                load = load - np.vdot(earlier_shape, load) * earlier_load
            shape = self.displace(load)
            size = math.sqrt(np.vdot(shape, load))
            loads.append(load / size)
            shapes.append(shape / size)
            load = self.inertia(shapes[-1])
        # The shapes are orthonormal in stiffness, so the eigenvalues of mass are 1/ω².
        mass = [[np.vdot(row, column) for row in shapes] for column in map(self.inertia, shapes)]
        return 1 / (math.tau * math.sqrt(np.linalg.eigvalsh(mass)[-1]))

    def modes(self, loads: Array) -> tuple[Array, Array]:
        """Return angular frequencies, and shapes [mode, node, 3] of unit modal mass.

        The shapes are Ritz vectors: the lowest are the true modes that `loads` excite, and
        together they reproduce each load's static shape exactly.
        """
        size, count = self._nodes.size, len(loads)
        mass = self._mass()
        forces = [loads.transpose(1, 2, 0)]
        shapes: list[Array] = []
        for _ in range(_RITZ_BLOCKS):
            moved = np.zeros_like(forces[-1])
            solved = self._factor.solve(forces[-1][self._free].reshape(-1, count))
            moved[self._free] = solved.reshape(-1, 3, count)
            force, moved = forces.pop().reshape(size, count), moved.reshape(size, count)
            for earlier_force, earlier in zip(forces, shapes, strict=True):
                shared = earlier.T @ force
                force, moved = force - earlier_force @ shared, moved - earlier @ shared
            energies, mixes = np.linalg.eigh(moved.T @ force)
            distinct = energies > _SAME_SHAPE * energies[-1]
            mixes, count = mixes[:, distinct] / np.sqrt(energies[distinct]), int(distinct.sum())
            shapes.append(moved @ mixes)
            inertia = mass @ shapes[-1].reshape(len(self._nodes), -1)
            forces += [force @ mixes, inertia.reshape(-1, 3, count)]
        # The basis is orthonormal in stiffness, so the eigenvalues of mass are 1/ω².
        basis = np.hstack(shapes)
        inertia = (mass @ basis.reshape(len(self._nodes), -1)).reshape(size, -1)
        squares, mixes = np.linalg.eigh(basis.T @ inertia)
        frequencies = 1 / np.sqrt(np.maximum(squares[::-1], _SAME_SHAPE * squares[-1]))
        modes = (basis @ mixes[:, ::-1] * frequencies).T
        return frequencies, modes.reshape(len(frequencies), -1, 3)

    def stresses(self, shapes: Array) -> Array:
        """Return `stress` for many displacements at once, as [shape, node, 3, 3]."""
        count, size = self._elements.shape
        fields = shapes.transpose(1, 2, 0).reshape(len(self._nodes), -1)[self._elements]
        slopes = self._node_gradients.swapaxes(2, 3).reshape(count, 3 * size, size) @ fields
        nodes = self._elements.ravel()
        mean = sparse.csr_matrix((1 / np.bincount(nodes)[nodes], (nodes, np.arange(len(nodes)))))
        slope = (mean @ slopes.reshape(len(nodes), -1)).reshape(-1, 3, 3, len(shapes))
        slope = slope.transpose(3, 0, 1, 2)
        return self._elastic.stress((slope + slope.swapaxes(-1, -2)) / 2)

    def shortfall(self, moved: Array) -> tuple[float, float]:
        """Return the next two terms beyond linear theory, by perturbation in Green's strain.

        Let a load f cause `moved` in linear theory. Then λ·f causes a displacement u for which
        f·u falls short of λ·f·`moved` by λ² times the first term plus λ³ times the second.
        """
        slope, volumes = self._slope(moved, self._gradients), self._volumes[..., None, None]
        stretch = slope.swapaxes(-1, -2) @ slope / 2
        linear = self._elastic.stress((slope + slope.swapaxes(-1, -2)) / 2) * volumes
        second = self._elastic.stress(stretch) * volumes
        unbalanced = self._gather(
            (self._gradients @ (second + linear @ slope.swapaxes(-1, -2))).sum(axis=1)
        )
        relief = np.vdot(unbalanced, self.displace(unbalanced))
        return float(np.vdot(unbalanced, moved)), 2 * float(np.vdot(second, stretch) - relief)

    def _in_space(self, own: Array) -> tuple[Array, Array]:
        """Return the gradients [element, point, node, 3], and the Jacobian's determinant."""
        jacobian = self._slope(self._nodes, own)
        return own @ np.linalg.inv(jacobian), np.linalg.det(jacobian)

    def _slope(self, field: Array, gradients: Array) -> Array:
        """Return ∂field_i/∂x_j as [element, point, i, j]."""
        return field[self._elements].swapaxes(1, 2)[:, None] @ gradients

    def _gather(self, by_element: Array) -> Array:
        total = np.zeros((len(self._nodes), *by_element.shape[2:]))
        np.add.at(total, self._elements, by_element)
        return total

    def _mass(self) -> sparse.csr_matrix:
        """Return the mass matrix of the nodes, which is the same in each direction."""
        blocks = self._values.T @ (self._elastic.density * self._volumes[..., None] * self._values)
        rows, columns = np.broadcast_arrays(self._elements[:, :, None], self._elements[:, None])
        return sparse.csr_matrix((blocks.ravel(), (rows.ravel(), columns.ravel())))

    def _stiffness(self) -> sparse.csc_matrix:
        """Return the stiffness matrix of the free nodes. scikit-fem has no such prism element."""
        count, points, size, _ = self._gradients.shape
        rows = self._gradients.reshape(count, points, 3 * size)
        products = (rows * self._volumes[..., None]).swapaxes(1, 2) @ rows
        # ∫ ∂a/∂x_i · ∂b/∂x_j for each pair of nodes a and b, summed over the elements.
        products = products.reshape(count, size, 3, size, 3).swapaxes(2, 3)
        free = self._free[self._elements]
        used = free[:, :, None] & free[:, None]
        numbers, total = (np.cumsum(self._free) - 1)[self._elements], int(self._free.sum())
        pairs, places = np.unique(
            (numbers[:, :, None] * total + numbers[:, None])[used], return_inverse=True
        )
        summed = np.column_stack(
            [np.bincount(places, entry) for entry in products[used].reshape(-1, 9).T]
        ).reshape(-1, 3, 3)
        first, shear = self._elastic.lame
        along = np.trace(summed, axis1=1, axis2=2)[:, None, None] * np.eye(3)
        blocks = first * summed + shear * (summed.swapaxes(1, 2) + along)
        starts = np.searchsorted(pairs, np.arange(total + 1) * total)
        # The matrix is symmetric, so its rows serve as its columns.
        return sparse.bsr_matrix((blocks, pairs % total, starts)).tocsr().T
