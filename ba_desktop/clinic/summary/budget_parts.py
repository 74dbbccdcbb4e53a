"""Where the budget goes."""

from __future__ import annotations

from enum import StrEnum

from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.words import count, listing
from ba_desktop.planning.resources import TOLERANCE
from ba_desktop.programme.ledger import Stage
from ba_desktop.programme.programme import Programme


class BudgetPart(StrEnum):
    SPENT = "Spent"
    UNMARKED = "Not marked yet"
    CORE = "Sessions to come"
    EXTRAS = "Extra calls and visits"
    RESERVED = "Kept for follow-ups"
    KEPT = "Kept for people to come"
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
        BudgetPart.KEPT: schedule.cost_kept,
        BudgetPart.UNUSED: schedule.cost_unused or 0,
    }
    always = {BudgetPart.SPENT, BudgetPart.EXTRAS}
    if schedule.project.programme.core:
        always.add(BudgetPart.CORE)
    if schedule.whole_budget is not None:
        always.add(BudgetPart.UNUSED)
    return {part: amount for part, amount in parts.items() if amount or part in always}


def parts_within_budget(schedule: Schedule) -> dict[BudgetPart, float]:
    """They add up to the amount that staff set, so an allowance for extras has no sessions."""
    parts, ledger = budget_parts(schedule), schedule.commitments
    if not _is_allowance(schedule):
        return parts
    costs = ledger.totals(lambda entry: (entry.stage, entry.core), ledger.cost_of)
    parts[BudgetPart.SPENT] = costs.get((Stage.HELD, False), 0)
    parts[BudgetPart.UNMARKED] = costs.get((Stage.UNMARKED, False), 0)
    parts[BudgetPart.KEPT] = max(schedule.cost_kept - schedule.kept.sessions, 0)
    parts[BudgetPart.CORE] = 0
    always = BudgetPart.SPENT, BudgetPart.EXTRAS, BudgetPart.UNUSED
    return {part: amount for part, amount in parts.items() if amount or part in always}


def bar_caption(schedule: Schedule) -> str:
    """Sentences on what an allowance for extras does not cover, and on whom money is kept for."""
    if not _is_allowance(schedule):
        return kept_reason(schedule)
    whole, text = schedule.whole_budget or 0, schedule.project.programme.amount_text
    said = []
    if (beside := whole - (schedule.project.settings.budget or 0)) > TOLERANCE:
        said.append(
            f"Sessions and enrolling cost {text(beside)} more, making {text(whole)} in all."
        )
    if people := schedule.kept.people:
        said.append(f"Money is kept for the {count(people, 'person', 'people')} still to start.")
    return " ".join(said)


def _is_allowance(schedule: Schedule) -> bool:
    settings = schedule.project.settings
    return settings.budget_is_for_extras and settings.budget is not None


def kept_reason(schedule: Schedule) -> str:
    """A sentence on what is kept for the people to come. Empty if nothing is."""
    kept, text = schedule.kept, schedule.project.programme.amount_text
    if not kept.people:
        return ""
    sessions = min(kept.sessions, schedule.cost_kept)
    uses = {"enrolling and sessions": sessions, "extras": schedule.cost_kept - sessions}
    amounts = [f"{text(amount)} for {use}" for use, amount in uses.items() if amount]
    said = (
        f"Kept for the {count(kept.people, 'person', 'people')} still to start: "
        f"{listing(amounts) or 'nothing'}."
    )
    if schedule.cost_kept < kept.sessions - TOLERANCE:
        said += f" Their enrolling and sessions need {text(kept.sessions)}, so raise the budget."
    if any(group.start > schedule.as_of for group in schedule.timetable.classes.values()):
        said += f" Classes that are already set up count under {BudgetPart.CORE}."
    return said


def budget_lines(schedule: Schedule) -> dict[BudgetPart, str]:
    """Each part within the budget: "Spent: 8,680 USD", or "Spent: 30 visits"."""
    programme = schedule.project.programme
    return {
        part: f"{part.label(programme)}: {programme.amount_text(amount)}"
        for part, amount in parts_within_budget(schedule).items()
    }
