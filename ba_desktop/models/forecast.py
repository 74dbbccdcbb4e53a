"""Where a participant is heading under a plan, with a likely range and a chance."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from ba_desktop.core.arrays import Floats

QUANTILES = (0.1, 0.5, 0.9)
"""The low end of a likely range, the median and the high end."""
ROUNDING_SHARE = 1e-6
"""From 200 to 190 lb is 5%, whatever converting to kg does to the last decimals."""
_NORMAL_SCORES = np.array([-1.2816, 0.0, 1.2816])
_GRID = np.linspace(-2.5, 2.5, 31)


class FinalWeight(NamedTuple):
    """The final weight under each of several plans, as a mixture of normals.

    The arrays broadcast to plans by scenarios by sizes of the person's response.
    """

    probabilities: Floats
    means_kg: Floats
    sds_kg: Floats

    def expected(self, values: Floats) -> Floats:
        """For each plan, the mean of something that has a value in each part of the mixture."""
        return (self.probabilities * values).sum(axis=(1, 2))


class StepForecast(NamedTuple):
    """What a plan's step goals bring, up to the morning of `end_day`."""

    end_day: int
    daily: Floats
    """The steps of each day from day 0."""
    change_kg: Floats
    """The weight change, as mornings from today by samples."""


class ByStrength(NamedTuple):
    """One person's outcome at each strength that the programme may have, which all people share."""

    probabilities: Floats
    chance: Floats
    mean_kg: Floats
    variance: Floats

    @staticmethod
    def known(probabilities: Floats, kg: float, target_kg: float) -> ByStrength:
        """A weight that is already settled."""
        figures = kg * (1 - ROUNDING_SHARE) <= target_kg, kg, 0
        return ByStrength(probabilities, *(np.full(len(probabilities), x, float) for x in figures))

    @property
    def expected_chance(self) -> float:
        return float(self.probabilities @ self.chance)

    @property
    def expected_kg(self) -> float:
        return float(self.probabilities @ self.mean_kg)


@dataclass(frozen=True, eq=False)
class Forecast:
    """A value for each morning from day 0 to the end: the fit up to today, then the forecast.

    `kg` is the median, and `low_kg` and `high_kg` bound 80%. `steps` has one entry a day.
    """

    low_kg: Floats
    kg: Floats
    high_kg: Floats
    steps: Floats
    chance: float
    """Of ending at the target or below."""
    by_strength: ByStrength
    """The weight on the last day, whether or not they are weighed then."""
    recorded: ByStrength
    """The last weight that will be recorded for them, which is what a clinic reports."""

    @property
    def mean_final_kg(self) -> float:
        return self.by_strength.expected_kg

    @staticmethod
    def of(
        mean_kg: Floats,
        variance: Floats,
        final: FinalWeight,
        first_day: int,
        target_kg: float,
        steps: Floats,
    ) -> Forecast:
        """From each morning's mean and variance, and the last morning's whole mixture.

        The last quantiles are the mixture's own. From `first_day`, mornings take on its skew.
        The person is taken to be weighed on the last day.
        """
        probabilities, means, sds = np.broadcast_arrays(*final)
        likely, sd, mornings = probabilities > 1e-7, np.sqrt(variance), len(mean_kg)
        points = np.append(mean_kg[-1] + sd[-1] * _GRID, target_kg)[:, None]
        below = ndtr((points - means[likely]) / sds[likely]) @ probabilities[likely]
        skew = np.interp(QUANTILES, below[:-1], _GRID) - _NORMAL_SCORES
        onset = np.clip(1 - np.arange(mornings)[::-1] / max(mornings - first_day, 1), 0, 1)
        low, kg, high = mean_kg + sd * (_NORMAL_SCORES[:, None] + skew[:, None] * np.sqrt(onset))
        one_strength = ByStrength(np.ones(1), below[-1:], mean_kg[-1:].copy(), variance[-1:].copy())
        return Forecast(low, kg, high, steps, float(below[-1]), one_strength, one_strength)
