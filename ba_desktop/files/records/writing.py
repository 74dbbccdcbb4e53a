"""Writing the roster, each class's grids, the history, statuses, notes and calls."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from ba_desktop.clinic.attendance.class_register import current_timetable
from ba_desktop.clinic.class_grid import ClassGrid
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.reports.grid_table import (
    LEGEND,
    GridMeasure,
    progress_columns,
    session_columns,
)
from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.core.words import long_date
from ba_desktop.files.exports.excel.spreadsheet import Spreadsheet
from ba_desktop.files.exports.workbook.layout import RECORDS_STAMP
from ba_desktop.files.exports.workbook.stamp import as_cells
from ba_desktop.files.records import sheets
from ba_desktop.files.records.sheets import Row, SheetField
from ba_desktop.files.records.stamp import GridStamp, PersonDates, RecordsStamp, cell_text
from ba_desktop.files.text import digest, printable
from ba_desktop.report import formats
from ba_desktop.report.columns import Column
from ba_desktop.report.document import ReportTable

_MOST_ROWS = 1_048_575
_LONGEST_SHEET_NAME = 31
_PLAIN_NUMBER = re.compile(r"(0|[1-9]\d{0,5})(\.\d{0,3}[1-9])?")
_ABOUT = (
    "This workbook holds personal details, and has no passphrase. Keep it where it is safe.",
    f"In the grids: {LEGEND}. Activity minutes are for the week before each session.",
    "In History, what staff typed stands over what was imported for the same day.",
    "It can be imported again, into the same project or a new one. You may first type in the "
    "grids, change the Roster or add columns to it, and add rows to the other sheets.",
    "Emptying a cell of a grid clears it in the project. Nothing else that you delete is deleted "
    "there.",
)


def write_records(project: Project, path: Path, task: Task | None = None) -> Path | None:
    """If that replaces an edited workbook, a copy is kept beside it, and its path is returned."""
    task, book, rows = task or Task(), Spreadsheet(header=project.name), sheets.rows_of(project)
    if len(rows[sheets.HISTORY]) > _MOST_ROWS:
        raise InputError(
            f"The history has {len(rows[sheets.HISTORY]):,} rows, which is more than a sheet in "
            "Excel holds. Use ba read to write it as CSV."
        )
    fields = sheets.sheet_fields(project.settings.weight_unit)
    names = {person.id: person.name for person in project.participants}
    roster = fields.pop(sheets.ROSTER) + sheets.own_fields(project)
    book.add_table(sheets.ROSTER, _table(roster, rows[sheets.ROSTER], names))
    grids = _add_grids(book, project, task)
    for done, title in enumerate(fields):
        task.report("Writing the records", done, len(fields))
        book.add_table(title, _table(fields[title], rows[title], names))
    book.add_table("About", ReportTable([Column("About this workbook", str)], _ABOUT, 0))
    book.add_hidden_text(RECORDS_STAMP, as_cells(_stamp(project, grids)))
    return book.save(path, task)


def _table(fields: list[SheetField], rows: list[Row], names: Mapping[str, str]) -> ReportTable:
    def column(field: SheetField) -> Column:
        def value(row: Row) -> Any:
            shown = field.shown(row)
            is_number = field.format is formats.ANY and shown and _PLAIN_NUMBER.fullmatch(shown)
            return float(shown) if is_number else shown

        return Column(field.heading, value, format=field.format)

    who = [
        Column(sheets.PARTICIPANT, lambda row: row["id"]),
        Column(sheets.NAME, lambda row: names[row["id"]]),
    ]
    return ReportTable([*who, *map(column, fields)], rows, key_columns=2)


def _add_grids(book: Spreadsheet, project: Project, task: Task) -> dict[str, GridStamp]:
    timetable, stamps = current_timetable(project), {}
    classes = sorted(timetable.classes.values(), key=lambda group: (group.start, group.name))
    for number, group in enumerate(classes, start=1):
        task.report("Writing the grids", number - 1, len(classes))
        grid = ClassGrid.of(project, group.name, timetable)
        for measure in GridMeasure if grid.rows and grid.sessions else ():
            title = f"{measure.split()[0]} {number} {printable(group.name)}"
            name, stamp = _add_grid(book, title[:_LONGEST_SHEET_NAME].strip("' "), grid, measure)
            stamps[name] = stamp
    return stamps


def _add_grid(
    book: Spreadsheet, title: str, grid: ClassGrid, measure: GridMeasure
) -> tuple[str, GridStamp]:
    columns = {
        session.number: replace(
            column,
            title=f"Session {session.number}\n{long_date(grid.held_on(session))}\n{session.topic}",
        )
        for session, column in zip(grid.sessions, session_columns(grid, measure), strict=True)
    }
    who = [
        Column(sheets.PARTICIPANT, lambda row: row.id),
        Column(sheets.NAME, lambda row: row.record.person.name),
    ]
    is_weights, unit = measure is GridMeasure.WEIGHTS, grid.project.settings.weight_unit
    progress = progress_columns(grid) if is_weights else []
    table = ReportTable([*who, *progress, *columns.values()], grid.rows, key_columns=2)
    sheet = book.add_table(title, table, f"Weights in {unit}" if is_weights else "")
    checksums = {
        row.id: {
            number: digest(cell_text(cell.text if cell.value is None else cell.value))
            for number, column in columns.items()
            if (cell := column.cell(row)).text
        }
        for row in grid.rows
    }
    headings = {column.heading: 0 for column in (*who, *progress)}
    headings |= {cell_text(column.heading): number for number, column in columns.items()}
    name = grid.register.of_class.name
    return sheet.name, GridStamp(
        class_name=name, measure=measure, headings=headings, checksums=checksums
    )


def _stamp(project: Project, grids: dict[str, GridStamp]) -> RecordsStamp:
    return RecordsStamp(
        programme=project.programme,
        closed_dates=project.settings.closed_dates,
        weight_unit=project.settings.weight_unit,
        classes=project.classes,
        coaches_away=project.coaches_away,
        topics=project.topics,
        fixed_starts=project.fixed_starts,
        people={
            id: PersonDates(recorded_on=person.recorded_on, forbidden=person.forbidden)
            for id, person in project.roster.items()
        },
        grids=grids,
    )
