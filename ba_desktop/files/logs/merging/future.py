"""Dates in the future. One mistyped year would move the day that a project is planned from."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date

import numpy as np

from ba_desktop.clinic.records.log import Log
from ba_desktop.core.arrays import Floats
from ba_desktop.core.words import long_date
from ba_desktop.files.logs.dates import EPOCH, date_of
from ba_desktop.files.logs.notices import Notice, Verdict
from ba_desktop.files.logs.readings.placed import Readings

_SLACK_DAYS = 1
"""It may be tomorrow already where a reading was taken."""
_NEAR_DAYS = 10
_LONGEST_BREAK_DAYS = 120
_FEWEST_DAYS_IN_A_RUN = 3


def without_stray_dates(
    readings: Sequence[Readings], earlier: Log, today: date
) -> tuple[list[Readings], list[Notice]]:
    """Set aside the future dates that are out of line with the rest, and mention any others."""
    latest = (today - EPOCH).days + _SLACK_DAYS
    days = np.unique(np.concatenate([[], *(part.days for part in readings)]))
    if not len(days) or days[-1] <= latest:
        return list(readings), []
    had = earlier.frame["date"].unique().astype("datetime64[s]").to_numpy("datetime64[D]")
    first_stray = _first_stray(np.union1d(days, had.astype(float)), latest)
    kept, notices = [], []
    for part in readings:
        table, stray = part.context.table, part.days >= first_stray
        for row, day in zip(part.rows[stray].tolist(), part.days[stray].tolist(), strict=True):
            reason = (
                f"{long_date(date_of(day))} is in the future. Correct the date, and import again."
            )
            notices.append(Notice(Verdict.SKIPPED, table.place, reason, int(table.rows[row]) + 1))
        kept += [part.only(~stray)] * (not stray.all())
    if ahead := [part for part in kept if part.days.max() > latest]:
        last = max(ahead, key=lambda part: part.days.max())
        reason = f"Its dates run to {long_date(date_of(last.days.max()))}, which is after today."
        notices.append(Notice(Verdict.DOUBTFUL, last.context.table.place, reason))
    return kept, notices


def _first_stray(days: Floats, latest: int) -> float:
    """Simulated logs may lie in the future, or run on into it at their own pace."""
    gaps = np.diff(days)
    for at in np.flatnonzero((days[1:] > latest) & (gaps > _NEAR_DAYS)).tolist():
        run_follows = len(gaps) - at >= _FEWEST_DAYS_IN_A_RUN
        usual = gaps[max(at - 3, 0) : at].max(initial=0)
        if days[at] > latest:
            in_line = gaps[at] <= _LONGEST_BREAK_DAYS or (run_follows and len(gaps) - at > at)
        else:
            in_line = gaps[at] <= _LONGEST_BREAK_DAYS and (run_follows or gaps[at] <= 1.5 * usual)
        if not in_line:
            return float(days[at + 1])
    return np.inf
