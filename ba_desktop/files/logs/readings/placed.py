"""A series once each of its rows has a person and a day, and the readings that come of it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ba_desktop.core.arrays import Bools, Floats, Ints
from ba_desktop.files.logs.answers import SESSION_VALUES, Meaning
from ba_desktop.files.logs.layout.series import Series
from ba_desktop.files.logs.readings.context import Context
from ba_desktop.files.logs.readings.people import Ids

DAYS_BETWEEN_VISITS = 5


@dataclass(frozen=True, eq=False)
class Placed:
    context: Context
    series: Series
    ids: Ids
    days: Floats
    seconds: Floats
    usable: Bools
    """The rows that have both, and are not totals."""

    def gaps(self, rows: Bools) -> Floats:
        """The days from each of these rows to the same person's next."""
        people, days = pd.factorize(self.ids[rows])[0], self.days[rows]
        order = np.lexsort((days, people))
        return np.diff(days[order])[np.diff(people[order]) == 0]

    def far_apart(self, rows: Bools) -> bool:
        """Whether each person's rows are about a week apart or more, rather than daily."""
        gaps = self.gaps(rows)
        return not gaps.any() or bool(np.median(gaps[gaps > 0]) >= DAYS_BETWEEN_VISITS)


@dataclass(frozen=True, eq=False)
class Readings:
    """Those of one measure from one column."""

    context: Context
    series: Series
    measure: Meaning
    rows: Ints
    """Indices into the table's rows."""
    ids: Ids
    days: Floats
    seconds: Floats
    values: Floats
    kinds: NDArray[np.object_] | None = None
    """For visits: each one's kind of contact, or the empty string."""

    @classmethod
    def of(
        cls,
        placed: Placed,
        measure: Meaning,
        values: Floats,
        kinds: NDArray[np.object_] | None = None,
    ) -> Readings:
        """A weight or a count of 0 is missing. A visit of 0 was missed."""
        zero_counts = measure is Meaning.VISIT or measure in SESSION_VALUES
        rows = np.flatnonzero(values >= 0 if zero_counts else values > 0)
        ids, days, seconds = placed.ids[rows], placed.days[rows], placed.seconds[rows]
        kept = values[rows], None if kinds is None else kinds[rows]
        return cls(placed.context, placed.series, measure, rows, ids, days, seconds, *kept)

    def with_ids(self, renamed: Mapping[str, str]) -> Readings:
        return replace(self, ids=np.array([renamed.get(id, id) for id in self.ids], object))

    def only(self, some: Bools) -> Readings:
        arrays = ("rows", "ids", "days", "seconds", "values", *["kinds"] * (self.kinds is not None))
        return replace(self, **{name: getattr(self, name)[some] for name in arrays})
