"""The butt's passage in time, against closed forms and another integrator."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import camgen
from camgen.subjects.wedge.analysis.request import WedgeRequest
from camgen.subjects.wedge.mechanics.elasticity import von_mises
from camgen.subjects.wedge.mechanics.passage import Cases, ModalFace, simulate_passages
from camgen.subjects.wedge.mechanics.strip import as_pulsating, first_impact
from tests.support.wedges import OPEN_FLANGE, OPEN_PLATE, dynamics_of, published

DUTY = WedgeRequest(camgen.load({"wedge": {}})).conditions
RIDING = 1100 * math.tan(math.radians(56))
COS = math.cos(math.radians(56))


def passage(length, frequency=1e5, shape=0.0, resistance=0.0, restitution=0.5, duty=DUTY):
    """Along a face with one mode, which moves it all alike. By default it is rigid."""
    face = ModalFace(
        length, length * COS, np.array([frequency]), np.full((500, 1), shape), np.zeros(500)
    )
    return simulate_passages(
        duty, face, Cases(*np.array([[resistance], [1.0], [0.0], [restitution]]))
    )


@cache
def open_plate():
    return dynamics_of(OPEN_PLATE)


@pytest.mark.parametrize("restitution", [0, 0.3, 0.5, 0.9])
def test_a_rigid_face_gives_the_published_blow_and_the_restitution(restitution):
    run = passage(2, restitution=restitution)
    assert run.load.max() * DUTY.force_per_load == pytest.approx(132.0, rel=0.005)
    assert run.exit_speed == pytest.approx((1 + restitution) * RIDING, rel=0.02)


def test_the_face_meets_the_needle_again_where_its_flight_ends():
    run = passage(12, resistance=1, restitution=0.9)
    touching = run.load[:, 0] > 0
    leaves, returns = np.flatnonzero(np.diff(touching))[1:3]
    faster = np.diff(run.height[:, 0])[leaves] / run.times[1] - RIDING
    flight = run.times[returns] - run.times[leaves]
    assert flight == pytest.approx(2 * faster * 0.713e-6, rel=0.03)
    assert run.load[returns:].max() < 0.95 * run.load.max()


def test_a_free_mass_is_struck_as_the_closed_form_says():
    run = passage(0.2, frequency=1.0, shape=1 / math.sqrt(0.5e-6))
    assert run.load.max() * DUTY.force_per_load == pytest.approx(
        DUTY.first_contact(0.5e-6), rel=0.04
    ), "so short a blow takes only five steps"


def test_a_light_spring_gives_the_static_blow():
    frequency, compliance = 1e6, 0.005
    run = passage(4, frequency, frequency * math.sqrt(compliance))
    assert run.load.max() * DUTY.force_per_load == pytest.approx(DUTY.impact(compliance), rel=0.03)


def test_a_slow_passage_is_cut_short_with_a_bound_on_the_rest():
    run = passage(30, resistance=1, duty=replace(DUTY, speed=20.0))
    assert run.times[-1] < 0.1 * 30 * COS / 20
    assert 0 < run.unsimulated[0] < 0.05 * RIDING * 20 / 1100
    assert run.exit_height == pytest.approx(30 * math.sin(math.radians(56)))


def test_the_modes_hold_the_static_compliance_and_the_first_frequency():
    face, model = open_plate().face, open_plate().model
    assert face.frequencies[0] / math.tau == pytest.approx(model.response.frequency, rel=0.001)
    for along in (0, 7.7):
        modal = ((face.shapes[face.rows(np.array(along))] / face.frequencies) ** 2).sum()
        assert modal == pytest.approx(model.response_at(1.5 + along).compliance, rel=0.02)


@pytest.mark.parametrize("landing", [1.5, 12.0, 30.0])
def test_the_peak_force_alone_is_that_of_the_whole_response(landing):
    model = open_plate().model
    assert model.first_impact_at(landing) == first_impact(model.response_at(landing))


def test_the_watched_spots_hold_the_highest_stress():
    dynamics = open_plate()
    solid = dynamics.model.elements.solid
    for along in (0, 5, 11):
        moved = solid.displace(dynamics.model.butt_load(np.array([1.5 + along])))
        amplitudes = dynamics.face.shapes[dynamics.face.rows(np.array(along))]
        watched = abs(amplitudes / dynamics.face.frequencies**2 @ dynamics.spot_stresses).max()
        assert watched == pytest.approx(von_mises(solid.stress(moved)).max(), rel=0.02)


def test_later_blows_are_those_of_a_separate_study():
    """Its ranges are for three levels of damping, with twelve modes from CalculiX."""
    plate, flange = open_plate().outcomes, dynamics_of(OPEN_FLANGE).outcomes
    assert 50 <= plate.first_force[0] <= 71 and 85 <= plate.peak_force[0] <= 115
    assert 14 <= dynamics_of(OPEN_PLATE, {"wedge.damping": 0.01}).outcomes.peak_at[0] <= 15
    assert 14 <= flange.first_force[0] <= 19 and 27 <= flange.peak_force[0] <= 36
    paper = published("flange", "closed").report.results["wedge"]
    assert paper["hardest_force_N"] == pytest.approx(12.7, rel=0.05)


def test_losses_soften_the_later_blows():
    def hardest(values):
        return dynamics_of(OPEN_PLATE, values).worst.impact

    assert hardest({"wedge.damping": 0.05}) < 0.8 * open_plate().worst.impact
    assert hardest({"needle.restitution": 0.9}) > 1.1 * open_plate().worst.impact


def test_the_other_butts_add_their_running_load():
    dynamics = open_plate()
    static = dynamics.model.response
    assert dynamics.outcomes.deflection[0] == pytest.approx(static.deflection, rel=0.05)
    assert dynamics.outcomes.stress[0] == pytest.approx(static.stress, rel=0.05)


def test_a_needle_that_rides_to_the_exit_flies_on_until_its_energy_is_spent():
    dynamics = open_plate()
    assert dynamics.outcomes.exit_speed == pytest.approx(RIDING, rel=0.01)
    assert dynamics.overshoot == pytest.approx([0.713e-6 * RIDING**2 / 2] * 2, abs=0.03)
    assert dynamics.lag == pytest.approx(0.43, abs=0.01)


def test_a_stress_that_reverses_counts_for_more():
    equal = as_pulsating(np.array([300.0, 300.0]), np.array([50.0, -300.0]), 490, 1450)
    assert equal[0] == 300
    assert equal[1] / 2 / 490 + equal[1] / 2 / 1450 == pytest.approx(300 / 490)
