"""Checks on the drive's start-up."""

from camgen.design.drive import DriveLimits
from camgen.model.check import Check, Remedy, compare
from camgen.model.figures import round_up, three_figures
from camgen.model.fix import Proposal, lever, raise_to, set_to
from camgen.subjects.drive.mechanics import (
    Train,
    endless_stage,
    preloaded_three_masses,
    three_stage_start,
)
from camgen.units import NEWTON_METRE

_MOTOR = "drive.motor_torque_Nm"
_STALLS = {
    1: "the take-down stays at rest (stage 1 never ends)",
    2: "the knitting head stays at rest (stage 2 never ends)",
    None: "the first jolt may move the machine, but then it stalls",
}


def check_motor(train: Train) -> Check:
    """Return the check that the motor can start the machine."""
    motor, load = train.motor / NEWTON_METRE, sum(train.loads) / NEWTON_METRE

    def remedy() -> Remedy:
        cause = f"the motor cannot overcome the load torque, so {_STALLS[endless_stage(train)]}"
        return Remedy(cause, [raise_to(_MOTOR, _least_motor_torque(train))])

    return compare(
        "drive.motor", "starting torque of the motor", motor, "over", load, "N·m", remedy
    )


def check_start(train: Train, limits: DriveLimits, preloaded: bool, in_use: bool) -> list[Check]:
    """Return the checks on one way of starting. They can fail only if that way is `in_use`."""
    stem, start = ("drive.preloaded", "pre-tensioned") if preloaded else ("drive", "three-stage")
    peaks = (preloaded_three_masses(train) if preloaded else three_stage_start(train)[-1]).peaks
    fixes: list[Proposal] = [lever(_MOTOR, train.motor / NEWTON_METRE, _least_motor_torque(train))]
    if not preloaded:
        fixes.append(set_to("drive.preloaded", True))

    def check(name: str, topic: str, value: float, limit: float, unit: str, advice: str) -> Check:
        id, topic = f"{stem}.{name}", f"{start} start: {topic}"
        if in_use:
            return compare(id, topic, value, "at most", limit, unit, Remedy("", fixes, advice))
        unused = Remedy("the drive does not start this way")
        return compare(id, topic, value, "at most", limit, unit, unused, otherwise="note")

    stronger = "use a stronger link and enter its rating in limits.max_link_torques_Nm"
    links = zip((1, 2), peaks / NEWTON_METRE, limits.max_link_torques_Nm, strict=True)
    checks = [
        check(f"torque.{link}", f"peak torque in link {link}", peak, limit, "N·m", stronger)
        for link, peak, limit in links
    ]
    overload, heavier = (peaks / train.steady).max(), "add inertia on the motor shaft"
    checks.append(check("overload", "overload ratio", overload, limits.max_overload, "", heavier))
    return checks


def _least_motor_torque(train: Train) -> float:
    load = sum(train.loads) / NEWTON_METRE
    return round_up(load * 1.001, three_figures(load))
