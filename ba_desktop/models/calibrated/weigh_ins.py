"""What a batch of people's weigh-ins say: first as a regression, and then as a path for each."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.models.calibrated import dynamics, kalman, progress
from ba_desktop.models.calibrated.belief import PastWeight
from ba_desktop.models.calibrated.traits import DRIFT_LEVELS, EFFECTS, LEVELS
from ba_desktop.models.calibrated.transitions import Transitions
from ba_desktop.models.regression import BalancePosterior
from ba_desktop.programme.history import History


class PersonPath(NamedTuple):
    past: PastWeight
    drift: dynamics.Drift
    progress: Floats
    """In yesterday's week, after the contacts so far."""
    trend: Floats
    """The mean weight in percent on each morning to today, held level from the last weigh-in."""


class WeighIns:
    def __init__(self, histories: Sequence[History], transitions: Transitions) -> None:
        self._histories, self._parameters = histories, transitions.parameters
        self._last_days = np.array([history.weighed_days[-1] for history in histories])
        yesterday, days = max(history.today for history in histories) - 1, self._last_days.max()
        attended = _contacts_attended(histories, transitions, progress.week_of(yesterday) + 1)
        self._progress = progress.through_weeks(attended, self._parameters)
        self._losses = progress.daily_loss(self._progress, yesterday)

        self._series = np.full((days + 1, 3, len(histories)), np.nan)
        percent, per_effect, per_balance = self._series.transpose(1, 0, 2)
        for person, history in enumerate(histories):
            weighed = history.weighed_days
            percent[weighed, person] = 100 * (history.weights_kg[weighed] / history.first_kg - 1)
        per_effect[:] = -self._losses[: days + 1]
        per_balance[:] = dynamics.weight_response(np.ones(days), self._parameters)[:, None]
        self._stray = kalman.stray_variance(
            percent - self._parameters.effect_kcal * per_effect, self._parameters
        )
        self._filtered = kalman.filter_levels(
            self._series, self._stray, self._last_days, self._parameters
        )
        self.regression = self._filtered.regression

    def paths(self, weights: Floats, balance: BalancePosterior) -> list[PersonPath]:
        """`weights` is each person's posterior, as people by levels by sizes of β."""
        by_level, effect = weights.sum(axis=2), weights.sum(axis=1) @ EFFECTS
        levels = np.vstack([LEVELS[0] @ by_level.T, np.sqrt(LEVELS[1:] ** 2 @ by_level.T)])
        percent, per_effect, per_balance = self._series.transpose(1, 0, 2)
        explained = effect * per_effect + balance.mean(weights, EFFECTS) * per_balance
        smoothed = kalman.smooth(percent - explained, self._stray, levels, self._parameters)
        states, per_effects, covariances = self._last_states(weights, balance)
        paths = []
        for person, history in enumerate(self._histories):
            last = int(self._last_days[person])
            drift = dynamics.Drift(
                self._parameters,
                last,
                states[person],
                per_effects[person],
                covariances[person],
                *dynamics.noise_variances(by_level[person].reshape(len(DRIFT_LEVELS), -1).sum(0)),
            )
            # The past is smoothed at the mean level, so it is eased onto the mixture's last value.
            by_drift = weights[person].reshape(len(DRIFT_LEVELS), -1, len(EFFECTS)).sum(axis=1)
            slopes = drift.per_effect[:, 0] + per_effect[last, person]
            last_value = np.sum(by_drift * (drift.state[:, :1] + np.outer(slopes, EFFECTS)))
            trend = smoothed.weight[: last + 1, person] + explained[: last + 1, person]
            trend += (last_value - trend[-1]) * dynamics.FAST_KEPT ** np.arange(last, -1, -1)
            variance = smoothed.variance[:last, person] + dynamics.WEEK_NOISE_PERCENT**2
            paths.append(
                PersonPath(
                    PastWeight(trend[:-1], variance, self._losses[: history.today, person].copy()),
                    drift,
                    self._progress[progress.week_of(history.today - 1), person].copy(),
                    np.append(trend, np.full(history.today - last, trend[-1])),
                )
            )
        return paths

    def _last_states(
        self, weights: Floats, balance: BalancePosterior
    ) -> tuple[Floats, Floats, Floats]:
        """Each person's state at their last weigh-in as `Drift` holds it, over all noise levels."""
        people = np.arange(len(weights))
        filtered = np.pad(self._filtered.means, ((0, 0), (0, 0), (0, 1), (0, 0)))
        # The filter takes each regressor for data, so what it makes of one is taken off again.
        data, by_effect, by_balance = np.moveaxis(filtered * [1, -1, -1], -1, 0)
        by_balance[:, :, 0] += self._series[self._last_days, 2, people][:, None]
        by_balance[:, :, -1] = 1
        state = data + balance.kcal[..., None] * by_balance
        per_effect = by_effect + balance.per_effect_kcal[..., None] * by_balance
        covariance = np.pad(self._filtered.covariance, ((0, 0), (0, 0), (0, 1), (0, 1)))
        covariance += balance.variance[..., None, None] * _outer(by_balance)

        shares = weights.sum(axis=2).reshape(len(people), len(DRIFT_LEVELS), -1) + 1e-300
        shares /= shares.sum(axis=2, keepdims=True)

        def averaged(values: Floats) -> Floats:
            by_noise = values.reshape(*shares.shape, *values.shape[2:])
            return np.einsum("pdn,pdn...->pd...", shares, by_noise)

        typical = state + (weights.sum(axis=1) @ EFFECTS)[:, None, None] * per_effect
        between_levels = averaged(_outer(typical)) - _outer(averaged(typical))
        return averaged(state), averaged(per_effect), averaged(covariance) + between_levels


def _contacts_attended(
    histories: Sequence[History], transitions: Transitions, weeks: int
) -> Floats:
    """In typical contacts, as weeks by people. One that nobody marked may have been held."""
    attended, kinds = np.zeros((weeks, len(histories))), transitions.programme.contacts
    for person, history in enumerate(histories):
        held, _, unmarked = history.attendance
        for contacts, chance in ((held, 1.0), (unmarked, transitions.attendance)):
            for day, kind, _ in contacts:
                if day < history.today:
                    attended[progress.week_of(day), person] += chance * kinds[kind].effect
    return attended


def _outer(vectors: Floats) -> Floats:
    return vectors[..., :, None] * vectors[..., None, :]
