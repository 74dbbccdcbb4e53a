"""The frontier of results against cost, and the design to run within the budget."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from math import ceil
from typing import NamedTuple

import numpy as np

from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.core.words import count
from ba_desktop.design.brief import DesignBrief
from ba_desktop.design.evaluate import appraise, appraise_with_extras, completed
from ba_desktop.design.expected import ExpectedCore
from ba_desktop.design.extras import (
    SimulatedExtras,
    money_for_extras,
    simulate_extras,
)
from ba_desktop.design.jobs import Jobs, jobs_on
from ba_desktop.design.ranking import Ranking, fits, rank, undominated, within_evidence
from ba_desktop.design.results import NEAR_SHARE, TIED_SHARE, Appraisal
from ba_desktop.design.rhythms import Rhythm, week_count
from ba_desktop.design.scenarios import typical_scenario
from ba_desktop.design.scope import kind_outside_evidence, outside_evidence
from ba_desktop.design.staffing import core_ledger
from ba_desktop.design.wording import rhythm_name
from ba_desktop.programme.follow_up import usual_rules
from ba_desktop.programme.programme import Extras, Programme

_POINTS = 8
_LENGTHS = 53
"""The most lengths that are tried for each phase."""
_RANKING_JOBS = 4
_SMALLER_CORES = (0.8, 0.55)
"""Shares of the best curriculum's cost at which more extras are tried instead."""
_MARGIN = 0.9
"""A ranking is only close to the full forecast, so it aims inside `TIED_SHARE`."""


@dataclass(frozen=True, eq=False)
class DesignSearch:
    brief: DesignBrief
    frontier: tuple[Appraisal, ...]
    """The designs that nothing cheaper beats, by rising cost."""
    tried: int
    """The schedules that fit the budget and the staff's time."""
    best: Appraisal | None = None
    """The one to run: the cheapest that ties with `highest`. None until the search ends."""
    best_extras: SimulatedExtras | None = None

    @property
    def highest(self) -> Appraisal:
        """The design that is forecast to bring the most people to the target."""
        return self.frontier[-1]

    def cheapest_within(self, share: float) -> Appraisal:
        """The cheapest design whose share at the target is less than this below the highest."""
        return next(design for design in self.frontier if self.highest.lead_over(design) < share)


class _Finalist(NamedTuple):
    """A finalist in the typical scenario."""

    design: Programme
    share: float
    """At the target, with any extras."""
    from_extras: float
    extras_each: float


def search(
    programme: Programme,
    brief: DesignBrief,
    executor: Executor | None = None,
    task: Task | None = None,
) -> DesignSearch:
    """Search with the programme's types, costs, length, setting and capacity.

    The programme as it stands is one of the designs tried. The search runs on every core, or on
    `executor`, and publishes the `DesignSearch` so far.
    """
    base, weekly = within_evidence(programme, brief), range(1, week_count(programme) + 1)
    if not base.contacts:
        reason = kind_outside_evidence(programme, next(iter(programme.contacts)), brief.people)
        raise InputError(f"{reason} Add a class, call or visit to search with.")
    with jobs_on(executor, task) as jobs:
        step = -(-len(weekly) // _LENGTHS)
        work = [(base, brief, weekly[job::_RANKING_JOBS], step) for job in range(_RANKING_JOBS)]
        rankings = jobs.results("Trying schedules", rank, work)
        if not (tried := sum(ranking.tried for ranking in rankings)):
            raise InputError(_why_nothing_fits(base, brief))
        scored: list[Appraisal] = []
        chosen = [(base, brief, rhythm) for rhythm in _spread(rankings)]
        for done in jobs.as_done("Working out likely ranges", _appraised, chosen):
            scored += done.values()
            jobs.task.publish(DesignSearch(brief, _frontier(scored), tried))

        simulated = _scored_with_extras(programme, brief, _frontier(scored), jobs)
        scored += simulated
        cheapest = DesignSearch(brief, _frontier(scored), tried).cheapest_within(TIED_SHARE)
        extras = simulated.get(cheapest)
        best = completed(cheapest, extras, brief, jobs)
    frontier = _frontier(best if other is cheapest else other for other in scored)
    return DesignSearch(brief, frontier, tried, best, extras)


def _spread(rankings: Sequence[Ranking]) -> list[Rhythm]:
    """Rhythms along the frontier: both ends, and the cheapest that tie with or near the top."""
    everything = (found for ranking in rankings for found in ranking.undominated)
    best = undominated(everything, lambda found: (found.cost, found.share))
    costs, shares = np.array([(found.cost, found.share) for found in best]).T
    evenly = np.searchsorted(costs, np.linspace(costs[0], costs[-1], _POINTS), "right") - 1
    near = np.searchsorted(shares, shares[-1] - _MARGIN * np.array([TIED_SHARE, NEAR_SHARE]))
    return [best[place].rhythm for place in sorted({*evenly, *near})]


def _appraised(programme: Programme, brief: DesignBrief, rhythm: Rhythm) -> Appraisal:
    name = rhythm_name(rhythm, programme)
    return appraise(
        programme.changed(name=name, core=rhythm.core, extras=Extras(), follow_up=()), brief
    )


def _frontier(designs: Iterable[Appraisal]) -> tuple[Appraisal, ...]:
    return tuple(
        undominated(designs, lambda d: (d.result.cost, d.result.share_reaching_target.mean))
    )


def _scored_with_extras(
    programme: Programme, brief: DesignBrief, frontier: Sequence[Appraisal], jobs: Jobs
) -> dict[Appraisal, SimulatedExtras | None]:
    """The best design with extras, its versions with fewer, and the designer's own programme."""
    cost = core_ledger(programme, brief.people).cost
    is_allowed = fits(programme, brief, programme.core_contacts, cost)
    is_allowed = is_allowed and not outside_evidence(programme, brief.people)
    own = [programme] if programme.core and is_allowed else []
    if not (finalists := [*own, *_finalists(programme, brief, frontier)]):
        return {}
    winner = _winner(finalists, brief, jobs)
    designs = [winner.design, *_with_fewer_extras(winner)]
    work = [(design, brief) for design in (*designs, *(d for d in own if d != winner.design))]
    return dict(jobs.results("Scoring the best on fresh people", appraise_with_extras, work))


def _finalists(
    programme: Programme, brief: DesignBrief, frontier: Sequence[Appraisal]
) -> list[Programme]:
    """The best curriculum and some smaller ones, each with the money that it leaves for extras."""
    base, top = within_evidence(programme, brief), frontier[-1].result
    cores, enrolment = [top], brief.people * programme.cost_per_person
    for share in _SMALLER_CORES if brief.budget is not None else ():
        most = enrolment + share * (top.cost - enrolment)
        cores += [design.result for design in frontier if design.result.cost <= most][-1:]
    with_extras = (
        base.changed(name=f"{core.name}, and extras", core=core.programme.core)
        for core in dict.fromkeys(cores)
    )
    return [design for design in with_extras if money_for_extras(design, brief) is not None]


def _winner(finalists: Sequence[Programme], brief: DesignBrief, jobs: Jobs) -> _Finalist:
    """The best finalist, with the best of its other sets of follow-up rules.

    It is chosen on other people than those on whom it is then scored. The first finalist gives way
    only to one that does not tie with it. Sets of rules seldom differ by more than the simulation's
    own error, so its rules give way only to a wider margin.
    """
    others = brief.changed(seed=brief.seed + 1)

    def tried(designs: Sequence[Programme]) -> list[_Finalist]:
        return jobs.results("Trying extra calls", _trial, [(design, others) for design in designs])

    winner = _first_of_the_best(tried(finalists), TIED_SHARE)
    rivals = _with_other_rules(winner.design) if winner.extras_each else []
    return _first_of_the_best([winner, *tried(rivals)], NEAR_SHARE)


def _first_of_the_best(trials: Sequence[_Finalist], margin: float) -> _Finalist:
    best = max(trials, key=lambda trial: trial.share)
    return trials[0] if best.share - trials[0].share < margin else best


def _with_other_rules(design: Programme) -> list[Programme]:
    """With no follow-up rules, with only that for absences, and with the usual three."""
    usual = usual_rules(design.extra_kinds[0])
    options = {"no follow-up rules": (), "follow-up of absences": usual[:1], "follow-up": usual}
    return [
        design.changed(name=f"{design.name}, with {name}", follow_up=rules)
        for name, rules in options.items()
        if rules != design.follow_up
    ]


def _with_fewer_extras(trial: _Finalist) -> list[Programme]:
    """With as low a maximum for each person as should still tie with it, and come near it."""
    design, _, gain, each = trial
    maxima = {ceil(each * (1 - gap / gain)) for gap in (TIED_SHARE, NEAR_SHARE) if gain > 0}
    return [
        design.changed(
            name=f"{design.name} (at most {count(most, 'extra')} each)",
            extras=design.extras.changed(most_per_person=most),
        )
        for most in sorted(maxima)
        if max(design.extras.least_per_person, 1) <= most < each
    ]


def _trial(design: Programme, brief: DesignBrief) -> _Finalist:
    core = ExpectedCore(design, typical_scenario(brief, design.setting)).final
    if not (extras := simulate_extras(design, brief)):
        return _Finalist(design, core.share_reaching_target, 0, 0)
    gain = float(extras.gains(design.target_percent).mean())
    return _Finalist(
        design, core.share_reaching_target + gain, gain, extras.with_extras.extras_each
    )


def _why_nothing_fits(programme: Programme, brief: DesignBrief) -> str:
    def fits_with(**changes: object) -> bool:
        return bool(
            rank(programme, brief.changed(**changes), range(1, week_count(programme))).tried
        )

    if brief.budget is not None and fits_with(budget=None):
        smallest = (
            "programme that can earn CDC recognition" if brief.needs_recognition else "programme"
        )
        return (
            f"A budget of {programme.amount_text(brief.budget)} cannot pay for {brief.people:,} "
            f"people to have even the smallest {smallest}. Raise it, or take fewer people."
        )
    if brief.needs_recognition and fits_with(budget=None, needs_recognition=False):
        return (
            "No schedule of this length, with these types of session and this staff time, can earn "
            "CDC recognition. It needs a year of classes or visits: calls do not count."
        )
    return (
        f"Staff cannot see {brief.people:,} people within the programme's weekly capacity. "
        "Raise the capacity, or take fewer people at a time."
    )
