"""A read-only table that stays smooth with thousands of rows: a row is made when first seen."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    QRect,
    QRectF,
    QSize,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from ba_desktop.gui.widgets.basic import plain_tip
from ba_desktop.gui.widgets.icons import paint_icon
from ba_desktop.gui.widgets.theme import Colours, colours
from ba_desktop.report.columns import Cell, Column, Tone
from ba_desktop.report.document import ReportTable

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
_PADDING, _ICON = 8, 14
_FIGURE_WIDTH = 6
_WRAP = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignVCenter


class Rows(QAbstractTableModel):
    """One row for each of `items`, which can be anything that the columns understand."""

    def __init__(self) -> None:
        super().__init__()
        self.columns: Sequence[Column] = ()
        self.items: list[Any] = []
        self._given: Sequence[Any] = ()
        self._sorting = -1, False
        self._cells: dict[tuple[int, int], Cell] = {}

    def fill(self, columns: Sequence[Column], items: Sequence[Any]) -> None:
        self.beginResetModel()
        self.replace_quietly(columns, items)
        self.endResetModel()

    def replace_quietly(self, columns: Sequence[Column], items: Sequence[Any]) -> None:
        """Views are not told, so there must be as many rows and columns as before."""
        self.columns, self._given, self._cells = columns, list(items), {}
        self.items = self._sorted()

    def cell(self, row: int, column: int) -> Cell:
        if (row, column) not in self._cells:
            self._cells[row, column] = self.columns[column].cell(self.items[row])
        return self._cells[row, column]

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.items)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.columns)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in (Role.DisplayRole, Role.AccessibleTextRole):
            return self.cell(index.row(), index.column()).text
        if role == Role.ToolTipRole:
            cell = self.cell(index.row(), index.column())
            return plain_tip(cell.tip or cell.text)
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        if role == Role.ToolTipRole:
            return plain_tip(self.columns[section].tip)
        return self.columns[section].heading if role == Role.DisplayRole else None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = column, order == Qt.SortOrder.DescendingOrder
        self.layoutAboutToBeChanged.emit()
        before, self.items, self._cells = self.items, self._sorted(), {}
        rows = {id(item): row for row, item in enumerate(self.items)}
        for index in self.persistentIndexList():  # The selection follows its item.
            row = rows[id(before[index.row()])]
            self.changePersistentIndex(index, self.index(row, index.column()))
        self.layoutChanged.emit()

    def _sorted(self) -> list[Any]:
        column, backwards = self._sorting
        if not 0 <= column < len(self.columns):
            return list(self._given)
        pairs = [(self.columns[column].cell(item), item) for item in self._given]
        pairs.sort(key=lambda pair: _order(pair[0]), reverse=backwards)
        pairs.sort(key=lambda pair: not pair[0].text)  # Empty cells come last either way.
        return [item for _, item in pairs]


def _order(cell: Cell) -> tuple[float, str]:
    """Cells sort by their values, and then by their text."""
    value = cell.value.toordinal() if isinstance(cell.value, date) else cell.value
    return value or 0, cell.text.casefold()


class Table(QTableView):
    opened = Signal(object)
    """With the item whose row was double-clicked, or had Enter pressed on it."""

    def __init__(self, name: str, sortable: bool = True, rows: Rows | None = None) -> None:
        super().__init__()
        self.rows = rows or Rows()
        self.wraps = False
        self.placeholder = ""
        """Shown while there are no rows."""
        self.setModel(self.rows)
        self.setItemDelegate(_CellPainter(self))
        self.setAccessibleName(name)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 17)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setHighlightSections(False)
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(sortable)
        self.activated.connect(lambda index: self.opened.emit(self.rows.items[index.row()]))

    @property
    def current_item(self) -> Any:
        index = self.currentIndex()
        return self.rows.items[index.row()] if index.isValid() else None

    def fill(self, columns: Sequence[Column], items: Sequence[Any]) -> None:
        """Show other items, in the same order and scrolled as far as before."""
        scrolled = self.verticalScrollBar().value()
        self.rows.fill(columns, items)
        header, metrics = self.horizontalHeader(), self.fontMetrics()
        for section, column in enumerate(columns):
            modes = QHeaderView.ResizeMode
            mode = modes.Interactive if column.width else modes.Stretch
            header.setSectionResizeMode(section, mode)
            if column.width:
                needed = metrics.horizontalAdvance("0" * column.width)
                titled = metrics.size(0, column.heading).width() + 12 * self.isSortingEnabled()
                header.resizeSection(section, max(needed, titled) + 2 * _PADDING)
        self.updateGeometries()
        self.verticalScrollBar().setValue(scrolled)
        if self.wraps:
            self._fit_rows()

    def show_table(self, table: ReportTable) -> None:
        """Beside a column of text that takes the spare room, figures take only what they need."""
        has_text = any(c.format.side == "left" and not c.width for c in table.columns)
        self.fill([_fitted(column, has_text) for column in table.columns], table.rows)

    def choose(self, is_wanted: Callable[[Any], bool]) -> None:
        """Select the first row whose item is wanted, unless the current one is."""
        if self.current_item is None or not is_wanted(self.current_item):
            place = next((at for at, item in enumerate(self.rows.items) if is_wanted(item)), None)
            if place is not None:
                self.setCurrentIndex(self.rows.index(place, 0))

    def wrap_rows(self) -> None:
        """Let long text take more lines. Rows are measured as they come into view."""
        self.wraps = True
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalScrollBar().valueChanged.connect(self._fit_rows)
        # Columns that share the spare room know their widths only once all have been resized.
        refit = QTimer(self, singleShot=True, interval=0)
        refit.timeout.connect(self._fit_rows)
        for signal in (self.horizontalHeader().sectionResized, self.rows.layoutChanged):
            signal.connect(lambda *_: refit.start())

    def _fit_rows(self) -> None:
        row, metrics = max(self.rowAt(0), 0), self.fontMetrics()
        while row < len(self.rows.items) and self.rowViewportPosition(row) < self.height():
            rooms = (
                (
                    QRect(0, 0, self.columnWidth(column) - _PADDING * 3 // 2, 0),
                    self.rows.cell(row, column).text,
                )
                for column in range(len(self.rows.columns))
            )
            tallest = max(metrics.boundingRect(room, _WRAP, text).height() for room, text in rooms)
            self.setRowHeight(row, tallest + 14)
            row += 1

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.wraps:
            self._fit_rows()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows.items:
            with QPainter(self.viewport()) as painter:
                painter.setPen(colours().muted)
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                room = self.viewport().rect().adjusted(16, 0, -16, 0)
                painter.drawText(room, flags, self.placeholder)


def _fitted(column: Column, narrow: bool) -> Column:
    """A title that is wider than its column is broken in two, and a range gets its own line."""
    width = column.width or (_FIGURE_WIDTH if narrow and column.format.side != "left" else 0)
    title = column.stacked_heading(width) if width else column.heading

    def stacked(row: Any) -> Cell:
        cell = column.cell(row)
        return cell._replace(text=cell.stacked_text)

    return replace(column, title=title, value=stacked, width=width)


class _CellPainter(QStyledItemDelegate):
    """One call into Python for each cell, where Qt's own delegate would make seven."""

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self._table = table

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return super().sizeHint(option, index) + QSize(2 * _PADDING + _ICON, 0)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        cell, theme = self._table.rows.cell(index.row(), index.column()), colours()
        box = QRectF(option.rect)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(box, QColor(theme.wash(Tone.INFO)))
        painter.fillRect(box.adjusted(0, box.height() - 1, 0, 0), QColor(theme.border))
        box.adjust(_PADDING, 0, -_PADDING / 2, -1)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if cell.drawing:
            cell.drawing(painter, box, theme)
        elif self._table.wraps:
            painter.setPen(theme.of(cell.tone) if cell.tone else theme.text)
            painter.drawText(box, _WRAP, cell.text)
        else:
            paint_words(painter, box, cell, theme)
        painter.restore()


def paint_words(painter: QPainter, box: QRectF, cell: Cell, theme: Colours) -> None:
    colour = theme.of(cell.tone) if cell.tone else theme.text
    if cell.icon:
        place = QRectF(box.left(), box.center().y() - _ICON / 2, _ICON, _ICON)
        paint_icon(painter, cell.icon, colour, place)
        box = box.adjusted(_ICON + 5, 0, 0, 0)
    line = " ".join(cell.text.split())
    shown = painter.fontMetrics().elidedText(line, Qt.TextElideMode.ElideRight, int(box.width()))
    painter.setPen(colour)
    painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, shown)
