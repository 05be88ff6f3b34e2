"""Synthetic scans of parts' working faces, made without the code that inspects them."""

import numpy as np
import shapely

import camgen
from camgen.geometry.outline import to_points
from tests.support.evaluations import evaluated


def part_of(template, name, values=None):
    parts = evaluated(camgen.load(template, values)).parts
    return next(part for part in parts if part.name == name)


def scan_of(part, error=0.0, *, ball=1.0, step=0.1, noise=0.002, seed=0, span=(0, 1)):
    """Rows of the ball's centres. `error` is extra metal: a size, or a function of x."""
    rows, random = [], np.random.default_rng(seed)
    for face in part.faces:
        fine = to_points(face.edges, 1e-6)
        lengths = np.append(0, np.cumsum(np.hypot(*np.diff(fine, axis=0).T)))
        stations = np.arange(span[0] * lengths[-1] + 0.05, span[1] * lengths[-1] - 0.05, step)
        before, at, after = (
            np.column_stack([np.interp(stations + aside, lengths, column) for column in fine.T])
            for aside in (-0.01, 0, 0.01)
        )
        (along_x, along_y), size = (after - before).T, np.hypot(*(after - before).T)
        normals = np.column_stack([along_y / size, -along_x / size])
        centres = at + ball / 2 * normals
        line = shapely.LineString(to_points(face.edges, 2e-4))
        fits = shapely.distance(line, shapely.points(centres)) > ball / 2 - 3e-4
        extra = error(at[:, 0]) if callable(error) else np.full(len(at), error)
        rows.append((centres + extra[:, None] * normals)[fits])
    points = np.vstack(rows)
    return points + random.normal(0, noise, points.shape)


def hollow(x, width, depth):
    """A smooth patch of wear about that x."""
    return lambda at: -depth * np.cos(np.clip((at - x) / width, -0.5, 0.5) * np.pi) ** 2


def worn_between(first, last, depth):
    """Even wear, which tapers off over half a millimetre at each end."""
    return lambda at: np.interp(at, [first, first + 0.5, last - 0.5, last], [0, -depth, -depth, 0])


def moved(points, degrees=1.5, shift=(3.0, -2.0)):
    turned = (points @ [1, 1j]) * np.exp(1j * np.radians(degrees))
    return np.column_stack([turned.real, turned.imag]) + shift


def saved(points, folder):
    np.savetxt(folder / "scan.txt", points, fmt="%.6f")
    return folder / "scan.txt"
