"""Fitting a cohort: everyone's MLE, then everyone's MAP under the others' histogram."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.core.task import Task
from ba_desktop.models.paper.constants import Constants
from ba_desktop.models.paper.fitting.fit_milp import fit_milp
from ba_desktop.models.paper.fitting.objective import Estimation, Objective
from ba_desktop.models.paper.fitting.priors import from_others
from ba_desktop.models.paper.fitting.search import search
from ba_desktop.models.paper.simulator import AgentPath, AgentState, simulate
from ba_desktop.models.paper.solving import Proof, Route, Solving
from ba_desktop.models.paper.traits import Traits
from ba_desktop.programme.history import History

_BATCH = 50
_GAP = 0.01
"""In log-likelihood: far below what the data can tell apart."""


@dataclass(frozen=True, eq=False)
class Fit:
    """The traits that best explain a history, and the path that they give up to today."""

    history: History
    traits: Traits
    path: AgentPath
    objective: float = np.nan
    proof: Proof = Proof()
    mle_fell_short: bool = False

    @staticmethod
    def of(history: History, traits: Traits, constants: Constants) -> Fit:
        start = AgentState.initial(traits, history.physiology.b, constants)
        return Fit(history, traits, simulate(start, history.goal_steps, history.visits, constants))

    @property
    def weights_kg(self) -> Floats:
        return self.history.reference_kg + self.path.change_kg


@dataclass(frozen=True, eq=False)
class Estimates:
    mle: list[Fit]
    map: list[Fit]


def estimate(
    histories: Sequence[History],
    solving: Solving,
    task: Task | None = None,
    warm: Estimates | None = None,
) -> Estimates:
    """Fit everyone, publishing each MAP fit. `warm` holds earlier fits of the same people."""
    task = task or Task()
    if not histories:
        return Estimates([], [])
    unheard = replace(task, on_partial=lambda fit: None)
    mle_problems = [Estimation(history) for history in histories]
    # An MLE only picks a histogram bin and starts the MAP, which a restricted MILP seldom changes.
    rough = replace(solving, route=Route.SEARCH) if solving.route is Route.FAST else solving
    mle = fit(
        mle_problems, rough, unheard, warm.mle if warm else None, "Reading each person's logs"
    )
    priors = from_others(histories, _table(mle))
    map_problems = [Estimation(*pair) for pair in zip(histories, priors, strict=True)]
    fits = zip(
        fit(map_problems, solving, task, mle, "Learning how each responds"), mle, strict=True
    )
    return Estimates(mle, [replace(fit, mle_fell_short=m.proof.fell_short) for fit, m in fits])


def fit(
    problems: Sequence[Estimation],
    solving: Solving,
    task: Task,
    warm: Sequence[Fit] | None = None,
    stage: str = "Fitting",
) -> list[Fit]:
    """Search, then improve on the search with the MILP that the route asks for."""

    def search_batch(first: int) -> list[Fit]:
        batch = slice(first, first + _BATCH)
        rng = np.random.default_rng([solving.seed, first])
        found = search(problems[batch], solving, rng, task, _table(warm[batch]) if warm else None)
        return _fits(problems[batch], found, solving)

    def finish(pair: tuple[Estimation, Fit]) -> Fit:
        problem, best = pair
        if solving.route is not Route.SEARCH:
            best = _improve(problem, best, solving, task)
        task.publish(best)
        return best

    batches = task.map(stage, search_batch, range(0, len(problems), _BATCH))
    searched = [fit for batch in batches for fit in batch]
    return task.map(stage, finish, list(zip(problems, searched, strict=True)))


def _improve(problem: Estimation, known: Fit, solving: Solving, task: Task) -> Fit:
    near = (known.traits, known.path) if solving.route is Route.FAST else None
    milp = fit_milp(problem, solving, near)
    solution = solving.solve(milp.model, known.objective, _GAP, task)
    if solution.found:
        (solved,) = _fits([problem], np.clip(solution[milp.traits], *problem.bounds)[None], solving)
        known = min(solved, known, key=lambda fit: fit.objective)
    return replace(known, proof=solving.proof(solution, known.objective))


def _fits(problems: Sequence[Estimation], found: Floats, solving: Solving) -> list[Fit]:
    objectives = Objective(problems, solving)(found.T[..., None])[:, 0]
    return [
        replace(Fit.of(problem.history, Traits(*traits), solving.constants), objective=objective)
        for problem, traits, objective in zip(
            problems, found.tolist(), objectives.tolist(), strict=True
        )
    ]


def _table(fits: Sequence[Fit]) -> Floats:
    return np.array([fit.traits for fit in fits])
