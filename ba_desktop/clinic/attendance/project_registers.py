"""Everyone's registers. What classmates' records show decides how a blank is read."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from ba_desktop.clinic.attendance.person_register import Register
from ba_desktop.clinic.attendance.timetable import Class, CoreSession, Timetable
from ba_desktop.clinic.records.measurements.readings import weights_kg
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.programme.contact import WEEK, Contact, merged
from ba_desktop.programme.history import Attendance

_WEIGHED_AT_SESSIONS = 0.75
"""With this share of their weigh-ins on session days, someone is weighed at sessions."""
_FULL_REGISTER = 5
"""After this many came, one record alone at the latest session is no register yet."""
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
        held = sorted(
            session._replace(day=met.moved.get(session.day, session.day)) for session in sessions
        )
        held = [session for session in held if session.day >= start]
        return Register(project, person, start, held, met.days, met.seen.get(id, ()))

    def with_absences(self, id: str, start: date, attendance: Attendance) -> Attendance:
        """Registers often list only who came, so a forecast takes some blanks for absences.

        A group session counts if a classmate came to it. Any other core contact counts if the
        person has been marked before, and later records have come in. Nobody is absent while away.
        """
        met, own_class = self._met(id), self.timetable.class_of.get(id)
        kept_until = own_class.recorded_until if own_class else self.as_of - timedelta(WEEK)

        def is_absence(contact: Contact) -> bool:
            day = start + timedelta(contact.day)
            if met and self.project.programme.is_group(contact.kind):
                return day in met.days
            return bool(attendance.held or attendance.missed) and day <= kept_until

        absent = [
            contact for contact in attendance.unmarked if contact.core and is_absence(contact)
        ]
        unknown = tuple(contact for contact in attendance.unmarked if contact not in absent)
        person = self.project.participant(id)
        missed = (c for c in attendance.missed if not person.is_away(start + timedelta(c.day)))
        return Attendance(attendance.held, merged(missed, absent), unknown)

    def awaited(self, id: str, register: Register) -> list[date]:
        """Someone's past group sessions since the last one whose register was taken."""
        if not ((met := self._met(id)) and met.days):
            return []
        marked, last = {mark.day for mark in register.marks}, max(met.days)
        group = (c for c in register.core() if self.project.programme.is_group(c.kind))
        days = (register.start + timedelta(contact.day) for contact in group)
        return [day for day in days if last < day <= self.as_of and day not in marked]

    def _met(self, id: str) -> _Meetings | None:
        """For someone who transferred, each class's meetings while they were in it."""
        own = self.timetable.class_of.get(id)
        if own is None or not self.project.programme.seats:
            return None
        person, met = self.project.participant(id), self._of_class(own.name)
        if not person.past_classes:
            return met
        stays = [
            (self._of_class(name), first, end) for name, first, end in person.class_spans if name
        ]
        return _Meetings(
            frozenset(day for met, first, end in stays for day in met.days if first <= day < end),
            {d: to for met, first, end in stays for d, to in met.moved.items() if first <= d < end},
            {id: {day for met, _, _ in stays for day in met.seen.get(id, ())}},
        )

    def _of_class(self, name: str) -> _Meetings:
        if name not in self._meetings:
            self._meetings[name] = self._meetings_of(self.timetable.classes[name])
        return self._meetings[name]

    def _meetings_of(self, group: Class) -> _Meetings:
        project, due = self.project, {session.day for session in group.sessions}
        ids = {*group.members, *group.past_members}
        ticked = {d for id in ids for d, held in project.log.marks_of(id).items() if held}
        offered = {id: self.timetable.sessions(project, id, group.start) for id in ids}
        seen = {id: self._weighed_at(id, offered[id]) - ticked for id in ids}
        came: Counter[date] = Counter()
        marked_absent = set()
        for id in ids:
            person = project.participant(id)
            register = Register(project, person, group.start, group.sessions)
            marks = (m for m in register.marks if m.held and m.is_session and not m.is_make_up)
            days = {mark.day for mark in marks} | seen[id]
            came.update(day for day in days if person.was_in(group.name, day))
            marked_absent |= {mark.day for mark in register.marks if not mark.held}
        kept = {day for day in came if day in due and day <= self.as_of}
        if len(kept) > 1:
            *_, before, last = sorted(kept)
            if came[last] == 1 and came[before] >= _FULL_REGISTER and last not in marked_absent:
                kept.remove(last)
        others = sorted(day for day in group.attended_days - due if came[day] > 1)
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
