"""The cam's path and faces as files of points."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from camgen.geometry.curve import Curve
from camgen.geometry.mirror import mirror_outline
from camgen.geometry.outline import Outline, reverse
from camgen.geometry.spline_points import spline_points, split_at_corners
from camgen.model.body import WrappedBody
from camgen.model.content import Attachment, Csv, TextFile
from camgen.model.part import Part
from camgen.subjects.motion.track import Samples, Track
from camgen.units import METRE, Array

_CURVE_TOLERANCE = 0.001


def face_files(parts: Sequence[Part]) -> Iterator[TextFile]:
    """The faces' points, in the solids' frame: on a curved plate's concave side, or at Z = 0."""
    for part in parts:
        wrap = part.body if isinstance(part.body, WrappedBody) else None
        for name, edges in ((face.name, face.edges) for face in part.faces):
            stem = f"{part.name}-{name}" if name else part.name
            face = edges if edges[0].start[0] < edges[-1].end[0] else reverse(edges)
            yield from _curve_files(stem, face, wrap, 0.0)
            if wrap:
                yield from _curve_files(f"{stem}-back", face, wrap, part.thickness)


def path_files(
    stem: str, track: Track, wrap: WrappedBody | None, scale: float, speed: float
) -> list[Attachment]:
    """The path's table, and its points on a top face where it is `scale` times as long.

    Both are in the parts' frame, in which the butts' `speed` may be negative.
    """
    on_face = track.stretched(scale) if wrap else track
    path: Outline = tuple(Curve(on_face, *ends) for ends in pairwise(on_face.joints))
    path = path if speed > 0 else mirror_outline(path, on_face.period / 2)
    return [_path_table(stem, track, speed), *_curve_files(f"{stem}-path", path, wrap, 0.0)]


def _curve_files(
    stem: str, edges: Outline, wrap: WrappedBody | None, depth: float
) -> Iterator[TextFile]:
    """The curve's files.

    SolidWorks makes one spline of a file, so each stretch between corners gets its own.
    """
    runs = split_at_corners(edges)
    for number, run in enumerate(runs, 1):
        points = spline_points(run, partial(_in_space, wrap, depth), _CURVE_TOLERANCE)
        lines = (f"{x:.6f}\t{y:.6f}\t{z:.6f}\r\n" for x, y, z in (points.round(6) + 0.0).tolist())
        suffix = f"-{number:0{len(str(len(runs)))}}" if len(runs) > 1 else ""
        yield TextFile(f"{stem}{suffix}.sldcrv", "".join(lines))


def _in_space(wrap: WrappedBody | None, depth: float, points: Array) -> Array:
    if wrap:
        return wrap.place(points, depth)
    return np.column_stack([points, np.full(len(points), -depth)])


def _path_table(stem: str, track: Track, speed: float) -> Csv:
    path = track.sample(200)
    if speed < 0:
        mirror = track.period - path.x, path.y, -path.slope, path.second, -path.third
        path = Samples(*(values[::-1] for values in mirror))
    curvature = abs(path.curvature)
    columns = {
        "x_mm": path.x,
        "y_mm": path.y,
        "slope": path.slope,
        "angle_deg": np.degrees(path.angle),
        "speed_m_s": path.slope * speed / METRE,
        "acceleration_m_s2": path.second * speed**2 / METRE,
        "jerk_m_s3": path.third * speed**3 / METRE,
        "radius_mm": np.divide(
            1, curvature, out=np.full_like(curvature, np.inf), where=curvature > 1e-9
        ),
    }
    # A joint is listed once, with the values of the stroke that starts there.
    distinct = np.append(np.diff(path.x) > 1e-9, True)
    rows = np.column_stack(list(columns.values()))[distinct]
    return Csv(f"{stem}-path.csv", tuple(columns), tuple(map(tuple, rows.tolist())))
