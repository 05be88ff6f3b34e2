"""Fit the butt's path to the points of its faces, level it, and close it if it is periodic."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from camgen.design.faults import refuse
from camgen.design.root import Design
from camgen.design.segments import MIN_LIFT
from camgen.errors import Fault
from camgen.measuring.blending import blended
from camgen.measuring.fitting import fit_curve, polished
from camgen.measuring.levelling import tilt_of, whole_period
from camgen.measuring.piecewise import FittedCurve, Observations, SpanFit
from camgen.measuring.scanned_face import FEWEST_POINTS, ScannedFace, reversals
from camgen.measuring.uncertainty import constrained
from camgen.subjects.cam.study.forms import resolve_cam
from camgen.subjects.needle.butt import Butt
from camgen.subjects.needle.channel import SIGNS
from camgen.subjects.needle.from_design import butt_of
from camgen.subjects.needle.retrace import edge_centres, path_points
from camgen.tracing.faces import GivenFace
from camgen.tracing.known_laws import known_track
from camgen.units import Array

LEAST_NOISE = 0.0007
"""The minimum noise. It also applies to a drawing, whose arcs only approximate the curve."""
_SHARP_NOSE, _SHARP_HOLLOW = 0.25, 0.45
"""A smaller convex radius, or a concave radius this close to the butt's, may be a corner."""
_COARSE = 0.25
_NEAR_JOINT = 0.02


@dataclass(frozen=True, eq=False)
class TouchedFace:
    """A face, with the probe that measured it."""

    given: GivenFace
    ball: float
    """The radius of the probe's ball."""
    fitted_headings: "Array | None" = None

    @property
    def sign(self) -> int:
        """The side of the face: 1 for upper and −1 for lower."""
        return SIGNS[self.given.side]

    @cached_property
    def scan(self) -> ScannedFace:
        """The points, thinned for fitting."""
        return ScannedFace.thinned(self.given.points)

    @cached_property
    def headings(self) -> Array:
        """The heading at each point of `scan`. A drawn lead gives the exact heading at its end."""
        headings = (
            self.scan.headings if self.fitted_headings is None else self.fitted_headings
        ).copy()
        for end, lead in zip((0, -1), self.given.leads, strict=False):
            headings[end] = math.atan(lead.slope)
        return headings

    @property
    def is_outlined(self) -> bool:
        """Whether the face is part of a closed outline, which fixes its ends and orientation."""
        return bool(self.given.drawn and self.given.drawn.chain.is_closed)

    @property
    def span(self) -> tuple[float, float]:
        """The first and last x of contact."""
        points, headings = self.given.points[[0, -1]], self.headings[[0, -1]]
        first, last = edge_centres(points, headings, self.ball, 0, self.sign)[:, 0].tolist()
        return first, last

    def along(self, curve: FittedCurve, design: Design) -> "TouchedFace":
        """Return the face with its headings taken from a fitted path."""
        x, scale = self.path(butt_of(design.needle), 0.0)[0][:, 0], scale_of(design)
        slopes = curve.value(np.nan_to_num(x) / scale, 1) / scale
        return replace(self, fitted_headings=np.where(np.isnan(x), 0.0, np.arctan(slopes)))

    def corners(self, butt: Butt) -> list[slice]:
        """Return the runs of points that may be sharp convex or concave corners."""
        radii = self.ball + _SHARP_NOSE, max(butt.edge_radius - self.ball, 0) + _SHARP_HOLLOW
        return self.scan.tight_turns(*radii[:: self.sign])

    def path(self, butt: Butt, clearance: float) -> tuple[Array, list[float]]:
        """Return the butt's centre for each point, and the x of a square butt's reversals."""
        scan, turns = self.scan, []
        centres = edge_centres(scan.points, self.headings, self.ball, butt.edge_radius, self.sign)
        x, y = centres.T
        ripple = 3 * max(scan.noise, LEAST_NOISE)
        for index in reversals(y, 0.01 + 2 * ripple) if butt.flat else ():
            apart = np.flatnonzero(abs(y - y[index]) > ripple)
            before, after = apart[apart < index].max(), apart[apart > index].min()
            turns.append(float(x[before] + x[after]) / 2)
        return path_points(
            centres,
            self.headings,
            turns,
            butt,
            clearance,
            self.sign,
            is_piece=bool(self.given.leads),
        ), turns


@dataclass(frozen=True, eq=False)
class FittedPath:
    """A fitted path, in the faces' coordinates but with x measured on the cylinder."""

    faces: tuple[TouchedFace, ...]
    fit: SpanFit
    curve: FittedCurve
    ends: tuple[float, float]
    noise: float
    doubts: tuple[Fault, ...]


def scale_of(design: Design) -> float:
    """Return the ratio of the cam's face length to its track length."""
    return resolve_cam(design).seat.stretch


def fit_path(
    faces: Sequence[TouchedFace],
    design: Design,
    *,
    repeats: bool | None,
    may_turn: bool,
    noise: float | None,
    rounded: Collection[tuple[int, int]] = (),
) -> FittedPath:
    """Return the fitted path. `rounded` has the face and first point of each false corner."""
    doubts, scale = [], scale_of(design)
    fit, ends, found = _open_fit(faces, design, noise, rounded)
    if may_turn and (tilt := tilt_of(FittedCurve.of(fit), ends, found)):
        angle, pivot = -math.atan(math.tan(tilt.angle) / scale), faces[0].given.points[0]
        faces = [replace(face, given=face.given.turned(angle, pivot)) for face in faces]
        way = -1 if design.machine.rotation == "ccw" else 1
        values = {"angle": way * math.degrees(angle)}
        doubts.append(Fault("--turn", f"turned_by_{tilt.evidence}", values))
        fit, ends, found = _open_fit(faces, design, noise, rounded)
    if any(face.scan.step > _COARSE for face in faces):
        # Widely spaced points give poor headings, so take them from the first fit.
        faces = [face.along(FittedCurve.of(fit), design) for face in faces]
        fit, ends, found = _open_fit(faces, design, noise, rounded)
    is_level = bool(np.ptp(FittedCurve.of(fit).value(fit.points.x)) < 2 * MIN_LIFT)
    scan = fit.points, ends
    closed = (
        repeats is not False
        and not is_level
        and whole_period(
            fit, ends, design.machine.feed_length, bool(repeats), not faces[0].is_outlined
        )
    )
    if closed:
        fit, start = closed
        ends = start, start + fit.end - fit.spans[0].start
    elif repeats:
        raise refuse("cam.form", "no_whole_period")
    else:
        paths = np.vstack([face.path(butt_of(design.needle), 0)[0] for face in faces])
        first, last = float(np.nanmin(paths[:, 0])), float(np.nanmax(paths[:, 0]))
        # Beyond a level end, a square butt's flat gives no new information.
        is_level_end = [not lead.slope for lead in faces[0].given.leads] + [False] * 2
        first = max(first, faces[0].span[0]) if is_level_end[0] else first
        last = min(last, faces[0].span[1]) if is_level_end[1] else last
        ends = first / scale, last / scale
    # A drawing has no noise to follow.
    fit = fit if faces[0].given.drawn else polished(fit)
    steepest = math.tan(math.radians(design.limits.max_angle))
    if faces[0].given.drawn:
        final = fit
    elif not noise and (known := known_track(fit, *scan, design, LEAST_NOISE / found)):
        doubts.append(Fault("--noise", "taken_as_law", {"laws": known.laws, "noise": found}))
        # A law's joints cannot be moved to the start of the period, so move the start instead.
        edges = known.fit.edges.tolist()
        beside = min((math.remainder(x - ends[0], edges[-1] - edges[0]) for x in edges), key=abs)
        if abs(beside) < _NEAR_JOINT:
            ends = ends[0] + beside, ends[1] + beside
        # The slope constraint has a margin, which would distort a law that just meets the limit.
        final, steepest = known.fit, math.inf if known.steepest < 0.99998 * steepest else steepest
    else:
        final = blended(fit)
    final, ends = _in_round_figures(final, ends)
    # A drawn lead gives the exact slope at the end of the face.
    leads = faces[0].given.leads if len(faces) == 1 and not closed else ()
    slopes = {x: lead.slope * scale for x, lead in zip(ends, leads, strict=False)}
    curve, is_held = constrained(final, slopes, () if closed else ends[len(slopes) :], steepest)
    if is_held:
        doubts.append(
            Fault("limits.max_angle", "held_to_angle", {"angle": design.limits.max_angle})
        )
    return FittedPath(tuple(faces), fit, curve, ends, found, (*doubts, *_gaps(fit, faces, ends)))


def _open_fit(
    faces: Sequence[TouchedFace],
    design: Design,
    noise: float | None,
    rounded: Collection[tuple[int, int]],
) -> tuple[SpanFit, tuple[float, float], float]:
    """Return the fit with free ends, the first and last x of the points, and their noise."""
    assert design.cam is not None
    butt, scale, rows, kinks, bends = butt_of(design.needle), scale_of(design), [], [], []
    for number, face in enumerate(faces):
        path, turns = face.path(butt, design.cam.clearance)
        is_used = np.isfinite(path[:, 0]) & (np.cos(face.headings) > 0.05)
        if len(faces) == 1:
            bends += [((x - butt.flat / 2) / scale, (x + butt.flat / 2) / scale) for x in turns]
        for run in face.corners(butt):
            near = face.scan.points[max(run.start - 1, 0) : run.stop + 1, 0]
            reach = abs(face.ball - butt.edge_radius) + butt.flat / 2
            stretch = (near.min() - reach) / scale, (near.max() + reach) / scale
            if (number, run.start) in rounded:
                bends.append(stretch)
                continue
            is_used[run] = False
            # A square butt changes its contact edge at a reversal, even on a smooth path.
            if not any(near.min() < turn < near.max() for turn in turns):
                kinks.append(stretch)
        rows.append(np.column_stack([path, np.cos(face.headings)])[is_used])
    x, y, cosines = np.vstack(rows).T
    if len(x) < FEWEST_POINTS:
        raise refuse("", "too_rough")
    found = noise or max(*(face.scan.noise for face in faces), LEAST_NOISE)
    for _ in range(4):
        fit = fit_curve(Observations(x / scale, y, cosines / found, kinks, bends))
        spare = len(x) - sum(span.numbers for span in fit.spans)
        left = max(found * math.sqrt(max(fit.misfit, 0) / max(spare, 1)), LEAST_NOISE)
        # With widely spaced points, the first estimate mistakes the curve itself for noise.
        if noise or spare < 4 or 0.8 < left / found < 1.25:
            break
        found = left
    reached = np.concatenate([face.given.points[[0, -1], 0] for face in faces]) / scale
    # Each end is a single point. Round it if the change is within the noise.
    first = _round_figure(float(reached.min()), 3.5 * found)
    return fit, (first, first + _round_figure(float(reached.max()) - first, 3.5 * found)), found


def _round_figure(length: float, doubt: float) -> float:
    return round(length, 1) if abs(round(length, 1) - length) < min(doubt, 0.01) else length


def _in_round_figures(
    fit: SpanFit, ends: tuple[float, float]
) -> tuple[SpanFit, tuple[float, float]]:
    """Return the fit rounded to the file's precision, with no joint just beside its start."""
    first, last = (round(end, 4) for end in ends)
    period, spans = round(fit.end - fit.spans[0].start, 4), []
    for span in fit.spans:
        start = round(span.start, 4)
        if fit.repeats and span.smoothness:
            beside = math.remainder(start - first, period)
            if abs(beside) < _NEAR_JOINT:
                start -= beside
        spans.append(span._replace(start=start))
    rounded = replace(fit, spans=tuple(spans), end=spans[0].start + period)
    return rounded, (first, first + period if fit.repeats else last)


def _gaps(fit: SpanFit, faces: Sequence[TouchedFace], ends: tuple[float, float]) -> list[Fault]:
    """Return a note about the longest part of the path without points, if it is significant."""
    x = fit.points.x[(fit.points.x > ends[0]) & (fit.points.x < ends[1])]
    steps = np.diff(x)
    if not len(steps) or steps.max() < max(1.5, 4 * max(face.scan.step for face in faces)):
        return []
    at = int(steps.argmax())
    return [Fault("", "gap_bridged", {"start": float(x[at]), "length": float(steps[at])})]
