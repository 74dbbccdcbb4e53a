"""The weeks in which each type is offered. They are drawn with the mouse or keys, or typed."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QLineEdit, QWidget

from ba_desktop.clinic.editing import programme_edits as edits
from ba_desktop.core.errors import InputError
from ba_desktop.gui.pages.design.drafts import DesignDrafts
from ba_desktop.gui.pages.programme.lines import TypeGrid
from ba_desktop.gui.pages.shared.editors import Tick
from ba_desktop.gui.widgets import forms
from ba_desktop.gui.widgets.basic import Button, Card, hint, label, plain_tip
from ba_desktop.gui.widgets.theme import Tone, colours
from ba_desktop.programme.programme import Programme
from ba_desktop.programme.weeks import describe_weeks, read_weeks, write_weeks

_Key = Qt.Key
_LABEL_WIDTH, _NAME_WIDTH = 36, 110
_HOW_TO_DRAW = "Click or drag over the weeks, or use the arrow keys and Space."
_HOW_TO_TYPE = (
    "Count the weeks after the first day, as a programme file does, so that 0 is the first week. "
    "“0-15” is weekly for 16 weeks, and “26-46/4” is every fourth week."
)


class WeekStrip(QWidget):
    """One type's weeks. A drag, or Shift with an arrow, makes them all like the first."""

    drawn = Signal(tuple, int)
    """With the weeks, and the week on which the stroke began."""

    def __init__(self) -> None:
        super().__init__()
        self.weeks: frozenset[int] = frozenset()
        self.count, self.week = 1, 0
        """The weeks in the programme, and the one that the keys are on."""
        self._stroke = 0, True, self.weeks
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setFixedHeight(self.fontMetrics().height() + 8)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def show_weeks(self, weeks: tuple[int, ...], count: int) -> None:
        self.weeks, self.count = frozenset(weeks), count
        self._move_to(self.week)

    def cell(self, week: int) -> QRectF:
        width = self.width() / self.count
        return QRectF(week * width, 1, width - min(2, width / 4), self.height() - 2)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._move_to(self._week_under(event))
            self._toggle()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        week = self._week_under(event)
        self.setToolTip(f"Week {week + 1}. {_HOW_TO_DRAW}")
        if event.buttons() & Qt.MouseButton.LeftButton:
            self._move_to(week)
            self._spread()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        moves = {_Key.Key_Left: -1, _Key.Key_Right: 1, _Key.Key_PageUp: -4, _Key.Key_PageDown: 4}
        moves |= {_Key.Key_Home: -self.count, _Key.Key_End: self.count}
        if event.key() == _Key.Key_Space:
            self._toggle()
        elif step := moves.get(_Key(event.key())):
            self._move_to(self.week + step)
            if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
                self._spread()
            else:
                self._stroke = self.week, self.week in self.weeks, self.weeks
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = colours()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for week in range(self.count):
                has_keys = self.hasFocus() and week == self.week
                painter.setPen(QPen(QColor(theme.text), 2) if has_keys else Qt.PenStyle.NoPen)
                empty = theme.wash(Tone.NEUTRAL, 0.1 if week // 4 % 2 else 0.18)
                painter.setBrush(QColor(theme.blue if week in self.weeks else empty))
                painter.drawRoundedRect(self.cell(week), 3, 3)

    def _week_under(self, event: QMouseEvent) -> int:
        return min(max(int(event.position().x() * self.count / self.width()), 0), self.count - 1)

    def _move_to(self, week: int) -> None:
        self.week = min(max(week, 0), self.count - 1)
        state = "offered" if self.week in self.weeks else "not offered"
        self.setAccessibleDescription(f"Week {self.week + 1}, {state}")
        self.update()

    def _toggle(self) -> None:
        self._stroke = self.week, self.week not in self.weeks, self.weeks
        self._spread()

    def _spread(self) -> None:
        start, is_on, before = self._stroke
        covered = set(range(min(start, self.week), max(start, self.week) + 1))
        weeks = before | covered if is_on else before - covered
        if weeks != self.weeks:
            self.drawn.emit(tuple(sorted(weeks)), start)


class _WeekNumbers(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.count = 1

    def paintEvent(self, event: QPaintEvent) -> None:
        width = self.width() / self.count
        with QPainter(self) as painter:
            painter.setPen(colours().muted)
            step = next((n for n in (1, 2, 4, 8) if n * width >= _LABEL_WIDTH), 16)
            for week in range(0, self.count, step):
                place = QRectF(week * width, 0, _LABEL_WIDTH, self.height())
                number = str(week + 1)
                if week * width + self.fontMetrics().horizontalAdvance(number) <= self.width():
                    painter.drawText(place, Qt.AlignmentFlag.AlignVCenter, number)


class TimelineRow:
    def __init__(self, drafts: DesignDrafts) -> None:
        self._drafts, self.kind = drafts, ""
        self.name, self.strip = label(wrap=False), WeekStrip()
        self.type_button = Button("Edit…", self._type, "quiet")
        self.type_button.setStyleSheet("padding: 0 4px")
        self.extra = Tick("May be given as an extra call or visit")
        self.widgets = self.name, self.strip, self.type_button, self.extra
        self.name.setMaximumWidth(_NAME_WIDTH)
        self.strip.drawn.connect(self._draw)
        self.extra.edited.connect(self._offer)

    def show_type(self, programme: Programme, name: str) -> None:
        self.kind = name
        self.name.setText(name)
        self.name.setToolTip(plain_tip(name))
        self.strip.setAccessibleName(f"Weeks of {name}")
        self.strip.show_weeks(programme.core_weeks(name), programme.last_week + 1)
        self.type_button.setAccessibleName(f"Type the weeks of {name}")
        self.extra.show_value(name in programme.extras.contacts)

    def _draw(self, weeks: tuple[int, ...], start: int) -> None:
        edit = partial(edits.set_core_weeks, name=self.kind, weeks=weeks)
        self._drafts.edit(f"draw {self.kind} from week {start + 1}", edit, merge=True)

    def _type(self) -> None:
        typed, meaning = QLineEdit(write_weeks(self.strip.weeks)), label(bold=True)
        typed.setAccessibleName("Weeks")
        typed.setMinimumWidth(460)
        meaning.setMinimumHeight(2 * meaning.fontMetrics().height())
        meaning.setText(_meaning(typed.text()))
        typed.textChanged.connect(lambda text: meaning.setText(_meaning(text)))
        if forms.confirm(self.strip, f"Weeks of {self.kind}", hint(_HOW_TO_TYPE), typed, meaning):
            self._drafts.edit(
                f"type the weeks of {self.kind}",
                lambda old: edits.set_core_weeks(old, self.kind, read_weeks(typed.text())),
            )

    def _offer(self, offered: bool) -> None:
        edit = partial(edits.offer_as_extra, name=self.kind, offered=offered)
        self._drafts.edit("change the extra calls and visits", edit)


class Timeline(Card):
    def __init__(self, drafts: DesignDrafts) -> None:
        self._numbers, self.words = _WeekNumbers(), label()
        extra = hint("Extra", wrap=False)
        extra.setToolTip("The planner may add one of these for anyone whom it would help most.")
        headings = hint("Week", wrap=False), self._numbers, QWidget(), extra
        self.grid = TypeGrid(headings, partial(TimelineRow, drafts))
        super().__init__("", self.grid, self.words)
        self._drafts = drafts
        self.grid.setColumnStretch(1, 1)
        self.grid.setVerticalSpacing(2)
        self.grid.setHorizontalSpacing(10)
        self.body.setContentsMargins(14, 8, 14, 8)
        self.body.setSpacing(4)

    def refresh(self) -> None:
        programme = self._drafts.programme
        self.grid.show_types(programme)
        self._numbers.count = programme.last_week + 1
        self._numbers.update()
        schedules = [
            f"{name}: {describe_weeks(weeks)}."
            for name in programme.contacts
            if (weeks := programme.core_weeks(name))
        ]
        self.words.setText("  ".join(schedules) or f"There are no sessions yet. {_HOW_TO_DRAW}")


def _meaning(typed: str) -> str:
    try:
        return f"{describe_weeks(read_weeks(typed))}."
    except InputError as error:
        return str(error)
