"""Who to call this week, and why. The window, the exports and `ba plan` all show this list."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date

from ba_desktop.clinic.cases import Case
from ba_desktop.clinic.explanations.reasons import contact_reason, follow_up_reason
from ba_desktop.clinic.progress.once import once_per_schedule
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.core.words import count
from ba_desktop.planning.placing import Shortage

BOOKED, PLANNER = "booked", "planner"
"""What asks for an extra, where no follow-up rule does."""


@dataclass(frozen=True, eq=False)
class Call:
    """An extra call or visit that is due."""

    case: Case
    day: date | None
    """None if it was left out of the plan."""
    kind: str
    rule: str
    reason: str
    left_out_because: str = ""
    shortage: Shortage | None = None

    @property
    def id(self) -> str:
        return self.case.participant.id


@once_per_schedule
def calls_due(schedule: Schedule) -> tuple[Call, ...]:
    """The extras of the next seven days, and any rebooked call that is overdue.

    Follow-ups come first, by urgency, then bookings, the planner's choices, and calls that have
    been rebooked for a later day.
    """
    calls, ranks = [], {id: n for n, id in enumerate(schedule.follow_ups)}
    for outlook in schedule.outlooks:
        extras = {day: kind for day, kind in outlook.extras.items() if day <= schedule.last_day_due}
        if overdue := outlook.case.overdue_call:
            extras[outlook.case.date_of(overdue.day)] = overdue.kind
        calls += [_call(schedule, outlook, day, kind) for day, kind in extras.items()]

    def urgency(call: Call) -> tuple[int, int, date | None]:
        if call.day in call.case.participant.rebooked_days and call.day > schedule.first_day:
            return 2, 0, call.day
        if call.rule in (BOOKED, PLANNER):
            return 1, call.rule == PLANNER, call.day
        return 0, ranks[call.id], call.day

    return tuple(sorted(calls, key=urgency))


def listed_calls(schedule: Schedule) -> tuple[Call, ...]:
    """Everyone who is due, and then those who were left out."""
    return calls_due(schedule) + calls_left_out(schedule)


def calls_left_out(schedule: Schedule) -> tuple[Call, ...]:
    """The follow-ups that are due and that the plan has no room for, the most urgent first."""
    return tuple(
        Call(
            case := schedule.by_id[id].case,
            None,
            follow_up.rule.contact,
            follow_up.rule.when,
            f"{follow_up_reason(schedule, id)}.",
            _shortage_text(outcome, case, schedule),
            outcome,
        )
        for id, (follow_up, outcome) in schedule.follow_ups.items()
        if isinstance(outcome, Shortage)
    )


def _call(schedule: Schedule, outlook: Outlook, day: date, kind: str) -> Call:
    case, id = outlook.case, outlook.id
    if follow_up := schedule.follow_up_on(id, day):
        rule: str = follow_up.rule.when
    else:
        is_booked = day in (*case.participant.pinned, *schedule.known.appointments(id))
        rule = BOOKED if is_booked else PLANNER
    return Call(case, day, kind, rule, f"{contact_reason(schedule, id, day)}.")


def _shortage_text(shortage: Shortage, case: Case, schedule: Schedule) -> str:
    programme = schedule.project.programme
    is_own_limit = case.coach and programme.capacity.weekly_minutes_per_coach is not None
    most = count(programme.extras.most_per_person, "extra call or visit", "extra calls and visits")
    return {
        Shortage.MONEY: "There is no money left for it.",
        Shortage.STAFF_TIME: f"There is no time left for it in {case.coach}'s week."
        if is_own_limit
        else "There is no staff time left for it this week.",
        Shortage.MAXIMUM: f"Nobody may have more than {most}.",
        Shortage.DAYS: "No day this week is open, or far enough from their other calls and visits.",
    }[shortage]
