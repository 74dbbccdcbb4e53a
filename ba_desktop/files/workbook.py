"""The schedule as an Excel workbook."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.clinic.units import WeightUnit
from ba_desktop.files.sheets import (
    DATE,
    PERCENT,
    TENTHS,
    TEXT,
    WHOLE,
    Column,
    add_table,
    new_workbook,
    save_workbook,
)


def write_schedule(schedule: Schedule, path: Path | str) -> None:
    """Write the visits, the weekly goals and the forecasts."""
    book, settings = new_workbook(), schedule.project.settings
    unit, outlooks = settings.weight_unit, schedule.outlooks
    who = Column("Participant", TEXT)
    visits = sorted((day, one.id) for one in outlooks for day in one.visits)
    add_table(book, "Visits", [Column("Date", DATE, 18), who], visits)
    goals = [(one.id, goal.start, goal.steps) for one in outlooks for goal in one.goals]
    add_table(book, "Goals", [who, Column("From", DATE, 18), Column("Daily steps", WHOLE)], goals)
    weights = ("Starting weight", "Final weight", "Likely low", "Likely high")
    add_table(
        book,
        "Forecasts",
        [
            who,
            *(Column(f"{title} ({unit})", TENTHS) for title in weights),
            Column(f"Chance of reaching {settings.target_percent:g}%", PERCENT),
            Column("Note", TEXT, 40),
        ],
        [_forecast_row(one, unit) for one in outlooks],
    )
    save_workbook(book, path)


def _forecast_row(outlook: Outlook, unit: WeightUnit) -> list[Any]:
    ahead = outlook.forecast
    if ahead is None:
        return [outlook.id, *[None] * 5, outlook.reason]
    weights = [outlook.baseline_kg or 0.0, ahead.kg[-1], ahead.low_kg[-1], ahead.high_kg[-1]]
    shown = [round(unit.from_kg(float(kg)), 2) for kg in weights]
    return [outlook.id, *shown, round(ahead.chance, 4), "; ".join(outlook.flags) or None]
