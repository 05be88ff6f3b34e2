"""Find the clearance and the butt's thickness from the gap between two faces."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import least_squares

from camgen.design.faults import refuse
from camgen.design.machine import THINNEST_BUTT
from camgen.design.root import Design
from camgen.errors import Fault
from camgen.subjects.needle.from_design import butt_of
from camgen.tracing.path import LEAST_NOISE, TouchedFace
from camgen.units import Array

_MAX_CLEARANCE = 10.0
_MAX_GAP_ERROR = 0.01
"""The allowed error in the gap if both the butt's height and the clearance are given."""
_MIN_CHANGE = 0.004
"""A measured thickness this close to the design's value does not replace it."""


def butt_between(
    faces: Sequence[TouchedFace], design: Design, given: Collection[str], doubts: list[Fault]
) -> dict[str, float]:
    """Return the butt size and clearance that put both faces on one path, keeping those `given`.

    The gap on a dwell is the butt's height plus the clearance, so one of them must be known. The
    gap on a flank gives the thickness.
    """
    assert design.cam is not None
    usual, needle = butt_of(design.needle), design.needle
    noise = max(*(face.scan.noise for face in faces), LEAST_NOISE)

    def apart(thickness: float, clearance: float) -> Array:
        flat = max(thickness - 2 * needle.edge_radius, 0.0) if needle.edge_radius else 0.0
        butt = replace(usual, thickness=thickness, flat=flat)
        upper, lower = (face.path(butt, clearance)[0] for face in faces)
        upper = upper[np.isfinite(upper[:, 0])]
        upper = upper[upper[:, 0].argsort()]
        gaps = (
            np.interp(lower[:, 0], upper[:, 0], upper[:, 1], left=np.nan, right=np.nan)
            - lower[:, 1]
        )
        return np.asarray(gaps * np.cos(faces[1].headings))

    is_shared = np.isfinite(apart(usual.thickness, 0.0))
    if is_shared.sum() < 10:
        doubts.append(Fault("cam.clearance", "faces_apart"))
        return {}
    cosines = np.cos(faces[1].headings[is_shared])
    thickness = usual.thickness
    if "needle.butt_thickness" not in given and np.ptp(np.quantile(cosines, [0.05, 0.95])) > 0.05:
        thinnest = max(THINNEST_BUTT, 2 * (needle.edge_radius or 0))
        found = least_squares(
            lambda sizes: np.nan_to_num(apart(*sizes)),
            [thickness, design.cam.clearance],
            bounds=([thinnest - 1e-9, -np.inf], [usual.height + 1e-9, np.inf]),
            loss="soft_l1",
            f_scale=2 * noise,
        )
        if abs(found.x[0] - thickness) > _MIN_CHANGE:
            thickness = round(float(found.x[0]), 3)
    clearance = round(float(np.nanmedian(apart(thickness, 0.0) / np.cos(faces[1].headings))), 3)
    height, room = usual.height, clearance + usual.height
    if "cam.clearance" in given:
        clearance = design.cam.clearance
        height = height if "needle.butt_height" in given else round(room - clearance, 3)
    if (
        not 0 <= clearance <= _MAX_CLEARANCE
        or height < thickness
        or abs(room - clearance - height) > _MAX_GAP_ERROR
    ):
        raise refuse("needle.butt_height", "no_room", room=room, height=usual.height)
    values = {"play": clearance, "height": height, "thickness": thickness}
    doubts.append(Fault("needle.butt_height", "play_measured", values))
    return {
        "needle.butt_thickness": thickness,
        "needle.butt_height": height,
        "cam.clearance": clearance,
    }
