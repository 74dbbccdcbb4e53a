"""A grant's costs and income by month, and what it would take to break even."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from ba_desktop.core.arrays import Bools, Floats
from ba_desktop.design.results import Likely
from ba_desktop.grant.delivery import Delivery
from ba_desktop.grant.terms import Payer
from ba_desktop.planning.simulated_weeks import SimulatedSessions
from ba_desktop.programme.contact import days_of
from ba_desktop.programme.contact_words import cost_item, kind_word

_RUNS_IN_A_SCENARIO = 25


class Basis(Enum):
    """What a line's number grows with."""

    FIXED = auto()
    CLASSES = auto()
    PEOPLE = auto()


class BudgetLine(NamedTuple):
    item: str
    unit: str
    """What is counted, in the singular: "person", "session" or "month"."""
    each: float
    numbers: Floats
    """For each month."""
    basis: Basis = Basis.PEOPLE
    kind: str = ""
    """The programme's type of contact, if the line is for one."""

    @property
    def amounts(self) -> Floats:
        return self.each * self.numbers

    @property
    def total(self) -> float:
        return float(self.amounts.sum())


class MoneyRanges(NamedTuple):
    """Over the ways in which the programme may turn out, and chance in referrals and in people."""

    starters: Likely
    cost: Likely
    income: Likely
    net_cost: Likely
    largest_shortfall: Likely


@dataclass(frozen=True, eq=False)
class Money:
    """An array has a value for each month. Income counts in the month in which it is earned."""

    delivery: Delivery

    @cached_property
    def cost_lines(self) -> list[BudgetLine]:
        """The direct costs."""
        grant, programme = self.delivery.intake.grant, self.delivery.intake.programme
        lines = [
            BudgetLine("Enrolling", "person", programme.cost_per_person, self.delivery.starters)
        ]
        for (kind, is_core), times in self.delivery.held.items():
            word, cost = kind_word(programme, kind), programme.contacts[kind].cost
            item = cost_item(programme, kind, is_core)
            basis = Basis.CLASSES if is_core and programme.is_group(kind) else Basis.PEOPLE
            lines.append(BudgetLine(item, word, cost, times, basis, kind))
        months, first_month = np.ones(grant.months), np.eye(1, grant.months)[0]
        for name, per_month, once in ((c.name, c.per_month, c.once) for c in grant.fixed_costs):
            lines.append(BudgetLine(name, "month", per_month, months, Basis.FIXED))
            lines.append(
                BudgetLine(f"{name}, at the start", "time", once, first_month, Basis.FIXED)
            )
        return [line for line in lines if line.each]

    @cached_property
    def income_lines(self) -> list[BudgetLine]:
        lines = []
        for payer in self._payers:
            sessions = self._claims(payer, partial(_sessions_paid, payer))
            lines.append(
                BudgetLine(f"{payer.name}: sessions", "session", payer.per_session, sessions)
            )
            for loss_percent, amount in ((m.loss_percent, m.amount) for m in payer.milestones):
                people = self._claims(payer, partial(_first_reached, loss_percent))
                item = f"{payer.name}: {loss_percent:g}% lost"
                lines.append(BudgetLine(item, "person", amount, people))
        return [line for line in lines if line.each]

    @cached_property
    def direct(self) -> Floats:
        return self._sum(self.cost_lines)

    @property
    def indirect(self) -> Floats:
        return self.direct * (self._with_indirect - 1)

    @property
    def cost(self) -> Floats:
        return self.direct * self._with_indirect

    @cached_property
    def income(self) -> Floats:
        return self._sum(self.income_lines)

    @property
    def balance(self) -> Floats:
        """Income less cost, from the start to each month's end."""
        return np.cumsum(self.income - self.cost)

    @property
    def break_even_class_size(self) -> float | None:
        """The starters in each class at which income covers cost, however many seats that takes.

        It is None if each further person costs more than they bring. With no classes, it is the
        number who start together.
        """
        margin = self.income.sum() - self._cost_of_people.sum()
        others = self.cost.sum() - self._cost_of_people.sum()
        return float(self.delivery.intake.class_size * others / margin) if margin > 0 else None

    @property
    def break_even_fee(self) -> float | None:
        """The fee for a session, from every payer, at which income covers cost.

        It is None if no payer covers any session. Milestones are paid as they are now.
        """
        payers = self._payers
        paid = [self._claims(payer, partial(_sessions_paid, payer)).sum() for payer in payers]
        fees = sum(payer.per_session * own for payer, own in zip(payers, paid, strict=True))
        uncovered = self.cost.sum() - (self.income.sum() - fees)
        return max(float(uncovered / sum(paid)), 0) if sum(paid) else None

    @cached_property
    def ranges(self) -> MoneyRanges:
        intake, sessions = self.delivery.intake, self.delivery.participants.sessions
        rng = np.random.default_rng(sessions.seed)
        by_scenario = sessions.means(self._moments)
        income, square, attended_cost = np.repeat(by_scenario, _RUNS_IN_A_SCENARIO, axis=0).T
        starters = intake.draw_starters(len(income), rng)
        chance = np.sqrt(starters * np.maximum(square - income**2, 0))
        incomes = np.maximum(starters * income + chance * rng.standard_normal(len(income)), 0)
        # Sessions that are paid for one by one cost more where more of them are attended.
        each = self._cost_of_people.sum() / intake.starters
        each += self._with_indirect * (attended_cost - attended_cost.mean())
        monthly_cost = (
            self.cost - self._cost_of_people + _spread(starters * each, self._cost_of_people)
        )
        shortfalls = np.cumsum(monthly_cost - _spread(incomes, self.income), axis=1)
        return MoneyRanges(
            Likely.of(intake.starters, starters),
            Likely.of(self.cost.sum(), monthly_cost.sum(axis=1)),
            Likely.of(self.income.sum(), incomes),
            Likely.of(-self.balance[-1], shortfalls[:, -1]),
            Likely.of(max(-self.balance.min(), 0), np.maximum(shortfalls.max(axis=1), 0)),
        )

    @cached_property
    def _payers(self) -> list[Payer]:
        """No payment for weight lost is expected from a design that is outside the evidence."""
        changes = {"milestones": ()} if self.delivery.outside_evidence else {}
        return [payer.changed(**changes) for payer in self.delivery.intake.grant.payers]

    @property
    def _with_indirect(self) -> float:
        return 1 + self.delivery.intake.grant.indirect_percent / 100

    @cached_property
    def _cost_of_people(self) -> Floats:
        """The part of the cost that grows with each further person."""
        lines = [line for line in self.cost_lines if line.basis is Basis.PEOPLE]
        return self._sum(lines) * self._with_indirect

    def _sum(self, lines: list[BudgetLine]) -> Floats:
        return sum((line.amounts for line in lines), np.zeros(self.delivery.intake.grant.months))

    def _claims(self, payer: Payer, claimed: Callable[[SimulatedSessions], Bools]) -> Floats:
        """The claims on this payer, given those that each person would bring at each session."""
        intake = self.delivery.intake
        shares = self.delivery.participants.sessions.means(claimed).mean(axis=0)
        people = payer.share * intake.starters_at_once
        return intake.monthly(
            intake.daily([*days_of(intake.programme.core_contacts)], people * shares)
        )

    def _moments(self, records: SimulatedSessions) -> Floats:
        """For each person: their income and its square, whoever pays, and their sessions' cost."""
        programme, moments = self.delivery.intake.programme, np.zeros((len(records.came), 3))
        for payer in self._payers:
            income = payer.per_session * _sessions_paid(payer, records).sum(axis=1)
            for milestone in payer.milestones:
                reached = _first_reached(milestone.loss_percent, records).any(axis=1)
                income = income + milestone.amount * reached
            moments[:, :2] += payer.share * np.column_stack([income, income**2])
        moments[:, 2] = records.came @ [
            0.0 if programme.is_group(kind) else programme.contacts[kind].cost
            for _, kind, _ in programme.core_contacts
        ]
        return moments


def _sessions_paid(payer: Payer, records: SimulatedSessions) -> Bools:
    if payer.most_sessions is None:
        return records.came
    return records.came & (np.cumsum(records.came, axis=1) <= payer.most_sessions)


def _first_reached(loss_percent: float, records: SimulatedSessions) -> Bools:
    reached = records.loss_percent >= loss_percent
    return reached & (np.cumsum(reached, axis=1) == 1)


def _spread(totals: Floats, like: Floats) -> Floats:
    """Each total, shared among the months as `like` is."""
    return np.outer(totals, like / like.sum() if like.any() else like)
