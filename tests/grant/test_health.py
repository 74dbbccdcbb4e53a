"""The diabetes model, against closed forms, simulated individuals and published figures."""

import numpy as np
import pytest

from ba_desktop.grant.health import HealthForecast, WeightDifference, courses
from ba_desktop.grant.health_checks import published_falls
from ba_desktop.grant.terms import HealthInputs

NO_DEATHS = HealthInputs(yearly_deaths=0, discount_percent=0, regain_per_year=1e-9)


def steady(kg):
    return WeightDifference(np.full((40, 366), float(kg)), 365)


def test_a_steady_difference_gives_the_closed_form():
    gain = HealthForecast.of(NO_DEATHS, steady(3), 100, 50_000, 0).over(10)
    rates = -np.log(0.95) * np.array([1, 0.84**3])
    without, aided = 100 * -np.expm1(-10 * rates)
    years_with_diabetes = 100 * (10 + np.expm1(-10 * rates) / rates)
    years_averted = -np.diff(years_with_diabetes)[0]
    assert (gain.cases_without, gain.cases_averted.mean) == pytest.approx(
        (without, without - aided)
    )
    assert gain.medical_savings.mean == pytest.approx(2671 * years_averted, rel=0.01)
    assert gain.qalys_gained.mean == pytest.approx(0.05 * years_averted, rel=0.01)
    assert gain.cost_per_case == pytest.approx(50_000 / (without - aided))


def test_deaths_and_discounting_agree_with_simulated_individuals():
    rng, people = np.random.default_rng(0), 400_000
    onset, death = (rng.exponential(-1 / np.log(1 - p), people) for p in (0.05, 0.03))
    is_case = onset < np.minimum(death, 10)
    death = np.where(is_case, onset + (death - onset) / 1.7, death)

    def discounted(years):
        return (1 - 1.03 ** -np.minimum(years, 10)) / np.log(1.03)

    with_diabetes = np.mean(is_case * (discounted(death) - discounted(onset)))
    alone, _ = courses(HealthInputs(yearly_deaths=0.03), steady(0))
    assert alone.cases[9, 0] == pytest.approx(is_case.mean(), rel=0.01)
    assert alone.medical_cost[9, 0] == pytest.approx(2671 * with_diabetes, rel=0.02)
    qalys = 0.806 * discounted(death).mean() - 0.05 * with_diabetes
    assert alone.qalys[9, 0] == pytest.approx(qalys, rel=0.01)


def test_no_difference_in_weight_averts_nothing():
    health = HealthForecast.of(HealthInputs(), steady(0), 100, 50_000, 0)
    gain = health.over(10)
    assert (gain.cases_averted, gain.cost_per_case, health.payback_year) == ((0, 0, 0), None, None)


def test_the_model_comes_near_the_published_falls_in_incidence():
    trial, routine = published_falls(HealthInputs())
    assert trial == pytest.approx([0.58, 0.34, 0.27], abs=0.05)
    assert 0.12 < routine < 0.42


def test_the_payback_year_is_the_first_whose_savings_cover_the_cost(forecast_with):
    forecast = forecast_with()
    health, year = forecast.health, forecast.health.payback_year
    before, after = (health.over(years).medical_savings.mean for years in (year - 1, year))
    assert before < forecast.money.cost.sum() <= after
    assert forecast_with(health=HealthInputs(cost_of_diabetes=0)).health.payback_year is None


def test_doubt_about_the_inputs_widens_the_ranges_and_discounting_spares_cases(forecast_with):
    low, high = HealthForecast.of(NO_DEATHS, steady(3), 100, 1, 0).over(5).cases_averted[1:]
    assert high > 1.5 * low
    usual, steep = (
        forecast_with(health=HealthInputs(discount_percent=rate)).health.over(10) for rate in (3, 9)
    )
    assert steep.cases_averted == usual.cases_averted
    assert steep.medical_savings.mean < 0.8 * usual.medical_savings.mean
