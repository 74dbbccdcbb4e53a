"""The workbook's first sheet: the plan at a glance."""

from __future__ import annotations

from collections.abc import Iterator

from ba_desktop.clinic.appointments.diary import Diaries
from ba_desktop.clinic.reports.plan_summary import summary_sections, to_check, weekly_counts
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.clinic.summary.totals import LIMITS
from ba_desktop.core.words import long_date
from ba_desktop.files.exports.excel.spreadsheet import Spreadsheet
from ba_desktop.programme.programme import Programme
from ba_desktop.report.document import Report, Section


def add_summary(book: Spreadsheet, schedule: Schedule, everyone: Diaries) -> None:
    sections = [
        to_check(schedule),
        *summary_sections(schedule),
        Section("Using this workbook", *_instructions(schedule.project.programme)),
        weekly_counts(schedule),
    ]
    subtitle = f"Data up to {long_date(schedule.as_of)}"
    book.add_report(Report("Schedule", subtitle, sections, schedule.project.name, LIMITS))


def _instructions(programme: Programme) -> Iterator[str]:
    yield (
        "Type in the yellow cells, save, and import this file into BA Desktop. You see every "
        "change before it is made. Sorting and filtering do no harm."
    )
    yield (
        "Visits: set a status, type the weight taken, or change a date to move an appointment. "
        "Add one in an empty row. Booked keeps it where it is; Cancelled frees that day."
    )
    if programme.seats:
        yield (
            "To take a register, filter Visits by class and date. For a make-up, change the "
            "session's date in that person's row, and choose Attended."
        )
        yield "Classes: change a date, or choose Cancelled, for the whole class."
    yield "Weigh-ins: type a date and a weight for anyone, on any day."
    yield (
        "Weeks and Goals have a column for each week, headed by its first day. In Weeks, “?” marks "
        "a past day that has no status yet. In Forecasts, four in five final weights should fall "
        "between the low and the high. Changes to these sheets are not read."
    )
