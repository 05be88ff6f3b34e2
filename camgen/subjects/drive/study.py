"""The study of `[drive]`."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from camgen.design.drive import Drive, DriveLimits
from camgen.design.root import Design
from camgen.design.values import limit_keys
from camgen.model.figures import quantity
from camgen.model.study import Study
from camgen.subjects.drive.checks import check_motor, check_start
from camgen.subjects.drive.mechanics import (
    Train,
    preloaded_start,
    three_stage_start,
)
from camgen.subjects.drive.report import stalled_section, start_display, start_section
from camgen.units import KG_M2, NEWTON_METRE, Array


def study(design: Design) -> Study:
    drive = design.drive
    assert drive is not None
    train = train_of(drive)
    motor = check_motor(train)
    if not train.can_start:
        unknown = np.full(2, math.nan)
        return Study(
            results={"drive": _results(train, unknown, math.nan, unknown, unknown)},
            checks=(motor,),
            trial_budget=None,
            headline=(("Drive", "does not start"),),
            inputs=("drive",),
            sections=lambda: (stalled_section(motor),),
        )

    stages, preloaded = three_stage_start(train), float(preloaded_start(train).peaks[0])
    last, durations = stages[-1], [stage.duration for stage in stages[:2]]
    return Study(
        results={"drive": _results(train, last.peaks, preloaded, durations, last.frequencies)},
        trial_budget=None,
        checks=(
            motor,
            *check_start(train, design.limits, preloaded=False, in_use=not drive.preloaded),
            *check_start(train, design.limits, preloaded=True, in_use=drive.preloaded),
        ),
        headline=(
            ("Peak torque in link 1", _torque_and_overload(last.peaks[0], train.steady[0])),
            ("Peak torque in link 2", _torque_and_overload(last.peaks[1], train.steady[1])),
            ("Link 1, pre-tensioned", _torque_and_overload(preloaded, train.steady[0])),
        ),
        inputs=("drive", *limit_keys(DriveLimits)),
        sections=lambda: (start_section(train, stages, design.limits),),
        displays=lambda: [start_display(train, stages, design.limits, drive.preloaded)],
    )


def train_of(drive: Drive) -> Train:
    motor, middle, head = (inertia * KG_M2 for inertia in drive.inertias_kg_m2)
    loads, links = drive.load_torques_Nm, drive.stiffnesses_Nm_rad
    return Train(
        drive.motor_torque_Nm * NEWTON_METRE,
        (loads[0] * NEWTON_METRE, loads[1] * NEWTON_METRE),
        (motor, middle, head),
        (links[0] * NEWTON_METRE, links[1] * NEWTON_METRE),
    )


def _results(
    train: Train,
    peaks: Array,
    preloaded: float,
    durations: Iterable[float],
    frequencies: Iterable[float],
) -> dict[str, Any]:
    return {
        "peak_torques_Nm": (peaks / NEWTON_METRE).tolist(),
        "overloads": (peaks / train.steady).tolist(),
        "preloaded_torque_Nm": preloaded / NEWTON_METRE,
        "preloaded_overload": preloaded / sum(train.loads),
        "stage_durations_ms": [1000 * float(duration) for duration in durations],
        "frequencies_rad_s": [float(frequency) for frequency in frequencies],
    }


def _torque_and_overload(peak: float, steady: float) -> str:
    return f"{quantity(peak / NEWTON_METRE, 'N·m')}, overload {quantity(peak / steady, digits=3)}"
