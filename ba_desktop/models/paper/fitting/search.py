"""Differential evolution on the simulator, for a batch of people at once."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.core.task import Task
from ba_desktop.models.paper.fitting.objective import Estimation, Objective
from ba_desktop.models.paper.solving import Solving
from ba_desktop.models.paper.traits import draw_traits

COLD_GENERATIONS = 70
WARM_GENERATIONS = 35
_CANDIDATES = 48
_LEADERS = 8
_CROSSOVER = 0.8


def search(
    problems: Sequence[Estimation],
    solving: Solving,
    rng: np.random.Generator,
    task: Task,
    warm: Floats | None = None,
) -> Floats:
    """The best traits found, as (people, traits). `warm` is an earlier answer to start near."""
    objective = Objective(problems, solving)
    lower, upper = np.array([problem.bounds for problem in problems]).transpose(1, 2, 0)[..., None]
    shape = len(problems), _CANDIDATES
    people = np.arange(len(problems))[:, None]
    candidates = np.clip(_first_generation(problems, rng, warm), lower, upper)
    costs = objective(candidates)
    for _ in range(COLD_GENERATIONS if warm is None else WARM_GENERATIONS):
        task.check()
        leader = np.argsort(costs)[people, rng.integers(_LEADERS, size=shape)]
        first, other = rng.integers(_CANDIDATES, size=(2, *shape))
        towards = candidates[:, people, leader] - candidates
        across = candidates[:, people, first] - candidates[:, people, other]
        move = rng.uniform(0.4, 0.9, shape) * (towards + across)
        trials = candidates + move * (rng.random(move.shape) < _CROSSOVER)
        # Halfway to a bound, not onto it, or candidates would pile up there.
        trials = np.clip(trials, (candidates + lower) / 2, (candidates + upper) / 2)
        trial_costs = objective(trials)
        candidates = np.where(trial_costs <= costs, trials, candidates)
        costs = np.minimum(trial_costs, costs)
    return candidates[:, people[:, 0], costs.argmin(axis=1)].T


def _first_generation(
    problems: Sequence[Estimation], rng: np.random.Generator, warm: Floats | None
) -> Floats:
    shape = len(problems), _CANDIDATES
    drawn = draw_traits(rng, shape)
    typical_steps = [
        [np.nanmedian(problem.history.steps[:28]) if _early_steps(problem) else 6000.0]
        for problem in problems
    ]
    candidates = np.array(
        drawn._replace(
            usual_steps=typical_steps + rng.normal(-300, 900, shape),
            habit_kcal=2 * drawn.habit_kcal,
            gap_kcal=4 * drawn.gap_kcal,
            offset_kg=2 * drawn.offset_kg,
        )
    )
    if warm is not None:
        closeness = np.clip(np.linspace(1, -0.5, _CANDIDATES), 0, 1)
        candidates += closeness * (warm.T[..., None] - candidates)
    return candidates


def _early_steps(problem: Estimation) -> bool:
    return bool(np.isfinite(problem.history.steps[:28]).any())
