"""The workbook's last sheet: the programme and the settings that made the plan."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import asdict
from datetime import date
from enum import Enum
from typing import Any

from ba_desktop import __version__
from ba_desktop.clinic.appointments.diary import Diaries
from ba_desktop.clinic.records.settings import ModelName, Settings
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.record import Record
from ba_desktop.core.words import WEEKDAYS, long_date, strength_words
from ba_desktop.files.exports.excel.spreadsheet import Spreadsheet
from ba_desktop.files.exports.workbook.layout import SETTINGS
from ba_desktop.programme.programme import Programme
from ba_desktop.programme.weeks import describe_weeks
from ba_desktop.report import formats
from ba_desktop.report.columns import Cell, columns_in_order
from ba_desktop.report.document import ReportTable

_Row = tuple[str, Any, str | None]
_PARTS = {"programme", "constants", "contacts", "core", "extras", "capacity", "absences"}
"""Fields that hold other settings, and so have rows of their own."""
_PAPER_ONLY = {"method", "noise", "exact"}
_ADVANCED = {*_PAPER_ONLY, "loss", "solver_seconds", "seed"}


def add_settings(book: Spreadsheet, schedule: Schedule, everyone: Diaries) -> None:
    columns = columns_in_order(
        ("Setting", formats.TEXT), ("Value", formats.ANY), ("Meaning", formats.TEXT)
    )
    book.add_table(SETTINGS, ReportTable(columns, list(_settings(schedule)), key_columns=0))


def _settings(schedule: Schedule) -> Iterator[_Row]:
    settings, programme = schedule.project.settings, schedule.project.programme
    is_paper = settings.model is ModelName.PAPER
    yield from _fields(programme)
    yield from _contacts(programme)
    yield from _fields(programme.extras)
    yield from _fields(programme.capacity)
    yield from _fields(programme.absences)
    yield from _fields(
        settings,
        left_out=() if is_paper else _PAPER_ONLY,
        as_of=Cell.of(schedule.as_of, formats.WEEKDAY_DATE),
        closed_dates=tuple(sorted(settings.closed_dates)),
        visit_weekdays=tuple(WEEKDAYS[day] for day in settings.visit_weekdays),
    )
    for name, value in asdict(settings.constants).items():
        if is_paper or value != getattr(Settings().constants, name):
            yield name.replace("_", " ").capitalize(), value, "A constant of the model."
    yield "BA Desktop version", __version__, None


def _fields(record: Record, left_out: Collection[str] = (), **shown: Any) -> Iterator[_Row]:
    for name, field in type(record).model_fields.items():
        if name not in _PARTS and name not in left_out:
            value = shown.get(name, getattr(record, name))
            meaning = "An advanced setting." if name in _ADVANCED else field.description
            yield field.title or name, _shown(value), meaning


def _contacts(programme: Programme) -> Iterator[_Row]:
    for name, kind in programme.contacts.items():
        facts = [kind.mode.value, f"{kind.minutes:g} minutes", programme.amount_text(kind.cost)]
        facts += [f"{kind.seats} seats"] if kind.seats else []
        facts += [strength_words(kind.effect, "usual")] if kind.effect != 1 else []
        facts += [f"{kind.attendance:.0%} attended"] if kind.attendance else []
        is_extra = name in programme.extras.contacts
        yield (
            f"Type: {name}",
            ", ".join(facts),
            "The planner may add it." if is_extra else None,
        )
    for series in programme.core:
        yield f"Weeks of the {series.contact}", describe_weeks(series.weeks), "Offered to everyone."


def _shown(value: Any) -> Any:
    match value:
        case Cell():
            return value
        case None | () | "":
            return "Not set"
        case bool():
            return "Yes" if value else "No"
        case Enum():
            return str(value.value)
        case date():
            return long_date(value)
        case tuple():
            return ", ".join(str(_shown(item)) for item in value)
    return value
