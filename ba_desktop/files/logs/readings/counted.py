"""Dates that are worked out from a start and a count of days, weeks, months or years."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ba_desktop.core.arrays import Floats, Ints
from ba_desktop.core.months import months_after
from ba_desktop.core.words import listing
from ba_desktop.files.logs.answers import Meaning
from ba_desktop.files.logs.dates import EPOCH, date_of
from ba_desktop.files.logs.elapsed import AT_START, Elapsed, elapsed_in
from ba_desktop.files.logs.layout.columns import LogColumn
from ba_desktop.files.logs.layout.series import Series
from ba_desktop.files.logs.notices import Verdict
from ba_desktop.files.logs.readings.context import Context
from ba_desktop.files.logs.readings.days import Days
from ba_desktop.files.logs.readings.people import Ids

_MONTHS_IN = {"months": 1, "years": 12}


def starts_by_row(context: Context, days: Days, series: Series, ids: Ids) -> Floats:
    """From the row, another of the person's rows, a roster, or a line above the table."""
    starts = pd.Series(np.nan, range(len(ids)))
    if column := _start_column(context, series):
        starts = pd.Series(days.of_column(column)[0])
        if column.meaning is Meaning.START:
            starts = starts.fillna(starts.groupby(ids).transform("first"))
    listed = {id: (start - EPOCH).days for id, start in context.starts.items()}
    starts = starts.fillna(pd.Series(ids).map(listed))
    if context.table.start is not None and column is None:
        starts = starts.fillna(days.of_cell(context.table.start))
    return np.asarray(starts, float)


def counted_days(context: Context, series: Series, starts: Floats) -> Floats:
    """Each row's day, with a notice that says how it was worked out."""
    layout, column = context.layout, _start_column(context, series)
    days, counts, origins = starts, [], []
    if series.elapsed:
        across = [other for other in layout.series if other.elapsed]
        times = [other.elapsed for other in across if other.elapsed]
        first = _first_number(context, across[-1].column, times)
        days = _after(days, [series.elapsed], np.zeros(len(days), int), first)
        counts.append(f"headings such as {across[-1].column.label}")
        origins.append(_origin(times, first))
    for counter in layout.columns:
        if counter.counts_in:
            cells = context.cells(counter)
            by_code = [elapsed_in(cell, counter.counts_in) for cell in cells.distinct]
            times = [time for time in by_code if time]
            first = _first_number(context, counter, times)
            days = _after(days, by_code, cells.codes, first)
            counts.append(counter.label)
            origins.append(_origin(times, first))
    if not np.isnan(days).all():
        start = f"the date under {column.label}" if column else "each person's start date"
        how = f"from {listing(counts)}, taking {' '.join(origins)} to be {start}"
        context.note(Verdict.ASSUMED, f"Its dates were worked out {how}.")
    return days


def _start_column(context: Context, series: Series) -> LogColumn | None:
    return series.when if series.elapsed else context.layout.column_for(Meaning.START)


def _first_number(context: Context, counter: LogColumn, times: Sequence[Elapsed]) -> int:
    """The start is day 1 or week 1 where the count has a 1 and no 0. Months are always elapsed."""
    if any(time.unit in _MONTHS_IN for time in times) or counter.has_word("since"):
        return 0
    numbers = {time.number for time in times}
    return int(0 not in numbers and (1 in numbers or context.table.source.counts_from_one))


def _after(starts: Floats, times: Sequence[Elapsed | None], codes: Ints, first: int) -> Floats:
    """`codes` say which of `times` each row has."""
    pairs = pd.DataFrame({"start": starts, "code": codes}).fillna(-1).astype(int)
    distinct = pairs.drop_duplicates()
    days = [_day(start, times[code], first) for start, code in distinct.itertuples(index=False)]
    return np.asarray(pairs.merge(distinct.assign(day=days), how="left")["day"], float)


def _day(start: int, time: Elapsed | None, first: int) -> float:
    if time is None or start < 0:
        return np.nan
    if time.unit not in _MONTHS_IN:
        # Where the start is day 1, the day before it is day -1.
        return start + round(Elapsed(time.number - first * (time.number > 0), time.unit).days)
    months, part = divmod(time.number * _MONTHS_IN[time.unit], 1)
    day = months_after(date_of(start), int(months))
    return (day - EPOCH).days + round(Elapsed(part, "months").days)


def _origin(times: Sequence[Elapsed], first: int) -> str:
    """Such as `week 0`."""
    return f"{max(times, default=AT_START).unit.removesuffix('s')} {first}"
