"""Reading logs in the clean layout, from xlsx or CSV, with an optional roster sheet."""

from __future__ import annotations

import csv
import io
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum
from pathlib import Path
from typing import Any

import pandas as pd
from python_calamine import CalamineError, CalamineWorkbook

from ba_desktop.clinic.log import KEYS, VALUES, Log
from ba_desktop.clinic.participant import Participant
from ba_desktop.clinic.units import WeightUnit
from ba_desktop.framework.errors import InputError


class DateOrder(StrEnum):
    DMY = "dmy"
    MDY = "mdy"


@dataclass(frozen=True)
class Answers:
    """What the user has said about files that do not say it themselves."""

    participant: str | None = None
    weight_unit: WeightUnit | None = None
    date_order: DateOrder | None = None


@dataclass(frozen=True)
class Import:
    log: Log
    roster: tuple[Participant, ...] = ()
    warnings: tuple[str, ...] = ()


def read_logs(paths: Sequence[Path], answers: Answers) -> Import:
    records, roster = [], []
    for place, row in (row for path in paths for row in _rows(path)):
        try:
            id = _text(row.get("participant") or answers.participant or "")
            if not id:
                raise ValueError("it names no participant. Add one, or use --participant")
            if "date" in row:
                records.append(_record(id, row, answers))
            else:
                roster.append(_participant(id, row, answers))
        except ValueError as error:
            raise InputError(f"{place}: {str(error).rstrip('.')}.") from None
    if not records:
        names = ", ".join(path.name for path in paths)
        raise InputError(f"{names}: no logs found. Use the columns of the blank template.")
    frame = pd.DataFrame(records, columns=KEYS + VALUES).astype(dict.fromkeys(VALUES, float))
    daily = {"weight_kg": "median", "steps": "max", "step_goal": "last", "visit": "max"}
    return Import(Log(frame.groupby(KEYS, as_index=False).agg(daily)), tuple(roster))


def _rows(path: Path) -> Iterator[tuple[str, dict[str, Any]]]:
    sheets: dict[str, list[list[Any]]]
    try:
        content = path.read_bytes()
        if content.startswith(b"PK"):
            book = CalamineWorkbook.from_filelike(io.BytesIO(content))
            sheets = {
                f"{path.name}, sheet {name}": book.get_sheet_by_name(name).to_python()
                for name in book.sheet_names
            }
        else:
            sheets = {path.name: list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))}
    except (OSError, UnicodeError, csv.Error, CalamineError) as error:
        raise InputError(f"{path} could not be read as xlsx or CSV: {error}") from error
    for place, rows in sheets.items():
        header = [str(cell).strip().lower() for cell in rows[0]] if rows else []
        if {"participant", "date"} & set(header):
            for number, row in enumerate(rows[1:], start=2):
                if any(cell != "" for cell in row):
                    yield f"{place}, row {number}", dict(zip(header, row, strict=False))


def _record(id: str, row: dict[str, Any], answers: Answers) -> tuple[Any, ...]:
    weight = None
    for column, unit in (("weight_kg", "kg"), ("weight_lb", "lb"), ("weight", answers.weight_unit)):
        if amount := _number(row.get(column, "")):
            if unit is None:
                raise ValueError("the weight has no unit. Use --weight-unit")
            weight = WeightUnit(unit).to_kg(amount)
    steps, goal, visit = (_number(row.get(name, "")) or None for name in VALUES[1:])
    return id, _date(row["date"], answers), weight, steps, goal, visit


def _participant(id: str, row: dict[str, Any], answers: Answers) -> Participant:
    readers: dict[str, tuple[str, Callable[[Any], Any]]] = {
        "name": ("name", _text),
        "start_date": ("start", lambda cell: _date(cell, answers)),
        "baseline_kg": ("baseline_kg", _number),
        "age": ("age_years", _number),
        "height_cm": ("height_cm", _number),
        "sex": ("sex", lambda cell: {"f": "female", "m": "male"}.get(str(cell)[0].lower())),
    }
    given = {name: read(row[key]) for key, (name, read) in readers.items() if row.get(key)}
    Participant(id=id).changed(**given)
    return Participant(id=id, **given)


def _text(cell: Any) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell).strip()


def _number(cell: Any) -> float | None:
    try:
        return float(cell) if cell != "" else None
    except (TypeError, ValueError):
        raise ValueError(f"{cell!r} is not a number. Correct it, or empty the cell") from None


def _date(cell: Any, answers: Answers) -> date:
    if isinstance(cell, date):
        return date(cell.year, cell.month, cell.day)
    pattern = {"dmy": "%d/%m/%Y", "mdy": "%m/%d/%Y", "": ""}[answers.date_order or ""]
    try:
        return (
            datetime.strptime(cell, pattern) if "/" in cell else datetime.fromisoformat(cell)
        ).date()
    except (TypeError, ValueError):
        raise ValueError(f"{cell!r} is not a date like 2025-01-31. See --date-order") from None
