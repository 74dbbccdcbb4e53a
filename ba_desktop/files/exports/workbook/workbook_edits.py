"""The changes that a workbook can ask for, and the weights and notes that any row can hold."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from enum import IntEnum
from functools import partial

from ba_desktop.clinic.cases import Case
from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.words import long_date
from ba_desktop.files.exports.workbook.cells import NotUnderstood
from ba_desktop.files.exports.workbook.entries import Entry
from ba_desktop.files.exports.workbook.stamp import Stamp
from ba_desktop.files.text import digest

Edit = Callable[[Project], Project]

_SAME_KG = 0.005
_SURPRISING_SHARE = 0.07


class Kind(IntEnum):
    """In the order of applying: pins go before records, which can move the date of the data."""

    SESSION = 0
    FREE = 1
    PIN = 2
    MARK = 3
    RECORD = 4


@dataclass(frozen=True, eq=False)
class WorkbookEdit:
    entry: Entry
    kind: Kind
    text: str
    steps: Sequence[Edit]
    doubt: str = ""
    """Why it should be made only if the user asks."""
    done: bool = False
    """The project has it already."""
    remark: str = ""
    """What else it does, which the user should know although it is no reason to hold back."""
    turn: int = 0
    """Its place among changes of its kind that must be made in order."""


def apply_changes(project: Project, changes: Iterable[WorkbookEdit]) -> Project:
    for change in sorted(changes, key=lambda change: (change.kind, change.turn)):
        for step in change.steps:
            project = step(project)
    return project


@dataclass(frozen=True)
class PersonRows:
    """One participant's rows, beside what the project now says of them."""

    project: Project
    case: Case
    rows: Sequence[Entry]
    stamp: Stamp
    today: date

    def weigh(self, row: Entry, day: date, kg: float) -> WorkbookEdit:
        self.check_in_programme(day)
        unit, typed = self.project.settings.weight_unit, self.case.participant.entered_weights_kg
        known = self._weights_kg()
        text, doubt = f"Record {unit.text(kg)} on {dated(day)}", self.in_future(day)
        nearest = min(known, key=lambda other: abs(other - day), default=None)
        if nearest and abs(kg - known[nearest]) > _SURPRISING_SHARE * known[nearest]:
            doubt = f"They weighed {unit.text(known[nearest])} on {dated(nearest)}."
        if day in known:
            text += f", in place of {unit.text(known[day])}"
        if day in typed:
            doubt = "That day's weight has already been typed in or set aside."
        done = abs((typed.get(day) or known.get(day, 0)) - kg) < _SAME_KG
        step = partial(person_edits.enter_weight, id=row.id, day=day, kg=round(kg, 4))
        return WorkbookEdit(row, Kind.RECORD, text, [step], doubt, done)

    def note(self, row: Entry) -> WorkbookEdit:
        step = partial(person_edits.add_note, id=row.id, text=row.note, today=self.today)
        now = sum(note.text == row.note for note in self.case.participant.notes)
        done = now > self.stamp.notes.get(row.id, []).count(digest(row.note))
        return WorkbookEdit(row, Kind.RECORD, f"Add the note “{row.note}”", [step], done=done)

    def has_session(self, day: date) -> bool:
        return any(self.case.date_of(contact.day) == day for contact in self.case.core)

    def in_future(self, day: date) -> str:
        return "That day has not come yet." if day > self.today else ""

    def _weights_kg(self) -> dict[date, float]:
        if not (history := self.case.history):
            return {}
        days = history.weighed_days
        return {self.case.date_of(day): float(history.weights_kg[day]) for day in days}

    def check_in_programme(self, day: date) -> None:
        case, days = self.case, self.project.programme.days
        if not case.start and abs(day - self.stamp.as_of).days > days:
            raise NotUnderstood(f"{dated(day)} is far from the programme's dates. Check it.")
        if case.start and not 0 <= case.day_of(day) <= days:
            raise NotUnderstood(
                f"{dated(day)} is outside the programme of {case.participant.label}, which "
                f"runs from {dated(case.start)} to {dated(case.date_of(days))}. "
                "Check the date."
            )


def dated(day: date) -> str:
    """With its weekday, so that a visit moved to a Sunday by mistake is noticed."""
    return f"{day:%a} {long_date(day)}"
