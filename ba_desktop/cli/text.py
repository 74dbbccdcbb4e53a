"""A report as plain text, for the terminal. Charts are left out."""

from __future__ import annotations

from collections.abc import Sequence

from ba_desktop.files.text import letters_wide, printable
from ba_desktop.report.document import (
    Block,
    KeyFigures,
    Report,
    ReportTable,
    Section,
    SmallPrint,
    in_reading_order,
)


def report_text(report: Report) -> str:
    return sections_text([Section("", report.subtitle), *report.sections])


def sections_text(sections: Sequence[Section]) -> str:
    parts = []
    for section in in_reading_order(sections):
        if lines := [line for block in section.blocks for line in _lines(block)]:
            parts.append("\n".join(map(printable, filter(None, [section.title, *lines]))))
    return "\n\n".join(parts)


def _lines(block: Block) -> list[str]:
    match block:
        case str():
            return [block]
        case SmallPrint(text):
            return [text]
        case KeyFigures(figures):
            rows = [(figure.label, figure.text, figure.note) for figure in figures]
            return _aligned(rows, ["left"] * 3)
        case ReportTable(columns):
            titles = [column.heading for column in columns]
            sides = [column.format.side for column in columns]
            return _aligned([titles, *map(block.texts, block.rows)], sides)
    return []


def _aligned(rows: Sequence[Sequence[str]], sides: Sequence[str]) -> list[str]:
    widths = [max(map(letters_wide, column)) for column in zip(*rows, strict=True)]

    def padded(text: str, width: int, side: str) -> str:
        spaces = " " * (width - letters_wide(text))
        return spaces + text if side == "right" else text + spaces

    return ["  ".join(map(padded, row, widths, sides)).rstrip() for row in rows]
