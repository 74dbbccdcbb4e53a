"""Past contacts that nobody has marked, and staff's answers about them."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import date, timedelta
from typing import NamedTuple

from ba_desktop.clinic.cases import case_of
from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.editing.class_edits import mark_contact
from ba_desktop.clinic.explanations.calls import calls_due
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.schedule import Schedule


class UnmarkedContact(NamedTuple):
    day: date
    id: str
    kind: str
    core: bool
    was_weighed: bool
    """On that day, which suggests that they came."""


def unmarked_contacts(schedule: Schedule) -> list[UnmarkedContact]:
    """By date, and then by id."""
    found = []
    for outlook in schedule.outlooks:
        case = outlook.case
        weighed = case.history.weighed_days if case.history else ()
        for day, kind, core in case.attendance.unmarked:
            found.append(UnmarkedContact(case.date_of(day), outlook.id, kind, core, day in weighed))
    return sorted(found)


def appointments_to_mark(schedule: Schedule, project: Project) -> list[UnmarkedContact]:
    """Those of the last four weeks and of the coming one, apart from classes and the calls due.

    `project` may be newer than the schedule. What has been marked in it since is left out.
    """
    first, last = schedule.as_of - timedelta(weeks=4), schedule.last_day_due
    coming = [
        UnmarkedContact(day, outlook.id, kind, core, was_weighed=False)
        for outlook in schedule.outlooks
        for day, kind, core in outlook.contacts
        if core and day <= last
    ]
    groups = {name for name in project.programme.contacts if project.programme.is_group(name)}
    calls = {(call.day, call.id, call.kind) for call in calls_due(schedule)}
    return sorted(
        contact
        for contact in (*unmarked_contacts(schedule), *coming)
        if contact.day > first and not (contact.core and contact.kind in groups)
        if (contact.day, contact.id, contact.kind) not in calls
        if project.participant(contact.id).attendance.get(contact.day)
        == schedule.project.participant(contact.id).attendance.get(contact.day)
    )


def with_answers(
    project: Project, schedule: Schedule, answers: Mapping[UnmarkedContact, bool]
) -> Project:
    """Mark each as held or missed.

    A day has one mark, so a contact that was missed beside a marked one is only taken off.
    """
    marked: set[tuple[str, date]] = set()
    for (day, id, kind, *_), held in sorted(answers.items(), key=lambda pair: not pair[1]):
        case = schedule.by_id[id].case
        if (id, day) in marked:
            case = case_of(project, project.participant(id), schedule.as_of, schedule.timetable)
        marked.add((id, day))
        if not held and day in case.held + case.missed:
            project = person_edits.forbid_visit(project, id, day)
        elif project.programme.counts_visits:
            project = person_edits.mark_visit(project, id, day, held)
        else:
            project = mark_contact(project, case, day, kind, held)
    return project
