"""Weekly step goals by look-ahead on the simulator, for one best guess or for many samples."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.core.task import Task
from ba_desktop.models.paper.constants import Constants
from ba_desktop.models.paper.simulator import AgentState, advance
from ba_desktop.models.protocols import Belief
from ba_desktop.models.steps import walking_of
from ba_desktop.programme.contact import WEEK, Timing, days_of, merged
from ba_desktop.programme.limits import Limits
from ba_desktop.programme.plan import GOAL_UNIT_STEPS, Plan, round_goal

_REACH_WORTH_DAYS = 9.0
"""Reach that is lost at a week's end costs about this many days of it before it is rebuilt."""
_CHANGE_WORTH_DAYS = 2.0
"""A steady goal changes only if that adds its own size in steps on this many days."""
_SAFE_QUANTILES = (0.0, 0.15, 0.3, 0.45, 0.6)
_BATCH_SAMPLES = 4000


class GoalRequest(NamedTuple):
    """Someone's state today, as equally likely samples, and the extras that they would get."""

    state: AgentState
    today: int
    limits: Limits
    extras: Timing


class GoalChoice(NamedTuple):
    plan: Plan
    final_change_kg: Floats
    """One for each sample."""


def choose_goals(
    requests: Sequence[GoalRequest], constants: Constants, task: Task, steady: bool = False
) -> list[GoalChoice]:
    """Complete each request with the goals that add most steps, on average over its samples.

    `steady` gives up a few steps for goals that neither zigzag, nor jump in the last week, nor
    ask for less than the person already walks.
    """
    alike = defaultdict(list)
    for index, (state, today, limits, _) in enumerate(requests):
        first_goal = limits.goals.first_day if limits.goals else limits.end_day
        alike[today, first_goal, limits.end_day, np.size(state.reach_steps)].append(index)
    answers: dict[int, GoalChoice] = {}
    for (today, first_goal, end_day, samples), indices in alike.items():
        size = _BATCH_SAMPLES // samples
        for batch in (indices[first : first + size] for first in range(0, len(indices), size)):
            task.check()
            found = _search(
                [requests[i] for i in batch], today, first_goal, end_day, constants, steady
            )
            answers.update(zip(batch, found, strict=True))
    return [answers[index] for index in range(len(requests))]


def steady_goals(
    beliefs: Sequence[Belief],
    limits: Sequence[Limits],
    timings: Sequence[Sequence[Timing]],
    task: Task,
) -> list[list[GoalChoice]]:
    """For each person, the goals to go with each of their timings, under their posterior."""
    requests = [
        GoalRequest(walking_of(belief).state, belief.history.today, allowed, extras)
        for belief, allowed, tried in zip(beliefs, limits, timings, strict=True)
        for extras in tried
    ]
    if not requests:
        return [[] for _ in timings]
    choices = iter(choose_goals(requests, walking_of(beliefs[0]).constants, task, steady=True))
    return [[next(choices) for _ in tried] for tried in timings]


def _search(
    requests: Sequence[GoalRequest],
    today: int,
    first_goal: int,
    end_day: int,
    constants: Constants,
    steady: bool,
) -> list[GoalChoice]:
    state = AgentState.stack([request.state for request in requests])
    visits = np.zeros((end_day, len(requests), 1))
    for row, request in enumerate(requests):
        visits[list(days_of(request.limits.core + request.extras)), row] = 1
    state, _ = _simulate_goal(state, np.nan, visits[today:first_goal], constants)

    allowed = [request.limits.goals for request in requests if request.limits.goals]
    ceiling = np.array([limits.first_ceiling_steps for limits in allowed], dtype=float)
    cap = np.array([limits.cap_steps for limits in allowed])
    rise = np.array([limits.weekly_rise for limits in allowed])
    usual = round_goal(np.median(state.usual_steps, axis=-1))
    floor = np.maximum(usual * steady, GOAL_UNIT_STEPS)
    goals: list[Floats] = []
    for first in range(first_goal, end_day, WEEK):
        week = visits[first : first + WEEK]
        days_left = np.inf if steady else end_day - first - len(week)
        reach_days = min(days_left, _REACH_WORTH_DAYS)
        last = goals[-1] if steady and goals else None
        goal, state = _best_goal(state, week, (floor, ceiling), reach_days, last, constants)
        ceiling = round_goal(np.minimum(goal * (1 + rise), cap))
        goals.append(goal)
    table = np.array(goals, dtype=int).reshape(-1, len(requests)).T.tolist()
    return [
        GoalChoice(
            Plan(
                merged(request.limits.core, request.extras),
                first_goal if weekly else 0,
                tuple(weekly),
            ),
            final,
        )
        for request, weekly, final in zip(requests, table, state.change_kg, strict=True)
    ]


def _best_goal(
    state: AgentState,
    visits: Floats,
    bounds: tuple[Floats, Floats],
    reach_days: float,
    last: Floats | None,
    constants: Constants,
) -> tuple[Floats, AgentState]:
    # Where the bounds cross, the ceiling wins.
    goals = np.clip(round_goal(_candidates(state, visits, constants)), *bounds)
    if last is not None:
        goals = np.vstack([goals, last])
    after, steps = _simulate_goal(state, goals[..., None], visits, constants)
    worth = (steps + reach_days * after.reach_steps).mean(axis=-1)
    if last is not None:
        worth -= _CHANGE_WORTH_DAYS * np.abs(goals - last)
    # Of goals that do equally well, the lowest is the one most often met.
    best = (worth - 1e-6 * goals).argmax(axis=0)
    rows = np.arange(len(best))
    change, reach = (
        np.broadcast_to(field, steps.shape)[best, rows]
        for field in (after.change_kg, after.reach_steps)
    )
    return goals[best, rows], after._replace(change_kg=change, reach_steps=reach)


def _candidates(state: AgentState, visits: Floats, constants: Constants) -> Floats:
    """Goals worth trying, as (candidates, rows): around what can be met on every day."""
    utmost = []
    for visit in visits:
        # An endless goal draws out the utmost; the gain of meeting a goal is then put back.
        state, steps = advance(state, np.inf, visit, constants)
        state = state._replace(reach_steps=state.reach_steps + state.goal_gain_steps)
        utmost.append(steps)
    safe = np.sort(np.min(utmost, axis=0), axis=-1)
    ranks = np.unique((np.array(_SAFE_QUANTILES) * safe.shape[-1]).astype(int))
    return np.vstack([safe[:, ranks].T, np.max(utmost, axis=0).mean(axis=-1)])


def _simulate_goal(
    state: AgentState, goal: Floats | float, visits: Floats, constants: Constants
) -> tuple[AgentState, Floats]:
    total = np.zeros(1)
    for visit in visits:
        state, steps = advance(state, goal, visit, constants)
        total = total + steps
    return state, total
