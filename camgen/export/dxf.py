"""Bare DXF at 1:1, for CAM, wire EDM and sketch import.

With `r12` the file has only separate lines, arcs and circles, which all old readers accept.
"""

import math
from itertools import pairwise

import numpy as np
from anyascii import anyascii
from ezdxf import colors, zoom
from ezdxf.document import Drawing
from ezdxf.lldxf.const import DXF12

from camgen.export.dxf_file import add_loop, add_pieces, new_document, new_r12_document, to_bytes
from camgen.geometry.contour import Segment
from camgen.geometry.outline import bounds, to_contour
from camgen.model.content import Scene
from camgen.model.features import Feature, Hole, Keyway
from camgen.model.part import Part
from camgen.stamp import FAILED, Stamp


def export_part_dxf(part: Part, tolerance: float, stamp: Stamp, *, r12: bool = False) -> bytes:
    """Return the part's outline and features as seen from the front, whatever its body."""
    document = new_r12_document() if r12 else new_document(stamp)
    space, add_contour = document.modelspace(), add_pieces if r12 else add_loop
    document.layers.add("CONTOUR", color=colors.WHITE)
    document.layers.add("HOLES", color=colors.BLUE)
    for feature in (*part.contoured, *part.holes, *part.back_openings):
        if not isinstance(feature, Hole):
            contour = to_contour(feature.loop, feature.accuracy(tolerance))
            add_contour(space, contour, _layer(document, "CONTOUR", feature))
            continue
        layer = _layer(document, "HOLES", feature)
        space.add_circle(feature.centre, feature.diameter / 2, dxfattribs={"layer": layer})
        if cone := feature.countersink:
            layer = _added(document, feature, f"COUNTERSINK-{math.degrees(cone.angle):g}")
            space.add_circle(feature.centre, cone.diameter / 2, dxfattribs={"layer": layer})
    if bends := part.body.bend_lines:
        document.layers.add("BEND", color=colors.GREEN)
        for bend in bends:
            space.add_line(bend.start, bend.end, dxfattribs={"layer": "BEND"})
    return _finish(document, bounds(part.outline), stamp)


def export_sketch_dxf(scene: Scene, stamp: Stamp, *, r12: bool = False) -> bytes:
    """Return the scene's lines and labels, with one layer for each style."""
    document = new_r12_document() if r12 else new_document(stamp)
    space = document.modelspace()
    for layer in sorted({shape.style.upper() for shape in scene.shapes} | {"LABELS"}):
        document.layers.add(layer, color=colors.GRAY if layer == "GHOST" else colors.WHITE)
    for shape in scene.shapes:
        points = (shape.points.round(9) + 0.0).tolist()
        if r12:
            lines = (Segment(start, end) for start, end in pairwise(points) if start != end)
            add_pieces(space, tuple(lines), shape.style.upper())
        else:
            space.add_lwpolyline(points, format="xy", dxfattribs={"layer": shape.style.upper()})
    everything = np.vstack([shape.points for shape in scene.shapes])
    for label in scene.labels:
        words = anyascii(label.text) if r12 else label.text
        text = space.add_text(words, height=3.5, dxfattribs={"layer": "LABELS"})
        text.set_placement(label.at)
    (left, bottom), (right, top) = everything.min(axis=0).tolist(), everything.max(axis=0).tolist()
    return _finish(document, (left, bottom, right, top), stamp)


def _layer(document: Drawing, through: str, feature: Feature) -> str:
    """Return the feature's layer. If it is blind, the name gives its depth."""
    if not feature.is_blind:
        return through
    kind = "KEYWAY" if isinstance(feature, Keyway) else through
    return _added(document, feature, f"{kind}-{feature.depth:g}-DEEP".replace(".", "_"))


def _added(document: Drawing, feature: Feature, name: str) -> str:
    """Add a layer for a blind feature and return its name, which says if it is in the back."""
    if feature.side == "back":
        name = f"BACK-{name}"
    if name not in document.layers:
        document.layers.add(name, color=colors.MAGENTA)
    return name


def _finish(document: Drawing, box: tuple[float, float, float, float], stamp: Stamp) -> bytes:
    left, bottom, right, top = (round(side, 3) + 0.0 for side in box)
    space = document.modelspace()
    if stamp.failed:
        document.layers.add("FAILED", color=colors.RED)
        mark = space.add_text(FAILED, height=(right - left) / 30, dxfattribs={"layer": "FAILED"})
        mark.set_placement((left, (bottom + top) / 2))
    space.reset_extents((left, bottom, 0), (right, top, 0))
    zoom.window(space, (left - 2, bottom - 2), (right + 2, top + 2))
    return to_bytes(document, stamp.line if document.dxfversion == DXF12 else "")
