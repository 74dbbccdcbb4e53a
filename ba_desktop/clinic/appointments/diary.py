"""Each class's meetings, and everyone's appointments, numbered to be recognised after a move."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, time

from ba_desktop.clinic.appointments.states import Visit, contacts_of
from ba_desktop.clinic.records.participant import Participant
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.clinic.timetable import Class, CoreSession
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
    entries = (one for one in contacts_of(schedule, person.id) if one.state is not Visit.FORBIDDEN)
    return [
        Appointment(
            person,
            number,
            one.day,
            one.state,
            one.kind,
            one.core,
            with_class=one.core and project.programme.is_group(one.kind),
            class_name=case.class_name,
            coach=case.coach,
        )
        for number, one in enumerate(entries, start=1)
    ]


def diaries(schedule: Schedule) -> Diaries:
    """By participant."""
    return {outlook.id: diary(schedule, outlook) for outlook in schedule.outlooks}


def open_appointments(everyone: Diaries) -> list[Appointment]:
    """Those that are still to be held or marked, by date, with each class's places together."""
    found = (one for own in everyone.values() for one in own if one.is_open)
    return sorted(found, key=lambda one: (one.day, not one.with_class, one.class_name))


def meetings(schedule: Schedule, everyone: Diaries) -> list[Meeting]:
    """By date and time. A class from which everyone has withdrawn meets no more."""
    programme, places = schedule.project.programme, defaultdict(list)
    for place in (one for own in everyone.values() for one in own if one.with_class):
        places[place.class_name, place.day, place.kind].append(place)
    curriculum = [one for one in programme.core_contacts if programme.is_group(one.kind)]
    numbers = {(one.day // WEEK, one.kind): n for n, one in enumerate(curriculum, start=1)}
    found = []
    for name, one in schedule.timetable.classes.items():
        gone = [schedule.known.participant(id).withdrawn for id in one.members]
        found += [
            Meeting(one, session, number, places[name, session.day, session.kind])
            for session in one.sessions
            if (number := numbers.get((session.week, session.kind)))
            if session.day <= schedule.as_of or not (gone and all(gone))
        ]
    return sorted(found, key=lambda one: (one.day, str(one.time_of_day), one.of_class.name))
