"""Dates across a header that have lost their format, and show as numbers such as 46308."""

from __future__ import annotations

import numpy as np

from ba_desktop.files.logs.amounts import is_number, read_amount
from ba_desktop.files.logs.answers import Meaning
from ba_desktop.files.logs.dates import DAYS_TO_1904, date_of, is_date, read_moment
from ba_desktop.files.logs.headings import read_heading
from ba_desktop.files.logs.sheet import Cell, Sheet, text_of

_TOP_ROWS = 12
_SERIALS = (36_526, 55_153)  # 2000 to 2050.
_LONGEST_GAP_DAYS = 190


def with_serials_as_dates(sheet: Sheet) -> Sheet:
    """Such a header stands above any dates and any weights."""
    for row in range(min(len(sheet.codes) - 1, _TOP_ROWS)):
        line = sheet.row(row)
        numbers = {at: read_amount(c, ".,").number for at, c in enumerate(line) if is_number(c)}
        others = [cell for at, cell in enumerate(line) if at not in numbers]
        if _are_dates(list(numbers.values())) and _fit_a_header(others):
            shift = DAYS_TO_1904 * sheet.counts_from_1904
            dates = {at: read_moment(number + shift).date for at, number in numbers.items()}
            return sheet.rewritten({(row, at): date_of(d.days()) for at, d in dates.items() if d})
        if sum(map(is_date, line)) > 1 or any(number % 1 for number in numbers.values()):
            break
    return sheet


def _are_dates(numbers: list[float]) -> bool:
    """They are in order, and a date may be repeated over its weight and its steps."""
    if len({*numbers}) < 2 or not all(_SERIALS[0] <= number <= _SERIALS[1] for number in numbers):
        return False
    gaps = np.diff(numbers)
    return bool((gaps.min() >= 0 or gaps.max() <= 0) and np.abs(gaps).max() <= _LONGEST_GAP_DAYS)


def _fit_a_header(cells: list[Cell]) -> bool:
    """Beside the dates is nothing, or a heading such as `Name`. A record has an id there."""
    headings = [read_heading(text_of(cell)) for cell in cells if cell != ""]
    leading = (Meaning.PARTICIPANT, Meaning.NAME, Meaning.DATE)
    return bool(cells) and (
        not headings or any(h.meaning in leading and not h.says("number") for h in headings)
    )
