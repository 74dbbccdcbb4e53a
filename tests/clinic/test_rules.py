"""Plans are checked against the rules as staff would read them, in calendar dates."""

from collections import Counter
from datetime import timedelta
from itertools import pairwise

import numpy as np
import pytest

from ba_desktop.clinic.constraints.limits import RuleConflict
from ba_desktop.clinic.plan import plan
from tests import people
from tests.people import MONDAY


def day(number):
    return MONDAY + timedelta(number)


@pytest.fixture(scope="module")
def clinic():
    """Six people who started three days apart, with data up to day 30. One never weighs in."""
    project = people.project(5, 31, stagger_days=3).with_settings(visit_budget=25, days=98)
    return plan(project.with_participant("late", start=day(40)))


def broken_rules(schedule):
    settings, found = schedule.project.settings, []
    weekdays = settings.visit_weekdays or (MONDAY.weekday(),)
    for outlook in schedule.outlooks:
        person, start = outlook.case.participant, outlook.case.start
        every = [*outlook.case.held, *outlook.visits]
        gaps = [(b - a).days for a, b in pairwise([*outlook.case.held[-1:], *outlook.visits])]
        goals = [goal.steps for goal in outlook.goals]
        rules = {
            "withdrawn": not person.withdrawn or not (outlook.visits or outlook.goals),
            "pins": person.withdrawn or set(person.pinned) <= set(outlook.visits),
            "minimum": person.withdrawn or len(every) >= settings.least_visits,
            "maximum": not outlook.visits or len(every) <= settings.most_visits,
            "spacing": all(gap >= settings.spacing_days for gap in gaps),
            "weekday": all(d.weekday() in weekdays or d in person.pinned for d in outlook.visits),
            "barred": not {*settings.closed_dates, *person.forbidden} & set(outlook.visits),
            "future": all(d > schedule.as_of for d in outlook.visits),
            "programme": all(14 <= (d - start).days < settings.days for d in outlook.visits),
            "goal cap": all(g <= settings.goal_cap_steps and g % 100 == 0 for g in goals),
            "goal rise": all(b <= 1.2 * a for a, b in pairwise(goals)),
        }
        found += [f"{outlook.id}: {rule}" for rule, holds in rules.items() if not holds]
    held = [d for outlook in schedule.outlooks for d in outlook.case.held]
    planned = [d for outlook in schedule.outlooks for d in outlook.visits]
    if planned and len(held + planned) > settings.visit_budget:
        found.append("budget")
    weeks = Counter(d.isocalendar()[:2] for d in held + planned)
    capacity = np.inf if settings.weekly_capacity is None else settings.weekly_capacity
    return found + ["capacity" for d in planned if weeks[d.isocalendar()[:2]] > capacity]


@pytest.mark.parametrize("method", ["posterior", "abma"])
def test_random_rules_are_kept_or_refused(clinic, method):
    rng, planned = np.random.default_rng(1), 0
    for _ in range(14):
        project = clinic.project.with_settings(
            method=method,
            visit_budget=int(rng.integers(12, 40)),
            visit_weekdays=tuple(rng.choice(7, rng.integers(3), replace=False).tolist()),
            closed_dates=tuple(day(int(n)) for n in rng.integers(31, 70, 8)),
            weekly_capacity=[None, 1, 2, 3][rng.integers(4)],
            least_visits=int(rng.integers(3)),
            most_visits=int(rng.integers(3, 8)),
            spacing_days=int(rng.choice([7, 10, 14])),
            goal_cap_steps=int(rng.choice([5000, 12_000])),
        )
        weekday = (*project.settings.visit_weekdays, 0)[0]
        project = (
            project.with_participant("P001", pinned=(day(7 * int(rng.integers(6, 12)) + weekday),))
            .with_participant("P002", forbidden=tuple(map(day, range(31, 50))))
            .with_participant("P003", withdrawn=bool(rng.integers(2)))
        )
        try:
            schedule = plan(project, previous=clinic)
        except RuleConflict:
            continue
        planned += 1
        assert broken_rules(schedule) == []
        assert not schedule.warnings
    assert planned >= 8


def test_a_minimum_that_only_just_fits_the_capacity_is_met(clinic):
    """Spacing of 21 days and one place a week leave only interleaved timings."""
    project = people.project(3, 14).with_settings(
        visit_budget=9, days=77, least_visits=3, weekly_capacity=1, spacing_days=21
    )
    schedule = plan(project)
    assert broken_rules(schedule) == []
    assert schedule.visits_planned == 9
    with pytest.raises(RuleConflict, match=r"capacity of 1 visit conflicts with the minimum of 3"):
        plan(project.with_settings(closed_dates=(day(70),)), previous=schedule)


def test_capacity_counts_visits_already_held_that_week(clinic):
    held = sum(day(28) <= d for outlook in clinic.outlooks for d in outlook.case.held)
    project = clinic.project.with_settings(weekly_capacity=held, visit_weekdays=(4,))
    schedule = plan(project, previous=clinic)
    assert held
    assert schedule.visits_planned
    assert all(day(32) not in outlook.visits for outlook in schedule.outlooks)


@pytest.mark.parametrize(
    ("settings", "pins", "message"),
    [
        ({"least_visits": 5}, {}, r"budget of 25 visits conflicts with the minimum of 5"),
        ({"least_visits": 5, "most_visits": 4}, {}, r"minimum of 5 .* maximum of 4"),
        ({"least_visits": 7, "spacing_days": 21}, {}, r"minimum of 7 .* spacing of 21"),
        ({"visit_budget": 0}, {"P000": [42]}, r"budget of 0 visits conflicts with 1 booked"),
        ({"closed_dates": (day(42),)}, {"P000": [42]}, r"P000 on 17 Feb 2025 .* closed dates"),
        ({"visit_weekdays": (2,)}, {"P000": [42]}, r"visit days, which leave out Monday"),
        ({}, {"P000": [42, 44]}, r"minimum spacing of 7 days"),
        ({"most_visits": 3}, {"P000": [42, 49]}, r"maximum of 3 per person"),
        (
            {"weekly_capacity": 1},
            {"P000": [42], "P001": [44]},
            r"capacity of 1 visit conflicts with 2 booked visits in the week of 17 Feb 2025",
        ),
    ],
)
def test_a_conflict_names_its_rules(clinic, settings, pins, message):
    project = clinic.project.with_settings(**settings)
    for id, days in pins.items():
        project = project.with_participant(id, pinned=tuple(map(day, days)))
    with pytest.raises(RuleConflict, match=message):
        plan(project, previous=clinic)


def test_people_are_spread_over_the_visit_days_unless_a_rule_needs_otherwise():
    project = people.project(6, 14).with_settings(visit_budget=42, visit_weekdays=(0, 2, 4))
    schedule = plan(project)
    weekdays = Counter(d.weekday() for outlook in schedule.outlooks for d in outlook.visits)
    assert weekdays == {0: 14, 2: 14, 4: 14}
    tight = project.with_settings(days=57, least_visits=7)
    assert broken_rules(plan(tight)) == []


@pytest.mark.parametrize(
    "settings", [{}, {"weekly_capacity": 2}, {"visit_weekdays": (0, 3)}, {"method": "abma"}]
)
def test_planning_again_after_accepting_moves_nothing_until_the_budget_is_cut(clinic, settings):
    first = plan(clinic.project.with_settings(**settings), previous=clinic)
    accepted = first.project.model_copy(update={"accepted": (first.accept(day(31)),)})
    again = plan(accepted, previous=first)
    assert [outlook.plan for outlook in again.outlooks] == [
        outlook.plan for outlook in first.outlooks
    ]
    cut = plan(accepted.with_settings(visit_budget=first.visits_held + first.visits_planned - 1))
    assert cut.visits_planned == first.visits_planned - 1
    assert broken_rules(cut) == []


def test_a_missed_visit_returns_to_the_budget(clinic):
    project = clinic.project.with_settings(visit_budget=clinic.visits_held + 4)
    missed = project.with_participant("P000", attendance={day(28): False})
    assert plan(project, previous=clinic).visits_planned == 4
    assert plan(missed).visits_planned == 5


def test_replanning_from_a_previous_plan_equals_planning_afresh(clinic):
    project = clinic.project.with_settings(visit_budget=18)
    project = project.with_participant("P004", pinned=(day(49),))
    quick, afresh = plan(project, previous=clinic), plan(project)
    assert quick.assessment.posterior is clinic.assessment.posterior
    assert [outlook.plan for outlook in quick.outlooks] == [
        outlook.plan for outlook in afresh.outlooks
    ]


def test_no_visit_is_added_that_would_take_someone_below_a_healthy_weight(clinic):
    rich = clinic.project.with_settings(visit_budget=100)
    before = plan(rich, previous=clinic).by_id["P000"]
    midway_kg = (before.without_visits.kg[-1] + before.forecast.kg[-1]) / 2
    tall = rich.with_participant("P000", height_cm=100 * (midway_kg / 18.5) ** 0.5)
    after = plan(tall).by_id["P000"]
    assert len(after.visits) < len(before.visits)
    assert after.forecast.kg[-1] > midway_kg - 0.3
