"""Importing a workbook of records. Only what the project does not already say is taken from it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

from ba_desktop.clinic import class_edits
from ba_desktop.clinic.class_grid import ClassGrid
from ba_desktop.clinic.class_register import current_timetable
from ba_desktop.clinic.records.imports import with_import_record
from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.errors import InputError
from ba_desktop.core.words import count, listing
from ba_desktop.files.exports.workbook.cells import NotUnderstood, day_of
from ba_desktop.files.exports.workbook.grids import Grid, read_grids
from ba_desktop.files.exports.workbook.layout import RECORDS_STAMP
from ba_desktop.files.exports.workbook.stamp import document_in
from ba_desktop.files.logs.grid_cells import with_typed
from ba_desktop.files.records import rows, sheets
from ba_desktop.files.records.sheets import Row, SheetField
from ba_desktop.files.records.stamp import GridStamp, RecordsStamp, cell_text
from ba_desktop.files.text import digest
from ba_desktop.report import formats

_ROUNDING = 5e-9
_SESSION = re.compile(r"Session (\d+)\b[^\n]*(?:\n[^\n]*)?(.*)", re.DOTALL)
"""A grid's heading: the session's number, a line with its date, and its topic."""


@dataclass
class RecordsImport:
    project: Project
    """With the workbook's records in it."""
    log: Log = field(default_factory=Log)
    """The readings that the project lacked, or had otherwise."""
    changes: Counter[str] = field(default_factory=Counter)
    """By sheet, how many rows or cells changed the project."""
    warnings: list[str] = field(default_factory=list)

    @property
    def summary(self) -> str:
        parts = [f"{count(n, 'change')} from {title}" for title, n in self.changes.items() if n]
        return listing(parts, most=12)


def import_records(project: Project, path: Path, today: date) -> RecordsImport:
    """A project with nobody in it also takes the workbook's programme, closed dates and unit.

    Anything that cannot be read raises `InputError`, and then nothing is imported.
    """
    found = _Reader(project, path, today).read()
    if found.project != project:
        after = found.project
        found.project = with_import_record(
            project, after, found.log, after.roster, path.name, today
        )
    return found


class _Reader:
    def __init__(self, project: Project, path: Path, today: date) -> None:
        self._path, self._today, self._before = path, today, project
        self._stamp = _read_stamp(path)
        self._fields = sheets.sheet_fields(self._stamp.weight_unit)
        self._sheets = read_grids(path, [*self._fields, *self._stamp.grids])
        self._known = {person.id for person in project.participants}
        self._found = RecordsImport(project)

    def read(self) -> RecordsImport:
        found, ours = self._found, sheets.rows_of(self._before)
        for title in [*self._fields, *self._stamp.grids]:
            if title not in self._sheets:
                found.warnings.append(f"{self._path.name} no longer has the sheet {title}.")
        for title in self._fields:
            self._read_list(title, ours[title])
            if title == sheets.ROSTER:
                self._add_timetable()
        for title, stamp in self._stamp.grids.items():
            self._read_grid(title, stamp)
        return found

    def _add_timetable(self) -> None:
        """For the people who are new to the project."""
        project, stamp = self._found.project, self._stamp
        if not (new := project.roster.keys() - self._known):
            return
        if not self._known:
            project = project.with_programme(stamp.programme).with_settings(
                closed_dates=stamp.closed_dates, weight_unit=stamp.weight_unit
            )
        dated = {
            id: project.roster[id].changed(**dict(stamp.people[id]))
            for id in new & stamp.people.keys()
        }
        starts = {id: day for id, day in stamp.fixed_starts.items() if id in new}
        self._found.project = project.model_copy(
            update={
                "roster": project.roster | dated,
                "classes": stamp.classes | project.classes,
                "topics": stamp.topics | project.topics,
                "fixed_starts": starts | project.fixed_starts,
            }
        )

    def _read_list(self, title: str, ours: Sequence[Row]) -> None:
        found, imported = self._found, []
        for number, row in self._new_rows(title, ours):
            with self._at(f"{title}, row {number}"):
                if (
                    title == sheets.HISTORY
                    and row.get("source", sheets.IMPORTED) == sheets.IMPORTED
                ):
                    if sheets.SET_ASIDE in row.values() or "missed_on" in row:
                        raise InputError(
                            f"Only staff could say that. Put {sheets.TYPED} under Source."
                        )
                    imported.append(row)
                    continue
                before = found.project.roster.get(row["id"])
                found.project = rows.with_row(found.project, title, row)
            if found.project.roster[row["id"]] != before:
                found.changes[title] += 1
            else:
                found.warnings.append(
                    f"{title}, row {number}, was not used: the project's own entry stands. "
                    "Change it in the window."
                )
        if not imported:
            return
        found.log = rows.log_of(imported)
        if (log := found.project.log.updated(found.log)) != found.project.log:
            found.project = found.project.model_copy(update={"log": log})
            found.changes[title] += len(imported)

    def _new_rows(self, title: str, ours: Sequence[Row]) -> Iterator[tuple[int, Row]]:
        """The rows that the project would not write itself, or on the roster the cells."""
        lines = list(self._lines(title))
        fields = self._fields_under(title, lines[0][2]) if lines else []

        def texts(row: Row) -> tuple[str, ...]:
            return row["id"], *(cell_text(field.shown(row)) for field in fields)

        unmatched, people = Counter(map(texts, ours)), {row["id"]: row for row in ours}
        for number, id, cells in lines:
            written = id, *(cell_text(cells[field.heading]) for field in fields)
            if unmatched[written]:
                unmatched[written] -= 1
                continue
            is_known = title == sheets.ROSTER and id in people
            old = texts(people[id])[1:] if is_known else [""] * len(fields)
            row: Row = {}
            for column, text, was in zip(fields, written[1:], old, strict=True):
                with self._at(f"{title}, row {number}, under {column.heading}"):
                    if text and text != was:
                        row[column.key] = _value(title, column, cells[column.heading])
            with self._at(f"{title}, row {number}"):
                self._check(title, id, row)
            if row or not is_known:
                yield number, row | {"id": id}

    def _check(self, title: str, id: str, row: Row) -> None:
        needed = [
            f.heading
            for f in self._fields[title]
            if f.key in rows.NEEDED[title] and f.key not in row
        ]
        if needed:
            raise InputError(f"It has nothing under {listing(needed)}. Fill that in.")
        if (
            title != sheets.ROSTER
            and id not in self._known
            and id not in self._found.project.roster
        ):
            raise InputError(f"Nobody has the id “{id}”. Correct it, or add them to the Roster.")
        if title == sheets.ROSTER and "name" in row and (name := self._before.participant(id).name):
            self._found.warnings.append(f"{id} is {name} here, and would become {row['name']}.")

    def _fields_under(self, title: str, headings: dict[str, Any]) -> list[SheetField]:
        known = {field.heading: field for field in self._fields[title]}
        others = [
            name for name in headings if name not in (*known, sheets.PARTICIPANT, sheets.NAME)
        ]
        if title == sheets.ROSTER:
            known |= {name: sheets.own_field(name) for name in others}
            known[sheets.NAME] = SheetField(sheets.NAME, "name")
        elif others:
            self._found.warnings.append(
                f"On {title}, {listing(others)} is not a column that is read."
            )
        return [known[name] for name in headings if name in known]

    def _read_grid(self, title: str, stamp: GridStamp) -> None:
        """Only the cells and topics that were changed in the workbook."""
        lines, found = list(self._lines(title)), self._found
        headings = [
            match for name in (lines[0][2] if lines else ()) if (match := _SESSION.fullmatch(name))
        ]
        cells = [
            (number, id, int(heading[1]), text)
            for number, id, values in lines
            for heading in headings
            if digest(text := cell_text(values[heading[0]]))
            != stamp.checksums.get(id, {}).get(int(heading[1]), digest(""))
        ]
        topics = {
            int(h[1]): h[2].strip()
            for h in headings
            if h[2].strip() != stamp.topics.get(int(h[1]), "")
        }
        if not (cells or topics):
            return
        with self._at(title):
            if stamp.class_name not in current_timetable(found.project).classes:
                raise InputError(
                    f"This project has no class “{stamp.class_name}”. Export it again."
                )
            grid = ClassGrid.of(found.project, stamp.class_name)
            sessions = {session.number: session for session in grid.sessions}
            if gone := sorted({*topics, *(cell[2] for cell in cells)} - sessions.keys()):
                raise InputError(f"The class does not hold session {gone[0]}. Export it again.")
        for session, topic in ((sessions[number], topic) for number, topic in topics.items()):
            if topic != session.topic:
                self._change(
                    title,
                    class_edits.set_topic(found.project, stamp.class_name, session.week, topic),
                )
        people = {row.id: row for row in grid.rows}
        for number, id, session_number, text in cells:
            with self._at(f"{title}, row {number}, session {session_number}"):
                if id not in people:
                    raise InputError(f"“{id}” is not in this class. Correct that on the Roster.")
                place = people[id], sessions[session_number], stamp.measure
                unit = self._stamp.weight_unit
                self._change(
                    title, with_typed(found.project, grid, *place, text, self._today, unit)
                )

    def _change(self, title: str, project: Project) -> None:
        self._found.changes[title] += project != self._found.project
        self._found.project = project

    def _lines(self, title: str) -> Iterator[tuple[int, str, dict[str, Any]]]:
        """Each row's number, its participant's id, and its cells by heading."""
        grid: Grid = self._sheets.get(title, {})
        (_, header), *lines = grid.items() or [(1, (sheets.PARTICIPANT,))]
        headings = [cell_text(heading) for heading in header]
        with self._at(title):
            if sheets.PARTICIPANT not in headings:
                raise InputError(f"Its first row has no heading {sheets.PARTICIPANT}. Put it back.")
            if twice := [name for name, uses in Counter(headings).items() if name and uses > 1]:
                raise InputError(f"Two columns are headed “{twice[0]}”. Rename one of them.")
        for number, values in lines:
            cells = {name: value for name, value in zip(headings, values, strict=True) if name}
            if not (id := cell_text(cells[sheets.PARTICIPANT])):
                self._found.warnings.append(
                    f"{title}, row {number}, has no id, so it was left out."
                )
            elif title != sheets.ROSTER or id in self._known or id not in self._before.merged_ids:
                yield (
                    number,
                    id if id in self._known else self._before.merged_ids.get(id, id),
                    cells,
                )

    @contextmanager
    def _at(self, place: str) -> Iterator[None]:
        try:
            yield
        except (InputError, NotUnderstood) as error:
            raise InputError(f"{self._path.name}, sheet {place}: {error}") from error


def _read_stamp(path: Path) -> RecordsStamp:
    cells = (row[0] for row in read_grids(path, [RECORDS_STAMP]).get(RECORDS_STAMP, {}).values())
    try:
        return RecordsStamp.model_validate(document_in(cells))
    except (TypeError, ValueError) as error:
        raise InputError(
            f"{path.name} is from a newer BA Desktop, or its hidden sheet is damaged. "
            "Update BA Desktop, or export the records again."
        ) from error


def _value(title: str, column: SheetField, cell: Any) -> Any:
    text = cell_text(cell)
    if choices := rows.CHOICES.get((title, column.key)):
        place = next((at for at, word in enumerate(choices) if word.lower() == text.lower()), None)
        if place is None:
            raise InputError(f"“{text}” is not known. Choose from {listing(choices, most=9)}.")
        return float(place) if column.key in sheets.WORDS else choices[place]
    if column.format is formats.DATE:
        return day_of(cell)
    if column.format.side == "left" or (
        text == sheets.SET_ASIDE and column.key in sheets.TYPED_FIELDS
    ):
        return text
    if isinstance(cell, bool) or not isinstance(cell, int | float):
        raise InputError(f"“{text}” is not a number. Type the number alone.")
    value = cell * column.scale  # It was rounded when it was put into the sheet's unit.
    return round(value, 4) if abs(value - round(value, 4)) < _ROUNDING else value
