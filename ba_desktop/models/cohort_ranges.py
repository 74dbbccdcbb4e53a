"""Likely ranges for a cohort's totals.

People's outcomes are not independent: if the programme proves weak, all of them do worse.
"""

from __future__ import annotations

from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from ba_desktop.core.arrays import Floats
from ba_desktop.models.forecast import QUANTILES, ByStrength


class CohortRanges(NamedTuple):
    """Each holds 80%."""

    successes: tuple[float, float]
    mean_loss_percent: tuple[float, float]

    @staticmethod
    def of(people: Sequence[tuple[ByStrength, float]]) -> CohortRanges:
        """From each person's outcome and baseline weight."""
        outcomes = np.array([outcome for outcome, _ in people])
        probabilities, chance, mean_kg, variance = outcomes.transpose(1, 0, 2)
        baseline_kg, strengths = np.array([[kg] for _, kg in people]), probabilities[0]
        low, high = _range(strengths, chance.sum(axis=0), (chance * (1 - chance)).sum(axis=0))
        loss = 100 * (1 - mean_kg / baseline_kg).mean(axis=0)
        loss_variance = (variance * (100 / baseline_kg / len(people)) ** 2).sum(axis=0)
        return CohortRanges(
            (max(low, 0), min(high, len(people))), _range(strengths, loss, loss_variance)
        )


class CohortForecast(NamedTuple):
    successes: float
    mean_loss_percent: float
    ranges: CohortRanges

    @staticmethod
    def of(people: Sequence[tuple[ByStrength, float]]) -> CohortForecast:
        """From each person's outcome and baseline weight."""
        return CohortForecast(
            sum(outcome.expected_chance for outcome, _ in people),
            fmean(100 * (1 - outcome.expected_kg / kg) for outcome, kg in people),
            CohortRanges.of(people),
        )


def _range(probabilities: Floats, means: Floats, variances: Floats) -> tuple[float, float]:
    """The 10th and 90th percentiles of a mixture of normals."""
    sds = np.sqrt(variances + 1e-12)
    points = np.linspace((means - 2 * sds).min(), (means + 2 * sds).max(), 400)
    below = ndtr((points[:, None] - means) / sds) @ probabilities
    low, _, high = np.interp(QUANTILES, below, points).tolist()
    return low, high
