from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from ba_desktop.core.task import OneThread
from ba_desktop.design.closed_loop import Design, problem_of, run_design
from ba_desktop.models.calibrated.model import CalibratedModel
from ba_desktop.models.calibrated.newcomer import newcomer
from ba_desktop.models.calibrated.parameters import shipped_calibration
from ba_desktop.models.paper.model import PaperModel
from ba_desktop.models.paper.solving import Route, Solving
from ba_desktop.planning.methods.timing_search import TimingSearch, spread
from ba_desktop.planning.options import People
from ba_desktop.planning.policy import ModelPolicy
from ba_desktop.programme.aim import Aim
from ba_desktop.programme.contact import days_of, merged, on_days
from ba_desktop.programme.limits import Limits
from ba_desktop.programme.programme import PAPER_TRIAL
from tests import people
from tests.benchmarks.clinic import against_published
from tests.lapsing_clinic import Habits, LapsingClinic

METHOD, TASK = TimingSearch(), OneThread()


@pytest.fixture(scope="module")
def problem():
    return problem_of(PAPER_TRIAL, people.histories(4, 63)[1], budget=20)


def beliefs_of(problem, model):
    return model.infer(list(problem.histories.values()), PAPER_TRIAL, TASK).beliefs


def kept_off(belief, timings):
    shares = belief.final_weights([()]).probabilities.sum(axis=(0, 1))
    return belief.kept_off_kg(timings) @ shares


def test_weight_kept_off_is_the_area_under_the_forecast_to_a_year_after_the_end():
    last_day = PAPER_TRIAL.days + 365
    belief = newcomer(PAPER_TRIAL, shipped_calibration().best, last_day=last_day)
    timings = [(), on_days([14]), on_days([21, 70, 140])]
    percent = [belief.daily_percent(belief.course(own, last_day), last_day)[0] for own in timings]
    areas = (percent[0] - percent[1:]).sum(axis=1) / 365 * belief.history.first_kg / 100
    alone, *others = kept_off(belief, timings)
    assert np.array(others) - alone == pytest.approx(areas, rel=0.025)


def test_timings_keep_off_nearly_as_much_as_the_best_of_all(problem):
    beliefs, limits = beliefs_of(problem, CalibratedModel()), list(problem.limits.values())
    for belief, own, options in zip(
        beliefs, limits, METHOD.best(People(beliefs, limits, Aim()), 0, TASK), strict=True
    ):
        for option in options[1:4]:
            every = [on_days(days) for days in combinations(own.open_days, option.visits)]
            alone, found, *others = kept_off(belief, [(), option.plan.extras, *every])
            assert found - alone > 0.85 * (max(others) - alone)


@pytest.mark.parametrize("model", [CalibratedModel(), PaperModel(Solving(route=Route.SEARCH))])
def test_any_belief_values_one_more_contact_as_it_values_whole_plans(problem, model):
    belief, given, more = beliefs_of(problem, model)[0], on_days([70]), on_days([63, 98, 147])
    alone, *each = kept_off(belief, [given, *(merged(given, [extra]) for extra in more)])
    assert belief.gains_kg(given, more) == pytest.approx(np.array(each) - alone)


@pytest.mark.parametrize("offset", [0.1, 0.5, 0.9])
def test_planning_every_week_gives_each_extra_on_the_day_first_planned(offset):
    def planned(today, count, last):
        days = range(today, 350, 7)
        limits = Limits(350, tuple(days), 8, last_extra_day=last, offset=offset)
        return days_of(spread(limits, count, days, np.ones(len(days))))

    held = []
    for today in range(0, 350, 7):
        if len(held) < 4 and planned(today, 4 - len(held), max(held, default=None))[0] == today:
            held.append(today)
    assert held == pytest.approx(planned(0, 4, None), abs=14)
    assert np.diff(held) == pytest.approx(350 / 4, abs=14)


def test_a_dearer_kind_is_chosen_only_where_it_does_more(problem):
    def kinds_planned(effect):
        visit = PAPER_TRIAL.contacts["visit"]
        kinds = {"visit": visit, "long": visit.changed(cost=3, effect=effect)}
        programme = PAPER_TRIAL.changed(
            contacts=kinds, extras=PAPER_TRIAL.extras.changed(contacts=tuple(kinds))
        )
        ample = problem_of(programme, list(problem.histories.values()), budget=200)
        plans = ModelPolicy(CalibratedModel(), METHOD).plan(ample, TASK).plans.values()
        return {contact.kind for plan in plans for contact in plan.contacts}

    assert kinds_planned(1) == {"visit"}
    assert "long" in kinds_planned(2)


def test_the_lapsing_clinic_matches_published_averages():
    said, real = against_published(Habits(), people=600)
    assert np.nanmean(said - real, axis=0) == pytest.approx([0, 0], abs=0.5)


def test_a_closed_loop_keeps_the_budget_and_stops_booking_those_who_left():
    programme = PAPER_TRIAL.changed(days=126)
    clinic = LapsingClinic(programme, 30, seed=0)
    design = Design(programme, ModelPolicy(CalibratedModel(), METHOD), range(14, 126, 14), 120)
    paths, promised = run_design(design, clinic)
    assert 100 < paths.contacts_held <= 120
    assert len(promised) == 8
    problem = problem_of(
        programme,
        clinic.histories([a.held + a.missed for a in paths.attendance], paths.goal_steps[:70]),
        1000,
    )
    policy = ModelPolicy(CalibratedModel(), METHOD)
    beliefs = policy.infer(programme, problem.histories, TASK).beliefs
    plans = policy.plan(replace(problem, review_days=14), TASK).plans.values()
    gone = [
        plan
        for plan, belief in zip(plans, beliefs, strict=True)
        if belief.chance_still_attending < 0.2
    ]
    assert gone
    assert not any(plan.contacts for plan in gone)
