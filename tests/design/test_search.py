"""The search, against brute force and the rules that it must keep."""

from concurrent.futures import ThreadPoolExecutor
from itertools import groupby, pairwise, product

import numpy as np
import pytest

from ba_desktop.core.errors import Cancelled, InputError
from ba_desktop.core.task import Task
from ba_desktop.design import extras
from ba_desktop.design import search as searching
from ba_desktop.design.brief import DesignBrief
from ba_desktop.design.evaluate import compare
from ba_desktop.design.expected import newcomer_in, shares_reaching
from ba_desktop.design.rhythms import rhythms
from ba_desktop.design.scenarios import typical_scenario
from ba_desktop.design.search import search
from ba_desktop.programme.contact import Contact
from tests.designs import CALLS, KINDS, Inline, programme


@pytest.fixture(autouse=True)
def short_frontiers(monkeypatch):
    monkeypatch.setattr(searching, "_POINTS", 4)


def a_clinic_would_run(weeks):
    """The rule of docs/designing.md, as a test of any set of weeks out of 14."""
    gaps = [later - week for week, later in pairwise([-1, *weeks])]
    phases = [(gap, len(list(run))) for gap, run in groupby(gaps)]
    if not weeks or gaps[0] != 1 or gaps != sorted(gaps) or set(gaps) - {1, 2, 4}:
        return False
    ends_early = gaps[-1] == 4 and weeks[-1] + 4 < 14
    return len(phases) == 1 or (
        phases[0][1] >= 4 and min(n for _, n in phases) >= 2 and not ends_early
    )


@pytest.mark.parametrize("budget", [1500, 2500, 3100])
def test_the_search_finds_what_brute_force_does(budget):
    """With 16 people, a second class makes calls nearly as cheap as sessions."""
    design, brief = programme(98, ()), DesignBrief(people=16, budget=budget)
    prices, timings = {"class": 2 * 150, "call": 16 * 20, "visit": 16 * 60}, []
    for offered in product([False, True], repeat=14):
        weeks = np.flatnonzero(offered).tolist()
        for kind in prices if a_clinic_would_run(weeks) else ():
            if 16 * 40 + prices[kind] * len(weeks) <= budget:
                timings.append(tuple(Contact(7 * week, kind, True) for week in weeks))
    person = newcomer_in(design, typical_scenario(brief, None))
    best = search(design, brief, Inline()).highest.result
    *shares, found = shares_reaching(
        person.final_weights([*timings, best.programme.core_contacts]), 5
    )
    assert found == pytest.approx(max(shares))
    assert best.committed_cost <= budget


def test_no_schedule_gets_denser_towards_the_end():
    for weekly in range(1, 53):
        for rhythm in rhythms(programme(), ["class"], weekly):
            days = [contact.day for contact in rhythm.timing]
            assert days[0] == 0
            assert days[-1] <= 365 - 3
            assert (np.diff(days, 2) >= 0).all()


def test_the_frontier_rises_fills_in_live_and_is_the_same_on_any_executor():
    design, brief, seen = programme(120, ()), DesignBrief(people=30, budget=5000), []
    found = search(design, brief, Inline(), Task(on_partial=seen.append))
    figures = [
        (design.result.cost, design.result.share_reaching_target.mean) for design in found.frontier
    ]
    assert (np.diff(figures, axis=0) > 0).all()
    assert found.best.result.cost <= figures[-1][0] <= 5000
    assert seen[0].frontier
    assert seen[0].best is None
    with ThreadPoolExecutor(2) as threads:
        assert search(design, brief, threads).best.result.programme == found.best.result.programme


def test_a_dearer_kind_wins_only_on_the_designers_own_assumption():
    def kinds_used(**visit):
        contacts = {"call": KINDS["call"], "visit": KINDS["visit"] | {"cost": 25} | visit}
        found = search(
            programme(84, (), contacts=contacts), DesignBrief(people=10, budget=1500), Inline()
        )
        return {contact.kind for contact in found.best.result.programme.core_contacts}

    assert kinds_used() == {"call"}
    assert "visit" in kinds_used(effect=2.5)


def test_staff_time_rules_out_a_kind_that_money_allows():
    contacts = KINDS | {"call": KINDS["call"] | {"cost": 1}}
    design = programme(84, (), contacts=contacts, capacity={"weekly_minutes": 130})
    best = search(design, DesignBrief(people=30, budget=4000), Inline()).best.result
    assert {contact.kind for contact in best.programme.core_contacts} == {"class"}
    with pytest.raises(InputError, match="Raise the capacity"):
        search(design, DesignBrief(people=300), Inline())
    with pytest.raises(InputError, match="cannot pay for 30 people"):
        search(design, DesignBrief(people=30, budget=1000), Inline())


def test_the_winner_is_scored_on_people_that_did_not_choose_it(monkeypatch):
    monkeypatch.setattr("ba_desktop.design.evaluate.PLANNED_PEOPLE", 10)
    seeds, simulate = [], extras.simulate_extras

    def noting(design, brief, *rest):
        seeds.append(brief.seed)
        return simulate(design, brief, *rest)

    monkeypatch.setattr(searching, "simulate_extras", noting)
    monkeypatch.setattr("ba_desktop.design.evaluate.simulate_extras", noting)
    brief = DesignBrief(people=10, budget=1240)
    best = search(programme(56, (), extras=CALLS), brief, Inline()).best.result
    assert (seeds[0], seeds[-1]) == (brief.seed + 1, brief.seed)
    assert best.cost <= 1240
    again = compare([best.programme], brief, Inline()).designs[0].result
    assert again.share_reaching_target == best.share_reaching_target


def test_a_search_can_be_cancelled():
    task = Task(on_partial=lambda _: task.cancel())
    with pytest.raises(Cancelled):
        search(programme(84, ()), DesignBrief(), Inline(), task)
