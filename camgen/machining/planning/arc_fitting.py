"""Lines and arcs fitted to a polyline, so that a clearing pass takes only a few blocks."""

import math

import numpy as np

from camgen.geometry.contour import Contour, Point, Segment

_LARGEST_RADIUS = 1000.0
_SLIVER, _MERGED = 60, 0.2
"""In output steps: the length below which a segment is merged, and how far it may then move."""


def refit(points: list[Point], tolerance: float) -> Contour:
    """Return segments between some of the points, within `tolerance` of the whole polyline."""
    segments = []
    first, last = 0, len(points) - 1
    while first < last:
        best, good, bad = Segment(points[first], points[first + 1]), first + 1, last + 1
        while bad - good > 1:
            # Double the reach until it fails, then bisect.
            trial = min(2 * good - first, last) if bad > last else (good + bad) // 2
            if segment := _through(points[first : trial + 1], tolerance):
                best, good = segment, trial
            else:
                bad = trial
        segments.append(best)
        first = good
    return tuple(segments)


def without_slivers(path: Contour, step: float) -> Contour:
    """Return the path with each very short segment merged into a neighbour, where possible.

    Rounded to `step`, such a segment could point in any direction, and G41 would follow it.
    """
    kept = [path[0]]
    for segment in path[1:]:
        merged = None
        if min(kept[-1].length, segment.length) < _SLIVER * step:
            points = np.vstack([edge.at(np.linspace(0, 1, 9)) for edge in (kept[-1], segment)])
            merged = _through([(x, y) for x, y in points.tolist()], _MERGED * step)
        if merged:
            kept[-1] = Segment(kept[-1].start, segment.end, merged.bulge)
        else:
            kept.append(segment)
    return tuple(kept)


def _through(points: list[Point], tolerance: float) -> Segment | None:
    start, end = points[0], points[-1]
    half = math.dist(start, end) / 2
    if half < tolerance:
        return None
    # As complex numbers, with the chord on the real axis and its middle at zero.
    middle = (complex(*start) + complex(*end)) / 2
    turned = half / (complex(*end) - middle)
    local = [(complex(*point) - middle) * turned for point in points]
    if any(abs(point.real) > half + tolerance for point in local):
        return None
    if all(abs(point.imag) <= tolerance for point in local):
        return Segment(start, end)
    apex = max(local, key=lambda point: abs(point.imag))
    centre = 1j * (abs(apex) ** 2 - half**2) / (2 * apex.imag)
    radius = abs(centre - half)
    if abs(apex) > half or radius > _LARGEST_RADIUS:
        return None
    previous = local[0]
    for point in local[1:]:
        for probe in (point, (point + previous) / 2):
            if abs(abs(probe - centre) - radius) > tolerance or probe.imag * apex.imag < -1e-9:
                return None
        previous = point
    return Segment(start, end, -math.copysign((radius - abs(centre)) / half, apex.imag))
