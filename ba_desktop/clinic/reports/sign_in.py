"""A sheet for each session of a class, and each day of visits. Others see it: it has no weights."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby

from ba_desktop.clinic.appointments.diary import Appointment, diaries, meetings, open_appointments
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.errors import InputError
from ba_desktop.core.words import clock_text, count, dotted, full_date
from ba_desktop.programme.contact_words import capitalised, kind_word
from ba_desktop.programme.programme import Mode
from ba_desktop.report.columns import Column
from ba_desktop.report.document import Report, ReportTable, Section

_FOOTER = "Please sign beside your name. Staff: afterwards, mark everyone as attended or missed."


def sign_in_sheets(schedule: Schedule, until: date | None = None) -> list[Report]:
    """In date order. The first day's are given even if that day is after `until`."""
    sheets = sorted(_dated_sheets(schedule), key=lambda dated: dated[0])
    if not sheets:
        raise InputError("No visits are planned, nor sessions, so there are no sign-in sheets.")
    last = max(until or date.max, sheets[0][0])
    return [sheet for day, sheet in sheets if day <= last]


def _dated_sheets(schedule: Schedule) -> Iterator[tuple[date, Report]]:
    """Calls need no sheet."""
    programme, everyone = schedule.project.programme, diaries(schedule)
    for meeting in meetings(schedule, everyone):
        day, coach = meeting.day, meeting.of_class.coach
        is_unmarked = all(place.is_open for place in meeting.places)
        if day > schedule.as_of or (day == schedule.as_of and is_unmarked):
            subtitle = dotted(
                ", ".join(filter(None, (full_date(day), clock_text(meeting.time_of_day)))),
                f"{capitalised(kind_word(programme, meeting.session.kind))} {meeting.number}",
                coach and f"Coach: {coach}",
            )
            yield day, _sheet(schedule, meeting.of_class.name, subtitle, meeting.places)
    visits = (
        visit
        for visit in open_appointments(everyone)
        if visit.day >= schedule.as_of and not visit.with_class
        if programme.contacts[visit.kind].mode is not Mode.PHONE
    )
    for day, group in groupby(visits, lambda visit: visit.day):
        due = list(group)
        yield day, _sheet(schedule, full_date(day), count(len(due), "appointment"), due)


def _sheet(schedule: Schedule, name: str, subtitle: str, due: Sequence[Appointment]) -> Report:
    columns = [
        Column("Participant", lambda place: place.person.id),
        Column("Name", lambda place: place.person.name),
    ]
    if not any(place.with_class for place in due):
        if len(schedule.project.programme.contacts) > 1:
            columns.append(Column("For", lambda place: place.kind))
        columns.append(Column("Coach", lambda place: place.coach))
    columns = [column for column in columns if any(map(column.value, due))] or [Column("Name")]
    columns += [
        Column("Arrived at", width=12, editable=True),
        Column("Signature", width=26, editable=True),
    ]
    rows = sorted(due, key=lambda p: (not p.person.name, p.person.name.casefold(), p.person.id))
    table = ReportTable(columns, rows, blank_rows=3 if due else 15)
    return Report(
        f"Sign-in: {name}", subtitle, [Section("", table)], schedule.project.name, _FOOTER
    )
