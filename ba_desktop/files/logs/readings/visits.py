"""Visits held, as 1, and missed, as 0: from a column of their own, or from weights at sessions."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ba_desktop.clinic.records.roster.participant import EXCUSED, LATE
from ba_desktop.core.arrays import Bools, Floats
from ba_desktop.core.units import hba1c_percent
from ba_desktop.files.logs.amounts import (
    is_gap,
    phrase_of,
    read_amount,
    read_flag,
    read_mark,
    read_minutes,
    without_note,
)
from ba_desktop.files.logs.answers import DateOrder, Meaning
from ba_desktop.files.logs.dates import EPOCH, is_date, read_moment
from ba_desktop.files.logs.headings import HeadingMatch, read_heading
from ba_desktop.files.logs.layout.columns import LogColumn, having
from ba_desktop.files.logs.notices import Verdict, quoted
from ba_desktop.files.logs.readings.context import Context
from ba_desktop.files.logs.readings.people import read_id
from ba_desktop.files.logs.readings.placed import DAYS_BETWEEN_VISITS, Placed
from ba_desktop.files.logs.sheet import Cell, Cells, text_of
from ba_desktop.files.logs.vocabulary import MAKE_UP

_ABSENT = re.compile(r"a|abs|absent\w*|missed|no ?show|ns|dna|exc|excused|abwesend|ausente")
_CAME = re.compile(rf"attended|present|late|{MAKE_UP}( \d+)*")
_MAKE_UP = re.compile(rf"(?<![a-z]){MAKE_UP}(?![a-z])", re.I)
_REGULAR = re.compile(r"c|cm|om|(core|ongoing|regular|normal|scheduled)\b.*|session|class")
_LATE = re.compile(r"^l$|\b(late|tardy)\b", re.I)
_EXCUSED = re.compile(r"^e$|\bexc(used)?\b", re.I)
_FEWEST_DAYS = 6
_MAINTENANCE = re.compile(r"(mu ?)?(cm|om)|(core|ongoing) maintenance.*")
_RANGES = {
    Meaning.ACTIVITY: (0, 7 * 24 * 60),
    Meaning.ACTIVITY_SINCE: (0, 99_999),
    Meaning.HBA1C: (2.5, 20),
}


def read_visits(placed: Placed, rows: Bools) -> tuple[Floats, Bools]:
    """The marks, and the rows whose cells are unclear."""
    context, column = placed.context, placed.series.column
    if placed.series.lists_visits:
        reason = f"Each date under {quoted(column.title)} was counted as a visit held."
        context.note(Verdict.ASSUMED, reason)
        return np.where(rows & ~_bookings(placed, rows), 1.0, np.nan), np.zeros_like(rows)
    if column.has_word("status") and (code := _status_code(context.cells(column))):
        context.refusal = (
            f"{column.name} has codes such as {quoted(code)}, which do not say who came. "
            "Export the statuses as words, such as Completed and No show."
        )
    # "No" in a register is an absence. In a daily log it is only a day without a visit.
    register = column.day is not None or (
        column.heading.says("attended") and placed.far_apart(rows)
    )
    cells = _spelt_out(context, column)
    marks = [read_mark(cell, no_is_missed=register) for cell in cells.distinct]
    unclear = cells.spread([mark is None for mark in marks], bool)
    if not placed.series.stand_ins:
        return np.where(rows, cells.spread(marks), np.nan), rows & unclear
    kinds = placed.series.stand_ins[0]
    named = ~context.cells(kinds).map(is_gap, bool)
    unmarked = cells.map(is_gap, bool) | (kinds.index == column.index)
    if (named & unmarked)[placed.usable].all() and _every_day(placed, rows):
        reason = f"{kinds.name} is filled on every day, so it was not read as contacts held."
        context.note(Verdict.SKIPPED, reason)
        return np.full(len(rows), np.nan), np.zeros_like(rows)
    status = cells.map(lambda cell: read_mark(cell, no_is_missed=True))
    found = np.where(named, np.where(unmarked, 1.0, status), cells.spread(marks))
    return np.where(rows, found, np.nan), rows & unclear & ~(named & unmarked)


def _spelt_out(context: Context, column: LogColumn) -> Cells:
    cells = context.cells(column)
    return replace(cells, distinct=list(map(context.table.spelt_out, cells.distinct)))


def _bookings(placed: Placed, rows: Bools) -> Bools:
    """With no status to go by, an appointment after today has not been held."""
    ahead = rows & (placed.days > (placed.context.today - EPOCH).days)
    ahead &= (rows & ~ahead).any()  # A list that is all in the future is a simulation's.
    reason = "It is in the future, so it was not counted as a visit held."
    placed.context.note_rows(Verdict.SKIPPED, ahead, lambda row: reason)
    return ahead


def _status_code(cells: Cells) -> Cell | None:
    return next((cell for cell in cells.distinct if read_amount(cell).number > 1), None)


def _every_day(placed: Placed, rows: Bools) -> bool:
    gaps = placed.gaps(rows)
    return len(gaps) >= _FEWEST_DAYS and bool(np.mean(gaps == 1) > 0.8)


def read_kinds(context: Context) -> NDArray[np.object_] | None:
    """Each row's kind of contact, or the empty string. None if the table names no kinds."""
    if column := context.layout.column_for(Meaning.CONTACT):
        return context.cells(column).map(lambda c: "" if is_gap(c) else read_id(c), object)
    return None


def read_session_values(placed: Placed, rows: Bools) -> Floats:
    """Make-up marks, minutes of activity or HbA1c in percent. -1 where one is marked as missing."""
    context, column = placed.context, placed.series.column
    cells = context.cells(column)
    if column.meaning is Meaning.MAKE_UP:
        weighed = cells.map(lambda cell: says_make_up(cell) and without_note(cell) != cell, bool)
        cure = f"under {column.label} was not read as a weight. Put the number with the weights."
        context.note_rows(
            Verdict.SKIPPED, rows & weighed, lambda row: f"{quoted(cells[row])} {cure}"
        )
        return np.where(rows, cells.map(_make_up_mark), np.nan)
    if column.meaning is Meaning.MAINTENANCE:
        return np.where(rows, cells.map(read_flag), np.nan)
    numbers = cells.map(_read_percent if column.meaning is Meaning.HBA1C else read_minutes)
    missing = np.isin(numbers, context.table.source.missing)
    if column.meaning is Meaning.HBA1C:
        missing |= numbers == 0
        numbers = np.array(list(map(hba1c_percent, numbers.tolist())))
    elif column.fit is HeadingMatch.LIKELY and not (column.day or placed.far_apart(placed.usable)):
        context.note(Verdict.IGNORED, f"{column.name} was not imported: it is not for whole weeks.")
        missing[:] = True
    low, high = _RANGES[column.meaning]
    numbers[(numbers < low) | (numbers > high)] = np.nan
    return np.where(rows, np.where(missing, -1, numbers), np.nan)


def _read_percent(cell: Cell) -> float:
    return read_amount(text_of(cell).rstrip(" %+")).number


def maintenance_marks(placed: Placed, rows: Bools) -> Floats:
    """1 where the type of session is one that the CDC gives only after month 6."""
    cells = placed.context.cells(placed.series.column)
    marked = cells.map(lambda cell: bool(_MAINTENANCE.fullmatch(phrase_of(cell))), bool)
    return np.where(rows & marked, 1.0, np.nan)


def make_ups_among_weights(placed: Placed, kg: Floats, marks: Floats) -> Floats:
    """1 where a cell says `MU`, `MU 211.6` or `211.6 (make-up)`."""
    cells = placed.context.cells(placed.series.column)
    marked = cells.map(says_make_up, bool)
    return np.where(marked & ((kg > 0) | (marks > 0)), 1.0, np.nan)


def says_make_up(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_MAKE_UP.search(cell))


def remark_in(cell: Cell, came: bool) -> str:
    """The note that a grid's cell is kept with, if it says more than whether they came."""
    words, remark = (_LATE, LATE) if came else (_EXCUSED, EXCUSED)
    return remark if isinstance(cell, str) and words.search(cell) else ""


def _make_up_mark(cell: Cell) -> float:
    """The date of the session that was made up is a mark too. An unclear cell is NaN."""
    phrase, flag = phrase_of(cell), read_flag(cell)
    if flag is False or phrase.startswith(("no ", "not ")):
        return 0.0
    if flag or says_make_up(cell) or phrase.startswith(("mu", "make")) or is_date(cell):
        return 1.0
    return 0.0 if _REGULAR.fullmatch(phrase) else np.nan


def visits_among_weights(placed: Placed, rows: Bools, kg: Floats) -> Floats:
    """A weight taken at a session is a visit, and so is the word `attended` in its place."""
    context, column, when = placed.context, placed.series.column, placed.series.when
    if context.table.source.rows_are_visits:
        return np.where(placed.usable, 1.0, np.nan)
    session = column.heading.says("visit") or read_heading(column.group).says("visit")
    if context.layout.column_for(Meaning.VISIT) or context.layout.column_for(Meaning.CONTACT):
        session = False
    elif when and when.heading.says("visit") and (session := placed.far_apart(placed.usable)):
        reason = f"Each weight beside a {quoted(when.title)} was counted as a visit."
        context.note(Verdict.ASSUMED, reason)
    elif not session and (session := _is_register(placed)):
        reason = "It marks absences, so each weight in it was counted as a session attended."
        context.note(Verdict.ASSUMED, reason)
    if not session and column.day is None:
        return np.full(len(rows), np.nan)
    marks = np.where(rows & np.isnan(kg), _spelt_out(context, column).map(written_mark), np.nan)
    crossed = rows & np.isnan(marks) & context.cells(column).map(is_cross, bool)
    if session and crossed.any() and _has_words(context, _ABSENT):
        reason = "Absences have a mark of their own, so X was read as came but not weighed."
        context.note(Verdict.ASSUMED, reason)
        marks[crossed] = 1.0
    return np.where(kg > 0, 1.0, marks) if session else marks


def is_cross(cell: Cell) -> bool:
    return cell in ("x", "X", "✓", "✔")


def _has_words(context: Context, pattern: re.Pattern[str]) -> bool:
    """Whether any cell among the weights is one of these words."""
    columns = having(context.layout.columns, Meaning.WEIGHT)
    words = (c for column in columns for c in context.cells(column).distinct if isinstance(c, str))
    return any(word[:1].isalpha() and pattern.fullmatch(phrase_of(word)) for word in words)


def _is_register(placed: Placed) -> bool:
    """Whether weights are a week or so apart, with words such as `absent` among them."""
    context = placed.context
    if placed.series.when is not None and not placed.far_apart(placed.usable):
        return False
    columns = having(context.layout.columns, Meaning.WEIGHT)
    headed = [column.day for column in columns if column.day is not None]
    if len(headed) > 2 and min(map(partial(_usual_gap, headed), DateOrder)) < DAYS_BETWEEN_VISITS:
        return False
    return _has_words(context, _ABSENT) or _has_words(context, _CAME)


def _usual_gap(headings: list[Cell], order: DateOrder) -> float:
    days = [spelt.days(order) for cell in headings if (spelt := read_moment(cell).date)]
    return float(np.nan_to_num(np.median(np.abs(np.diff(days))), nan=np.inf))


def written_mark(cell: Cell) -> float | None:
    """An `x` in place of a weight could mean either a visit or none."""
    text = text_of(cell)
    return read_mark(cell) if text in "Aa" or (len(text) > 1 and text[0].isalpha()) else None
