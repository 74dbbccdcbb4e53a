"""Plans for a programme with classes and money, checked from their dates and kinds alone."""

from collections import Counter
from datetime import timedelta
from functools import cache
from itertools import pairwise, product

import numpy as np
import pandas as pd
import pytest

from ba_desktop.clinic.constraints.limits import RuleConflict
from ba_desktop.clinic.plan import forecast, plan
from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.safety import Flag
from ba_desktop.planning.options import objective
from ba_desktop.programme.programme import Programme
from tests.people import MONDAY, project_of

TUESDAY = MONDAY + timedelta(1)
AS_OF = TUESDAY + timedelta(weeks=7)
COST, MINUTES = {"class": 150, "call": 20, "visit": 60}, {"class": 60, "call": 15, "visit": 30}
SPENT = 8 * 40 + (8 + 7) * 150 + 20
CORE_TO_COME = (7 + 8) * 150


def programme(capacity=None, **extras):
    return Programme(
        days=210,
        currency="USD",
        cost_per_person=40,
        contacts={
            "class": {"mode": "group", "cost": 150, "minutes": 60, "seats": 4},
            "call": {"mode": "phone", "cost": 20, "minutes": 15},
            "visit": {"mode": "individual", "cost": 60, "minutes": 30},
        },
        core=[{"contact": "class", "weeks": "0-11, 16-24/4"}],
        extras={"contacts": ["visit", "call"], "most_per_person": 8} | extras,
        capacity=capacity or {},
    )


@cache
def clinic():
    """Two classes of four, a week apart. P0 came twice and then stopped, and P1 has had a call."""
    rng, rows = np.random.default_rng(0), []
    for person in range(8):
        for week in range(person // 4, 8):
            came = person or week < 2
            kg = 95 - 0.08 * person * week + rng.normal(0, 0.3) if came else None
            rows.append((f"P{person}", TUESDAY + timedelta(weeks=week), kg, int(bool(came)), None))
    rows.append(("P1", TUESDAY + timedelta(31), None, 1, "call"))
    log = Log(pd.DataFrame(rows, columns=["participant", "date", "weight_kg", "visit", "contact"]))
    project = Project(log=log).with_programme(programme())
    project = project.with_class("Week of 6 Jan 2025", coach="A").with_class(
        "Week of 13 Jan 2025", coach="B"
    )
    return plan(project.with_settings(budget=SPENT + CORE_TO_COME + 300))


def replanned(for_extras=300, **rules):
    project = clinic().project.with_programme(programme(**rules))
    return plan(project.with_settings(budget=SPENT + CORE_TO_COME + for_extras), previous=clinic())


def staffed(schedule):
    """Each future contact as (date, kind, coach), with a class's session once."""
    return [
        (day, kind, coach)
        for day, kind, coach, _ in {
            (*contact[:2], outlook.case.coach, None if contact.kind == "class" else outlook.id)
            for outlook in schedule.outlooks
            for contact in outlook.contacts
        }
    ]


def test_costs_match_a_worked_example():
    assert clinic().cost_spent == SPENT
    assert clinic().cost_planned == sum(COST[kind] for _, kind, _ in staffed(clinic()))
    assert clinic().cost_planned == CORE_TO_COME + 300


def test_a_forecast_assumes_the_core_alone():
    schedule = forecast(clinic().project)
    assert schedule.cost_planned == CORE_TO_COME
    weeks = [(contact.date - TUESDAY).days / 7 for contact in schedule.by_id["P2"].contacts]
    assert weeks == [8, 9, 10, 11, 16, 20, 24]


def test_someone_who_has_left_gets_no_extras_however_large_the_budget():
    schedule = replanned(10_000)
    assert schedule.by_id["P0"].chance_still_attending < 0.05
    assert [bool(outlook.extras) for outlook in schedule.outlooks] == [False] + [True] * 7


def test_the_plan_equals_brute_force_over_the_menus():
    schedule = replanned(130, most_per_person=2)
    menus = [menu.options for menu in schedule.menus.values()]
    within = (choice for choice in product(*menus) if sum(option.cost for option in choice) <= 130)
    chosen = schedule.allocation.chosen.values()
    assert sum(map(objective, chosen)) == pytest.approx(
        min(sum(map(objective, choice)) for choice in within)
    )


def test_the_budget_curve_is_the_plan_at_each_budget():
    curve = clinic().budget_curve()
    for money in (0, 130, 300):
        at = curve.index(SPENT + CORE_TO_COME + money)
        assert curve.expected_successes[at] == pytest.approx(
            replanned(money).expected_successes, abs=1e-3
        )


@pytest.mark.parametrize("seed", range(12))
def test_every_rule_holds_under_random_rules(seed):
    rng = np.random.default_rng(seed)
    pick, money = lambda *values: values[rng.integers(len(values))], int(rng.integers(560, 1100))
    capacity = pick(
        {}, {"weekly_minutes": 135}, {"weekly_minutes_per_coach": 75}, {"weekly_contacts": 4}
    )
    gap, spacing, least, most = pick(None, 25, 35), pick(7, 10, 14), pick(0, 2), pick(5, 8)
    extras = {"longest_gap_days": gap, "spacing_days": spacing, "least_per_person": least}
    schedule = replanned(money, capacity=capacity, most_per_person=most, **extras)

    contacts = staffed(schedule)
    assert sum(COST[kind] for _, kind, _ in contacts) <= CORE_TO_COME + money
    load = Counter()
    for day, kind, coach in contacts:
        week = day.isocalendar()[:2]
        load["weekly_contacts", week] += 1
        load["weekly_minutes", week] += MINUTES[kind]
        load["weekly_minutes_per_coach", week, coach] += MINUTES[kind]
    assert all(taken <= capacity.get(key[0], np.inf) for key, taken in load.items())
    for outlook in schedule.outlooks:
        given = [TUESDAY + timedelta(31)] * (outlook.id == "P1") + list(outlook.extras)
        assert least <= len(given) <= most
        assert all((b - a).days >= spacing for a, b in pairwise(given))
        assert len(set(outlook.visits)) == len(outlook.visits)
        waits = [
            (b - a).days for a, b in pairwise([AS_OF, *outlook.visits, outlook.case.date_of(210)])
        ]
        assert max(waits) <= (gap or 210) or outlook.id == "P0"


@pytest.mark.parametrize(
    ("rules", "said"),
    [
        ({"for_extras": -1}, "conflicts with the curriculum.*Raise the budget to 4,840"),
        ({"for_extras": 0, "longest_gap_days": 25}, "and the longest gap of 25 days"),
        (
            {"capacity": {"weekly_minutes_per_coach": 50}},
            "50 minutes for A conflicts with the curriculum",
        ),
        ({"longest_gap_days": 7, "most_per_person": 2}, "longest gap of 7 days takes"),
    ],
)
def test_rules_that_cannot_hold_are_named(rules, said):
    with pytest.raises(RuleConflict, match=said):
        replanned(**rules)


def test_the_papers_model_warns_and_flags_beyond_its_trial():
    project = project_of(("A", 0, 85.0)).with_settings(
        days=365, most_visits=24, least_visits=24, budget=24
    )
    calibrated, paper = plan(project), plan(project.with_settings(model="paper"))
    assert 78 < calibrated.outlooks[0].forecast.kg[-1] < 83
    assert not calibrated.warnings
    assert not calibrated.outlooks[0].flags
    assert "beyond seven visits or six months" in paper.warnings[0]
    assert Flag.BEYOND_EVIDENCE in paper.outlooks[0].flags


def test_a_range_that_reaches_an_unsafe_weight_is_flagged():
    project = (
        project_of(("A", 0, 56.0)).with_participant("A", height_cm=168).with_settings(days=365)
    )
    assert forecast(project).outlooks[0].flags == (Flag.UNSAFE_RANGE,)
