"""Each class's meetings, and everyone's appointments, numbered to be recognised after a move."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, time

from ba_desktop.clinic.appointments.states import Visit, contacts_of
from ba_desktop.clinic.attendance.timetable import Class, CoreSession
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.programme.contact import WEEK


@dataclass(frozen=True)
class Appointment:
    person: Participant
    number: int
    """Its place among this person's appointments, from 1. Missed ones count."""
    day: date
    state: Visit
    kind: str
    core: bool
    with_class: bool
    """Whether it is their place at a session of their class, and not a contact of their own."""
    class_name: str
    coach: str

    @property
    def is_open(self) -> bool:
        return self.state not in (Visit.HELD, Visit.MISSED)


Diaries = Mapping[str, Sequence[Appointment]]


@dataclass(frozen=True)
class Meeting:
    """One session of one class."""

    of_class: Class
    session: CoreSession
    number: int
    """Its place in the curriculum, from 1."""
    places: Sequence[Appointment]

    @property
    def day(self) -> date:
        return self.session.day

    @property
    def time_of_day(self) -> time | None:
        return self.of_class.details.time_of_day


def diary(schedule: Schedule, outlook: Outlook) -> list[Appointment]:
    """In date order."""
    project, case = schedule.known, outlook.case
    person = project.participant(outlook.id)
    entries = (
        entry for entry in contacts_of(schedule, person.id) if entry.state is not Visit.FORBIDDEN
    )
    return [
        Appointment(
            person,
            number,
            entry.day,
            entry.state,
            entry.kind,
            entry.core,
            with_class=entry.core and project.programme.is_group(entry.kind),
            class_name=case.class_name,
            coach=case.coach,
        )
        for number, entry in enumerate(entries, start=1)
    ]


def diaries(schedule: Schedule) -> Diaries:
    """By participant."""
    return {outlook.id: diary(schedule, outlook) for outlook in schedule.outlooks}


def open_appointments(everyone: Diaries) -> list[Appointment]:
    """Those that are still to be held or marked, by date, with each class's places together."""
    found = (place for own in everyone.values() for place in own if place.is_open)
    return sorted(found, key=lambda place: (place.day, not place.with_class, place.class_name))


def meetings(schedule: Schedule, everyone: Diaries) -> list[Meeting]:
    """By date and time. A class from which everyone has withdrawn meets no more."""
    programme, places = schedule.project.programme, defaultdict(list)
    for place in (place for own in everyone.values() for place in own if place.with_class):
        places[place.class_name, place.day, place.kind].append(place)
    curriculum = [
        contact for contact in programme.core_contacts if programme.is_group(contact.kind)
    ]
    numbers = {
        (contact.day // WEEK, contact.kind): n for n, contact in enumerate(curriculum, start=1)
    }
    found = []
    for name, group in schedule.timetable.classes.items():
        gone = [schedule.known.participant(id).withdrawn for id in group.members]
        found += [
            Meeting(group, session, number, places[name, session.day, session.kind])
            for session in group.sessions
            if (number := numbers.get((session.week, session.kind)))
            if session.day <= schedule.as_of or not (gone and all(gone))
        ]
    return sorted(
        found, key=lambda meeting: (meeting.day, str(meeting.time_of_day), meeting.of_class.name)
    )
