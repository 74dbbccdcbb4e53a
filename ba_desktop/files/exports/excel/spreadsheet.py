"""A workbook being written, with real dates and numbers, and text that stays text."""

from __future__ import annotations

import io
import math
import re
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, time
from pathlib import Path
from typing import Any, NamedTuple

from xlsxwriter import Workbook

from ba_desktop.core.task import Task
from ba_desktop.files.exports.excel.native_charts import add_charts
from ba_desktop.files.exports.replacing import save_office_file
from ba_desktop.files.text import as_written, letters_wide, printable
from ba_desktop.report.charts import ReportChart
from ba_desktop.report.colours import MUTED, NAVY
from ba_desktop.report.columns import Cell, Column, Tone
from ba_desktop.report.document import (
    KeyFigures,
    Report,
    ReportTable,
    Section,
    SmallPrint,
    in_reading_order,
)
from ba_desktop.report.formats import TEXT

SUMMARY = "Summary"
EDITABLE = {"bg_color": "#FFF8DC", "border": 1, "border_color": "#D9D9D9"}
TONES: dict[Tone, dict[str, Any]] = {
    Tone.NEUTRAL: {"font_color": MUTED},
    Tone.INFO: {"bg_color": "#DCEBF7"},
    Tone.GOOD: {"bg_color": "#DFF3EA", "font_color": "#08704F"},
    Tone.WARNING: {"bg_color": "#FDEFD3", "font_color": "#8F5400"},
    Tone.DANGER: {"bg_color": "#FBE4E1", "font_color": "#B42B18"},
}
HEADER = {"bg_color": NAVY, "font_color": "white", "bold": True, "valign": "top"}
RULED = {"bottom": 1, "bottom_color": "#D9D9D9", "valign": "vcenter"}
_SUMMARY_WIDTHS = 52, 19, 14, 14, 14
_WIDEST_COLUMN, _PORTRAIT_WIDTH, _LANDSCAPE_WIDTH = 52, 125, 220
"""In letters."""
_LINE_POINTS = 15
_UNFILTERED_ROWS = 12
_LONGEST_SHEET_NAME, _LONGEST_FOOTER = 31, 80


class Formula(NamedTuple):
    text: str
    value: float | str
    """Stored with it, for viewers that do not recalculate."""


class Spreadsheet:
    """`footer` and `header` are printed on every page."""

    def __init__(self, footer: str = "", header: str = "") -> None:
        self._content = io.BytesIO()
        # In memory, or each sheet would pass through the temporary folder as plain text.
        self.book = Workbook(self._content, {"in_memory": True})
        self.book.set_properties({"author": "BA Desktop"})
        self._footer, self._header = _margin_text(footer), _margin_text(header)
        self._styles: dict[tuple[tuple[str, Any], ...], Any] = {}
        self._widths: dict[str, Sequence[float]] = {}
        self.values: dict[str, list[list[Any]]] = {}
        """What each table's sheet holds, by the sheet's name."""

    def save(self, path: Path | str, task: Task | None = None) -> Path | None:
        """If that replaces an edited workbook, a copy is kept, and its path is returned."""
        self.book.close()
        return save_office_file(self._content.getvalue(), Path(path), task)

    def style(self, **properties: Any) -> Any:
        key = tuple(properties.items())
        if key not in self._styles:
            self._styles[key] = self.book.add_format(properties)
        return self._styles[key]

    def add_report(self, report: Report) -> None:
        """A first sheet, a sheet for each section that asks for one, and one for any charts."""
        sheet = self.add_page(SUMMARY, _SUMMARY_WIDTHS)
        row = self.add_line(sheet, 0, report.header or report.title, 18, font_color=NAVY, bold=True)
        for text in (report.subtitle, report.footer):
            row = self.add_line(sheet, row, text, **TONES[Tone.NEUTRAL])
        charts = []
        for section in in_reading_order(report.sections):
            row = self._add_section(sheet, row, section)
            charts += [(section.title, b) for b in section.blocks if isinstance(b, ReportChart)]
        if charts:
            add_charts(self.book, self._add_sheet("Charts", _LANDSCAPE_WIDTH - 1), charts)

    def add_table(self, name: str, table: ReportTable, remark: str = "") -> Any:
        """Add a sheet that holds one table, under a header that stays in view and on every page.

        `remark` is printed at the top of each page.
        """
        columns, rows = _with_ends(table)
        widths = [_width(column, own) for column, *own in zip(columns, *rows, strict=True)]
        sheet = self._add_sheet(name, sum(widths), remark)
        for place, (column, width) in enumerate(zip(columns, widths, strict=True)):
            sheet.set_column(place, place, width, self.style(num_format=column.format.excel))
        self.values[name] = self._write_table(sheet, 0, columns, rows)
        height = row_height(zip((column.heading for column in columns), widths, strict=True))
        if table.is_form or len(rows) > _UNFILTERED_ROWS:
            sheet.autofilter(0, 0, len(rows), len(columns) - 1)
            height += _LINE_POINTS  # The filter buttons get a line to themselves.
        sheet.set_row(0, height)
        for number, cells in enumerate(rows, start=1):  # LibreOffice would not fit the rows.
            if wrapped := [(c.text, w) for c, w in zip(cells, widths, strict=True) if _wraps(c)]:
                sheet.set_row(number, row_height(wrapped))
        sheet.freeze_panes(1, table.key_columns)
        sheet.repeat_rows(0)
        if table.key_columns:
            sheet.repeat_columns(0, table.key_columns - 1)
        return sheet

    def add_page(self, name: str, widths: Sequence[float]) -> Any:
        """Add an empty sheet with no gridlines, whose columns are this many letters wide."""
        sheet = self._add_sheet(name, sum(widths))
        sheet.hide_gridlines(2)
        for place, width in enumerate(widths):
            sheet.set_column(place, place, width)
        self._widths[sheet.name] = widths
        return sheet

    def add_hidden_text(self, name: str, lines: Iterable[str]) -> None:
        """On a sheet that Excel's menus do not offer to show."""
        sheet = self.book.add_worksheet(name)
        sheet.very_hidden()
        for row, line in enumerate(lines):
            sheet.write_string(row, 0, line)

    def _add_sheet(self, name: str, width: float, remark: str = "") -> Any:
        """It prints on as few pages across as keep `width` letters readable."""
        name = re.sub(r"[][:*?/\\]", " ", name)[:_LONGEST_SHEET_NAME]
        sheet = self.book.add_worksheet(name)
        sheet.fit_to_pages(int(width // _LANDSCAPE_WIDTH) + 1, 0)
        if width > _PORTRAIT_WIDTH:
            sheet.set_landscape()
        sheet.set_margins(0.5, 0.5, 0.75, 0.7)
        sheet.set_header(f"&L&B&A&C{_margin_text(remark)}&R{self._header}")
        sheet.set_footer(f"&L{self._footer}&RPage &P of &N")
        return sheet

    def _add_section(self, sheet: Any, row: int, section: Section) -> int:
        """Write it from `row` of the first sheet, and return the next free row."""
        blocks = [block for block in section.blocks if not isinstance(block, ReportChart)]
        if section.own_sheet:
            for table in [block for block in blocks if isinstance(block, ReportTable)]:
                self.add_table(section.title, table)
                blocks.remove(table)
        if blocks:
            row = self.add_line(sheet, row + 1, section.title, 13, font_color=NAVY, bold=True)
        for block in blocks:
            match block:
                case str():
                    row = self.add_line(sheet, row, block)
                case SmallPrint(text):
                    row = self.add_line(sheet, row, text, **TONES[Tone.NEUTRAL])
                case KeyFigures(figures):
                    for label, value, format, note in figures:
                        self._write(sheet, row, 0, Cell(label), Column(""))
                        self._write(
                            sheet, row, 1, Cell.of(value, format), Column("", format=format)
                        )
                        put(sheet, row, 2, note, self.style(indent=1, **TONES[Tone.NEUTRAL]))
                        row += 1
                case ReportTable():
                    row += len(self._write_table(sheet, row, *_with_ends(block)))
        return row

    def add_line(self, sheet: Any, row: int, text: str, size: float = 11, **look: Any) -> int:
        """Text across the whole page. Excel does not fit a merged row to its text, so this does."""
        if not text:
            return row
        style, scale = self.style(font_size=size, text_wrap=True, valign="top", **look), size / 11
        widths = self._widths[sheet.name]
        sheet.merge_range(row, 0, row, len(widths) - 1, "", style)
        put(sheet, row, 0, text, style)
        sheet.set_row(row, scale * row_height([(text, sum(widths) / scale)]))
        return row + 1

    def _write_table(
        self, sheet: Any, top: int, columns: Sequence[Column], rows: Sequence[Sequence[Cell]]
    ) -> list[list[Any]]:
        """Returns the values that were written, the header's first."""
        for place, column in enumerate(columns):
            look = HEADER | _aligned(column) | {"text_wrap": True}
            if isinstance(column.title, date):
                look["num_format"] = "d mmm"
            put(sheet, top, place, column.title, self.style(**look))
        return [[column.title for column in columns]] + [
            [self._write(sheet, row, at, cell, columns[at]) for at, cell in enumerate(cells)]
            for row, cells in enumerate(rows, start=top + 1)
        ]

    def _write(self, sheet: Any, row: int, place: int, cell: Cell, column: Column) -> Any:
        format = cell.format or column.format
        value = cell.text if cell.value is None or format is TEXT else cell.value
        look = RULED | _aligned(column) | {"num_format": format.excel}
        look["text_wrap"] = _wraps(cell)
        look |= EDITABLE if column.editable else TONES[cell.tone] if cell.tone else {}
        put(sheet, row, place, value, self.style(**look))
        return None if value == "" else value


def put(sheet: Any, row: int, place: int, value: Any, style: Any) -> None:
    """Fill a cell. Text is never taken for a formula, a link or markup."""
    if isinstance(value, Formula):
        sheet.write_formula(row, place, value.text, style, value.value)
    elif isinstance(value, time):
        sheet.write_datetime(row, place, value.replace(tzinfo=None), style)
    elif isinstance(value, date):
        sheet.write_datetime(row, place, value, style)
    elif value == "" or not (isinstance(value, str) or math.isfinite(value)):
        sheet.write_blank(row, place, None, style)
    elif not isinstance(value, str):
        sheet.write_number(row, place, value, style)
    elif (text := as_written(value)).startswith("<r>"):
        # XlsxWriter would copy this text into the file as its own markup for rich text.
        sheet.write_rich_string(row, place, text[0], text[1], text[2:], style)
    else:
        sheet.write_string(row, place, text, style)


def _with_ends(table: ReportTable) -> tuple[list[Column], list[tuple[Cell, ...]]]:
    """The columns and rows, where a column of ranges is followed by their low and high ends."""
    filled: list[tuple[Column, list[Cell]]] = []
    for column in table.columns:
        cells = [column.cell(row) for row in table.rows] + [Cell()] * table.blank_rows
        if not any(cell.ends for cell in cells):
            filled.append((column, cells))
            continue
        for name, end in (("", None), (": low", 0), (": high", 1)):
            values = [c.value if end is None else c.ends and c.ends[end] for c in cells]
            own = [Cell.of(v, column.format, c.tone) for v, c in zip(values, cells, strict=True)]
            filled.append((replace(column, title=column.heading + name), own))
    return [column for column, _ in filled], list(zip(*(cells for _, cells in filled), strict=True))


def _wraps(cell: Cell) -> bool:
    return "\n" in cell.text or letters_wide(cell.text) > _WIDEST_COLUMN - 4


def _aligned(column: Column) -> dict[str, Any]:
    side = column.format.side
    return {"align": side, "indent": int(side == "left")}


def _width(column: Column, cells: Sequence[Cell]) -> float:
    """Wide enough for each word of the title and each line of text, within reason."""
    lines = {line for cell in cells for line in cell.text.splitlines()}
    longest = max(map(letters_wide, [*lines, *column.heading.split()]), default=0)
    least = column.width if column.editable else min(len(column.heading) / 2, 16)
    return min(max(longest + 4, least + 2), _WIDEST_COLUMN)


def row_height(texts: Iterable[tuple[str, float]]) -> float:
    """A row's height in points, for its wrapped texts, each with its width in letters."""

    def lines(text: str, width: float) -> int:
        narrowed = (width - 2) * len(text) / max(letters_wide(text), 1)
        return max(len(textwrap.wrap(text, max(int(narrowed), 1))), 1)

    counts = (sum(lines(part, width) for part in text.split("\n")) for text, width in texts)
    return 3 + _LINE_POINTS * max(counts)


def _margin_text(text: str) -> str:
    """In a header or footer a lone & begins a command, and &G asks for a picture."""
    return printable(text)[:_LONGEST_FOOTER].replace("&", "&&").replace("&G", "& G")
