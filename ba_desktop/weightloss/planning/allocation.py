"""Sharing the budget: one option for each participant, by ABMA's master problem."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ba_desktop.framework.errors import InputError
from ba_desktop.framework.master import allocate
from ba_desktop.framework.task import Task
from ba_desktop.weightloss.planning.plan import Option

Menu = Sequence[Option]

_LOSS_WEIGHT = 1e4
"""A loss outweighs the final weight, which only breaks ties."""
_HELPS_SHARE = 1e-4
"""A visit helps if it takes off this share of baseline weight: about ten grams."""


def cost(option: Option) -> float:
    """What the master minimises: the loss and, between equal losses, the final weight."""
    return _LOSS_WEIGHT * option.loss + option.final_share


def helpful(menu: Menu) -> list[Option]:
    """The options that do better than every option with fewer visits."""
    return [
        option
        for option in menu
        if all(
            option.final_share < other.final_share - _HELPS_SHARE or option.loss < other.loss - 0.01
            for other in menu
            if other.visits < option.visits
        )
    ]


def share_budget(menus: Sequence[Menu], visits: int, task: Task | None = None) -> list[Option]:
    """Choose one option per participant, at least total loss within the budget."""
    menus = [helpful(menu) for menu in menus]
    allocation = allocate(
        [np.array([cost(option) for option in menu]) for menu in menus],
        [np.array([[option.visits] for option in menu], dtype=float) for menu in menus],
        np.array([float(visits)]),
        task=task,
    )
    if allocation.choices is None:
        raise InputError("The visits that the rules require do not fit in the budget.")
    return [menu[choice] for menu, choice in zip(menus, allocation.choices, strict=True)]
