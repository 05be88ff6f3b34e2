"""Build the design that copies a fitted path, and measure its deviation from the points."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from camgen.design.cam import MAX_SEGMENTS
from camgen.design.cam_in_machine import MOST_MISFIT
from camgen.design.faults import refuse
from camgen.design.loading import load
from camgen.design.root import Design
from camgen.errors import DesignError, Fault
from camgen.geometry.contour import Point
from camgen.geometry.outline import to_points
from camgen.subjects.cam.analysis.pieces import PieceFace, face_of
from camgen.subjects.cam.analysis.track import layout_of
from camgen.subjects.cam.study.forms import resolve_cam
from camgen.subjects.needle.contact import swept_face
from camgen.subjects.needle.from_design import butt_of
from camgen.tracing.body import plate_keys
from camgen.tracing.path import FittedPath, TouchedFace, scale_of
from camgen.tracing.segments import TracedTrack, single_cam_track, whole_track
from camgen.units import Array

_SHORTEST_LEAD = 0.2


@dataclass(frozen=True, eq=False)
class DraftDesign:
    """A design that copies a fitted path."""

    design: Design
    path: FittedPath
    shift: Point
    """The translation from the faces' coordinates to the parts' coordinates."""
    doubts: tuple[Fault, ...]

    def residuals(self, face: TouchedFace, points: Array) -> Array:
        """Return how far each measured point of a face deviates from the design's face."""
        edges = self._faces[face.sign]
        distances = edges.query_nearest(
            shapely.points(points + self.shift), None, True, False, False
        )
        return np.asarray(abs(distances[1] - face.ball))

    def false_corners(self) -> set[tuple[int, int]]:
        """Return the face and first point of each assumed corner that the points contradict."""
        return {
            (number, run.start)
            for number, face in enumerate(self.path.faces)
            for run in face.corners(butt_of(self.design.needle))
            if np.sort(self.residuals(face, face.scan.points[run]))[-2:].mean()
            > 3.5 * self.path.noise
        }

    @cached_property
    def _faces(self) -> dict[int, shapely.STRtree]:
        trees = {}
        for index, face in enumerate(self.path.faces):
            points = to_points(_copied_face(self.design, index, face.sign).working, 5e-5)
            if self.path.curve.period:
                period = np.array([points[-1, 0] - points[0, 0], 0])
                points = np.vstack([points + lap * period for lap in range(-1, 3)])
            trees[face.sign] = shapely.STRtree(
                shapely.linestrings(np.stack([points[:-1], points[1:]], 1))
            )
        return trees


def _copied_face(source: Design, index: int, sign: int) -> PieceFace:
    """Return the design's face that corresponds to the traced face `index`."""
    design = resolve_cam(source)
    cam, scale = design.cam, design.seat.stretch
    track = layout_of(design).track.stretched(scale)
    if cam.separate_cams:
        return face_of(design, track, cam.separate_cams[index], scale)
    return PieceFace((), swept_face(track, butt_of(design.needle), cam.clearance, sign), ())


def draft_design(path: FittedPath, setting: Design) -> DraftDesign:
    """Return the design that copies the path, with the machine and needle of `setting`."""
    doubts, scale = list(path.doubts), scale_of(setting)
    spans = [np.divide(face.span, scale) for face in path.faces]
    if period := path.curve.period:
        track = whole_track(path.curve, path.ends)
        doubts.append(Fault("cam.form", "taken_as_period", {"length": period}))
    else:
        reach = float(np.min(spans)), float(np.max(spans))
        butt, signs = butt_of(setting.needle), [face.sign for face in path.faces]
        track = single_cam_track(
            path.curve, path.ends, reach, butt, signs, setting.machine.feed_length
        )
        doubts.append(Fault("cam.form", "taken_as_piece"))
    if len(track.segments) > MAX_SEGMENTS:
        raise refuse("--noise", "too_wavy", noise=path.noise)
    shift = track.shift[0] * scale, track.shift[1]
    values: dict[str, Any] = {"cam.law": "traced", "cam.segments": track.segments}
    if track.has_corner:
        values["cam.accept_jumps"] = ["speed"]
        doubts.append(Fault("cam.accept_jumps", "corners_kept"))
    if not period:
        pieces = [
            _piece(*pair, track, scale, doubts) for pair in zip(path.faces, spans, strict=True)
        ]
        values |= {"cam.pieces": pieces, "cam.complete": False}
        values |= _machine_for_piece(path, track, setting, doubts)
    try:
        design = load(setting, values)
    except DesignError as error:
        if any(fault.key.startswith("cam.segments") for fault in error.faults):
            raise refuse("--noise", "too_wavy", noise=path.noise) from None
        raise
    return DraftDesign(
        load(design, _bodies(design, path, shift, doubts)), path, shift, tuple(doubts)
    )


def _machine_for_piece(
    path: FittedPath, track: TracedTrack, setting: Design, doubts: list[Fault]
) -> dict[str, Any]:
    values: dict[str, Any] = {}
    machine, length = setting.machine, sum(segment["length"] for segment in track.segments)
    if not machine.runs_both_ways and any(len(face.given.leads) > 1 for face in path.faces):
        values["machine.reverses"] = True
        doubts.append(Fault("machine.reverses", "leads_both_ways"))
    if machine.feed_length and abs(length - machine.feed_length) > MOST_MISFIT:
        values["machine.feeds"] = None
        doubts.append(Fault("machine.feeds", "feeds_left_out"))
    return values


def _bodies(design: Design, path: FittedPath, shift: Point, doubts: list[Fault]) -> dict[str, Any]:
    """Return the body and hole keys for each face that was drawn with its whole outline."""
    values: dict[str, Any] = {}
    for index, face in enumerate(path.faces):
        if not (face.given.drawn and face.given.drawn.back):
            continue
        table = f"cam.{face.given.side}" if path.curve.period else f"cam.pieces.{index + 1}"
        copy = _copied_face(design, index, face.sign).edges
        keys = plate_keys(face.given.drawn, face.given.holes, copy, face.sign, shift, doubts)
        values |= {f"{table}.{key}": value for key, value in keys.items()}
    return values


def _piece(
    face: TouchedFace, span: Array, track: TracedTrack, scale: float, doubts: list[Fault]
) -> dict[str, Any]:
    given = face.given
    start, end = (max(math.floor(1e4 * (x + track.shift[0]) + 0.5) / 1e4, 0.0) for x in span)
    piece: dict[str, Any] = {"name": given.side, "side": given.side, "span": [start, end]}
    if given.leads:
        return piece | {"lead_in": round(given.leads[0].length / scale, 4)}
    doubts.append(Fault("cam.pieces", "lead_added"))
    # A complete outline already includes its own lead-in.
    return piece | ({"lead_in": _SHORTEST_LEAD} if given.drawn and given.drawn.back else {})
