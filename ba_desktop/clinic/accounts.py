"""A clinic's ledger: what its programme has cost, and what it will cost whatever is planned."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date

from ba_desktop.clinic.cases import Case
from ba_desktop.clinic.records.settings import Settings
from ba_desktop.clinic.timetable import Timetable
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


def clinic_ledger(
    programme: Programme, as_of: date, cases: Sequence[Case], timetable: Timetable
) -> Ledger:
    """A class stops meeting once all of its people have withdrawn or moved to another."""
    staying = {case.participant.id for case in cases if not case.participant.withdrawn}
    entries: list[LedgerEntry] = []
    for group in timetable.classes.values():
        goes_on = staying.intersection(group.members) or not (group.members or group.past_members)
        sessions = [(day, kind) for day, kind, _ in group.sessions if goes_on or day <= as_of]
        entries += session_entries(programme, sessions, group.coach, as_of)
    enrolments = []
    for case in cases:
        if case.start:
            to_come = case.core_after(as_of)
            entries += person_entries(programme, case.start, case.coach, case.attendance, to_come)
            if case.start <= as_of or not case.participant.withdrawn:
                enrolments.append(enrolment(case.start, as_of))
    return Ledger(programme, tuple(entries), tuple(enrolments))
