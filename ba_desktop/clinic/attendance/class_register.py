"""One class's sessions, and who came to each."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum
from types import MappingProxyType
from typing import NamedTuple

from ba_desktop.clinic.attendance.person_register import MAKE_UP, Mark
from ba_desktop.clinic.attendance.project_registers import Registers
from ba_desktop.clinic.attendance.timetable import Class, Timetable, usual_dates
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.core.words import listing
from ba_desktop.programme.contact import WEEK

_NEAR_DAYS = 3
"""A class may meet this far from its date and still be that session."""


class DateChange(StrEnum):
    NONE = ""
    PUT_OFF = "Put off by a day off"
    MOVED = "Moved"
    CANCELLED = "Cancelled"
    TOO_LATE = "After the programme's end"


class ClassSession(NamedTuple):
    number: int
    """From 1, in the curriculum's order."""
    week: int
    kind: str
    day: date
    """A cancelled session has its usual date."""
    change: DateChange
    came: dict[str, bool]
    """By id, for those who are marked."""
    topic: str = ""
    made_up: Mapping[str, date] = MappingProxyType({})
    """By id, the day on which someone made it up."""

    @property
    def takes_place(self) -> bool:
        return self.change not in (DateChange.CANCELLED, DateChange.TOO_LATE)


class ClassMember(NamedTuple):
    person: Participant
    start: date
    marks: tuple[Mark, ...]
    class_name: str = ""
    """The class whose register this is, which they may have left or joined by a transfer."""

    @property
    def make_ups(self) -> int:
        return sum(mark.held and mark.is_make_up for mark in self.marks)

    def held_on(self, day: date) -> list[str]:
        """The kinds of contact that they had that day, with a make-up named as one."""
        held = (mark for mark in self.marks if mark.held and mark.day == day)
        return [
            MAKE_UP if mark.is_make_up and mark.contact.core else mark.contact.kind for mark in held
        ]

    def was_in_class(self, day: date) -> bool:
        return self.person.was_in(self.class_name, day)

    def is_due(self, session: ClassSession) -> bool:
        """Whether they were in the class then, and are neither away nor withdrawn."""
        is_out = self.person.withdrawn or self.person.is_away(session.day)
        return not is_out and self.start <= session.day and self.was_in_class(session.day)


@dataclass(frozen=True)
class ClassRegister:
    of_class: Class
    members: dict[str, ClassMember]
    """By id, with those who have since transferred."""
    sessions: tuple[ClassSession, ...]
    """The group sessions of the curriculum, cancelled ones included."""

    @staticmethod
    def of(project: Project, name: str, timetable: Timetable | None = None) -> ClassRegister:
        timetable, programme = timetable or current_timetable(project), project.programme
        of_class, as_of = timetable.classes[name], _last_day(project)
        registers, members = Registers(project, as_of, timetable), {}
        for person in map(project.participant, sorted({*of_class.members, *of_class.past_members})):
            start = timetable.start_of(project, person, as_of) or of_class.start
            members[person.id] = ClassMember(person, start, registers.of(person, start).marks, name)
        usual = usual_dates(programme, of_class.start, of_class.days_off)
        group = [c for c in programme.core_contacts if programme.is_group(c.kind)]
        own_days = {session.day for session in of_class.sessions}
        sessions = []
        for number, contact in enumerate(group, start=1):
            week = contact.day // WEEK
            day = of_class.details.moved.get(week) or usual[week]
            change = _date_change(project, of_class, week, day)
            topic = of_class.details.topics.get(week, _imported_topic(project, day))
            session = ClassSession(number, week, contact.kind, day, change, {}, topic)
            marks = {id: _came(member, session, own_days) for id, member in members.items()}
            came = {id: mark for id, mark in marks.items() if mark is not None}
            sessions.append(session._replace(came=came) if session.takes_place else session)
        made_up = {id: _made_up(member, sessions) for id, member in members.items()}
        sessions = [
            session._replace(
                made_up={
                    id: days[session.day] for id, days in made_up.items() if session.day in days
                }
            )
            for session in sessions
        ]
        return ClassRegister(of_class, members, tuple(sessions))

    def session_marks(self, id: str) -> list[Mark]:
        """Someone's marks for group sessions, with make-ups."""
        kinds = {session.kind for session in self.sessions}
        return [m for m in self.members[id].marks if m.contact.core and m.contact.kind in kinds]

    def attended(self, id: str) -> int:
        return sum(mark.held for mark in self.session_marks(id))


def current_timetable(project: Project) -> Timetable:
    """Of a project that may have no data yet."""
    return Timetable.of(project, _last_day(project))


def stray_class_warning(project: Project, timetable: Timetable) -> str:
    """Empty, unless a late start has given someone a class of their own."""
    ids = [id for group in timetable.stray_classes() for id in group.members]
    if not (ids and project.programme.seats):
        return ""
    return (
        f"{listing([project.participant(id).label for id in ids])} did not start with a class, so "
        "a whole course of sessions is counted for them. If they joined one, move them to it "
        "on the Classes page."
    )


def _last_day(project: Project) -> date:
    return project.as_of or date.today()


def _imported_topic(project: Project, day: date) -> str:
    """That of the nearest day, since a session may have been held a little off its date."""
    nearby = (day + timedelta(n) for n in sorted(range(-_NEAR_DAYS, _NEAR_DAYS + 1), key=abs))
    return next(filter(None, map(project.topics.get, nearby)), "")


def _date_change(project: Project, group: Class, week: int, day: date) -> DateChange:
    if week in group.details.moved and group.details.moved[week] is None:
        return DateChange.CANCELLED
    if (day - group.start).days >= project.programme.days:
        return DateChange.TOO_LATE
    if week in group.details.moved:
        return DateChange.MOVED
    return DateChange.NONE if day == group.start + timedelta(weeks=week) else DateChange.PUT_OFF


def _made_up(member: ClassMember, sessions: Sequence[ClassSession]) -> dict[date, date]:
    """By the date of a session that someone did not come to, the day on which they made it up.

    A log does not say which session a make-up is for, so it goes to the latest one missed.
    """
    missed = [s.day for s in sessions if s.takes_place and not s.came.get(member.person.id)]
    missed = list(filter(member.was_in_class, missed))
    days = [mark.day for mark in member.marks if mark.held and mark.is_make_up]
    found = {
        due: day for due, day in member.person.make_ups.items() if due in missed and day in days
    }
    for day in sorted(set(days) - set(found.values())):
        if earlier := [due for due in missed if due <= day and due not in found]:
            found[max(earlier)] = day
    return found


def _came(member: ClassMember, session: ClassSession, session_days: set[date]) -> bool | None:
    """The mark on the session's day, or else the nearest that is not another session's."""
    marks = [
        (abs((mark.day - session.day).days), mark.held)
        for mark in member.marks
        if mark.contact.core and mark.contact.kind == session.kind and not mark.is_make_up
        if mark.day == session.day or mark.day not in session_days
        if member.was_in_class(mark.day)
    ]
    days, came = min(marks, default=(_NEAR_DAYS + 1, False))
    return came if days <= _NEAR_DAYS and member.was_in_class(session.day) else None
