from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.stats import multivariate_normal

from ba_desktop.clinic.plan import forecast as forecast_project
from ba_desktop.models.forecasting import forecast
from ba_desktop.models.paper.fitting.estimate import estimate
from ba_desktop.models.paper.people import draw_people
from ba_desktop.models.paper.posterior.belief import infer
from ba_desktop.models.paper.posterior.evidence import (
    TYPICAL_KG,
    Variation,
    kernels,
    weigh_evidence,
)
from ba_desktop.models.paper.posterior.population import VISIT_KCAL, Population, update
from ba_desktop.models.paper.simulator import simulate
from ba_desktop.models.paper.solving import Route, Solving
from ba_desktop.models.regression import Regression
from ba_desktop.programme.contact import on_days
from ba_desktop.programme.history import Attendance, History
from ba_desktop.programme.physiology import Physiology
from ba_desktop.programme.plan import Plan
from tests import people
from tests.people import CONSTANTS, keep_log

END = 150


def posterior(histories):
    return infer(estimate(histories, Solving(route=Route.SEARCH)).map, END, CONSTANTS)


def weighing(kg_by_day, today):
    weights, gaps = np.full((2, today), np.nan)
    weights[list(kg_by_day)] = list(kg_by_day.values())
    first = next(iter(kg_by_day.values()))
    return History(weights, gaps, gaps, Attendance(), first, Physiology.of(first))


def outlook(kg_by_day, today):
    (belief,) = posterior([weighing(kg_by_day, today)]).beliefs
    return belief, forecast([belief], [Plan()], 0.95, [END])[0]


def width(ahead, day=-1):
    return ahead.high_kg[day] - ahead.low_kg[day]


def test_the_weights_of_the_mixture_equal_bayes_rule_done_directly():
    variation, (history,) = Variation(), people.histories(1, 45)[1]
    shared, population = kernels(END, CONSTANTS, variation), Population.built_in(variation)
    evidence = weigh_evidence(history, np.zeros(46), shared, variation)
    assert not evidence.stray_days
    days, size = history.weighed_days, history.reference_kg / TYPICAL_KG
    seen, balance = np.ix_(days, days), size * shared.per_balance[days]
    per_visit = shared.per_visit[:, history.visit_days].sum(axis=1)[days]
    surprise = history.weights_kg[days] - history.reference_kg - population.balance_kcal * balance
    direct = np.outer(population.level_shares, population.visit_shares)
    for level, (drift, noise) in enumerate(product(variation.drift_levels, shared.noise)):
        covariance = shared.start + (drift * size) ** 2 * shared.drift + noise
        covariance = covariance[seen] + population.balance_sd_kcal**2 * np.outer(balance, balance)
        direct[level] *= multivariate_normal(cov=covariance).pdf(
            surprise - np.outer(VISIT_KCAL, per_visit)
        )
    weights = update(
        Regression.of(evidence.gram[None], evidence.log_determinant[None]), population
    ).weights[0]
    assert weights == pytest.approx(direct / direct.sum(), abs=1e-8)


def test_bands_and_chances_hold_for_people_whose_intake_drifts():
    rng, today, visit_days = np.random.default_rng(3), 49, (14, 28, 56)
    visits, no_goals = np.isin(np.arange(END), visit_days) * 1.0, np.full(END, np.nan)
    histories, finals = [], []
    for person in draw_people(rng, 150):
        drift_kcal, drifted_kg = rng.normal(0, 290), [0.0]
        for _ in range(END):
            drifted_kg.append(CONSTANTS.change_kept * drifted_kg[-1] + drift_kcal / 7700)
            drift_kcal = 0.96 * drift_kcal + rng.normal(0, 290 * 0.28)
        log = keep_log(person, no_goals[:today], visits[:today], CONSTANTS, rng)
        histories.append(replace(log, weights_kg=log.weights_kg + drifted_kg[:today]))
        path = simulate(person.initial_state(CONSTANTS), no_goals, visits, CONSTANTS)
        finals.append(person.weight_kg + path.change_kg[-1] + drifted_kg[-1])
    ahead = forecast(posterior(histories).beliefs, [Plan(on_days([56]))] * 150, 0.95, [END] * 150)
    held = [
        predicted.low_kg[-1] < kg < predicted.high_kg[-1]
        for predicted, kg in zip(ahead, finals, strict=True)
    ]
    reached = np.array(finals) <= [0.95 * history.baseline_kg for history in histories]
    # Three standard errors each way.
    assert 0.7 < np.mean(held) < 0.9
    assert np.mean([predicted.chance for predicted in ahead]) == pytest.approx(
        reached.mean(), abs=0.1
    )


def test_the_population_is_learned_from_the_cohort():
    def balance(kg_per_day):
        logs = [{d: 80 + n + kg_per_day * d for d in range(0, 90, 3)} for n in range(20)]
        return posterior([weighing(log, 90) for log in logs]).population.balance_kcal

    assert balance(-0.05) < -250
    assert balance(0.02) > 50


def test_one_weigh_in_gives_a_wide_forecast_that_says_it_rests_on_the_prior():
    belief, ahead = outlook({0: 90.0}, 1)
    assert belief.rests_on_prior
    assert 87 < ahead.kg[-1] < 91
    assert 6 < width(ahead) < 14
    assert 0.05 < ahead.chance < 0.4


def test_regular_weigh_ins_do_not_rest_on_the_prior_and_silence_widens_the_band():
    log = {day: 90 - 0.04 * day + 0.3 * (-1) ** day for day in range(0, 60, 3)}
    belief, fresh = outlook(log, 58)
    _, silent = outlook(log, 88)
    assert not belief.rests_on_prior
    assert width(silent, 88) > 2 * width(silent, 57)
    assert silent.kg[-1] == pytest.approx(fresh.kg[-1], abs=0.05)


@pytest.mark.parametrize("day", [0, 30, 57])
def test_a_stray_reading_hardly_moves_the_forecast(day):
    noise = np.random.default_rng(0).normal(0, 0.3, 60)
    log = {d: 90 - 0.04 * d + noise[d] for d in range(0, 60, 3)}
    _, clean = outlook(log, 58)
    belief, disturbed = outlook(log | {day: log[day] + 4.5}, 58)
    assert belief.stray_days == (day,)
    assert disturbed.kg[-1] == pytest.approx(clean.kg[-1], abs=0.7)


@pytest.mark.parametrize("kg", [50, 85, 160])
def test_a_few_days_rest_on_the_prior_at_any_body_size(kg):
    def rests_on_prior(days):
        project = people.project_of(*(("A", day, kg + 0.3 * (-1) ** day) for day in range(days)))
        return (
            forecast_project(project.with_settings(model="paper")).by_id["A"].belief.rests_on_prior
        )

    assert rests_on_prior(3)
    assert not rests_on_prior(70)
