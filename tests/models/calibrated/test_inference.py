"""The filter against dense linear algebra, and the posterior against simulated people."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import multivariate_normal

from ba_desktop.core.task import OneThread
from ba_desktop.models.calibrated import dynamics, kalman, traits
from ba_desktop.models.calibrated.cohort import CalibratedCohort
from ba_desktop.models.calibrated.model import CalibratedModel
from ba_desktop.models.calibrated.newcomer import newcomer
from ba_desktop.models.calibrated.transitions import LEFT
from ba_desktop.models.cohort_ranges import CohortRanges
from ba_desktop.models.forecasting import forecast
from ba_desktop.programme.contact import on_days
from ba_desktop.programme.history import Attendance, History
from ba_desktop.programme.physiology import Physiology
from ba_desktop.programme.plan import Plan
from ba_desktop.programme.programme import PAPER_TRIAL
from ba_desktop.programme.weeks import read_weeks
from tests.benchmarks import own_people

MODEL = CalibratedModel()
PARAMETERS = MODEL.parameters
YEAR = PAPER_TRIAL.changed(days=365)
CLASSES = on_days(7 * week for week in read_weeks("0-15, 26-46/4"))


def covariances(days, drift, fast, noise):
    """Of the true weights, and of the readings' errors, built directly from the equations."""
    lag = np.subtract.outer(np.arange(days), np.arange(days))
    kept = dynamics.weight_kept(PARAMETERS)
    per_kcal = np.tril(dynamics.PERCENT_PER_KCAL * kept ** (lag - 1.0), -1)
    intake = (
        PARAMETERS.slow_drift_kcal * PARAMETERS.drift_ratio**drift
    ) ** 2 * dynamics.SLOW_KEPT ** abs(lag)
    intake += (fast * PARAMETERS.fast_drift_kcal) ** 2 * dynamics.FAST_KEPT ** abs(lag)
    start = 2.0 * kept ** np.arange(days)
    water = dynamics.WATER_PERCENT**2 * dynamics.WATER_KEPT ** abs(lag)
    errors = noise**2 * (water + dynamics.SCALE_PERCENT**2 * (lag == 0))
    return np.outer(start, start) + per_kcal @ intake @ per_kcal.T, errors


def test_the_filter_and_the_smoother_equal_dense_gaussian_conditioning():
    rng, days = np.random.default_rng(0), 40
    series, seen = rng.normal(size=(days, 3, 1)), np.flatnonzero(rng.random(days) < 0.4)
    series[np.setdiff1d(np.arange(days), seen), 0] = np.nan
    no_strays, among = np.zeros((days, 1)), np.ix_(seen, seen)
    regression = kalman.filter_levels(series, no_strays, seen[-1:], PARAMETERS).regression
    data, effect, balance = series[seen, :, 0].T
    likelihood = regression.given_prior(0.3, 2.0).log_likelihood(np.array([0.7]))[0, :, 0]
    for level, pair in enumerate(traits.LEVELS.T):
        weights, errors = covariances(days, *pair)
        total = (weights + errors)[among]
        direct = multivariate_normal(
            0.7 * effect + 0.3 * balance, total + 4 * np.outer(balance, balance)
        )
        assert likelihood[level] - len(seen) * np.log(2 * np.pi) / 2 == pytest.approx(
            direct.logpdf(data)
        )
        smoothed = kalman.smooth(series[:, 0], no_strays, pair, PARAMETERS)
        gain = weights[:, seen] @ np.linalg.inv(total)
        assert smoothed.weight[:, 0] == pytest.approx(gain @ data)
        assert smoothed.variance[:, 0] == pytest.approx(np.diag(weights - gain @ weights[seen]))


def history(kg_by_day, today, held=(), missed=()):
    weights, gaps = np.full((2, today), np.nan)
    weights[list(kg_by_day)] = list(kg_by_day.values())
    attendance = Attendance(on_days(held), on_days(missed))
    return History(weights, gaps, gaps, attendance, kg_by_day[0], Physiology.of(kg_by_day[0]))


def chance_held(belief, contacts):
    (chance,) = belief.shares_held(belief.course(contacts)).values()
    return chance


def belief_of(*arguments, programme=YEAR, **marks):
    return MODEL.infer([history(*arguments, **marks)], programme, OneThread()).beliefs[0]


def ahead(belief, contacts=(), days=365):
    return forecast([belief], [Plan(contacts)], 0.95, [days])[0]


def clinic(people, seed, strength=1.0, today=84, parameters=PARAMETERS):
    cohort = CalibratedCohort.draw(YEAR, parameters, people, np.random.default_rng(seed), strength)
    offered, no_goals = [CLASSES] * people, np.full((365, people), np.nan)
    posterior = MODEL.infer(cohort.histories(offered, no_goals[:today]), YEAR, OneThread())
    plans = [Plan(tuple(session for session in CLASSES if session.day >= today))] * people
    forecasts = forecast(posterior.beliefs, plans, 0.95, [365] * people)
    return cohort, cohort.simulate(offered, no_goals), posterior, forecasts


def test_a_newcomers_forecast_equals_simulating_many_newcomers():
    cohort = MODEL.draw_cohort(YEAR, 4000, seed=0)
    paths = cohort.simulate([CLASSES] * 4000, np.zeros((365, 4000)))
    shares = paths.final_kg / cohort.baseline_kg
    belief = newcomer(YEAR, PARAMETERS)
    said = ahead(belief, CLASSES)
    assert said.mean_final_kg / 95 == pytest.approx(shares.mean(), abs=0.004)
    assert said.chance == pytest.approx(np.mean(shares <= 0.95), abs=0.03)
    assert [said.low_kg[-1] / 95, said.high_kg[-1] / 95] == pytest.approx(
        np.quantile(shares, [0.1, 0.9]), abs=0.008
    )
    _, variance = belief.daily_percent(belief.course(CLASSES), 365)
    simulated = 100 * (paths.weights_kg / cohort.baseline_kg).std(axis=1)
    assert np.sqrt(variance[[60, 180, 365]]) == pytest.approx(simulated[[60, 180, 365]], rel=0.06)
    assert ahead(belief_of({0: 95.0}, 1, held=[0]), CLASSES[1:]).chance == pytest.approx(
        said.chance, abs=0.03
    )


@pytest.mark.parametrize("home_weighers", [0, 2 / 3])
def test_stayers_absentees_and_leavers_are_each_forecast_without_bias(home_weighers):
    groups = own_people.errors_by_group(people=1500, seeds=[0], home_weighers=home_weighers)
    for name, errors in groups.items():
        means, standard_errors = own_people.summary(errors)
        assert np.abs((means - own_people.RIGHT) / standard_errors).max() < 3, name


def test_ranges_chances_and_attendance_hold_for_people_who_follow_the_model():
    cohort, paths, posterior, forecasts = clinic(400, seed=1)
    held = [
        ahead.low_kg[-1] < kg < ahead.high_kg[-1]
        for ahead, kg in zip(forecasts, paths.final_kg, strict=True)
    ]
    reached = paths.final_kg <= 0.95 * cohort.baseline_kg
    # Three standard errors each way.
    assert 0.74 < np.mean(held) < 0.86
    assert np.mean([forecast.chance for forecast in forecasts]) == pytest.approx(
        reached.mean(), abs=0.06
    )
    said, stays = (
        np.array([belief.chance_still_attending for belief in posterior.beliefs]),
        paths.states[83] != LEFT,
    )
    assert said.mean() == pytest.approx(stays.mean(), abs=0.03)
    assert np.mean((said - stays) ** 2) < stays.var() / 3


def test_strength_is_learned_from_the_cohort_and_widens_the_range_of_its_total():
    weak, (cohort, _, strong, forecasts) = clinic(200, 2, 0.4)[2], clinic(200, 2, 1.8)
    assert weak.cohort.strength < 0.75 < 1.3 < strong.cohort.strength
    low, high = CohortRanges.of(
        [(f.by_strength, kg) for f, kg in zip(forecasts, cohort.baseline_kg, strict=True)]
    ).successes
    independent = 2.563 * np.sqrt(
        sum(forecast.chance * (1 - forecast.chance) for forecast in forecasts)
    )
    assert low < sum(forecast.chance for forecast in forecasts) < high
    assert high - low > independent


@pytest.mark.parametrize(("attendance", "dropout"), [(0.6, 0.01), (0.92, 0.05)])
def test_a_cohorts_attendance_and_dropout_are_learned(attendance, dropout):
    truth = replace(PARAMETERS, attendance=attendance, weekly_dropout=dropout)
    learned = clinic(300, 3, today=200, parameters=truth)[2].transitions
    assert learned.attendance == pytest.approx(attendance, abs=0.03)
    assert learned.weekly_dropout == pytest.approx(dropout, rel=0.3)


def test_contacts_have_diminishing_returns_and_weight_comes_back():
    belief = belief_of({0: 95.0}, 1, programme=YEAR.changed(days=730))
    none, some, many = (
        95 - ahead(belief, on_days(range(1, 7 * n, 7)), 730).kg for n in (0, 12, 104)
    )
    assert none[365] < some[365] < many[365] < 9
    assert (many[365] - none[365]) / 52 < (some[365] - none[365]) / 12
    assert none[730] < some[730] < 0.8 * some.max()


def test_each_missed_session_makes_leaving_likelier_and_coming_back_undoes_it():
    weights, came = {7 * n: 95 - 0.2 * n for n in range(5)}, range(0, 29, 7)
    chances = [
        belief_of(weights, 29 + 7 * n, held=came, missed=range(35, 29 + 7 * n, 7)) for n in range(6)
    ]
    chances = [belief.chance_still_attending for belief in chances]
    assert chances == sorted(chances, reverse=True)
    assert chances[1] > 0.5 > 0.1 > chances[5]
    back = belief_of(weights, 71, held=[*came, 70], missed=range(35, 70, 7))
    assert back.chance_still_attending == pytest.approx(1)
    regular = belief_of(weights, 71, held=range(0, 71, 7))
    assert chance_held(back, on_days([84])) < chance_held(regular, on_days([84])) - 0.05


def test_silence_is_evidence_only_from_someone_who_weighs_at_home():
    daily = belief_of(dict.fromkeys(range(30), 95.0), 60, held=[14])
    at_visits = belief_of(
        {
            0: 95.0,
            14: 95.0,
        },
        60,
        held=[14],
    )
    assert daily.chance_still_attending < 0.5 < 0.8 < at_visits.chance_still_attending


def test_those_who_are_not_losing_are_likelier_to_leave():
    flat, losing = (
        belief_of({7 * n: 95 - rate * n for n in range(12)}, 78, held=range(0, 78, 7))
        for rate in (0, 0.6)
    )
    assert chance_held(flat, CLASSES[-1:]) < chance_held(losing, CLASSES[-1:]) - 0.1


@pytest.mark.parametrize("day", [0, 30, 57])
def test_a_stray_reading_hardly_moves_the_forecast(day):
    noise = np.random.default_rng(0).normal(0, 0.3, 60)
    log = {d: 90 - 0.04 * d + noise[d] for d in range(0, 60, 3)}
    clean, disturbed = (
        ahead(belief_of(weights, 58)).kg[-1] for weights in (log, log | {day: log[day] + 4.5})
    )
    assert disturbed == pytest.approx(clean, abs=4.5 / 2.5)
