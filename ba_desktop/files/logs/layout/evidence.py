"""What a table's values show about a column, by comparing it with the other columns."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from ba_desktop.core.arrays import Bools, Floats, Ints
from ba_desktop.files.logs.amounts import is_gap, read_weight
from ba_desktop.files.logs.answers import DateOrder, Meaning
from ba_desktop.files.logs.dates import read_moment
from ba_desktop.files.logs.elapsed import elapsed_in
from ba_desktop.files.logs.layout.columns import LogColumn, having
from ba_desktop.files.logs.sheet import Cell, Cells
from ba_desktop.files.logs.tables.table import LogTable

_ROWS = 5000
_JUMP = 0.03
"""One person's weight seldom changes by this share from one weigh-in to the next."""
_OFTEN = 0.3


class Evidence:
    """From the first few thousand rows. Units and the order of dates are not yet known."""

    def __init__(self, columns: list[LogColumn], table: LogTable, most_rows: int = _ROWS) -> None:
        self._columns, self._table = columns, table
        self._rows = table.rows[:most_rows]
        self.everyone: Ints = np.zeros(len(self._rows), int)
        """The groups if the table is one person's."""

    def cells(self, column: LogColumn) -> Cells:
        return self._table.sheet.cells(self._rows, column.index)

    def filled(self, column: LogColumn) -> Bools:
        return ~self.cells(column).map(is_gap, bool)

    def numbers(self, column: LogColumn) -> Floats:
        found = self.cells(column).map(lambda cell: read_weight(cell).number)
        return np.where(found > 0, found, np.nan)

    def days(self, column: LogColumn, order: DateOrder | None = None) -> Floats:
        """Without an `order`, the one in which the dates lie closest together."""
        if column.counts_in:
            return self.counts(column, column.counts_in)
        if order is None:
            both = [self.days(column, order) for order in DateOrder]
            return min(both, key=lambda days: (np.isnan(days).sum(), np.ptp(np.nan_to_num(days))))

        def day(cell: Cell) -> float:
            spelt = read_moment(cell).date
            return spelt.days(order) if spelt else np.nan

        return self.cells(column).map(day)

    def counts(self, column: LogColumn, unit: str) -> Floats:
        """The days since the start, if the column counts in `unit`."""
        return self.cells(column).map(lambda c: e.days if (e := elapsed_in(c, unit)) else np.nan)

    def groups(self, columns: Sequence[LogColumn]) -> Ints:
        """A number for each value of these columns. An empty cell means the one above."""
        found = self.everyone
        for column in columns:
            cells = self.cells(column)
            above = np.maximum.accumulate(np.where(cells.filled, np.arange(len(found)), 0))
            found = pd.factorize(found * len(cells.distinct) + cells.codes[above])[0]
        return found

    @cached_property
    def people(self) -> Ints:
        ids = sorted(having(self._columns, Meaning.PARTICIPANT), key=lambda column: column.fit)[:1]
        return self.groups(ids or having(self._columns, Meaning.NAME))

    @cached_property
    def row_days(self) -> Floats | None:
        """None unless each row has one date."""
        dates = sorted(having(self._columns, Meaning.DATE), key=lambda column: column.fit)
        across = any(column.day is not None for column in self._columns)
        return np.nan_to_num(self.days(dates[0])) if dates and not across else None

    @cached_property
    def _weights(self) -> Floats | None:
        weights = sorted(having(self._columns, Meaning.WEIGHT), key=lambda column: column.fit)
        return self.numbers(weights[0]) if weights and not weights[0].person else None

    def repeats(self, groups: Ints) -> bool:
        return bool(groups.max() + 1 <= 0.75 * len(groups))

    def shares_days(self, groups: Ints) -> bool:
        """Whether a group often has two rows for one day."""
        if self.row_days is None:
            return False
        return bool(pd.DataFrame({"a": groups, "b": self.row_days}).duplicated().mean() >= _OFTEN)

    def mixes_people(self, groups: Ints) -> bool:
        """Whether weights jump about within groups or, without weights, days recur in them."""
        if self.row_days is None or self._weights is None:
            return self.shares_days(groups)
        now, before = self._successive(groups, self._weights, self._weights)
        return bool(len(now) and np.mean(np.abs(now / before - 1) > _JUMP) > _OFTEN)

    def weights_show_people(self, groups: Ints) -> bool:
        """Whether the table holds several people's weights, and these groups tell them apart."""
        if self._weights is None or not self.repeats(groups):
            return False
        return self.mixes_people(self.everyone) and not self.mixes_people(groups)

    def is_fixed(self, values: Floats, beside: Floats) -> bool:
        """Whether each person keeps one of `values` while those `beside` them change."""
        frame = pd.DataFrame({"own": values, "other": beside}).dropna()
        counts = frame.groupby(self.people[frame.index]).nunique()
        changes = counts["other"] - 1
        return bool(counts["own"].max() == 1 and changes.mean() >= 0.5 and changes.sum() >= 2)

    def is_copied(self, values: Floats, source: Floats) -> bool:
        """Whether `values` are those that `source` had on each person's previous date."""
        if self.row_days is None:
            return False
        now, before = self._successive(self.people, values, source)
        if len(now) < 2 or np.allclose(values, source, equal_nan=True):
            return False
        return bool(np.mean(np.isclose(now, before)) > 0.7 > np.mean(np.isclose(values, source)))

    def varies_for_someone(self, column: LogColumn) -> bool:
        filled = self.filled(column)
        codes = pd.Series(self.cells(column).codes[filled])
        return bool(codes.groupby(self.people[filled]).nunique().max() > 1)

    def is_steady(self, values: Floats) -> bool:
        """Whether they mostly stay the same from each person's row to their next."""
        return bool((self._changes(values) == 0).mean() > 0.8)

    def rises(self, values: Floats) -> bool:
        """Whether they go up from each person's row to their next, with few exceptions."""
        changes = self._changes(values)
        return bool((changes > 0).sum() > 10 * (changes < 0).sum())

    def _changes(self, values: Floats) -> pd.Series:
        return pd.Series(values).dropna().groupby(self.people[~np.isnan(values)]).diff().dropna()

    def _successive(self, groups: Ints, now: Floats, before: Floats) -> tuple[Floats, Floats]:
        """Each row's value of `now`, and that of `before` in its group's previous row by date."""
        assert self.row_days is not None
        rows = np.flatnonzero(~np.isnan(before))
        rows = rows[np.lexsort((self.row_days[rows], groups[rows]))]
        paired = (np.diff(groups[rows]) == 0) & ~np.isnan(now[rows[1:]])
        return now[rows[1:]][paired], before[rows[:-1]][paired]
