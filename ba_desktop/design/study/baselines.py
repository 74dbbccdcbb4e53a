"""The designs that need no model: fixed programmes, the equal split and the paper's heuristic."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.design.closed_loop import Design
from ba_desktop.design.study.goal_rules import GoalKind, GoalRule, last_week_steps
from ba_desktop.design.study.review_days import LAST_WEEK, replan_days
from ba_desktop.planning.policy import CohortPlan, PlanningProblem
from ba_desktop.programme.contact import WEEK, on_days
from ba_desktop.programme.history import History
from ba_desktop.programme.plan import Plan
from ba_desktop.programme.programme import PAPER_TRIAL

EQUAL_SPLIT_GOALS = GoalRule(GoalKind.ABOVE_LAST_WEEK, 5)
"""Of the rules that need no model, the one that takes off most weight in both worlds."""
_HEURISTIC_GROWTH = 1.1
_LONGEST_NAME = 40


@dataclass(frozen=True)
class FixedDesign:
    """The same visits for everyone, after so many weeks. A missed visit is not made up."""

    name: str
    visit_weeks: tuple[int, ...]
    goals: GoalRule

    def __post_init__(self) -> None:
        if not (self.name.strip() and self.name.isprintable() and len(self.name) <= _LONGEST_NAME):
            raise InputError(f"A design needs a name of 1 to {_LONGEST_NAME} characters.")
        weeks = self.visit_weeks
        if len(set(weeks)) < len(weeks) or not all(0 <= week <= LAST_WEEK for week in weeks):
            raise InputError(
                f"The visit weeks of '{self.name}' must be different numbers from 0 to {LAST_WEEK}."
            )

    def plan(self, problem: PlanningProblem, task: Task) -> CohortPlan:
        visits, people = (
            on_days(WEEK * week for week in self.visit_weeks),
            problem.histories.items(),
        )
        return CohortPlan(
            {id: Plan(visits, h.today, self.goals.weekly_steps(h)) for id, h in people}
        )

    def design(self) -> Design:
        steady = (self.goals.amount,) * (LAST_WEEK + 1) * (self.goals.kind is GoalKind.STEADY)
        reviews = replan_days(WEEK)[: None if self.goals.kind is GoalKind.ABOVE_LAST_WEEK else 1]
        opening = Plan(on_days(WEEK * week for week in self.visit_weeks), 0, steady)
        return Design(PAPER_TRIAL, self, reviews, opening=opening)


DO_NOTHING = FixedDesign("do-nothing", (2,), GoalRule(GoalKind.STEADY, 10_000))
MDPP = FixedDesign("mdpp", (2, 4, 6, 10, 14, 18, 20), GoalRule(GoalKind.RISING, 20))
NO_PROGRAMME = FixedDesign("no programme", (), GoalRule())
"""The trial's control arm."""


@dataclass(frozen=True)
class EqualSplit:
    """The same visits for all, as early as allowed. Whoever misses one is booked again."""

    goals: GoalRule = EQUAL_SPLIT_GOALS

    def plan(self, problem: PlanningProblem, task: Task) -> CohortPlan:
        held = {id: len(history.visit_days) for id, history in problem.histories.items()}
        each, spare = divmod(round(problem.resources.money) + sum(held.values()), len(held))
        plans = {}
        for place, (id, history) in enumerate(problem.histories.items()):
            days = problem.limits[id].open_days[: each + (place < spare) - held[id]]
            plans[id] = Plan(on_days(days), history.today, self.goals.weekly_steps(history))
        return CohortPlan(plans)


class Heuristic:
    """Section 5.3: visits in the last weeks, and more of them for those closer to the target.

    Of the readings that the paper's words allow, this one does best: the closest are served first
    and in full, and the last visit falls with mDPP's, in time to have an effect.
    """

    def plan(self, problem: PlanningProblem, task: Task) -> CohortPlan:
        left, plans, histories = round(problem.resources.money), {}, problem.histories
        for id in sorted(histories, key=lambda id: _distance_from_target(histories[id])):
            history, allowed = histories[id], problem.limits[id]
            days = [day for day in allowed.open_days if day <= WEEK * MDPP.visit_weeks[-1]]
            visits = min(left, allowed.most_visits, len(days))
            left -= visits
            goal = _HEURISTIC_GROWTH * last_week_steps(history)
            goals = (round(goal),) * LAST_WEEK if np.isfinite(goal) else ()
            plans[id] = Plan(on_days(days[len(days) - visits :]), history.today, goals)
        return CohortPlan(plans)


def _distance_from_target(history: History) -> float:
    latest_kg = float(history.weights_kg[history.weighed_days[-1]])
    return abs(latest_kg / history.baseline_kg - PAPER_TRIAL.target_share)
