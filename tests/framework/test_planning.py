"""2SSA and ABMA against trying every plan."""

import itertools

import numpy as np
import pytest

from ba_desktop import framework as ba
from tests.framework.agents import (
    RandomAgent,
    keenness,
    lesson,
    practice,
    prize,
    pupil,
    pupil_by_hand,
    pupil_record,
    response,
    skill,
)

pytestmark = pytest.mark.filterwarnings("error")

AGENT = pupil()
STARTS = [
    {skill: 0, keenness: 0.1, response: 0.35},
    {skill: 0, keenness: 0.9, response: 0.75},
    {skill: 0, keenness: 0.3, response: 0.05},
]
LESSONS, PRIZES = np.array(
    list(itertools.product(itertools.product(range(2), range(3)), repeat=3))
).T
"""Every plan of three periods, as (periods, plans)."""

LOSSES = {
    "linear": lambda hours, level, given: 10 - level + 0.2 * given[0],
    "convex": lambda hours, level, given: ba.maximum(*(abs(each - 1.2) for each in hours)),
    "concave": lambda hours, level, given: ba.minimum(hours[1], 3 - level) - abs(hours[2] - 1),
    "nested": lambda hours, level, given: ba.maximum(ba.minimum(hours[1], 4 - level), 0.7),
    "step": lambda hours, level, given: ba.where(level >= 3.1, -1, 0) + 0.1 * sum(given),
    "product": lambda hours, level, given: 0.3 * sum(given * hours) - level,
}


def horizon(name, **options):
    return ba.Horizon(3, lambda t: LOSSES[name](t[practice], t[skill][-1], t[prize]), **options)


def every_loss(name, state):
    wide = {each: np.full(LESSONS.shape[1], value) for each, value in state.items()}
    hours, levels, _ = pupil_by_hand(wide, LESSONS, PRIZES)
    return np.array([LOSSES[name](*each) for each in zip(hours.T, levels, PRIZES.T, strict=True)])


@pytest.mark.parametrize("name", LOSSES)
def test_two_stage_equals_brute_force_at_the_estimate(name):
    record = pupil_record(AGENT, STARTS[0], 10, seed=0)
    plan = ba.two_stage(AGENT, record, horizon(name, rules=lambda t: [t[lesson].sum() <= 2]))
    state = ba.estimate(AGENT, record).trajectory.end
    assert plan.loss == pytest.approx(every_loss(name, state)[LESSONS.sum(axis=0) <= 2].min())
    assert plan.gap < 1e-4
    assert horizon(name).loss(ba.simulate(AGENT, state, plan.trajectory.inputs)) == plan.loss


def test_a_plan_keeps_settled_incentives_and_the_agents_constraints():
    agent = pupil(constraints=[prize <= 2 - 2 * lesson])
    plan = ba.best_plan(agent, STARTS[1], horizon("linear", inputs={lesson: [0, 1, 0]}))
    allowed = (LESSONS.T == [0, 1, 0]).all(axis=1) & (PRIZES[1] == 0)
    assert plan.loss == pytest.approx(every_loss("linear", STARTS[1])[allowed].min())


@pytest.mark.parametrize("target", np.linspace(2.01, 2.9, 8))
def test_a_plan_that_only_just_reaches_a_target_still_reaches_it_when_simulated(target):
    pay = ba.Incentive("pay", 0, 3)
    agent = pupil(
        dynamics={skill: 0.8 * skill + practice, response: response},
        utility=(keenness + 0.37 * pay) * practice - practice**2 / 2,
    )
    ahead = ba.Horizon(3, lambda t: ba.where(t[skill][-1] >= target, -50, 0) + t[pay].sum())
    plan = ba.best_plan(agent, STARTS[0], ahead)
    reached = ba.simulate(agent, STARTS[0], plan.trajectory.inputs).end[skill]
    assert target <= reached < target + 1e-6


@pytest.mark.parametrize("seed", range(8))
def test_no_random_plan_beats_a_random_agents_best(seed):
    case = RandomAgent(seed)
    x, u, *_ = case.plain
    ahead, start = ba.Horizon(3, lambda t: t[x[0]][-1] + abs(t[u[0]][1])), case.start()
    plan = ba.best_plan(case.agent, start, ahead)
    tried = [ahead.loss(ba.simulate(case.agent, start, case.inputs(3))) for _ in range(30)]
    assert plan.loss <= min(tried) + 1e-6
    assert plan.gap < 1e-4


def joint_brute_force(states, limit, combine):
    """Every triple of plans, once each pupil's are cut to the best for each use."""
    uses, menus = np.stack([LESSONS.sum(axis=0), PRIZES.sum(axis=0)], axis=1), []
    for state in states:
        losses = every_loss("linear", state)
        menus.append([(u, losses[(uses == u).all(axis=1)].min()) for u in np.unique(uses, axis=0)])
    return min(
        combine([loss for _, loss in triple])
        for triple in itertools.product(*menus)
        if (sum(use for use, _ in triple) <= limit).all()
    )


@pytest.mark.parametrize("multiplicative", [False, True])
@pytest.mark.parametrize("limit", [(0, 0), (1, 3), (4, 2)])
def test_abma_equals_brute_force_with_a_vector_budget(limit, multiplicative):
    records = [pupil_record(AGENT, start, 8, seed=1) for start in STARTS]
    priors = {response: ba.Laplace(1, mean=0.5), keenness: ba.Laplace(1, mean=0.5)}
    budget = ba.Budget(limit, lambda t: [t[lesson].sum(), t[prize].sum()])
    joint = ba.abma(
        AGENT, records, horizon("linear"), budget, priors, multiplicative=multiplicative
    )

    states = [ba.estimate(AGENT, record, priors).trajectory.end for record in records]
    best = joint_brute_force(states, limit, np.prod if multiplicative else sum)
    assert joint.loss == pytest.approx(best)
    assert joint.gap < 1e-4 * best
    used = [sum(plan.trajectory[each].sum() for plan in joint.plans) for each in (lesson, prize)]
    assert joint.used == pytest.approx(used)
    assert (joint.used <= limit).all()


def test_different_agents_share_a_continuous_resource_by_levels():
    pay, effort = ba.Incentive("pay", 0, 3), ba.Decision("effort", 0, 10)

    def worker(gain):
        return ba.Agent(dynamics={}, utility=gain * pay * effort - effort**2 / 2, observed={})

    wants = [ba.Horizon(1, lambda t, most=most: -ba.minimum(t[effort][0], most)) for most in (9, 4)]
    budget = ba.Budget(2.5, lambda t: t[pay][0], levels=np.arange(0, 3, 0.5))
    joint = ba.best_plans([worker(1), worker(4)], [{}, {}], wants, budget)
    assert [plan.trajectory[pay][0] for plan in joint.plans] == pytest.approx([1.5, 1])
    assert joint.loss == pytest.approx(-5.5)


def test_no_agents_need_no_budget():
    joint = ba.abma(AGENT, [], horizon("linear"), ba.Budget(3, lambda t: t[lesson].sum()))
    assert (joint.plans, joint.loss, joint.used.tolist()) == ((), 0, [0])
