"""One participant's posterior: a mixture of normal paths, over levels and visit effects."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from threadpoolctl import threadpool_limits

from ba_desktop.core.arrays import Floats
from ba_desktop.core.task import Task
from ba_desktop.models.forecast import FinalWeight, Forecast, StepForecast
from ba_desktop.models.paper.constants import Constants
from ba_desktop.models.paper.fitting.estimate import Fit
from ba_desktop.models.paper.posterior.evidence import (
    TYPICAL_KG,
    Kernels,
    Variation,
    WeightEvidence,
    kernels,
    weigh_evidence,
)
from ba_desktop.models.paper.posterior.population import VISIT_KCAL, Population, learn, update
from ba_desktop.models.paper.posterior.walking import Walking, WalkingGuess, sample_walking
from ba_desktop.models.regression import Regression
from ba_desktop.programme.contact import Contact, Timing, days_of
from ba_desktop.programme.history import History

_BATCH = 50
_STAGE = "Working out likely ranges"
_WEEK_NOISE_KG = 0.25
"""Water and the scale leave this much doubt even in a week's typical weigh-in."""
_MOSTLY_PRIOR = 0.75


@dataclass(frozen=True, eq=False)
class PaperBelief:
    """At level l and visit effect β, the weight on morning t is normal with `variance[l, t]`.

    Its mean is `weight_kg[l, t] + β (per_visit_kcal[l, t] + future visits' response)`, plus the
    effect of steps, which `walking` gives.
    """

    fit: Fit
    """The MAP fit that it started from."""
    constants: Constants
    kernels: Kernels
    walking: Walking
    weights: Floats
    """Levels by visit effects."""
    weight_kg: Floats
    per_visit_kcal: Floats
    variance: Floats
    covariance_with_final: Floats
    prior_share: float
    """The share of the doubt about the final weight that the person's weigh-ins leave standing."""
    stray_days: tuple[int, ...]

    chance_still_attending: ClassVar[float] = 1.0
    """Nobody leaves the paper's programme."""
    includes_step_goals: ClassVar[bool] = False

    @property
    def history(self) -> History:
        return self.fit.history

    @property
    def end_day(self) -> int:
        return self.weight_kg.shape[1] - 1

    @property
    def rests_on_prior(self) -> bool:
        return self.prior_share > _MOSTLY_PRIOR

    @property
    def mean_visit_kcal(self) -> float:
        return float(self.weights.sum(axis=0) @ VISIT_KCAL)

    def final_weights(
        self, timings: Sequence[Timing], from_steps_kg: Floats | None = None, day: int = -1
    ) -> FinalWeight:
        """`from_steps_kg` holds, for each timing, samples of what step goals add by that `day`."""
        if from_steps_kg is None:
            from_steps_kg = np.full((len(timings), 1), self.walking.change_kg[-1])
        per_visit = self.kernels.per_visit[day]
        to_come = np.array([per_visit[list({*days_of(timing)})].sum() for timing in timings])
        slopes = self.per_visit_kcal[:, day] + to_come[:, None]
        unvisited = self.weight_kg[:, day] + from_steps_kg.mean(axis=1)[:, None]
        means = unvisited[..., None] + slopes[..., None] * VISIT_KCAL
        sds = np.sqrt(self.variance[:, day] + from_steps_kg.var(axis=1)[:, None])
        return FinalWeight(self.weights[None], means, sds[..., None])

    def kept_off_kg(self, timings: Sequence[Timing]) -> Floats:
        """Here a visit works for good, so what it takes off by the end stays off for the year."""
        per_visit = self.kernels.per_visit[-1]
        return -np.outer([per_visit[list({*days_of(own)})].sum() for own in timings], VISIT_KCAL)

    def gains_kg(self, contacts: Timing, candidates: Sequence[Contact]) -> Floats:
        return -self.mean_visit_kcal * self.kernels.per_visit[-1, list(days_of(candidates))]

    def forecast(self, contacts: Timing, steps: StepForecast, target_share: float) -> Forecast:
        end_day, today = steps.end_day, self.history.today
        visit_days = list({*days_of(contacts)})
        slope = self.per_visit_kcal + self.kernels.per_visit[:, visit_days].sum(axis=1)
        share, first, second = (self.weights @ VISIT_KCAL**power for power in range(3))
        mean = share @ self.weight_kg + first @ slope
        off = self.weight_kg - mean
        variance = share @ (off**2 + self.variance) + 2 * first @ (off * slope) + second @ slope**2
        mornings = slice(end_day + 1)
        walked = np.concatenate([self.walking.change_kg[:-1], steps.change_kg.mean(axis=1)])
        doubt = np.concatenate([np.zeros(today), steps.change_kg.var(axis=1)])
        return Forecast.of(
            mean[mornings] + walked[mornings],
            variance[mornings] + doubt[mornings],
            self.final_weights([contacts], steps.change_kg[-1:], end_day),
            today,
            target_share * self.history.baseline_kg,
            steps.daily,
        )


@dataclass(frozen=True, eq=False)
class PaperPosterior:
    population: Population
    beliefs: list[PaperBelief]


def infer(
    fits: Sequence[Fit],
    end_day: int,
    constants: Constants,
    seed: int = 0,
    task: Task | None = None,
    variation: Variation | None = None,
) -> PaperPosterior:
    """Everyone's posterior up to `end_day`, starting from their MAP fits."""
    task, variation = task or Task(), variation or Variation()
    if not fits:
        return PaperPosterior(Population.built_in(variation), [])

    def examine(first: int) -> list[tuple[Walking, WeightEvidence]]:
        batch = fits[first : first + _BATCH]
        guesses = [WalkingGuess(f.history, f.traits, f.path.change_kg, f.path.steps) for f in batch]
        walks = sample_walking(guesses, constants, np.random.default_rng([seed, first]))
        task.check()
        return [
            (walk, weigh_evidence(fit.history, walk.change_kg, shared, variation))
            for fit, walk in zip(batch, walks, strict=True)
        ]

    # BLAS's own threads would fight the task's, and make the last digits depend on the cores.
    with threadpool_limits(1):
        shared = kernels(end_day, constants, variation)
        batches = task.map(_STAGE, examine, range(0, len(fits), _BATCH))
    examined = [pair for batch in batches for pair in batch]
    log_determinants = np.array([evidence.log_determinant for _, evidence in examined])
    grams = np.array([evidence.gram for _, evidence in examined])
    regression = Regression.of(grams, log_determinants)
    visited = np.array([fit.history.visit_days.size > 0 for fit in fits])
    population = learn(regression, visited, variation)

    beliefs = []
    shares, balances = update(regression, population)
    updates = zip(shares, balances.kcal, balances.per_effect_kcal, balances.variance, strict=True)
    for fit, (walk, evidence), own in zip(fits, examined, updates, strict=True):
        weights, balance, slope, balance_variance = own
        per_balance = evidence.per_balance_kcal
        variance = evidence.variance + balance_variance[:, None] * per_balance**2
        balance_sd_kcal = population.balance_sd_kcal * fit.history.reference_kg / TYPICAL_KG
        before = evidence.prior_variance + (balance_sd_kcal * shared.per_balance[-1]) ** 2
        beliefs.append(
            PaperBelief(
                fit=fit,
                constants=constants,
                kernels=shared,
                walking=walk,
                weights=weights,
                weight_kg=fit.history.reference_kg
                + evidence.smoothed
                + balance[:, None] * per_balance,
                per_visit_kcal=evidence.per_visit_kcal + slope[:, None] * per_balance,
                variance=variance + _WEEK_NOISE_KG**2,
                covariance_with_final=evidence.covariance_with_final
                + balance_variance[:, None] * per_balance * per_balance[:, -1:],
                prior_share=float(weights.sum(axis=1) @ (variance[:, -1] / before)),
                stray_days=evidence.stray_days,
            )
        )
    return PaperPosterior(population, beliefs)
