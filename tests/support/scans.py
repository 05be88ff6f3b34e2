"""Synthetic scans of a design's faces, and how far a traced design lies from the original.

The ball's centres come from shapely's buffer of the part, which shares no code with the trace.
"""

import numpy as np
import shapely

import camgen
from camgen.geometry.outline import to_points
from camgen.pipeline.check import evaluate
from camgen.subjects.cam.analysis.track import layout_of
from camgen.subjects.cam.study.forms import resolve_cam
from camgen.subjects.needle.channel import SIGNS
from camgen.subjects.needle.contact import swept_face
from camgen.subjects.needle.from_design import butt_of


def face_points(design, side):
    track = layout_of(resolve_cam(design)).track
    face = swept_face(track, butt_of(design.needle), design.cam.clearance, SIGNS[side])
    return to_points(face, 2e-5)


def ball_line(design, side, ball):
    """The line of the centre of a ball of that diameter, over one period."""
    face, sign = face_points(design, side), SIGNS[side]
    if not ball:
        return shapely.LineString(face)
    period = face[-1, 0]
    laps = np.vstack([face[:-1] + np.array([lap * period, 0]) for lap in (-1, 0, 1)])
    metal = shapely.Polygon([*laps, (laps[-1, 0], sign * 99), (laps[0, 0], sign * 99)])
    ring = metal.buffer(ball / 2, quad_segs=64).exterior
    line = shapely.line_merge(ring.intersection(shapely.box(0, -90, period, 90)))
    return line if line.coords[0][0] < line.coords[-1][0] else line.reverse()


def scan(line, seed, step=0.1, noise=0.002):
    """Points at even steps along the line, each coordinate with that noise."""
    along = np.linspace(0, line.length, round(line.length / step) + 1)
    corners = np.array(line.coords)
    reached = np.append(0, np.hypot(*np.diff(corners, axis=0).T).cumsum())
    points = np.column_stack([np.interp(along, reached, one) for one in corners.T])
    return points + np.random.default_rng(seed).normal(0, noise, points.shape)


def worn(line, side, depth, length, share):
    """The line with a cosine's hollow of that depth and length, at that share of its own length."""
    points = scan(line, 0, 0.005, 0)
    along = np.linspace(0, line.length, len(points)) - share * line.length
    depths = depth * np.cos(np.pi * (along / length).clip(-0.5, 0.5)) ** 2
    normals = np.gradient(points, axis=0)[:, ::-1] * (-1, 1)
    normals /= np.hypot(*normals.T)[:, None]
    return shapely.LineString(points + SIGNS[side] * depths[:, None] * normals)


def law_of(traced):
    """The names of the laws that the points were taken as, or None."""
    return next((one.values["laws"] for one in traced.doubts if one.kind == "taken_as_law"), None)


def saved(points, path):
    np.savetxt(path, points, "%.5f", ",", header="x mm,y mm", comments="")
    return path


def path_errors(original, traced):
    """The greatest errors of the path in mm and degrees, and the peak acceleration's as a share.

    Angles within 0.01 mm of a corner of the original are not compared.
    """
    true, found = (layout_of(resolve_cam(one)).track for one in (original, traced.design))
    x = np.linspace(0, true.period, 8001)
    own = x + traced.shift_mm[0]
    angles = np.arctan(true.value(x, 1))
    apart = (found.value(own) - traced.shift_mm[1] - true.value(x)) * np.cos(angles)
    corners = [0, *true.joints[1:]] if true.has_corner else [-1]
    is_clear = abs(x[:, None] - corners).min(axis=1) > 0.01
    turned = np.degrees(np.arctan(found.value(own, 1)) - angles)[is_clear]
    peaks = [abs(one.path.second).max() for one in (true, found)]
    return abs(apart).max(), abs(turned).max(), peaks[1] / peaks[0] - 1 if peaks[0] else 0.0


def parts_of(design):
    return {part.name: part for part in evaluate(design, with_programs=False, is_quick=True).parts}


def sides_of(part):
    """Each working face of a cam, with its side. The metal is on a face's left."""
    for face in part.faces:
        yield "upper" if face.edges[0].start[0] < face.edges[-1].end[0] else "lower", face


def drawn_error(face, traced, side):
    """How far the original face lies from that of the traced design's own part, at most."""
    way = -1 if traced.design.machine.rotation == "ccw" else 1
    copy = parts_of(camgen.load(traced.design, {"machine.rotation": "cw"}))[f"cam-{side}"]
    line = shapely.LineString(to_points(copy.faces[0].edges, 2e-5))
    original = shapely.LineString(to_points(face.edges, 1e-4) * (way, 1) + traced.shift_mm)
    return shapely.distance(shapely.points(original.segmentize(0.1).coords), line).max()
