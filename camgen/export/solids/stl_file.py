"""Binary STL files in millimetres: closed meshes of the solids that STEP holds."""

import numpy as np
from OCP.BRepMesh import BRepMesh_IncrementalMesh

from camgen.errors import OutputError
from camgen.export.solids.bodies import solid_of
from camgen.model.part import Part
from camgen.stamp import Stamp

_HEADER = 80
_TRIANGLE = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("unused", "<u2")])
_DEFLECTION_SHARE = 0.4
"""The fraction of the tolerance given to the kernel, which only estimates its error."""
_WIDEST_TURN = 0.3
"""The greatest angle between neighbouring facets, in radians."""


def export_part_stl(part: Part, tolerance: float, stamp: Stamp) -> bytes:
    """Return the STL file of a mesh that lies within `tolerance` of the part."""
    features = (part.profile, *part.openings, *part.back_openings)
    accuracy = min(feature.accuracy(tolerance) for feature in features)
    corners = _triangles(part, _DEFLECTION_SHARE * accuracy)
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    records = np.zeros(len(corners), _TRIANGLE)
    records["corners"] = corners
    records["normal"] = normals / np.linalg.norm(normals, axis=1, keepdims=True).clip(1e-30)
    return _header(stamp) + len(records).to_bytes(4, "little") + records.tobytes()


def _triangles(part: Part, deflection: float) -> np.ndarray:
    """Return each facet's corners, counter-clockwise from outside and rounded as in the file."""
    # A copy, since the kernel keeps a mesh with its shape.
    solid = solid_of(part).copy()
    BRepMesh_IncrementalMesh(solid.wrapped, deflection, False, _WIDEST_TURN, False)
    vertices, facets = solid.tessellate(deflection, _WIDEST_TURN)
    # Each face brings its own copy of an edge's points.
    rounded = np.array([vertex.toTuple() for vertex in vertices]).round(7).astype("<f4") + 0
    points, merged = np.unique(rounded, axis=0, return_inverse=True)
    triangles = merged.ravel()[np.array(facets)]
    triangles = triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)]
    starts, ends = triangles.ravel(), np.roll(triangles, 1, axis=1).ravel()
    forth, back = np.sort(starts * len(points) + ends), np.sort(ends * len(points) + starts)
    if (forth != back).any() or (np.diff(forth) == 0).any():
        raise OutputError(
            f"the mesh of {part.name} is not closed: change machining.tolerance, or use its STEP"
        )
    return np.asarray(points[triangles], float)


def _header(stamp: Stamp) -> bytes:
    """Return the stamp, with the design's name shortened to fit."""
    start, _, fingerprint = stamp.line.rpartition(" design ")
    end = f" design {fingerprint}"
    return (start[: _HEADER - len(end)] + end).ljust(_HEADER).encode("ascii")
