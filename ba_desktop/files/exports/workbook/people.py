"""The columns that say whom a row is about."""

from __future__ import annotations

from ba_desktop.clinic.appointments.diary import Appointment
from ba_desktop.clinic.cases import Case
from ba_desktop.clinic.records.participant import Participant
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.files.exports.sheets import TEXT, SheetColumn, width_of
from ba_desktop.files.exports.workbook.layout import CLASS, COACH, NAME, PARTICIPANT

_NARROWEST, _WIDEST = 14, 32


class People:
    """The id, and the name too if anyone has one."""

    def __init__(self, schedule: Schedule) -> None:
        everyone = [one.case.participant for one in schedule.outlooks]
        self.columns = [text_column(PARTICIPANT, [person.id for person in everyone])]
        if names := [person.name for person in everyone if person.name]:
            self.columns.append(text_column(NAME, names))

    def cells(self, person: Participant) -> list[str | None]:
        return [person.id, person.name or None][: len(self.columns)]


def class_columns(schedule: Schedule) -> list[SheetColumn]:
    """Class and Coach, each only if somebody has one."""
    cases = [one.case for one in schedule.outlooks]
    texts = {CLASS: [one.class_name for one in cases], COACH: [one.coach for one in cases]}
    return [text_column(title, own) for title, own in texts.items() if any(own)]


def class_cells(columns: list[SheetColumn], case: Case | Appointment) -> list[str | None]:
    return [(case.class_name if one.title == CLASS else case.coach) or None for one in columns]


def text_column(title: str, texts: list[str]) -> SheetColumn:
    needed = max(map(width_of, texts), default=0) + 4
    return SheetColumn(title, TEXT, min(max(needed, _NARROWEST), _WIDEST), wrapped=needed > _WIDEST)
