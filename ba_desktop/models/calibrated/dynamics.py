"""How weight would move with no programme, in percent of the first weigh-in.

weight′ = kept × weight + (balance + slow drift + fast drift) × percent per kcal
weigh-in = weight − the programme's loss + water + the scale's error
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ba_desktop.core.arrays import Floats, Ints
from ba_desktop.models.calibrated.parameters import TYPICAL_KG, Parameters
from ba_desktop.models.calibrated.traits import DRIFT_LEVELS, NOISE_LEVELS
from ba_desktop.programme.physiology import KG_PER_KCAL, WEIGHT_KEPT

PERCENT_PER_KCAL = 100 * KG_PER_KCAL / TYPICAL_KG
SLOW_KEPT = 0.5 ** (1 / 730)
FAST_KEPT = 0.96
WATER_PERCENT, WATER_KEPT = 0.53, 0.7
SCALE_PERCENT = 0.3
WEEK_NOISE_PERCENT = 0.3
"""Water and the scale leave this much doubt even in a week's typical weigh-in."""
LAST_DAY = 1100
"""The furthest that the model looks ahead."""


def weight_kept(parameters: Parameters) -> float:
    """The share of a change in weight that is left a day later."""
    return WEIGHT_KEPT - KG_PER_KCAL * parameters.pull_kcal_per_kg


def weight_response(kcal: Floats, parameters: Parameters) -> Floats:
    """Each morning's weight for these daily surpluses, which run along the last axis.

    There is one more morning than days.
    """
    decay = weight_kept(parameters) ** np.arange(kcal.shape[-1])
    response = np.zeros((*kcal.shape[:-1], kcal.shape[-1] + 1))
    response[..., 1:] = PERCENT_PER_KCAL * decay * np.cumsum(kcal / decay, axis=-1)
    return response


def noise_variances(shares: Floats | Sequence[float]) -> tuple[float, float]:
    """Given the chance of each noise level: the fast drift's multiplier squared, and the variance
    of one weigh-in's error.
    """
    fast_squared, error_squared = (np.asarray(shares) @ NOISE_LEVELS**2).tolist()
    return fast_squared, error_squared * (WATER_PERCENT**2 + SCALE_PERCENT**2)


def drift_scale(levels: Floats | Ints, parameters: Parameters) -> Floats:
    """The multiplier of the balance's sd and of the slow drift's, at these drift levels."""
    return np.power(parameters.drift_ratio, levels)


class DriftOnDays(NamedTuple):
    """Days by drift levels. Given β, weight is normal with mean `percent + β × per_effect`."""

    percent: Floats
    per_effect: Floats
    variance: Floats


@dataclass(frozen=True, eq=False)
class Drift:
    """What is known of one person's drift on `first_day`, at each drift level.

    A state is (weight, slow drift, fast drift, balance). Its mean depends on β, because what the
    programme did not take off a weigh-in, the drift must have.
    """

    parameters: Parameters
    first_day: int
    state: Floats
    per_effect: Floats
    covariance: Floats
    fast_squared: float
    """The mean square of their multiplier of the fast drift."""
    weigh_in_variance: float
    """The variance of the error in one of their weigh-ins."""

    @staticmethod
    def on_joining(parameters: Parameters) -> Drift:
        state, per_effect = np.zeros((2, len(DRIFT_LEVELS), 4))
        state[:, -1] = parameters.balance_kcal
        scale = drift_scale(DRIFT_LEVELS, parameters)
        fast_squared, weigh_in_variance = noise_variances(parameters.noise_shares)
        parts = np.broadcast_arrays(
            weigh_in_variance,
            (scale * parameters.slow_drift_kcal) ** 2,
            fast_squared * parameters.fast_drift_kcal**2,
            (scale * parameters.balance_sd_kcal) ** 2,
        )
        covariance = np.column_stack(parts)[:, :, None] * np.eye(4)
        return Drift(parameters, 0, state, per_effect, covariance, fast_squared, weigh_in_variance)

    def on(self, days: Ints) -> DriftOnDays:
        """The forecast for a week's typical weigh-in on these days, from `first_day` on."""
        ahead = propagation(self.parameters)
        elapsed = days - self.first_day
        loadings = ahead.loadings[elapsed]
        known = ((loadings @ self.covariance) * loadings).sum(axis=-1).T
        to_come = ahead.slow_variance[elapsed] + self.fast_squared * ahead.fast_variance[elapsed]
        variance = known + to_come + WEEK_NOISE_PERCENT**2
        return DriftOnDays(loadings @ self.state.T, loadings @ self.per_effect.T, variance)

    def at_weigh_ins(self, days: Ints) -> DriftOnDays:
        """The same for a single weigh-in on each of these days."""
        typical = self.on(days)
        error = self.weigh_in_variance - WEEK_NOISE_PERCENT**2
        return typical._replace(variance=typical.variance + error)


class Propagation(NamedTuple):
    """What becomes of a state, n days on, for each n."""

    loadings: Floats
    """Days by the four parts of a state: the weight for each unit of that part."""
    slow_variance: Floats
    """Days by drift levels: what the slow drift to come adds to the variance of the weight."""
    fast_variance: Floats
    """A column of the same for the fast drift, at a multiplier of 1."""


@lru_cache(maxsize=64)
def propagation(parameters: Parameters) -> Propagation:
    days = np.arange(LAST_DAY + 1)
    slow, fast, balance = weight_response(
        np.power.outer([SLOW_KEPT, FAST_KEPT, 1], days[:-1]), parameters
    )

    def added(response: Floats, sd_kcal: Floats | float, kept: float) -> Floats:
        return (1 - kept**2) * np.outer(np.cumsum(response**2) - response**2, sd_kcal**2)

    return Propagation(
        np.column_stack([weight_kept(parameters) ** days, slow, fast, balance]),
        added(slow, parameters.slow_drift_kcal * drift_scale(DRIFT_LEVELS, parameters), SLOW_KEPT),
        added(fast, parameters.fast_drift_kcal, FAST_KEPT),
    )
