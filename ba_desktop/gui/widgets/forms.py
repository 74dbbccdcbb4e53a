"""Fields for dates and numbers, and the small dialogs made of them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from datetime import date
from typing import cast

from PySide6.QtCore import QDate, QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QTextCharFormat
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QCalendarWidget,
    QComboBox,
    QDateEdit,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QWidget,
)

from ba_desktop.gui.widgets.basic import Part, column, label


def to_qt(day: date) -> QDate:
    return QDate(day.year, day.month, day.day)


def from_qt(day: QDate) -> date:
    return cast(date, day.toPython())


def _calendar() -> QCalendarWidget:
    calendar = QCalendarWidget()
    calendar.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
    calendar.setFirstDayOfWeek(Qt.DayOfWeek.Monday)
    for weekend in (Qt.DayOfWeek.Saturday, Qt.DayOfWeek.Sunday):
        calendar.setWeekdayTextFormat(weekend, QTextCharFormat())
    return calendar


class DateField(QDateEdit):
    """With the month in letters, so that nobody has to guess the order."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setCalendarPopup(True)
        self.setDisplayFormat("d MMM yyyy")
        self.setKeyboardTracking(False)
        self.setAccessibleName(name)
        self.setCalendarWidget(_calendar())
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("28 May 2028") + 44)

    @property
    def day(self) -> date:
        return from_qt(self.date())

    def show_day(self, day: date) -> None:
        self.setDate(to_qt(day))


class NumberField(QDoubleSpinBox):
    """With `none`, one step below `low` stands for no value, and shows that word."""

    def __init__(
        self, name: str, low: float, high: float, decimals: int = 0, step: float = 1, none: str = ""
    ) -> None:
        super().__init__(decimals=decimals, singleStep=step)
        self.setKeyboardTracking(False)
        self._low, self._optional = low, bool(none)
        self.starts_at = low
        """Where the arrows go first from no value."""
        self.setRange(low - step * self._optional, high)
        self.setSpecialValueText(none)
        if none:
            self.lineEdit().textEdited.connect(self._show_none_if_emptied)
        self.setAccessibleName(name)

    @property
    def number(self) -> float | None:
        return None if self._optional and self.value() < self._low else self.value()

    def stepBy(self, steps: int) -> None:
        if self.number is None:
            self.setValue(self.starts_at)
        else:
            super().stepBy(steps)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.text() == self.specialValueText() and event.text().isdigit():
            self.lineEdit().selectAll()
        super().keyPressEvent(event)

    def stepEnabled(self) -> QDoubleSpinBox.StepEnabledFlag:
        either = self.StepEnabledFlag.StepUpEnabled | self.StepEnabledFlag.StepDownEnabled
        return either if self.number is None else super().stepEnabled()

    def _show_none_if_emptied(self) -> None:
        if not self.cleanText():
            self.setValue(self.minimum())
            self.lineEdit().selectAll()

    def show_number(self, number: float | None) -> None:
        """Without telling those who listen for the user's changes."""
        value = self.minimum() if number is None else number
        self.blockSignals(True)
        if value != self.value():  # Else what the user has half typed would be wiped.
            self.setValue(value)
        self.blockSignals(False)


class WheelGuard(QObject):
    """Scrolling down a form must not change the fields that pass under the pointer."""

    def guard(self, field: QWidget) -> None:
        field.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        field.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Wheel:
            event.ignore()
            return True
        return False


def drop_down(name: str, choices: Iterable[str] = (), letters: int = 0) -> QComboBox:
    """With `letters`, it needs only that width, however long its choices are."""
    box = QComboBox(minimumContentsLength=letters, maxVisibleItems=16)
    if letters:
        box.setSizeAdjustPolicy(box.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setAccessibleName(name)
    box.addItems(list(choices))
    return box


def labelled(fields: Mapping[str, QWidget]) -> QFormLayout:
    """Each field beside its title, which also names it for screen readers."""
    form = QFormLayout()
    for title, field in fields.items():
        field.setAccessibleName(field.accessibleName() or title.replace("&", ""))
        form.addRow(title, field)
        if caption := form.labelForField(field):
            caption.setMinimumHeight(field.sizeHint().height())  # Or it stands above the text.
    return form


class FormDialog(QDialog):
    """Shows `parts` above OK and Cancel."""

    def __init__(self, parent: QWidget, title: str, *parts: Part) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        kinds = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.setLayout(layout := column(*parts, self.buttons, gap=12))
        layout.setContentsMargins(16, 16, 16, 14)


def confirm(parent: QWidget, title: str, *parts: Part) -> bool:
    """Ask for OK or Cancel below `parts`, which can still be read when this returns."""
    dialog = FormDialog(parent, title, *parts)
    accepted = bool(dialog.exec())
    for field in dialog.findChildren(QAbstractSpinBox):
        field.interpretText()
    dialog.deleteLater()
    return accepted


def ask_date(
    parent: QWidget, title: str, question: str, suggested: date, earliest: date
) -> date | None:
    calendar = _calendar()
    calendar.setAccessibleName(question)
    calendar.setMinimumSize(300, 230)
    calendar.setMinimumDate(to_qt(earliest))
    calendar.setSelectedDate(to_qt(suggested))
    chosen = confirm(parent, title, label(question), calendar)
    return from_qt(calendar.selectedDate()) if chosen else None
