"""The clean log: one row for each participant and day with any record."""

from __future__ import annotations

from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd

from ba_desktop.programme.programme import KIND_SEPARATOR

KEYS = ["participant", "date"]
VALUES = ["weight_kg", "steps", "step_goal", "visit"]
COLUMNS = KEYS + VALUES
_TYPES = {"participant": "str", "date": "datetime64[s]"} | dict.fromkeys(VALUES, "float64")
OPTIONAL = {
    "contact": "str",
    "make_up": "float64",
    "maintenance_session": "float64",
    "activity_minutes": "float64",
    "hba1c": "float64",
}
"""Columns that a log has only if some row fills them, with their types."""
ABOUT_A_VISIT = "contact", "make_up", "maintenance_session"
"""The columns that describe a row's `visit`, and that go when it does."""
MISSED = "missed "
"""This comes before a kind that was missed on a day when another was held."""


def as_missed(kinds: str) -> str:
    return KIND_SEPARATOR.join(MISSED + kind.strip() for kind in kinds.split(KIND_SEPARATOR))


class Log:
    """Immutable, and sorted by participant and date.

    NaN marks a gap. `visit` is 1 where one was held and 0 where one was missed. `contact` names its
    kind, or two kinds joined by "+". `make_up` is 1 where it made up for a missed session.
    `maintenance_session` is 1 where a file says that it came after month 6.
    `activity_minutes` is for the week before, and `hba1c` is in percent.
    """

    def __init__(self, frame: pd.DataFrame | None = None) -> None:
        """`frame` has at most one row for each participant and date. Absent columns are gaps."""
        frame = pd.DataFrame() if frame is None else frame
        filled = {
            name: OPTIONAL[name] for name in OPTIONAL if name in frame and frame[name].notna().any()
        }
        typed = frame.reindex(columns=[*COLUMNS, *filled]).astype(_TYPES | filled)
        typed = typed.dropna(how="all", subset=[*VALUES, *filled])
        self.frame = typed.sort_values(KEYS, ignore_index=True)
        self._cut: tuple[date, Log] | None = None

    def __len__(self) -> int:
        return len(self.frame)

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Log) and self.frame.equals(other.frame))

    @cached_property
    def by_participant(self) -> dict[str, np.recarray]:
        """Each participant's rows, with `date` as NumPy days."""
        columns = [self.frame["date"].to_numpy("datetime64[D]"), *self.frame[VALUES].to_numpy().T]
        records = np.rec.fromarrays(columns, names=["date", *VALUES])  # type: ignore[call-overload]
        firsts = self.frame["participant"].drop_duplicates()
        return dict(zip(firsts, np.split(records, firsts.index[1:]), strict=False))

    def marks_of(self, id: str) -> dict[date, bool]:
        """Whether someone's contact was held, on each day that says."""
        if (rows := self.by_participant.get(id)) is None:
            return {}
        marked = np.isfinite(visits := rows["visit"])
        return dict(zip(rows["date"][marked].tolist(), (visits[marked] > 0).tolist(), strict=True))

    def kinds_of(self, id: str) -> dict[date, str]:
        return self._kinds.get(id, {})

    @cached_property
    def _kinds(self) -> dict[str, dict[date, str]]:
        kinds: dict[str, dict[date, str]] = {}
        if "contact" in self.frame:
            for id, day, kind in self.frame[[*KEYS, "contact"]].dropna().itertuples(index=False):
                kinds.setdefault(id, {})[day.date()] = kind
        return kinds

    @cached_property
    def last_date(self) -> date | None:
        return self.frame["date"].max().date() if len(self) else None

    def until(self, day: date) -> Log:
        """Without the rows after this day."""
        if self.last_date is None or self.last_date <= day:
            return self
        if self._cut is None or self._cut[0] != day:  # Each replan asks for the same day again.
            self._cut = day, Log(self.frame[self.frame["date"] <= np.datetime64(day)])
        return self._cut[1]

    def updated(self, newer: Log) -> Log:
        """Both logs as one. Where both have a value, the newer one's stands."""
        if not len(self):
            return newer
        return Log(pd.concat([self.frame, newer.frame]).groupby(KEYS, as_index=False).last())
