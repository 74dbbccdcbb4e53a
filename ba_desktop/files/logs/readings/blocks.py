"""Whether an empty date means the one above it, or is a date that nobody typed."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ba_desktop.core.arrays import Bools, Floats
from ba_desktop.files.logs.answers import Meaning
from ba_desktop.files.logs.layout.columns import having
from ba_desktop.files.logs.readings.context import Context, filled_down

_MOST = 2 / 3
_FEW = 0.1


def is_dated_once_per_block(context: Context, days: Floats, written: Bools) -> bool:
    """Each date is written once, and heads rows of different people, times or measures."""
    columns = context.layout.columns
    people = having(columns, Meaning.PARTICIPANT)[:1] or having(columns, Meaning.NAME)
    details = having(columns, Meaning.TIME, Meaning.MEASURE)
    if written.all() or not written.any() or not (people or details):
        return False
    rows = pd.DataFrame({"block": filled_down(written), "day": days})
    for column in people:
        cells = context.cells(column)
        rows[column.index] = cells.codes[filled_down(cells.filled)]
    # Where each person has blocks of their own, two people may have the same date.
    heads = rows[written].drop(columns="block") if details else rows.loc[written, ["day"]]
    rows = rows.assign(**{f"detail {c.index}": context.cells(c).codes for c in details})
    # A row that holds only a date or an id is a label, and repeats nothing.
    is_record = np.count_nonzero(context.table.sheet.codes[context.table.rows], axis=1) > 1
    repeats = rows[is_record].drop(columns="day").duplicated().sum()
    shared = (rows.groupby("block").size() > 1).mean()
    return bool(
        shared >= _MOST and not heads.duplicated().any() and repeats <= _FEW * (~written).sum()
    )
