"""The sheets with a row for each participant: their weeks, their goals and their forecast."""

from __future__ import annotations

from datetime import date, timedelta
from functools import partial
from itertools import groupby

from ba_desktop.clinic.appointments.diary import Appointment, Diaries
from ba_desktop.clinic.appointments.states import Visit, state_word
from ba_desktop.clinic.attendance.timetable import week_start
from ba_desktop.clinic.reports.outlook_columns import OutlookColumns
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.clinic.summary.totals import weeks_between
from ba_desktop.files.exports.excel.spreadsheet import SUMMARY, Spreadsheet
from ba_desktop.files.exports.workbook import layout
from ba_desktop.files.exports.workbook.person_columns import class_columns, name_columns
from ba_desktop.files.exports.workbook.stamp import has_types
from ba_desktop.programme.programme import Programme
from ba_desktop.report import formats
from ba_desktop.report.columns import Cell, Column, Tone
from ba_desktop.report.document import ReportTable

_CENTRED = formats.Format(str, "General", "center")
_LOOKS = {
    Visit.PROPOSED: (Tone.INFO, "ddd d"),
    Visit.BOOKED: (Tone.INFO, "ddd d"),
    Visit.PINNED: (Tone.INFO, f'"{layout.BOOKED} "d'),
    Visit.HELD: (Tone.GOOD, f'"{layout.ATTENDED}"'),
    Visit.MISSED: (Tone.DANGER, f'"{layout.MISSED}"'),
    Visit.UNMARKED: (Tone.WARNING, 'ddd d"?"'),
}
"""The colour of a week, and how Excel shows the date of a lone visit in it."""


def add_weeks(book: Spreadsheet, schedule: Schedule, everyone: Diaries) -> None:
    """Participants by weeks."""
    programme, cells = schedule.project.programme, {}
    for id, diary in everyone.items():
        for monday, week in groupby(diary, key=lambda appointment: week_start(appointment.day)):
            cells[id, monday] = _week_cell(list(week), programme)
    mondays = [monday for _, monday in cells]
    weeks = weeks_between(min(mondays), max(mondays)) if mondays else []

    def cell(monday: date, outlook: Outlook) -> Cell | None:
        return cells.get((outlook.id, monday))

    names = name_columns(schedule)
    columns = [
        *names,
        *class_columns(schedule),
        Column(layout.ATTENDED, lambda outlook: len(outlook.case.held), format=_CENTRED),
        Column(layout.PLANNED, lambda outlook: len(outlook.visits), format=_CENTRED),
        *(Column(monday, partial(cell, monday), format=_CENTRED) for monday in weeks),
    ]
    book.add_table(layout.WEEKS, ReportTable(columns, schedule.outlooks, len(names)))


def _week_cell(week: list[Appointment], programme: Programme) -> Cell:
    """A lone visit is its real date, however it is shown. Otherwise each takes a line."""
    tone, date_format = _LOOKS[max(week, key=_prominence).state]
    if len(week) == 1 and not has_types(programme):
        format = _CENTRED._replace(excel=date_format)
        return Cell(_when(week[0], programme), week[0].day, tone, format=format)
    return Cell("\n".join(f"{own.kind} {_when(own, programme)}" for own in week), tone=tone)


def _when(appointment: Appointment, programme: Programme) -> str:
    day = appointment.day
    match appointment.state:
        case Visit.HELD | Visit.MISSED:
            return state_word(appointment.state, programme, appointment.kind).lower()
        case Visit.PINNED:
            return f"booked {day.day}"
        case Visit.UNMARKED:
            return f"{day:%a} {day.day}?"
    return f"{day:%a} {day.day}"


def _prominence(appointment: Appointment) -> tuple[bool, bool]:
    """A week takes its colour from what is to come, or else from what was attended."""
    return appointment.is_open, appointment.state is Visit.HELD


def add_goals(book: Spreadsheet, schedule: Schedule, everyone: Diaries) -> None:
    """Each daily step goal stands under the first day of the week in which it begins."""
    first, names = schedule.as_of + timedelta(1), name_columns(schedule)
    given = [outlook for outlook in schedule.outlooks if outlook.goals]
    weeks = weeks_between(first, max(own.goals[-1].start for own in given)) if given else []
    steps = {
        (outlook.id, (goal.start - first).days // 7): goal.steps
        for outlook in given
        for goal in outlook.goals
    }

    def goal(week: int, outlook: Outlook) -> int | None:
        return steps.get((outlook.id, week))

    columns = [
        *names,
        Column("Daily step goals begin", lambda own: own.goals[0].start, format=formats.DATE),
        *(Column(day, partial(goal, week), format=formats.WHOLE) for week, day in enumerate(weeks)),
    ]
    sheet = book.add_table(layout.GOALS, ReportTable(columns, given, len(names)))
    if not given:
        sheet.hide()


def add_forecasts(book: Spreadsheet, schedule: Schedule, everyone: Diaries) -> None:
    """What was measured, and then what is forecast."""
    names, own = name_columns(schedule), OutlookColumns(schedule)
    columns = [*names, *class_columns(schedule), *own.measured, own.final_weight, own.final_loss]
    columns += [own.chance, own.chance_unaided, own.end, own.status, own.note]
    remark = f"Read this with the warnings on the {SUMMARY} sheet." if schedule.warnings else ""
    table = ReportTable(columns, schedule.outlooks, len(names))
    # One page across, so that a flag is never printed apart from its forecast.
    book.add_table(layout.FORECASTS, table, remark).fit_to_pages(1, 0)
