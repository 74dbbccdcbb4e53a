"""A report's text and tables as the HTML that Qt lays out. Users' text is always escaped.

Most cells have attributes and no styles, which Qt reads several times as slowly.
"""

from __future__ import annotations

import html
import re
from collections.abc import Sequence

from ba_desktop.files.text import printable
from ba_desktop.report.colours import MUTED, NAVY, RULE, WASH
from ba_desktop.report.columns import Column
from ba_desktop.report.document import (
    TILES_ACROSS,
    Block,
    KeyFigure,
    KeyFigures,
    ReportTable,
    SmallPrint,
)

_TILE_GAP = 8
_WIDE_TABLE_COLUMNS = 8
_LETTER_POINTS, _FIGURE_LETTERS = 6, 14
_NO_TEXT = '<span style="font-size: 1px">&nbsp;</span>'
_GAP_CELL = f'<td width="{_TILE_GAP}">{_NO_TEXT}</td>'
_STRIPE = "#F6F8FA"
_LONG_WORD = re.compile(r"\S{24}(?=\S{6})")


def heading_html(title: str) -> str:
    style = f"font-size: 13px; font-weight: bold; color: {NAVY}; margin: 0 0 5px"
    return f'<p style="{style}">{_escaped(title)}</p>' if title else ""


def block_html(block: Block, width: float) -> str:
    """`width` is the room for it, in points."""
    match block:
        case str():
            return f'<p style="margin: 0">{_escaped(block)}</p>'
        case SmallPrint(text):
            return (
                f'<p style="margin: 3px 0 0; font-size: 9px; color: {MUTED}">{_escaped(text)}</p>'
            )
        case KeyFigures():
            return "".join(_tiles(figures, width) for figures in block.lines_of_tiles())
        case ReportTable():
            return table_html(block, [block.texts(row, stacked=True) for row in block.rows])
    raise TypeError(f"A {type(block).__name__} cannot stand beside another section.")


def table_html(table: ReportTable, rows: Sequence[Sequence[str]], first: int = 0) -> str:
    """The header, above the text of the rows from `first` on. A form has boxes, others stripes."""
    looks = [_cell_look(table, place) for place in range(len(table.columns))]
    titles = "".join(map(_title, table.columns, looks))
    lines = [f'<tr bgcolor="{WASH}" style="color: {NAVY}">{titles}</tr>']
    for number, texts in enumerate(rows):
        stripe = f' bgcolor="{_STRIPE}"' if number % 2 and not table.is_form else ""
        stripe += ' style="font-weight: bold"' if first + number in table.total_rows else ""
        lines.append(f"<tr{stripe}>{''.join(map(_cell, table.columns, looks, texts))}</tr>")
    style = f"font-size: {8 if len(table.columns) > _WIDE_TABLE_COLUMNS else 9}px"
    look = f'cellpadding="3" style="{style}"'
    if table.is_form:
        style += f"; border-collapse: collapse; border-style: solid; border-color: {RULE}"
        look = f'cellpadding="8" border="1" style="{style}"'
    return f'<table width="100%" cellspacing="0" {look}>{"".join(lines)}</table>'


def _cell_look(table: ReportTable, place: int) -> str:
    """Text that follows a figure is set off from it."""
    side = table.columns[place].format.side
    if side != "left":
        return f'align="{side}"'
    follows_figure = place and table.columns[place - 1].format.side == "right"
    return 'style="padding-left: 10px"' if follows_figure else ""


def _title(column: Column, look: str) -> str:
    """Qt sizes a column to its text, so one to write in is given its width."""
    width = f'width="{_LETTER_POINTS * column.width}"' if column.editable and column.width else ""
    is_text = column.format.side == "left"
    title = column.heading if is_text else column.stacked_heading(_FIGURE_LETTERS)
    return f'<td valign="bottom" {look} {width}><b>{_escaped(title)}</b></td>'


def _cell(column: Column, look: str, text: str) -> str:
    """Text wraps, and figures do not."""
    space = " " if column.format.side == "left" else "&nbsp;"
    return f"<td {look}>{_escaped(text).replace(' ', space)}</td>"


def _tiles(figures: Sequence[KeyFigure], width: float) -> str:
    """Labels, values and notes each have a row, so that they line up from tile to tile."""
    each, rows = int((width + _TILE_GAP) / len(figures)) - _TILE_GAP, []
    size = 15 if len(figures) <= TILES_ACROSS else 12
    for look, texts in (
        ("padding: 7px 7px 2px", [figure.label for figure in figures]),
        (
            f"padding: 0 7px; font-size: {size}px; font-weight: bold; color: {NAVY}",
            [figure.text for figure in figures],
        ),
        ("padding: 2px 7px 7px", [figure.note for figure in figures]),
    ):
        opening = f'<td width="{each}" bgcolor="{WASH}" style="{look}">'
        cells = (f"{opening}{_escaped(text) or _NO_TEXT}</td>" for text in texts)
        rows.append(f"<tr>{_GAP_CELL.join(cells)}</tr>")
    style = f"margin-bottom: 3px; font-size: 9px; color: {MUTED}"
    return f'<table cellspacing="0" style="{style}">{"".join(rows)}</table>'


def _escaped(text: str) -> str:
    """A very long word, such as a web address, gets places where a line may break."""
    lines = map(html.escape, map(printable, _LONG_WORD.sub("\\g<0>\u200b", text).split("\n")))
    return "<br>".join(lines)
