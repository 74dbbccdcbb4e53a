"""A column of weights in kg. The unit comes from the file or from the user, never from size."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ba_desktop.core.arrays import Bools, Floats
from ba_desktop.core.units import WeightUnit
from ba_desktop.files.logs.amounts import (
    KG_PER,
    Amount,
    is_gap,
    phrase_of,
    read_amount,
    read_unit,
    read_weight,
    without_note,
)
from ba_desktop.files.logs.answers import Meaning, Topic
from ba_desktop.files.logs.headings import read_heading
from ba_desktop.files.logs.layout.columns import LogColumn
from ba_desktop.files.logs.layout.series import Series
from ba_desktop.files.logs.notices import Verdict, quoted
from ba_desktop.files.logs.readings.context import Context
from ba_desktop.files.logs.readings.stones import read_stones
from ba_desktop.files.logs.sheet import Cell, text_of

# Weight over BMI is height squared, times 2.2 in pounds. Between these ranges it could be either.
_WEIGHT_PER_BMI = {"st": (0.28, 0.7), "kg": (1.8, 3.7), "lb": (5.0, 9.5), "oz": (70, 152)}
_GRAMS = (25_000, 400_000)
_OUNCES = (1200, 9000)
_LIGHTEST_BESIDE_A_NOTE = 25
_IN_A_UNIT_COLUMN = {"k": "kg", "metric": "kg", "l": "lb", "p": "lb", "imperial": "lb", "s": "st"}


def read_weights(context: Context, series: Series, rows: Bools) -> Floats:
    kg = read_kg(context, series.column, rows)
    for part in series.parts:
        kg += KG_PER[part.unit or "lb"] * context.cells(part).map(_spare)
    for other in series.stand_ins:
        spare = read_kg(context, other, rows & ~(kg > 0))
        kg = np.where(spare >= 0, spare, kg)
    return kg


def _spare(cell: Cell) -> float:
    """The pounds beside stones, or the ounces beside pounds. `1/2` alone is half of one."""
    if is_gap(cell):
        return 0
    text = text_of(cell).rstrip("*")
    return read_weight(f"0 {text}" if re.fullmatch(r"\d/\d", text) else text).number


def read_kg(context: Context, column: LogColumn, rows: Bools) -> Floats:
    """NaN where a cell is no weight, 0 where it is marked as missing. Only `rows` count."""
    cells = context.cells(column)
    stated = column.unit or _stated(context, column)
    amounts = [weight_in(cell, stated or context.answers.weight_unit) for cell in cells.distinct]
    numbers = np.where(rows, cells.spread([amount.number for amount in amounts]), np.nan)
    numbers[np.isin(numbers, context.table.source.missing)] = 0
    typed = cells.spread([amount.suffix for amount in amounts], "U2")
    units = np.where(typed == "", _units_beside(context, column, numbers), typed)
    numbers[units == "?"] = np.nan

    bare = (units == "") & (numbers > 0)
    if bare.any():
        used = {amount.suffix for amount in amounts} - {""}
        alike = len(used) == 1 and bare.sum() < (numbers > 0).sum() / 2
        units[bare] = stated or (used.pop() if alike else _unstated(context, column, numbers, bare))
    if (stones := (units == "st") & (typed == "") & (numbers > 0)).any():
        numbers = np.where(stones, read_stones(context, column, numbers, stones), numbers)
    kg = numbers.copy()
    for unit in pd.unique(units[numbers > 0]):
        kg[(units == unit) & (numbers > 0)] *= KG_PER[unit]
        shown = {"g": "kg", "oz": "lb"}.get(unit, unit)
        context.weight_unit = context.weight_unit or WeightUnit(shown)
    return kg


def weight_in(cell: Cell, unit: str | None) -> Amount:
    if isinstance(cell, str) and re.fullmatch(r"[1-9],\d{3}", cell):
        return Amount(float(cell.replace(",", "")))  # No adult weighs 3.296 in any unit.
    amount = read_weight(cell, unit)
    if np.isnan(amount.number) and (plain := without_note(cell)) != cell:
        noted = read_weight(plain, unit)
        if noted.number >= _LIGHTEST_BESIDE_A_NOTE or "st" in (unit, noted.suffix):
            return noted
    return amount


def _units_beside(context: Context, column: LogColumn, numbers: Floats) -> NDArray[np.str_]:
    """Each row's own unit: nothing where it has none, and `?` where it is not one of weight."""
    found = np.full(len(numbers), "", "U2")
    if named := context.layout.column_for(Meaning.MEASURE):
        found = context.cells(named).map(lambda c: read_heading(text_of(c)).unit or "", "U2")
    if beside := context.layout.column_for(Meaning.UNIT):
        cells = context.cells(beside)
        given = cells.map(_unit_in, "U2")
        unknown = {*cells.codes[(given == "?") & (numbers > 0)].tolist()}
        if not np.isin(given[numbers > 0], list(KG_PER)).any():
            if len(unknown) > 1 and not column.unit:
                context.refusal = (
                    f"{beside.name} has units such as {quoted(cells.distinct[min(unknown)])}. "
                    "Write them as kg, lb or st. For REDCap, import its data dictionary too."
                )
            given[:] = ""
        found = np.where(given == "", found, given)
    if column.unit and (column.chosen or not _rows_differ_by_unit(found, numbers)):
        found[:] = ""
    return found


def _unit_in(cell: Cell) -> str:
    if cell == "#":
        return "lb"
    if is_gap(cell):
        return ""
    worded = read_unit(cell) or read_heading(text_of(cell)).unit
    return worded or _IN_A_UNIT_COLUMN.get(phrase_of(cell), "?")


def _rows_differ_by_unit(units: NDArray[np.str_], numbers: Floats) -> bool:
    """Beside `Weight (kg)`, a unit may be only the one that the person likes to see."""
    kg, lb = (numbers[(units == unit) & (numbers > 0)] for unit in ("kg", "lb"))
    return bool(len(kg) and len(lb) and np.median(lb) > 1.6 * np.median(kg))


def _stated(context: Context, column: LogColumn) -> str | None:
    """By the source, the group of columns, the preamble, or the name of the sheet."""
    table = context.table
    if table.source.fixed_unit:
        return table.source.fixed_unit
    lines = [" ".join(map(text_of, line)) for line in reversed(table.above)]
    if len(title := [cell for cell in table.sheet.row(0) if cell != ""]) == 1:
        lines.append(text_of(title[0]))
    for text in (column.group, *lines, table.sheet.name):
        heading = read_heading(text)
        # "Goal: 80 kg" is one weight, and "St Mary's" is a place.
        one_weight = re.search(r"\d ?(kg|lb|st|pound|kilo)", text, re.I)
        bracketed = any(map(read_unit, re.findall(r"\((.*?)\)", text)))
        about_weights = heading.says("weight", "unit") or bracketed or not heading.says("unknown")
        if heading.unit in ("kg", "lb") and about_weights and not one_weight:
            return heading.unit
        if heading.unit == "st" and re.search(r"stones?\b|\(st\b", text, re.I):
            return "st"
    return None


def _unstated(context: Context, column: LogColumn, numbers: Floats, bare: Bools) -> str:
    typical, said = np.median(numbers[bare]), context.answers.weight_unit
    example = quoted(context.cells(column)[int(np.argmax(bare))])
    if _GRAMS[0] < typical < _GRAMS[1]:
        return "g"
    ounces = _OUNCES[0] < typical < _OUNCES[1]
    if (ounces or not said) and (unit := _shown_by_bmi(context, numbers, bare)):
        context.note(Verdict.ASSUMED, f"Weights were read in {unit}, as the BMI column shows.")
        return unit
    if ounces:
        # A whole number of that size could also be in tenths of a pound.
        shown = context.layout.column_for(Meaning.HEIGHT) or (numbers[bare] % 1 > 0).any()
        question = f"Weights such as {example} look like ounces. Are they?"
        if not (shown or context.ask(Topic.WEIGHT_UNIT, question)):
            return "oz"
        if not shown and said not in ("lb", "oz"):
            context.refusal = f"{example} is no weight in {said}. Choose the unit of its column."
        context.note(Verdict.ASSUMED, f"Weights such as {example} were read as ounces.")
        return "oz"
    if not said and (unit := context.table.source.usual_unit):
        source = context.table.source.name
        context.note(Verdict.ASSUMED, f"Weights were read in {unit}, as {source} writes them.")
        return unit
    question = f"Are weights such as {example} in kilograms, pounds or stones?"
    return str(context.ask(Topic.WEIGHT_UNIT, question) or "kg")


def _shown_by_bmi(context: Context, numbers: Floats, bare: Bools) -> str | None:
    column = context.layout.column_for(Meaning.BMI)
    if column is None:
        return None
    bmi = context.cells(column).map(lambda cell: read_amount(cell).number)
    both = bare & (bmi > 10)
    if not both.any():
        return None
    ratio = np.median(numbers[both] / bmi[both])
    return next((unit for unit, (low, high) in _WEIGHT_PER_BMI.items() if low < ratio < high), None)
