"""The view of participants by weeks, with each week's load above it. Extras can be dragged."""

from __future__ import annotations

from datetime import timedelta

from PySide6.QtCore import QModelIndex, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import (
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from ba_desktop.clinic.appointments.states import ContactEntry, Visit
from ba_desktop.gui.pages.schedule.headers import LoadsHeader, NamesHeader
from ba_desktop.gui.pages.schedule.weeks import Weeks
from ba_desktop.gui.pages.shared.looks import VISIT_LOOKS
from ba_desktop.gui.pages.shared.visit_actions import PLANNED, Slot
from ba_desktop.gui.widgets.icons import paint_icon
from ba_desktop.gui.widgets.table import Index
from ba_desktop.gui.widgets.theme import Colours, Tone, colours, mix


class Grid(QTableView):
    dragged = Signal(object, object)
    """With the visit's `Slot` and its new date."""

    def __init__(self) -> None:
        super().__init__()
        self.weeks = Weeks()
        self.drop_place = QModelIndex()
        self._picked_up = QModelIndex()
        self._names = NamesHeader(self.weeks)
        self.setHorizontalHeader(LoadsHeader(self.weeks))
        self.setVerticalHeader(self._names)
        self.setModel(self.weeks)
        self.setItemDelegate(_VisitPainter(self))
        self.setAccessibleName("Sessions, calls and visits by participant and week")
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setCornerButtonEnabled(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 13)

    @property
    def slots(self) -> list[Slot]:
        found = (
            self.weeks.slot(row, column)
            for block in self.selectionModel().selection().toList()
            for row in range(block.top(), block.bottom() + 1)
            for column in range(block.left(), block.right() + 1)
        )
        return [slot for slot in found if slot]

    def fit_columns(self) -> None:
        weeks, width = self.weeks, self.fontMetrics().horizontalAdvance
        self._names.fit()
        limit = weeks.load.limit
        widths = {}
        for core in (True, False):
            initials = [text for (is_core, _), text in weeks.initials.items() if is_core == core]
            widths[core] = width(f"{max(initials, key=len, default='')} 28".strip()) + (
                24 if core else 30
            )
        widths[True] = max(widths[True], width("session") + 8)
        heading = max(width("28 May"), width(f"{limit or 0:.0f}/{limit or 0:.0f}")) + 14
        widths[False] = max(widths[False], heading - widths[True] * weeks.has_core)
        for column in range(weeks.columnCount()):
            self.setColumnWidth(column, widths[weeks.is_core(column)])

    def scroll_to_week(self, column: int) -> None:
        self.updateGeometries()
        self.horizontalScrollBar().setValue(column)

    def keyboardSearch(self, search: str) -> None:
        """Letters are shortcuts here."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        index = self.indexAt(event.position().toPoint())
        slot = self.weeks.slot(index.row(), index.column()) if index.isValid() else None
        movable = slot and slot.visit in PLANNED and not slot.core
        plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        self._picked_up = index if plain and movable else QModelIndex()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self._picked_up.isValid():
            super().mouseMoveEvent(event)
            return
        row, column = self._picked_up.row(), self.columnAt(round(event.position().x()))
        column += column >= 0 and self.weeks.is_core(column)
        slot = self.weeks.slot(row, column) if column >= 0 else None
        free = (
            slot
            and not slot.core
            and slot.visit in (None, Visit.FORBIDDEN)
            and slot.day > self.weeks.as_of
        )
        self.drop_place = self.weeks.index(row, column) if free else QModelIndex()
        self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
        self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        source, target = self._picked_up, self.drop_place
        self._picked_up = self.drop_place = QModelIndex()
        self.viewport().unsetCursor()
        if not (source.isValid() and target.isValid()):
            super().mouseReleaseEvent(event)
            return
        old = self.weeks.slot(source.row(), source.column())
        new = self.weeks.slot(target.row(), target.column())
        if old and new:
            same_weekday = self.weeks.mondays[target.column()] + timedelta(old.day.weekday())
            self.setCurrentIndex(target)
            fits = same_weekday in new.span and same_weekday > self.weeks.as_of
            self.dragged.emit(old, same_weekday if fits else new.day)


class _VisitPainter(QStyledItemDelegate):
    def __init__(self, grid: Grid) -> None:
        super().__init__(grid)
        self._grid = grid

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        weeks, theme, box = self._grid.weeks, colours(), QRectF(option.rect)
        row, column = index.row(), index.column()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(box, QColor(theme.wash(Tone.INFO, 0.28)))
        elif weeks.is_past(column) or not weeks.is_enrolled(row, column):
            painter.fillRect(box, QColor(theme.window))
        line = QColor(mix(theme.card, theme.border, 0.7))
        below = QColor(theme.control_border) if weeks.ends_class(row) else line
        painter.fillRect(box.adjusted(0, box.height() - 1, 0, 0), below)
        if not weeks.is_core(column):
            painter.fillRect(box.adjusted(box.width() - 1, 0, 0, 0), line)
        chip = box.adjusted(2.5, 3.5, -3.5, -4.5)
        if index == self._grid.drop_place:
            paint_visit(painter, chip, Visit.PINNED, "", theme)
        elif found := weeks.contacts(row, column):
            paint_visit(painter, chip, found[0].state, self._text(found), theme, found[0].core)

    def _text(self, found: list[ContactEntry]) -> str:
        shown = [entry for entry in found if entry.state is not Visit.FORBIDDEN]
        if len(shown) != 1:
            return f"×{len(shown)}" if shown else ""
        day, kind, core, _ = shown[0]
        return f"{self._grid.weeks.initials.get((core, kind), '')} {day.day}".strip()


def paint_visit(
    painter: QPainter, chip: QRectF, visit: Visit, text: str, theme: Colours, core: bool = False
) -> None:
    """An extra is outlined while only proposed, tinted once given, and solid when pinned.

    A core contact has no box, so that the extras stand out.
    """
    icon, tone = VISIT_LOOKS[visit]
    ink, fill, edge = theme.of(tone), theme.wash(tone, 0.16), theme.wash(tone, 0.16)
    if core and visit is Visit.BOOKED:
        ink = theme.muted
    elif visit is Visit.PROPOSED:
        fill, edge = theme.card, theme.wash(tone, 0.6)
    elif visit is Visit.PINNED:
        ink, fill, edge = theme.on_accent, ink, ink
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    if not core:
        painter.setPen(QPen(QColor(edge), 1))
        painter.setBrush(QColor(fill))
        painter.drawRoundedRect(chip, 5, 5)
    width = 12 + (3 + painter.fontMetrics().horizontalAdvance(text) if text else 0)
    left = chip.center().x() - width / 2
    paint_icon(painter, icon, ink, QRectF(left, chip.center().y() - 6, 12, 12))
    painter.setPen(ink)
    words = QRectF(left + 15, chip.top(), width, chip.height())
    painter.drawText(words, Qt.AlignmentFlag.AlignVCenter, text)
    painter.restore()
