"""Formatted tables in Excel workbooks, with real dates and numbers, and text that stays text."""

from __future__ import annotations

import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from ba_desktop.files.atomic import write_atomically

TEXT = "@"
DATE = "ddd d mmm yyyy"
WHOLE = "#,##0"
TENTHS = "0.0"
PERCENT = "0%"


@dataclass(frozen=True)
class Column:
    title: str
    number_format: str = "General"
    width: float = 14


def new_workbook() -> Workbook:
    book = Workbook()
    book.remove(book.active)
    return book


def add_table(
    book: Workbook, title: str, columns: Sequence[Column], rows: Iterable[Sequence[Any]]
) -> Any:
    """Add a sheet that holds one table, under a header that stays in view and on every page."""
    sheet = book.create_sheet(title)
    for place, column in enumerate(columns, start=1):
        cell = put(sheet, 1, place, column.title)
        cell.font = Font(bold=True, color="FFFFFF")
        cell.fill = PatternFill("solid", fgColor="1F4E79")
        side = "left" if column.number_format == TEXT else "right"
        cell.alignment = Alignment(wrap_text=True, vertical="center", horizontal=side)
        dimensions = sheet.column_dimensions[get_column_letter(place)]
        dimensions.width, dimensions.number_format = column.width, column.number_format
    for number, row in enumerate(rows, start=2):
        for place, (column, value) in enumerate(zip(columns, row, strict=True), start=1):
            if value is not None:
                put(sheet, number, place, value).number_format = column.number_format
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.fitToHeight = 0
    return sheet


def put(sheet: Any, row: int, column: int, value: Any) -> Any:
    """Fill a cell. Text is never taken for a formula or an error."""
    if not isinstance(value, str):
        return sheet.cell(row, column, value)
    cell = sheet.cell(row, column, ILLEGAL_CHARACTERS_RE.sub(" ", value))
    cell.data_type = "s"
    return cell


def save_workbook(book: Workbook, path: Path | str) -> None:
    content = io.BytesIO()
    book.save(content)
    write_atomically(Path(path), content.getvalue())
