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
from camgen.subjects.drive.mechanics import Train, preloaded_start, three_stage_start
from camgen.subjects.drive.report import stalled_section, start_display, start_section
from camgen.units import KG_M2, NEWTON_METRE, Array


def study(design: Design) -> Study:
    """Return the drive's results and checks."""
    drive = design.drive
    assert drive is not None
    train = _train_of(drive)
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
            ("Drive train", "motor > link 1 > take-down > link 2 > knitting head"),
            ("Link 1, three-stage start", _peak(last.peaks[0], train.steady[0])),
            ("Link 2, three-stage start", _peak(last.peaks[1], train.steady[1])),
            ("Link 1, pre-tensioned start", _peak(preloaded, train.steady[0])),
            ("Calculated for", "constant torques, no damping and no backlash"),
        ),
        inputs=("drive", *limit_keys(DriveLimits)),
        sections=lambda: (start_section(train, stages, design.limits),),
        displays=lambda: [start_display(train, stages, design.limits, drive.preloaded)],
    )


def _train_of(drive: Drive) -> Train:
    motor, middle, head = (inertia * KG_M2 for inertia in drive.inertias_kg_m2)
    pairs = drive.load_torques_Nm, drive.stiffnesses_Nm_rad
    loads, links = ((first * NEWTON_METRE, second * NEWTON_METRE) for first, second in pairs)
    return Train(drive.motor_torque_Nm * NEWTON_METRE, loads, (motor, middle, head), links)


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


def _peak(peak: float, steady: float) -> str:
    torque, overload = quantity(peak / NEWTON_METRE, "N·m", 3), quantity(peak / steady, digits=3)
    return f"peak torque {torque} ({overload} times the running torque)"
