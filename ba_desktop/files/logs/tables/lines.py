"""What each row of a sheet is: a header, a record, or a line of the words around a table."""

from __future__ import annotations

from itertools import takewhile

import numpy as np

from ba_desktop.core.arrays import Ints
from ba_desktop.files.logs.amounts import is_gap, is_number, read_mark
from ba_desktop.files.logs.answers import Meaning
from ba_desktop.files.logs.dates import find_date, is_date
from ba_desktop.files.logs.headings import read_heading
from ba_desktop.files.logs.sheet import Cell, Sheet, text_of

PREAMBLE_ROWS = 30
_WHO = {Meaning.PARTICIPANT, Meaning.NAME}
_WHEN = {Meaning.DATE, Meaning.START}


class Lines:
    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self.filled = np.count_nonzero(sheet.codes, axis=1)
        """How many cells each row has."""
        self.used = np.flatnonzero(self.filled)
        numeric = np.array([is_number(value) for value in sheet.values])
        self._worded = (self.filled > 1) & (np.count_nonzero(numeric[sheet.codes], axis=1) == 0)

    def cells(self, row: int) -> list[Cell]:
        return [cell for cell in self._sheet.row(row) if cell != ""]

    def headers(self) -> list[int]:
        """Rows of known headings or, failing any, the row of words above the first record."""
        found: list[int] = []
        for row in self._candidates():
            if _is_header(self._sheet.row(row)) or (not found and _heads_dates(self._sheet, row)):
                first_above = np.argmax(self._sheet.codes[row - 1] > 0)
                if not (found and found[-1] == row - 1 and not self._sheet.codes[row, first_above]):
                    found.append(row)
        if found:
            return found
        top = self.used[:PREAMBLE_ROWS].tolist()
        first = self.first_record()
        above = [row for row in top if row < first][-1:] if first is not None else top
        return [row for row in above if self._worded[row]][:1]

    def first_record(self) -> int | None:
        return next(filter(self.is_record, self.used[:PREAMBLE_ROWS].tolist()), None)

    def is_record(self, row: int) -> bool:
        """Whether it has a date and a number."""
        cells = self.cells(row)
        numbers = (text_of(cell)[:1].isdigit() and not is_date(cell) for cell in cells)
        return any(map(is_date, cells)) and any(numbers)

    def may_be_preamble(self, row: int) -> bool:
        cells = self.cells(row)
        first = read_heading(text_of(cells[0]))
        labelled = first.meaning is not Meaning.IGNORED and not first.says("number", "unknown")
        if len(cells) == 1 or (labelled and len(cells) == 2):
            return True
        return not any(is_number(cell) or text_of(cell)[:1].isdigit() for cell in cells)

    def without_comments(self, rows: Ints) -> Ints:
        alone = rows[self.filled[rows] == 1].tolist()
        comments = [row for row in alone if text_of(self.cells(row)[0]).startswith("#")]
        return rows[~np.isin(rows, comments)]

    def continues_header(self, row: int) -> bool:
        """Units under headings, dates under `Session 1`, or `Weight` and `Steps` under dates."""
        both = zip(self._sheet.row(row - 1), self._sheet.row(row), strict=True)
        pairs = [(upper, lower) for upper, lower in both if lower != ""]
        if any(is_number(lower) for _, lower in pairs):
            return False
        return all(_fits_under(*pair) for pair in pairs) and any(_tells(low) for _, low in pairs)

    def _candidates(self) -> list[int]:
        """Rows of words, at the top, after a gap or with a known heading in them."""
        sheet, worded = self._sheet, self._worded.copy()
        for row in self.used[:-1][:PREAMBLE_ROWS].tolist():
            # Ids such as 001 may head the columns beside a column of dates.
            if read_heading(text_of(sheet.row(row)[0])).concepts == {"date"}:
                worded[row] |= self.filled[row] > 1 and is_date(sheet.row(row + 1)[0])
        rows = np.flatnonzero(worded[:-1])
        known, dated = np.zeros((2, len(sheet.values)), bool)
        for code in np.unique(sheet.codes[rows]).tolist():
            value = sheet.values[code]
            dated[code] = is_date(value)
            if isinstance(value, str) and not value[:1].isdigit():
                known[code] = read_heading(value).meaning is not Meaning.IGNORED
        likely = known[sheet.codes[rows]].any(axis=1) | (self.filled[rows - 1] <= 1)
        # A date with another below it is a record's, whatever words stand beside it.
        return [
            row
            for row in rows[likely | (rows < PREAMBLE_ROWS)].tolist()
            if not any(
                is_date(sheet.values[c]) for c in sheet.codes[row + 1, dated[sheet.codes[row]]]
            )
        ]


def _is_header(cells: list[Cell]) -> bool:
    texts = [cell for cell in cells if cell != ""]
    parts = [find_date(cell) for cell in texts]
    dated = sum(day is not None for day, _ in parts)
    headings = [read_heading(rest) for day, rest in parts if day is None]
    known = [read_heading(rest) for day, rest in parts if day is None and _tells(rest)]
    meanings = {heading.meaning for heading in known}
    sure = {heading.meaning for heading in known if not heading.says("unknown", "number")}
    labels = sum(text_of(cell).endswith(":") or ": " in text_of(cell) for cell in texts)
    if 0 < labels < len(texts) and text_of(texts[0]).endswith(":"):
        return False
    if dated:
        if sure & _WHEN:
            return dated > 1 and dated > len(headings)
        before = [read_heading(rest) for _, rest in takewhile(lambda p: p[0] is None, parts)]
        who = any(heading.meaning in _WHO and not heading.says("unknown") for heading in before)
        return who or (dated > 1 and dated >= len(texts) - 1 > 2 and _ordered(parts))
    if labels == len(texts) and not text_of(texts[0]).endswith(":"):
        return False
    periods = sum(heading.says("week", "visit", "day", "month") for heading in headings)
    if sure & _WHO and periods > 1:
        return True
    return bool(sure & _WHEN) or (len(meanings) > 1 and bool(sure))


def _ordered(parts: list[tuple[Cell | None, str]]) -> bool:
    """Whether a row of dates starts as a header does: with a date, or a word that is no id."""
    day, rest = parts[0]
    return day is not None or not read_heading(rest).says("number", "unknown")


def _heads_dates(sheet: Sheet, row: int) -> bool:
    """Whether a row is dates over numbers, with nothing above the ids."""
    cells = sheet.row(row)
    if row + 1 == len(sheet.codes) or cells[0] != "":
        return False
    dated = [at for at, cell in enumerate(cells) if find_date(cell)[0] is not None]
    below = sheet.row(row + 1)
    return len(dated) > 1 and below[0] != "" and not any(is_date(below[at]) for at in dated)


def _fits_under(upper: Cell, lower: Cell) -> bool:
    heading = read_heading(text_of(upper))
    if is_date(lower):
        return heading.meaning not in _WHEN and heading.says("visit", "week", "number")
    if heading.meaning in _WHO:
        return lower == upper or is_gap(lower) or read_heading(text_of(lower)).meaning in _WHEN
    return not any(map(str.isdigit, text_of(lower)))


def _tells(cell: Cell) -> bool:
    """`attended` and `no` read as headings too, but are more likely someone's record."""
    known = read_heading(text_of(cell)).meaning is not Meaning.IGNORED
    return is_date(cell) or (known and read_mark(cell) is None)
