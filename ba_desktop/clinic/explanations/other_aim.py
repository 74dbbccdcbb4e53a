"""The two aims, and what each costs the other."""

from __future__ import annotations

import numpy as np

from ba_desktop.clinic.plan import plan
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.task import Task
from ba_desktop.planning.budget_curve import BudgetCurve
from ba_desktop.programme.aim import Loss

MOST_PEOPLE, MOST_WEIGHT = "Most people reaching the target", "Most weight lost overall"


def other_aim_curve(schedule: Schedule, task: Task | None = None) -> BudgetCurve:
    """The budget curve for the most weight if the plan aims for the most people, and vice versa."""
    loss = Loss.WEIGHT if schedule.project.settings.loss is Loss.STEP else Loss.STEP
    other = schedule.project.with_settings(loss=loss)
    return plan(other, task, schedule, schedule.first_day).budget_curve(task)


def compare_aims(people: BudgetCurve, weight: BudgetCurve, budget: float) -> str:
    """`people` is the curve that aims for the most successes, and `weight` the other."""
    successes = [
        np.interp(budget, curve.budgets, curve.expected_successes) for curve in (people, weight)
    ]
    losses = [
        np.interp(budget, curve.budgets, curve.mean_loss_percent) for curve in (people, weight)
    ]
    if abs(successes[0] - successes[1]) < 0.05 and abs(losses[0] - losses[1]) < 0.005:
        return "At this budget the two aims give much the same result."
    return (
        f"Aiming for people, {successes[0]:,.1f} reach the target and the mean loss is "
        f"{losses[0]:z.2f}%. Aiming for weight, {successes[1]:,.1f} do and it is {losses[1]:z.2f}%."
    )
