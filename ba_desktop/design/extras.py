"""What extra calls and visits add, from the same simulated people with them and without.

A forecast runs the follow-up rules every week, and shares the money that they leave equally. What
the clinic's planner adds to that is small and uncertain, so it is simulated and reported apart.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from functools import lru_cache
from math import inf
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from ba_desktop.core.arrays import Bools, Floats
from ba_desktop.core.errors import InputError
from ba_desktop.core.task import OneThread
from ba_desktop.design.brief import DesignBrief
from ba_desktop.design.closed_loop import problem_of
from ba_desktop.design.expected import follow_up_day
from ba_desktop.design.scenarios import Scenario, typical_scenario
from ba_desktop.design.staffing import (
    FIRST_DAY,
    caseloads,
    core_ledger,
    fits_capacity,
    with_share_of_staff,
)
from ba_desktop.models.calibrated.cohort import CalibratedCohort
from ba_desktop.models.calibrated.model import CalibratedModel
from ba_desktop.models.calibrated.transitions import LEFT, Transitions
from ba_desktop.planning.follow_up_forecast import FollowUpForecast
from ba_desktop.planning.methods.timing_search import TimingSearch
from ba_desktop.planning.policy import ModelPolicy
from ba_desktop.planning.resources import TOLERANCE, weekly_limits
from ba_desktop.planning.simulated_weeks import SimulatedSessions, SimulatedWeeks, staffed_days
from ba_desktop.programme.contact import WEEK, Contact, Timing, days_of, extras_of, merged
from ba_desktop.programme.ledger import Ledger
from ba_desktop.programme.programme import PAPER_TRIAL, Programme

SIMULATED_PEOPLE = 600
_FIRST_REVIEW_WEEK, _REVIEWS = 2, 3
_SMOOTHING_PERCENT = 1.5


class SimulatedPeople(NamedTuple):
    """Each array has a row for each person. Losses are true ones, without the scale's error."""

    daily_loss_percent: Floats
    """On each morning, up to a year after the end."""
    final_loss_percent: Floats
    recorded_loss_percent: Floats
    """On the last day on which they were weighed at a contact."""
    finished: Bools
    held: list[Timing]
    sessions: SimulatedSessions

    @property
    def extras_held(self) -> list[Timing]:
        return [extras_of(own) for own in self.held]

    @property
    def extras_each(self) -> float:
        """Held by the average person."""
        return float(np.mean([len(own) for own in self.extras_held]))

    def shares_held(self) -> dict[Contact, float]:
        counts = Counter(contact for own in self.held for contact in own)
        return {contact: people / len(self.held) for contact, people in counts.items()}

    def share_finishing_with(self, loss_percent: float) -> float:
        return float(np.mean(self.finished * chances_of(self.final_loss_percent, loss_percent)))


class SimulatedExtras(NamedTuple):
    core_alone: SimulatedPeople
    with_extras: SimulatedPeople

    def gains(self, target_percent: float) -> Floats:
        """What the extras add to each person's `chances_of` the target, by final weight."""
        alone, aided = self.core_alone.final_loss_percent, self.with_extras.final_loss_percent
        return chances_of(aided, target_percent) - chances_of(alone, target_percent)


def chances_of(true_percent: Floats, loss_percent: float) -> Floats:
    """For each true loss, how far it counts as reaching this one.

    It rises smoothly from 0 to 1, so that a few people near the line do not decide what extras add.
    """
    return ndtr((true_percent - loss_percent) / _SMOOTHING_PERCENT)


def money_for_extras(programme: Programme, brief: DesignBrief) -> float | None:
    """The allowance, or else the budget that remains if everyone attends every session.

    It is None if there are no extras, as when the core does not fit the budget or the staff's time.
    """
    if not (programme.extra_kinds and programme.extras.most_per_person):
        return None
    if brief.extras_budget is not None:
        left, freed = brief.extras_budget, 0.0
    elif brief.budget is not None:
        left = brief.budget - core_ledger(programme, brief.people).cost
        core = programme.core_contacts
        freed = programme.cost_of(c for c in core if not programme.is_group(c.kind))
    else:
        return None
    affordable = left >= 0 and left + freed >= programme.contacts[programme.extra_kinds[0]].cost
    return left if affordable and fits_capacity(programme, brief.people) else None


def simulate_extras(programme: Programme, brief: DesignBrief) -> SimulatedExtras | None:
    """The rules, with the money that they leave shared equally. None if there are no extras."""
    if money_for_extras(programme, brief) is None:
        return None
    clinic = SimulatedClinic(programme, brief, SIMULATED_PEOPLE)
    return SimulatedExtras(clinic.with_equal_extras(0), clinic.with_rules())


def planner_gains(programme: Programme, brief: DesignBrief, size: int, number: int) -> Floats:
    """For each person: what the rules and the planner add to their `chances_of` the target, over
    the same money spent equally.
    """
    clinic = SimulatedClinic(programme, brief, size, number)
    try:
        planned = clinic.with_planner()
    except InputError:
        raise InputError(
            f"{programme.name}: the budget or the staff cannot provide the extras that its rules "
            "require. Raise them, lower the minimum per person, or allow a longer gap."
        ) from None
    held = planned.extras_held
    price = programme.contacts[_best_value(programme)].cost
    as_many = round(sum(map(programme.cost_of, held)) / price) if price else sum(map(len, held))
    reached, equally = (
        chances_of(people.final_loss_percent, programme.target_percent)
        for people in (planned, clinic.with_equal_extras(as_many))
    )
    return reached - equally


def _best_value(programme: Programme) -> str:
    """The type of extra that helps most for its cost. Of equals, it is the cheapest."""
    kinds = programme.contacts
    return max(programme.extra_kinds, key=lambda k: kinds[k].effect / max(kinds[k].cost, TOLERANCE))


@lru_cache(maxsize=1)
def _people(days: int, scenario: Scenario, size: int, seed: tuple[int, int]) -> CalibratedCohort:
    """Their draws rest on the programme's length alone, and a search tries many designs on them."""
    rng, any_programme = np.random.default_rng(seed), PAPER_TRIAL.model_copy(update={"days": days})
    return CalibratedCohort.draw(
        any_programme, scenario.parameters, size, rng, scenario.strength, home_weighers=0
    )


class SimulatedClinic:
    """A cohort of `size` that stands for all the people, with its share of the money and staff."""

    def __init__(
        self, programme: Programme, brief: DesignBrief, size: int, number: int = 0
    ) -> None:
        self._scenario = scenario = typical_scenario(brief, programme.setting)
        followed = programme.model_copy(update={"days": follow_up_day(programme)})
        people = _people(followed.days, scenario, size, (brief.seed, number))
        self._cohort = replace(people, transitions=Transitions(followed, scenario.parameters))
        self._programme, self._size = with_share_of_staff(programme, size, brief.people), size
        self._money = size / brief.people * (money_for_extras(programme, brief) or 0)
        self._is_allowance = brief.extras_budget is not None

    def with_planner(self) -> SimulatedPeople:
        programme, weeks = self._programme, self._begin(self._programme, self._money)
        days, policy = staffed_days(programme), ModelPolicy(CalibratedModel(), TimingSearch())
        first = min(_FIRST_REVIEW_WEEK, len(days) // 2)
        every = max(-(-(len(days) - first) // _REVIEWS), 2)
        planned: dict[int, list[tuple[int, str]]] = {}
        for day in days:
            if day and day in days[first::every]:
                register = weeks.paths(day).attendance
                offered = [merged(own.held, own.missed) for own in register]
                logs = self._cohort.histories(offered, np.full((day, self._size), np.nan))
                problem = problem_of(programme, logs, self._money, WEEK * every, self._is_allowance)
                weeks.money, planned = problem.resources.money, {}
                for id, plan in policy.plan(problem, OneThread()).plans.items():
                    for extra in plan.extras:
                        planned.setdefault(extra.day, []).append((int(id), extra.kind))
            weeks.hold_sessions(day)
            weeks.follow_up(day)
            weeks.offer_extras(day, planned.get(day, ()))
        return self._outcomes(weeks)

    def with_rules(self) -> SimulatedPeople:
        programme, spare = self._programme, self._money
        if programme.rules_in_force:
            ahead = FollowUpForecast.of(
                programme, self._scenario.parameters, self._scenario.strength
            )
            spare -= self._size * ahead.need(0, None).cost
        price = programme.contacts[_best_value(programme)].cost
        most = self._size * programme.extras.most_per_person
        equal = min(int(max(spare, 0) / price + TOLERANCE), most) if price else most
        return self._paced(self._begin(programme, self._money), equal)

    def with_equal_extras(self, contacts: int) -> SimulatedPeople:
        """With no rules, and so many extras held in all."""
        return self._paced(self._begin(self._programme.changed(follow_up=()), inf), contacts)

    def _paced(self, weeks: SimulatedWeeks, contacts: int) -> SimulatedPeople:
        """Beside any follow-ups, hold so many extras at an even pace through the programme."""
        programme, held = self._programme, 0
        days = [day for day in staffed_days(programme) if day >= programme.run_in_days]
        for passed, day in enumerate(days, start=1):
            weeks.hold_sessions(day)
            weeks.follow_up(day)
            if (behind := round(contacts * passed / len(days)) - held) > 0:
                held += weeks.offer_in_turn(day, _best_value(programme), behind)
        return self._outcomes(weeks)

    def _begin(self, programme: Programme, money: float) -> SimulatedWeeks:
        if not programme.capacity.is_limited:
            return SimulatedWeeks(self._cohort, programme, money)
        groups, entries = caseloads(programme, self._size), []
        for coach, members, _ in groups:
            own = core_ledger(programme, len(members)).entries
            entries += [entry._replace(coach=coach) for entry in own]
        coaches = [group.coach for group in groups for _ in group.members]
        weekly = weekly_limits(Ledger(programme, tuple(entries)), FIRST_DAY, coaches=coaches)
        return SimulatedWeeks(self._cohort, programme, money, weekly, coaches)

    def _outcomes(self, weeks: SimulatedWeeks) -> SimulatedPeople:
        cohort, end = self._cohort, self._programme.days
        paths = weeks.paths(follow_up_day(self._programme))
        held = [own.held for own in paths.attendance]
        weighed = set(filter(cohort.transitions.has_weigh_in, set().union(*held)))
        last_days = np.array([max(days_of(weighed.intersection(own)), default=0) for own in held])
        losses = 100 * (1 - paths.weights_kg / cohort.baseline_kg).T
        recorded = np.where(last_days, losses[np.arange(len(held)), last_days], 0)
        finished = paths.states[end] != LEFT
        return SimulatedPeople(losses, losses[:, end], recorded, finished, held, weeks.records)
