"""The frontier of results against cost, and the design to run within the budget."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.design.brief import DesignBrief
from ba_desktop.design.evaluate import appraise
from ba_desktop.design.expected import newcomer_in, shares_reaching
from ba_desktop.design.extras import SimulatedExtras, simulate_extras
from ba_desktop.design.jobs import Jobs, jobs_on
from ba_desktop.design.results import Appraisal, DesignResult
from ba_desktop.design.rhythms import Rhythm, rhythms, week_count, worthwhile_kinds
from ba_desktop.design.scenarios import typical_scenario
from ba_desktop.design.staffing import core_ledger, design_ledger, fits_capacity
from ba_desktop.design.wording import rhythm_name
from ba_desktop.planning.resources import TOLERANCE
from ba_desktop.programme.contact import Timing, days_of
from ba_desktop.programme.programme import Extras, Programme

Item = TypeVar("Item")
_FIRST_POINTS, _POINTS = 5, 20
_FIRST_LENGTHS, _LENGTHS = 7, 53
"""The lengths tried for each phase, in the first look and in the whole search."""
_SMALLER_CORES = (0.85, 0.7)
"""Shares of the largest core's cost at which more personalised extras are tried instead."""
_LATER_TOLERANCE_PERCENT = 0.1


class RankedRhythm(NamedTuple):
    """In the typical scenario, where one mode of contact works as well as another."""

    rhythm: Rhythm
    cost: float
    share: float


@dataclass(frozen=True, eq=False)
class DesignSearch:
    brief: DesignBrief
    frontier: tuple[Appraisal, ...]
    """The designs that nothing cheaper beats, by rising cost."""
    tried: int
    """The schedules that fit the budget and the staff's time."""
    best: Appraisal | None = None
    """Scored again on people that played no part in choosing it. None until the search ends."""
    best_extras: SimulatedExtras | None = None


def search(
    programme: Programme,
    brief: DesignBrief,
    executor: Executor | None = None,
    task: Task | None = None,
) -> DesignSearch:
    """Search with the programme's kinds, costs, length, setting and capacity, but not its core.

    It runs on every core, or on `executor`, and publishes the `DesignSearch` so far.
    """
    weeks = week_count(programme)
    with jobs_on(executor, task) as jobs:
        step = -(-weeks // _FIRST_LENGTHS)
        first = [rank(programme, brief, weekly, step) for weekly in range(1, weeks + 1, step)]
        shown = [_appraised(programme, brief, one) for one in _chosen(first, _FIRST_POINTS)]
        jobs.task.publish(DesignSearch(brief, _frontier(shown), sum(n for n, _ in first)))

        step = -(-weeks // _LENGTHS)
        work = [(programme, brief, weekly, step) for weekly in range(1, weeks + 1)]
        ranked = jobs.results("Trying schedules", rank, work)
        if not (tried := sum(count for count, _ in ranked)):
            raise InputError(_why_nothing_fits(programme, brief))
        scored: list[Appraisal] = []
        chosen = [(programme, brief, one) for one in _chosen(ranked, _POINTS)]
        for done in jobs.as_done("Working out likely ranges", _appraised, chosen):
            scored += done.values()
            jobs.task.publish(DesignSearch(brief, _frontier(shown + scored), tried))

        frontier = _frontier(scored)
        finalists = _finalists(programme, brief, [one.result for one in frontier])
        # Chosen on other people, it is then scored on those whom every other design meets.
        others = brief.changed(seed=brief.seed + 1)
        winner = _winner(finalists, others, jobs) if len(finalists) > 1 else finalists[0]
        (extras,) = simulate_extras([winner], brief, jobs, "Checking the best on fresh people")
    best = appraise(winner.changed(name=winner.name + ", and extras" * bool(extras)), brief, extras)
    return DesignSearch(brief, _frontier([best, *frontier]), tried, best, extras)


def rank(
    programme: Programme, brief: DesignBrief, weekly: int, step: int = 1
) -> tuple[int, list[RankedRhythm]]:
    """Of the rhythms with so many weekly contacts: how many fit, and those that none beats."""
    scenario = typical_scenario(brief, programme.setting)
    kinds = worthwhile_kinds(programme, scenario.parameters.attendance)
    every = ((rhythm, rhythm.timing) for rhythm in rhythms(programme, kinds, weekly, step))
    fitting = {rhythm: timing for rhythm, timing in every if _fits(programme, brief, timing)}
    if not fitting:
        return 0, []
    person = newcomer_in(programme, scenario)
    shares = shares_reaching(person.final_weights([*fitting.values()]), programme.target_percent)
    ranked = []
    for (rhythm, timing), share in zip(fitting.items(), shares.tolist(), strict=True):
        held = dict.fromkeys(timing, 1.0)
        if not all(programme.is_group(phase.kind) for phase in rhythm.phases):
            held = person.shares_held(person.course(timing))
        ranked.append(
            RankedRhythm(rhythm, design_ledger(programme, brief.people, held).cost, share)
        )
    return len(ranked), undominated(ranked, lambda one: (one.cost, one.share))


def undominated(
    items: Iterable[Item], figures: Callable[[Item], tuple[float, float]]
) -> list[Item]:
    """By rising cost, those whose result beats all that cost no more. `figures` gives both."""
    kept: list[Item] = []
    for item in sorted(items, key=lambda one: (round(figures(one)[0], 2), -figures(one)[1])):
        if not kept or figures(item)[1] > figures(kept[-1])[1]:
            kept.append(item)
    return kept


def _fits(programme: Programme, brief: DesignBrief, timing: Timing) -> bool:
    """If everyone attends everything, and with the extras that the rules promise to each."""
    rules = programme.extras
    if brief.budget is not None:
        price = min((programme.contacts[kind].cost for kind in rules.contacts), default=0)
        promised = brief.people * rules.least_per_person * price
        if core_ledger(programme, brief.people, timing).cost + promised > brief.budget + TOLERANCE:
            return False
    gaps = (end - start for start, end in pairwise([*days_of(timing), programme.days]))
    if rules.longest_gap_days and max(gaps) > rules.longest_gap_days:
        return False
    return fits_capacity(programme, brief.people, timing)


def _chosen(ranked: Sequence[tuple[int, list[RankedRhythm]]], most: int) -> list[Rhythm]:
    """Rhythms spread along the frontier, with both of its ends."""
    best = undominated((one for _, own in ranked for one in own), lambda r: (r.cost, r.share))
    if len(best) > most:
        costs = np.array([one.cost for one in best])
        places = np.searchsorted(costs, np.linspace(costs[0], costs[-1], most), "right") - 1
        best = [best[place] for place in np.unique(places)]
    return [one.rhythm for one in best]


def _appraised(programme: Programme, brief: DesignBrief, rhythm: Rhythm) -> Appraisal:
    name = rhythm_name(rhythm, programme)
    return appraise(
        programme.changed(name=name, core=rhythm.core, extras=Extras(), follow_up=()), brief
    )


def _frontier(designs: Iterable[Appraisal]) -> tuple[Appraisal, ...]:
    return tuple(
        undominated(designs, lambda one: (one.result.cost, one.result.share_reaching_target.mean))
    )


def _finalists(
    programme: Programme, brief: DesignBrief, frontier: Sequence[DesignResult]
) -> list[Programme]:
    """The best core, and smaller ones that leave more for extras. Each has the rules for those."""
    cores = [frontier[-1]]
    if brief.budget is not None and programme.extra_kinds and programme.extras.most_per_person:
        enrolment = brief.people * programme.cost_per_person
        for share in _SMALLER_CORES:
            most = enrolment + share * (frontier[-1].cost - enrolment)
            cores += [one for one in frontier if one.cost <= most][-1:]
    rules = {"extras": programme.extras, "follow_up": programme.follow_up}
    return [core.programme.changed(**rules) for core in dict.fromkeys(cores)]


def _winner(finalists: Sequence[Programme], brief: DesignBrief, jobs: Jobs) -> Programme:
    """The one that brings most to the target, of those that do as well as the first a year on.

    The planner times extras for the last weigh-in, so that day alone would flatter them.
    """
    pairs = zip(finalists, simulate_extras(finalists, brief, jobs), strict=True)
    results = [appraise(one, brief, extras).result for one, extras in pairs]
    least = results[0].later_loss_percent.mean - _LATER_TOLERANCE_PERCENT
    lasting = (one for one in results if one.later_loss_percent.mean >= least)
    return max(lasting, key=lambda one: one.share_reaching_target.mean).programme


def _why_nothing_fits(programme: Programme, brief: DesignBrief) -> str:
    if brief.budget is not None and any(
        rank(programme, brief.changed(budget=None), weekly)[0]
        for weekly in (1, week_count(programme))
    ):
        return (
            f"A budget of {programme.amount_text(brief.budget)} cannot pay for {brief.people:,} "
            "people to have even the smallest programme. Raise it, or take fewer people."
        )
    return (
        f"Staff cannot see {brief.people:,} people within the programme's weekly capacity. "
        "Raise the capacity, or take fewer people at a time."
    )
