"""The calibrated model as a `ResponseModel`: from a cohort's histories to everyone's belief."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from threadpoolctl import threadpool_limits

from ba_desktop.core.arrays import Floats
from ba_desktop.core.task import Task
from ba_desktop.models.calibrated.attendance import AttendanceRecords
from ba_desktop.models.calibrated.belief import CalibratedBelief
from ba_desktop.models.calibrated.cohort import CalibratedCohort
from ba_desktop.models.calibrated.expectation import Expectations, Position
from ba_desktop.models.calibrated.parameters import Parameters, shipped_calibration
from ba_desktop.models.calibrated.population import STRENGTHS, CohortValues, learn
from ba_desktop.models.calibrated.progress import week_of
from ba_desktop.models.calibrated.traits import (
    DRIFT_LEVELS,
    EFFECT_BAND,
    EFFECTS,
    IN_BAND,
    effect_shares,
)
from ba_desktop.models.calibrated.transitions import Transitions
from ba_desktop.models.calibrated.weigh_ins import WeighIns
from ba_desktop.models.paper.constants import Constants
from ba_desktop.models.regression import BalancePosterior, Regression, normalised
from ba_desktop.models.steps import learn_walking
from ba_desktop.programme.history import History
from ba_desktop.programme.programme import Programme

_BATCH = 150


@dataclass(frozen=True, eq=False)
class CalibratedPosterior:
    beliefs: list[CalibratedBelief]
    cohort: CohortValues
    transitions: Transitions
    """With the cohort's own attendance and dropout."""


@dataclass(frozen=True)
class CalibratedModel:
    constants: Constants = field(default_factory=Constants)
    """The paper's, for step goals."""
    seed: int = 0
    parameters: Parameters = field(default_factory=lambda: shipped_calibration().best)
    strength: float | None = None
    """What is expected before any weigh-in. By default, what is usual for the setting."""

    def infer(
        self, histories: Sequence[History], programme: Programme, task: Task, earlier: object = None
    ) -> CalibratedPosterior:
        strength = self.strength or self.parameters.strength_in(programme.setting)
        cohort = CohortValues.expected(self.parameters, strength)
        expected = CalibratedPosterior([], cohort, Transitions(programme, self.parameters))
        if not histories:
            return expected
        # BLAS's own threads would fight the task's, and make the last digits depend on the cores.
        with threadpool_limits(1):
            return self._updated(expected, histories, task)

    def draw_cohort(self, programme: Programme, people: int, seed: int) -> CalibratedCohort:
        """People in a programme of the expected strength."""
        strength = self.strength or self.parameters.strength_in(programme.setting)
        return CalibratedCohort.draw(
            programme, self.parameters, people, np.random.default_rng(seed), strength
        )

    def _updated(
        self, expected: CalibratedPosterior, histories: Sequence[History], task: Task
    ) -> CalibratedPosterior:
        batches = [slice(first, first + _BATCH) for first in range(0, len(histories), _BATCH)]
        weigh_ins = task.map(
            "Reading each person's logs",
            lambda batch: WeighIns(histories[batch], expected.transitions),
            batches,
        )
        regression = Regression.joined([batch.regression for batch in weigh_ins])
        records = AttendanceRecords(histories, expected.transitions)
        last_days = np.array([history.weighed_days[-1] for history in histories])
        by_strength = effect_shares(self.parameters, STRENGTHS)

        # Weak responders leave sooner, so dropout and strength are each learned given the other.
        transitions = records.learn(_band_shares(expected.cohort, regression, by_strength))
        attendance = normalised(records.filter(transitions).log_likelihoods)[:, EFFECT_BAND]
        task.check()
        cohort = learn(regression, attendance, last_days, expected.cohort)
        task.check()
        transitions = records.learn(_band_shares(cohort, regression, by_strength))
        filtered = records.filter(transitions)
        attendance = normalised(filtered.log_likelihoods)[:, EFFECT_BAND]

        balances = cohort.balances(regression)
        likelihoods, _ = cohort.likelihoods(balances)
        levels_given_effect = likelihoods / likelihoods.sum(axis=1, keepdims=True)
        shares = (likelihoods.sum(axis=1) * attendance)[:, None] * by_strength
        shares /= shares.sum(axis=2, keepdims=True)
        joint = levels_given_effect * (cohort.strength_shares @ shares)[:, None]
        drift_shares = levels_given_effect.reshape(
            len(histories), len(DRIFT_LEVELS), -1, len(EFFECTS)
        ).sum(axis=2)
        expectations = Expectations(transitions, transitions.programme.days)

        def believe(number: int) -> list[CalibratedBelief]:
            batch, rng = batches[number], np.random.default_rng([self.seed, number])
            own_balances = BalancePosterior(*(values[batch] for values in balances))
            paths = weigh_ins[number].paths(joint[batch], own_balances)
            trends = [path.trend for path in paths]
            walks = learn_walking(histories[batch], trends, self.constants, rng)
            return [
                CalibratedBelief(
                    histories[at],
                    walking,
                    expectations,
                    Position(week_of(histories[at].today - 1), filtered.states[at], path.progress),
                    path.past,
                    path.drift,
                    drift_shares[at],
                    cohort.strength_shares,
                    shares[at],
                    records.home_weighing[at],
                )
                for at, (path, walking) in enumerate(zip(paths, walks, strict=True), batch.start)
            ]

        believed = task.map("Learning how each responds", believe, range(len(batches)))
        beliefs = [belief for batch in believed for belief in batch]
        return CalibratedPosterior(beliefs, cohort, transitions)


def _band_shares(cohort: CohortValues, regression: Regression, by_strength: Floats) -> Floats:
    """What the weigh-ins alone say of each person's β, as people by bands."""
    likelihoods, _ = cohort.likelihoods(cohort.balances(regression))
    shares = (likelihoods.sum(axis=1) * (cohort.strength_shares @ by_strength)) @ IN_BAND
    return shares / shares.sum(axis=1, keepdims=True)
