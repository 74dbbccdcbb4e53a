"""A table that is typed in as a spreadsheet is. It reports what was typed, and changes nothing."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QHeaderView, QWidget

from ba_desktop.gui.widgets.basic import key_action
from ba_desktop.gui.widgets.table import Index, Role, Rows, Table
from ba_desktop.report.columns import Column

Typed = list[tuple[int, int, str]]
"""The row, column and text of each cell."""


class _TypingRows(Rows):
    typed = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.names: Sequence[str] = ()

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        is_editable = index.isValid() and self.columns[index.column()].editable
        return flags | Qt.ItemFlag.ItemIsEditable if is_editable else flags

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        return super().data(index, Role.DisplayRole if role == Role.EditRole else role)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if value != self.data(index):
            self.typed.emit([(index.row(), index.column(), value)])
        return True

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Vertical and role == Role.DisplayRole:
            return self.names[section]
        return super().headerData(section, orientation, role)


class TypingTable(Table):
    """The rows' names stay in view. Only `editable` columns take typing."""

    typed = Signal(object)
    """With `Typed`."""

    def __init__(self, name: str) -> None:
        self._model = _TypingRows()
        super().__init__(name, sortable=False, rows=self._model)
        self.setSelectionBehavior(self.SelectionBehavior.SelectItems)
        self.setSelectionMode(self.SelectionMode.ContiguousSelection)
        self.verticalHeader().show()
        self.verticalHeader().setHighlightSections(False)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setMaximumWidth(self.fontMetrics().horizontalAdvance("0" * 30))
        # Queued, so that a refusal's dialog does not open while the cell's editor is closing.
        self._model.typed.connect(self.typed, Qt.ConnectionType.QueuedConnection)
        key_action(self, "Clear", "Del", self._clear)
        key_action(self, "Paste", "Ctrl+V", self._paste)

    def show_rows(self, columns: Sequence[Column], items: Sequence[Any], names: list[str]) -> None:
        """While the rows and columns are the same, so is the cell that is being typed in."""
        rows = self._model
        if names == rows.names and _headings(columns) == _headings(rows.columns):
            rows.replace_quietly(columns, items)
            self.viewport().update()
        else:
            rows.names = names
            self.fill(columns, items)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if event.matches(QKeySequence.StandardKey.Copy):
            self._copy()
        elif is_enter and self.state() != self.State.EditingState:
            self._move_down()
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:
            self._move_down()

    def _move_down(self) -> None:
        below = self.moveCursor(self.CursorAction.MoveDown, Qt.KeyboardModifier.NoModifier)
        self.setCurrentIndex(below)

    def _clear(self) -> None:
        self._report([(index.row(), index.column(), "") for index in self.selectedIndexes()])

    def _copy(self) -> None:
        lines: dict[int, list[str]] = {}
        for index in sorted(self.selectedIndexes(), key=lambda at: (at.row(), at.column())):
            lines.setdefault(index.row(), []).append(index.data())
        QApplication.clipboard().setText("\n".join(map("\t".join, lines.values())))

    def _paste(self) -> None:
        if chosen := self.selectedIndexes():
            top, left = min((index.row(), index.column()) for index in chosen)
            lines = enumerate(QApplication.clipboard().text().splitlines(), top)
            self._report(
                [(row, *cell) for row, line in lines for cell in enumerate(line.split("\t"), left)]
            )

    def _report(self, cells: Typed) -> None:
        """Without the cells that take no typing, and those that say the same already."""
        indexes = ((self.rows.index(row, column), text) for row, column, text in cells)
        changed = [
            (index.row(), index.column(), text)
            for index, text in indexes
            if index.flags() & Qt.ItemFlag.ItemIsEditable and index.data() != text
        ]
        if changed:
            self.typed.emit(changed)


def _headings(columns: Sequence[Column]) -> list[str]:
    return [column.heading for column in columns]
