import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm

from camgen.subjects.linkage.analysis.strength import (
    buckling_load,
    grips,
    link_stresses,
    pin_stress,
)
from camgen.subjects.linkage.mechanics.loads import two_mass_impact
from camgen.subjects.linkage.mechanics.spring import Spring
from camgen.subjects.linkage.report.preload import preload_table
from camgen.subjects.linkage.study import study
from tests.support.linkages import (
    PUBLISHED,
    TEMPLATE,
    UNEQUAL,
    amended,
    design_of,
    failed,
    failures,
    mechanism_from,
    running_from,
    studied,
)


@pytest.mark.parametrize("keys", [PUBLISHED, UNEQUAL])
def test_the_links_keep_their_lengths_and_the_rates_are_the_derivatives(keys):
    mechanism, step = mechanism_from(keys), 1e-4
    turned = np.radians(np.arange(0.5, 360))
    before, now, after = (mechanism.at(turned + shift) for shift in (-step, 0, step))
    assert abs(now.c - now.b) == pytest.approx(mechanism.coupler, abs=1e-9)
    assert abs(now.c - mechanism.pivot)[now.slide == 0] == pytest.approx(mechanism.rocker)
    assert np.all((now.lift > 0) != (now.slide > 0))
    assert now.lift_rate == pytest.approx((after.lift - before.lift) / (2 * step), abs=1e-7)
    for name in ("lift", "slide"):
        second = (getattr(after, name) - 2 * getattr(now, name) + getattr(before, name)) / step**2
        scale = abs(second).max()
        assert getattr(now, f"{name}_acceleration") == pytest.approx(second, abs=1e-3 * scale)


def test_a_long_coupler_gives_nearly_harmonic_motion():
    loads = running_from(PUBLISHED | {"resistance_Nm": 0}).loads
    speed = 600 * math.pi / 30
    mass = (loads.rocker_inertia + 0.01e3) / 115**2 + loads.pin_mass
    assert loads.holding_force == pytest.approx(mass * 6.98 * speed**2, rel=0.02)
    assert loads.landing_speed == pytest.approx(6.98 * speed * math.sin(math.pi / 3), rel=0.01)
    assert loads.landing_speed / loads.peak_speed == pytest.approx(0.866, abs=0.01)


def test_the_coupler_does_the_work_that_the_rocker_gains():
    loads = running_from(UNEQUAL | {"resistance_Nm": 0}).loads
    mechanism, swing = loads.mechanism, loads.mechanism.swinging
    pull = loads.swing_pull * (swing.b - swing.c) / mechanism.coupler
    work = np.cumsum(((pull[1:] + pull[:-1]) / 2 * np.diff(swing.c).conjugate()).real)
    inertia = loads.rocker_inertia + loads.bar_inertia + loads.pin_mass * mechanism.rocker**2
    energy = inertia * (swing.lift_rate * loads.speed) ** 2 / 2
    assert work == pytest.approx(energy[1:] - energy[0], abs=1e-3 * energy.max())


def test_the_bounce_is_the_sum_of_its_flights():
    loads = running_from({}).loads
    mass = (loads.rocker_inertia + loads.bar_inertia) / loads.mechanism.guide_lever**2
    flights = sum(2 * loads.landing_speed * 0.5**count * mass / 200 for count in range(1, 60))
    assert loads.bounce(200) == pytest.approx(flights * loads.speed)


def test_the_rest_and_the_bounces_height_match_a_rocker_stepped_in_time():
    dynamics, (results, _) = running_from(*TEMPLATE), studied(*TEMPLATE)
    loads, spring = dynamics.loads, dynamics.spring
    mass = (loads.rocker_inertia + loads.bar_inertia) / loads.mechanism.guide_lever**2
    step, time, height, highest, speed = 1e-7, 0, 0, 0, loads.landing_speed / 2
    while speed > 0.3 or height > 0:
        # Off the stop, the rocker squeezes the spring further.
        speed -= (spring.preload + spring.rate * height) / mass * step
        height += speed * step
        if height < 0:
            height, speed = 0, -speed / 2
        time, highest = time + step, max(highest, height)
    assert results["bounce_height_mm"] == pytest.approx(highest, rel=0.01)
    assert results["rest_deg"] == pytest.approx(120 - 3600 * time, abs=0.1)
    assert results["rest_deg"] >= 110


def test_a_rocker_that_never_settles_has_no_rest():
    assert studied({"preload_N": 5})[0]["rest_deg"] == 0


def test_the_main_shaft_does_the_work_that_the_spring_stores():
    dynamics = running_from({"speed_rpm": 1, "preload_N": 300})
    rest, spring = dynamics.dimensions.mechanism.resting, dynamics.spring
    energy = spring.preload * rest.slide + spring.rate * rest.slide**2 / 2
    torque = np.gradient(energy, rest.turned, edge_order=2)
    assert dynamics.winding_torque == pytest.approx(abs(torque).max(), rel=1e-3)


def test_the_couplings_worked_by_hand():
    dynamics = running_from(*TEMPLATE)
    eccentric, rocker = grips(dynamics)
    # M8 has a stress area of 36.6 mm² (ISO 898-1).
    clamp = 0.6 * 940 * 36.6
    assert eccentric.slip == pytest.approx(0.1 * 2 * clamp * 36, rel=1e-3)
    assert rocker.slip == pytest.approx(0.1 * 4 * clamp * 32, rel=1e-3)
    assert rocker.coupling.tightening == pytest.approx(0.2 * clamp * 8, rel=1e-3)
    assert eccentric.torque == pytest.approx(dynamics.push * 6.98, rel=1e-3)
    assert rocker.torque > dynamics.landing.arm * 115
    assert studied(*TEMPLATE)[1]["grip"].value == pytest.approx(rocker.slip / rocker.torque)
    assert "grip" not in studied({})[1]


def test_the_report_prices_the_preload_with_designs_that_can_be_asked_for():
    keys, limits = TEMPLATE
    table = preload_table(running_from(keys, limits), design_of(keys, limits).limits)
    preloads, rests, heights = ([float(cell) for cell in row[1:]] for row in table.rows[:3])
    assert preloads[0] < preloads[1] == preloads[2] / 2
    for preload, rest, height in zip(preloads, rests, heights, strict=True):
        results, _ = studied(keys | {"preload_N": preload})
        assert rest == pytest.approx(results["rest_deg"], abs=0.05)
        assert height == pytest.approx(results["bounce_height_mm"], abs=5e-4)


def test_the_blow_bounds_a_time_integration_closely():
    (near_mass, far_mass), (near, far) = masses, springs = (6e-4, 7.5e-4), (20_000, 1500)
    system = np.zeros((4, 4))
    system[:2, 2:] = np.eye(2)
    system[2:, :2] = np.array([[-near - far, far], [far, -far]]) / [[near_mass], [far_mass]]
    advance, states = expm(system * 5e-6), [np.array([0, 0, 380, 380])]
    for _ in range(20_000):
        states.append(advance @ states[-1])
    head, bar = np.array(states).T[:2]
    blow = two_mass_impact(380, masses, springs)
    for bound, force in ((blow.contact, near * head), (blow.arm, far * (bar - head))):
        assert 0.98 * bound < abs(force).max() <= bound
    assert two_mass_impact(380, (6e-4, 0), springs).contact == pytest.approx(380 * math.sqrt(12))


def test_a_spring_worked_by_hand():
    spring = Spring(wire=2, outer_diameter=18, active_coils=8.5, preload=50, travel=10)
    assert spring.rate == pytest.approx(4.682, abs=1e-3)
    # Wahl's factor for an index of 8 is 1.184, on 8FD/πd³ = 509.3 MPa.
    assert spring.stress(100) == pytest.approx(1.184 * 509.3, rel=0.012)
    # As a rod held at both ends: f = ½·√(k/m), with the active coils' mass in kg.
    mass = 7850e-9 * math.pi * math.pi * 16 * 8.5
    assert spring.frequency == pytest.approx(math.sqrt(4682 / mass) / 2, rel=1e-3)


def test_the_pin_and_the_coupler_worked_by_hand():
    dynamics = running_from(PUBLISHED)
    assert dynamics.dimensions.size_class.width == 20
    # A Ø10 × Ø5.5 tube has a section modulus of 89.19 mm³, and the load overhangs by 12 mm.
    assert pin_stress(dynamics).peak == pytest.approx(dynamics.push * 12 / 89.19, rel=1e-3)
    assert buckling_load(dynamics) == pytest.approx(math.pi**2 * 210e3 * 2880 / 521**2)


def stress_at(name, dynamics):
    (point,) = (point for point in link_stresses(dynamics) if point.name == name)
    return point


def test_the_couplers_whip_worked_by_hand():
    # B accelerates at 6.98 mm × (62.83/s)² = 27.56 m/s², so the 20 × 12 shank weighs 51.92 N/m
    # there and nothing at C. Such a load bends it by w·L²/(9√3) = 904 N·mm, on 800 mm³.
    dynamics = running_from(PUBLISHED)
    shank, net_section = stress_at("Coupler's shank", dynamics), 12 * (20 - 5.5)
    assert shank.peak - dynamics.push / net_section == pytest.approx(1.130, abs=1e-3)
    assert shank.opposite - dynamics.pull / net_section == pytest.approx(1.130, abs=1e-3)


def test_the_rockers_arm_worked_by_hand():
    # The arm is 20 × 31.93, so b·h²/6 = 3398 mm³. The blow and the running force act at 114.9 mm.
    dynamics = running_from(PUBLISHED)
    moment = (dynamics.pickup.arm + dynamics.loads.swing_force.max()) * 114.9
    arm = stress_at("Rocker's arm", dynamics)
    assert arm.opposite == pytest.approx(moment / 3398, rel=2e-3)
    # The coupler pushes 22 mm out of plane. Tables give 0.234·a·b² for sides of 1.6 to 1.
    shear = dynamics.push * 22 / (0.234 * 31.93 * 20**2)
    assert arm.peak == pytest.approx(math.sqrt(arm.opposite**2 + 3 * shear**2), rel=0.02)


def test_the_cover_worked_by_hand():
    # A force 22 mm out of plane tilts the 36 mm slider, which presses on the cover with 22/36 of
    # it. Clamped over 30 mm, the cover takes P·L/8 on 20 × 3²/6 = 30 mm³.
    dynamics = running_from(PUBLISHED)
    cover = stress_at("Cover", dynamics)
    assert (cover.peak, cover.opposite) == pytest.approx(
        (0.07639 * dynamics.push, 0.07639 * dynamics.pull), rel=1e-3
    )


def test_a_stocky_coupler_buckles_by_johnsons_parabola():
    # 231.5 mm over a radius of gyration of 3.464 is 66.84, under the 110 where Euler takes over
    # for C45. Johnson: 340 − (340 × 66.84 / 2π)² / 210 000 = 277.7 MPa, where Euler gives 464.
    dynamics = running_from({"pivot": [0, 260]})
    assert dynamics.dimensions.mechanism.coupler == pytest.approx(231.5, abs=0.1)
    assert buckling_load(dynamics) == pytest.approx(277.7 * 20 * 12, rel=1e-3)


def test_heavier_duty_takes_a_larger_size_class():
    widths = [
        running_from({"speed_rpm": rpm}).dimensions.size_class.width for rpm in (200, 600, 900)
    ]
    assert widths == sorted(set(widths))


@pytest.mark.parametrize(
    ("keys", "limits", "check"),
    [
        ({"preload_N": 60}, {}, "preload"),
        ({"preload_N": 140, "restitution": 0.6}, {}, "landing"),
        ({"speed_rpm": 2000}, {}, "spring"),
        ({"frame_stiffness_N_mm": 1e7, "speed_rpm": 900}, {}, "pin_stress"),
        ({"rocker_shaft_length": 1, "inertia_kg_m2": 0.03}, {}, "link_stress"),
        ({"pivot": [0, 4500]}, {}, "buckling"),
        ({"hubs": "coupled", "coupling_friction": 0.03}, {}, "grip"),
        ({}, {"max_bush_pressure_MPa": 3}, "bush_pressure"),
        ({}, {"max_bush_pv_MPa_m_s": 0.05}, "bush_pv"),
    ],
)
def test_each_load_check_can_fail_and_its_remedy_passes(keys, limits, check):
    fixes = failures(keys, limits)[check].fixes
    assert fixes
    for fix in fixes:
        assert not failed(amended(keys, fix), limits)


def test_the_rocker_that_the_remedy_names_has_room():
    rocker = failures({"rocker": 40})["room"].fixes[0]["linkage.rocker"]
    assert studied({"rocker": rocker})[1]["room"].status == "pass"


@pytest.mark.filterwarnings("error")
@given(
    st.fixed_dictionaries(
        {},
        optional={
            key: st.sampled_from(values)
            for key, values in {
                "pivot": ([1, 0], [-5000, 5000], [0, 250]),
                "rocker": (1, 2000),
                "swing": (0.1, 120),
                "dwell": (1, 358),
                "guide": (0, 40, 140, 180),
                "speed_rpm": (1, 10_000),
                "inertia_kg_m2": (0, 100),
                "resistance_Nm": (0, 10_000),
                "preload_N": (0.1, 100_000),
                "restitution": (0, 0.95),
                "hubs": ("coupled",),
                "lubrication": ("nipples",),
                "main_shaft": (18, 85),
                "rocker_shaft": (18, 85),
            }.items()
        },
    )
)
def test_extremes_end_in_parts_or_a_failed_check(keys):
    found = study(design_of(keys))
    found.sections(), found.attachments()
    assert found.parts or any(check.status == "fail" for check in found.checks)
    assert not any("nan" in check.message for check in found.checks)
