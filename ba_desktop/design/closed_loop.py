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
from ba_desktop.planning.policy import PlanningProblem, Policy
from ba_desktop.planning.resources import SharedResources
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

_DAYS_AFTER_CLASS = 3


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


class Run(NamedTuple):
    paths: SimulatedPaths
    """In each person's own days."""
    promised: tuple[float, ...]
    """The successes that each plan in turn expected, from a policy that forecasts."""


def run_design(design: Design, cohort: SimulatedCohort, task: Task | None = None) -> Run:
    """Run a programme from its first person's first day to its last person's last."""
    programme, task = design.programme, task or OneThread()
    people = len(cohort.baseline_kg)
    groups = design.caseloads or caseloads(programme, people)
    starts = {person: group.start_day for group in groups for person in group.members}
    offered = [merged(programme.core_contacts, design.opening.contacts)] * people
    goals = daily_goals([design.opening] * people, 0, programme.days)
    promised, reviews = [], list(design.review_days)
    for today, next_review in zip(reviews, [*reviews[1:], None], strict=False):
        logs = cohort.histories(offered, goals[:today])
        begun = {
            person: logs[person].before(today - start)
            for person, start in starts.items()
            if start < today
        }
        wait = (next_review or today) - today
        decided = design.policy.plan(
            _problem(programme, groups, begun, today, design.budget, wait), task
        )
        for person, history in begun.items():
            plan, own_today = decided.plans[str(person)], history.today
            offered[person] = _from_today(offered[person], plan, own_today)
            goals[own_today:, person] = plan.daily(own_today, programme.days)[0]
        if decided.promised is not None:
            promised.append(float(decided.promised))
    return Run(cohort.simulate(offered, goals), tuple(promised))


def problem_of(
    programme: Programme, histories: Sequence[History], budget: float, review_days: int = 0
) -> PlanningProblem:
    """What a clinic would have to plan for people who started together. Ids are their places."""
    groups, today = caseloads(programme, len(histories)), histories[0].today
    return _problem(programme, groups, dict(enumerate(histories)), today, budget, review_days)


def _problem(
    programme: Programme,
    groups: Sequence[Caseload],
    histories: Mapping[int, History],
    today: int,
    budget: float,
    review_days: int,
) -> PlanningProblem:
    core, limits = programme.core_contacts, {}
    staffed = range(_DAYS_AFTER_CLASS if core else 0, programme.days, WEEK)
    for coach, members, start_day in groups:
        for person in filter(histories.__contains__, members):
            history = histories[person]
            goals = GoalLimits.of(history, programme)
            limits[str(person)] = Limits.of(
                programme, history.today, history.attendance, core, staffed, goals, coach, start_day
            )
    whole_budget = _ledger(programme, groups, {}, 0).committed + budget
    ledger = _ledger(programme, groups, histories, today)
    resources = SharedResources.left_by(ledger, whole_budget, FIRST_DAY, limits.values())
    by_id = {id: histories[int(id)] for id in limits}
    return PlanningProblem(programme, by_id, limits, resources, review_days)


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
