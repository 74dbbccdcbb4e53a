"""A report's sections in the window, one below another."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar, cast

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QWidget

from ba_desktop.gui.widgets.basic import STRETCH, Card, column, hint, label, scrolling
from ba_desktop.gui.widgets.chart import Chart
from ba_desktop.gui.widgets.report_chart import show_chart
from ba_desktop.gui.widgets.table import Table
from ba_desktop.report.charts import ReportChart
from ba_desktop.report.columns import Column
from ba_desktop.report.document import Block, ReportTable, Section, SmallPrint

Shown = TypeVar("Shown", bound=QWidget)
_CHART_HEIGHT = 165
_LEAST_LETTERS = 14
"""For a column of text."""


class ReportView(QWidget):
    """It draws paragraphs, tables and charts. Their widgets are used again, which is quicker."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._blocks = column()
        self._card = Card("", self._blocks, STRETCH)
        self._area = scrolling(column(self._card))
        self._area.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._area.setAccessibleName(name)
        self.setLayout(column(self._area))
        self._made: dict[str, list[QWidget]] = {}
        self.shown: list[QWidget] = []

    def show_sections(self, sections: Sequence[Section]) -> None:
        before, self.shown = self.shown, []
        for section in sections:
            if section.title and section.blocks:
                self._next("heading", partial(label, scale=1.08, bold=True)).setText(section.title)
            for block in section.blocks:
                self._show_block(block, section.title)
        if self.shown == before:
            return
        for widget in before:
            self._blocks.removeWidget(widget)
            widget.setVisible(widget in self.shown)
        focused: QWidget = self._area
        for widget in self.shown:
            self._blocks.addWidget(widget)
            widget.show()
            if isinstance(widget, Table):
                self.setTabOrder(focused, focused := widget)

    def _show_block(self, block: Block, title: str) -> None:
        if isinstance(block, str):
            self._next("paragraph", label).setText(block)
        elif isinstance(block, SmallPrint):
            self._next("small print", hint).setText(block.text)
        elif isinstance(block, ReportTable):
            table = self._next("table", self._table)
            table.setAccessibleName(title)
            table.show_table(block)
        elif isinstance(block, ReportChart):
            chart = self._next("chart", _KeyedChart).chart
            chart.setAccessibleName(f"{title}: {block.y_title}")
            show_chart(chart, block)

    def _next(self, kind: str, make: Callable[[], Shown]) -> Shown:
        """The first widget of this kind that is not yet in use."""
        made = self._made.setdefault(kind, [])
        if (widget := next((spare for spare in made if spare not in self.shown), None)) is None:
            made.append(widget := make())
        self.shown.append(widget)
        return cast(Shown, widget)

    def _table(self) -> _WholeTable:
        table = _WholeTable()

        def scroll_to(index: QModelIndex) -> None:
            place = table.viewport().mapTo(self._card, table.visualRect(index).center())
            self._area.ensureVisible(0, place.y())

        table.selectionModel().currentChanged.connect(scroll_to)
        return table


class _KeyedChart(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.chart = Chart("", dated=False)
        self.chart.setFixedHeight(_CHART_HEIGHT)
        self.setLayout(column(self.chart.key, self.chart, gap=2))


class _WholeTable(Table):
    """It is as large as its cells need, so that only the report scrolls."""

    def __init__(self) -> None:
        super().__init__("", sortable=False)
        self.wrap_rows()
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalScrollBar().rangeChanged.connect(self._fit_height)

    def show_table(self, table: ReportTable) -> None:
        super().show_table(replace(table, columns=[_roomy(own, table) for own in table.columns]))
        least = self.fontMetrics().horizontalAdvance("0" * _LEAST_LETTERS)
        columns = self.rows.columns
        figures = sum(self.columnWidth(at) for at, own in enumerate(columns) if own.width)
        self.setMinimumWidth(figures + least * sum(own.format.side == "left" for own in columns))
        self._fit_height()

    def _fit_height(self) -> None:
        margins = self.height() - self.viewport().height()
        self.setFixedHeight(margins + self.verticalHeader().length())


def _roomy(column: Column, table: ReportTable) -> Column:
    """Beside a column of text, one of figures is as wide as its longest figure."""
    if column.format.side == "left" or all(c.format.side != "left" for c in table.columns):
        return column
    lines = (line for row in table.rows for line in column.cell(row).stacked_text.splitlines())
    return replace(column, width=max([7, len(column.heading) * 2 // 3, *map(len, lines)]))
