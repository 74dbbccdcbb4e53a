"""Finding the tables in a sheet: their headers, their rows, and what is written above them."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ba_desktop.core.arrays import Ints
from ba_desktop.files.logs.amounts import is_gap
from ba_desktop.files.logs.answers import Meaning
from ba_desktop.files.logs.dates import find_date
from ba_desktop.files.logs.headings import read_heading
from ba_desktop.files.logs.sheet import Cell, Cells, Sheet, text_of
from ba_desktop.files.logs.tables.lines import PREAMBLE_ROWS, Lines
from ba_desktop.files.logs.tables.vendors import Vendor, source_of, squashed

_SAMPLE_ROWS = 400
_LEGEND_ROWS, _LONGEST_LEGEND = 8, 400
_CODE = re.compile(r"(?<![^\s(,;:])([^\s(,;:=]{1,3}) ?= ?([^,;.()=|]+?)(?=$|[,;.()|]| \S{1,3} ?=)")


@dataclass(frozen=True, eq=False)
class LogTable:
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

    @property
    def headed(self) -> bool:
        return any(self.headings)

    @cached_property
    def source(self) -> Vendor:
        return source_of(map(text_of, self.headings), self.sheet.origin.label)

    @cached_property
    def signature(self) -> str:
        """The same for next week's file. A digest, because a heading may be someone's name."""
        words = [squashed(find_date(heading)[1]) for heading in self.headings]
        named = "|".join(words).rstrip("|")
        if not named or self.vague:
            named += f"|{len(words)}|{re.sub('[0-9]', '', self.sheet.origin.stem)}"
        return hashlib.sha256(named.encode()).hexdigest()[:24]

    @property
    def vague(self) -> bool:
        """Whether the same headings could stand over something else, as `date,value` do."""
        return any(
            read_heading(text_of(heading)).meaning is Meaning.VALUE for heading in self.headings
        )

    @property
    def titles(self) -> list[str]:
        """What may say what the table holds or whose it is, nearest first."""
        lines = [text_of(line[0]) for line in reversed(self.above) if len(line) == 1]
        return [text for text in (*lines[:3], self.sheet.name, self.sheet.origin.stem) if text]

    @cached_property
    def _legend(self) -> dict[str, str]:
        """What each code stands for, from a line such as `P = present; L = late`."""
        used = np.flatnonzero(self.sheet.codes.any(axis=1))
        ends = np.union1d(used[:_LEGEND_ROWS], used[-_LEGEND_ROWS:]).tolist()
        texts = (cell for row in ends for cell in self.sheet.row(row) if isinstance(cell, str))
        pairs = (pair for text in texts for pair in _CODE.findall(text[:_LONGEST_LEGEND]))
        return {code.casefold(): words.strip() for code, words in pairs}

    @cached_property
    def start(self) -> Cell | None:
        """From a line such as `Start date: 14 January 2025` in the preamble."""
        for line in reversed(self.above):
            for label, cell in zip(["", *line], line, strict=False):
                day, rest = find_date(cell)
                heading = read_heading(rest or text_of(label))
                if day is not None and heading.says("start") and not heading.says("late"):
                    return day
        return None

    def spelt_out(self, cell: Cell) -> Cell:
        """A mark in a register, as the words that the sheet's legend gives for it."""
        return self._legend.get(text_of(cell).casefold(), cell)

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


def find_tables(sheet: Sheet) -> list[LogTable]:
    """A header that is only repeated, as on each page of a report, starts no new table."""
    if sheet.tags:
        rows = np.flatnonzero(sheet.codes.any(axis=1))
        return [LogTable(sheet, list(sheet.tags), [""] * len(sheet.tags), rows, [])]
    pages: list[list[LogTable]] = []
    for table in _blocks(sheet) if sheet.codes.any() else ():
        first = pages[-1][0] if pages else None
        alike = first and (table.headings, table.over) == (first.headings, first.over)
        if first and alike and table.above in ([], first.above):
            pages[-1].append(table)
        else:
            pages.append([table])
    return [
        replace(alike_pages[0], rows=np.concatenate([page.rows for page in alike_pages]))
        for alike_pages in pages
    ]


def _blocks(sheet: Sheet) -> Iterator[LogTable]:
    lines = Lines(sheet)
    used, headers = lines.used, lines.headers()
    blank: list[Cell] = [""] * sheet.codes.shape[1]

    def above(rows: Ints) -> list[list[Cell]]:
        return [lines.cells(row) for row in rows[-PREAMBLE_ROWS:]]

    preamble = used[used < headers[0]] if headers else used
    if len(preamble) and (not headers or sum(map(lines.is_record, preamble[:PREAMBLE_ROWS])) > 3):
        first = lines.first_record() or 0
        if len(body := lines.without_comments(preamble[preamble >= first])):
            yield LogTable(sheet, blank, blank, body, above(preamble[preamble < first]))

    stops = np.searchsorted(used, [*headers[1:], len(sheet.codes)])
    for header, stop in zip(headers, stops, strict=False):
        rows = used[np.searchsorted(used, header, "right") : stop]
        headings, over = sheet.row(header), blank
        if len(rows) and rows[0] == header + 1 and lines.continues_header(header + 1):
            headings, over, rows = sheet.row(header + 1), headings, rows[1:]
        elif header - 1 in preamble[-1:] and sheet.codes[header - 1, 1:].any():
            over = sheet.row(header - 1)
        end = len(rows)
        while stop < len(used) and end and lines.may_be_preamble(rows[end - 1]):
            end -= 1
        if len(body := lines.without_comments(rows[:end])):
            yield LogTable(sheet, headings, over, body, above(preamble), header)
        # A block of details can look like a small table, so the next table may look into it.
        narrow = end < PREAMBLE_ROWS and lines.filled[body].max(initial=0) <= 2
        details = narrow and not any(map(lines.is_record, body))
        preamble = np.r_[preamble, header, rows] if details else rows[end:]
