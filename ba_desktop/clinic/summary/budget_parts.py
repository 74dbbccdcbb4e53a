"""Where the budget goes."""

from __future__ import annotations

from enum import StrEnum

from ba_desktop.clinic.schedule import Schedule
from ba_desktop.clinic.summary.totals import Totals
from ba_desktop.programme.ledger import Stage


class BudgetPart(StrEnum):
    SPENT = "Spent"
    UNMARKED = "Not marked yet"
    CORE = "Core to come"
    EXTRAS = "Extras planned"
    RESERVED = "Kept for follow-ups"
    UNUSED = "Unused"


def budget_parts(schedule: Schedule) -> dict[BudgetPart, float]:
    """They add up to the budget, unless it is overspent. Parts that cannot apply are left out."""
    totals, core = Totals.of(schedule), schedule.commitments.costs[Stage.DUE]
    parts = {
        BudgetPart.SPENT: totals.spent,
        BudgetPart.UNMARKED: totals.unmarked,
        BudgetPart.CORE: core,
        BudgetPart.EXTRAS: round(totals.planned - core, 6),
        BudgetPart.RESERVED: totals.reserved,
        BudgetPart.UNUSED: totals.unused or 0,
    }
    if not totals.reserved:
        del parts[BudgetPart.RESERVED]
    if not totals.unmarked:
        del parts[BudgetPart.UNMARKED]
    if not (core or schedule.project.programme.core):
        del parts[BudgetPart.CORE]
    return parts


def budget_lines(schedule: Schedule) -> dict[BudgetPart, str]:
    """Each part with its amount: "Spent: 8,680 USD", or "Held: 30 visits"."""
    programme = schedule.project.programme
    in_visits = {BudgetPart.SPENT: "Held", BudgetPart.EXTRAS: "Planned"}
    names = in_visits if programme.counts_visits else {}
    return {
        part: f"{names.get(part, part)}: {programme.amount_text(amount)}"
        for part, amount in budget_parts(schedule).items()
    }
