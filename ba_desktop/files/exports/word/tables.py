"""A report's tables and key figures as Word tables. Lengths are in points."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from docx.document import Document
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT, WD_TABLE_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.shared import Pt
from docx.table import Table, _Row

from ba_desktop.files.text import as_written, letters_wide
from ba_desktop.report.document import KeyFigure, ReportTable

_LETTER_WIDTH, _CELL_MARGINS, _WIDEST_WORD = 5.3, 12, 125
_UNUSUAL_WIDTHS = dict.fromkeys("fijlrtI.,:;/() ", 0.55) | dict.fromkeys("mwMW%", 1.6)
"""As multiples of an ordinary letter's width."""
_BOLD_WIDTH = 1.1
_FORM_ROW_HEIGHT = 26
_ROWS_KEPT_TOGETHER = 8
"""A table starts on a new page if fewer of its rows would fit on this one."""


def add_table(document: Document, table: ReportTable, room: float) -> None:
    """Rows are never split, and each page repeats the header."""
    rows = [table.texts(row, stacked=True) for row in table.rows]
    rows += [[""] * len(table.columns)] * table.blank_rows
    headings = [column.heading for column in table.columns]
    sides = [WD_ALIGN_PARAGRAPH.from_xml(column.format.side) for column in table.columns]
    widths, scale = _widths(table, rows, room)
    grid = _add_grid(document, "Report Form" if table.is_form else "Report Table", widths)
    heading_style, text_style = document.styles["Table Heading"], document.styles["Table Text"]
    for number, texts in enumerate([headings, *rows]):
        style = text_style if number else heading_style
        row = _add_row(grid, texts, style.style_id, number < min(len(rows), _ROWS_KEPT_TOGETHER))
        if not number:
            row._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
        elif table.is_form:
            row.height = Pt(_FORM_ROW_HEIGHT)
        for cell, side in zip(row.cells, sides, strict=True):
            paragraph = cell.paragraphs[0]
            paragraph.alignment = side
            if not number:
                cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.BOTTOM
            if number - 1 in table.total_rows:
                paragraph.runs[0].bold = True
            if scale < 1:
                paragraph.runs[0].font.size = Pt(max(int(2 * scale * style.font.size.pt) / 2, 6))
    document.add_paragraph(style="After Table")


def add_tiles(document: Document, figures: Sequence[KeyFigure], room: float) -> None:
    """Labels, values and notes each have a row, so that they line up from tile to tile."""
    grid = _add_grid(document, "Key Figures", [room / len(figures)] * len(figures))
    for name, texts in (
        ("Figure Label", [figure.label for figure in figures]),
        ("Figure Value", [figure.text for figure in figures]),
        ("Figure Note", [figure.note for figure in figures]),
    ):
        if any(texts):
            _add_row(grid, texts, document.styles[name].style_id, name != "Figure Note")
    document.add_paragraph(style="After Table")


def _add_grid(document: Document, style: str, widths: Sequence[float]) -> Table:
    grid = document.add_table(0, len(widths), style)
    grid.autofit, grid.alignment = False, WD_TABLE_ALIGNMENT.CENTER
    for column, width in zip(grid.columns, widths, strict=True):
        column.width = Pt(width)
    return grid


def _add_row(grid: Table, texts: Sequence[str], style_id: str, keep_with_next: bool) -> _Row:
    row = grid.add_row()
    row._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
    for cell, text in zip(row.cells, texts, strict=True):
        paragraph = cell.paragraphs[0]
        paragraph._p.style = style_id  # Setting it by name would search the styles for each cell.
        paragraph.paragraph_format.keep_with_next = keep_with_next or None
        paragraph.add_run(as_written(text))
    return row


def _widths(table: ReportTable, rows: list[list[str]], room: float) -> tuple[list[float], float]:
    """Each column's width, and the scale for the letters, which is under 1 if they would not fit.

    A column needs room for its longest word or figure. The rest goes to those that would wrap.
    """
    least, most = [], []
    for column, *texts in zip(table.columns, *rows, strict=True):
        lines = [line for text in texts for line in text.split("\n")]
        unbroken = " ".join(lines).split() if column.format.side == "left" else lines
        word = max(_widest(unbroken), _BOLD_WIDTH * _widest(column.heading.split()))
        to_write_in = _LETTER_WIDTH * column.width if column.editable else 0
        least.append(max(min(word, _WIDEST_WORD), to_write_in, _LETTER_WIDTH))
        most.append(max(least[-1], _widest(lines), _BOLD_WIDTH * _widest([column.heading])))
    needed, wanted = np.array([least, most])
    room -= _CELL_MARGINS * len(least)
    spare, shortfall = room - needed.sum(), wanted - needed
    if spare <= 0:
        widths = needed
    elif spare < shortfall.sum():
        widths = needed + spare * shortfall / shortfall.sum()
    else:
        widths = wanted
    return (_CELL_MARGINS + widths * room / widths.sum()).tolist(), room / needed.sum()


def _widest(texts: Sequence[str]) -> float:
    letters = (sum(_UNUSUAL_WIDTHS.get(c) or letters_wide(c) for c in text) for text in texts)
    return _LETTER_WIDTH * max(letters, default=0)
