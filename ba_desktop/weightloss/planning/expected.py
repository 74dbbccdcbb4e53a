"""Options valued by their expected posterior loss (12), which the mixture makes a sum."""

from __future__ import annotations

from collections.abc import Sequence

from ba_desktop.framework.task import Task
from ba_desktop.weightloss.planning.allocation import share_budget
from ba_desktop.weightloss.planning.goal_search import Answer, Request, choose_goals
from ba_desktop.weightloss.planning.losses import Aim, Loss
from ba_desktop.weightloss.planning.plan import Limits, Option
from ba_desktop.weightloss.posterior.belief import Belief


def plan_cohort(
    beliefs: Sequence[Belief],
    limits: Sequence[Limits],
    visits: int,
    aim: Aim,
    task: Task | None = None,
) -> list[Option]:
    """Each participant's plan, within a budget of `visits` in all."""
    task = task or Task()
    timings = [
        [days for count in allowed.counts if (days := allowed.earliest(count)) is not None]
        for allowed in limits
    ]
    return share_budget(options(beliefs, limits, timings, aim, task), visits, task)


def options(
    beliefs: Sequence[Belief],
    limits: Sequence[Limits],
    timings: Sequence[Sequence[tuple[int, ...]]],
    aim: Aim,
    task: Task,
) -> list[list[Option]]:
    """For each participant, an option with searched goals at each of their `timings` of visits."""
    requests = [
        Request(belief.walking.state, belief.history.today, allowed, days)
        for belief, allowed, tried in zip(beliefs, limits, timings, strict=True)
        for days in tried
    ]
    answers = iter(choose_goals(requests, beliefs[0].constants, task) if requests else ())
    return [
        [_value(belief, next(answers), aim) for _ in tried]
        for belief, tried in zip(beliefs, timings, strict=True)
    ]


def _value(belief: Belief, answer: Answer, aim: Aim) -> Option:
    history = belief.history
    means, sds = belief.final(answer.plan.visit_days, answer.final_change_kg)
    means, sds = means / history.baseline_kg, sds / history.baseline_kg

    def expected(loss: Loss) -> float:
        losses = Aim(loss, aim.target_share).expected(means, sds, history.today)
        return float((belief.weights * losses).sum())

    chance = -expected(Loss.STEP)
    loss = -chance if aim.loss is Loss.STEP else expected(aim.loss)
    return Option(answer.plan, loss, float((belief.weights * means).sum()), chance)
