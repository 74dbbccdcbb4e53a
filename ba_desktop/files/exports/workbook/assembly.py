"""Putting the workbook's sheets together."""

from __future__ import annotations

from pathlib import Path

from ba_desktop.clinic.appointments.diary import Diaries, diaries, meetings, open_appointments
from ba_desktop.clinic.reports.calls_table import calls_table, week_text
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.task import Task
from ba_desktop.core.words import long_date
from ba_desktop.files.exports.excel.spreadsheet import Spreadsheet
from ba_desktop.files.exports.workbook.entry_sheets import add_classes, add_visits, add_weigh_ins
from ba_desktop.files.exports.workbook.layout import GOALS, STAMP, WEEKS
from ba_desktop.files.exports.workbook.plan_sheets import add_forecasts, add_goals, add_weeks
from ba_desktop.files.exports.workbook.settings_sheet import add_settings
from ba_desktop.files.exports.workbook.stamp import (
    ExportedSession,
    Stamp,
    as_cells,
    checksum,
    likeness,
    visits_by_person,
)
from ba_desktop.files.exports.workbook.summary_sheet import add_summary
from ba_desktop.files.text import digest, printable


def _add_calls(book: Spreadsheet, schedule: Schedule, everyone: Diaries) -> None:
    if (table := calls_table(schedule)).rows:
        remark = f"Calls due, {week_text(schedule)}. Changes are not read back."
        book.add_table("This week", table, remark)


_SHEETS = (
    add_summary,
    _add_calls,
    add_visits,
    add_weigh_ins,
    add_classes,
    add_weeks,
    add_goals,
    add_forecasts,
    add_settings,
)


def write_workbook(schedule: Schedule, path: Path, task: Task | None = None) -> Path | None:
    """Returns where an edited workbook that was at `path` has been kept."""
    task, everyone = task or Task(), diaries(schedule)
    book = Spreadsheet(schedule.project.name, f"Data up to {long_date(schedule.as_of)}")
    for add in task.counting("Writing the workbook", _SHEETS):
        add(book, schedule, everyone)
    book.add_hidden_text(STAMP, as_cells(_stamp(schedule, everyone, book)))
    return book.save(path, task)


def _stamp(schedule: Schedule, everyone: Diaries, book: Spreadsheet) -> Stamp:
    project, outlooks = schedule.known, schedule.outlooks
    sessions: dict[str, list[ExportedSession]] = {}
    for meeting in meetings(schedule, everyone):
        row = ExportedSession(meeting.number, meeting.session.week, meeting.day)
        sessions.setdefault(meeting.of_class.name, []).append(row)
    return Stamp(
        programme=printable(project.name),
        as_of=schedule.as_of,
        likenesses={outlook.id: likeness(outlook.case) for outlook in outlooks},
        visits=visits_by_person(open_appointments(everyone), project.programme),
        notes={
            id: [digest(n.text) for n in p.notes] for id, p in project.roster.items() if p.notes
        },
        checksums={title: checksum(book.values[title]) for title in (WEEKS, GOALS)},
        classes={
            outlook.id: outlook.case.class_name for outlook in outlooks if outlook.case.class_name
        },
        sessions=sessions,
    )
