"""A report's text and tables as the HTML that Qt lays out. Users' text is always escaped.

Cells use attributes and not styles, which Qt reads several times as slowly.
"""

from __future__ import annotations

import html
import re
from collections.abc import Sequence

from ba_desktop.files.exports.pdf.lettering import MUTED, NAVY, RULE, WASH
from ba_desktop.files.text import printable
from ba_desktop.report.columns import Column
from ba_desktop.report.document import Block, KeyFigure, KeyFigures, ReportTable, SmallPrint

_TILES_ACROSS, _TILE_GAP = 4, 8
_WIDE_TABLE_COLUMNS = 8
_LETTER_POINTS, _FIGURE_LETTERS = 6, 10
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
        case KeyFigures(figures):
            # A last figure joins the line before, and does not stand alone.
            across = _TILES_ACROSS + (len(figures) % _TILES_ACROSS == 1)
            starts = range(0, len(figures), across)
            return "".join(_tiles(figures[start : start + across], width) for start in starts)
        case ReportTable():
            return table_html(block, [block.texts(row, stacked=True) for row in block.rows])
    raise TypeError(f"A {type(block).__name__} cannot stand beside another section.")


def table_html(table: ReportTable, rows: Sequence[Sequence[str]]) -> str:
    """The table's header above these rows of text. A form has boxes, and others have stripes."""
    style = f"font-size: {8 if len(table.columns) > _WIDE_TABLE_COLUMNS else 9}px"
    look = f'cellpadding="3" style="{style}"'
    if table.is_form:
        style += f"; border-collapse: collapse; border-style: solid; border-color: {RULE}"
        look = f'cellpadding="8" border="0.6" style="{style}"'
    lines = [
        f'<tr bgcolor="{WASH}" style="color: {NAVY}">{"".join(map(_title, table.columns))}</tr>'
    ]
    for number, texts in enumerate(rows):
        stripe = f' bgcolor="{_STRIPE}"' if number % 2 and not table.is_form else ""
        lines.append(f"<tr{stripe}>{''.join(map(_cell, table.columns, texts))}</tr>")
    return f'<table width="100%" cellspacing="0" {look}>{"".join(lines)}</table>'


def _title(column: Column) -> str:
    """Qt sizes a column to its text, so one to write in is given its width."""
    width = f'width="{_LETTER_POINTS * column.width}"' if column.editable and column.width else ""
    side = column.format.side
    title = column.heading if side == "left" else column.stacked_heading(_FIGURE_LETTERS)
    return f'<th align="{side}" valign="bottom" {width}>{_escaped(title)}</th>'


def _cell(column: Column, text: str) -> str:
    """Text wraps, and figures do not."""
    if column.format.side == "left":
        return f"<td>{_escaped(text)}</td>"
    return f'<td align="{column.format.side}">{_escaped(text).replace(" ", "&nbsp;")}</td>'


def _tiles(figures: Sequence[KeyFigure], width: float) -> str:
    each, tiles = int((width + _TILE_GAP) / len(figures)) - _TILE_GAP, []
    for figure in figures:
        value = f'<b style="font-size: 15px; color: {NAVY}">{_escaped(figure.text)}</b>'
        lines = filter(None, [_escaped(figure.label), value, _escaped(figure.note)])
        text = "".join(f'<p style="margin: 0 0 3px">{line}</p>' for line in lines)
        tiles.append(f'<td width="{each}" bgcolor="{WASH}" style="padding: 7px">{text}</td>')
    row = f'<td width="{_TILE_GAP}"></td>'.join(tiles)
    style = f"margin-bottom: 3px; font-size: 9px; color: {MUTED}"
    return f'<table cellspacing="0" style="{style}"><tr>{row}</tr></table>'


def _escaped(text: str) -> str:
    """A very long word, such as a web address, gets places where a line may break."""
    lines = map(html.escape, map(printable, _LONG_WORD.sub("\\g<0>\u200b", text).split("\n")))
    return "<br>".join(lines)
