"""What a study found: every cohort's outcome in every arm, and means with 95% intervals."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import betaincinv, stdtrit

from ba_desktop.core.errors import InputError
from ba_desktop.design.study.setup import Arm, Setup

MOST_COST = 10**9


@dataclass(frozen=True)
class Outcome:
    """One cohort under one arm. Losses are in percent of baseline weight."""

    arm: Arm
    cohort: int
    successes: int
    visits_held: int
    mean_loss_percent: float
    unsuccessful_loss_percent: float | None
    """None when everyone succeeded."""
    promised_successes: tuple[float, ...] = ()
    """What each plan in turn expected, for a design that forecasts."""


class Interval(NamedTuple):
    """A mean over cohorts with its 95% interval, which has no width if there is only one."""

    mean: float
    low: float
    high: float

    @staticmethod
    def of(values: Sequence[float]) -> Interval:
        mean, count = float(np.mean(values)), len(values)
        if count < 2:
            return Interval(mean, mean, mean)
        half = float(stdtrit(count - 1, 0.975) * np.std(values, ddof=1) / np.sqrt(count))
        return Interval(mean, mean - half, mean + half)


@dataclass(frozen=True)
class Summary:
    """One arm, over the cohorts that have finished it."""

    arm: Arm
    people: int
    outcomes: tuple[Outcome, ...]

    @cached_property
    def successes(self) -> Interval:
        mean, low, high = Interval.of([outcome.successes for outcome in self.outcomes])
        if len(self.outcomes) == 1:
            low, high = _binomial_interval(mean, self.people)
        return Interval(mean, max(low, 0.0), min(high, float(self.people)))

    @cached_property
    def mean_loss_percent(self) -> Interval:
        return Interval.of([outcome.mean_loss_percent for outcome in self.outcomes])

    @cached_property
    def unsuccessful_loss_percent(self) -> Interval | None:
        losses = [outcome.unsuccessful_loss_percent for outcome in self.outcomes]
        known = [loss for loss in losses if loss is not None]
        return Interval.of(known) if known else None

    @property
    def visits_held_per_person(self) -> float:
        return float(np.mean([outcome.visits_held for outcome in self.outcomes])) / self.people

    @cached_property
    def visits_per_success(self) -> Interval | None:
        """All visits held over all successes, with the delta method's interval."""
        if not self.successes.mean:
            return None
        ratio = self.visits_held_per_person * self.people / self.successes.mean
        errors = [outcome.visits_held - ratio * outcome.successes for outcome in self.outcomes]
        _, low, high = Interval.of([ratio + error / self.successes.mean for error in errors])
        return Interval(ratio, min(max(low, 0.0), ratio), max(high, ratio))

    @property
    def promised_successes(self) -> tuple[float, ...]:
        return tuple(
            np.mean([outcome.promised_successes for outcome in self.outcomes], axis=0).tolist()
        )

    def gain_over(self, other: Summary) -> Interval | None:
        """The successes gained, cohort by cohort: far surer than the gap between two means."""
        theirs = {outcome.cohort: outcome.successes for outcome in other.outcomes}
        gains = [o.successes - theirs[o.cohort] for o in self.outcomes if o.cohort in theirs]
        return Interval.of(gains) if gains else None


def _binomial_interval(successes: float, people: int) -> tuple[float, float]:
    """Clopper and Pearson's, from the people of a single cohort."""
    failures = people - successes
    low = betaincinv(successes, failures + 1, 0.025) if successes else 0
    high = betaincinv(successes + 1, failures, 0.975) if failures else 1
    return people * float(low), people * float(high)


@dataclass(frozen=True)
class Study:
    setup: Setup
    outcomes: tuple[Outcome, ...] = ()
    own_people: int = 0
    """How many of a project's participants the cohorts were drawn from; 0 for the built-in."""
    cost_per_visit: float | None = None

    def __post_init__(self) -> None:
        if self.cost_per_visit is not None and not 0 <= self.cost_per_visit <= MOST_COST:
            raise InputError(f"The cost of a visit must be from 0 to {MOST_COST:,}.")

    @property
    def finished_cohorts(self) -> set[int]:
        arms, done = len(self.setup.arms), Counter(outcome.cohort for outcome in self.outcomes)
        return {cohort for cohort, count in done.items() if count == arms}

    @property
    def finished(self) -> bool:
        return len(self.finished_cohorts) == self.setup.cohorts

    def finished_part(self) -> Study:
        """Only the cohorts that every arm has finished, on which designs compare fairly."""
        cohorts = self.finished_cohorts
        return replace(
            self, outcomes=tuple(outcome for outcome in self.outcomes if outcome.cohort in cohorts)
        )

    def summaries(self, arms: Sequence[Arm] | None = None) -> list[Summary]:
        """Of these arms, or of all, leaving out any that no cohort has finished yet."""
        found: dict[Arm, list[Outcome]] = {
            a: [] for a in (self.setup.arms if arms is None else arms)
        }
        for outcome in self.outcomes:
            found.get(outcome.arm, []).append(outcome)
        return [Summary(arm, self.setup.people, tuple(own)) for arm, own in found.items() if own]

    def curve(self, design: str) -> list[Summary]:
        return self.summaries(self.setup.curve(design))

    def cost_per_success(self, summary: Summary) -> Interval | None:
        if self.cost_per_visit is None or summary.visits_per_success is None:
            return None
        return Interval(*(self.cost_per_visit * visits for visits in summary.visits_per_success))
