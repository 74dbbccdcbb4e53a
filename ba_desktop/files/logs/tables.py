"""Finding the tables in a sheet: their headers, their rows, and what is written above them."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import takewhile

import numpy as np

from ba_desktop.files.logs.amounts import is_gap, is_number
from ba_desktop.files.logs.answers import Meaning
from ba_desktop.files.logs.dates import find_date, is_date
from ba_desktop.files.logs.headings import read_heading
from ba_desktop.files.logs.quirks import Source, source_of, squashed
from ba_desktop.files.logs.sheet import Cell, Cells, Sheet, text_of
from ba_desktop.framework.arrays import Bools, Ints

_PREAMBLE_ROWS = 30
_SAMPLE_ROWS = 400
_WHO = {Meaning.PARTICIPANT, Meaning.NAME}
_WHEN = {Meaning.DATE, Meaning.START}


@dataclass(frozen=True, eq=False)
class Table:
    sheet: Sheet
    headings: list[Cell]
    """One for each column of the sheet. All are empty if the table has no header."""
    over: list[Cell]
    """The upper row of a header in two rows."""
    rows: Ints
    """Indices into the sheet, without the empty rows."""
    above: list[list[Cell]]
    """The filled cells of each line of its preamble."""
    header_row: int | None = None
    _cells: dict[int, Cells] = field(default_factory=dict, repr=False)

    @property
    def place(self) -> str:
        return self.sheet.place

    @cached_property
    def source(self) -> Source:
        return source_of(map(text_of, self.headings), self.sheet.origin.label)

    @cached_property
    def signature(self) -> str:
        """The same for next week's file. A digest, because a heading may be someone's name."""
        words = [squashed(find_date(one)[1]) for one in self.headings]
        named = "|".join(words).rstrip("|")
        if not named or self.vague:
            named += f"|{len(words)}|{re.sub('[0-9]', '', self.sheet.origin.stem)}"
        return hashlib.sha256(named.encode()).hexdigest()[:24]

    @property
    def vague(self) -> bool:
        """Whether the same headings could stand over something else, as `date,value` do."""
        return any(read_heading(text_of(one)).meaning is Meaning.VALUE for one in self.headings)

    @property
    def titles(self) -> list[str]:
        """What may say what the table holds or whose it is, nearest first."""
        lines = [text_of(line[0]) for line in reversed(self.above) if len(line) == 1]
        return [text for text in (*lines[:3], self.sheet.name, self.sheet.origin.stem) if text]

    def cells(self, column: int) -> Cells:
        if column not in self._cells:
            self._cells[column] = self.sheet.cells(self.rows, column)
        return self._cells[column]

    def sample(self, column: int) -> list[Cell]:
        """Filled cells from all down the column."""
        codes = self.sheet.codes[self.rows, column]
        codes = codes[codes > 0]
        spaced = codes[:: len(codes) // _SAMPLE_ROWS + 1].tolist()
        return [cell for code in spaced if not is_gap(cell := self.sheet.values[code])]

    def detail(self, *meanings: Meaning) -> str:
        """From a line such as `Participant: A01` in the preamble."""
        for line in reversed(self.above):
            parts = [p.strip(" #") for cell in line for p in re.split("[:=]", text_of(cell))]
            parts = [part for part in parts if part]
            for label, value in zip(parts[::2], parts[1::2], strict=False):
                heading = read_heading(label)
                if heading.meaning in meanings and not heading.says("unknown"):
                    return value
        return ""


def find_tables(sheet: Sheet) -> list[Table]:
    """A header that is only repeated, as on each page of a report, starts no new table."""
    pages: list[list[Table]] = []
    for table in _blocks(sheet):
        first = pages[-1][0] if pages else None
        alike = first and (table.headings, table.over) == (first.headings, first.over)
        if first and alike and table.above in ([], first.above):
            pages[-1].append(table)
        else:
            pages.append([table])
    return [replace(one[0], rows=np.concatenate([page.rows for page in one])) for one in pages]


def _blocks(sheet: Sheet) -> Iterator[Table]:
    filled = np.count_nonzero(sheet.codes, axis=1)
    comments = np.array([isinstance(value, str) and value[:1] == "#" for value in sheet.values])
    used = np.flatnonzero(filled)
    if not len(used):
        return
    numeric = np.array([is_number(value) for value in sheet.values])
    numbers = np.count_nonzero(numeric[sheet.codes], axis=1) > 0
    headers = _headers(sheet, np.flatnonzero((filled > 1) & ~numbers), filled)
    blank: list[Cell] = [""] * sheet.codes.shape[1]

    def lines(rows: Ints) -> list[list[Cell]]:
        return [[cell for cell in sheet.row(row) if cell != ""] for row in rows[-_PREAMBLE_ROWS:]]

    if not headers:
        first = next((row for row in used[:_PREAMBLE_ROWS] if _is_record(sheet, row)), None)
        if first is None:
            first = used[min(int(np.argmax(filled[used] > 1)) + 1, len(used) - 1)]
        before = used[used < first]
        if not (len(before) and filled[before[-1]] > 1 and not numbers[before[-1]]):
            yield Table(sheet, blank, blank, used[used >= first], lines(before))
            return
        headers = [int(before[-1])]

    preamble = used[used < headers[0]]
    stops = np.searchsorted(used, [*headers[1:], len(filled)])
    for header, stop in zip(headers, stops, strict=True):
        rows = used[np.searchsorted(used, header, "right") : stop]
        headings, over = sheet.row(header), blank
        if len(rows) and rows[0] == header + 1 and _continues_header(sheet, rows[0], numbers):
            headings, over, rows = sheet.row(rows[0]), headings, rows[1:]
        elif len(preamble) and preamble[-1] == header - 1 and _tops(sheet.row(header - 1)):
            over = sheet.row(header - 1)
        end = len(rows)
        while stop < len(used) and end and not _is_data(sheet, rows[end - 1], numbers, filled):
            end -= 1
        body = rows[:end]
        body = body[~(comments[sheet.codes[body, 0]] & (filled[body] == 1))]
        if len(body):
            yield Table(sheet, headings, over, body, lines(preamble), header)
        # A block of details can look like a small table, so the next table may look into it.
        details = end < _PREAMBLE_ROWS and not any(_is_record(sheet, row) for row in body)
        preamble = (
            np.r_[preamble, header, rows]
            if details and filled[body].max(initial=0) <= 2
            else rows[end:]
        )


def _headers(sheet: Sheet, candidates: Ints, filled: Ints) -> list[int]:
    """Among rows with no number in them."""
    telling, dated = np.zeros((2, len(sheet.values)), bool)
    for code in np.unique(sheet.codes[candidates]).tolist():
        value = sheet.values[code]
        dated[code] = is_date(value)
        if isinstance(value, str) and not value[:1].isdigit():
            telling[code] = read_heading(value).meaning is not Meaning.IGNORED
    after_gap = np.r_[True, filled[:-1] <= 1]
    likely = telling[sheet.codes[candidates]].any(axis=1) | after_gap[candidates]
    found: list[int] = []
    for row in candidates[likely & (candidates < len(filled) - 1)].tolist():
        # A date with another below it is a record's, whatever words stand beside it.
        at = np.flatnonzero(dated[sheet.codes[row]]).tolist()
        if any(is_date(sheet.values[sheet.codes[row + 1, column]]) for column in at):
            continue
        if _is_header(sheet.row(row)) or (not found and _heads_dates(sheet, row)):
            second_row = found and found[-1] == row - 1
            if second_row and sheet.codes[row, np.flatnonzero(sheet.codes[row - 1])[0]] == 0:
                continue
            found.append(row)
    return found


def _is_header(cells: list[Cell]) -> bool:
    texts = [cell for cell in cells if cell != ""]
    parts = [find_date(cell) for cell in texts]
    dated = sum(day is not None for day, _ in parts)
    headings = [read_heading(rest) for day, rest in parts if day is None]
    meanings = {one.meaning for one in headings} - {Meaning.IGNORED}
    sure = {one.meaning for one in headings if not one.says("unknown", "number")}
    labels = sum(text_of(cell).endswith(":") or ": " in text_of(cell) for cell in texts)
    if 0 < labels < len(texts) and text_of(texts[0]).endswith(":"):
        return False
    if dated:
        if sure & _WHEN:
            return dated > 1 and dated > len(headings)
        before = [read_heading(rest) for _, rest in takewhile(lambda p: p[0] is None, parts)]
        who = any(one.meaning in _WHO and not one.says("unknown") for one in before)
        return who or (dated > 1 and dated >= len(texts) - 1 > 2 and _ordered(parts))
    if labels == len(texts) and not text_of(texts[0]).endswith(":"):
        return False
    periods = sum(one.says("week", "visit", "day", "month") for one in headings)
    if sure & _WHO and periods > 1:
        return True
    return bool(sure & _WHEN) or (len(meanings) > 1 and bool(sure - {Meaning.IGNORED}))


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


def _is_record(sheet: Sheet, row: int) -> bool:
    cells = [cell for cell in sheet.row(row) if cell != ""]
    dates = sum(map(is_date, cells))
    return dates > 0 and any(text_of(c)[:1].isdigit() and not is_date(c) for c in cells)


def _is_data(sheet: Sheet, row: int, numbers: Bools, filled: Ints) -> bool:
    """Or else the row is part of the next table's preamble."""
    cells = [cell for cell in sheet.row(row) if cell != ""]
    first = read_heading(text_of(cells[0]))
    labelled = first.meaning is not Meaning.IGNORED and not first.says("number", "unknown")
    if filled[row] == 1 or (labelled and filled[row] == 2):
        return False
    return bool(numbers[row]) or any(text_of(cell)[:1].isdigit() for cell in cells)


def _continues_header(sheet: Sheet, row: int, numbers: Bools) -> bool:
    """Units under the headings, dates under `Session 1`, or `Weight` and `Steps` under dates."""
    pairs = [pair for pair in zip(sheet.row(row - 1), sheet.row(row), strict=True) if pair[1] != ""]
    if numbers[row] or not pairs:
        return False

    def fits(upper: Cell, lower: Cell) -> bool:
        heading = read_heading(text_of(upper))
        if is_date(lower):
            return heading.meaning not in _WHEN and heading.says("visit", "week", "number")
        below = read_heading(text_of(lower))
        if heading.meaning in _WHO:
            return lower == upper or is_gap(lower) or below.meaning in _WHEN
        return not any(map(str.isdigit, text_of(lower)))

    def tells(lower: Cell) -> bool:
        return is_date(lower) or read_heading(text_of(lower)).meaning is not Meaning.IGNORED

    return all(fits(*pair) for pair in pairs) and any(tells(lower) for _, lower in pairs)


def _tops(cells: list[Cell]) -> bool:
    """Whether the row above a header is group names, rather than a title."""
    return any(cell != "" for cell in cells[1:])
