"""Diabetes averted by a difference in weight. docs/grants.md describes the model.

Each month a person is at risk, has diabetes, or has died. Each kg by which they weigh less than
they would have with no programme lowers the month's risk of diabetes by the same proportion.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.design.results import Likely
from ba_desktop.design.scenarios import stratified_normals
from ba_desktop.design.staffing import MONTH_DAYS
from ba_desktop.grant.terms import LONGEST_HEALTH_YEARS, HealthInputs

_MONTHS = 12 * LONGEST_HEALTH_YEARS
_DRAWS_IN_A_SCENARIO = 10
DOUBT = {
    "yearly_incidence": 0.25,
    "risk_reduction_per_kg": 0.25,
    "regain_per_year": 0.15,
    "cost_of_diabetes": 0.25,
    "utility_lost": 0.6,
    "yearly_deaths": 0.4,
}
"""The sd of each input's logarithm. They are assumptions, set to span the published figures."""


class WeightDifference(NamedTuple):
    """How many kg less people weigh than with no programme."""

    daily_kg: Floats
    """Scenarios by mornings, for as long as it is simulated."""
    end_day: int
    """The programme's last. Later regain is a share of the difference on that day."""

    def monthly(self, regain_per_year: Floats) -> Floats:
        """Months by runs, which take the scenarios in turn. It is followed until it is gone."""
        daily = np.resize(self.daily_kg, (len(regain_per_year), self.daily_kg.shape[1])).T
        days, last = (np.arange(_MONTHS) + 0.5) * MONTH_DAYS, len(daily) - 1
        years_on = np.maximum(days - last, 0)[:, None] / 365.25
        regained = years_on * regain_per_year * daily[self.end_day]
        return np.maximum(daily[np.minimum(days, last).astype(int)] - regained, 0)


class HealthCourse(NamedTuple):
    """One person's totals to each year's end, as years by runs. The last two are discounted."""

    cases: Floats
    years_at_risk: Floats
    qalys: Floats
    medical_cost: Floats


def courses(
    inputs: HealthInputs, difference: WeightDifference, scores: Floats | None = None
) -> tuple[HealthCourse, HealthCourse]:
    """With no programme, and with it. There is a run for each scenario, or each row of `scores`.

    `scores` has a standard normal column for each input in `DOUBT`.
    """
    scores = np.zeros((len(difference.daily_kg), len(DOUBT))) if scores is None else scores
    drawn = {
        name: getattr(inputs, name) * np.exp(sd * column)
        for (name, sd), column in zip(DOUBT.items(), scores.T, strict=True)
    }

    def monthly_rate(yearly_share: Floats) -> Floats:
        return -np.log1p(-np.minimum(yearly_share, 0.95)) / 12

    kg = difference.monthly(drawn["regain_per_year"])
    ratios = np.stack(
        [np.ones_like(kg), (1 - np.minimum(drawn["risk_reduction_per_kg"], 0.9)) ** kg], 1
    )
    onset = -np.expm1(-monthly_rate(drawn["yearly_incidence"]) * ratios)
    surviving = np.exp(-monthly_rate(drawn["yearly_deaths"]))
    surviving_with_diabetes = surviving**inputs.death_ratio

    at_risk, with_diabetes = np.ones_like(onset), np.zeros_like(onset)
    for month in range(1, _MONTHS):
        new = at_risk[month - 1] * onset[month - 1]
        at_risk[month] = (at_risk[month - 1] - new) * surviving
        with_diabetes[month] = (with_diabetes[month - 1] + new) * surviving_with_diabetes
    years = (1 + inputs.discount_percent / 100) ** -(np.arange(_MONTHS)[:, None, None] / 12) / 12
    quality = inputs.utility * (at_risk + with_diabetes) - drawn["utility_lost"] * with_diabetes
    monthly = (
        at_risk * onset,
        at_risk / 12,
        years * quality,
        years * with_diabetes * drawn["cost_of_diabetes"],
    )
    totals = np.cumsum(monthly, axis=1)[:, 11::12]
    return HealthCourse(*totals[:, :, 0]), HealthCourse(*totals[:, :, 1])


class HealthGain(NamedTuple):
    """For all the starters, over so many years from each one's start, against no programme."""

    years: int
    cases_without: float
    cases_averted: Likely
    qalys_gained: Likely
    medical_savings: Likely
    cost_per_case: float | None
    """The programme's cost for each case averted."""
    cost_per_qaly: float | None
    """Its cost less the medical savings, for each QALY. It is negative if they are the larger."""


@dataclass(frozen=True, eq=False)
class HealthForecast:
    inputs: HealthInputs
    starters: float
    cost: float
    expected: tuple[HealthCourse, HealthCourse]
    """With no programme and with it, at the inputs as they are given."""
    possible: tuple[HealthCourse, HealthCourse]
    """The same, with the inputs' doubt."""

    @staticmethod
    def of(
        inputs: HealthInputs, difference: WeightDifference, starters: float, cost: float, seed: int
    ) -> HealthForecast:
        runs = _DRAWS_IN_A_SCENARIO * len(difference.daily_kg)
        possible = courses(inputs, difference, stratified_normals(runs, len(DOUBT), seed))
        return HealthForecast(inputs, starters, cost, courses(inputs, difference), possible)

    def over(self, years: int) -> HealthGain:
        def likely(figure: str, sign: int) -> Likely:
            expected, possible = (
                sign * self.starters * (getattr(aided, figure) - getattr(alone, figure))[years - 1]
                for alone, aided in (self.expected, self.possible)
            )
            return Likely.of(expected.mean(), possible)

        cases, qalys, savings = likely("cases", -1), likely("qalys", 1), likely("medical_cost", -1)
        return HealthGain(
            years,
            self.starters * float(self.expected[0].cases[years - 1].mean()),
            cases,
            qalys,
            savings,
            self.cost / cases.mean if cases.mean > 0 else None,
            (self.cost - savings.mean) / qalys.mean if qalys.mean > 0 else None,
        )

    @property
    def payback_year(self) -> int | None:
        """The first by whose end the savings equal the cost, if any of those modelled does."""
        alone, aided = self.expected
        savings = self.starters * (alone.medical_cost - aided.medical_cost).mean(axis=1)
        repaid = np.flatnonzero((savings >= self.cost) & (savings > 0))
        return int(repaid[0]) + 1 if len(repaid) else None


def fall_in_incidence(
    alone: HealthCourse, aided: HealthCourse, last_year: int, first_year: int = 1
) -> float:
    """The share by which the programme lowers cases for each year at risk, in these years."""

    def rate(course: HealthCourse) -> float:
        cases, years = (np.diff(part.mean(axis=1), prepend=0) for part in course[:2])
        chosen = slice(first_year - 1, last_year)
        return float(cases[chosen].sum() / years[chosen].sum())

    return 1 - rate(aided) / rate(alone) if rate(alone) else 0.0
