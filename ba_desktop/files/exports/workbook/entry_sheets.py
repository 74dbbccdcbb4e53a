"""The sheets that staff type in. Their yellow cells are checked by Excel, and read back."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from ba_desktop.clinic.appointments.diary import Appointment, Diaries, meetings, open_appointments
from ba_desktop.clinic.appointments.states import Visit
from ba_desktop.clinic.cases import Case
from ba_desktop.clinic.explanations.reasons import contact_reason
from ba_desktop.clinic.records.measurements.screening import HUMAN_KG
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.units import WeightUnit
from ba_desktop.core.words import long_date
from ba_desktop.files.exports.excel.spreadsheet import EDITABLE, TONES, Spreadsheet
from ba_desktop.files.exports.workbook import layout
from ba_desktop.files.exports.workbook.person_columns import class_columns, name_columns
from ba_desktop.files.exports.workbook.stamp import has_types, status_word
from ba_desktop.programme.programme import Mode
from ba_desktop.report import formats
from ba_desktop.report.columns import Column, Tone
from ba_desktop.report.document import ReportTable

_SPARE_ROWS = 5
_CHECKED_ROWS = 500
"""Under the table, for those who add more rows than the spare ones."""
_LONGEST_LIST = 255
_STATUS_TONES = {
    layout.ATTENDED: Tone.GOOD,
    layout.REACHED: Tone.GOOD,
    layout.MISSED: Tone.DANGER,
    layout.NOT_MARKED: Tone.WARNING,
}
_NUMBER = formats.Format(str, "0", "center")
_NOTE = Column(layout.NOTE, width=28, editable=True)


def add_visits(book: Spreadsheet, schedule: Schedule, everyone: Diaries) -> None:
    """A row for each person's place at a session too, so that it serves as the register."""
    programme = schedule.project.programme

    def case_of(appointment: Appointment) -> Case:
        return schedule.by_id[appointment.person.id].case

    def reason(appointment: Appointment) -> str:
        if appointment.core or appointment.day <= schedule.as_of:
            return ""
        return contact_reason(schedule, appointment.person.id, appointment.day)

    columns = [
        _day_column(lambda appointment: appointment.day),
        *name_columns(schedule, case_of),
        *class_columns(schedule, case_of),
        Column(layout.TYPE, lambda appointment: appointment.kind, editable=True),
        Column(layout.NUMBER, lambda appointment: appointment.number, format=_NUMBER),
        Column(layout.STATUS, status_word, 12, editable=True),
        _weight_column(schedule),
        _NOTE,
        Column(layout.REASON, reason),
    ]
    if not has_types(programme):
        columns = [column for column in columns if column.title not in (layout.TYPE, layout.REASON)]
    table = ReportTable(columns, open_appointments(everyone), key_columns=0, blank_rows=_SPARE_ROWS)
    entry = _EntrySheet(book, layout.VISITS, schedule, table)
    entry.check_person()
    for row in range(len(table.rows), len(table.rows) + _SPARE_ROWS):
        entry.sheet.write_blank(row + 1, 1, None, book.style(num_format="@", **EDITABLE))

    has_calls = any(kind.mode is Mode.PHONE for kind in programme.contacts.values())
    came = [layout.ATTENDED, layout.REACHED] if has_calls else [layout.ATTENDED]
    entry.offer(
        layout.STATUS, [layout.PLANNED, layout.BOOKED, *came, layout.MISSED, layout.CANCELLED]
    )
    for status, tone in _STATUS_TONES.items():
        look = book.style(font_color=TONES[tone]["font_color"], bold=True)
        rule = {"type": "cell", "criteria": "==", "value": f'"{status}"', "format": look}
        entry.sheet.conditional_format(*entry.cells(layout.STATUS), rule)
    if has_types(programme):
        entry.offer(layout.TYPE, programme.contacts)


def add_weigh_ins(book: Spreadsheet, schedule: Schedule, everyone: Diaries) -> None:
    columns = [*name_columns(schedule), *class_columns(schedule)]
    columns += [_day_column(lambda outlook: None), _weight_column(schedule), _NOTE]
    rows = [outlook for outlook in schedule.outlooks if not outlook.case.participant.withdrawn]
    _EntrySheet(book, layout.WEIGH_INS, schedule, ReportTable(columns, rows, 0)).check_person()


def add_classes(book: Spreadsheet, schedule: Schedule, everyone: Diaries) -> None:
    """A row for each session of each class, if the programme has any."""
    if not (sessions := meetings(schedule, everyone)):
        return
    centred = formats.COUNT._replace(side="center")

    def counted(title: str, state: Visit) -> Column:
        return Column(title, lambda m: sum(p.state is state for p in m.places), format=centred)

    columns = [
        Column(layout.CLASS, lambda meeting: meeting.of_class.name),
        Column(layout.SESSION, lambda meeting: meeting.number, format=_NUMBER),
        Column(layout.TYPE, lambda meeting: meeting.session.kind),
        _day_column(lambda meeting: meeting.day),
        Column("Time", lambda meeting: meeting.time_of_day, format=formats.TIME),
        Column(layout.COACH, lambda meeting: meeting.of_class.details.coach),
        Column(
            layout.STATUS,
            lambda meeting: layout.PLANNED if meeting.day > schedule.as_of else layout.PAST,
            12,
            editable=True,
        ),
        Column("People", lambda meeting: len(meeting.places), format=centred),
        counted(layout.ATTENDED, Visit.HELD),
        counted(layout.MISSED, Visit.MISSED),
        counted(layout.NOT_MARKED, Visit.UNMARKED),
    ]
    rows = sorted(sessions, key=lambda meeting: meeting.of_class.name)
    entry = _EntrySheet(book, layout.CLASSES, schedule, ReportTable(columns, rows, key_columns=0))
    entry.offer(layout.STATUS, [layout.PLANNED, layout.CANCELLED])


def _day_column(day_of: Any) -> Column:
    return Column(layout.DAY, day_of, 17, format=formats.WEEKDAY_DATE, editable=True)


def _weight_column(schedule: Schedule) -> Column:
    unit = schedule.project.settings.weight_unit
    return Column(f"{layout.WEIGHT} ({unit})", width=12, format=formats.weight(unit), editable=True)


class _EntrySheet:
    """A sheet that has just been added, and on which Excel checks the dates typed."""

    def __init__(
        self, book: Spreadsheet, name: str, schedule: Schedule, table: ReportTable
    ) -> None:
        self._schedule, self._table = schedule, table
        self.sheet = book.add_table(name, table)
        self.sheet.set_tab_color("#F2C94C")
        starts = [outlook.case.start for outlook in schedule.outlooks if outlook.case.start]
        starts += [schedule.as_of, *(own.start for own in schedule.timetable.classes.values())]
        first, last = min(starts), max(starts) + timedelta(schedule.project.programme.days)
        cure = f"Type a date from {long_date(first)} to {long_date(last)}."
        self._check(layout.DAY, "date", cure, criteria="between", minimum=first, maximum=last)

    def cells(self, title: str) -> tuple[int, int, int, int]:
        """The first row and column, and the last, of what is typed under this heading."""
        columns = enumerate(self._table.columns)
        place = next(place for place, column in columns if column.heading.startswith(title))
        return 1, place, len(self._table.rows) + _CHECKED_ROWS, place

    def check_person(self) -> None:
        """Have Excel check who a row is about, and their weight."""
        unit = self._schedule.project.settings.weight_unit
        lightest, heaviest = (round(unit.from_kg(kg)) for kg in HUMAN_KG)
        cure = f"Type the weight in {unit}, as a number from {lightest} to {heaviest}."
        rule = {"criteria": "between", "minimum": lightest, "maximum": heaviest}
        if unit is WeightUnit.ST:
            rule["input_message"] = "In decimal stones: 14 st 7 lb is 14.5."
        self._check(layout.WEIGHT, "decimal", cure, **rule)
        ids = f"={layout.FORECASTS}!$A$2:$A${len(self._schedule.outlooks) + 1}"
        self._check(layout.PARTICIPANT, "list", "Choose a participant from the list.", source=ids)

    def offer(self, title: str, choices: Iterable[str]) -> None:
        """A list to choose from, unless Excel could not hold it."""
        text = ",".join(choices := list(choices))
        if len(text) <= _LONGEST_LIST and '"' not in text and text.split(",") == choices:
            self._check(title, "list", "Choose from the list.", source=choices)

    def _check(self, title: str, kind: str, cure: str, **rule: Any) -> None:
        self.sheet.data_validation(
            *self.cells(title), {"validate": kind, "error_message": cure, **rule}
        )
