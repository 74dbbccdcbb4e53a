"""Dates and times of day, however they are spelt."""

from __future__ import annotations

import math
import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from ba_desktop.files.logs.answers import DateOrder
from ba_desktop.files.logs.sheet import Cell
from ba_desktop.files.logs.vocabulary import MONTHS, WEEKDAYS, fold

DAY_SECONDS = 86_400
YEARS = range(1971, 2100)
EPOCH = date(1970, 1, 1)
DAYS_TO_1904 = 1462
"""What to add to a serial from a workbook that counts from 1904."""

_EXCEL_EPOCH_DAYS = 25_569
_SERIALS = (32_874, 73_050)  # 1990 to 2099: no step count in a date column is taken for 1927.
_CLOCK = re.compile(
    r"(?<![\d+])(\d\d?)(?:[:h](\d\d)(?::(\d\d)(?:[.,]\d+)?)?|(?= ?[ap]\.?m\b))"
    r" ?(?:([ap])\.? ?m\b\.?)? ?(?:z\b|utc|gmt|[a-z]{1,2}[sde]t\b)?"
    r" ?(?:[+-]\d\d?(?::?\d\d)?(?![\d/.-]))?(?: ?[(\[].*[)\]]$)?",
    re.I,
)
_UTC = re.compile(r"(z|utc|gmt|\+00(:?00)?) ?$", re.I)
_DOTTED_CLOCK = re.compile(r"(?<=\d{4} )(\d\d?)\.(\d\d)(?:\.(\d\d))?()$")
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:[T _]?(\d\d)(\d\d)(\d\d)?Z?)?")
_TOKEN = re.compile(r"\d+|[^\W\d_]+")
_JOINING = "t z st nd rd th er of at the de del den le um uhr kl klo a as las alle om r г feira"
_JOINERS = frozenset([*_JOINING.split(), *"年月日"])
_RANGE = re.compile(r"\d ?(-|to|bis|au) ?([^\W\d]+\.? )?\d\d?\b|\d{4}-?W\d\d?$|^\w+ \d+$", re.I)


class Spelt(NamedTuple):
    """A date as written. Unless `settled`, its month and day may be the other way round."""

    year: int
    month: int
    day: int
    settled: bool = True
    dotted: bool = False
    short_year: bool = False

    @property
    def proves(self) -> DateOrder | None:
        if self.settled or (self.month > 12) == (self.day > 12):
            return None
        return DateOrder.DMY if self.month > 12 else DateOrder.MDY

    @property
    def ambiguous(self) -> bool:
        return not self.settled and self.month != self.day and max(self.month, self.day) <= 12

    def days(self, order: DateOrder | None = None) -> float:
        """Since 1970, or NaN if there is no such date."""
        swap = order == DateOrder.DMY and not self.settled
        month, day = (self.day, self.month) if swap else (self.month, self.day)
        try:
            return (date(self.year, month, day) - EPOCH).days if self.year in YEARS else math.nan
        except ValueError:
            return math.nan


class Moment(NamedTuple):
    date: Spelt | None = None
    seconds: float = math.nan
    """Into the day, on the clock that wrote it."""
    utc: bool = False


def read_moment(cell: Cell) -> Moment:
    """Any cell of a column that is known to hold dates, where a number is a date too."""
    if isinstance(cell, float):
        return _from_number(cell)
    if isinstance(cell, time):
        return Moment(None, _seconds(cell))
    if isinstance(cell, date):
        seconds = _seconds(cell) if isinstance(cell, datetime) else math.nan
        return Moment(Spelt(cell.year, cell.month, cell.day), seconds)
    if clock := _CLOCK.search(cell) or _DOTTED_CLOCK.search(cell):
        hour, minute, second, half = clock.groups()
        hours = int(hour) % 12 + 12 * (half in "pP") if half else int(hour)
        spelt = _spelt(f"{cell[: clock.start()]} {cell[clock.end() :]}")
        seconds = 3600 * hours + 60 * int(minute or 0) + int(second or 0)
        return Moment(spelt, seconds, bool(_UTC.search(clock[0])))
    if compact := _COMPACT.fullmatch(cell):
        year, month, day, hours, minutes, seconds = (int(n or 0) for n in compact.groups())
        clocked = 3600 * hours + 60 * minutes + seconds if compact[4] else math.nan
        return Moment(Spelt(year, month, day), clocked, cell.endswith("Z"))
    try:
        return _from_number(float(cell.replace(",", ".")))
    except ValueError:
        return Moment(_spelt(cell))


def is_date(cell: Cell) -> bool:
    """Whether a cell is a date with no heading to say so. A five-digit number is not."""
    if isinstance(cell, float) and cell < 1e7:
        return False
    if isinstance(cell, str) and (len(cell) > 70 or re.fullmatch(r"\d{0,7}([.,]\d+)?", cell)):
        return False
    spelt = read_moment(cell).date
    return spelt is not None and not all(math.isnan(spelt.days(order)) for order in DateOrder)


def is_stamp(cell: Cell) -> bool:
    """Whether a cell is a date with a time of day, as a form or a device writes."""
    return is_date(cell) and read_moment(cell).seconds > 0


def is_period(cell: Cell) -> bool:
    """Whether a cell that is no date names a week, a month or another range of days."""
    return isinstance(cell, str) and read_moment(cell).date is None and bool(_RANGE.search(cell))


def lacks_year(text: str) -> bool:
    """Such as `13 Mar` or `13/03`."""
    words = _TOKEN.findall(fold(text))
    if len(words) != 2 or any(word.isdecimal() and len(word) > 2 for word in words):
        return False
    return any(map(str.isdecimal, words)) and all(w.isdecimal() or w in MONTHS for w in words)


def find_date(heading: Cell) -> tuple[Cell | None, str]:
    """The date in a heading such as `Session 2 (12 March 2025)`, and the rest of the heading."""
    if not isinstance(heading, str):
        return (heading, "") if is_date(heading) else (None, "")
    pieces = re.split(r"[\s_()\[\]]+", heading)
    if len(pieces) <= 12 and sum(map(str.isdigit, heading)) >= 3:
        for end in range(len(pieces), 0, -1):
            for start in range(end - 1, max(end - 6, -1), -1):
                if is_date(text := " ".join(pieces[start:end])):
                    return text, " ".join(pieces[:start] + pieces[end:]).strip()
    return None, heading


def date_of(days: float) -> date:
    return EPOCH + timedelta(int(days))


def _seconds(clock: time | datetime) -> float:
    return 3600 * clock.hour + 60 * clock.minute + clock.second


def _from_number(number: float) -> Moment:
    """A spreadsheet's serial, 20250305, or Unix time in seconds or any thousandth of them."""
    if 19_000_000 < number < 21_000_000:
        return read_moment(f"{number:.0f}")
    if _SERIALS[0] <= number <= _SERIALS[1]:
        seconds = round((number - _EXCEL_EPOCH_DAYS) * DAY_SECONDS)
    else:
        scaled = (number / 1000**power for power in range(4))
        seconds = next((int(number) for number in scaled if 9e8 < number < 4e9), -1)
    if seconds < 0:
        return Moment()
    day = date_of(seconds // DAY_SECONDS)
    return Moment(Spelt(day.year, day.month, day.day), seconds % DAY_SECONDS, number > _SERIALS[1])


@lru_cache(maxsize=8192)
def _spelt(text: str) -> Spelt | None:
    tokens = [token for token in _TOKEN.findall(fold(text)) if token not in _JOINERS]
    numbers = [token for token in tokens if token.isdecimal()]
    words = [token for token in tokens if not token.isdecimal()]
    if any(word not in MONTHS and word not in WEEKDAYS for word in words):
        return None
    sizes = [len(number) for number in numbers]
    if max(sizes, default=9) > 4 or 3 in sizes:
        return None
    parts = [int(number) for number in numbers]
    months = [MONTHS[word] for word in words if word in MONTHS]
    if len(parts) == 2 and months:
        if sizes[0] == 4:
            return Spelt(parts[0], months[-1], parts[1])
        # "Mar 10-16" is a week, not a day in 2016.
        if sizes[1] == 4 or (sizes[1] == 2 and not re.search(r"\d ?- ?\d", text)):
            return Spelt(_full_year(parts[1]), months[-1], parts[0])
    elif len(parts) == 3 and all(word in WEEKDAYS for word in words):
        if words and not re.search(r"\d+([-/.]) ?\d+\1 ?\d", text):
            return None
        if sizes[0] == 4:
            return Spelt(parts[0], parts[1], parts[2])
        if sizes[2] in (2, 4):
            dotted = bool(re.search(r"\d\. ?\d+\.", text))
            return Spelt(_full_year(parts[2]), parts[0], parts[1], False, dotted, sizes[2] == 2)
    return None


def _full_year(year: int) -> int:
    return year if year > 99 else year + (2000 if year < 70 else 1900)
