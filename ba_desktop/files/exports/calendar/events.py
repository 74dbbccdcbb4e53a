"""The calendar's events, and the ids by which a later export updates them."""

from __future__ import annotations

import json
import uuid
from collections.abc import Iterator, Mapping
from datetime import date, datetime, timedelta
from typing import NamedTuple

from ba_desktop.clinic.appointments.diary import Appointment, Meeting, diaries, meetings
from ba_desktop.clinic.appointments.states import Visit
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.core.words import count
from ba_desktop.files.text import digest
from ba_desktop.programme.contact_words import capitalised, kind_word

_NAMESPACE = uuid.UUID("6f1d2c0e-8a47-4b0b-9d53-5be2a7c41e96")
CANCELLED = "Cancelled: "


class CalendarEvent(NamedTuple):
    uid: str
    title: str
    start: date
    """A datetime without a zone is in this computer's."""
    end: date
    stands: bool = True
    notes: tuple[str, ...] = ()


def event_uid(owner: str, anchor: date | str, place: int | str) -> str:
    """The id of a person's nth appointment, or of a class's session in some week.

    The `anchor` tells apart cohorts that share ids. It is the project's identity or, in a project
    without one, the owner's start when first exported.
    """
    return str(uuid.uuid5(_NAMESPACE, json.dumps([owner, str(anchor), place])))


def person_key(id: str) -> str:
    return f"p{digest(id):08x}"


def _class_key(name: str) -> str:
    return f"c{digest(name):08x}"


def starts_of(schedule: Schedule) -> dict[str, date]:
    """The start of each person and class, by a key that names neither."""
    cases = (outlook.case for outlook in schedule.outlooks)
    people = {person_key(case.participant.id): case.start for case in cases if case.start}
    classes = schedule.timetable.classes
    return people | {_class_key(name): group.start for name, group in classes.items()}


def events_of(schedule: Schedule, anchors: Mapping[str, date]) -> Iterator[CalendarEvent]:
    everyone, identity = diaries(schedule), schedule.project.identity
    for meeting in meetings(schedule, everyone):
        yield _of_meeting(schedule, meeting, identity or anchors[_class_key(meeting.of_class.name)])
    for outlook in schedule.outlooks:
        if outlook.case.start:
            own = [entry for entry in everyone[outlook.id] if not entry.with_class]
            yield from _of_person(
                schedule, outlook, own, identity or anchors[person_key(outlook.id)]
            )


def _of_meeting(schedule: Schedule, meeting: Meeting, anchor: date | str) -> CalendarEvent:
    programme, of_class = schedule.project.programme, meeting.of_class
    day, kind, week = meeting.session
    minutes, start, end = programme.contacts[kind].minutes, day, day + timedelta(1)
    if meeting.time_of_day is not None:
        start = datetime.combine(day, meeting.time_of_day, tzinfo=None)
        end = start + timedelta(minutes=round(minutes))
    due = count(len(meeting.places), "person", "people") if day > schedule.as_of else ""
    return CalendarEvent(
        event_uid(of_class.name, anchor, f"{kind}, week {week}"),
        f"{of_class.name}: {kind_word(programme, kind)} {meeting.number}",
        start,
        end,
        notes=_notes(minutes, Coach=of_class.coach, Expected=due),
    )


def _of_person(
    schedule: Schedule, outlook: Outlook, own: list[Appointment], anchor: date | str
) -> Iterator[CalendarEvent]:
    programme, label = schedule.project.programme, outlook.case.participant.label
    for number, appointment in enumerate(own, start=1):
        word, missed = kind_word(programme, appointment.kind), appointment.state is Visit.MISSED
        minutes = 0 if programme.counts_visits else programme.contacts[appointment.kind].minutes
        yield CalendarEvent(
            event_uid(outlook.id, anchor, number),
            f"{f'Missed {word}' if missed else capitalised(word)}: {label}",
            appointment.day,
            appointment.day + timedelta(1),
            not missed,
            _notes(minutes, Class=appointment.class_name, Coach=appointment.coach),
        )
    for number, day in _promised(schedule, outlook.id, own).items():
        if number > len(own):
            uid = event_uid(outlook.id, anchor, number)
            yield CalendarEvent(uid, CANCELLED + label, day, day + timedelta(1), stands=False)


def _promised(schedule: Schedule, id: str, own: list[Appointment]) -> dict[int, date]:
    """The appointments that accepted plans gave someone, by the numbers that they had then."""
    promised: dict[int, date] = {}
    for plan in schedule.known.accepted:
        others = [entry.day for entry in own if entry.core or entry.day <= plan.as_of]
        promised.update(enumerate(sorted([*others, *plan.visits.get(id, ())]), start=1))
    return promised


def _notes(minutes: float, **facts: str) -> tuple[str, ...]:
    length = [count(round(minutes), "minute")] if minutes else []
    return (*length, *(f"{name}: {fact}" for name, fact in facts.items() if fact))
