"""Forecasting many people at once, under any model."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ba_desktop.core.task import Task
from ba_desktop.models.forecast import Forecast, StepForecast
from ba_desktop.models.paper.simulator import AgentState, by_day, simulate
from ba_desktop.models.protocols import Belief
from ba_desktop.models.steps import walking_of
from ba_desktop.programme.plan import Plan

_BATCH = 200


def forecast(
    beliefs: Sequence[Belief],
    plans: Sequence[Plan],
    target_share: float,
    end_days: Sequence[int],
    task: Task | None = None,
) -> list[Forecast]:
    """Each person's forecast under their plan, up to their own end day."""
    forecasts, task = [], task or Task()
    for first in range(0, len(beliefs), _BATCH):
        batch = slice(first, first + _BATCH)
        walked = _steps(beliefs[batch], plans[batch], end_days[batch])
        for belief, plan, steps in task.each(
            zip(beliefs[batch], plans[batch], walked, strict=True)
        ):
            forecasts.append(_one(belief, plan, steps, steps, target_share))
    return forecasts


def forecast_other_goals(
    belief: Belief, plan: Plan, usual: Plan, target_share: float, end_day: int
) -> Forecast:
    """The forecast under `plan`, whose goals take the place of the planner's own in `usual`."""
    steps, usual_steps = _steps([belief] * 2, [plan, usual], [end_day] * 2)
    return _one(belief, plan, steps, usual_steps, target_share)


def _one(
    belief: Belief, plan: Plan, steps: StepForecast, usual: StepForecast, target_share: float
) -> Forecast:
    if belief.includes_step_goals:
        steps = steps._replace(change_kg=steps.change_kg - usual.change_kg)
    in_time = tuple(contact for contact in plan.contacts if contact.day < steps.end_day)
    return belief.forecast(in_time, steps, target_share)


def _steps(
    beliefs: Sequence[Belief], plans: Sequence[Plan], end_days: Sequence[int]
) -> list[StepForecast]:
    people = list(zip(beliefs, plans, end_days, strict=True))
    goals, visits = zip(*(plan.daily(b.history.today, end) for b, plan, end in people), strict=True)
    walks = [walking_of(belief) for belief in beliefs]
    start = AgentState.stack([walking.state for walking in walks])
    path = simulate(start, by_day(goals, np.nan), by_day(visits, 0), walks[0].constants)
    mean_steps = path.steps.mean(axis=2)
    return [
        StepForecast(
            end,
            np.concatenate([walking.steps, mean_steps[: len(ahead), person]])[:end],
            path.change_kg[: len(ahead) + 1, person],
        )
        for person, (walking, end, ahead) in enumerate(zip(walks, end_days, visits, strict=True))
    ]
