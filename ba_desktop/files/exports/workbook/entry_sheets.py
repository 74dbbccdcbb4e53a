"""The sheets that staff type in. Their yellow cells are checked by Excel, and read back."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from datetime import timedelta
from typing import Any

from openpyxl import Workbook
from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet.datavalidation import DataValidation

from ba_desktop.clinic.appointments.diary import Appointment, Diaries, meetings, open_appointments
from ba_desktop.clinic.appointments.states import Visit
from ba_desktop.clinic.explanations.reasons import contact_reason
from ba_desktop.clinic.records.screening import HUMAN_KG
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.units import WeightUnit
from ba_desktop.core.words import long_date
from ba_desktop.files.exports.sheets import (
    DATE,
    EDITABLE,
    TEXT,
    CellStyle,
    SheetColumn,
    Styled,
    add_table,
)
from ba_desktop.files.exports.workbook import layout
from ba_desktop.files.exports.workbook.people import People, class_cells, class_columns, text_column
from ba_desktop.files.exports.workbook.stamp import status_word

STATE_COLOURS = {Visit.HELD: "08704F", Visit.MISSED: "B42B18", Visit.UNMARKED: "8F5400"}

_SPARE_ROWS = 5
_CHECKED_ROWS = 500
"""Under the table, for those who add more rows than the spare ones."""
_CHOICES = (layout.PLANNED, Visit.PINNED, Visit.HELD, Visit.MISSED, layout.CANCELLED)
_DAY = SheetColumn(layout.DAY, DATE, 19, fill=EDITABLE)
_STATUS = SheetColumn(layout.STATUS, TEXT, 13, fill=EDITABLE)
_COUNTS = "People", "Came", "Missed", "Not marked"
_LONGEST_LIST = 255
_NOTE = SheetColumn(layout.NOTE, TEXT, 28, fill=EDITABLE)


def weight_format(unit: WeightUnit) -> str:
    """Two places for stones, so that 14.50 is not taken for 14 st 5 lb."""
    return "0.00" if unit is WeightUnit.ST else "0.0"


def add_visits(book: Workbook, schedule: Schedule, everyone: Diaries) -> None:
    """A row for each person's place at a session too, so that it serves as the register."""
    people, classes, programme = (
        People(schedule),
        class_columns(schedule),
        schedule.project.programme,
    )
    has_kinds = not programme.counts_visits
    columns = [
        _DAY,
        *people.columns,
        *classes,
        *[replace(text_column(layout.KIND, list(programme.contacts)), fill=EDITABLE)] * has_kinds,
        SheetColumn(layout.NUMBER, "0", 14, side="center"),
        _STATUS,
        _weight_column(schedule),
        _NOTE,
        *[SheetColumn(layout.REASON, TEXT, 52, wrapped=True)] * has_kinds,
    ]

    def row(one: Appointment) -> list[Any]:
        who = [*people.cells(one.person), *class_cells(classes, one)]
        rest = [one.number, status_word(one), None, None]
        if not has_kinds:
            return [one.day, *who, *rest]
        is_explained = not one.core and one.day > schedule.as_of
        reason = contact_reason(schedule, one.person.id, one.day) if is_explained else None
        return [one.day, *who, one.kind, *rest, reason]

    rows = [row(one) for one in open_appointments(everyone)]
    spare = [None, Styled(None, CellStyle(fill=EDITABLE)), *[None] * (len(columns) - 2)]
    sheet = _add(book, layout.VISITS, schedule, columns, rows + [spare] * _SPARE_ROWS)
    _check_person(sheet, schedule, columns)

    statuses = _cells(sheet, columns, layout.STATUS)
    _offer(sheet, statuses, _CHOICES)
    for state, colour in STATE_COLOURS.items():
        rule = CellIsRule("equal", [f'"{state}"'], font=Font(color=colour, bold=True))
        sheet.conditional_formatting.add(statuses, rule)
    if has_kinds:
        _offer(sheet, _cells(sheet, columns, layout.KIND), programme.contacts)


def add_weigh_ins(book: Workbook, schedule: Schedule, everyone: Diaries) -> None:
    people, classes = People(schedule), class_columns(schedule)
    rows = [
        [*people.cells(one.case.participant), *class_cells(classes, one.case), None, None, None]
        for one in schedule.outlooks
        if not one.case.participant.withdrawn
    ]
    columns = [*people.columns, *classes, _DAY, _weight_column(schedule), _NOTE]
    _check_person(_add(book, layout.WEIGH_INS, schedule, columns, rows), schedule, columns)


def add_classes(book: Workbook, schedule: Schedule, everyone: Diaries) -> None:
    """A row for each session of each class, if the programme has any."""
    if not (sessions := meetings(schedule, everyone)):
        return
    columns = [
        text_column(layout.CLASS, list(schedule.timetable.classes)),
        SheetColumn(layout.SESSION, "0", 10, side="center"),
        text_column(layout.KIND, [one.session.kind for one in sessions]),
        _DAY,
        SheetColumn("Time", "h:mm", 9, side="center"),
        text_column(layout.COACH, [one.of_class.details.coach for one in sessions]),
        _STATUS,
        *(SheetColumn(title, '0;;"–"', 11, side="center") for title in _COUNTS),
    ]
    rows = []
    for one in sorted(sessions, key=lambda one: one.of_class.name):
        states = Counter(place.state for place in one.places)
        marks = [states[Visit.HELD], states[Visit.MISSED], states[Visit.UNMARKED]]
        rows.append(
            [
                *(one.of_class.name, one.number, one.session.kind, one.day),
                one.time_of_day and one.time_of_day.replace(tzinfo=None),
                one.of_class.details.coach or None,
                layout.PLANNED if one.day > schedule.as_of else layout.PAST,
                len(one.places),
                *marks,
            ]
        )
    sheet = _add(book, layout.CLASSES, schedule, columns, rows)
    _offer(sheet, _cells(sheet, columns, layout.STATUS), (layout.PLANNED, layout.CANCELLED))


def _weight_column(schedule: Schedule) -> SheetColumn:
    unit = schedule.project.settings.weight_unit
    return SheetColumn(f"{layout.WEIGHT} ({unit})", weight_format(unit), 14, fill=EDITABLE)


def _add(
    book: Workbook,
    title: str,
    schedule: Schedule,
    columns: list[SheetColumn],
    rows: list[list[Any]],
) -> Any:
    sheet = add_table(book, title, columns, rows, filtered=True)
    sheet.sheet_properties.tabColor = "F2C94C"
    starts = [schedule.as_of, *(one.case.start for one in schedule.outlooks if one.case.start)]
    starts += [one.start for one in schedule.timetable.classes.values()]
    first, last = min(starts), max(starts) + timedelta(schedule.project.programme.days)
    dates = DataValidation("date", int(to_excel(first)), int(to_excel(last)))
    dates.error = f"Type a date from {long_date(first)} to {long_date(last)}."
    _check(sheet, _cells(sheet, columns, layout.DAY), dates)
    return sheet


def _check_person(sheet: Any, schedule: Schedule, columns: list[SheetColumn]) -> None:
    """Have Excel check who a row is about, and their weight."""
    unit = schedule.project.settings.weight_unit
    lightest, heaviest = (round(unit.from_kg(kg)) for kg in HUMAN_KG)
    weights = DataValidation("decimal", lightest, heaviest)
    weights.error = f"Type the weight in {unit}, as a number from {lightest} to {heaviest}."
    if unit is WeightUnit.ST:
        weights.prompt, weights.showInputMessage = "In decimal stones: 14 st 7 lb is 14.5.", True
    _check(sheet, _cells(sheet, columns, layout.WEIGHT), weights)

    ids = f"{layout.FORECASTS}!$A$2:$A${len(schedule.outlooks) + 1}"
    known = DataValidation("list", ids, error="Choose a participant from the list.")
    _check(sheet, _cells(sheet, columns, layout.PARTICIPANT), known)


def _offer(sheet: Any, cells: str, choices: Iterable[str]) -> None:
    """A list to choose from, unless Excel could not hold it."""
    text = ",".join(choices := list(choices))
    if len(text) <= _LONGEST_LIST and '"' not in text and text.split(",") == choices:
        _check(sheet, cells, DataValidation("list", f'"{text}"', error="Choose from the list."))


def _cells(sheet: Any, columns: list[SheetColumn], title: str) -> str:
    place = next(n for n, column in enumerate(columns, start=1) if column.title.startswith(title))
    letter = get_column_letter(place)
    return f"{letter}2:{letter}{sheet.max_row + _CHECKED_ROWS}"


def _check(sheet: Any, cells: str, check: DataValidation) -> None:
    check.allow_blank = check.showErrorMessage = True
    check.add(cells)
    sheet.add_data_validation(check)
