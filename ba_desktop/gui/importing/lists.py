"""The preview's lists: the log and people as read, what it would change, and what was left out."""

from __future__ import annotations

import math
from datetime import date

from ba_desktop.clinic.records.log import Log
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.core.units import CM_PER_INCH, WeightUnit
from ba_desktop.core.words import long_date
from ba_desktop.files.logs.answers import MEASURES, Meaning
from ba_desktop.files.logs.notices import Notice, Verdict
from ba_desktop.gui.widgets.theme import Tone
from ba_desktop.report.columns import Cell, Column

_TITLES = dict(zip(MEASURES, ("Weight", "Steps", "Step goal", "Visit"), strict=True))
_TONES = {
    Verdict.SKIPPED: Tone.DANGER,
    Verdict.DOUBTFUL: Tone.WARNING,
    Verdict.ASSUMED: Tone.INFO,
    Verdict.IGNORED: Tone.NEUTRAL,
}


def log_columns(log: Log, unit: WeightUnit) -> list[Column]:
    """For a table whose items are the log's row numbers."""
    frame = log.frame

    def reading(place: int, measure: Meaning) -> Column:
        return Column(_TITLES[measure], lambda row: _reading(measure, frame.iat[row, place], unit))

    def kind(row: int) -> Cell:
        named = frame["contact"].iat[row]
        return Cell(named if isinstance(named, str) else "")

    return [
        Column("Participant", lambda row: Cell(frame.iat[row, 0])),
        Column("Date", lambda row: _day(frame.iat[row, 1])),
        *(reading(place, measure) for place, measure in enumerate(MEASURES, start=2)),
        *([Column("Type", kind)] if "contact" in frame else []),
    ]


def people_columns(unit: WeightUnit, inches: bool) -> list[Column]:
    """For a table whose items are participants."""

    def height(person: Participant) -> Cell:
        if (cm := person.height_cm) is None:
            return Cell()
        return Cell(f"{round(cm / CM_PER_INCH, 1):g} in" if inches else f"{cm:g} cm", cm)

    return [
        Column("Participant", lambda p: Cell(p.id)),
        Column("Name", lambda p: Cell(p.name)),
        Column("Start", lambda p: _day(p.start) if p.start else Cell()),
        Column(
            "Starting weight", lambda p: _reading(Meaning.WEIGHT, p.baseline_kg or math.nan, unit)
        ),
        Column("Age", lambda p: Cell(f"{p.age_years:g}", p.age_years) if p.age_years else Cell()),
        Column("Height", height),
        Column("Sex", lambda p: Cell((p.sex or "").capitalize())),
        Column("Class", lambda p: Cell(p.class_name)),
        Column("Coach", lambda p: Cell(p.coach)),
        Column("Phone", lambda p: Cell(p.phone)),
    ]


def change_columns(unit: WeightUnit) -> list[Column]:
    return [
        Column("Participant", lambda change: Cell(change.participant)),
        Column("Date", lambda change: _day(change.day)),
        Column("Reading", lambda change: Cell(_TITLES[change.measure])),
        Column("In the project", lambda change: _reading(change.measure, change.before, unit)),
        Column("Will become", lambda change: _reading(change.measure, change.after, unit)),
    ]


def notice_columns() -> list[Column]:
    def row(notice: Notice) -> Cell:
        return Cell("" if notice.row is None else str(notice.row), notice.row)

    return [
        Column("", lambda notice: Cell(notice.verdict, tone=_TONES[notice.verdict]), width=9),
        Column("File", lambda notice: Cell(notice.place), width=32),
        Column("Row", row, width=6),
        Column("Why", lambda notice: Cell(notice.reason)),
    ]


def _day(day: date) -> Cell:
    return Cell(long_date(day), day.toordinal())


def _reading(measure: Meaning, value: float, unit: WeightUnit) -> Cell:
    if math.isnan(value):
        return Cell()
    if measure is Meaning.VISIT:
        return Cell("Attended" if value else "Missed")
    return Cell(unit.text(value) if measure is Meaning.WEIGHT else f"{value:,.0f}", value)
