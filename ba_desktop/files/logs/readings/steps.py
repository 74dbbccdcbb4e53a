"""A column of steps, which must be a day's or part of a day's."""

from __future__ import annotations

import numpy as np

from ba_desktop.core.arrays import Bools, Floats
from ba_desktop.files.logs.amounts import is_gap, read_amount, read_counts, without_note
from ba_desktop.files.logs.answers import Meaning
from ba_desktop.files.logs.layout import contents
from ba_desktop.files.logs.notices import Verdict, quoted
from ba_desktop.files.logs.readings.placed import Placed
from ba_desktop.files.logs.sheet import Cells

_WEEK_OF_STEPS = 20_000
_THOUSANDS_BELOW = 60


def read_steps(placed: Placed, rows: Bools, measure: Meaning) -> Floats:
    """NaN where a cell is no count. A column that is left out whole is all 0, as if empty."""
    context = placed.context
    counts = np.where(rows, _counts(context.cells(placed.series.column)), np.nan)
    for column in placed.series.stand_ins:
        counts = np.where(rows & np.isnan(counts), _counts(context.cells(column)), counts)
    if placed.series.parts:
        parts = [context.cells(part) for part in (placed.series.column, *placed.series.parts)]
        gaps = np.array([part.map(is_gap, bool) for part in parts])
        added = np.where(gaps, 0, [_counts(part) for part in parts]).sum(axis=0)
        counts = np.where(rows, added, np.nan)
        reason = "Part of its day has no steps, so its total may be too low."
        context.note_rows(Verdict.DOUBTFUL, (counts > 0) & gaps.any(axis=0), lambda row: reason)
    fault = measure is Meaning.STEPS and (counts > 0).any() and _fault(placed, counts)
    if not fault:
        # Among whole days' counts, 8.415 has lost its thousands to a spreadsheet.
        slipped = (counts < _THOUSANDS_BELOW) & (counts % 1 > 0)
        daily = slipped.any() and np.nanmedian(counts) > 1000
        return np.where(slipped & daily, np.nan, counts)
    if all(series.column.meaning is not Meaning.WEIGHT for series in context.layout.series):
        context.refusal = fault
    context.note(Verdict.SKIPPED, fault)
    return np.zeros(len(counts))


def _counts(cells: Cells) -> Floats:
    counts = read_counts(cells.distinct)
    if np.isnan(counts).any():
        noted = read_counts([without_note(cell) for cell in cells.distinct])
        counts = np.where(np.isnan(counts) & (np.array(noted) >= 100), noted, counts).tolist()
    return cells.spread(counts)


def _fault(placed: Placed, counts: Floats) -> str:
    walked, column = counts > 0, placed.series.column
    typical, title = float(np.median(counts[walked])), quoted(column.title)
    fractions = typical < _THOUSANDS_BELOW and np.mean(counts[walked] % 1 > 0) > 0.5
    if fractions and np.sum(placed.gaps(walked) == 0) < walked.sum() / 2:
        example = quoted(placed.context.cells(column)[int(np.argmax(walked))])
        return f"{title} has steps such as {example}. If those are thousands, retype them in full."
    if _are_totals(placed, walked, typical):
        return f"{title} seems to hold totals for a week or another range. Export steps day by day."
    return ""


def _are_totals(placed: Placed, walked: Bools, typical: float) -> bool:
    column, when, table = placed.series.column, placed.series.when, placed.context.table
    counts_days = any(
        other.title.casefold() == "days"
        and contents.mostly(table.sample(other.index), lambda cell: read_amount(cell).number > 1)
        for other in placed.context.layout.columns
    )
    by_period = counts_days or any(c and c.heading.says("week", "month") for c in (column, when))
    by_day = column.heading.says("average", "day") or "daily" in column.title.casefold()
    if column.day is not None or column.numbered_period or column.weekday is not None:
        return typical > 2 * _WEEK_OF_STEPS
    if typical > _WEEK_OF_STEPS:
        return (by_period or bool(placed.gaps(walked).any())) and placed.far_apart(walked)
    return by_period and not by_day and placed.far_apart(walked)
