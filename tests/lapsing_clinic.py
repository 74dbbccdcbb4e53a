"""A simulated clinic that works differently from the calibrated model, to test planners in.

Nothing fades smoothly here. Each day a person is on their diet or has lapsed. Lapses grow likelier
with the time since a contact, and a contact may end one. Those who have lapsed come and weigh less
often, and those who are not losing leave sooner. Water goes with a diet, and returns with a lapse.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ba_desktop.core.arrays import Bools, Floats
from ba_desktop.models.simulated import (
    SimulatedPaths,
    autoregressive,
    logged_histories,
    register_of,
)
from ba_desktop.programme.contact import WEEK, Timing, days_of
from ba_desktop.programme.history import History
from ba_desktop.programme.physiology import KG_PER_KCAL
from ba_desktop.programme.programme import Programme

_MEAN_KG = 95.0
_KCAL_PER_KG_LOST = 40.0
_NON_RESPONDERS = 0.2
_START_ON_DIET, _RESTART_ALONE, _RESTART_AT_CONTACT = 0.4, 0.004, 0.6
"""Chances: on day 0, on each day of a lapse, and at a contact attended during one."""
_SUPPORT_DAYS = 21
"""This long after a contact, lapses are half as likely as for someone left alone."""
_COME_ON_DIET, _COME_LAPSED = 0.88, 0.7
_LEAVE_LOSING, _LEAVE_NOT_LOSING, _LOSING_SHARE = 0.012, 0.03, 0.01
"""Weekly chances of leaving, and the loss that separates them."""
_WEIGH_ON_DIET, _WEIGH_LAPSED = 0.5, 0.25
_DIET_WATER_KG, _WATER_SETTLING = 0.6, 0.2
_DRIFT_KEPT, _SCALE_KG = 0.9, 0.5


@dataclass(frozen=True)
class Habits:
    """Fitted to the published results of six months or less, by `tests.benchmarks.clinic match`."""

    deficit_kcal: float = 514.0
    """The mean among those who respond, while on their diet."""
    lapse_per_day: float = 0.036
    """Long after any contact."""
    drift_kcal: float = 247.0
    """The sd of each person's lasting surplus, and of their passing one."""


@dataclass(frozen=True, eq=False)
class LapsingPaths(SimulatedPaths):
    on_diet: Bools
    attending: Bools


class LapsingClinic:
    """A `SimulatedCohort`. Its random draws are arrays of days by people."""

    def __init__(
        self,
        programme: Programme,
        people: int,
        seed: int,
        habits: Habits | None = None,
        home_weighers: float = 2 / 3,
    ) -> None:
        self._programme, self._habits = programme, habits or Habits()
        rng, shape = np.random.default_rng(seed), (programme.days + 1, people)
        self._start_kg = _MEAN_KG * rng.lognormal(-0.016, 0.18, people)
        responds = rng.random(people) > _NON_RESPONDERS
        self._deficit = self._habits.deficit_kcal * responds * rng.lognormal(-0.125, 0.5, people)
        self._lapse = self._habits.lapse_per_day * rng.gamma(2, 0.5, people)
        lasting = rng.standard_t(6, people) * np.sqrt(4 / 6)
        self._surplus = self._habits.drift_kcal * (
            lasting + autoregressive(shape, _DRIFT_KEPT, rng)
        )
        self._change, self._restart, self._come, self._leave, self._weigh = rng.random((5, *shape))
        self._scale_error = rng.laplace(0, _SCALE_KG / np.sqrt(2), shape)
        self._weighs_at_home = rng.random(people) > 1 - home_weighers
        self._starts_on_diet = rng.random(people) < _START_ON_DIET

    @property
    def baseline_kg(self) -> Floats:
        return self._start_kg + self._scale_error[0]

    def simulate(self, offered: Sequence[Timing], goal_steps: Floats) -> LapsingPaths:
        days, people = goal_steps.shape
        booked, comes, on_diet, attending = np.zeros((4, days, people), bool)
        for person, contacts in enumerate(offered):
            booked[[day for day in days_of(contacts) if day < days], person] = True
        weights = np.tile(self._start_kg, (days + 1, 1))
        tissue, water, alone_days = np.zeros((3, people))
        dieting, stays, size = (
            self._starts_on_diet,
            np.ones(people, bool),
            self._start_kg / _MEAN_KG,
        )
        for day in range(days):
            comes[day] = stays & (self._come[day] < np.where(dieting, _COME_ON_DIET, _COME_LAPSED))
            seen = booked[day] & comes[day]
            alone_days = np.where(seen, 0, alone_days + 1)
            lapses = self._change[day] < self._lapse * alone_days / (alone_days + _SUPPORT_DAYS)
            restarts = self._restart[day] < np.where(seen, _RESTART_AT_CONTACT, _RESTART_ALONE)
            dieting = np.where(dieting, ~lapses, restarts)
            on_diet[day], attending[day] = dieting, stays
            surplus = size * (self._surplus[day] - self._deficit * dieting)
            tissue = tissue + KG_PER_KCAL * (surplus - _KCAL_PER_KG_LOST * tissue)
            water = water - _WATER_SETTLING * (
                water + _DIET_WATER_KG * (dieting & (self._deficit > 0))
            )
            weights[day + 1] += tissue + water
            losing = weights[day + 1] < (1 - _LOSING_SHARE) * self._start_kg
            stays = stays & (
                self._leave[day] > np.where(losing, _LEAVE_LOSING, _LEAVE_NOT_LOSING) / WEEK
            )
        return LapsingPaths(
            weights, goal_steps.copy(), register_of(offered, comes), on_diet, attending
        )

    def histories(self, offered: Sequence[Timing], goal_steps: Floats) -> list[History]:
        days, paths = len(goal_steps), self.simulate(offered, goal_steps)
        weighs = self._weigh[:days] < np.where(paths.on_diet, _WEIGH_ON_DIET, _WEIGH_LAPSED)
        readings = paths.weights_kg[:days] + self._scale_error[:days]
        return logged_histories(
            paths, readings, weighs & paths.attending & self._weighs_at_home, self._programme
        )
