"""What a cohort's records say about its programme: its strength, and its people in general."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ba_desktop.core.arrays import Floats, Ints
from ba_desktop.models.calibrated.dynamics import Drift, drift_scale
from ba_desktop.models.calibrated.parameters import Parameters
from ba_desktop.models.calibrated.traits import (
    DRIFT_LEVELS,
    EFFECTS,
    LEVELS,
    NOISE_LEVELS,
    effect_shares,
)
from ba_desktop.models.regression import BalancePosterior, Regression, normalised

_LOG_STRENGTHS = np.linspace(-1.8, 1.2, 21)
STRENGTHS = np.exp(_LOG_STRENGTHS)
_BALANCE_SCORES = np.linspace(-5, 5, 15)
_STRENGTH_DRIFT = 0.15
"""The sd that the logarithm of strength keeps however large the cohort: the weeks to come may
go better or worse than those so far."""
_TAIL_DEGREES = 5
"""The degrees of freedom of the Student's t distribution that a cohort's strength starts from."""
_SHARED_PERCENT = 0.5
"""The sd of what a whole cohort may gain or lose for a while, as over a holiday."""
_PRIOR_PEOPLE = 15
"""The built-in values count as this many participants."""
_ROUNDS, _ROUNDS_FOR_LEVELS = 4, 10


def strength_shares(typical: float, sd: float) -> Floats:
    """A log-normal distribution over `STRENGTHS`, whose mean is `typical`."""
    return normalised(-((_LOG_STRENGTHS - np.log(typical) + sd**2 / 2) ** 2) / (2 * sd**2))


@dataclass(frozen=True, eq=False)
class CohortValues:
    strength_shares: Floats
    """Over `STRENGTHS`, where 1 is the average published programme."""
    parameters: Parameters
    """With the cohort's own balance, its spread and its shares of the levels."""

    @staticmethod
    def expected(parameters: Parameters, typical_strength: float) -> CohortValues:
        """Before any weigh-in."""
        strengths = strength_shares(typical_strength, parameters.strength_sd)
        return CohortValues(strengths, parameters)

    @property
    def strength(self) -> float:
        return float(self.strength_shares @ STRENGTHS)

    def balances(self, regression: Regression, mean_kcal: float | None = None) -> BalancePosterior:
        """Each person's balance, in a cohort with this mean balance or else with its own."""
        sds = self.parameters.balance_sd_kcal * drift_scale(LEVELS[0], self.parameters)
        mean_kcal = self.parameters.balance_kcal if mean_kcal is None else mean_kcal
        return regression.given_prior(mean_kcal, sds)

    def likelihoods(self, balances: BalancePosterior) -> tuple[Floats, float]:
        """The chance of each person's weigh-ins and levels given β, as people by levels by sizes.

        Each person's are scaled to a largest of about 1. The log of the cohort's scale is second.
        """
        logs = balances.log_likelihood(EFFECTS)
        peaks = logs.max(axis=(1, 2), keepdims=True)
        level_shares = np.outer(self.parameters.drift_shares, self.parameters.noise_shares).reshape(
            -1, 1
        )
        return np.exp(logs - peaks) * level_shares + 1e-300, float(peaks.sum())


def learn(
    regression: Regression, attendance: Floats, last_days: Ints, expected: CohortValues
) -> CohortValues:
    """Strength and mean balance are learned together on a grid, since either explains early loss.

    The spread of balances and the shares of the levels follow by expectation-maximisation.
    `attendance` is the likelihood of each person's register, as people by sizes of β, and
    `last_days` has the day of each person's last weigh-in.
    """
    usual, people = expected.parameters, len(last_days)
    by_strength, trust = effect_shares(usual, STRENGTHS), _trust(last_days, usual)
    means_kcal = usual.balance_kcal + usual.programme_balance_sd_kcal * _BALANCE_SCORES
    first_sd = np.sqrt(max(usual.strength_sd**2 - _STRENGTH_DRIFT**2, 0.01))
    # A few published programmes did far worse or better than the rest, so the tails are heavy.
    scores = (_LOG_STRENGTHS - np.log(expected.strength) + first_sd**2 / 2) / first_sd
    log_prior = -(_TAIL_DEGREES + 1) / 2 * np.log1p(scores**2 / _TAIL_DEGREES)
    log_prior = log_prior - _BALANCE_SCORES[:, None] ** 2 / 2

    def log_evidence(cohort: CohortValues, mean_kcal: float) -> Floats:
        likelihoods, scale = cohort.likelihoods(cohort.balances(regression, mean_kcal))
        return np.log((likelihoods.sum(axis=1) * attendance) @ by_strength.T).sum(axis=0) + scale

    cohort = expected
    for _ in range(_ROUNDS):
        evidence = np.array([log_evidence(cohort, mean) for mean in means_kcal])
        joint = normalised(log_prior + trust * evidence, (0, 1))
        mean, strengths = float(joint.sum(axis=1) @ means_kcal), joint.sum(axis=0)
        balances = cohort.balances(regression, mean)
        weights = (
            cohort.likelihoods(balances)[0] * (attendance * (strengths @ by_strength))[:, None]
        )
        weights /= weights.sum(axis=(1, 2), keepdims=True)

        scales = drift_scale(LEVELS[0, :, None], usual)
        squares = trust * balances.mean_square_about(mean, weights / scales**2, EFFECTS).sum()
        squares += _PRIOR_PEOPLE * usual.balance_sd_kcal**2
        drift, noise = _level_shares(weights.sum(axis=2), cohort.parameters, usual)
        parameters = replace(
            usual,
            balance_kcal=mean,
            balance_sd_kcal=float(np.sqrt(squares / (trust * people + _PRIOR_PEOPLE))),
            drift_shares=drift,
            noise_shares=noise,
        )
        cohort = CohortValues(strengths, parameters)
    drifts = np.array([strength_shares(now, _STRENGTH_DRIFT) for now in STRENGTHS])
    return replace(cohort, strength_shares=cohort.strength_shares @ drifts)


def _trust(last_days: Ints, parameters: Parameters) -> float:
    """The power to which the cohort's likelihood is raised, for errors that its people share.

    However many people there are, their mean loss is then known no better than `_SHARED_PERCENT`.
    """
    variance = Drift.on_joining(parameters).on(last_days).variance.mean()
    return float(1 / (1 + len(last_days) * _SHARED_PERCENT**2 / variance))


def _level_shares(
    chances: Floats, assumed: Parameters, usual: Parameters
) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """The cohort's shares of the drift levels and of the noise levels, which are independent.

    `chances` is people by `LEVELS`, and was worked out under the `assumed` shares.
    """
    drift, noise = np.array(assumed.drift_shares), np.array(assumed.noise_shares)
    likelihoods = chances.reshape(-1, len(DRIFT_LEVELS), len(NOISE_LEVELS)) / np.outer(drift, noise)
    for _ in range(_ROUNDS_FOR_LEVELS):
        joint = likelihoods * np.outer(drift, noise)
        counts = np.sum(joint / joint.sum(axis=(1, 2), keepdims=True), axis=0)
        drift = counts.sum(axis=1) + _PRIOR_PEOPLE * np.array(usual.drift_shares)
        noise = counts.sum(axis=0) + _PRIOR_PEOPLE * np.array(usual.noise_shares)
        drift, noise = drift / drift.sum(), noise / noise.sum()
    return tuple(drift.tolist()), tuple(noise.tolist())
