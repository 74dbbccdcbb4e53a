"""What a workbook said when it was exported, kept on a hidden sheet.

Only what differs from the stamp is an edit, so an untouched old workbook changes nothing.
"""

from __future__ import annotations

import base64
import json
from collections.abc import Iterable, Sequence
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import Field, field_validator

from ba_desktop.clinic.appointments.diary import Appointment
from ba_desktop.clinic.appointments.states import Visit
from ba_desktop.clinic.cases import Case
from ba_desktop.core.errors import InputError
from ba_desktop.core.record import Record
from ba_desktop.files.exports.workbook import layout
from ba_desktop.files.exports.workbook.cells import NotUnderstood, status_of, text_of
from ba_desktop.files.text import digest
from ba_desktop.programme.programme import Programme

FORMAT_VERSION = 3
_CELL_LENGTH = 8000
_EXCEL_DAY_0 = date(1899, 12, 30).toordinal()


class Exported(NamedTuple):
    """A row of the Visits sheet."""

    number: int
    day: date
    status: str
    kind: str = ""
    """Empty where the programme has only visits."""
    core: bool = False


class ExportedSession(NamedTuple):
    """A row of the Classes sheet."""

    number: int
    week: int
    day: date


class Stamp(Record):
    format_version: int = FORMAT_VERSION
    programme: str
    as_of: date
    likenesses: dict[str, int]
    visits: dict[str, list[Exported]]
    notes: dict[str, list[int]]
    """A digest of each, to tell a note imported twice from the same words written again."""
    checksums: dict[str, int]
    """By sheet, for those whose edits are not read but should not be ignored in silence."""

    classes: dict[str, str] = Field(default={})
    """The class of each person who has one."""
    sessions: dict[str, list[ExportedSession]] = Field(default={})
    """By class."""

    @field_validator("visits")
    @classmethod
    def _in_todays_words(cls, visits: dict[str, list[Exported]]) -> dict[str, list[Exported]]:
        return {
            id: [row._replace(status=status_of(row.status)) for row in rows]
            for id, rows in visits.items()
        }

    def is_changed(self, title: str, rows: Iterable[Sequence[Any]]) -> bool:
        return checksum(rows, with_text=self.format_version > 1) != self.checksums[title]

    @staticmethod
    def from_cells(cells: Iterable[Any], path: Path) -> Stamp:
        try:
            document = document_in(cells)
            if document["format_version"] <= FORMAT_VERSION:
                return Stamp.model_validate(document)
        except (KeyError, TypeError, ValueError, NotUnderstood) as error:
            raise InputError(
                f"{path} has lost the hidden sheet that says what was exported, so its edits "
                "cannot be told from the plan. Export the schedule again and copy the edits over."
            ) from error
        raise InputError(f"{path} came from a newer BA Desktop. Update this one to import it.")


def as_cells(stamp: Record) -> list[str]:
    """In Base64, which no spreadsheet program trims, corrects or reinterprets."""
    text = base64.b64encode(json.dumps(stamp.model_dump(mode="json")).encode()).decode()
    return [text[at : at + _CELL_LENGTH] for at in range(0, len(text), _CELL_LENGTH)]


def document_in(cells: Iterable[Any]) -> Any:
    return json.loads(base64.b64decode("".join(cells)))


def has_types(programme: Programme) -> bool:
    """Whether the workbook says of what type each appointment is. With visits alone it need not."""
    return not programme.counts_visits


def status_word(appointment: Appointment) -> str:
    """Of one that is still open. Accepting a plan should not put its workbook out of date."""
    words = {Visit.PINNED: layout.BOOKED, Visit.UNMARKED: layout.NOT_MARKED}
    return words.get(appointment.state, layout.PLANNED)


def visits_by_person(
    appointments: Iterable[Appointment], programme: Programme
) -> dict[str, list[Exported]]:
    visits: dict[str, list[Exported]] = {}
    for appointment in appointments:
        kind = appointment.kind if has_types(programme) else ""
        row = Exported(
            appointment.number, appointment.day, status_word(appointment), kind, appointment.core
        )
        visits.setdefault(appointment.person.id, []).append(row)
    return visits


def likeness(case: Case) -> int:
    """Tells one programme's P001 from another's, by start date and starting weight."""
    baseline = f"{case.history.baseline_kg:.1f}" if case.history else ""
    return digest(f"{case.start} {baseline}")


def checksum(rows: Iterable[Sequence[Any]], with_text: bool = True) -> int:
    """Of the values in a table, whatever their formats or the rows' order."""
    total = 0
    for row in rows:
        values = [
            (place, float(value.toordinal() - _EXCEL_DAY_0 if isinstance(value, date) else value))
            for place, value in enumerate(row)
            if isinstance(value, date | int | float)
        ]
        texts = [text_of(value) for value in row if with_text and isinstance(value, str)]
        total += digest(repr(values)) if values else 0
        total += digest(" ".join(texts)) if texts else 0
    return total
