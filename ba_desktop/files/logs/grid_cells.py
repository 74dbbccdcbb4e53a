"""What is typed in a class's grid, read with the words and numbers that an import reads."""

from __future__ import annotations

import math
from datetime import date

from ba_desktop.clinic.attendance.class_register import ClassSession
from ba_desktop.clinic.class_grid import ClassGrid, GridEntry, GridRow
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.reports.grid_table import LEGEND, GridMeasure
from ba_desktop.core.errors import InputError
from ba_desktop.core.units import WeightUnit
from ba_desktop.files.logs.amounts import KG_PER, is_gap, read_minutes
from ba_desktop.files.logs.readings.visits import is_cross, remark_in, says_make_up, written_mark
from ba_desktop.files.logs.readings.weights import weight_in


def with_typed(
    project: Project,
    grid: ClassGrid,
    row: GridRow,
    session: ClassSession,
    measure: GridMeasure,
    text: str,
    today: date,
    unit: WeightUnit | None = None,
) -> Project:
    """The project after `text` is typed in a cell. Empty text clears the cell."""
    text = " ".join(text.split())
    if measure is GridMeasure.ACTIVITY:
        return grid.with_minutes(project, row, session, _typed_minutes(text), today)
    entry = read_entry(text, unit or grid.project.settings.weight_unit)
    return grid.with_entry(project, row, session, entry, today)


def read_entry(text: str, unit: WeightUnit) -> GridEntry:
    """A weight is in `unit` unless it names its own."""
    amount = weight_in(text, unit.value)
    kg = amount.number * KG_PER[amount.suffix or unit] if amount.number > 0 else None
    mark = 1.0 if kg is not None or is_cross(text) else written_mark(text)
    if mark is None and not is_gap(text):
        raise InputError(f"“{text}” is not a weight or a mark. Type a weight in {unit}. {LEGEND}.")
    if mark is None or math.isnan(mark):
        return GridEntry()
    return GridEntry(bool(mark), kg, bool(mark) and says_make_up(text), remark_in(text, bool(mark)))


def _typed_minutes(text: str) -> float | None:
    if is_gap(text):
        return None
    if math.isnan(minutes := read_minutes(text)):
        raise InputError(f"“{text}” is not a number of minutes. Type one such as 150.")
    return minutes
