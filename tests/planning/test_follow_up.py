from dataclasses import replace

import numpy as np
import pytest

from ba_desktop.clinic.records.settings import Settings
from ba_desktop.core.task import OneThread
from ba_desktop.design.closed_loop import Design, problem_of, run_design
from ba_desktop.files.programme_templates import templates
from ba_desktop.models.calibrated.cohort import CalibratedCohort
from ba_desktop.models.calibrated.parameters import shipped_calibration
from ba_desktop.planning.follow_up import Tracker
from ba_desktop.planning.follow_up_forecast import FollowUpForecast, run_rules
from ba_desktop.planning.placing import Placing, Shortage
from ba_desktop.planning.policy import CohortPlan
from ba_desktop.planning.resources import SharedResources
from ba_desktop.planning.simulated_weeks import SimulatedWeeks
from ba_desktop.programme.contact import Contact, days_of, extras_of, merged
from ba_desktop.programme.follow_up import MissedSessions, Regain, SlowStart
from ba_desktop.programme.history import Attendance
from ba_desktop.programme.limits import Limits
from tests.benchmarks import follow_up as benchmark

MISSED = MissedSessions(contact="call", sessions=2)
SLOW = SlowStart(contact="call", week=5, under_percent=1, calls=2)
REGAIN = Regain(contact="call", percent=2)
YEAR_CLASS, BEST = templates()[0], shipped_calibration().best


def weeks_due(rule, sessions, answers=""):
    """The weeks after whose session a call is due. Each is tried, and gets the next answer.

    `sessions` has a weight for each week, or None for an absence. "y" is reached, and "n" is not.
    """
    tracker, due, answers = Tracker([rule], sessions[0]), [], iter(answers)
    for week, kg in enumerate(sessions):
        if kg:
            tracker.weigh_in(7 * week, kg)
        tracker.contact(Contact(7 * week, "class", True), held=kg is not None)
        if tracker.due(7 * week):
            due.append(week)
            if answer := next(answers, ""):
                tracker.contact(Contact(7 * week + 3, "call"), held=answer == "y")
    return due


@pytest.mark.parametrize(
    ("register", "answers", "due"),
    [
        ("x-x-x-x", "", []),
        ("x--x", "", [2]),
        ("x----", "", [2, 3, 4]),
        ("x------", "yyy", [2, 4, 6]),
        ("x--------", "nnnnn", [2, 3, 4]),
        ("x-----", "nyy", [2, 3, 5]),
        ("x------x--", "nnny", [2, 3, 4, 9]),
        ("x--x----", "nnnn", [2, 5, 6, 7]),
    ],
)
def test_missed_sessions(register, answers, due):
    sessions = [100 if mark == "x" else None for mark in register]
    assert weeks_due(MISSED, sessions, answers) == due


@pytest.mark.parametrize(
    ("weights", "answers", "due"),
    [
        ([100, 100, 100, 100, 100, 99, 99], "", []),
        ([100, 99, 98, 98, 99, 99.1, 98, 98, 98], "yyy", [5, 6]),
        ([100, 100, 100, 100, 99.5, None, None, 100], "nyy", [5, 6, 7]),
        ([100, 100, 100, 100, 100, 100, 98.5, 100], "n", [5]),
        ([100, 99, 98, 98, 98, 98, 100, 100], "", []),
        ([100] * 12, "nnnnn", [5, 6, 7]),
        ([100] * 20, "", list(range(5, 13))),
        ([100] + [None] * 7, "", []),
    ],
)
def test_a_slow_start(weights, answers, due):
    assert weeks_due(SLOW, weights, answers) == due


@pytest.mark.parametrize(
    ("weights", "answers", "due"),
    [
        ([100, 95, 96.9, 95], "", []),
        ([100, 95, 97, 98, 98.9, 99], "yy", [2, 5]),
        ([100, 95, 97, 94, 96], "yy", [2, 4]),
        ([100, 95, 97, 96, 96], "n", [2]),
        ([100, 101, 102], "", [2]),
        ([100, 95, 97, 97, 97, 97, 97, 99], "nnn", [2, 3, 4, 7]),
    ],
)
def test_regain(weights, answers, due):
    assert weeks_due(REGAIN, weights, answers) == due


def test_one_light_day_among_daily_weigh_ins_is_no_low_point():
    tracker = Tracker([REGAIN], 100)
    for day in range(30):
        tracker.weigh_in(day, 97.5 if day == 15 else 100)
    assert tracker.due(30) is None


def test_one_call_serves_every_rule_and_the_absence_is_its_reason():
    tracker = Tracker([REGAIN, SLOW.changed(calls=1), MISSED], 100)
    for week, kg in enumerate([100, 101, 103, *[None] * 7]):
        if kg:
            tracker.weigh_in(7 * week, kg)
        tracker.contact(Contact(7 * week, "class", True), held=kg is not None)
    assert len(tracker.episodes(63)) == 3
    assert tracker.due(63).rule == MISSED
    tracker.contact(Contact(66, "call"), held=True)
    assert tracker.due(66) is None


class RulesAlone:
    def plan(self, problem, task):
        limits = problem.limits.items()
        return CohortPlan({id: own.plan(own.pinned) for id, own in limits})


def cohort_of(people, seed, programme=YEAR_CLASS):
    rng = np.random.default_rng(seed)
    return CalibratedCohort.draw(programme, BEST, people, rng, home_weighers=0)


def test_the_quick_simulation_makes_the_calls_that_the_weekly_planning_does():
    cohort = cohort_of(25, 1)
    planned = run_design(Design(YEAR_CLASS, RulesAlone(), [], 10**6), cohort).paths
    assert run_rules(cohort).attendance == planned.attendance
    assert sum(len(extras_of(own.held)) for own in planned.attendance) > 25


def test_the_forecast_of_follow_ups_comes_true_for_other_people_and_runs_down():
    ahead, register = FollowUpForecast.of(YEAR_CLASS, BEST, 1), run_rules(cohort_of(400, 2))
    held = np.mean([len(extras_of(own.held)) for own in register.attendance])
    assert ahead.need(0, None) == pytest.approx((held, 20 * held), rel=0.2)
    costs = [ahead.need(day, None).cost for day in (0, 150, 300, 360)]
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] < 0.05 * costs[0]


@pytest.mark.parametrize("seed", range(3))
def test_follow_ups_keep_every_rule_for_extras(seed):
    rng = np.random.default_rng(seed)
    most, spacing, allowance = int(rng.integers(1, 4)), int(rng.choice([7, 14])), 20 * (9 + seed)
    programme = YEAR_CLASS.changed(
        days=140,
        run_in_days=21,
        extras=YEAR_CLASS.extras.changed(most_per_person=most, spacing_days=spacing),
        capacity={"weekly_minutes_per_coach": 90},
    )
    design = Design(programme, RulesAlone(), [], allowance, is_allowance=True)
    register = run_design(design, cohort_of(30, seed, programme)).paths.attendance
    held = [extras_of(own.held) for own in register]
    assert 0 < 20 * sum(map(len, held)) <= allowance
    assert all(len(own) <= most and (np.diff(days_of(own)) >= spacing).all() for own in held)
    for members in (register[:15], register[15:]):
        tried = [c.day for own in members for c in extras_of(merged(own.held, own.missed))]
        assert min(tried) >= 21
        assert max(tried.count(day) for day in tried if day < 112) <= 2


def test_the_planner_keeps_money_for_follow_ups_and_shares_the_rest():
    cohort = cohort_of(15, 3)
    histories = cohort.histories([YEAR_CLASS.core_contacts] * 15, np.full((43, 15), np.nan))
    problem, policy = problem_of(YEAR_CLASS, histories, 900), Settings().policy()
    plan = policy.plan(problem, OneThread())
    cost = sum(YEAR_CLASS.cost_of(own.extras) for own in plan.plans.values())
    assert plan.reserved > 200
    assert 880 < cost + plan.reserved <= 900
    without = policy.plan(replace(problem, follow_ups_known_to={}), OneThread())
    assert without.reserved == 0


def test_a_year_in_a_clinic_unlike_the_model_meets_the_targets():
    result = benchmark.run(0, people=30, every_days=42)
    assert result["double absences tried within a week"] >= 0.85
    assert 0.75 <= result["share of the allowance used"] <= 1
    assert 0.35 <= result["share of calls in the first half"] <= 0.8


def test_a_series_of_calls_that_nobody_finishes_lapses():
    assert weeks_due(SLOW, [100] * 12, "y") == [5, 6, 7, 8]


def test_a_call_about_an_absence_does_not_begin_a_series_about_weight():
    tracker = Tracker([MISSED, SLOW], 100)
    for week in range(4):
        tracker.weigh_in(7 * week, 100)
    for week in (4, 5):
        tracker.contact(Contact(7 * week, "class", True), held=False)
    tracker.contact(Contact(38, "call"), held=True)
    assert tracker.due(42) is None


def test_the_planner_makes_no_fourth_attempt_for_four_weeks():
    sessions = tuple(Contact(7 * week, "class", True) for week in range(7))
    failed = tuple(Contact(7 * week + 3, "call") for week in (3, 4, 5))
    (history,) = cohort_of(1, 0).histories([()], np.full((43, 1), np.nan))
    weights = np.full(43, np.nan)
    weights[::7] = 100, 97, 95, 97.5, 97.5, 97.5, 97.5
    history = replace(
        history, weights_kg=weights, baseline_kg=100, attendance=Attendance(sessions, failed)
    )
    (limits,) = problem_of(YEAR_CLASS, [history], 900).limits.values()
    assert (limits.pinned, limits.open_days[0]) == ((), 38 + 35)


def test_the_second_call_of_a_series_is_due_for_three_whole_weeks():
    tracker = Tracker([SLOW], 100)
    for day in (0, 35):
        tracker.weigh_in(day, 100)
    tracker.contact(Contact(38, "call"), held=True)
    assert [bool(tracker.due(38 + days)) for days in (21, 22)] == [True, False]


def test_the_larger_regain_is_called_first():
    def rank(regained_kg):
        tracker = Tracker([REGAIN], 100)
        for week, kg in enumerate([100, 94, 94 + regained_kg]):
            tracker.weigh_in(7 * week, kg)
        return tracker.due(14).rank

    assert sorted([3, 5, 2], key=rank) == [5, 3, 2]


def test_a_call_that_the_minimum_already_requires_needs_no_more_money():
    limits = Limits(100, (10, 17), 3, least_visits=1, kinds=("call",), costs=(("call", 20),))
    placing = Placing({"A": limits}, SharedResources(20))
    assert placing.place("A", "call", [10]) == Contact(10, "call")
    assert placing.place("A", "call", [17]) is Shortage.MONEY


def test_a_simulated_clinic_pays_only_for_the_calls_that_are_answered():
    weeks = SimulatedWeeks(cohort_of(30, 0), YEAR_CLASS, money=1000)
    weeks.hold_sessions(31)
    held = weeks.offer_extras(31, [(person, "call") for person in range(30)])
    assert 15 < held < 30
    assert weeks.money == 1000 - 20 * held
