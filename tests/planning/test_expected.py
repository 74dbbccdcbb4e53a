from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from ba_desktop.core.task import Task
from ba_desktop.models.paper.fitting.estimate import estimate
from ba_desktop.models.paper.posterior.belief import infer
from ba_desktop.models.paper.solving import Route, Solving
from ba_desktop.planning.allocation import share_budget, share_capacity
from ba_desktop.planning.menus import Menu
from ba_desktop.planning.methods import look_ahead
from ba_desktop.planning.methods.expected import LookAhead
from ba_desktop.planning.options import People, objective
from ba_desktop.planning.resources import SharedResources, WeeklyLimit
from ba_desktop.programme.aim import Aim, Loss
from ba_desktop.programme.contact import on_days
from ba_desktop.programme.limits import GoalLimits
from ba_desktop.programme.programme import PAPER_TRIAL
from tests import people

END = 150
METHOD = LookAhead()


@pytest.fixture(scope="module")
def beliefs():
    fits = estimate(people.histories(16, 35)[1], Solving(route=Route.SEARCH)).map
    return infer(fits, END, people.CONSTANTS).beliefs


def limits_of(beliefs, most_visits=5):
    return [people.limits(belief.history, END, most_visits) for belief in beliefs]


@pytest.mark.parametrize("loss", Loss)
def test_an_option_is_valued_as_by_sampling_the_posterior(beliefs, loss):
    belief, aim, rng = beliefs[0], Aim(loss), np.random.default_rng(0)
    limits = replace(limits_of([belief])[0], goals=None)
    ((option,),) = METHOD.value(People([belief], [limits], aim), [[on_days([35, 49])]], Task())
    _, means, sds = np.broadcast_arrays(
        *belief.final_weights([on_days([35, 49])], np.zeros((1, 1)))
    )
    part = rng.choice(means.size, 200_000, p=belief.weights.ravel())
    share = rng.normal(means.ravel()[part], sds.ravel()[part]) / belief.history.baseline_kg
    assert option.loss == pytest.approx(aim.of(share, 35).mean(), abs=0.02)
    assert option.lost_if_missed == pytest.approx(np.mean((1 - share) * (share > 0.95)), abs=1e-3)


def test_the_plan_equals_brute_force(beliefs):
    few, limits = beliefs[:4], limits_of(beliefs[:4], 3)
    menus = METHOD.best(People(few, limits, Aim()), 14, Task())
    for budget in (0, 3, 7):
        within = (choice for choice in product(*menus) if sum(o.visits for o in choice) <= budget)
        chosen = share_budget(menus, budget)
        assert sum(map(objective, chosen)) == pytest.approx(
            min(sum(map(objective, choice)) for choice in within)
        )


def test_the_plan_within_capacity_equals_brute_force(beliefs):
    few = beliefs[:3]
    limits = [replace(own, open_days=own.open_days[:4]) for own in limits_of(few, 3)]
    timings = [sorted(METHOD.staggered(own, [], 0, 1)) for own in limits]
    menus = METHOD.value(People(few, limits, Aim()), timings, Task())
    one_a_week = SharedResources(9, (WeeklyLimit(1, {"visit": 1}, "visit", None, np.zeros(22)),))

    def fits(options):
        weeks = [day // 7 for option in options for day in option.plan.visit_days]
        return len(weeks) == len(set(weeks))

    offered = [Menu(own, (), options) for own, options in zip(limits, menus, strict=True)]
    chosen = share_capacity(offered, one_a_week, 9, Task())
    best = min(sum(option.loss for option in choice) for choice in product(*menus) if fits(choice))
    assert fits(chosen)
    assert sum(option.loss for option in chosen) == pytest.approx(best, abs=1e-3)


def test_visits_wait_only_when_there_is_a_review_and_something_to_learn(beliefs):
    def waiting(beliefs, review_days):
        return sum(
            days != own.earliest(count)
            for belief, own in zip(beliefs, limits_of(beliefs), strict=True)
            for count, days in look_ahead.timings(belief, own, Aim(), review_days, {0: 0}).items()
        )

    def never_weighs_in(belief):
        weights = np.where(np.arange(35) == 0, belief.history.weights_kg, np.nan)
        return replace(
            belief, fit=replace(belief.fit, history=replace(belief.history, weights_kg=weights))
        )

    assert waiting(beliefs, 14) > 2 * waiting(list(map(never_weighs_in, beliefs)), 14)
    assert waiting(beliefs, 0) == 0


def test_replanning_the_day_after_a_rise_cannot_raise_the_goal_again():
    (history,) = people.histories(1, 29)[1]
    goals = np.where(np.arange(29) == 28, 6000.0, 5000.0)
    keen = replace(history, steps=np.full(29, 9000.0), goal_steps=goals)
    assert GoalLimits.of(keen, PAPER_TRIAL).first_ceiling_steps == 6000


def test_erratic_walkers_are_not_asked_for_less_than_they_walk():
    rng = np.random.default_rng(0)
    erratic = [
        replace(
            history,
            steps=7000 * rng.lognormal(0, 0.7, history.today),
            goal_steps=np.full(history.today, np.nan),
        )
        for history in people.histories(12, 14)[1]
    ]
    beliefs = infer(
        estimate(erratic, Solving(route=Route.SEARCH)).map, END, people.CONSTANTS
    ).beliefs
    limits = limits_of(beliefs)
    chosen = share_budget(METHOD.best(People(beliefs, limits, Aim()), 14, Task()), 0)
    for belief, allowed, option in zip(beliefs, limits, chosen, strict=True):
        goals, ceiling = option.plan.weekly_goal_steps, allowed.goals.first_ceiling_steps
        assert goals[0] <= ceiling
        assert min(goals) > min(np.median(belief.walking.state.usual_steps), ceiling) - 100
