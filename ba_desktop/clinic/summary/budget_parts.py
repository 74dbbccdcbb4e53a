"""Where the budget goes."""

from __future__ import annotations

from enum import StrEnum

from ba_desktop.clinic.schedule import Schedule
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
    costs = schedule.commitments.costs
    parts = {
        BudgetPart.SPENT: schedule.cost_spent,
        BudgetPart.UNMARKED: costs[Stage.UNMARKED],
        BudgetPart.CORE: costs[Stage.DUE],
        BudgetPart.EXTRAS: round(schedule.cost_planned - costs[Stage.DUE], 6),
        BudgetPart.RESERVED: schedule.cost_reserved,
        BudgetPart.UNUSED: schedule.cost_unused or 0,
    }
    always = {BudgetPart.SPENT, BudgetPart.EXTRAS}
    if schedule.project.programme.core:
        always.add(BudgetPart.CORE)
    if schedule.whole_budget is not None:
        always.add(BudgetPart.UNUSED)
    return {part: amount for part, amount in parts.items() if amount or part in always}


def budget_lines(schedule: Schedule) -> dict[BudgetPart, str]:
    """Each part with its amount: "Spent: 8,680 USD", or "Spent: 30 visits"."""
    programme = schedule.project.programme
    return {
        part: f"{part.label(programme)}: {programme.amount_text(amount)}"
        for part, amount in budget_parts(schedule).items()
    }
