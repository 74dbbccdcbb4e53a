"""Time that is counted from a start, as in `Week 4`, `weight_3m` or 15 under `day`."""

from __future__ import annotations

import math
import re
from functools import lru_cache
from typing import NamedTuple

from ba_desktop.files.logs.amounts import read_amount
from ba_desktop.files.logs.headings import read_heading
from ba_desktop.files.logs.sheet import Cell
from ba_desktop.files.logs.vocabulary import PERIODS, spaced, words_of

_DAYS_IN = {"days": 1, "weeks": 7, "months": 365.25 / 12, "years": 365.25}
_LONGEST_DAYS = 20 * 365
_LETTERS = {"d": "days", "w": "weeks", "m": "months", "y": "years"}
_NAMES = "|".join(sorted({*PERIODS, *_LETTERS}, key=len, reverse=True))
_PERIOD = rf"(?<![^\W\d_])(?:weight|wt|bw|fu)?(?P<period>{_NAMES})(?:weight|wt|fu)?(?![^\W\d_])"
_COUNT = r"(?P<count>(?:(?<= )-)?(?<![\d.])\d{1,4}(?:\.\d+)?)(?![/.-]?\d)"
_SPELLINGS = (
    re.compile(rf"{_PERIOD}[ _.#+-]{{0,2}}?{_COUNT}"),
    re.compile(rf"{_COUNT}(?:st|nd|rd|th|\.)?[ _-]?{_PERIOD}"),
)
_COUNTER = re.compile(rf"(?:study|studien|visit|vis|rel|fu)?({'|'.join(PERIODS)})(?:no|nr|num\w*)?")


class Elapsed(NamedTuple):
    number: float
    unit: str
    """One of `COUNT_UNITS`."""

    @property
    def days(self) -> float:
        """Only roughly for months and years, whose length depends on the start."""
        return self.number * _DAYS_IN[self.unit]


AT_START = Elapsed(0, "days")


@lru_cache(maxsize=4096)
def read_elapsed(text: str, letters: bool = True) -> Elapsed | None:
    """`letters` allows `M3` and `12w`, which in some places could as well be ids."""
    matches = [match for spelling in _SPELLINGS for match in spelling.finditer(spaced(text))]
    for periods in (PERIODS, _LETTERS) if letters else (PERIODS,):
        for match in matches:
            if match["period"] in periods:
                return _within_reason(float(match["count"]), periods[match["period"]])
    return AT_START if read_heading(text).says("start") else None


def elapsed_in(cell: Cell, unit: str) -> Elapsed | None:
    """A cell of a column that counts in `unit`. It may name a unit of its own."""
    number, suffix = read_amount(cell)
    if not (suffix or math.isnan(number)):
        return _within_reason(number, unit)
    return read_elapsed(cell) if isinstance(cell, str) else None


def unit_counted(heading: str) -> str | None:
    """What a heading such as `Study day` or `weeks_since_start` counts in."""
    units = {PERIODS[match[1]] for word in words_of(heading) if (match := _COUNTER.fullmatch(word))}
    return units.pop() if len(units) == 1 else None


def _within_reason(number: float, unit: str) -> Elapsed | None:
    elapsed = Elapsed(number, unit) if number else AT_START
    return elapsed if abs(elapsed.days) <= _LONGEST_DAYS else None
