import itertools
from dataclasses import replace

import numpy as np
import pytest

from ba_desktop.core.task import Task
from ba_desktop.models.paper.fitting.estimate import Fit, estimate
from ba_desktop.models.paper.solving import Route, Solving
from ba_desktop.planning.allocation import share_budget
from ba_desktop.planning.methods.abma import follow, menus, polish
from ba_desktop.planning.methods.plan_milp import plan_milp
from ba_desktop.planning.options import helpful, objective
from ba_desktop.programme.aim import Aim, Loss
from ba_desktop.programme.contact import on_days
from ba_desktop.programme.plan import Plan
from ba_desktop.solvers.problem import Effort
from ba_desktop.solvers.solver import solve
from tests.people import CONSTANTS, histories, limits

FAST, EXACT = Solving(), Solving(route=Route.EXACT)


def true_fits(count, days, seed=0, **traits):
    people, logs = histories(count, days, seed)
    return [
        Fit.of(log, person.traits._replace(**traits), CONSTANTS)
        for person, log in zip(people, logs, strict=True)
    ]


def abma(fits, allowed, budget, aim, solving):
    return share_budget(menus(fits, allowed, aim, solving, Task()), budget)


def final_share(fit, plan, end_day):
    change = follow(fit, plan, end_day, FAST).change_kg[-1]
    return (fit.history.reference_kg + change) / fit.history.baseline_kg


def test_losses_match_worked_values():
    shares = np.array([0.9, 0.95, 0.96, 1.0, 1.1])
    assert Aim(Loss.STEP).of(shares, 30) == pytest.approx([-1, -1, 0, 0, 0])
    assert Aim(Loss.HINGE).of(shares, 30) == pytest.approx([-1, -1, -0.8, 0, 0])
    varying = np.clip(10 * np.log(30) * (shares - 0.95 - 0.05 / np.log(30)), -1, 0)
    assert Aim(Loss.VARYING_HINGE).of(shares, 30) == pytest.approx(varying)


@pytest.mark.parametrize("loss", Loss)
def test_expected_loss_equals_monte_carlo(loss):
    shares = np.random.default_rng(0).normal(0.96, 0.02, 200_000)
    expected = Aim(loss).expected(np.array(0.96), np.array(0.02), 30)
    assert expected == pytest.approx(Aim(loss).of(shares, 30).mean(), abs=0.004)


@pytest.mark.parametrize("count", [0, 2, 7])
def test_a_plan_milp_solution_simulates_back_to_its_path(count):
    (fit,) = true_fits(1, 21, seed=count)
    milp = plan_milp(fit, limits(fit.history, 80), count, CONSTANTS)
    solution = solve(milp.model, Effort(0.02))
    plan = milp.read(solution)
    assert len(plan.visit_days) == count
    assert follow(fit, plan, 80, FAST).change_kg == pytest.approx(
        solution[milp.change_kg], abs=1e-4
    )


def test_the_plan_milp_equals_brute_force_over_visits_and_goals():
    (fit,) = true_fits(1, 21, seed=5)
    allowed = limits(fit.history, 35)
    goals = range(allowed.goals.first_ceiling_steps - 2500, 12_001, 100)
    best = min(
        follow(fit, Plan(on_days([day]), 21, (first, second)), 35, FAST).change_kg[-1]
        for day, first, second in itertools.product((21, 28), goals, goals)
        if first <= allowed.goals.first_ceiling_steps and 0.9 * first <= second <= 1.2 * first
    )
    assert solve(plan_milp(fit, allowed, 1, CONSTANTS).model).objective == pytest.approx(best)


def test_the_two_routes_agree():
    fits = true_fits(3, 28)
    allowed = [limits(fit.history, 56, most_visits=2) for fit in fits]
    fast, exact = (sum(menus(fits, allowed, Aim(), how, Task()), []) for how in (FAST, EXACT))  # noqa: RUF017
    for quick, proven in zip(fast, exact, strict=True):
        assert proven.proof.gap < 0.05
        assert 0 <= quick.final_share - proven.final_share < 0.001


@pytest.mark.parametrize("loss", Loss)
@pytest.mark.parametrize("budget", [0, 2, 5])
def test_abma_equals_brute_force(loss, budget):
    fits, aim, days = true_fits(3, 21, seed=budget), Aim(loss, 0.97), (21, 28, 35, 42)
    allowed = [replace(limits(fit.history, 120), open_days=days, goals=None) for fit in fits]
    subsets = [chosen for size in range(5) for chosen in itertools.combinations(days, size)]
    shares = [{s: final_share(fit, Plan(on_days(s)), 120) for s in subsets} for fit in fits]

    def worth(plans):
        final = np.array([own[plan] for own, plan in zip(shares, plans, strict=True)])
        return round(aim.of(final, 21).sum(), 9), final.sum()

    every = itertools.product(subsets, repeat=3)
    best = min(worth(plans) for plans in every if sum(map(len, plans)) <= budget)
    chosen = abma(fits, allowed, budget, aim, FAST)
    assert worth([option.plan.visit_days for option in chosen]) == pytest.approx(best)


def test_a_visit_that_helps_nobody_stays_unspent():
    fits = true_fits(3, 21, visit_kcal=0.0, visit_gain_steps=0.0)
    chosen = abma(fits, [limits(fit.history, 150) for fit in fits], 21, Aim(), FAST)
    assert [option.visits for option in chosen] == [0, 0, 0]


def two_stage(history, allowed, aim, solving):
    """2SSA (Algorithm 1): the best plan for one participant, on their MAP estimate."""
    (fit,) = estimate([history], solving, Task()).map
    (menu,) = menus([fit], [allowed], aim, solving, Task())
    return polish(fit, allowed, min(helpful(menu), key=objective), aim, solving, Task())


def test_two_stage_comes_close_to_knowing_the_truth():
    (truth,) = true_fits(1, 84, seed=2)
    allowed = limits(truth.history, 150, most_visits=2)
    (ideal,) = abma([truth], [allowed], 2, Aim(), FAST)
    option = two_stage(truth.history, allowed, Aim(), FAST)
    assert option.plan.visit_days == ideal.plan.visit_days
    assert final_share(truth, option.plan, 150) == pytest.approx(ideal.final_share, abs=0.01)
