"""A plan for one participant, what it costs, and what it is worth (Algorithm 2, lines 4-5)."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from ba_desktop.models.forecast import FinalWeight
from ba_desktop.models.paper.solving import Proof
from ba_desktop.models.protocols import Belief
from ba_desktop.programme.aim import Aim
from ba_desktop.programme.contact import Timing
from ba_desktop.programme.history import History
from ba_desktop.programme.limits import Limits
from ba_desktop.programme.plan import Plan

LOSS_WEIGHT = 1e4
"""A loss outweighs the final weight, which only breaks ties."""
_HELPS_SHARE = 1e-4
"""Spending more helps if it takes off this share of baseline weight: about ten grams."""


@dataclass(frozen=True)
class Option:
    plan: Plan
    cost: float
    """Of the plan's extras, if all are held."""
    loss: float
    final_share: float
    """The expected final weight, as a share of baseline."""
    chance: float
    """Of reaching the target: 0 or 1 when planning on one best guess."""
    lost_if_missed: float = 0.0
    """The expected share of baseline that is lost, counting only outcomes short of the target."""
    proof: Proof = Proof()

    @property
    def visits(self) -> int:
        """The number of extras."""
        return len(self.plan.extras)


class People(NamedTuple):
    """Those whose options are being weighed. Each has a belief and limits, and all share an aim."""

    beliefs: Sequence[Belief]
    limits: Sequence[Limits]
    aim: Aim


Timings = Sequence[Sequence[Timing]]
"""The timings to try for each person."""


def expected_options(
    plans: Sequence[Plan],
    final: FinalWeight,
    history: History,
    limits: Limits,
    aim: Aim,
    judged_by: FinalWeight | None = None,
) -> list[Option]:
    """Value each plan by its expected posterior loss (12), which the mixture makes a sum.

    The loss is that of the `final` weight, unless plans are `judged_by` another.
    """
    means, sds = final.means_kg / history.baseline_kg, final.sds_kg / history.baseline_kg
    scores = (aim.target_share - means) / sds
    reaches = ndtr(scores)
    lost = (1 - means) * (1 - reaches) - sds * np.exp(-(scores**2) / 2) / np.sqrt(2 * np.pi)
    judged = judged_by or final
    shares = judged.means_kg / history.baseline_kg, judged.sds_kg / history.baseline_kg
    losses = judged.expected(aim.expected(*shares, history.today))
    rows = np.transpose([losses, *map(final.expected, (means, reaches, lost))]).tolist()
    return [
        Option(plan, limits.cost_of(plan.extras), *row)
        for plan, row in zip(plans, rows, strict=True)
    ]


def objective(option: Option) -> float:
    """What the master minimises: the loss and, between equal losses, the final weight."""
    return LOSS_WEIGHT * option.loss + option.final_share


def helps(option: Option, others: Iterable[Option]) -> bool:
    """Whether an option does better than each of the `others` that costs less."""
    return all(
        option.final_share < other.final_share - _HELPS_SHARE or option.loss < other.loss - 0.01
        for other in others
        if other.cost < option.cost
    )


def helpful(options: Sequence[Option]) -> list[Option]:
    return [option for option in options if helps(option, options)]
