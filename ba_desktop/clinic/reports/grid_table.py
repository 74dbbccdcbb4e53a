"""A class's grid as a table, for the window and for Excel."""

from __future__ import annotations

from enum import StrEnum
from functools import partial

from ba_desktop.clinic.attendance.class_register import ClassSession
from ba_desktop.clinic.class_grid import ClassGrid, GridRow
from ba_desktop.core.words import long_date
from ba_desktop.report import formats
from ba_desktop.report.columns import Cell, Column, Tone

LEGEND = "A = absent, exc = excused, X = came but not weighed, late, MU = make-up"


class GridMeasure(StrEnum):
    WEIGHTS = "Weights"
    ACTIVITY = "Activity minutes"


def session_columns(grid: ClassGrid, measure: GridMeasure) -> list[Column]:
    """One for each of the grid's sessions. Their rows are the grid's."""
    cell = _entry_cell if measure is GridMeasure.WEIGHTS else _minutes_cell
    return [
        Column(
            grid.held_on(session),
            partial(cell, grid, session),
            width=8,
            tip=f"Session {session.number}: {session.topic}".removesuffix(": "),
            format=formats.AS_GIVEN,
        )
        for session in grid.sessions
    ]


def progress_columns(grid: ClassGrid) -> list[Column]:
    """Someone who is pregnant has no goal, and no loss to aim at."""
    programme, unit = grid.project.programme, grid.project.settings.weight_unit

    def first_kg(row: GridRow) -> float | None:
        is_pregnant = row.record.person.is_pregnant(
            grid.project.as_of or grid.register.of_class.start
        )
        return None if is_pregnant else row.record.first_kg

    return [
        Column(
            f"{programme.target_percent:g}% goal ({unit})",
            lambda row: (kg := first_kg(row)) and unit.from_kg(kg * programme.target_share),
            width=6,
            format=formats.weight(unit),
        ),
        Column(
            "Lost",
            lambda row: first_kg(row) and row.record.loss_percent(),
            width=6,
            format=formats.PERCENT,
        ),
        Column("Attended", lambda row: grid.register.attended(row.id), 3, format=formats.WHOLE),
    ]


def _entry_cell(grid: ClassGrid, session: ClassSession, row: GridRow) -> Cell:
    came, kg, is_make_up, remark = row.entries[session.number]
    if came is False:
        return Cell("exc" if remark else "A", tone=Tone.NEUTRAL if remark else Tone.DANGER)
    if came is None and kg is None:
        return Cell()
    unit, day = grid.project.settings.weight_unit, grid.day_of(row, session)
    weight, tone, tip = round(unit.from_kg(kg), 2) if kg else None, None, ""
    if is_make_up:
        tone, tip = Tone.INFO, f"Made up on {long_date(day)}"
    elif came is None:
        tone, tip = Tone.NEUTRAL, "Weighed that day, but not marked in the register"
    if kg and row.record.left_out and day not in row.record.weights_kg:
        tone, tip = Tone.WARNING, "Check this weight. It is left out of outcomes and forecasts."
    if weight and not (is_make_up or remark):
        return Cell.of(weight, formats.weight(unit), tone)._replace(tip=tip)
    words = "MU" if is_make_up else "", f"{weight:g}" if weight else "", "late" if remark else ""
    return Cell(" ".join(filter(None, words)) or "X", tone=tone, tip=tip)


def _minutes_cell(grid: ClassGrid, session: ClassSession, row: GridRow) -> Cell:
    return Cell.of(row.minutes.get(session.number), formats.AS_GIVEN)
