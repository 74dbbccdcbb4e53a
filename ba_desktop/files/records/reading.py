"""Importing a workbook of records. Only what the project does not already say is taken from it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

from ba_desktop.clinic.editing.imports import with_import_record
from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.errors import InputError
from ba_desktop.core.words import count, listing
from ba_desktop.files.exports.workbook.cells import day_of
from ba_desktop.files.logs.merging.reused_ids import reused_ids
from ba_desktop.files.records import rows, sheets
from ba_desktop.files.records.grid_edits import after_each_edit
from ba_desktop.files.records.opened import OpenedRecords
from ba_desktop.files.records.sheets import HISTORY, IMPORTED, ROSTER, SET_ASIDE, Row, SheetField
from ba_desktop.files.records.stamp import RecordsStamp, cell_text
from ba_desktop.report import formats

_ROUNDING = 5e-9


@dataclass
class RecordsImport:
    project: Project
    """With the workbook's records in it."""
    warnings: list[str]
    changes: Counter[str] = field(default_factory=Counter)
    """By sheet, how many rows or cells changed the project."""

    @property
    def summary(self) -> str:
        parts = [f"{count(n, 'change')} from {title}" for title, n in self.changes.items()]
        return listing(parts, most=12)

    def take(self, title: str, project: Project, changes: int = 1) -> bool:
        """Returns whether `project` differs."""
        if differs := project != self.project:
            self.project = project
            self.changes[title] += changes
        return differs


def import_records(project: Project, path: Path, today: date) -> RecordsImport:
    """A project with nobody in it also takes the workbook's programme, closed dates and unit.

    Anything that cannot be read raises `InputError`, and then nothing is imported.
    """
    book, ours, readings = OpenedRecords(path), sheets.rows_of(project), []
    found = RecordsImport(project, book.warnings)
    for title in book.fields:
        for place, row in _new_rows(found.project, book, title, ours[title]):
            if title == HISTORY and row.get("source", IMPORTED) == IMPORTED:
                readings.append(row)
                continue
            with book.at(place):
                if not found.take(title, rows.with_row(found.project, title, row)):
                    book.warnings.append(f"{place}, was not used: the project's own entry stands.")
        if title == ROSTER:
            found.project = _with_timetable(project, found.project, book.stamp)
    log = rows.log_of(readings) if readings else Log()
    if readings:
        updated = found.project.model_copy(update={"log": project.log.updated(log)})
        found.take(HISTORY, updated, len(readings))
    for title in book.stamp.grids:
        for edited in after_each_edit(found.project, book, title, today):
            found.take(title, edited)
    if (after := found.project) == project:  # A grid may take out again what History put back.
        return RecordsImport(project, book.warnings)
    found.project = with_import_record(project, after, log, after.roster, path.name, today)
    return found


def _with_timetable(before: Project, project: Project, stamp: RecordsStamp) -> Project:
    """With the classes and dates of the people who are new since `before`."""
    known = {person.id for person in before.participants}
    if not (new := project.roster.keys() - known):
        return project
    if not known:
        project = project.with_programme(stamp.programme).with_settings(
            closed_dates=stamp.closed_dates, weight_unit=stamp.weight_unit
        )
    dates = {id: dict(given) for id, given in stamp.people.items() if id in new}
    starts = {id: day for id, day in stamp.fixed_starts.items() if id in new}
    return project.model_copy(
        update={
            "roster": project.roster
            | {id: project.roster[id].changed(**dates[id]) for id in dates},
            "classes": stamp.classes | project.classes,
            "coaches_away": stamp.coaches_away | project.coaches_away,
            "topics": stamp.topics | project.topics,
            "fixed_starts": starts | project.fixed_starts,
        }
    )


def _new_rows(
    project: Project, book: OpenedRecords, title: str, ours: Sequence[Row]
) -> Iterator[tuple[str, Row]]:
    """With its place, each row that is not among `ours`. Of the roster's, the cells that differ."""
    headings, lines = book.table(title)
    fields = list(_fields_under(book, title, headings))

    def texts(row: Row) -> tuple[str, ...]:
        return tuple(cell_text(column.shown(row)) for column in fields)

    names = {person.id: person.name for person in project.participants}
    unmatched = Counter((row["id"], texts(row)) for row in ours)
    listed = {row["id"]: row for row in ours if title == ROSTER}
    for number, given_id, cells in lines:
        id = given_id if given_id in names else project.merged_ids.get(given_id, given_id)
        written = tuple(cell_text(cells[column.heading]) for column in fields)
        unmatched[id, written] -= 1
        if unmatched[id, written] >= 0 or (title == ROSTER and id != given_id):
            continue
        place, row = f"{title}, row {number}", {}
        for column, text, was in zip(fields, written, texts(listed.get(id, {})), strict=True):
            if text and text != was:
                with book.at(f"{place}, under {column.heading}"):
                    row[column.key] = _value(title, column, cells[column.heading])
        with book.at(place):
            _check(title, book.fields[title], id, row, names)
        if row or id not in names:
            yield place, row | {"id": id}


def _fields_under(book: OpenedRecords, title: str, headings: list[str]) -> Iterator[SheetField]:
    known = {column.heading: column for column in book.fields[title]}
    for heading in headings:
        if heading in known:
            yield known[heading]
        elif title == ROSTER and heading != sheets.PARTICIPANT:
            yield (
                SheetField(heading, "name") if heading == sheets.NAME else sheets.own_field(heading)
            )
        elif heading not in (sheets.PARTICIPANT, sheets.NAME):
            book.pass_over(title, heading)


def _check(title: str, fields: list[SheetField], id: str, row: Row, names: dict[str, str]) -> None:
    for column in fields:
        if column.key in rows.NEEDED[title] and column.key not in row:
            raise InputError(f"It has nothing under {column.heading}. Fill that in.")
    if title != ROSTER and id not in names:
        raise InputError(f"Nobody has the id “{id}”. Correct it, or add them to the Roster.")
    if "name" in row and reused_ids({id: row["name"]}, names):
        raise InputError(
            f"{id} is {row['name']} there, but {names[id]} in this project. If they are two, "
            "import the workbook into a new project. Otherwise change the name in the window first."
        )
    is_typed = SET_ASIDE in row.values() or "missed_on" in row
    if title == HISTORY and is_typed and row.get("source", IMPORTED) == IMPORTED:
        raise InputError(f"An imported row cannot say that. Put {sheets.TYPED} under Source.")


def _value(title: str, column: SheetField, cell: Any) -> Any:
    text = cell_text(cell)
    if choices := rows.CHOICES.get((title, column.key)):
        place = next((at for at, word in enumerate(choices) if word.lower() == text.lower()), None)
        if place is None:
            raise InputError(f"“{text}” is not known. Choose from {listing(choices, most=9)}.")
        return float(place) if column.key in sheets.WORDS else choices[place]
    if column.format is formats.DATE:
        return day_of(cell)
    if column.format.side == "left" or (text == SET_ASIDE and column.key in sheets.TYPED_FIELDS):
        return text
    if isinstance(cell, bool) or not isinstance(cell, int | float):
        raise InputError(f"“{text}” is not a number. Type the number alone.")
    value = cell * column.scale  # It was rounded when it was put into the sheet's unit.
    return round(value, 4) if abs(value - round(value, 4)) < _ROUNDING else value
