"""Sharing the budget and the staff's time: one option each, by ABMA's master problem."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ba_desktop.core.arrays import Floats, Ints
from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.planning.menus import Menu
from ba_desktop.planning.options import LOSS_WEIGHT, Option, helpful, objective
from ba_desktop.planning.resources import TOLERANCE, SharedResources
from ba_desktop.solvers.master import allocate, allocate_every_budget
from ba_desktop.solvers.problem import Effort

_NODES = 30
_GAP_PER_PERSON = 1e-4
"""In successes. Packing weeks to the last decimal would take far longer than it is worth."""
_MOST_BUDGETS = 20_000


def share(
    menus: Sequence[Menu], resources: SharedResources, money: float, task: Task
) -> tuple[list[Option], bool]:
    """Each person's option, and False if the solver failed and only required extras stand."""
    chosen = share_budget([menu.options for menu in menus], money, task)
    if fits(menus, chosen, resources):
        return chosen, True
    packed = share_capacity(menus, resources, money, task)
    return ([menu.least for menu in menus], False) if packed is None else (packed, True)


def fits(menus: Sequence[Menu], chosen: Sequence[Option], resources: SharedResources) -> bool:
    return resources.fits(
        (menu.limits for menu in menus), (option.plan.extras for option in chosen)
    )


def share_budget(
    options: Sequence[Sequence[Option]], money: float, task: Task | None = None
) -> list[Option]:
    """Choose one of each person's options, at least total loss within the budget."""
    options = [helpful(own) for own in options]
    if sum(min(option.cost for option in own) for own in options) > money + TOLERANCE:
        raise InputError("The visits that the rules require do not fit in the budget.")
    uses = [np.array([[option.cost] for option in own], dtype=float) for own in options]
    choices = allocate(_losses(options), uses, np.array([float(money)]), task=task).choices
    if choices is None:
        # The solver failed. The dynamic programme is slower, and needs none.
        budgets, table = share_every_budget(options, task)
        choices = table[:, max(int(np.sum(budgets <= money)) - 1, 0)].tolist()
    return [own[choice] for own, choice in zip(options, choices or (), strict=True)]


def share_capacity(
    menus: Sequence[Menu], resources: SharedResources, money: float, task: Task
) -> list[Option] | None:
    """One option each, within the budget and each week's room; None if the solver finds none."""
    options = [menu.everything for menu in menus]
    uses = []
    for menu, own in zip(menus, options, strict=True):
        loads = resources.loads(menu.limits, [option.plan.extras for option in own])
        uses.append(np.column_stack([[option.cost for option in own], loads.reshape(len(own), -1)]))
    effort = Effort(LOSS_WEIGHT * _GAP_PER_PERSON * len(menus), nodes=_NODES)
    choices = allocate(
        _losses(options), uses, np.append(money, resources.room), effort, task
    ).choices
    if choices is None:
        return None
    return [own[choice] for own, choice in zip(options, choices, strict=True)]


def share_every_budget(
    options: Sequence[Sequence[Option]], task: Task | None = None
) -> tuple[Floats, Ints]:
    """Every budget that makes a difference, and the index of each person's option at each.

    Costs with no large common divisor are rounded up, so that no budget is ever exceeded.
    """
    costs = [np.array([option.cost for option in own], dtype=float) for own in options]
    extras = [own - own.min() for own in costs]
    cents = np.unique(np.round(100 * np.concatenate([np.zeros(1), *extras])).astype(int))
    unit = max(np.gcd.reduce(cents), 1) / 100
    if cents.size > 1:
        unit = max(unit, min(sum(own.max() for own in extras) / _MOST_BUDGETS, cents[1] / 100))
    units = [np.ceil(own / unit - TOLERANCE).astype(int) for own in extras]
    budgets, choices = allocate_every_budget(_losses(options), units, task)
    return sum(own.min() for own in costs) + unit * budgets, choices


def _losses(options: Sequence[Sequence[Option]]) -> list[Floats]:
    return [np.array([objective(option) for option in own]) for own in options]
