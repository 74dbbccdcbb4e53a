"""Everyone's registers. What classmates' records show decides how a blank is read."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from ba_desktop.clinic.records.participant import Participant
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.readings import weights_kg
from ba_desktop.clinic.register import Register
from ba_desktop.clinic.timetable import Class, CoreSession, Timetable
from ba_desktop.programme.contact import WEEK, Contact, merged
from ba_desktop.programme.history import Attendance

_WEIGHED_AT_SESSIONS = 0.75
"""With this share of their weigh-ins on session days, someone is weighed at sessions."""
_FURTHEST_MOVE = timedelta(2 * WEEK)


class _Meetings(NamedTuple):
    """When a class really met."""

    days: frozenset[date] = frozenset()
    """Those on which its register was kept."""
    moved: dict[date, date] = {}  # noqa: RUF012
    """Sessions that nobody came to, and the nearby day on which most of the class came instead."""
    seen: dict[str, set[date]] = {}  # noqa: RUF012
    """By id, the sessions that only a weigh-in shows them to have come to."""


class Registers:
    def __init__(self, project: Project, as_of: date, timetable: Timetable | None = None) -> None:
        self.project, self.as_of = project, as_of
        self.timetable = timetable or Timetable.of(project, as_of)
        self._meetings: dict[str, _Meetings] = {}

    def of(self, person: Participant, start: date) -> Register:
        project, id = self.project, person.id
        sessions = self.timetable.sessions(project, id, start)
        if (met := self._met(id)) is None:
            ticked = any(project.log.marks_of(id).values())
            seen = set() if ticked else self._weighed_at(id, sessions)
            return Register(project, person, start, sessions, seen=seen)
        held = sorted(one._replace(day=met.moved.get(one.day, one.day)) for one in sessions)
        held = [one for one in held if one.day >= start]
        return Register(project, person, start, held, met.days, met.seen.get(id, ()))

    def with_absences(self, id: str, start: date, attendance: Attendance) -> Attendance:
        """Registers often list only who came, so a forecast takes some blanks for absences.

        A group session counts if a classmate came to it. Any other core contact counts if the
        person has been marked before, and later records have come in.
        """
        met, own_class = self._met(id), self.timetable.class_of.get(id)
        kept_until = own_class.recorded_until if own_class else self.as_of - timedelta(WEEK)

        def is_absence(contact: Contact) -> bool:
            day = start + timedelta(contact.day)
            if met and self.project.programme.is_group(contact.kind):
                return day in met.days
            return bool(attendance.held or attendance.missed) and day <= kept_until

        absent = [one for one in attendance.unmarked if one.core and is_absence(one)]
        unknown = tuple(one for one in attendance.unmarked if one not in absent)
        return Attendance(attendance.held, merged(attendance.missed, absent), unknown)

    def _met(self, id: str) -> _Meetings | None:
        own = self.timetable.class_of.get(id)
        if own is None or not self.project.programme.seats:
            return None
        if own.name not in self._meetings:
            self._meetings[own.name] = self._meetings_of(own)
        return self._meetings[own.name]

    def _meetings_of(self, one: Class) -> _Meetings:
        project, due = self.project, {session.day for session in one.sessions}
        ticked = {d for id in one.members for d, held in project.log.marks_of(id).items() if held}
        offered = {id: self.timetable.sessions(project, id, one.start) for id in one.members}
        seen = {id: self._weighed_at(id, offered[id]) - ticked for id in one.members}
        came: Counter[date] = Counter()
        for id in one.members:
            register = Register(project, project.participant(id), one.start, one.sessions)
            marks = (m for m in register.marks if m.held and m.is_session and not m.is_make_up)
            came.update({mark.day for mark in marks} | seen[id])
        kept = {day for day in came if day in due and day <= self.as_of}
        others = sorted(day for day in one.attended_days - due if came[day] > 1)
        empty, moved = {day for day in due - kept if day <= self.as_of}, {}
        for day in others:
            nearest = min(empty, key=lambda session: (abs(session - day), session), default=None)
            if nearest and abs(nearest - day) <= _FURTHEST_MOVE:
                moved[nearest] = day
                empty.remove(nearest)
        return _Meetings(frozenset({*kept, *others}), moved, seen)

    def _weighed_at(self, id: str, sessions: Sequence[CoreSession]) -> set[date]:
        """The sessions at which someone was weighed, unless they also weigh at home."""
        if not sessions:
            return set()
        weighed = {day for day in weights_kg(self.project, id) if day <= self.as_of}
        days = {session.day for session in sessions}
        return weighed & days if is_weighed_at_sessions(weighed, days) else set()


def is_weighed_at_sessions(weighed: Collection[date], sessions: Collection[date]) -> bool:
    """Whether someone's weigh-ins fall on the days of sessions, and so are not made at home."""
    return sum(day in sessions for day in weighed) >= _WEIGHED_AT_SESSIONS * len(weighed)
