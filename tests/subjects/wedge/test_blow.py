"""The blow's formulas against the paper, and against integration in time."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import camgen
from camgen.subjects.wedge.analysis.request import WedgeRequest
from camgen.subjects.wedge.mechanics.strip import pulsating_strength

DUTY = WedgeRequest(camgen.load("ko2-wedge")).conditions
SIN, COS = math.sin(math.radians(56)), math.cos(math.radians(56))


def test_the_published_case():
    ideal = DUTY.ideal(0.2)
    assert DUTY.rigid_force == pytest.approx(85.2, rel=0.001)
    assert ideal == pytest.approx((0.03641, 12.09, 7.05), rel=0.001)
    assert ideal == pytest.approx((0.0362, 12.2, 7), rel=0.01), "as the paper prints them"


def test_a_strip_of_the_ideal_compliance_gives_just_what_it_may():
    ideal = DUTY.ideal(0.2)
    normal = (ideal.compliance - DUTY.rigid_compliance) * COS * (SIN + 0.17 * COS)
    assert DUTY.impact(normal) == pytest.approx(ideal.force)
    assert DUTY.impact_load(normal) * normal * SIN == pytest.approx(0.2)


def _contact_force(duty, normal, strip_mass, seconds):
    """The needle, the butt's spring, the strip's mass and its spring, in one line."""
    butt, horizontal = duty.butt, SIN + 0.17 * COS
    driving = COS - 0.17 * SIN - butt.groove_friction * horizontal
    butt_spring = duty.rigid_compliance * COS * horizontal

    def load(time, needle, strip):
        squeeze = duty.speed * time * SIN - needle * COS - strip
        return np.maximum(squeeze, 0) / (butt_spring if strip_mass else butt_spring + normal)

    def rates(time, state):
        push = load(time, *state[:2])
        net = driving * push - butt.resistance
        needle = (net if state[2] > 0 else max(net, 0)) / butt.mass
        return *state[2:], needle, strip_mass and (push - state[1] / normal) / strip_mass

    run = solve_ivp(rates, (0, seconds), [0, 0, 0, 0], max_step=seconds / 500)
    return horizontal * load(run.t, *run.y[:2])


@pytest.mark.parametrize("resistance", [0, 1])
def test_the_running_force_adds_to_the_blow(resistance):
    duty = replace(DUTY, butt=replace(DUTY.butt, resistance=resistance))
    peak = _contact_force(duty, 0.018, 0, 0.002).max()
    assert duty.impact(0.018) + duty.running_force == pytest.approx(peak, rel=0.002)


def test_the_first_contact():
    peak = _contact_force(DUTY, 1e6, 0.2e-6, 4e-5).max()
    assert DUTY.first_contact(0.2e-6) == pytest.approx(peak, rel=0.002)


@pytest.mark.parametrize("pitch", [2, 0.7, 0.5, 0.2, 0.03])
def test_overlapping_blows_are_added(pitch):
    duty = replace(DUTY, pitch=pitch)
    lasts, times = duty.impact_time(0.018), np.linspace(0, 0.004, 4001)[:, None]
    phases = np.clip((times - np.arange(200) * pitch / duty.speed) / lasts, 0, 1)
    total = np.sin(np.pi * phases).sum(axis=1).max() * duty.impact(0.018) / duty.force_per_load
    assert duty.impact_load(0.018) == pytest.approx(total, rel=1e-4)


def test_the_fatigue_strength_lies_on_goodmans_line_unless_the_steel_yields():
    peak = pulsating_strength(490, 1450, 1250)
    assert peak / 2 / 490 + peak / 2 / 1450 == pytest.approx(1)
    assert pulsating_strength(490, 1450, 600) == 600
