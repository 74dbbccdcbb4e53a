"""Whether an empty date means the one above it, or is a date that nobody typed."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ba_desktop.core.arrays import Bools, Floats
from ba_desktop.files.logs.answers import Meaning
from ba_desktop.files.logs.layout.columns import having
from ba_desktop.files.logs.layout.evidence import Evidence
from ba_desktop.files.logs.readings.context import Context, filled_down

_MOST = 2 / 3
_FEW = 0.1


def is_dated_once_per_block(context: Context, days: Floats, written: Bools) -> bool:
    """Each date is written once, and heads rows of different people, times or measures."""
    columns = context.layout.columns
    people = having(columns, Meaning.PARTICIPANT)[:1] or having(columns, Meaning.NAME)
    details = having(columns, Meaning.TIME, Meaning.MEASURE)
    if written.all() or not written.any() or not (people or details) or not context.layout.series:
        return False
    rows = pd.DataFrame({"block": filled_down(written), "day": days})
    evidence = Evidence(columns, context.table, most_rows=len(days))
    rows["person"], rows["detail"] = evidence.groups(people), evidence.groups(details)
    rows["event"] = evidence.groups([column for column in columns if column.has_word("event")])
    # Where each person has blocks of their own, two people may have the same date.
    if rows[written].duplicated(["day", "person"] if details else ["day"]).any():
        return False
    records = rows[
        np.any([context.cells(series.column).filled for series in context.layout.series], 0)
    ]
    repeats = records.duplicated(["block", "person", "detail"]).sum()
    events = records.groupby(["block", "person"])["event"].nunique()
    if repeats > _FEW * (~written).sum() or (events > 1).any():
        return False
    shared = (rows.groupby("block").size() > 1).mean()
    come_back = (rows.groupby("person")["block"].nunique() > 1).any()
    return bool(shared >= _MOST if come_back else shared == 1)
