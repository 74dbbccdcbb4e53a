"""From a table to its readings, with a notice for each row or cell that is left out."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ba_desktop.clinic.units import KG_PER_POUND
from ba_desktop.files.logs import contents
from ba_desktop.files.logs.amounts import is_gap, read_amount, read_counts, read_mark
from ba_desktop.files.logs.answers import Meaning, Topic
from ba_desktop.files.logs.columns import Column
from ba_desktop.files.logs.context import Context
from ba_desktop.files.logs.dates import is_period, lacks_year
from ba_desktop.files.logs.days import Days
from ba_desktop.files.logs.headings import Fit, read_heading
from ba_desktop.files.logs.layout import Series
from ba_desktop.files.logs.notices import Verdict, quoted
from ba_desktop.files.logs.people import Ids, ids_by_row, is_summary
from ba_desktop.files.logs.rows import misshapen_rows, summary_rows
from ba_desktop.files.logs.sheet import Cell, text_of
from ba_desktop.files.logs.weights import read_kg
from ba_desktop.framework.arrays import Bools, Floats, Ints

_NOUNS = {
    Meaning.WEIGHT: "a weight",
    Meaning.STEPS: "a number of steps",
    Meaning.STEP_GOAL: "a step goal",
    Meaning.VISIT: "a yes or a no",
}
_DAYS_BETWEEN_VISITS = 5
_WEEK_OF_STEPS = 25_000
_TOTALS = "steps for a week or a range of days, and a day's are needed. Export them day by day."


@dataclass(frozen=True, eq=False)
class Readings:
    """Those of one measure from one column."""

    context: Context
    measure: Meaning
    ids: Ids
    days: Floats
    seconds: Floats
    values: Floats
    rows: Ints
    """Indices into the table's rows."""
    running: bool = False
    """Whether each is the day's total so far."""


def read_table(context: Context, days: Days, owner: str) -> list[Readings]:
    layout, table = context.layout, context.table
    if table.source.refusal:
        context.refusal = f"It was left out because {table.source.refusal}."
        return []
    if not any(series.dated for series in layout.series):
        context.refusal = _no_dates(context)
        return []
    if table.source.caveat:
        context.note(Verdict.ASSUMED, table.source.caveat)
    for column in layout.passed_over:
        context.note(Verdict.SKIPPED, f"The column {quoted(column.title)} was not used.")
    reader = _Reader(context, days, owner)
    return [found for series in layout.series for found in reader.read(series) if len(found.rows)]


def _no_dates(context: Context) -> str:
    titles = [series.column.title for series in context.layout.series]
    if len(titles) > 2:
        return (
            f"Columns such as {quoted(titles[0])} have no dates. Put each one's date in its "
            "heading, with the year."
        )
    return "It has no column of dates. Add one headed Date, with dates like 2025-01-31."


class _Reader:
    def __init__(self, context: Context, days: Days, owner: str) -> None:
        self._context, self._days, self._owner = context, days, owner
        self._ids: dict[Column | None, Ids] = {}
        self._usable = ~(summary_rows(context) | misshapen_rows(context))
        self._reported = np.zeros_like(self._usable)

    def read(self, series: Series) -> Iterator[Readings]:
        context, column = self._context, series.column
        present = self._usable & ~context.cells(column).map(is_gap, bool)
        for other in series.stand_ins:
            present |= self._usable & context.cells(other).filled
        ids = self._who(series)
        days, seconds = self._when(series, present)
        self._skip(present & (ids == ""), lambda row: "It names no participant.")
        placed = self._usable & (ids != "") & ~np.isnan(days)
        present &= placed

        def found(measure: Meaning, values: Floats, kept: Bools) -> Readings:
            rows, running = np.flatnonzero(kept), column.heading.says("running")
            return Readings(
                context, measure, ids[rows], days[rows], seconds[rows], values[rows], rows, running
            )

        self._explain(column)
        for measure, rows in self._measures(column, present):
            values = self._values(series, measure, rows, ids, days)
            marks = np.full(len(rows), np.nan)
            if measure is Meaning.WEIGHT:
                marks = self._visits_among_weights(series, values, rows, placed, ids, days)
                yield found(Meaning.VISIT, marks, marks >= 0)
            if measure is Meaning.VISIT:
                yield found(measure, values, values >= 0)
            else:
                self._refuse_cells(column, measure, rows & ~(values >= 0) & np.isnan(marks))
                yield found(measure, values, values > 0)

    def _who(self, series: Series) -> Ids:
        if series.column.person:
            return np.full(len(self._usable), series.column.person, object)
        if series.who not in self._ids:
            self._ids[series.who] = ids_by_row(self._context, series.who, self._owner)
        return self._ids[series.who]

    def _when(self, series: Series, present: Bools) -> tuple[Floats, Floats]:
        context, column = self._context, series.column
        if series.when is None:
            day = self._days.of_cell(column.day or "")
            if np.isnan(day):
                context.note(Verdict.SKIPPED, f"{quoted(column.title)} is not a date.")
            return np.full(len(present), day), np.full(len(present), np.nan)
        days, seconds = self._days.of_column(series.when)
        cells, lost = context.cells(series.when), present & np.isnan(days)
        unreadable = lost & cells.filled
        hopeless = unreadable.sum() > present.sum() / 2 or (lost.any() and np.isnan(days).all())
        asked = context.questions.get(Topic.DATE_ORDER)
        if hopeless and (asked is None or asked.answered):
            row = int(np.argmax(unreadable if unreadable.any() else lost))
            context.refusal = f"In row {context.table.rows[row] + 1}, {_no_date(cells[row])}"
        garbled = self._usable & np.isnan(days) & cells.map(_starts_with_digit, bool)
        self._skip(lost | garbled, lambda row: _sentence(_no_date(cells[row])))
        if column.weekday is not None:
            days = days + (column.weekday - days - 3) % 7  # 1 January 1970 was a Thursday.
        elif column.heading.number is not None and not column.numbered_period:
            seconds = np.nan_to_num(seconds) + column.heading.number
        return days + series.days_after, seconds

    def _skip(self, rows: Bools, reason: Callable[[int], str]) -> None:
        self._context.note_rows(Verdict.SKIPPED, rows & ~self._reported, reason)
        self._reported |= rows

    def _explain(self, column: Column) -> None:
        if column.day is not None or column.weekday is not None or column.person:
            if column.fit is Fit.LOOSE:
                self._context.note(Verdict.ASSUMED, f"Its numbers were read as {column.meaning}.")
        elif column.fit is Fit.LOOSE and column.meaning is not Meaning.VISIT:
            name = quoted(column.title) if column.title else f"Column {column.index + 1}"
            self._context.note(Verdict.ASSUMED, f"{name} was read as {column.meaning}.")
        if (
            column.numbered_period
            and column.day is None
            and self._context.layout.one(Meaning.START)
        ):
            first = self._context.layout.series[0]
            when = f"{first.days_after} days after" if first.days_after else "on"
            reason = f"{quoted(first.column.title)} was taken to fall {when} the start date."
            self._context.note(Verdict.ASSUMED, reason)

    def _measures(self, column: Column, present: Bools) -> Iterator[tuple[Meaning, Bools]]:
        if column.meaning is not Meaning.VALUE:
            yield column.meaning, present
        elif kinds := self._context.layout.one(Meaning.MEASURE):
            named = self._context.cells(kinds).map(contents.measure_named, object)
            for measure in _NOUNS:
                if (rows := present & (named == measure)).any():
                    yield measure, rows

    def _values(
        self, series: Series, measure: Meaning, rows: Bools, ids: Ids, days: Floats
    ) -> Floats:
        context, column = self._context, series.column
        cells = context.cells(column)
        if measure is Meaning.WEIGHT:
            kg = read_kg(context, column, rows)
            if series.pounds:
                pounds = context.cells(series.pounds).map(lambda cell: read_amount(cell).number)
                kg += KG_PER_POUND * np.nan_to_num(pounds)
            for other in series.stand_ins:
                spare = read_kg(context, other, rows & ~(kg > 0))
                kg = np.where(spare >= 0, spare, kg)
            return kg
        if series.lists_visits:
            reason = f"Each date under {quoted(column.title)} was counted as a visit held."
            context.note(Verdict.ASSUMED, reason)
            return np.where(rows, 1.0, np.nan)
        if measure is Meaning.VISIT:
            roll_call = column.heading.says("attended") or column.day is not None
            roll_call = roll_call and (column.day is not None or _apart(ids[rows], days[rows]))
            marks = [read_mark(cell, roll_call) for cell in cells.distinct]
            self._refuse_cells(
                column, measure, rows & cells.spread([m is None for m in marks], bool)
            )
            return np.where(rows, cells.spread(marks), np.nan)
        counts = np.where(rows, cells.spread(read_counts(cells.distinct)), np.nan)
        if measure is Meaning.STEPS and (
            fault := _not_daily_steps(context, series, counts, ids, days)
        ):
            if all(one.column.meaning is not Meaning.WEIGHT for one in context.layout.series):
                context.refusal = fault
            context.note(Verdict.SKIPPED, fault)
            return np.zeros(len(counts))
        return counts

    def _visits_among_weights(
        self, series: Series, kg: Floats, rows: Bools, placed: Bools, ids: Ids, days: Floats
    ) -> Floats:
        """A weight taken at a session is a visit, and so is the word `attended` in its place."""
        context, column = self._context, series.column
        words = context.cells(column).map(_written_mark)
        marks = np.where(rows & np.isnan(kg), words, np.nan)
        if context.table.source.rows_are_visits:
            return np.where(placed, 1.0, np.nan)
        if context.layout.one(Meaning.VISIT):
            return marks
        session = column.heading.says("visit") or read_heading(column.group).says("visit")
        if series.when and series.when.heading.says("visit"):
            session = _apart(ids[placed], days[placed])
            if session:
                reason = f"Each weight beside a {quoted(series.when.title)} was counted as a visit."
                context.note(Verdict.ASSUMED, reason)
        return np.where(kg > 0, 1.0, marks) if session else marks

    def _refuse_cells(self, column: Column, measure: Meaning, rows: Bools) -> None:
        cells, noun = self._context.cells(column), _NOUNS[measure]
        under = f" under {quoted(column.title)}" if column.title else ""
        self._context.note_rows(
            Verdict.SKIPPED, rows, lambda row: f"{quoted(cells[row])}{under} is not {noun}."
        )


def _not_daily_steps(
    context: Context, series: Series, counts: Floats, ids: Ids, days: Floats
) -> str:
    """Why a column cannot be taken for steps in a day, if it cannot."""
    walked, column = counts > 0, series.column
    if not walked.any():
        return ""
    typical, title = np.median(counts[walked]), quoted(column.title)
    fractions = typical < 60 and np.mean(counts[walked] % 1 > 0) > 0.5
    if fractions and len(set(zip(ids[walked], days[walked], strict=True))) > walked.sum() / 2:
        example = quoted(context.cells(column)[int(np.argmax(walked))])
        return f"{title} has steps such as {example}. If those are thousands, retype them in full."
    headings = [column.heading, *([series.when.heading] if series.when else [])]
    by_period = any(heading.says("week", "month") for heading in headings)
    daily = column.heading.says("average", "day") or "daily" in column.title.lower()
    by_day = daily or column.numbered_period or column.weekday is not None
    totals = typical > _WEEK_OF_STEPS or (by_period and not by_day)
    if totals and _apart(ids[walked], days[walked]) and (by_period or walked.sum() > 2):
        return f"{title} seems to hold {_TOTALS}"
    return ""


def _starts_with_digit(cell: Cell) -> bool:
    return isinstance(cell, str) and cell[:1].isdigit()


def _written_mark(cell: Cell) -> float | None:
    """An `x` in place of a weight could be either a visit or none."""
    return None if len(text_of(cell)) < 2 or text_of(cell)[0] in "-0123456789" else read_mark(cell)


def _apart(ids: Ids, days: Floats) -> bool:
    """Whether each person's rows are about a week apart or more, rather than daily."""
    people = np.unique(ids.astype(str), return_inverse=True)[1]
    order = np.lexsort((days, people))
    gaps = np.diff(days[order])[np.diff(people[order]) == 0]
    return not gaps.any() or bool(np.median(gaps[gaps > 0]) >= _DAYS_BETWEEN_VISITS)


def _no_date(cell: Cell) -> str:
    text = text_of(cell)
    if is_gap(cell) or is_summary(cell):
        return "the date is missing."
    if text.startswith("##"):
        return "the date was saved as ####. Widen the column in Excel, and save again."
    if lacks_year(text):
        return f"the date {quoted(cell)} has no year. Write dates like 2025-01-31."
    if is_period(cell):
        return f"{quoted(cell)} is a week or another range, not a date. Export day by day."
    return f"{quoted(cell)} is not a date. Write dates like 2025-01-31."


def _sentence(text: str) -> str:
    return text[0].upper() + text[1:]
