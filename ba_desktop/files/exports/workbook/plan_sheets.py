"""The sheets with a row for each participant: their weeks, their goals and their forecast."""

from __future__ import annotations

from datetime import timedelta
from itertools import groupby
from typing import Any

from openpyxl import Workbook

from ba_desktop.clinic.appointments.diary import Appointment, Diaries
from ba_desktop.clinic.appointments.states import Visit
from ba_desktop.clinic.explanations.reasons import without_extras
from ba_desktop.clinic.progress.status import last_weigh_in, lost_percent, status
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.clinic.summary.totals import forecast_loss, weeks_between
from ba_desktop.clinic.timetable import week_start
from ba_desktop.core.units import WeightUnit
from ba_desktop.files.exports.sheets import (
    TEXT,
    WHOLE,
    CellStyle,
    SheetColumn,
    Styled,
    add_table,
    width_of,
)
from ba_desktop.files.exports.workbook.entry_sheets import STATE_COLOURS, weight_format
from ba_desktop.files.exports.workbook.layout import FORECASTS, GOALS, SUMMARY, WEEKS
from ba_desktop.files.exports.workbook.people import People, class_cells, class_columns
from ba_desktop.programme.programme import Programme

_WEEK_TITLE = "d mmm"
_CHANCE = '[<0.005]"<1%";[>0.995]">99%";0%'
"""A chance is never shown as a certainty."""
_LOOKS = {
    Visit.PROPOSED: CellStyle("DCEBF7", number_format="ddd d"),
    Visit.BOOKED: CellStyle("DCEBF7", number_format="ddd d"),
    Visit.PINNED: CellStyle("DCEBF7", bold=True, number_format='"Pin "d'),
    Visit.HELD: CellStyle("DFF3EA", STATE_COLOURS[Visit.HELD], number_format='"Held"'),
    Visit.MISSED: CellStyle("FBE4E1", STATE_COLOURS[Visit.MISSED], number_format='"Missed"'),
    Visit.UNMARKED: CellStyle("FDEFD3", STATE_COLOURS[Visit.UNMARKED], number_format='ddd d"?"'),
}
_FLAGGED = CellStyle("FBE4E1", STATE_COLOURS[Visit.MISSED])
_WHEN = {
    Visit.HELD: "held",
    Visit.MISSED: "missed",
    Visit.PINNED: "pin {1}",
    Visit.UNMARKED: "{:%a} {}?",
}


def add_weeks(book: Workbook, schedule: Schedule, everyone: Diaries) -> None:
    """Participants by weeks."""
    people, classes, programme = (
        People(schedule),
        class_columns(schedule),
        schedule.project.programme,
    )
    mondays = sorted({week_start(one.day) for diary in everyone.values() for one in diary})
    weeks = weeks_between(mondays[0], mondays[-1]) if mondays else []
    rows = []
    for outlook in schedule.outlooks:
        by_week = groupby(everyone[outlook.id], key=lambda one: week_start(one.day))
        cells = {monday: _entry(list(own), programme) for monday, own in by_week}
        who = *people.cells(outlook.case.participant), *class_cells(classes, outlook.case)
        rows.append([*who, len(outlook.case.held), len(outlook.visits), *map(cells.get, weeks)])
    texts = (cell.value for row in rows for cell in row if isinstance(cell, Styled))
    lines = [line for text in texts if isinstance(text, str) for line in text.splitlines()]
    width = max(map(width_of, set(lines)), default=6) + 2.5
    columns = [
        *people.columns,
        *classes,
        SheetColumn("Held", "0", 7, side="center"),
        SheetColumn("Planned", "0", 10, side="center"),
        *(
            SheetColumn(week, "General", width, _WEEK_TITLE, "center", bool(lines))
            for week in weeks
        ),
    ]
    add_table(book, WEEKS, columns, rows, key_columns=len(people.columns), filtered=True)


def _entry(week: list[Appointment], programme: Programme) -> Styled:
    """A lone visit is its real date, however it is shown. Other contacts take a line each."""
    look = _LOOKS[max(week, key=_prominence).state]
    if programme.counts_visits and len(week) == 1:
        return Styled(week[0].day, look)
    lines = (
        f"{one.kind} {_WHEN.get(one.state, '{:%a} {}').format(one.day, one.day.day)}"
        for one in week
    )
    return Styled("\n".join(lines), look._replace(number_format=TEXT))


def _prominence(appointment: Appointment) -> tuple[bool, bool]:
    """A week is coloured by a contact to come before one held, and by that before one missed."""
    return appointment.is_open, appointment.state is Visit.HELD


def add_goals(book: Workbook, schedule: Schedule, everyone: Diaries) -> None:
    """Each daily step goal stands under the first day of the week in which it begins."""
    people, first = People(schedule), schedule.as_of + timedelta(1)
    given = [one for one in schedule.outlooks if one.goals]
    weeks = weeks_between(first, max(one.goals[-1].start for one in given)) if given else []
    rows = []
    for one in given:
        steps = {(goal.start - first).days // 7: goal.steps for goal in one.goals}
        who = people.cells(one.case.participant)
        rows.append([*who, one.goals[0].start, *map(steps.get, range(len(weeks)))])
    columns = [
        *people.columns,
        SheetColumn("Daily step goals begin", "d mmm yyyy", 14),
        *(SheetColumn(week, WHOLE, 9.5, _WEEK_TITLE) for week in weeks),
    ]
    sheet = add_table(book, GOALS, columns, rows, key_columns=len(people.columns), filtered=True)
    sheet.sheet_state = "visible" if given else "hidden"


def add_forecasts(book: Workbook, schedule: Schedule, everyone: Diaries) -> None:
    """What was measured, and then what is forecast."""
    people, classes, programme = (
        People(schedule),
        class_columns(schedule),
        schedule.project.programme,
    )
    unit = schedule.project.settings.weight_unit

    def weights(*titles: str) -> list[SheetColumn]:
        return [SheetColumn(f"{title} ({unit})", weight_format(unit), 12) for title in titles]

    columns = [
        *people.columns,
        *classes,
        *weights("Starting weight", "Latest weigh-in", "Target weight"),
        SheetColumn("Loss so far", "0.0%", 13),
        *weights("Final weight", "Likely low", "Likely high"),
        SheetColumn("Forecast loss", "0.0%", 12),
        SheetColumn(f"Chance of reaching {programme.target_percent:g}%", _CHANCE, 13),
        SheetColumn(f"Chance with {without_extras(programme)}", _CHANCE, 15),
        SheetColumn("Programme ends", "d mmm yyyy", 14),
        SheetColumn("Status", TEXT, 16),
        SheetColumn("Note", TEXT, 34, wrapped=True),
    ]
    rows = [
        [
            *people.cells(one.case.participant),
            *class_cells(classes, one.case),
            *_measured(one, unit, programme.target_share),
            *_forecast(one, unit),
            one.case.start and one.case.date_of(programme.days),
            str(status(one, schedule)),
            Styled("; ".join(one.flags), _FLAGGED) if one.flags else one.reason or None,
        ]
        for one in schedule.outlooks
    ]
    sheet = add_table(
        book, FORECASTS, columns, rows, key_columns=len(people.columns), filtered=True
    )
    sheet.page_setup.fitToWidth = 1  # A flag is never printed apart from its forecast.
    if schedule.warnings:
        sheet.oddHeader.center.text = f"Read this with the warnings on the {SUMMARY} sheet."


def _measured(outlook: Outlook, unit: WeightUnit, target_share: float) -> list[Any]:
    start_kg, latest, lost = outlook.baseline_kg, last_weigh_in(outlook), lost_percent(outlook)
    if not start_kg or not latest or lost is None:
        return [None] * 4
    weights = start_kg, latest[1], start_kg * target_share
    return [*(round(unit.from_kg(kg), 2) for kg in weights), lost / 100]


def _forecast(outlook: Outlook, unit: WeightUnit) -> list[Any]:
    ahead, alone = outlook.forecast, outlook.without_visits
    if not (ahead and alone):
        return [None] * 6
    finals = ahead.kg[-1], ahead.low_kg[-1], ahead.high_kg[-1]
    values = [round(unit.from_kg(float(kg)), 2) for kg in finals]
    values += [forecast_loss(outlook) or 0.0, float(ahead.chance), float(alone.chance)]
    return [Styled(value, _FLAGGED) for value in values] if outlook.flags else values
