"""`[drive]`, and its limits. The defaults are the KO-2's, referred to the motor's shaft."""

from typing import Annotated

from camgen.design.fields import DesignTable, Number, assumed, choice, published

_Torque = Annotated[float, Number("N·m", 0.001, 100_000)]
_Inertia = Annotated[float, Number("kg·m²", 0.00001, 1000)]
_Stiffness = Annotated[float, Number("N·m/rad", 0.1, 1e8)]


class Drive(DesignTable):
    """`[drive]`: the motor, take-down and knitting head, joined by two elastic links."""

    motor_torque_Nm: _Torque = published(48.6, "The motor's starting torque.")
    load_torques_Nm: tuple[Annotated[float, Number("N·m", 0, 100_000)], _Torque] = published(
        (4.4, 17.7), "Resistance of the take-down and of the knitting head."
    )
    inertias_kg_m2: tuple[_Inertia, _Inertia, _Inertia] = published(
        (0.023, 0.041, 0.021), "Moments of inertia of the motor, the take-down and the head."
    )
    stiffnesses_Nm_rad: tuple[_Stiffness, _Stiffness] = published(
        (1940.0, 3062.0), "Stiffness of link 1 (motor to take-down) and link 2 (take-down to head)."
    )
    preloaded: bool = choice(
        False,
        "Whether the links are pre-tensioned before starting. Both cases are checked, but only "
        "the selected one can fail.",
    )


class DriveLimits(DesignTable):
    """The keys of `[limits]` for the drive."""

    max_link_torques_Nm: tuple[_Torque, _Torque] = assumed(
        (100.0, 100.0), "Allowed peak torque in each drive link, at the motor shaft."
    )
    max_overload: Annotated[float, Number("", 1, 10_000)] = assumed(
        4.0, "Ratio of a link's peak starting torque to its running torque."
    )
