"""A sheet for each session of a class, and each day of visits. Others see it: it has no weights."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from ba_desktop.clinic.appointments.diary import Appointment, diaries, meetings, open_appointments
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.core.words import clock_text, count, full_date
from ba_desktop.gui.exporting.paper import Field, Paper, document
from ba_desktop.programme.contact_words import capitalised, kind_word
from ba_desktop.programme.programme import Mode

_FOOTER = "Please sign beside your name. Staff: afterwards, mark everyone as held or missed."
_ROW_HEIGHT = 30
_SPARE_ROWS = 3


class _SignInSheet(NamedTuple):
    day: date
    title: str
    subtitle: str
    due: Sequence[Appointment]


def write_sign_in_sheets(
    schedule: Schedule, path: Path, task: Task, until: date | None = None
) -> None:
    """One PDF, in date order. Calls need no sheet."""
    sheets = sorted(_sheets(schedule), key=lambda sheet: sheet.day)
    if not sheets:
        raise InputError("No visits are planned, nor sessions, so there are no sign-in sheets.")
    sheets = [sheet for sheet in sheets if until is None or sheet.day <= max(until, sheets[0].day)]
    with document(path, "Sign-in sheets", schedule.project.name, _FOOTER, task) as paper:
        for done, sheet in enumerate(sheets):
            task.report("Writing sign-in sheets", done, len(sheets))
            paper.begin(sheet.title, sheet.subtitle)
            _table(paper, schedule, sheet.due)


def _sheets(schedule: Schedule) -> Iterator[_SignInSheet]:
    programme, everyone = schedule.project.programme, diaries(schedule)
    for one in meetings(schedule, everyone):
        if one.day > schedule.as_of or (one.day == schedule.as_of and _is_unmarked(one.places)):
            coach = one.of_class.coach
            facts = (
                ", ".join(filter(None, (full_date(one.day), clock_text(one.time_of_day)))),
                f"{capitalised(kind_word(programme, one.session.kind))} {one.number}",
                coach and f"Coach: {coach}",
            )
            title = f"Sign-in: {one.of_class.name}"
            yield _SignInSheet(one.day, title, "  ·  ".join(filter(None, facts)), one.places)
    in_person = (
        one
        for one in open_appointments(everyone)
        if one.day >= schedule.as_of and not one.with_class
        if programme.contacts[one.kind].mode is not Mode.PHONE
    )
    for day, group in groupby(in_person, lambda one: one.day):
        due = list(group)
        yield _SignInSheet(day, f"Sign-in: {full_date(day)}", count(len(due), "appointment"), due)


def _is_unmarked(places: Sequence[Appointment]) -> bool:
    return all(place.is_open for place in places)


def _table(paper: Paper, schedule: Schedule, due: Sequence[Appointment]) -> None:
    due = sorted(
        due, key=lambda one: (not one.person.name, one.person.name.casefold(), one.person.id)
    )
    own = not any(one.with_class for one in due) and not schedule.project.programme.counts_visits
    columns = {
        Field("Participant", 3): [one.person.id for one in due],
        Field("Name", 4): [one.person.name for one in due],
        Field("For", 2): [one.kind for one in due if own],
        Field("Coach", 2): [one.coach for one in due if own],
    }
    shown = {field: texts for field, texts in columns.items() if any(texts)}
    fields = [*(shown or [Field("Name", 4)]), Field("Arrived at", 2), Field("Signature", 4)]
    rows = [[*texts, "", ""] for texts in zip(*shown.values(), strict=True)] or [["", "", ""]] * 12
    paper.table(fields, rows, row_height=_ROW_HEIGHT, boxed=True, spare_rows=_SPARE_ROWS)
