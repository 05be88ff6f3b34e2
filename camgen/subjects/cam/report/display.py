"""The cam on the page: its metal, the needle's flight through it, and the blows."""

import math
from collections.abc import Sequence

import numpy as np

from camgen.model.content import Plot, Series
from camgen.model.display import Display
from camgen.model.part import Part
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.cam.report.animation import flight_animation, instants, on_parts
from camgen.subjects.cam.report.handles import track_handles
from camgen.subjects.cam.report.motion import TRAVEL
from camgen.subjects.needle.loads import NeedleLoading
from camgen.units import METRE, Array


def cam_display(design: CamDesign, loading: NeedleLoading, parts: Sequence[Part]) -> Display:
    """Return the needle's motion with the peak impact, its plots, and the track's handles."""
    speed = design.machine.speed
    flight = loading.worst_flight(speed)
    blows = [(blow.x, loading.impact(blow, speed).force) for blow in sorted(flight.blows)]
    at, forces = np.array(blows).reshape(-1, 2).T
    plots = _plots(design, loading, on_parts(flight.channel, at), forces)
    clock = on_parts(flight.channel, instants(flight.channel))
    display = Display("Cam", flight_animation(design, loading, parts), plots, clock)
    return display.with_handles(track_handles(design.cam, design.machine))


def _plots(design: CamDesign, loading: NeedleLoading, at: Array, forces: Array) -> tuple[Plot, ...]:
    path, speed, limit = loading.path, design.machine.speed, design.limits.max_angle
    tops = np.column_stack([np.zeros_like(forces), forces, np.full_like(forces, math.nan)])
    stems = Series("Blows", np.repeat(at, 3), tops.ravel())
    running = Series("Running", path.x, loading.running(speed).horizontal)
    angle = Series("", path.x, np.degrees(abs(path.angle)))
    acceleration = Series("", path.x, path.second * speed**2 / METRE)
    return (
        Plot("Force on the butt", TRAVEL, "Horizontal force, N", (running, stems)),
        Plot("Angle of the face", TRAVEL, "Angle, °", (angle,), (("Limit", limit),)),
        Plot("Acceleration", TRAVEL, "Acceleration, m/s²", (acceleration,)),
    )
