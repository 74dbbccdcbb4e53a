"""Where the budget goes."""

from __future__ import annotations

from enum import StrEnum

from ba_desktop.clinic.schedule import Schedule
from ba_desktop.clinic.summary.totals import Totals
from ba_desktop.programme.ledger import Stage
from ba_desktop.programme.programme import Programme


class BudgetPart(StrEnum):
    SPENT = "Spent"
    UNMARKED = "Not marked yet"
    CORE = "Sessions to come"
    EXTRAS = "Extra calls and visits"
    RESERVED = "Kept for follow-ups"
    UNUSED = "Unused"

    def label(self, programme: Programme) -> str:
        """Without a curriculum, nothing is extra."""
        return "Planned" if self is BudgetPart.EXTRAS and not programme.core else str(self)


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
    if totals.budget is None:
        del parts[BudgetPart.UNUSED]
    if not totals.unmarked:
        del parts[BudgetPart.UNMARKED]
    if not (core or schedule.project.programme.core):
        del parts[BudgetPart.CORE]
    return parts


def budget_lines(schedule: Schedule) -> dict[BudgetPart, str]:
    """Each part with its amount: "Spent: 8,680 USD", or "Spent: 30 visits"."""
    programme = schedule.project.programme
    return {
        part: f"{part.label(programme)}: {programme.amount_text(amount)}"
        for part, amount in budget_parts(schedule).items()
    }
