"""The alignment of a scan with its part, and the remaining deviations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from camgen.design.faults import refuse
from camgen.errors import Fault
from camgen.geometry.contour import Point
from camgen.measuring.inspection.best_fit import BestFit, best_fit
from camgen.measuring.inspection.bodies import scan_for
from camgen.measuring.inspection.deviation import FaceDeviation, deviations_of
from camgen.measuring.inspection.drawn import ELSEWHERE, DrawnEdges
from camgen.measuring.inspection.locating import ScanPose, locate, misfit_of, travel
from camgen.measuring.inspection.mismatch import (
    WORST_MISFIT,
    refuse_a_mismatch,
    refuse_inches_as_mm,
)
from camgen.measuring.ordering import put_in_order
from camgen.measuring.points import MeasuredPoints
from camgen.model.part import Part
from camgen.units import Array

_LEAST_FOR_A_FIT = 8
"""With fewer points on the face, a fit's three degrees of freedom would absorb most errors."""
_MOST_FITTED = 5000


@dataclass(frozen=True, eq=False)
class Comparison:
    """The deviations of an aligned scan from the part's working faces."""

    drawn: DrawnEdges
    faces: list[FaceDeviation]
    ball: float
    """The ball diameter that was compensated."""
    origin: str
    """The name of the points' origin, or after a fit that of the nearest origin."""
    fit: BestFit | None
    """The best fit, or None if the points are used as measured."""
    moved: float
    """The furthest that the fit moved a point."""
    plain_range: Point
    """The least and greatest deviation after least squares over all points."""
    worn_range: Point
    """The least and greatest deviation if every deviation is treated as wear."""
    standing_range: Point
    """The least and greatest deviation without the fit, if that moved the points only a little."""
    doubts: tuple[Fault, ...]

    @property
    def measured(self) -> list[FaceDeviation]:
        """The faces that have points."""
        return [face for face in self.faces if face.values.size]

    @cached_property
    def values(self) -> Array:
        """The deviations on all faces."""
        return np.concatenate([face.values for face in self.faces])

    @property
    def zone(self) -> float:
        """The width of the tightest tolerance zone."""
        return min(face.zone for face in self.faces)

    @property
    def coverage(self) -> float:
        """The fraction of the faces' length that was measured."""
        missed = sum(end - start for face in self.faces for start, end in face.gaps)
        return 1 - missed / sum(face.length for face in self.faces)

    @property
    def even_error(self) -> float:
        """The uniform error, if the points would be in tolerance without it, and otherwise zero."""
        even = self.fit.even if self.fit else float(np.median(self.values))
        is_even = abs(self.values - even).max() <= self.zone / 2
        return even if is_even and abs(even) >= self.zone / 8 else 0.0


def compare_scan(
    measured: MeasuredPoints,
    part: Part,
    ball: float,
    origins: Mapping[str, Point],
    others: Sequence[Part] = (),
    *,
    by_fit: bool = True,
) -> Comparison:
    """Return the points' deviations, or raise `DesignError` if they are not of the part's faces.

    `origins` names the origins that the points may have, and `others` lists the other parts to
    which they may belong.
    """
    drawn, radius = DrawnEdges(part), ball / 2
    points, stretch, doubts = scan_for(part.body, part).as_drawn(measured)
    ordered = put_in_order(points)
    points, stretch = ordered.points, stretch[ordered.kept]
    least = _LEAST_FOR_A_FIT if by_fit else 1
    if len(points) < least:
        raise refuse("", "few_for_a_fit", count=len(points), least=least)
    if any(doubt.kind == "units_assumed" for doubt in doubts):
        refuse_inches_as_mm(drawn, points, radius)

    pose, origin = _pose_of(drawn, points, radius, origins, others, by_fit)
    normal_x, normal_y = drawn.feet(pose.place(points), radius).normal.T
    # Behind the concave side, a length round the cylinder unrolls to a shorter one.
    shrink = np.hypot(normal_x / stretch, normal_y)

    def deviations(pose: ScanPose) -> list[FaceDeviation]:
        feet = drawn.feet(pose.place(points), radius * shrink)
        return deviations_of(drawn, feet._replace(distance=feet.distance / shrink))

    fit, faces = None, deviations(pose)
    if (count := sum(len(face.raw) for face in faces)) < least:
        raise refuse("--part", "few_on_the_face", part=part.name, count=count, least=least)
    plain = worn = standing = faces
    if by_fit:
        some = slice(None, None, len(points) // _MOST_FITTED + 1)
        fit = best_fit(drawn, points[some], (radius * shrink)[some], pose, part.profile.tolerance)
        pose = fit.pose
        faces, plain, worn = map(deviations, (pose, fit.plain, fit.worn))
        origin = min(origins, key=lambda name: travel(pose, points, origins[name]))
        is_near = travel(pose, points, origins[origin]) < WORST_MISFIT
        standing = deviations(ScanPose(0.0, origins[origin])) if is_near else faces
    if elsewhere := len(points) - sum(len(face.raw) for face in faces):
        doubts.append(Fault("", "points_elsewhere", {"count": elsewhere}))
    return Comparison(
        drawn,
        faces,
        ball,
        origin,
        fit,
        travel(pose, points, origins[origin]),
        _range_of(plain),
        _range_of(worn),
        _range_of(standing),
        (*doubts, *ordered.doubts),
    )


def _range_of(faces: Sequence[FaceDeviation]) -> Point:
    values = np.concatenate([face.values for face in faces])
    return float(values.min()), float(values.max())


def _pose_of(
    drawn: DrawnEdges,
    points: Array,
    radius: float,
    origins: Mapping[str, Point],
    others: Sequence[Part],
    by_fit: bool,
) -> tuple[ScanPose, str]:
    """Return the starting pose for a fit, or without a fit that of the best matching origin."""
    misfits = {name: misfit_of(drawn, points + at, radius) for name, at in origins.items()}
    origin, places = min(misfits, key=misfits.__getitem__), list(origins.values())
    standing, name = ScanPose(0.0, origins[origin]), drawn.part.name
    if not by_fit and misfits[origin] <= drawn.part.profile.tolerance:
        return standing, origin
    located = locate(drawn, points, radius, places)
    refuse_a_mismatch(drawn, points, radius, located, places, others)
    if by_fit:
        return located.pose, origin
    is_on_a_face = drawn.feet(standing.place(points), radius).face != ELSEWHERE
    if misfits[origin] > WORST_MISFIT or not is_on_a_face.any():
        moved = travel(located.pose, points, origins[origin])
        raise refuse("--align", "not_from_datums", part=name, moved=moved)
    return standing, origin
