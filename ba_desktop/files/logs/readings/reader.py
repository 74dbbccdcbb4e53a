"""From a table to its readings, with a notice for each row or cell that is left out."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from ba_desktop.core.arrays import Bools, Floats
from ba_desktop.core.words import listing
from ba_desktop.files.logs.amounts import is_gap, phrase_of
from ba_desktop.files.logs.answers import MEASURES, SESSION_VALUES, Meaning, Topic
from ba_desktop.files.logs.dates import EPOCH, is_period, lacks_year
from ba_desktop.files.logs.headings import Heading, HeadingMatch
from ba_desktop.files.logs.layout import contents
from ba_desktop.files.logs.layout.columns import LogColumn
from ba_desktop.files.logs.layout.series import Series
from ba_desktop.files.logs.notices import Verdict, quoted
from ba_desktop.files.logs.readings.checks import check_one_person_each
from ba_desktop.files.logs.readings.clocks import zone_column
from ba_desktop.files.logs.readings.context import Context
from ba_desktop.files.logs.readings.counted import counted_days, starts_by_row
from ba_desktop.files.logs.readings.days import Days
from ba_desktop.files.logs.readings.people import Ids, ids_by_row
from ba_desktop.files.logs.readings.placed import Placed, Readings
from ba_desktop.files.logs.readings.rows import misshapen_rows, summary_rows
from ba_desktop.files.logs.readings.sites import apart_by_site
from ba_desktop.files.logs.readings.statuses import (
    rows_of_leavers,
    rows_set_aside,
    with_flags,
    without_copied_weights,
)
from ba_desktop.files.logs.readings.steps import read_steps
from ba_desktop.files.logs.readings.visits import (
    maintenance_marks,
    make_ups_among_weights,
    read_kinds,
    read_session_values,
    read_visits,
    visits_among_weights,
)
from ba_desktop.files.logs.readings.weights import read_weights
from ba_desktop.files.logs.sheet import Cell, text_of
from ba_desktop.files.logs.vocabulary import DAYS_AGO, WEEKDAYS, words_of

_WEEKDAY_OF_EPOCH = EPOCH.weekday()
_NOUNS = {
    Meaning.WEIGHT: "a weight",
    Meaning.STEPS: "a number of steps",
    Meaning.STEP_GOAL: "a step goal",
    Meaning.VISIT: "a yes or a no",
    Meaning.MAKE_UP: "a yes or a no",
    Meaning.ACTIVITY: "a week's minutes of activity",
    Meaning.ACTIVITY_SINCE: "a number of minutes",
    Meaning.MAINTENANCE: "a yes or a no",
    Meaning.HBA1C: "an HbA1c result",
}


def read_table(context: Context, days: Days, owner: str) -> list[Readings]:
    layout, source = context.layout, context.table.source
    if not (source.refusal or layout.questions or any(series.dated for series in layout.series)):
        context.refusal = _no_dates(layout.series)
    context.refusal = context.refusal or source.refusal
    if context.refusal or layout.questions:
        return []
    for reason in filter(None, map(_assumption, layout.series)):
        context.note(Verdict.ASSUMED, reason)
    reader = _Reader(context, days, owner)
    found = [part for series in layout.series for part in reader.read(series) if len(part.rows)]
    if weights := [part for part in found if part.measure is Meaning.WEIGHT]:
        check_one_person_each(context, weights[0])
    if ignored := [column.label for column in layout.ignored if reader.passes_over(column)]:
        context.note(Verdict.IGNORED, f"Not imported: {listing(ignored, most=60)}.")
    return found


class _Reader:
    def __init__(self, context: Context, days: Days, owner: str) -> None:
        self._context, self._days, self._owner = context, days, owner
        self._ids: dict[LogColumn | None, Ids] = {}
        self._records = ~(summary_rows(context) | misshapen_rows(context) | rows_set_aside(context))
        self._reported = np.zeros_like(self._records)

    def read(self, series: Series) -> Iterator[Readings]:
        context, column = self._context, series.column
        present = self._records & ~context.cells(column).map(is_gap, bool)
        for other in (*series.stand_ins, *series.parts):
            present |= self._records & context.cells(other).filled
        ids = self._who(series)
        if series.counted:
            days, seconds = self._counted(series, ids, present), self._clock()
        else:
            days, seconds = self._when(series, present)
        self._skip(present & (ids == ""), lambda row: "It names no participant.")
        usable = self._records & (ids != "") & ~np.isnan(days)
        placed = Placed(context, series, ids, days, seconds, usable)

        for measure, rows in self._measures(column, present & usable):
            kinds = None
            if measure is Meaning.VISIT:
                values, unclear = read_visits(placed, rows)
                values, kinds = with_flags(context, values), read_kinds(context)
                if column.day is not None:
                    made_up = make_ups_among_weights(placed, values, values)
                    yield Readings.of(placed, Meaning.MAKE_UP, made_up)
            elif measure is Meaning.WEIGHT:
                values = without_copied_weights(placed, read_weights(context, series, rows))
                marks = visits_among_weights(placed, rows, values)
                unclear = rows & ~(values >= 0) & np.isnan(marks)
                yield Readings.of(placed, Meaning.VISIT, with_flags(context, marks))
                yield Readings.of(
                    placed, Meaning.MAKE_UP, make_ups_among_weights(placed, values, marks)
                )
            elif measure in SESSION_VALUES:
                values = read_session_values(placed, rows)
                unclear = rows & np.isnan(values)
                if measure is Meaning.MAKE_UP:
                    yield Readings.of(placed, Meaning.MAINTENANCE, maintenance_marks(placed, rows))
            else:
                values = read_steps(placed, rows, measure)
                unclear = rows & ~(values >= 0)
            self._skip_cells(column, _NOUNS[measure], unclear)
            yield Readings.of(placed, measure, values, kinds)

    def passes_over(self, column: LogColumn) -> bool:
        filled = self._context.cells(column).filled & self._records
        return bool(filled.any()) and column is not zone_column(self._context)

    def _who(self, series: Series) -> Ids:
        if series.column.person:
            return np.full(len(self._records), series.column.person, object)
        if series.who not in self._ids:
            context = self._context
            ids = apart_by_site(context, ids_by_row(context, series.who, self._owner), self._days)
            context.left |= {ids[row]: words for row, words in rows_of_leavers(context) if ids[row]}
            self._ids[series.who] = ids
        return self._ids[series.who]

    def _clock(self) -> Floats:
        if clock := self._context.layout.column_for(Meaning.TIME):
            return self._context.cells(clock).map(contents.seconds_of)
        return np.full(len(self._records), np.nan)

    def _counted(self, series: Series, ids: Ids, present: Bools) -> Floats:
        context = self._context
        starts = starts_by_row(context, self._days, series, ids)
        counts = series.when if series.when and series.when.counts_in else series.column
        all_counted = all(other.counted for other in context.layout.series)
        if all_counted and np.isnan(starts).all() and not context.waiting:
            context.refusal = context.refusal or (
                f"{_undated(context.layout.series)} {counts.name} counts from a start that is "
                "not given. Add a column headed Start date, with dates like 2025-01-31."
            )
        days = counted_days(context, series, starts)
        no_start = f"It has no start date to count {counts.label} from."
        self._skip(present & np.isnan(starts), lambda row: no_start)
        if counts.counts_in:
            cells, reason = context.cells(counts), "is not a number of days, weeks or months."
            self._skip(
                present & np.isnan(days),
                lambda row: f"{quoted(cells[row])} under {counts.label} {reason}",
            )
        return days

    def _when(self, series: Series, present: Bools) -> tuple[Floats, Floats]:
        context, column = self._context, series.column
        if series.when is None:
            day = self._days.of_cell(column.day or "")
            if np.isnan(day):
                context.note(Verdict.SKIPPED, f"{quoted(column.title)} is not a date.")
            return np.full(len(present), day), self._clock()
        days, seconds = self._days.of_column(series.when)
        if stamp := context.layout.column_for(Meaning.SUBMITTED):
            days = self._or_when_sent(days, series.when, stamp, present)
        self._skip_undated(series.when, present, np.isnan(days))
        if column.weekday is not None:
            days = days + (column.weekday - days - _WEEKDAY_OF_EPOCH) % 7
        elif column.heading.number is not None and not column.numbered_period:
            seconds = np.nan_to_num(seconds) + column.heading.number
        return days + series.days_after, seconds

    def _or_when_sent(
        self, days: Floats, when: LogColumn, stamp: LogColumn, present: Bools
    ) -> Floats:
        """A form's own date stands in for a blank day, and dates `Yesterday` or `Monday`."""
        cells, sent = self._context.cells(when), self._days.of_column(stamp)[0]
        ago = cells.map(lambda cell: DAYS_AGO.get(phrase_of(cell), np.nan) if cell != "" else 0)
        weekdays = cells.map(lambda cell: WEEKDAYS.get(phrase_of(cell), np.nan))
        ago = np.where(np.isnan(ago), (sent + _WEEKDAY_OF_EPOCH - weekdays) % 7, ago)
        reason = f"It has nothing under {when.label}, so its day is that under {stamp.label}."
        blank = present & ~cells.filled & ~np.isnan(sent)
        self._context.note_rows(Verdict.ASSUMED, blank, lambda row: reason)
        return np.where(np.isnan(ago), days, sent - ago)

    def _skip_undated(self, when: LogColumn, present: Bools, undated: Bools) -> None:
        context, cells, lost = self._context, self._context.cells(when), present & undated
        unreadable = lost & cells.filled
        hopeless = unreadable.sum() > present.sum() / 2 or (lost.any() and undated.all())
        asked = context.questions.get(Topic.DATE_ORDER)
        if hopeless and (asked is None or asked.answered):
            row = int(np.argmax(unreadable if unreadable.any() else lost))
            context.refusal = f"In row {context.table.rows[row] + 1}, the {_no_date(cells[row])}"
        if (rest := self._records & undated & ~lost).any():
            # A whole line may have landed in the date's cell.
            lost |= rest & cells.map(
                lambda cell: isinstance(cell, str) and cell[:1].isdigit(), bool
            )
        self._skip(lost, lambda row: f"The {_no_date(cells[row])}")

    def _measures(self, column: LogColumn, present: Bools) -> Iterator[tuple[Meaning, Bools]]:
        """Where rows name their measure, `Weight` is taken over `Weight, stated`."""
        if column.meaning is not Meaning.VALUE:
            yield column.meaning, present
        elif kinds := self._context.layout.column_for(Meaning.MEASURE):
            cells = self._context.cells(kinds)
            named = {c: found for c in cells.distinct if (found := contents.measure_named(c))}
            used = set()
            for measure in MEASURES:
                rivals = {c: _label_rank(c, h) for c, h in named.items() if h.meaning is measure}
                best = {cell for cell, rank in rivals.items() if rank == min(rivals.values())}
                used |= best
                if (rows := present & cells.map(best.__contains__, bool)).any():
                    yield measure, rows
            if others := [quoted(cell) for cell in cells.distinct if cell not in {*used, ""}]:
                reason = f"Not imported: the rows of {listing(others, most=20)}."
                self._context.note(Verdict.IGNORED, reason)

    def _skip(self, rows: Bools, reason: Callable[[int], str]) -> None:
        self._context.note_rows(Verdict.SKIPPED, rows & ~self._reported, reason)
        self._reported |= rows

    def _skip_cells(self, column: LogColumn, noun: str, rows: Bools) -> None:
        cells = self._context.cells(column)
        under = f" under {quoted(column.title)}" if column.title else ""
        self._context.note_rows(
            Verdict.SKIPPED, rows, lambda row: f"{quoted(cells[row])}{under} is not {noun}."
        )


def _label_rank(label: Cell, heading: Heading) -> tuple[bool, bool]:
    told = {"reported", "stated", "self"}.intersection(words_of(text_of(label)))
    return heading.says("unknown") and not text_of(label).startswith("HK"), bool(told)


def _assumption(series: Series) -> str:
    column = series.column
    if series.days_after < 0:
        return f"{column.name} was taken to be for the day before the date in its row."
    says_period = column.chosen or {"since", "week", "weekly", "wk"} & {*words_of(column.title)}
    is_unclear = not (says_period or column.day or column.title == SESSION_VALUES[Meaning.ACTIVITY])
    if column.meaning is Meaning.ACTIVITY and is_unclear:
        return (
            f"{column.name} was read as minutes a week. If it holds the minutes since the last "
            f"session attended, set its meaning to {Meaning.ACTIVITY_SINCE}."
        )
    if column.meaning is Meaning.ACTIVITY_SINCE and is_unclear:
        return (
            f"{column.name} was read as the minutes since the last session attended, as the CDC "
            "defines it. If it holds minutes a week, set its meaning to activity minutes."
        )
    if series.parts and column.meaning is Meaning.STEPS:
        return f"{listing([part.label for part in (column, *series.parts)])} were added up."
    if column.fit is not HeadingMatch.LOOSE or column.meaning is Meaning.VISIT:
        return ""
    wide = column.day is not None or column.weekday is not None or column.person
    return f"{'Its numbers were' if wide else f'{column.name} was'} read as {column.meaning}."


def _undated(series: list[Series]) -> str:
    weighed = any(part.column.meaning is Meaning.WEIGHT for part in series)
    return f"{'Weights' if weighed else 'Readings'} were found, but they have no dates."


def _no_dates(series: list[Series]) -> str:
    if len(series) > 2:
        cure = f"Put the date in each heading such as {series[0].column.label}, with the year."
    else:
        cure = "It has no column of dates. Add one headed Date, with dates like 2025-01-31."
    return f"{_undated(series)} {cure}"


def _no_date(cell: Cell) -> str:
    text = text_of(cell)
    if is_gap(cell):
        return "date is missing."
    if text.startswith("##"):
        return "date was saved as ####. Widen the column in Excel, and save again."
    if lacks_year(text):
        return f"date {quoted(cell)} has no year. Write dates like 2025-01-31."
    if is_period(cell):
        return f"date {quoted(cell)} is a week, a month or another range. Export day by day."
    return f"date {quoted(cell)} cannot be read. Write dates like 2025-01-31."
