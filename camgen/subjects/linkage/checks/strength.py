"""Checks on the linkage's spring, joints and links at speed."""

import math
from dataclasses import replace

from camgen.design.linkage import LinkageLimits
from camgen.model.check import Check, Remedy, compare
from camgen.model.fix import Proposal, lever
from camgen.subjects.linkage.analysis.dynamics import Dynamics, allowed_bounce
from camgen.subjects.linkage.analysis.strength import grips, strength_of

_MOST_PRELOAD = 100
"""The greatest factor by which a fix may raise or lower the preload."""


def check_preload(dynamics: Dynamics, limits: LinkageLimits) -> list[Check]:
    """Return the checks that the preload keeps the slider seated and limits the bounce."""
    loads, preload = dynamics.loads, dynamics.spring.preload
    needed = limits.min_linkage_safety * loads.holding_force
    bounce = math.degrees(dynamics.bounce)
    allowed = math.degrees(allowed_bounce(loads.mechanism.phases.dwell, limits))
    remedy = _lower_loads(dynamics, _MOST_PRELOAD * max(needed, preload))
    slack = replace(remedy, cause="the slider may leave its seat, or the rocker its stop")
    topic = "dwell lost to bounce on the stop"
    return [
        compare("linkage.preload", "spring preload", preload, "at least", needed, "N", slack),
        compare("linkage.landing", topic, bounce, "at most", allowed, "°", remedy),
    ]


def check_strength(dynamics: Dynamics, limits: LinkageLimits) -> list[Check]:
    """Return the checks on the spring, the bushes, fatigue and buckling."""
    found = strength_of(dynamics, limits)
    remedy = _lower_loads(dynamics, dynamics.spring.preload / _MOST_PRELOAD)
    stronger = replace(remedy, advice="lower the swing, or use a stronger material")
    weakest = replace(stronger, cause=f"the weakest point is the {found.link.name.lower()}")
    safety = limits.min_linkage_safety

    def at_most(name: str, topic: str, value: float, limit: float, unit: str) -> Check:
        return compare(f"linkage.{name}", topic, value, "at most", limit, unit, remedy)

    def factor(name: str, topic: str, value: float, own: Remedy) -> Check:
        return compare(f"linkage.{name}", topic, value, "at least", safety, "", own)

    pressure = found.bush_pressure, limits.max_bush_pressure_MPa
    pv = found.bush_pv_MPa_m_s, limits.max_bush_pv_MPa_m_s
    spring = 100 * found.spring_utilisation
    return [
        at_most("spring", "spring utilisation (stress and surge)", spring, 100, "%"),
        at_most("bush_pressure", "pressure on the pin's bush", *pressure, "MPa"),
        at_most("bush_pv", "PV value of the eccentric's bush", *pv, "MPa·m/s"),
        factor("pin_stress", "fatigue safety factor of the pin", found.pin.safety, stronger),
        factor("link_stress", "fatigue safety factor of the links", found.link.safety, weakest),
        factor("buckling", "buckling safety factor of the coupler", found.buckling_safety, remedy),
    ]


def check_grip(dynamics: Dynamics, limits: LinkageLimits) -> list[Check]:
    """Return the check of the weaker coupling against slip, if there are couplings."""
    if not (found := grips(dynamics)):
        return []
    weaker = min(found, key=lambda grip: grip.safety)
    remedy = replace(
        _lower_loads(dynamics, dynamics.spring.preload / _MOST_PRELOAD),
        cause=f"the {weaker.hub.lower()} may slip on its flange",
        advice='lower the swing, or set linkage.hubs to "keyed"',
    )
    topic, least = "slip safety factor of the couplings", limits.min_linkage_safety
    return [compare("linkage.grip", topic, weaker.safety, "at least", least, "", remedy)]


def _lower_loads(dynamics: Dynamics, preload: float) -> Remedy:
    """Return the remedy of less speed or resistance. A given preload moves toward `preload`."""
    linkage = dynamics.dimensions.linkage
    levers: list[Proposal] = [lever("linkage.speed_rpm", linkage.speed_rpm, 1)]
    if linkage.preload_N:
        levers.insert(0, lever("linkage.preload_N", linkage.preload_N, preload))
    if linkage.resistance_Nm:
        levers.append(lever("linkage.resistance_Nm", linkage.resistance_Nm, 0))
    return Remedy("", levers, "lower the swing")
