"""The three users of the weekly transitions agree with brute force, and so with each other."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from ba_desktop.models.calibrated import progress, traits
from ba_desktop.models.calibrated.attendance import AttendanceRecords
from ba_desktop.models.calibrated.cohort import CalibratedCohort
from ba_desktop.models.calibrated.newcomer import newcomer
from ba_desktop.models.calibrated.parameters import shipped_calibration
from ba_desktop.models.calibrated.transitions import ABSENT, ATTENDING, LEFT, Transitions
from ba_desktop.programme.contact import Contact
from ba_desktop.programme.history import Attendance, History
from ba_desktop.programme.physiology import Physiology
from ba_desktop.programme.programme import Absences
from tests.designs import programme

PARAMETERS = shipped_calibration().best
SHORT = programme(40, [("class", "0-2, 4")])
OFFERED = tuple(sorted((*SHORT.core_contacts, Contact(17, "call"), Contact(24, "visit"))))
REGISTERS = list(product([True, False], repeat=len(OFFERED)))


def history(came, today=29):
    weights, gaps = np.full((2, today), np.nan)
    weights[0] = 95
    held = tuple(contact for contact, yes in zip(OFFERED, came, strict=True) if yes)
    missed = tuple(contact for contact in OFFERED if contact not in held)
    return History(weights, gaps, gaps, Attendance(held, missed), 95, Physiology.of(95))


def loss_of(came, day):
    attended = np.zeros((7, 1))
    np.add.at(attended[:, 0], [progress.week_of(contact.day) for contact in OFFERED], came)
    return progress.daily_loss(progress.through_weeks(attended, PARAMETERS), day)[day, 0]


@pytest.fixture(scope="module")
def chances():
    """Of every register that can happen, by band, as the filter gives them."""
    transitions = Transitions(SHORT, PARAMETERS)
    records = AttendanceRecords([history(came) for came in REGISTERS], transitions)
    return np.exp(records.filter(transitions).log_likelihoods)


def test_the_filter_gives_each_register_the_share_that_simulation_does(chances):
    assert chances.sum(axis=0) == pytest.approx(1)
    cohort = CalibratedCohort.draw(SHORT, PARAMETERS, 20_000, np.random.default_rng(0))
    run = cohort.begin()
    came = np.array([run.offer(contact, np.arange(20_000)) for contact in OFFERED]).T
    simulated = [(came == register).all(axis=1).mean() for register in REGISTERS]
    bands = np.bincount(traits.band_of(cohort.effect_kcal)) / 20_000
    assert chances @ bands == pytest.approx(simulated, abs=0.008)


def test_the_expected_loss_is_the_mean_over_every_register(chances):
    belief = newcomer(SHORT, PARAMETERS)
    cases = belief.expectations.at_end(belief.position, [OFFERED], 40)
    losses = np.array([loss_of(came, 40) for came in REGISTERS])
    assert (cases.chances * cases.losses).sum(axis=1)[0] == pytest.approx(losses @ chances)
    assert belief.course(OFFERED).chances_held == pytest.approx(np.transpose(REGISTERS) @ chances)


def test_the_last_weigh_in_is_the_mean_over_every_register(chances):
    days, cases = newcomer(SHORT, PARAMETERS).course(OFFERED).last_weigh_in(0, 40)
    weighed = [contact.day * (contact.kind != "call") for contact in OFFERED]
    last_days = np.max(np.array(REGISTERS) * weighed, axis=1)
    losses = np.array([loss_of(*pair) for pair in zip(REGISTERS, last_days, strict=True)])
    assert sorted(days) == [7, 14, 24, 28]
    for day, chance, loss in zip(days, *cases, strict=True):
        assert chance == pytest.approx(chances[last_days == day].sum(axis=0))
        assert chance * loss == pytest.approx((losses * (last_days == day)) @ chances)


def test_drawn_futures_have_the_expected_attendance_and_weight():
    belief, rng = newcomer(SHORT, PARAMETERS), np.random.default_rng(0)
    held, weights_kg = belief.draw_futures(OFFERED, rng.random(8000), rng)
    course = belief.course(OFFERED)
    assert held.mean(axis=0) == pytest.approx([*belief.shares_held(course).values()], abs=0.02)
    percent, _ = belief.daily_percent(course, 40)
    assert weights_kg[:, -1].mean() == pytest.approx(0.95 * (100 + percent[28]), abs=0.08)


@pytest.mark.parametrize("power", [0, 50, 100])
def test_a_call_brings_back_the_assumed_share_of_those_reached(power):
    assumed = Absences(absent_return_percent=power, leavers_return_percent=power / 2)
    design = programme(100, [("class", "0-13")], absences=assumed)
    run = CalibratedCohort.draw(design, PARAMETERS, 12_000, np.random.default_rng(1)).begin()
    before = run.states_on(70).copy()
    reached = run.offer(Contact(70, "call"), np.arange(12_000))
    is_back = run.states_on(70) == ATTENDING
    assert is_back[reached & (before == ABSENT)].mean() == pytest.approx(power / 100, abs=0.07)
    assert is_back[reached & (before == LEFT)].mean() == pytest.approx(power / 200, abs=0.06)
    assert not is_back[~reached & (before != ATTENDING)].any()


@pytest.mark.parametrize("attendance", [0.5, 0.8])
def test_where_nobody_leaves_sessions_are_attended_at_the_stated_rate(attendance):
    stated = replace(PARAMETERS, attendance=attendance, weekly_dropout=0)
    transitions = Transitions(SHORT, stated)
    states = np.linalg.matrix_power(transitions.weekly, 200)[:, ATTENDING]
    held = transitions.outcome(transitions.role(Contact(7, "class", True))).held.sum(axis=2)
    assert (states * held).sum(axis=1).mean() == pytest.approx(attendance, abs=0.001)
