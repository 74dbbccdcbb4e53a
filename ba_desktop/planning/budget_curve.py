"""What each budget would buy, from the menus of one plan and with no refitting."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ba_desktop.core.arrays import Floats, Ints
from ba_desktop.core.task import Task
from ba_desktop.planning.allocation import fits, share, share_every_budget
from ba_desktop.planning.menus import Menu
from ba_desktop.planning.options import Option
from ba_desktop.planning.policy import ModelPlan
from ba_desktop.planning.resources import TOLERANCE, SharedResources

_POINTS_WITH_CAPACITY = 12


@dataclass(frozen=True, eq=False)
class BudgetCurve:
    """Budgets are for the whole programme, and rise from the least that the rules allow.

    They rise in larger steps where a weekly limit binds, because each of those takes a solve.
    """

    budgets: Floats
    expected_successes: Floats
    mean_loss_percent: Floats
    missed_loss_percent: Floats
    """The mean loss among those who stop short of the target."""
    ids: tuple[str, ...] = field(repr=False)
    visits: NDArray[np.uint8] = field(repr=False)
    """Future extras, as (people, budgets)."""

    def index(self, budget: float) -> int:
        """The place of the largest budget on the curve that is within this one, or the first."""
        return max(int(np.searchsorted(self.budgets, budget + TOLERANCE, side="right")) - 1, 0)

    def visits_at(self, budget: float) -> dict[str, int]:
        return dict(zip(self.ids, self.visits[:, self.index(budget)].tolist(), strict=True))

    @staticmethod
    def of(
        plan: ModelPlan,
        committed: float,
        task: Task,
        settled_losses: Mapping[str, float] | None = None,
    ) -> BudgetCurve:
        """Valued by the posterior whatever the method. `committed` is not there to be shared.

        `settled_losses` has the percent lost by each person with no forecast, who adds no success.
        """
        menus, settled = list(plan.menus.values()), settled_losses or {}
        budgets, choices = share_every_budget([menu.options for menu in menus], task)
        if plan.resources.weekly:
            budgets, choices = _within_capacity(menus, plan.resources, budgets, choices, task)
        if plan.needed_for_follow_ups:
            # Money goes to the planner only once the follow-ups to come are covered.
            budgets = np.append(budgets[0], budgets + plan.needed_for_follow_ups).round(2)
            choices = np.column_stack([choices[:, 0], choices])
        totals, people = np.zeros((3, len(budgets))), 0
        visits = np.empty(choices.shape, np.uint8)
        for row, (id, menu) in enumerate(plan.menus.items()):
            visits[row] = np.array([option.visits for option in menu.everything])[choices[row]]
            if menu.believed and id not in settled:
                valued = [menu.believed[option.plan.extras] for option in menu.everything]
                figures = [
                    (option.chance, 1 - option.final_share, option.lost_if_missed)
                    for option in valued
                ]
                totals += np.transpose(figures)[:, choices[row]]
                people += 1
        successes, lost, lost_if_missed = totals
        return BudgetCurve(
            budgets=(budgets + committed).round(6),
            expected_successes=successes,
            mean_loss_percent=(100 * lost + sum(settled.values())) / max(people + len(settled), 1),
            missed_loss_percent=100 * lost_if_missed / np.maximum(people - successes, 1e-9),
            ids=tuple(plan.menus),
            visits=visits,
        )


def _within_capacity(
    menus: list[Menu], resources: SharedResources, budgets: Floats, choices: Ints, task: Task
) -> tuple[Floats, Ints]:
    """Keep the curve up to where a weekly limit first binds, and solve a few budgets beyond."""

    def options(column: int) -> list[Option]:
        return [menu.options[at] for menu, at in zip(menus, choices[:, column], strict=True)]

    free = next((c for c in range(len(budgets)) if not fits(menus, options(c), resources)), None)
    if free is None:
        return budgets, choices

    def solve(money: float) -> list[Option]:
        return share(menus, resources, money, task)[0]

    most = max(sum(option.cost for option in solve(budgets[-1])), budgets[free])
    spread = np.linspace(budgets[free], most, _POINTS_WITH_CAPACITY)
    on_curve = budgets[np.searchsorted(budgets, spread - TOLERANCE).clip(max=len(budgets) - 1)]
    tried = np.unique([*on_curve, *[resources.money] * bool(budgets[free] <= resources.money)])
    solved = [
        [menu.everything.index(option) for menu, option in zip(menus, chosen, strict=True)]
        for chosen in task.map("Trying other budgets", solve, tried.tolist())
    ]
    return np.append(budgets[:free], tried), np.hstack([choices[:, :free], np.transpose(solved)])
