"""One participant's contacts, past and future, and where each stands."""

from __future__ import annotations

from datetime import date
from enum import StrEnum
from typing import NamedTuple

from ba_desktop.clinic.attendance.person_register import Register
from ba_desktop.clinic.cases import case_of
from ba_desktop.clinic.records.as_of import as_it_stood
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.programme.programme import Mode, Programme


class Visit(StrEnum):
    HELD = "Attended"
    PINNED = "Booked by you"
    BOOKED = "Booked"
    """In the plan, and already given to the participant by an accepted one."""
    PROPOSED = "Proposed"
    UNMARKED = "Not marked"
    """An appointment whose day has passed, marked neither held nor missed."""
    MISSED = "Missed"
    FORBIDDEN = "Not available"


def state_word(state: Visit, programme: Programme | None = None, kind: str = "") -> str:
    """A call that took place is "Reached", and anything else "Attended"."""
    offered = programme.contacts.get(kind) if programme else None
    if state is Visit.HELD and offered and offered.mode is Mode.PHONE:
        return "Reached"
    return str(state)


class ContactEntry(NamedTuple):
    day: date
    kind: str
    """Empty for a forbidden day on which no contact was due."""
    core: bool
    state: Visit


def contacts_of(schedule: Schedule, id: str, project: Project | None = None) -> list[ContactEntry]:
    """In date order, and a day may have two. The edits of a newer `project` show straight away."""
    is_newer = project is not None and project is not schedule.project
    outlook = schedule.by_id[id]
    project = as_it_stood(project) if project and is_newer else schedule.known
    case, as_of, person = outlook.case, schedule.as_of, project.participant(id)
    if is_newer:
        as_of = project.as_of or as_of
        case = case_of(project, person, as_of, schedule.timetable)
    if case.start is None:
        return []
    states = Visit.HELD, Visit.MISSED, Visit.UNMARKED
    entries = [
        ContactEntry(case.date_of(contact.day), contact.kind, contact.core, state)
        for state, contacts in zip(states, case.attendance, strict=True)
        for contact in contacts
    ]
    if person.withdrawn:
        return sorted(entries)
    sessions = schedule.timetable.sessions(project, id, case.start)
    register, booked = Register(project, person, case.start, sessions), project.appointments(id)
    extras = {
        day: ContactEntry(day, kind, False, Visit.BOOKED if day in booked else Visit.PROPOSED)
        for day, kind in outlook.extras.items()
    }
    for day in person.pinned:
        if not (pin := register.extra_on(day)).core:
            extras[day] = ContactEntry(day, pin.kind, False, Visit.PINNED)
    settled = {*case.missed, *person.attempted_days.difference(person.pinned)}
    due = {session.day: session.kind for session in sessions}
    for day in person.forbidden:
        extras[day] = ContactEntry(day, due.get(day, ""), day in due, Visit.FORBIDDEN)
    entries += [extra for day, extra in extras.items() if day > as_of and day not in settled]
    entries += [
        ContactEntry(case.date_of(contact.day), contact.kind, True, Visit.BOOKED)
        for contact in case.core_after(as_of)
    ]
    return sorted(entries)
