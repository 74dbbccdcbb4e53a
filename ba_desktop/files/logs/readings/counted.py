"""Dates that are worked out from a start and a count of days, weeks, months or years."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ba_desktop.clinic.reports.outcomes.months import months_after
from ba_desktop.core.arrays import Floats
from ba_desktop.files.logs.answers import Meaning
from ba_desktop.files.logs.dates import EPOCH, date_of
from ba_desktop.files.logs.elapsed import Elapsed, elapsed_in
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
    times: list[Elapsed | None]
    if series.when and (unit := series.when.counts_in):
        counter, cells = series.when, context.cells(series.when)
        times = [elapsed_in(cell, unit) for cell in cells.distinct]
        codes, every_time = cells.codes, [time for time in times if time]
    else:
        across = [other for other in context.layout.series if other.elapsed]
        counter, times, codes = across[-1].column, [series.elapsed], np.zeros(len(starts), int)
        every_time = [other.elapsed for other in across if other.elapsed]
    first = _first_number(context, counter, every_time)
    pairs = pd.DataFrame({"start": starts, "code": codes}).fillna(-1).astype(int)
    distinct = pairs.drop_duplicates()
    found = [_day(start, times[code], first) for start, code in distinct.itertuples(index=False)]
    days = pairs.merge(distinct.assign(day=found), how="left")["day"].to_numpy(float)
    if not np.isnan(days).all():
        context.note(Verdict.ASSUMED, _how(context, series, counter, max(every_time), first))
    return days


def _start_column(context: Context, series: Series) -> LogColumn | None:
    return series.when if series.elapsed else context.layout.one(Meaning.START)


def _first_number(context: Context, counter: LogColumn, times: Sequence[Elapsed]) -> int:
    """The start is day 1 or week 1 where the count has a 1 and no 0. Months are always elapsed."""
    if any(time.unit in _MONTHS_IN for time in times) or counter.has_word("since"):
        return 0
    numbers = {time.number for time in times}
    return int(0 not in numbers and (1 in numbers or context.table.source.counts_from_one))


def _day(start: int, time: Elapsed | None, first: int) -> float:
    if time is None or start < 0:
        return np.nan
    if time.unit not in _MONTHS_IN:
        # Where the start is day 1, the day before it is day -1.
        return start + round(Elapsed(time.number - first * (time.number > 0), time.unit).days)
    months, part = divmod(time.number * _MONTHS_IN[time.unit], 1)
    day = months_after(date_of(start), int(months))
    return (day - EPOCH).days + round(Elapsed(part, "months").days)


def _how(context: Context, series: Series, counter: LogColumn, time: Elapsed, first: int) -> str:
    column = _start_column(context, series)
    start = f"the date under {column.label}" if column else "each person's start date"
    counts = f"headings such as {counter.label}" if series.elapsed else counter.label
    zero = f"{time.unit.removesuffix('s')} {first}"
    return f"Its dates were worked out from {counts}, taking {zero} to be {start}."
