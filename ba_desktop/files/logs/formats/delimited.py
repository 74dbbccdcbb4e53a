"""CSV and its relations, with whichever separator makes the most sense of the cells."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice

from ba_desktop.core.errors import InputError
from ba_desktop.files.logs import limits
from ba_desktop.files.logs.amounts import is_number
from ba_desktop.files.logs.dates import is_date
from ba_desktop.files.logs.formats.spread import CellAllowance
from ba_desktop.files.logs.sheet import Origin, Sheet

SPACES = " "
_SEPARATORS = "\t;,|"
_SAMPLE_LINES = 60
_TWO_NUMBERS = re.compile(r".{6,80}[\s;,|]\d")
_GAP = re.compile(r"\s+(?![(\[]|(?:kg|lbs?|[ap]m)\b)", re.I)


def read_delimited(text: str, origin: Origin, name: str = "") -> Sheet:
    limits.check_grid(origin.label, text.count("\n"))
    text = text.replace("\0", "")
    separator = _separator(text)
    try:
        sheet = Sheet.of(origin, name, _rows(text, separator), separator)
    except csv.Error:
        # A stray quote would swallow the lines after it, so each line is read on its own.
        sheet = Sheet.of(origin, name, _line_by_line(_lines(text), separator), separator)
    CellAllowance(len(text)).take(sheet.place, *sheet.codes.shape)
    return sheet if name else split_again(sheet)


def split_again(sheet: Sheet) -> Sheet:
    """A spreadsheet that expects another separator puts each whole line in the first column."""
    if not sheet.codes.size or sheet.codes[:, 1:].any():
        return sheet
    lines = [str(sheet.values[code]) for code in sheet.codes[:, 0].tolist()]
    text = "\n".join(lines)
    separator = _separator(text)
    if separator == SPACES or text.count(separator) < len(lines) / 2:
        return sheet
    split = Sheet.of(sheet.origin, sheet.name, _line_by_line(lines, separator), separator)
    CellAllowance(len(text)).take(split.place, *split.codes.shape)
    return split


def _lines(text: str) -> Iterator[str]:
    return io.StringIO(text, newline="")


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    if separator == SPACES:
        return _line_by_line(_lines(text), separator)
    rows = csv.reader(_lines(text), delimiter=separator, skipinitialspace=True, strict=True)
    return (row if len(row) > 2 or any(row[1:]) else _retyped(row) for row in rows)


def _retyped(row: list[str]) -> list[str]:
    """In a file that is kept by hand, some lines have spaces or another mark for the separator."""
    for separator in (*_SEPARATORS, SPACES) if row and _TWO_NUMBERS.match(row[0]) else ():
        cells = [cell.strip() for cell in next(_line_by_line(row[:1], separator))]
        dated = any(map(is_date, cells[:2])) and not cells[0].startswith("#")
        if dated and any(is_number(c) and not is_date(c) for c in cells[1:]):
            return cells
    return row


def _line_by_line(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    for line in lines:
        if separator == SPACES:
            yield _GAP.split(line.strip())
            continue
        try:
            yield next(
                csv.reader([line.rstrip("\r\n")], delimiter=separator, skipinitialspace=True)
            )
        except csv.Error:
            raise InputError(
                "It has a line too long to be a log's. Is it the right file?"
            ) from None


def _separator(text: str) -> str:
    start = text[:200_000]
    if hint := re.match(r'"?sep=([\t;,|])', start, re.I):
        return hint[1]
    lines = [line[:2000] for line in islice(_lines(start), _SAMPLE_LINES)]

    def sense(separator: str) -> tuple[int, int]:
        rows = [row for row in _line_by_line(lines, separator) if len(row) > 1]
        cells = [cell.strip() for row in rows for cell in row[:20]]
        values = sum(is_number(cell) or 2 * is_date(cell) for cell in cells)
        return values - sum("\t" in cell or ";" in cell for cell in cells), len(rows)

    present = [separator for separator in _SEPARATORS if any(separator in line for line in lines)]
    best = max(present, key=sense) if len(present) > 1 else "".join(present)
    return SPACES if _spaced(lines, best) else best or ","


def _spaced(lines: list[str], rival: str) -> bool:
    """In `2025-03-05 82,5` the comma is a decimal mark, and the space parts the cells."""
    dated = [line for line in lines if any(map(is_date, _GAP.split(line.strip())))]
    if 2 * len(dated) <= sum(any(map(str.isdigit, line)) for line in lines):
        return False
    if rival != ",":
        return not rival or 2 * sum(rival in line for line in dated) < len(dated)
    cells = (cell.strip() for row in _line_by_line(dated, rival) if len(row) > 1 for cell in row)
    only_decimal = not any(re.search(r"\D,|,\D|,\d{3}", line) for line in dated)
    return only_decimal and not any(map(is_date, cells))
