"""Stones with a point in them: 14.6 is 14 st 6 lb to one clinic, and 14 st 8.4 lb to another."""

from __future__ import annotations

import re

import numpy as np

from ba_desktop.core.arrays import Bools, Floats
from ba_desktop.files.logs.amounts import POUNDS_PER_STONE, read_amount
from ba_desktop.files.logs.answers import Meaning, Stones, Topic
from ba_desktop.files.logs.headings import read_heading
from ba_desktop.files.logs.layout.columns import LogColumn, having
from ba_desktop.files.logs.notices import Verdict, quoted
from ba_desktop.files.logs.readings.context import Context
from ba_desktop.files.logs.sheet import Cell, text_of

_POINTED = re.compile(r"(\d\d?)[.,](\d+)\D*")
_NEAR_STONES = 4 / POUNDS_PER_STONE


def read_stones(context: Context, column: LogColumn, numbers: Floats, rows: Bools) -> Floats:
    """`numbers` as decimal stones. Only `rows` are in stones."""
    cells = context.cells(column)
    written = [cells.distinct[code] for code in np.unique(cells.codes[rows]).tolist()]
    if column.day is not None:
        written = [cell for other in _across(context) for cell in context.cells(other).distinct]
    if not _has_pounds(context, column, written):
        return numbers
    stones = cells.map(_with_pounds)
    stones = np.where(np.isnan(stones), numbers, stones)
    # A spreadsheet saves 14.10 as 14.1, so the weigh-ins on either side must tell them apart.
    unsure = rows & cells.map(lambda cell: text_of(cell).endswith((".1", ",1")), bool)
    if any(text_of(cell).endswith((".10", ",10")) for cell in written):
        return stones
    for row in np.flatnonzero(unsure).tolist():
        beside = _neighbours(context, column, row, stones, rows & ~unsure)
        ten = stones[row] + 9 / POUNDS_PER_STONE
        is_ten = np.any(np.abs(beside - ten) < _NEAR_STONES)
        is_one = np.any(np.abs(beside - stones[row]) < 2 * _NEAR_STONES)
        is_ten &= np.abs(beside - ten).min(initial=9) < np.abs(beside - stones[row]).min(initial=9)
        if is_ten or not is_one:
            stones[row] = ten if is_ten else stones[row]
            whole, pounds = divmod(round(stones[row] * POUNDS_PER_STONE), POUNDS_PER_STONE)
            reason = f"may end in 1 lb or 10 lb. It was read as {whole} st {pounds} lb."
            context.note_row(Verdict.DOUBTFUL, row, f"{quoted(cells[row])} {reason}")
    return stones


def _across(context: Context) -> list[LogColumn]:
    """The weights under each date, without the columns of spare pounds."""
    spare = {part for series in context.layout.series for part in series.parts}
    weights = having(context.layout.columns, Meaning.WEIGHT)
    return [column for column in weights if column.day is not None and column not in spare]


def _neighbours(
    context: Context, column: LogColumn, row: int, stones: Floats, sure: Bools
) -> Floats:
    """The same person's weights before and after this one."""
    layout = context.layout
    if column.day is not None:
        columns = _across(context)
        at = [other.index for other in columns].index(column.index)
        cells = [context.cells(near)[row] for near in columns[max(at - 1, 0) : at + 2]]
        found = np.array([_with_pounds(c) for c in cells if not text_of(c).endswith(".1")], float)
        return found[~np.isnan(found)]
    if who := layout.column_for(Meaning.PARTICIPANT) or layout.column_for(Meaning.NAME):
        sure = sure & (context.cells(who).codes == context.cells(who).codes[row])
    return np.r_[stones[:row][sure[:row]][-1:], stones[row:][sure[row:]][:1]]


def _has_pounds(context: Context, column: LogColumn, written: list[Cell]) -> bool:
    pointed = {cell: m[2] for cell in written if (m := _pointed(cell))}
    after = set(pointed.values())
    if not any(map(int, after)):
        return False
    titles = [column.title, column.group, *context.table.titles[:3]]
    if unit := context.layout.column_for(Meaning.UNIT):
        titles += map(text_of, context.cells(unit).distinct)
    said = any({"st", "lb"} <= read_heading(title).concepts for title in titles)
    possible = [int(digits) < POUNDS_PER_STONE and len(digits) <= 2 for digits in after]
    if said and 2 * sum(possible) > len(possible):
        return True
    if not all(possible) or "decimal" in " ".join(titles).casefold():
        return False
    example = next(cell for cell, digits in pointed.items() if int(digits))
    whole, pounds = divmod(round(_with_pounds(example) * POUNDS_PER_STONE), POUNDS_PER_STONE)
    if after & {"11", "12", "13"}:
        reason = f"Weights such as {quoted(example)} were read as {whole} st {pounds} lb."
        context.note(Verdict.ASSUMED, reason)
        return True
    question = f"Is {quoted(example)} {whole} st {pounds} lb, or a decimal number of stones?"
    return bool(context.ask(Topic.STONES, question) == Stones.POUNDS)


def _with_pounds(cell: Cell) -> float:
    match = _pointed(cell)
    if match is None or int(match[2]) >= POUNDS_PER_STONE:
        return np.nan
    return int(match[1]) + int(match[2]) / POUNDS_PER_STONE


def _pointed(cell: Cell) -> re.Match[str] | None:
    exponent = isinstance(cell, str) and "e+" in cell.lower()
    return _POINTED.fullmatch(text_of(read_amount(cell).number if exponent else cell))
