"""From the minutes of activity since the last session to the minutes a week that a log keeps."""

from __future__ import annotations

import pandas as pd

from ba_desktop.clinic.records.log import KEYS, Log
from ba_desktop.files.logs.answers import SESSION_VALUES, Meaning
from ba_desktop.programme.contact import WEEK
from ba_desktop.programme.contact_words import is_call
from ba_desktop.programme.programme import KIND_SEPARATOR, PAPER_TRIAL

_SINCE, _WEEKLY = SESSION_VALUES[Meaning.ACTIVITY_SINCE], SESSION_VALUES[Meaning.ACTIVITY]


def with_weekly_activity(rows: pd.DataFrame, earlier: Log) -> pd.DataFrame:
    """`rows` has a row for each person and day. The session before may be in the `earlier` log.

    Someone's first report is taken to cover a week. If it comes after month 6 it is left out,
    because it covers an unknown time.
    """
    if _SINCE not in rows:
        return rows
    reports = rows.loc[rows[_SINCE].notna(), KEYS]
    sessions = pd.concat([reports, _sessions(rows), _sessions(earlier.frame)])
    sessions = sessions.drop_duplicates().sort_values(KEYS)
    sessions["days"] = sessions.groupby("participant")["date"].diff().dt.days
    days = rows[KEYS].merge(sessions, how="left", on=KEYS)["days"]
    others = rows.reindex(columns=[_WEEKLY, "maintenance_session"])
    days = days.mask(days.isna() & others["maintenance_session"].isna(), WEEK)
    return rows.assign(**{_WEEKLY: (rows[_SINCE] * WEEK / days).fillna(others[_WEEKLY])})


def _sessions(rows: pd.DataFrame) -> pd.DataFrame:
    """The people and days with a contact held that was not only a call."""
    rows = rows.reindex(columns=[*KEYS, "visit", "contact"])
    calls = [
        names
        for names in rows["contact"].dropna().unique()
        if all(is_call(PAPER_TRIAL, name) for name in names.split(KIND_SEPARATOR))
    ]
    return rows.loc[(rows["visit"] > 0) & ~rows["contact"].isin(calls), KEYS]
