"""Learning an agent's state from its record: the MLE (7), the MAP, (9) and (10)."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ba_desktop.framework.agent import Agent
from ba_desktop.framework.arrays import Floats
from ba_desktop.framework.assumptions import AssumptionError, broken
from ba_desktop.framework.errors import InputError
from ba_desktop.framework.expressions import Expression
from ba_desktop.framework.milp import ScaledModel
from ba_desktop.framework.noise import Gaussian, Laplace
from ba_desktop.framework.priors import Histogram, PiecewiseLinear
from ba_desktop.framework.reformulation import Answer, add_trajectory, best_trajectory
from ba_desktop.framework.simulation import live
from ba_desktop.framework.trajectory import (
    Series,
    Trajectory,
    Values,
    bounds,
    count_periods,
    numbers,
    state_columns,
)
from ba_desktop.framework.variables import Carried, Variable, is_affine

Prior = Laplace | Gaussian | Histogram | PiecewiseLinear
Priors = Mapping[Any, Prior]

_NUDGE = 1e-4


@dataclass(frozen=True, eq=False)
class Estimate:
    """The likeliest trajectory. Its `end` is the paper's (x̂_T, θ̂_T)."""

    trajectory: Trajectory
    log_density: float
    """The log-likelihood (6) of the readings, plus the log of any priors."""
    gap: float
    """How much higher the best log-density may be."""
    _evidence: _Evidence = field(repr=False)

    def profile(self, state: Values) -> float:
        """ψ of (9): the best log-density of a trajectory that ends in this state, or −∞.

        States and motivations that are left out are maximised over.
        """
        answer = self._evidence.likeliest(state)
        return self._evidence.log_density(answer.table) if answer else -np.inf

    def posterior(self, state: Values) -> float:
        """The scaled posterior (10) of the current state, which is 1 at the estimate."""
        return float(np.exp(min(self.profile(state) - self.log_density, 0)))


def estimate(
    agent: Agent, record: Series, priors: Priors | None = None, *, seconds: float | None = None
) -> Estimate:
    """The MLE (7) or, with `priors` on some first states and motivations, the MAP.

    The `record` has a series for each incentive, signal and reading; NaN is a missing reading.
    A warning says when it leaves a variable undetermined.
    """
    evidence = _Evidence(agent, record, priors or {}, seconds)
    answer = evidence.likeliest({})
    if answer is None:
        raise AssumptionError(
            3, "with these inputs, every start leads a state or motivation out of its bounds."
        )
    if names := ", ".join(variable.name for variable in evidence.undetermined(answer.table)):
        cause = f"other values of {names} fit as well. Dither the incentives, or give a prior."
        warnings.warn(broken(6, cause), stacklevel=2)
    gap = max(evidence.cost(answer.table) - answer.bound, 0.0)
    trajectory = Trajectory(agent.space, answer.table)
    return Estimate(trajectory, evidence.log_density(answer.table), gap, evidence)


@dataclass(frozen=True, eq=False)
class _Readings:
    """Values that a density scores, each against a linear function of one row of the table."""

    row: Floats
    periods: Any
    values: Floats
    density: Prior

    def errors(self, table: Any) -> Any:
        return table[self.periods] @ self.row - self.values


class _Evidence:
    """A record and priors, as the objective of (7) and (9)."""

    def __init__(self, agent: Agent, record: Series, priors: Priors, seconds: float | None) -> None:
        self._agent, self._priors, self._seconds = agent, dict(priors), seconds
        inputs = {key: values for key, values in record.items() if key not in agent.observed}
        by_period = {
            r: v for r, v in record.items() if r not in inputs and not is_affine(r, Carried)
        }
        periods = count_periods(inputs | by_period | dict(record))
        self._lower, self._upper = bounds(agent, periods, inputs)
        self._starts = {
            v: agent.space.column[v] for v in agent.space.variables if isinstance(v, Carried)
        }
        for variable, column in self._starts.items():
            self._lower[0, column], self._upper[0, column] = variable.start
        self._readings = [self._read(reading, record, periods) for reading in agent.observed]
        self._terms = self._readings + [self._prior(*item) for item in priors.items()]
        if not any(term.values.size for term in self._terms):
            raise AssumptionError(6, "the record has no readings, and there are no priors.")

    def _read(self, reading: Expression, record: Series, periods: int) -> _Readings:
        if reading not in record:
            raise InputError(f"The record has no {reading}. Give NaN for each missing reading.")
        values = numbers(reading, record[reading])
        if values.shape not in {(periods,), (periods + is_affine(reading, Carried),)}:
            raise InputError(f"{reading} has {values.size} readings for {periods} periods.")
        if np.isinf(values).any():
            raise InputError(f"A reading of {reading} is infinite. Give NaN if it is missing.")
        taken = np.flatnonzero(~np.isnan(values))
        noise = self._agent.observed[reading]
        return _Readings(self._agent.space.row(reading), taken, values[taken], noise)

    def _prior(self, variable: Carried, prior: Prior) -> _Readings:
        if variable not in self._starts:
            raise AssumptionError(5, f"{variable!r} is not a state or motivation of this agent.")
        if not isinstance(prior, Prior):
            cause = f"{prior!r} is not a Histogram, Laplace, Gaussian or PiecewiseLinear."
            raise AssumptionError(5, cause)
        first, last = variable.start
        if first < prior.support[0] or last > prior.support[1]:
            cause = f"the prior of {variable} must cover all its starts, {first:g} to {last:g}."
            raise AssumptionError(5, cause)
        return _Readings(self._agent.space.row(variable), [0], np.zeros(1), prior)

    def likeliest(self, end: Values) -> Answer | None:
        model = ScaledModel()
        table = add_trajectory(model, self._agent, self._lower, self._upper)
        columns, values = state_columns(self._agent, end, whole=False)
        if not np.isfinite(values).all():
            raise InputError(f"The state {dict(end)} must be finite.")
        model.require(table[-1, columns].equals(values))
        for term in self._readings:
            term.density.add_cost(model, term.errors(table))
        for variable, prior in self._priors.items():
            prior.add_cost(model, table[0, self._starts[variable]])
        return best_trajectory(model, self._agent, table, self._seconds)

    def cost(self, table: Floats) -> float:
        return float(sum(term.density.cost(term.errors(table)).sum() for term in self._terms))

    def log_density(self, table: Floats) -> float:
        peak = sum(term.density.log_peak * len(term.values) for term in self._terms)
        return peak - self.cost(table)

    def undetermined(self, table: Floats) -> list[Variable]:
        """Those without a prior that can move, alone or together, and leave every reading alone."""
        free = [v for v in self._starts if v.start[0] < v.start[1] and v not in self._priors]
        if not free:
            return []

        def fitted(variable: Carried, share: float) -> Floats:
            moved, column = table.copy(), self._starts[variable]
            step = share * (variable.start[1] - variable.start[0])
            inside = variable.start[0] <= table[0, column] + step <= variable.start[1]
            moved[0, column] += step if inside else -step
            change = live(self._agent, moved) - table
            parts = [change[r.periods] @ r.row / self._agent.observed[key].sd for key, r in pairs]
            return np.concatenate([*parts, np.zeros(len(free))])

        pairs = list(zip(self._agent.observed, self._readings, strict=True))
        loose = np.zeros(len(free), dtype=bool)
        for share in (_NUDGE, -_NUDGE):
            slopes = np.transpose([fitted(variable, share) for variable in free]) / _NUDGE
            _, strengths, directions = np.linalg.svd(slopes, full_matrices=False)
            loose |= (np.abs(directions[strengths < 1e-5]) > 1e-3).any(axis=0)
        return [variable for variable, is_loose in zip(free, loose, strict=True) if is_loose]
