"""Planning on one best guess, as the paper does in ABMA (Algorithm 2)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ba_desktop.core.task import Task
from ba_desktop.models.paper.fitting.estimate import Fit
from ba_desktop.models.paper.path_milp import Regime
from ba_desktop.models.paper.simulator import AgentPath, simulate
from ba_desktop.models.paper.solving import Route, Solving
from ba_desktop.planning.methods.expected import LookAhead, paper_beliefs
from ba_desktop.planning.methods.plan_milp import plan_milp
from ba_desktop.planning.options import Option, People, Timings
from ba_desktop.planning.step_goals import GoalRequest, choose_goals
from ba_desktop.programme.aim import Aim
from ba_desktop.programme.contact import Timing
from ba_desktop.programme.history import History
from ba_desktop.programme.limits import Limits
from ba_desktop.programme.plan import Plan

_GAP_KG = 0.02


@dataclass(frozen=True, kw_only=True)
class Abma(LookAhead):
    """The `MenuMethod` of ABMA, which takes each person's MAP fit for the truth."""

    solving: Solving

    def best(self, people: People, review_days: int, task: Task) -> list[list[Option]]:
        return menus(_fits(people), people.limits, people.aim, self.solving, task)

    def value(self, people: People, timings: Timings, task: Task) -> list[list[Option]]:
        return options(_fits(people), people.limits, timings, people.aim, self.solving, task)

    def on_posterior(self) -> LookAhead:
        return LookAhead()

    def finish(self, people: People, chosen: Sequence[Option], task: Task) -> list[Option]:
        choices = list(zip(_fits(people), people.limits, chosen, strict=True))
        refine = partial(polish, aim=people.aim, solving=self.solving, task=task)
        return task.map("Refining step goals", lambda choice: refine(*choice), choices)


def _fits(people: People) -> list[Fit]:
    return [belief.fit for belief in paper_beliefs(people.beliefs)]


def menus(
    fits: Sequence[Fit], limits: Sequence[Limits], aim: Aim, solving: Solving, task: Task
) -> list[list[Option]]:
    """Each participant's best plan at each number of visits.

    The losses never fall as weight rises, so the least final weight is best under all three.
    Visits shift intake for good, so the search takes the earliest; the full MILP is free not to.
    """
    timings = [list(allowed.timings().values()) for allowed in limits]
    found = options(fits, limits, timings, aim, solving, task)
    if solving.route is not Route.EXACT:
        return found
    solved = iter(
        task.map(
            "Solving each person's plans exactly",
            lambda job: _improve(fits[job[0]], limits[job[0]], job[1], aim, solving, task),
            [(person, option) for person, menu in enumerate(found) for option in menu],
        )
    )
    return [[next(solved) for _ in menu] for menu in found]


def options(
    fits: Sequence[Fit],
    limits: Sequence[Limits],
    timings: Sequence[Sequence[Timing]],
    aim: Aim,
    solving: Solving,
    task: Task,
) -> list[list[Option]]:
    """For each participant, an option with searched goals at each of their `timings` of visits."""
    requests = [
        GoalRequest(fit.path.end, fit.history.today, allowed, days)
        for fit, allowed, tried in zip(fits, limits, timings, strict=True)
        for days in tried
    ]
    answers = iter(choose_goals(requests, solving.constants, task))
    return [
        [
            _option(fit, allowed, plan, final[0], aim)
            for _, (plan, final) in zip(tried, answers, strict=False)
        ]
        for fit, allowed, tried in zip(fits, limits, timings, strict=True)
    ]


def polish(
    fit: Fit, limits: Limits, option: Option, aim: Aim, solving: Solving, task: Task
) -> Option:
    """Refine a chosen option's goals with the route's MILP, if they have only been searched."""
    if solving.route is Route.SEARCH or option.proof.status or not option.plan.weekly_goal_steps:
        return option
    regime = None
    if solving.route is Route.FAST:
        goals, _ = option.plan.daily(fit.history.today, limits.end_day)
        path = follow(fit, option.plan, limits.end_day, solving)
        regime = Regime.near(path, goals, solving.constants)
    as_chosen = replace(limits, open_days=(), pinned=option.plan.extras)
    return _improve(fit, as_chosen, option, aim, solving, task, regime)


def follow(fit: Fit, plan: Plan, end_day: int, solving: Solving) -> AgentPath:
    """The path from today under a plan, if the fit is the truth."""
    return simulate(fit.path.end, *plan.daily(fit.history.today, end_day), solving.constants)


def _improve(
    fit: Fit,
    limits: Limits,
    known: Option,
    aim: Aim,
    solving: Solving,
    task: Task,
    regime: Regime | None = None,
) -> Option:
    history = fit.history
    if history.today >= limits.end_day:
        return known
    milp = plan_milp(fit, limits, known.visits, solving.constants, regime)
    solution = solving.solve(milp.model, _change_kg(known, history), _GAP_KG, task)
    if solution.found:
        plan = milp.read(solution)
        solved = _option(
            fit, limits, plan, follow(fit, plan, limits.end_day, solving).change_kg[-1], aim
        )
        # Goals that change nothing are arbitrary in a MILP, so it must gain to be preferred.
        if (known.final_share - solved.final_share) * history.baseline_kg > 1e-3:
            known = solved
    return replace(known, proof=solving.proof(solution, _change_kg(known, history)))


def _change_kg(option: Option, history: History) -> float:
    return option.final_share * history.baseline_kg - history.reference_kg


def _option(fit: Fit, limits: Limits, plan: Plan, final_change_kg: float, aim: Aim) -> Option:
    history = fit.history
    share = float(history.reference_kg + final_change_kg) / history.baseline_kg
    loss = float(aim.of(np.array(share), history.today))
    return Option(plan, limits.cost_of(plan.extras), loss, share, float(share <= aim.target_share))
