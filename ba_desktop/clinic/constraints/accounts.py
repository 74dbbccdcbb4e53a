"""A clinic's ledger: what its programme has cost, and what it will cost whatever is planned."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date

from ba_desktop.clinic.attendance.timetable import Class, Timetable
from ba_desktop.clinic.cases import Case
from ba_desktop.clinic.cases import cases as all_cases
from ba_desktop.clinic.records.as_of import as_it_stood
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.promise import Promise
from ba_desktop.clinic.records.settings import Settings
from ba_desktop.programme.ledger import (
    Ledger,
    LedgerEntry,
    enrolment,
    person_entries,
    session_entries,
)
from ba_desktop.programme.programme import Programme


def charged_to_budget(ledger: Ledger, settings: Settings) -> float:
    """The part of what is spent, kept or due that the budget has to cover."""
    return ledger.committed_to_extras if settings.budget_is_for_extras else ledger.committed


def commitments(project: Project) -> Ledger:
    """The ledger of a project that has not been planned, and may have no data yet."""
    project, as_of = as_it_stood(project), project.as_of or date.today()
    timetable = Timetable.of(project, as_of)
    everyone = all_cases(project, as_of, None, timetable)
    return clinic_ledger(project.programme, as_of, everyone, timetable, project.promise)


def classes_paid_for(timetable: Timetable, as_of: date, promise: Promise | None) -> list[Class]:
    """A class that was promised does not meet if it is empty when it starts, or enrolment ends."""
    return [
        group
        for group in timetable.classes.values()
        if not (promise and group.is_empty and (promise.enrolment_is_over or group.start <= as_of))
    ]


def clinic_ledger(
    programme: Programme,
    as_of: date,
    cases: Sequence[Case],
    timetable: Timetable,
    promise: Promise | None = None,
) -> Ledger:
    """A class stops meeting once all of its people have withdrawn or moved to another."""
    staying = {case.participant.id for case in cases if not case.participant.withdrawn}
    entries: list[LedgerEntry] = []
    for group in classes_paid_for(timetable, as_of, promise):
        goes_on = staying.intersection(group.members) or group.is_empty
        for day, kind, _ in group.sessions:
            if goes_on or day <= as_of:
                coach = group.details.coach_on(day, group.coach)
                entries += session_entries(programme, [(day, kind)], coach, as_of)
    enrolments = []
    for case in cases:
        if case.start:
            to_come = case.core_after(as_of)
            entries += person_entries(programme, case.start, case.coach, case.attendance, to_come)
            if case.start <= as_of or not case.participant.withdrawn:
                enrolments.append(enrolment(case.start, as_of))
    return Ledger(programme, tuple(entries), tuple(enrolments))
