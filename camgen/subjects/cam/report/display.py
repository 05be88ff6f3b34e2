"""The cam's main pictures, for the page and for the report's summary."""

import math
from collections.abc import Sequence

import numpy as np

from camgen.model.content import Plot, Section, Series
from camgen.model.display import Display
from camgen.model.part import Part
from camgen.subjects.cam.form import CamDesign
from camgen.subjects.cam.report.animation import instants, motion_animation, on_parts
from camgen.subjects.cam.report.handles import track_handles
from camgen.subjects.cam.report.motion import TRAVEL
from camgen.subjects.needle.loads import NeedleLoading
from camgen.units import METRE


def cam_display(design: CamDesign, loading: NeedleLoading, parts: Sequence[Part]) -> Display:
    """Return the needle's motion with the peak impact, its plots, and the track's handles."""
    channel = loading.worst_motion(design.machine.speed).channel
    clock = on_parts(channel, instants(channel))
    display = Display(
        "Cam", motion_animation(design, loading, parts), _plots(design, loading), clock
    )
    return display.with_handles(track_handles(design.cam, design.machine))


def summary_section(design: CamDesign, loading: NeedleLoading) -> Section:
    """Return the chapter that stands open in the report: the path, and the page's plots."""
    lift = Plot(
        "Path of the butt", TRAVEL, "Height, mm", (Series("", loading.path.x, loading.path.y),)
    )
    return Section("The cam at a glance", (lift, *_plots(design, loading)), is_summary=True)


def _plots(design: CamDesign, loading: NeedleLoading) -> tuple[Plot, ...]:
    path, speed, limit = loading.path, design.machine.speed, design.limits.max_angle
    motion = loading.worst_motion(speed)
    impact_loads = [
        (impact.x, loading.impact_load(impact, speed).force) for impact in sorted(motion.impacts)
    ]
    at, forces = np.array(impact_loads).reshape(-1, 2).T
    tops = np.column_stack([np.zeros_like(forces), forces, np.full_like(forces, math.nan)])
    stems = Series("Impacts", np.repeat(on_parts(motion.channel, at), 3), tops.ravel())
    running = Series("Running", path.x, loading.running(speed).horizontal)
    angle = Series("", path.x, np.degrees(abs(path.angle)))
    acceleration = Series("", path.x, path.second * speed**2 / METRE)
    return (
        Plot("Force on the butt", TRAVEL, "Horizontal force, N", (running, stems)),
        Plot("Angle of the face", TRAVEL, "Angle, °", (angle,), (("Limit", limit),)),
        Plot("Acceleration", TRAVEL, "Acceleration, m/s²", (acceleration,)),
    )
