"""A report, its sections, and what a section can hold."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ba_desktop.report.charts import ReportChart
from ba_desktop.report.columns import Cell, Column
from ba_desktop.report.formats import WHOLE, Format

TILES_ACROSS = 4


class SmallPrint(NamedTuple):
    """A paragraph in small print. An ordinary paragraph is a plain string."""

    text: str


class KeyFigure(NamedTuple):
    label: str
    value: Any
    format: Format = WHOLE
    note: str = ""

    @property
    def text(self) -> str:
        return Cell.of(self.value, self.format).text or "–"


class KeyFigures(NamedTuple):
    """Tiles on paper, and a line each elsewhere."""

    figures: Sequence[KeyFigure]

    def lines_of_tiles(self) -> list[Sequence[KeyFigure]]:
        """A last figure joins the line before, and does not stand alone."""
        total = len(self.figures)
        across = TILES_ACROSS + 1 if total % TILES_ACROSS == 1 else TILES_ACROSS
        return [self.figures[start : start + across] for start in range(0, total, across)]


@dataclass(frozen=True)
class ReportTable:
    columns: Sequence[Column]
    rows: Sequence[Any]
    """Whatever the columns take their values from."""
    key_columns: int = 1
    """How many columns say what a row is about. Excel keeps them in view."""
    blank_rows: int = 0
    """Empty rows to write in. On paper, those that would start a new page are left out."""
    total_rows: Collection[int] = ()
    """The places of the rows that are totals, which are printed in bold."""

    @property
    def is_form(self) -> bool:
        return any(column.editable for column in self.columns)

    def cells(self, row: Any) -> list[Cell]:
        return [column.cell(row) for column in self.columns]

    def texts(self, row: Any, stacked: bool = False) -> list[str]:
        """A missing figure is shown as a dash. `stacked` puts ranges on lines of their own."""
        return [
            (cell.stacked_text if stacked else cell.text)
            or ("" if column.format.side == "left" or column.editable else "–")
            for column, cell in zip(self.columns, self.cells(row), strict=True)
        ]


class SideBySide(NamedTuple):
    """Short sections that stand beside each other on paper, and one after another elsewhere."""

    sections: Sequence[Section]


Block = str | SmallPrint | KeyFigures | ReportTable | ReportChart | SideBySide


class Section:
    """A heading, which may be empty, and what stands under it. Empty blocks are left out.

    With `own_sheet`, a workbook gives the section's table a sheet that is named after the section.
    Everything else goes on the workbook's first sheet.
    """

    def __init__(self, title: str, *blocks: Block | None, own_sheet: bool = False) -> None:
        self.title, self.own_sheet = title, own_sheet
        self.blocks = [block for block in blocks if block and not _is_empty(block)]


def table_section(title: str, table: ReportTable, note: str = "") -> Section:
    """A table with a note under it. In a workbook it has a sheet of its own."""
    return Section(title, table, SmallPrint(note), own_sheet=True)


def in_reading_order(sections: Iterable[Section]) -> Iterator[Section]:
    """For outputs that cannot put sections side by side: those come after their parent."""
    for section in sections:
        yield section
        for block in section.blocks:
            if isinstance(block, SideBySide):
                yield from block.sections


def _is_empty(block: Block) -> bool:
    if isinstance(block, ReportTable):
        return not (block.rows or block.blank_rows)
    return isinstance(block, SmallPrint | KeyFigures) and not block[0]


@dataclass(frozen=True)
class Report:
    title: str
    subtitle: str
    sections: Sequence[Section]
    """Those with nothing in them are not shown."""
    header: str = ""
    """On every page, as is the footer. It usually names the project."""
    footer: str = ""
