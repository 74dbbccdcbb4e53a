"""The contacts held and planned, by week and by kind. A class's session counts once."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from datetime import date
from typing import NamedTuple, TypeVar

from ba_desktop.clinic.attendance.timetable import week_start
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.clinic.summary.totals import weeks_between
from ba_desktop.programme.ledger import LedgerEntry, Stage

Key = TypeVar("Key")


class ContactCount(NamedTuple):
    held: int
    planned: int
    unmarked: int


def counts_by_week(schedule: Schedule) -> dict[date, ContactCount]:
    """By its Monday, every week from the first contact to the last."""
    mondays = weeks_between(min(schedule.load), max(schedule.load)) if schedule.load else []
    return _counts(schedule, mondays, lambda entry: week_start(entry.day))


def counts_by_kind(schedule: Schedule) -> dict[str, ContactCount]:
    return _counts(schedule, list(schedule.project.programme.contacts), lambda entry: entry.kind)


def _counts(
    schedule: Schedule, keys: list[Key], key_of: Callable[[LedgerEntry], Key]
) -> dict[Key, ContactCount]:
    counts = Counter((key_of(entry), entry.stage) for entry in schedule.ledger.staffed)
    return {
        key: ContactCount(
            counts[key, Stage.HELD],
            counts[key, Stage.DUE] + counts[key, Stage.PLANNED],
            counts[key, Stage.UNMARKED],
        )
        for key in keys
    }
