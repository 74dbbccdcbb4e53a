import pickle

import numpy as np
import pytest

from ba_desktop import framework as ba
from tests.framework.agents import (
    keenness,
    lesson,
    practice,
    prize,
    pupil,
    pupil_by_hand,
    response,
    skill,
)

START = {skill: 0, keenness: 0.4, response: 0.9}


def test_a_trajectory_follows_the_equations():
    rng = np.random.default_rng(0)
    lessons, prizes = rng.integers(0, 2, 30), rng.integers(0, 3, 30)
    trajectory = ba.simulate(pupil(), START, {lesson: lessons, prize: prizes})
    hours, level, keen = pupil_by_hand(START, lessons, prizes)
    assert trajectory[practice] == pytest.approx(hours)
    assert trajectory.end == pytest.approx({skill: level, keenness: keen, response: 0.9})
    assert trajectory[skill.next - 0.8 * skill] == pytest.approx(hours)
    assert len(trajectory[skill]) == 31


def test_a_decision_held_at_a_kink_meets_a_closed_condition_but_not_a_strict_one():
    goal = ba.Incentive("goal", 0, 2)
    closed, strict, equal = (ba.Motivation(name, 0, 1) for name in ("closed", "strict", "equal"))
    agent = ba.Agent(
        dynamics={
            closed: ba.where(practice >= goal, 1, 0),
            strict: ba.where(practice > goal, 1, 0),
            equal: ba.where(practice == goal, 1, 0),
        },
        utility=2 * ba.minimum(practice - goal, 0) - (practice - 0.3) ** 2,
        observed={},
    )
    trajectory = ba.simulate(agent, {closed: 0, strict: 0, equal: 0}, {goal: [0.1, 0.7, 1.9]})
    assert trajectory[practice] == pytest.approx([0.3, 0.7, 1.3])
    flags = [trajectory[each][1:].tolist() for each in (closed, strict, equal)]
    assert flags == [[1, 1, 0], [1, 0, 0], [0, 1, 0]]


@pytest.mark.parametrize("noise", [ba.Laplace(0.3), ba.Gaussian(0.3)])
def test_readings_have_the_declared_noise_and_gaps(noise):
    agent = pupil(noise)
    trajectory = ba.simulate(agent, START, {lesson: 0, prize: 1}, periods=3000)
    errors = ba.observe(agent, trajectory, seed=0, missing=0.25)[practice] - trajectory[practice]
    assert np.isnan(errors).mean() == pytest.approx(0.25, abs=0.03)
    assert (np.nanmean(errors), np.nanstd(errors)) == pytest.approx((0, 0.3), abs=0.02)


def test_a_dither_is_known_small_and_within_the_incentives_set():
    fee = ba.Incentive("fee", 0, 1)
    agent = pupil(constraints=[fee + 0.5 * lesson <= 0.8])
    plain, sizes = {lesson: 0, prize: 1, fee: np.full(200, 0.7)}, {fee: 0.2, lesson: 0.4}
    shaken = ba.dither(agent, plain, sizes, seed=0)
    assert shaken[fee] == pytest.approx(ba.dither(agent, plain, sizes, seed=0)[fee])
    assert (shaken[prize] == 1).all()
    assert set(shaken[lesson]) == {0, 1}
    assert shaken[fee][shaken[lesson] == 0].min() >= 0.5
    assert shaken[fee].std() > 0.05
    assert (shaken[fee] + 0.5 * shaken[lesson]).max() == pytest.approx(0.8)


def test_an_agent_can_be_sent_to_another_process():
    inputs = {lesson: [1, 0, 1], prize: 0}
    agent, start, copied = pickle.loads(pickle.dumps((pupil(), START, inputs)))
    ends = ba.simulate(agent, start, copied).end, ba.simulate(pupil(), START, inputs).end
    assert list(ends[0].values()) == list(ends[1].values())
