"""What statuses, flags and notes say about a row: set aside, missed, cancelled, or left."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from ba_desktop.core.arrays import Bools, Floats
from ba_desktop.files.logs import vocabulary
from ba_desktop.files.logs.amounts import is_gap, phrase_of, read_flag, read_outcome
from ba_desktop.files.logs.answers import Meaning
from ba_desktop.files.logs.layout.columns import LogColumn, having
from ba_desktop.files.logs.layout.qualifiers import sets_row_aside
from ba_desktop.files.logs.notices import Verdict, quoted
from ba_desktop.files.logs.readings.context import Context
from ba_desktop.files.logs.readings.placed import Placed
from ba_desktop.files.logs.sheet import Cell

_MARKING = (Meaning.DELETED, Meaning.VALID, Meaning.STATUS, Meaning.VISIT)


def rows_set_aside(context: Context) -> Bools:
    """Those marked as deleted, entered in error or not valid. Each is listed."""
    found = np.zeros(len(context.table.rows), bool)
    for column in context.layout.columns:
        cells = context.cells(column) if column.meaning in _MARKING else None
        if cells is None or column.day is not None:
            continue
        if column.meaning is Meaning.DELETED:
            marked = _ticked(context, column)
        elif column.meaning is Meaning.VALID:
            marked = cells.map(lambda cell: read_flag(cell) is False, bool)
        else:
            marked = cells.map(partial(sets_row_aside, column=column), bool)
        context.note_rows(Verdict.SKIPPED, marked & ~found, partial(_marked, context, column))
        found |= marked
    return found


def _marked(context: Context, column: LogColumn, row: int) -> str:
    return f"It is marked {quoted(context.cells(column)[row])} under {column.label}."


def with_flags(context: Context, marks: Floats) -> Floats:
    """A tick under `No show` or `Cancelled` stands over whatever else made a row a visit."""
    for column in having(context.layout.columns, Meaning.NO_SHOW, Meaning.CANCELLED):
        instead = 0.0 if column.meaning is Meaning.NO_SHOW else np.nan
        marks = np.where(_ticked(context, column) & ~np.isnan(marks), instead, marks)
    for column in having(context.layout.columns, Meaning.STATUS):
        cells = context.cells(column)
        said = cells.map(lambda cell: read_outcome(cell) is not None, bool) & ~np.isnan(marks)
        marks = np.where(said, cells.map(read_outcome), marks)
    return marks


def without_copied_weights(placed: Placed, kg: Floats) -> Floats:
    """Appointment lists carry the last weight forward to appointments that were not held."""
    context = placed.context
    status = context.layout.column_for(Meaning.VISIT)
    if status is None or placed.series.when is None:
        return kg
    rows = np.flatnonzero(kg > 0)
    away = context.cells(status).map(lambda cell: read_outcome(cell) not in (None, 1), bool)
    if not away[rows].any():
        return kg
    people = pd.factorize(placed.ids)[0]
    rows = rows[np.lexsort((placed.days[rows], people[rows]))]
    copied = np.zeros(len(kg), bool)
    copied[rows[1:]] = (np.diff(people[rows]) == 0) & (np.diff(kg[rows]) == 0) & away[rows[1:]]
    reason = "Its weight repeats the last one, for an appointment that was not held."
    context.note_rows(Verdict.SKIPPED, copied, lambda row: reason)
    return np.where(copied, 0, kg)


def _ticked(context: Context, column: LogColumn) -> Bools:
    def ticked(cell: Cell) -> bool:
        return read_flag(cell) is True or not (read_flag(cell) is False or is_gap(cell))

    return context.cells(column).map(ticked, bool)


def rows_of_leavers(context: Context) -> Iterator[tuple[int, str]]:
    """Each row that says that its person has left, with the words that say so."""

    def says_left(cell: Cell) -> bool:
        worded = isinstance(cell, str) and cell[:1].isalpha()
        return worded and bool(vocabulary.LEFT.search(phrase_of(cell)))

    kinds = (
        Meaning.IGNORED,
        Meaning.NOTE,
        Meaning.OWN_FIELD,
        Meaning.STATUS,
        Meaning.WEIGHT,
        Meaning.VISIT,
    )
    for column in having(context.layout.columns, *kinds):
        cells = context.cells(column)
        if says_left(column.title):
            for row in np.flatnonzero(_ticked(context, column)).tolist():
                yield row, column.title
        else:
            for row in np.flatnonzero(cells.map(says_left, bool)).tolist():
                yield row, str(cells[row])
