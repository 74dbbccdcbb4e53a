"""What a design is expected to bring and to cost, alone and beside others."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.design.brief import DesignBrief
from ba_desktop.design.scope import outside_evidence
from ba_desktop.design.staffing import FIRST_DAY, MONTH_DAYS, core_ledger, fits_capacity
from ba_desktop.models.forecast import QUANTILES
from ba_desktop.programme.contact_words import cost_item
from ba_desktop.programme.ledger import Ledger, LedgerEntry
from ba_desktop.programme.programme import Programme

TIED_SHARE, NEAR_SHARE = 0.01, 0.02
"""Designs whose shares at the target differ by less than the first cannot be told apart: the model
misses real differences by more than that. Within the second, they are close."""


class Likely(NamedTuple):
    """An expected value, and the range that holds 80% of what may happen."""

    mean: float
    low: float
    high: float

    @staticmethod
    def of(mean: float, samples: Floats) -> Likely:
        low, _, high = np.quantile(samples, QUANTILES).tolist()
        return Likely(float(mean), min(low, float(mean)), max(high, float(mean)))

    def times(self, factor: float) -> Likely:
        return Likely(*(factor * value for value in self))


class CostLine(NamedTuple):
    item: str
    number: float
    """Expected to be held. A class's session counts once."""
    each: float
    cost: float
    staff_hours: float


class ExtrasGain(NamedTuple):
    """In the share reaching the target. The ranges are the simulation's own error."""

    held_per_person: float
    cost: float
    over_core: Likely
    over_equal: Likely | None = None
    """What the rules and the planner add over the same money spent equally, if the planner was
    simulated. The design's other figures leave the planner out."""


@dataclass(frozen=True, eq=False)
class DesignResult:
    """Shares and means are of everyone who joins, whether or not they stay."""

    programme: Programme
    people: int
    share_reaching_target: Likely
    mean_loss_percent: Likely
    """This and the share are of the weight on the last day, whether or not anyone sees it."""
    recorded_share_reaching_target: Likely
    recorded_mean_loss_percent: Likely
    """These two are what a clinic would report: by the last weight recorded at a session."""
    share_samples: Floats
    """What may happen. Designs of one brief meet the same scenario and people at each place."""
    daily_loss_percent: Floats
    """The mean, low and high of the cohort's mean loss, on each morning to a year after the end."""
    daily_retention: Floats
    ledger: Ledger
    payments: float
    loss_by_scenario: Floats
    """The mean loss in percent, as scenarios by the mornings of `daily_loss_percent`."""
    extras: ExtrasGain | None = None

    @property
    def name(self) -> str:
        return self.programme.name

    @property
    def outside_evidence(self) -> str:
        """Why its results cannot be forecast, or nothing."""
        return outside_evidence(self.programme, self.people, self.extras is not None)

    @property
    def successes(self) -> Likely:
        return self.share_reaching_target.times(self.people)

    @property
    def recorded_successes(self) -> Likely:
        return self.recorded_share_reaching_target.times(self.people)

    @property
    def contacts_attended(self) -> float:
        """By the average person."""
        return self.ledger.attendances / self.people

    @property
    def retained_share(self) -> float:
        return float(self.daily_retention[-1])

    @property
    def later_loss_percent(self) -> Likely:
        """A year after the end."""
        return Likely(*self.daily_loss_percent[:, -1].tolist())

    @property
    def cost(self) -> float:
        return self.ledger.cost

    @property
    def cost_lines(self) -> list[CostLine]:
        """They add up to the cost."""
        programme, people, ledger = self.programme, self.people, self.ledger
        each = programme.cost_per_person
        lines = [CostLine("Enrolling", people, each, people * each, 0)] if each else []
        for (name, is_core), held in ledger.totals(lambda entry: (entry.kind, entry.core)).items():
            item, kind = cost_item(programme, name, is_core), programme.contacts[name]
            lines.append(
                CostLine(item, held, kind.cost, held * kind.cost, held * kind.minutes / 60)
            )
        return lines

    @property
    def net_cost(self) -> float:
        return self.cost - self.payments

    @property
    def committed_cost(self) -> float:
        return core_ledger(self.programme, self.people).cost

    @property
    def cost_per_success(self) -> float | None:
        return self.cost / self.successes.mean if self.successes.mean > 1e-6 else None

    @property
    def fits_capacity(self) -> bool:
        """Whether staff could hold the whole core, in every week."""
        return fits_capacity(self.programme, self.people)

    @cached_property
    def by_month(self) -> tuple[Floats, Floats]:
        """The cost, with enrolment in the first month, and the staff hours."""
        ledger, months = self.ledger, range(int((self.programme.days - 1) // MONTH_DAYS) + 1)

        def monthly(amount: Callable[[LedgerEntry], float]) -> Floats:
            totals = ledger.totals(lambda e: (e.day - FIRST_DAY).days // MONTH_DAYS, amount)
            return np.array([totals.get(month, 0.0) for month in months])

        costs = monthly(ledger.cost_of)
        costs[0] += self.people * self.programme.cost_per_person
        return costs, monthly(ledger.minutes_of) / 60

    @property
    def staff_hours(self) -> float:
        return self.ledger.staff_hours


@dataclass(frozen=True, eq=False)
class Appraisal:
    """A design, against the same people over the same time with no programme."""

    result: DesignResult
    without: DesignResult
    chance_of_recognition: float | None = None
    """Of meeting the CDC's standard, if that was worked out."""

    def lead_over(self, other: Appraisal) -> float:
        """In the share at the target, by final weight."""
        return self.result.share_reaching_target.mean - other.result.share_reaching_target.mean

    @property
    def additional_successes(self) -> Likely:
        own, other = self.result, self.without
        mean = own.share_reaching_target.mean - other.share_reaching_target.mean
        return Likely.of(mean, own.share_samples - other.share_samples).times(own.people)

    @property
    def cost_per_additional_success(self) -> float | None:
        gained = self.additional_successes.mean
        return self.result.cost / gained if gained > 1e-4 * self.result.people else None


@dataclass(frozen=True, eq=False)
class DesignComparison:
    brief: DesignBrief
    designs: tuple[Appraisal, ...]

    @property
    def chances_of_being_best(self) -> list[float]:
        """Of bringing the most people to the target, whatever the cost. Those that tie share it.

        A design that is outside the evidence has none.
        """
        results = [design.result for design in self.designs]
        competes = np.array([[not result.outside_evidence] for result in results])
        samples = np.where(competes, [result.share_samples for result in results], -1)
        best = competes & (samples >= samples.max(axis=0) - TIED_SHARE)
        return list((best / np.maximum(best.sum(axis=0), 1)).mean(axis=1).tolist())
