"""Weigh-ins as a regression on a person's two lasting unknowns, which both models share.

    residual = effect × (response to contacts) + balance × (response to a kcal a day) + noise

The noise is correlated, and each model accounts for that in its own way. What is left is a few
inner products, from which any prior on the two unknowns gives a posterior at almost no cost.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ba_desktop.core.arrays import Floats


def normalised(log_weights: Floats, axis: int | tuple[int, ...] = -1) -> Floats:
    """Probabilities in proportion to `exp(log_weights)`."""
    weights = np.exp(log_weights - log_weights.max(axis=axis, keepdims=True))
    return weights / weights.sum(axis=axis, keepdims=True)


class BalancePosterior(NamedTuple):
    """Given an effect β, the balance is normal with mean `kcal + β × per_effect_kcal`.

    With it integrated out, −2 × the log-likelihood is `constant + linear β + quadratic β²`.
    """

    kcal: Floats
    per_effect_kcal: Floats
    variance: Floats
    constant: Floats
    linear: Floats
    quadratic: Floats

    def log_likelihood(self, effects: Floats) -> Floats:
        """At each of the `effects`, along a new last axis."""
        varying = (self.linear[..., None] + self.quadratic[..., None] * effects) * effects
        return -(self.constant[..., None] + varying) / 2

    def mean(self, weights: Floats, effects: Floats) -> Floats:
        """Each person's mean balance, for `weights` of people by levels by effects."""
        by_level = weights.sum(axis=2) * self.kcal + weights @ effects * self.per_effect_kcal
        return by_level.sum(axis=1)

    def mean_square_about(self, centre: float, weights: Floats, effects: Floats) -> Floats:
        share, first, second = (weights @ effects**power for power in range(3))
        off, slope = self.kcal - centre, self.per_effect_kcal
        by_level = share * (off**2 + self.variance) + 2 * first * off * slope + second * slope**2
        return by_level.sum(axis=1)


class Regression(NamedTuple):
    """Products xᵀ Σ⁻¹ y of the three series, where Σ is the noise's covariance.

    Each field is people by levels of noise.
    """

    residual_squared: Floats
    residual_by_effect: Floats
    residual_by_balance: Floats
    effect_squared: Floats
    effect_by_balance: Floats
    balance_squared: Floats
    log_determinant: Floats
    """Of Σ."""

    @staticmethod
    def of(products: Floats, log_determinant: Floats) -> Regression:
        """From 3 × 3 matrices of the series in the order residual, effect, balance."""
        upper = np.moveaxis(products[..., *np.triu_indices(3)], -1, 0)
        return Regression._make([*upper, log_determinant])

    @staticmethod
    def joined(parts: Sequence[Regression]) -> Regression:
        return Regression._make(np.concatenate(field) for field in zip(*parts, strict=True))

    def given_prior(self, mean_kcal: float, sd_kcal: float | Floats) -> BalancePosterior:
        """The posterior of the balance, under a normal prior whose sd may differ by level."""
        precision = sd_kcal**-2
        variance = 1 / (self.balance_squared + precision)
        kcal = variance * (self.residual_by_balance + precision * mean_kcal)
        slope = -variance * self.effect_by_balance
        misfit = self.residual_squared + precision * mean_kcal**2 - kcal**2 / variance
        return BalancePosterior(
            kcal=kcal,
            per_effect_kcal=slope,
            variance=variance,
            constant=misfit - np.log(variance * precision) + self.log_determinant,
            linear=-2 * (self.residual_by_effect + kcal * slope / variance),
            quadratic=self.effect_squared - slope**2 / variance,
        )
