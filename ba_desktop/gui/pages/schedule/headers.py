"""The grid's edges: each person's name and class, and each week's load."""

from __future__ import annotations

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QHeaderView

from ba_desktop.core.words import short_date
from ba_desktop.gui.pages.schedule.weeks import Weeks
from ba_desktop.gui.widgets.table import paint_words
from ba_desktop.gui.widgets.theme import Tone, colours
from ba_desktop.report.columns import Cell

_CENTRE = Qt.AlignmentFlag.AlignCenter
_BAR_HEIGHT, _BAR_WIDTH = 22, 30
_WIDEST_NAME, _WIDEST_CLASS = 170, 120


class NamesHeader(QHeaderView):
    def __init__(self, weeks: Weeks) -> None:
        super().__init__(Qt.Orientation.Vertical, sectionsClickable=True)
        self._weeks, self._class_width = weeks, 0
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(self.minimumWidth(), 0)

    def fit(self) -> None:
        """Classes are named only while there are several on show."""
        cases = [outlook.case for outlook in self._weeks.people]
        width = self.fontMetrics().horizontalAdvance
        longest = max((case.participant.label for case in cases), key=len, default="")
        classes = {case.class_name for case in cases}
        self._class_width = (
            min(max(map(width, classes)) + 8, _WIDEST_CLASS) if len(classes) > 1 else 0
        )
        self.setFixedWidth(min(max(width(longest), 50), _WIDEST_NAME) + 20 + self._class_width)

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        theme, case = colours(), self._weeks.people[section].case
        line = theme.control_border if self._weeks.ends_class(section) else theme.border
        painter.fillRect(rect, QColor(theme.card))
        painter.fillRect(rect.adjusted(0, rect.height() - 1, 0, 0), QColor(line))
        box, person = QRectF(rect.adjusted(6, 0, -4, -1)), case.participant
        name = Cell(person.label, tone=Tone.NEUTRAL if person.withdrawn else None)
        paint_words(painter, box.adjusted(0, 0, -self._class_width, 0), name, theme)
        if self._class_width:
            box.setLeft(box.right() - self._class_width + 4)
            paint_words(painter, box, Cell(case.class_name, tone=Tone.NEUTRAL), theme)


class LoadsHeader(QHeaderView):
    """Each week's load as a bar, inside the outline of its limit."""

    def __init__(self, weeks: Weeks) -> None:
        super().__init__(Qt.Orientation.Horizontal, sectionsClickable=True)
        self._weeks = weeks
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(0, (2 + self._weeks.has_core) * self.fontMetrics().height() + _BAR_HEIGHT + 10)

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        """Each of a week's columns paints its own part of the week's picture."""
        weeks, theme, week = self._weeks, colours(), QRect(rect)
        if weeks.is_core(section):
            week.setRight(rect.right() + self.sectionSize(section + 1))
        elif weeks.has_core:
            week.setLeft(rect.left() - self.sectionSize(section - 1))
        painter.save()
        painter.setClipRect(rect)
        painter.fillRect(rect, QColor(theme.card))
        painter.fillRect(rect.adjusted(0, rect.height() - 1, 0, 0), QColor(theme.control_border))
        self._paint_week(painter, week, section)
        if weeks.has_core:
            painter.setPen(theme.muted)
            foot = rect.adjusted(0, rect.height() - self.fontMetrics().height() - 3, 0, -3)
            painter.drawText(foot, _CENTRE, "session" if weeks.is_core(section) else "extra")
        painter.restore()

    def _paint_week(self, painter: QPainter, rect: QRect, section: int) -> None:
        weeks, theme, line = self._weeks, colours(), self.fontMetrics().height()
        monday, past = weeks.mondays[section], weeks.is_past(section)
        load, limit = weeks.load.by_week.get(monday, 0), None if past else weeks.load.limit
        over = limit is not None and load > limit + 1e-6
        scale = _BAR_HEIGHT / max(*weeks.load.by_week.values(), weeks.load.limit or 0, 1)
        left, floor = rect.center().x() - _BAR_WIDTH / 2, rect.top() + line + 2 + _BAR_HEIGHT
        colour = theme.danger if over else theme.grey if past else theme.blue
        for amount, fill in ((limit or 0, theme.border), (load, colour)):
            painter.fillRect(
                QRectF(left, floor - amount * scale, _BAR_WIDTH, amount * scale), QColor(fill)
            )
        painter.setPen(theme.danger if over else theme.muted)
        figure = f"{load:.0f}" if limit is None else f"{load:.0f}/{limit:.0f}"
        painter.drawText(QRect(rect.left(), rect.top(), rect.width(), line), _CENTRE, figure)
        painter.setPen(theme.muted if past else theme.text)
        painter.drawText(
            QRect(rect.left(), floor + 4, rect.width(), line), _CENTRE, short_date(monday)
        )
