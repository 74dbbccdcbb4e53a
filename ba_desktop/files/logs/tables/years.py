"""Dates written without a year, in a sheet whose title or whose timestamps give it."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.files.logs.amounts import is_number
from ba_desktop.files.logs.answers import DateOrder, Meaning
from ba_desktop.files.logs.dates import date_of, is_date, is_stamp, read_moment
from ba_desktop.files.logs.headings import read_heading
from ba_desktop.files.logs.sheet import Cell, Cells, Sheet, text_of
from ba_desktop.files.logs.vocabulary import MONTHS, words_of

LATEST_REPORT_DAYS = 31
"""A form is sent within this many days of the day that it reports."""
_TOP_ROWS = 12
_SAMPLE_ROWS = 50
_HALF_A_YEAR = 183
_YEAR = re.compile(r"(?<![\d.])(20\d\d)(?:\s?[-/]\s?(?:20)?\d\d(?![-/\d]))?(?!\d)")
_WHOLE_DATE = re.compile(r"\d+[-/.]\d+[-/.]\d+")
_NOT_A_TITLE = re.compile(r"print|export|generat|updated|revised|copyright|©|born|birth", re.I)
_DAY_AND_MONTH = re.compile(
    r"(?<![\d/.-])(?:\d\d?([/-])\d\d?|\d\d?(\.)\d\d?\.?|"
    r"\d\d?(?:st|nd|rd|th|er|\.)?(?: de | of |[ -])?[^\W\d_]{3,}\.?|"
    r"[^\W\d_]{3,}\.?[ -]\d\d?(?:st|nd|rd|th)?)"
    r"(?=\)?$)"
)


def with_year(sheet: Sheet) -> Sheet:
    """Write the year into such dates: a form's answers, those across a header, or under `Date`."""
    top = [sheet.row(row) for row in range(min(len(sheet.codes), _TOP_ROWS))]
    if cells := _beside_stamps(sheet, top):
        return sheet.rewritten(cells)
    title = _title(top, sheet)
    if not (match := _YEAR.search(title)):
        return sheet
    for row, line in enumerate(top):
        if sum(map(is_date, line)) > 1:
            break
        if cells := _across(line, row, match[1]) or _below(sheet, row, match[1]):
            dated = sheet.rewritten(cells)
            return replace(dated, yearless=frozenset(cells.values()), year_title=title)
    return sheet


def _beside_stamps(sheet: Sheet, top: list[list[Cell]]) -> dict[tuple[int, int], Cell]:
    """A form's answer to `Which day?` is in the year that puts it just before the form was sent."""
    stamped = (
        (row, at)
        for row in range(1, len(top))
        for at, (above, cell) in enumerate(zip(top[row - 1], top[row], strict=True))
        if is_stamp(cell) or (is_date(cell) and "timestamp" in words_of(text_of(above)))
    )
    first_row, stamp = next(stamped, (0, 0))
    if not first_row:
        return {}
    rows = np.arange(first_row, len(sheet.codes))
    cells: dict[tuple[int, int], Cell] = {}
    for at, title in enumerate(top[first_row - 1]):
        sample = sheet.cells(rows[:_SAMPLE_ROWS], at).distinct
        heading, yearless = read_heading(text_of(title)), [c for c in sample if _dated(c, "2024")]
        asks_day = heading.says("day", "date") and not heading.says("elsewhen")
        # 7.5 is more likely a number than the 7th of May.
        numeric = any(map(is_number, yearless))
        if not yearless or (numeric and (not asks_day or "per" in words_of(text_of(title)))):
            continue
        sent, answers = _days_sent(sheet.cells(rows, stamp)), sheet.cells(rows, at)
        found = [_just_before(answers[row], sent[row]) for row in range(len(rows))]
        lags = np.array([lag for lag, text in found if text])
        if len(lags) and ((asks_day and not numeric) or np.mean(lags <= LATEST_REPORT_DAYS) > 0.8):
            texts = (text for _, text in found)
            cells |= {(row, at): t for row, t in zip(rows.tolist(), texts, strict=True) if t}
    return cells


def _days_sent(stamps: Cells) -> list[tuple[float, ...]]:
    """Each stamp's day, in each order of day and month that the column allows."""
    dates = [read_moment(cell).date for cell in stamps.distinct]
    orders = {spelt.proves for spelt in dates if spelt and spelt.proves} or set(DateOrder)
    days = [tuple(spelt.days(order) for order in orders) if spelt else () for spelt in dates]
    return [days[code] for code in stamps.codes.tolist()]


@lru_cache(maxsize=4096)
def _just_before(answer: Cell, sent: tuple[float, ...]) -> tuple[float, str]:
    """The fewest days by which an answer can precede its form, and the answer with that year."""
    found = []
    for day in (day for day in sent if not math.isnan(day)):
        for year in range(date_of(day).year - 1, date_of(day).year + 2):
            spelt = read_moment(text := _dated(answer, str(year))).date
            lags = (day - spelt.days(order) for order in DateOrder) if spelt else ()
            found += [(abs(lag), text) for lag in lags if lag >= -LATEST_REPORT_DAYS]
    return min(found, default=(math.inf, ""))


def _across(line: list[Cell], row: int, year: str) -> dict[tuple[int, int], Cell]:
    if sum(cell != "" for cell in line) < 2 or any(
        is_number(c) and text_of(c)[-1] != "." for c in line
    ):
        return {}
    return {(row, at): dated for at, cell in enumerate(line) if (dated := _dated(cell, year))}


def _below(sheet: Sheet, header: int, year: str) -> dict[tuple[int, int], Cell]:
    cells: dict[tuple[int, int], Cell] = {}
    rows = np.arange(header + 1, len(sheet.codes))
    for at, heading in enumerate(sheet.row(header)):
        if read_heading(text_of(heading)).meaning is Meaning.DATE:
            dated = sheet.cells(rows, at).map(lambda cell: _dated(cell, year), object)
            cells |= {
                (row, at): cell for row, cell in zip(rows.tolist(), dated, strict=True) if cell
            }
    return cells


def _title(top: list[list[Cell]], sheet: Sheet) -> str:
    lines = [[text_of(cell) for cell in line if cell != ""] for line in top]
    titles = [" ".join(line) for line in lines if 0 < len(line) <= 3]
    titles = [title for title in titles if re.search(r"[^\W\d]", title) or _YEAR.fullmatch(title)]
    return next(filter(_gives_year, (*titles[:4], sheet.name, sheet.origin.stem)), "")


def _gives_year(title: str) -> bool:
    """A whole date is when the file was saved, unless the title says that it is the start."""
    if not _YEAR.search(title) or _NOT_A_TITLE.search(title):
        return False
    return not _WHOLE_DATE.search(title) or read_heading(title).says("start")


def _dated(cell: Cell, year: str) -> str:
    """`Session 2 (3/13)` with the year in it, or nothing if it has no day and month."""
    if not isinstance(cell, str) or is_date(cell) or not (match := _DAY_AND_MONTH.search(cell)):
        return ""
    mark = match[1] or match[2]
    whole = (
        f"{match[0].rstrip('.')}{mark}{year}" if mark else f"{match[0].replace('-', ' ')} {year}"
    )
    if not is_date(whole) or re.search(r"\d{4}", cell):
        return ""
    return cell[: match.start()] + whole + cell[match.end() :]


def run_on(days: Floats, title: str, in_order: bool) -> Floats:
    """The years to add to each of `days`, which all have the title's year.

    Columns are `in_order`, one way or the other. Rows may not be, so they start after the longest
    stretch of the year without any.
    """
    years = np.zeros(len(days))
    known = np.flatnonzero(~np.isnan(days))
    if not len(known):
        return years
    distinct = np.unique(days[known])
    gaps = np.diff(distinct, prepend=distinct[-1] - 365)
    if in_order:
        steps = np.diff(days[known])
        forwards = np.sum(steps % 365 < _HALF_A_YEAR) >= len(steps) / 2
        turns = np.cumsum(np.r_[0, steps < -_HALF_A_YEAR if forwards else steps > _HALF_A_YEAR])
        years[known] = turns if forwards else turns[-1] - turns
    else:
        first = distinct[np.argmax(gaps)] if gaps.max() > 45 else days[known[0]]
        years[known] = days[known] < first
    # Under "January 2026", the last days of December are of the year before.
    named = [MONTHS[word] for word in words_of(title) if word in MONTHS]
    if len(named) == 1:
        in_month = [years[at] for at in known if date_of(days[at]).month == named[0]]
        years -= min(in_month, default=0)
    return years
