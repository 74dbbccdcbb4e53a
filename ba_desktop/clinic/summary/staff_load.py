"""What each week asks of staff, beside the programme's limits."""

from __future__ import annotations

from datetime import date
from typing import NamedTuple

from ba_desktop.clinic.attendance.timetable import week_start
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.programme.contact_words import capitalised, common_word, plural_words


class StaffLoad(NamedTuple):
    title: str
    unit: str
    limit: float | None
    by_week: dict[date, float]
    """By its Monday: what was held, and what is planned. A class's session counts once."""


def staff_loads(schedule: Schedule) -> list[StaffLoad]:
    """Those that have a limit come first."""
    programme, ledger = schedule.project.programme, schedule.ledger
    capacity, each = programme.capacity, programme.capacity.weekly_minutes_per_coach
    minutes = ledger.totals(lambda entry: week_start(entry.day), ledger.minutes_of)
    title = capitalised(plural_words(programme, programme.contacts))
    unit = common_word(programme, programme.contacts)
    loads = [
        StaffLoad("Staff minutes", "minute", capacity.weekly_minutes, minutes),
        StaffLoad(title, unit, capacity.weekly_contacts, dict(schedule.load)),
    ]
    if programme.counts_visits:
        loads.reverse()
    by_coach: dict[str, dict[date, float]] = {}
    totals = ledger.totals(lambda entry: (entry.coach, week_start(entry.day)), ledger.minutes_of)
    for (coach, monday), total in sorted(totals.items()):
        by_coach.setdefault(coach, {})[monday] = total
    if len(by_coach) > 1:
        busiest = {day: max(weeks.get(day, 0) for weeks in by_coach.values()) for day in minutes}
        loads.append(StaffLoad("Minutes of the busiest coach", "minute", each, busiest))
    if any(by_coach) or each is not None:
        for coach, weeks in by_coach.items():
            title = f"Minutes of {coach}" if coach else "Minutes with no coach"
            loads.append(StaffLoad(title, "minute", each, weeks))
    return sorted(loads, key=lambda load: load.limit is None)
