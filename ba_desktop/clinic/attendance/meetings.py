"""The days on which a class met, as its members' records show them.

One person's intake weigh-in or welcome call is no meeting, however early it comes.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from math import ceil
from typing import NamedTuple

from ba_desktop.clinic.records.log import MISSED
from ba_desktop.clinic.records.measurements.readings import weights_kg
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.programme.contact_words import is_call
from ba_desktop.programme.programme import KIND_SEPARATOR, Mode

FEWEST_FOR_A_SESSION = 3
_QUORUM_SHARE = 1 / 3
"""A first meeting has at least this share of the best attendance."""


class SessionRecords(NamedTuple):
    """The days that may have been sessions for one person."""

    marked: frozenset[date]
    """Those marked held or missed, unless as a call or another extra, and their stated start."""
    weighed: frozenset[date]

    @staticmethod
    def of(project: Project, person: Participant) -> SessionRecords:
        programme = project.programme
        core = {series.contact.casefold() for series in programme.core}
        others = {*map(str.casefold, programme.contacts), Mode.PHONE, Mode.INDIVIDUAL} - core
        kinds = project.log.kinds_of(person.id) | person.kinds
        marked = {
            day
            for day in project.marks(person.id)
            for name in set(kinds.get(day, "").replace(MISSED, "").casefold().split(KIND_SEPARATOR))
            - others
            if name in core or not is_call(programme, name)
        }
        marked |= {person.start} if person.start else set()
        return SessionRecords(frozenset(marked), frozenset(weights_kg(project, person.id)))

    def between(self, first: date, end: date) -> SessionRecords:
        return SessionRecords(*(frozenset(d for d in days if first <= d < end) for days in self))


def session_counts(members: Sequence[SessionRecords]) -> Counter[date]:
    """How many of a class each possible session has a record for.

    A weigh-in counts on the class's weekday, if that is when most are made. People who weigh at
    home show a session only by its marks, and with no marks they show none.
    """
    marked = Counter(day for member in members for day in member.marked)
    weighed = Counter(day for member in members for day in member.weighed)
    if not weighed:
        return marked
    ((weekday, _),) = _weekdays(marked or weighed).most_common(1)
    if 2 * _weekdays(weighed)[weekday] <= weighed.total():
        return marked
    return Counter(
        day
        for member in members
        for day in member.marked | {day for day in member.weighed if day.weekday() == weekday}
    )


def first_meeting(members: Sequence[SessionRecords]) -> date | None:
    """The first day that a fair part of the class has a record for."""
    counts = session_counts(members) or Counter(d for member in members for d in member.weighed)
    if not counts:
        return None
    best = max(counts.values())
    # A few people's records are of intake if they fall on another weekday, or before the register.
    ((weekday, _),) = _weekdays(counts).most_common(1)
    register_begins = min((day for member in members for day in member.marked), default=date.min)
    counts = Counter(
        {
            day: people
            for day, people in counts.items()
            if 2 * people > best or (day.weekday() == weekday and day >= register_begins)
        }
    )
    quorum = min(best, max(2, ceil(_QUORUM_SHARE * best)))
    first = min(day for day, people in counts.items() if people >= quorum)
    # A class that began small met on the same weekday before it filled.
    while counts[first - timedelta(weeks=1)] >= 2:
        first -= timedelta(weeks=1)
    return first


def shared_days(people: Iterable[SessionRecords]) -> set[date]:
    """The days on which enough of these people were marked or weighed for it to be a session."""
    counts = Counter(day for person in people for day in person.marked | person.weighed)
    enough = min(FEWEST_FOR_A_SESSION, max(counts.values(), default=0))
    return {day for day, people in counts.items() if people >= enough}


def _weekdays(counts: Counter[date]) -> Counter[int]:
    weekdays: Counter[int] = Counter()
    for day, people in sorted(counts.items()):
        weekdays[day.weekday()] += people
    return weekdays
