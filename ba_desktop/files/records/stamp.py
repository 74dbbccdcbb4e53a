"""The hidden sheet: the timetable behind the grids, and a checksum of each of their cells.

It has no participant's name, details or notes, so those can be deleted before it is shared.
"""

from __future__ import annotations

from datetime import date, datetime
from typing import Any

from ba_desktop.clinic.records.classes import ClassDetails
from ba_desktop.clinic.records.roster.statuses import Period
from ba_desktop.clinic.reports.grid_table import GridMeasure
from ba_desktop.core.record import Record
from ba_desktop.core.units import WeightUnit
from ba_desktop.files.text import as_written
from ba_desktop.programme.programme import Programme


class GridStamp(Record):
    class_name: str
    measure: GridMeasure
    headings: dict[str, int]
    """The number of the session under each, or 0 for the other columns."""
    checksums: dict[str, dict[int, int]]
    """By id and session, for the cells that were filled."""


class PersonDates(Record):
    recorded_on: dict[str, date]
    forbidden: tuple[date, ...]


class RecordsStamp(Record):
    format_version: int = 1
    programme: Programme
    closed_dates: tuple[date, ...]
    weight_unit: WeightUnit
    classes: dict[str, ClassDetails]
    coaches_away: dict[str, tuple[Period, ...]]
    topics: dict[date, str]
    fixed_starts: dict[str, date]
    people: dict[str, PersonDates]
    grids: dict[str, GridStamp]
    """By the name of the sheet."""


def cell_text(value: Any) -> str:
    """The same for a value that is written and for that value as it is read back."""
    if isinstance(value, datetime):
        value = value.date()
    elif isinstance(value, float):
        value = f"{value:.6f}".rstrip("0").rstrip(".")
    return "" if value is None else as_written(str(value)).replace("_x005F_", "_").strip()
