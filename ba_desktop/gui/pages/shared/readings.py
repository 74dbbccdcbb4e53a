"""The dialog in which staff remove single readings, such as one with a mistyped date."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtWidgets import QAbstractItemView, QWidget

from ba_desktop.clinic.editing.reading_removal import remove_readings
from ba_desktop.clinic.records.measurements.readings import Measure, StoredReading
from ba_desktop.core.units import WeightUnit
from ba_desktop.core.words import count
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import forms
from ba_desktop.gui.widgets.basic import hint, label
from ba_desktop.gui.widgets.table import Table
from ba_desktop.report.columns import Cell, Column
from ba_desktop.report.formats import DATE

_NAMES = {
    Measure.WEIGHT: "Weight",
    Measure.STEPS: "Steps",
    Measure.GOAL: "Step goal",
    Measure.MARK: "Attendance",
    Measure.ACTIVITY: "Activity minutes",
    Measure.HBA1C: "HbA1c (%)",
}


def ask_to_remove(
    parent: QWidget, session: Session, readings: Sequence[StoredReading], all_chosen: bool = False
) -> None:
    project, table = session.project, Table("Readings")
    table.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
    table.setMinimumSize(560, 340)
    table.placeholder = "There are no readings."
    unit = project.settings.weight_unit
    columns = [
        Column("Date", lambda reading: reading.day, 12, format=DATE),
        Column("Participant", lambda reading: project.participant(reading.id).label),
        Column("Reading", lambda reading: _NAMES[reading.measure], 14),
        Column("Value", lambda reading: Cell(_text(reading, unit), reading.value), 9),
    ]
    table.fill(columns, readings)
    if all_chosen:
        table.selectAll()
    question = label("Choose the readings to remove, and press OK. Undo brings them back.")
    note = hint("Correct the file too, or importing it again will bring them back.")
    if forms.confirm(parent, "Remove readings", question, table, note) and (
        chosen := [table.rows.items[at.row()] for at in table.selectionModel().selectedRows()]
    ):
        session.record(f"remove {count(len(chosen), 'reading')}", remove_readings(project, chosen))


def _text(reading: StoredReading, unit: WeightUnit) -> str:
    if reading.measure is Measure.MARK:
        return "Attended" if reading.value else "Missed"
    return unit.text(reading.value) if reading.measure is Measure.WEIGHT else f"{reading.value:,g}"
