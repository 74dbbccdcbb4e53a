"""Measured outcomes as an Excel workbook, with a sheet for each table."""

from __future__ import annotations

from pathlib import Path

from ba_desktop.clinic.reports.outcome_tables import ResultColumn, Shown
from ba_desktop.clinic.reports.outcomes_report import OutcomesDocument
from ba_desktop.core.task import Task
from ba_desktop.files.exports import sheets
from ba_desktop.files.exports.sheets import SheetColumn, add_table, new_workbook, save_workbook

_FORMATS = {
    Shown.TEXT: sheets.TEXT,
    Shown.WHOLE: sheets.WHOLE,
    Shown.TENTHS: sheets.TENTHS,
    Shown.SHARE: sheets.PERCENT,
    Shown.CHANCE: sheets.PERCENT,
}
_LONGEST_SHEET_NAME = 31


def write_outcomes_workbook(
    report: OutcomesDocument, path: Path, task: Task | None = None
) -> Path | None:
    book = new_workbook()
    summary = [
        (report.project_name or "Programme", report.subtitle),
        *((one.caption, f"{one.value} ({one.detail})") for one in report.headline),
        *(("To check", warning) for warning in report.warnings),
        *((table.title, table.note) for table in report.tables if table.note),
    ]
    titles = ResultColumn("Outcomes", width=30), ResultColumn("", width=85)
    add_table(book, "Summary", list(map(_column, titles)), summary)
    for table in report.tables:
        columns, name = list(map(_column, table.columns)), table.title
        name = name if len(name) <= _LONGEST_SHEET_NAME else name.partition(",")[0]
        add_table(book, name, columns, table.rows, key_columns=1)
    return save_workbook(book, path, task)


def _column(column: ResultColumn) -> SheetColumn:
    is_text = column.shown is Shown.TEXT
    return SheetColumn(column.title, _FORMATS[column.shown], column.width + 3, wrapped=is_text)
