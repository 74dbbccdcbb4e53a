"""What a new plan changes, which is whom staff have to tell."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from ba_desktop.clinic.records.accepted import AcceptedPlan
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.words import listing, short_date
from ba_desktop.programme.contact_words import capitalised


@dataclass(frozen=True)
class VisitChange:
    id: str
    added: tuple[date, ...]
    dropped: tuple[date, ...]

    @property
    def soonest(self) -> date:
        return min(self.added + self.dropped)

    def __str__(self) -> str:
        moves = list(zip(self.dropped, self.added, strict=False))
        parts = [f"{short_date(old)} moves to {short_date(new)}" for old, new in moves]
        for verb, days in (("adds", self.added), ("drops", self.dropped)):
            if rest := days[len(moves) :]:
                parts.append(f"{verb} {listing([short_date(day) for day in rest], most=7)}")
        return capitalised("; ".join(parts))


def visit_changes(before: Mapping[str, Sequence[date]], schedule: Schedule) -> list[VisitChange]:
    """The soonest first. Only extras change, and one whose day has passed is not a change."""
    changes = []
    for outlook in schedule.outlooks:
        old = {day for day in before.get(outlook.id, ()) if day > schedule.as_of}
        new = set(outlook.extras)
        if old != new:
            changes.append(
                VisitChange(outlook.id, tuple(sorted(new - old)), tuple(sorted(old - new)))
            )
    return sorted(changes, key=lambda change: change.soonest)


def changed_goals(accepted: AcceptedPlan, schedule: Schedule) -> list[str]:
    """The ids of those whose next step goal is not the one that they were given for that day."""
    ids = []
    for outlook in schedule.outlooks:
        if steps := outlook.plan.weekly_goal_steps:
            start = outlook.case.date_of(outlook.plan.first_goal_day)
            given = [
                goal.steps for goal in accepted.goals.get(outlook.id, ()) if goal.start <= start
            ]
            if given[-1:] != [steps[0]]:
                ids.append(outlook.id)
    return ids
