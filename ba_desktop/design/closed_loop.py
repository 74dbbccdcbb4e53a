"""The closed loop: simulate people, let a policy read their logs and plan, and simulate on."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from typing import NamedTuple

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.core.task import OneThread, Task
from ba_desktop.design.staffing import FIRST_DAY, Caseload, caseloads
from ba_desktop.models.simulated import SimulatedCohort, SimulatedPaths
from ba_desktop.planning.follow_up import Tracker
from ba_desktop.planning.placing import FollowUpWeek, Placing
from ba_desktop.planning.policy import CohortPlan, PlanningProblem, Policy, with_follow_ups
from ba_desktop.planning.resources import SharedResources
from ba_desktop.planning.simulated_weeks import staffed_days
from ba_desktop.programme.contact import WEEK, Timing, merged
from ba_desktop.programme.history import Attendance, History
from ba_desktop.programme.ledger import (
    Ledger,
    LedgerEntry,
    enrolment,
    person_entries,
    session_entries,
)
from ba_desktop.programme.limits import GoalLimits, Limits
from ba_desktop.programme.plan import Plan
from ba_desktop.programme.programme import Programme


@dataclass(frozen=True)
class Design:
    programme: Programme
    policy: Policy
    review_days: Sequence[int]
    """The mornings on which the policy plans, from the logs up to then."""
    budget: float = 0.0
    """For the whole cohort's extras. What a missed contact would have cost is spent again."""
    opening: Plan = field(default_factory=Plan)
    """What everyone follows until their first review, beside the core."""
    caseloads: Sequence[Caseload] = ()
    """Who starts when, and with which coach. By default everyone starts on day 0."""
    is_allowance: bool = False
    """Whether the budget is all that extras may have, even when missed sessions save money."""


class Run(NamedTuple):
    paths: SimulatedPaths
    """In each person's own days."""
    promised: tuple[float, ...]
    """The successes that each plan in turn expected, from a policy that forecasts."""


def run_design(design: Design, cohort: SimulatedCohort, task: Task | None = None) -> Run:
    """Run a programme from its first person's first day to its last person's last.

    Follow-up rules are applied every week, whether or not the policy plans in it.
    """
    programme, task = design.programme, task or OneThread()
    people = len(cohort.baseline_kg)
    groups = design.caseloads or caseloads(programme, people)
    starts = {person: group.start_day for group in groups for person in group.members}
    offered = [merged(programme.core_contacts, design.opening.contacts)] * people
    goals = daily_goals([design.opening] * people, 0, programme.days)
    reviews = list(design.review_days)
    waits = {
        day: later - day for day, later in zip(reviews, reviews[1:] + reviews[-1:], strict=True)
    }
    weekly = (
        range(1, max(starts.values()) + programme.days, WEEK) if programme.rules_in_force else ()
    )
    promised, standing = [], dict[str, Plan]()
    for today in sorted({*reviews, *weekly}):
        logs = cohort.histories(offered, goals[:today])
        begun = {
            person: logs[person].before(today - start)
            for person, start in starts.items()
            if start < today
        }
        wait = waits.get(today, 0)
        problem = _problem(
            programme, groups, begun, today, design.budget, wait, design.is_allowance
        )
        if today in waits:
            decided = design.policy.plan(problem, task)
            standing = dict(decided.plans)
        else:
            decided = _between_reviews(problem, standing)
        for person, history in begun.items():
            plan, own_today = decided.plans[str(person)], history.today
            offered[person] = _from_today(offered[person], plan, own_today)
            if today in waits:
                goals[own_today:, person] = plan.daily(own_today, programme.days)[0]
        if decided.promised is not None:
            promised.append(float(decided.promised))
    return Run(cohort.simulate(offered, goals), tuple(promised))


def _between_reviews(problem: PlanningProblem, standing: Mapping[str, Plan]) -> CohortPlan:
    """The week's follow-ups, and those of the last review's extras that still keep the rules."""
    placing = Placing(problem.limits, problem.resources)
    for id, plan in standing.items():
        today, open_days = problem.histories[id].today, problem.limits[id].open_days
        for day, kind, _ in plan.extras:
            if today <= day < today + WEEK and day in open_days:
                placing.place(id, kind, [day])
    return CohortPlan({id: own.plan(placing.required[id]) for id, own in placing.limits.items()})


def problem_of(
    programme: Programme,
    histories: Sequence[History],
    budget: float,
    review_days: int = 0,
    is_allowance: bool = False,
) -> PlanningProblem:
    """What a clinic would have to plan for people who started together. Ids are their places."""
    groups, today = caseloads(programme, len(histories)), histories[0].today
    by_place = dict(enumerate(histories))
    return _problem(programme, groups, by_place, today, budget, review_days, is_allowance)


def _problem(
    programme: Programme,
    groups: Sequence[Caseload],
    histories: Mapping[int, History],
    today: int,
    budget: float,
    review_days: int,
    is_allowance: bool = False,
) -> PlanningProblem:
    core, staffed, limits = programme.core_contacts, staffed_days(programme), {}
    for coach, members, start_day in groups:
        for person in filter(histories.__contains__, members):
            history = histories[person]
            goals = GoalLimits.of(history, programme)
            limits[str(person)] = Limits.of(
                programme, history.today, history.attendance, core, staffed, goals, coach, start_day
            )
    ledger = _ledger(programme, groups, histories, today)
    if is_allowance:
        money = budget - ledger.committed_to_extras
    else:
        money = budget + _ledger(programme, groups, {}, 0).committed - ledger.committed
    resources = SharedResources.left_by(ledger, money, FIRST_DAY, limits.values())
    by_id = {id: histories[int(id)] for id in limits}
    weeks = {
        id: _follow_up_week(programme, history, limits[id])
        for id, history in by_id.items()
        if programme.rules_in_force and history.today < programme.days
    }
    problem = PlanningProblem(programme, by_id, limits, resources, review_days)
    return with_follow_ups(problem, weeks)[0]


def _follow_up_week(programme: Programme, history: History, limits: Limits) -> FollowUpWeek:
    tracker = Tracker.after(programme.rules_in_force, history.attendance, history)
    last_day = history.today + WEEK - 1
    days = [day for day in limits.open_days[:1] if day <= last_day]
    return FollowUpWeek(tracker, history.today - 1, days, last_day)


def _ledger(
    programme: Programme, groups: Sequence[Caseload], histories: Mapping[int, History], today: int
) -> Ledger:
    """As a clinic's would stand on that morning."""
    core, as_of = programme.core_contacts, FIRST_DAY + timedelta(today - 1)
    entries: list[LedgerEntry] = []
    for group in groups:
        sessions = [(group.start + timedelta(contact.day), contact.kind) for contact in core]
        entries += session_entries(programme, sessions, group.coach, as_of)
        to_come = tuple(contact for contact in core if group.start_day + contact.day >= today)
        for person in group.members:
            attendance = histories[person].attendance if person in histories else Attendance()
            entries += person_entries(programme, group.start, group.coach, attendance, to_come)
    enrolments = (enrolment(group.start, as_of, len(group.members)) for group in groups)
    return Ledger(programme, tuple(entries), tuple(enrolments))


def daily_goals(plans: Sequence[Plan], today: int, end_day: int) -> Floats:
    """As days by people."""
    return np.column_stack([plan.daily(today, end_day)[0] for plan in plans])


def _from_today(offered: Timing, plan: Plan, today: int) -> Timing:
    past = (contact for contact in offered if contact.day < today)
    return (*past, *(contact for contact in plan.contacts if contact.day >= today))
