"""The day of each row. Day and month are told apart by proof or by the user, never by odds."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.core.words import long_date
from ba_desktop.files.logs.amounts import read_amount
from ba_desktop.files.logs.answers import DateOrder, Meaning, Topic
from ba_desktop.files.logs.dates import DAYS_TO_1904, Moment, Spelt, date_of, read_moment
from ba_desktop.files.logs.layout.columns import LogColumn, having
from ba_desktop.files.logs.layout.contents import seconds_of
from ba_desktop.files.logs.notices import Verdict, quoted
from ba_desktop.files.logs.readings.blocks import is_dated_once_per_block
from ba_desktop.files.logs.readings.clocks import local_times
from ba_desktop.files.logs.readings.context import Context, filled_down
from ba_desktop.files.logs.sheet import Cell, text_of
from ba_desktop.files.logs.tables.years import run_on
from ba_desktop.files.logs.vocabulary import MONTHS, fold, words_of

_ORDER_NAMES = {DateOrder.DMY: "day first", DateOrder.MDY: "month first"}


class Days:
    """The dates of one table, as days since 1970 with NaN for none."""

    def __init__(self, context: Context) -> None:
        self._context = context
        columns = context.layout.columns
        dated = having(columns, Meaning.DATE, Meaning.START, Meaning.SUBMITTED)
        self._dated = [column for column in dated if not column.counts_in]
        cells = [column.day for column in columns if column.day is not None]
        if context.table.start is not None and context.layout.counted:
            cells.append(context.table.start)
        cells += [cell for column in self._dated for cell in context.cells(column).distinct]
        self._moments = {cell: read_moment(cell) for cell in cells}
        if context.table.sheet.counts_from_1904:
            serials = (cell for cell in cells if isinstance(cell, float) and cell < 1e5)
            self._moments |= {cell: read_moment(cell + DAYS_TO_1904) for cell in serials}
        self._spelt = {moment.date: cell for cell, moment in self._moments.items() if moment.date}
        self._year_first = _years_come_first(list(self._spelt))
        self.proofs = Counter(spelt.proves for spelt in self._spelt if spelt.proves)
        self._order: DateOrder | None = None
        self._read: dict[int, tuple[Floats, Floats]] = {}

    def settle(self, proved_nearby: Iterable[DateOrder]) -> None:
        """`proved_nearby` is what the file's other tables prove."""
        context, nearby = self._context, set(proved_nearby)
        unclear = [spelt for spelt in self._spelt if spelt.ambiguous]
        if self._year_first:
            context.note(Verdict.ASSUMED, "Its dates were read as year, month, day.")
        elif len(self.proofs) == 1:
            (self._order,) = self.proofs
            if unclear and context.answers.date_order not in (None, self._order):
                proof = next(cell for spelt, cell in self._spelt.items() if spelt.proves)
                order = _ORDER_NAMES[self._order]
                context.note(Verdict.ASSUMED, f"Dates are {order}, as {quoted(proof)} shows.")
        elif self.proofs:
            day_first, other = (
                next(cell for spelt, cell in self._spelt.items() if spelt.proves is order)
                for order in DateOrder
            )
            question = f"{quoted(day_first)} has the day first, but {quoted(other)} the month."
            self._order = context.ask(Topic.DATE_ORDER, f"{question} Which is right?")
        elif unclear:
            stated = self._stated(unclear) or (nearby.pop() if len(nearby) == 1 else None)
            self._order = stated or context.ask(Topic.DATE_ORDER, self._question(unclear[0]))
        if context.table.sheet.yearless:
            self._run_on_past_december()

    def of_cell(self, cell: Cell) -> float:
        return self._days(self._moments[cell])

    def of_column(self, column: LogColumn) -> tuple[Floats, Floats]:
        """Each row's day, and its seconds into the day or NaN."""
        if column.index not in self._read:
            self._read[column.index] = self._of_column(column)
        return self._read[column.index]

    def _of_column(self, column: LogColumn) -> tuple[Floats, Floats]:
        context, cells = self._context, self._context.cells(column)
        moments = [self._moments[cell] for cell in cells.distinct]
        by_date = {moment.date: moment for moment in moments}
        by_date_days = {spelt: self._days(moment) for spelt, moment in by_date.items()}
        distinct = np.array([by_date_days[moment.date] for moment in moments], float)
        days = cells.spread(self._unswapped(cells.distinct, moments, distinct))
        seconds = cells.spread([moment.seconds for moment in moments])
        if column.heading.concepts == {"day"} and np.isnan(days).all():
            days = self._from_parts(column)
        if column.meaning is Meaning.START:
            return days, seconds
        clock_only = cells.spread(
            [not moment.date and moment.seconds >= 0 for moment in moments], bool
        )
        once = len(self._dated) == 1 and is_dated_once_per_block(context, days, cells.filled)
        inherits = clock_only | (~cells.filled & once)
        days = days[filled_down(~inherits)]
        if once:
            context.note(Verdict.ASSUMED, "Each empty date was taken to be the one above it.")
        if clock := context.layout.column_for(Meaning.TIME):
            given = context.cells(clock).map(seconds_of)
            seconds = np.where(np.isnan(given), seconds, given)
        utc = cells.spread([moment.utc for moment in moments], bool)
        return local_times(context, column, days, seconds, utc)

    def _days(self, moment: Moment) -> float:
        spelt = moment.date
        if spelt and self._year_first and spelt.short_year:
            spelt = _as_year_first(spelt)
        return spelt.days(self._order) if spelt else math.nan

    def _stated(self, unclear: Sequence[Spelt]) -> DateOrder | None:
        table = self._context.table
        for column in self._dated:
            spelling = " ".join(words_of(f"{column.title} {table.headings[column.index]}"))
            if any(pair in spelling for pair in ("dd mm y", "tt mm j", "jj mm a", "dd mm a")):
                return DateOrder.DMY
            if "mm dd y" in spelling:
                return DateOrder.MDY
        usual, said = table.source.date_order, self._context.answers.date_order
        # Wherever dots meet semicolons or the word Datum, the day comes first.
        continental = table.sheet.separator == ";" or any(
            word in fold(column.title) for column in self._dated for word in ("datum", "дата")
        )
        if continental and all(spelt.dotted for spelt in unclear):
            usual = DateOrder.DMY
        if usual and said != usual:
            verdict = Verdict.DOUBTFUL if said else Verdict.ASSUMED
            order = _ORDER_NAMES[said or usual]
            self._context.note(
                verdict, f"Its dates were read {order}. Such files are {_ORDER_NAMES[usual]}."
            )
        return None if said else usual

    def _question(self, spelt: Spelt) -> str:
        as_read, other = date(2000, spelt.day, spelt.month), date(2000, spelt.month, spelt.day)
        return (
            f"Is {quoted(self._spelt[spelt])} {as_read.day} {as_read:%B} or {other.day} {other:%B}?"
        )

    def _unswapped(self, cells: list[Cell], moments: list[Moment], days: Floats) -> Floats:
        """Excel, set for another country, swaps what dates it can and leaves the rest as text."""
        typed = [at for at, cell in enumerate(cells) if isinstance(cell, date)]
        texts = [moment.date for moment in moments if moment.date and not moment.date.settled]
        if not typed or not texts or not all(spelt.proves for spelt in texts):
            return days
        swapped = days.copy()
        for at in typed:
            year, month, day = (moments[at].date or Spelt(0, 0, 0))[:3]
            swapped[at] = Spelt(year, day, month).days()
        known = ~np.isnan(days)
        if not known.any() or not np.ptp(swapped[known]) < np.ptp(days[known]) - 27:
            return days
        reason = (
            "Excel had swapped day and month in some dates. They were swapped back: check them."
        )
        self._context.note(Verdict.ASSUMED, reason)
        return swapped

    def _from_parts(self, column: LogColumn) -> Floats:
        def number(cell: Cell) -> float:
            return MONTHS.get(fold(text_of(cell)).rstrip("."), read_amount(cell).number)

        layout = self._context.layout
        parts = [layout.column_for(Meaning.YEAR), layout.column_for(Meaning.MONTH), column]
        numbers = [self._context.cells(part).map(number) for part in parts if part]
        if len(numbers) < 3:
            return np.full(len(numbers[0]), np.nan)
        rows = np.nan_to_num(np.column_stack(numbers)).astype(int)
        distinct, at = np.unique(rows, axis=0, return_inverse=True)
        return np.array([Spelt(*row).days() for row in distinct.tolist()], float)[at]

    def _run_on_past_december(self) -> None:
        context, sheet = self._context, self._context.table.sheet
        written = "|".join(map(text_of, sheet.yearless))
        across = [column.day for column in context.layout.columns if column.day is not None]
        cells = [cell for cell in self._moments if isinstance(cell, str) and cell in written]
        cells = [cell for cell in cells if self._moments[cell].date]
        days = np.array([self.of_cell(cell) for cell in cells])
        added = run_on(days, sheet.year_title, in_order=bool(across))
        for cell, years in zip(cells, added.astype(int).tolist(), strict=True):
            if spelt := self._moments[cell].date:
                self._moments[cell] = Moment(spelt._replace(year=spelt.year + years))
        known = [day for cell in cells if not math.isnan(day := self.of_cell(cell))]
        if known:
            span = " to ".join(long_date(date_of(day)) for day in (min(known), max(known)))
            reason = f"Its dates have no year. By {quoted(sheet.year_title)}, they run from {span}."
            context.note(Verdict.ASSUMED, reason)


def _as_year_first(spelt: Spelt) -> Spelt:
    return Spelt(2000 + spelt.month, spelt.day, spelt.year % 100)


def _years_come_first(dates: list[Spelt]) -> bool:
    """25-03-05 to 25-03-20 is two weeks, not the 25th of March in each of sixteen years."""
    short = [spelt for spelt in dates if spelt.short_year]
    if any(math.isnan(_as_year_first(spelt).days()) for spelt in short):
        return False
    firsts, lasts = {spelt.month for spelt in short}, {spelt.year for spelt in short}
    return bool(short) and max(firsts) - min(firsts) + 1 < max(lasts) - min(lasts)
