"""An editor for each kind of field, made from the field's own type and limits."""

from __future__ import annotations

from datetime import date
from enum import Enum
from functools import partial
from typing import Any, get_args, get_origin

from pydantic.fields import FieldInfo
from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QMenu, QPlainTextEdit, QWidget

from ba_desktop.core.words import WEEKDAYS, count, long_date
from ba_desktop.gui.widgets import forms
from ba_desktop.gui.widgets.basic import Button, Part, row

_WIDTH_LETTERS = 16
_LARGEST_WHOLE, _LARGEST = 10**9, 10**12
NOT_SET = "Not set"
_WORDS = {
    "abma": "ABMA",
    "paper": "The paper's",
    "kg": "Kilograms",
    "lb": "Pounds",
    "st": "Stones",
    "individual": "One to one",
}


class Editor(QWidget):
    edited = Signal(object)
    """With the value that the user gave. `show_value` does not send it."""

    def __init__(self, *parts: Part) -> None:
        super().__init__()
        self.setLayout(row(*parts, gap=5))
        self._wheel = forms.WheelGuard(self)

    def show_value(self, value: Any) -> None:
        raise NotImplementedError

    def set_letters(self, letters: int) -> None:
        """Make the field about this many letters wide."""
        if field := self.focusProxy():
            field.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * letters))

    def fill_width(self) -> None:
        """Make the field as wide as the room that it is given."""
        if field := self.focusProxy():
            field.setMinimumWidth(0)
            field.setMaximumWidth(self.maximumWidth())

    def _holding(self, field: QWidget, name: str) -> None:
        self.layout().addWidget(field)  # type: ignore[union-attr]
        field.setAccessibleName(name)
        self.setFocusProxy(field)
        self._wheel.guard(field)
        self.set_letters(_WIDTH_LETTERS)


class Number(Editor):
    def __init__(self, field: forms.NumberField) -> None:
        super().__init__()
        self.field = field
        self._holding(field, field.accessibleName())
        field.valueChanged.connect(lambda: self.edited.emit(self.value))

    @property
    def value(self) -> float | None:
        return self.field.number

    def show_value(self, value: float | None) -> None:
        self.field.show_number(value)


class Percentage(Number):
    """A share, such as 0.85, that is shown and typed as a percentage."""

    def __init__(self, field: forms.NumberField) -> None:
        super().__init__(field)
        field.setSuffix("%")

    @property
    def value(self) -> float | None:
        return self.field.number and round(self.field.number / 100, 10)

    def show_value(self, value: float | None) -> None:
        self.field.show_number(value and 100 * value)


class Text(Editor):
    def __init__(self, name: str, letters: int = 34) -> None:
        super().__init__()
        self.field = QLineEdit()
        self._holding(self.field, name)
        self.set_letters(letters)
        self.field.editingFinished.connect(self._tell)

    def _tell(self) -> None:
        """Once only: a message about the text takes the focus, which finishes the editing again."""
        if self.field.isModified():
            self.field.setModified(False)
            self.edited.emit(self.field.text().strip())

    def show_value(self, value: str) -> None:
        if not (self.field.hasFocus() and self.field.isModified()):
            self.field.setText(value)
            self.field.setCursorPosition(0)


class Paragraphs(Editor):
    def __init__(self, name: str) -> None:
        self.field = QPlainTextEdit(tabChangesFocus=True)
        super().__init__(self.field)
        self.field.setAccessibleName(name)
        self.field.textChanged.connect(lambda: self.edited.emit(self.field.toPlainText()))

    def show_value(self, value: str) -> None:
        if value != self.field.toPlainText():
            with QSignalBlocker(self):
                self.field.setPlainText(value)


class DropDown(Editor):
    def __init__(self, name: str, words: dict[Any, str]) -> None:
        super().__init__()
        self.field, self._values = forms.drop_down(name, words.values()), list(words)
        self._holding(self.field, name)
        self.field.activated.connect(lambda place: self.edited.emit(self._values[place]))

    def show_value(self, value: Any) -> None:
        self.field.setCurrentIndex(self._values.index(value))


class Tick(Editor):
    def __init__(self, name: str) -> None:
        self.field = QCheckBox()
        super().__init__(self.field)
        self.field.setAccessibleName(name)
        self.field.clicked.connect(lambda: self.edited.emit(self.field.isChecked()))

    def show_value(self, value: bool) -> None:
        self.field.setChecked(value)


class Day(Editor):
    def __init__(self, name: str, *before: Part) -> None:
        super().__init__(*before)
        self.field = forms.DateField(name)
        self.field.setDateRange(forms.to_qt(date(1950, 1, 1)), forms.to_qt(date(2200, 1, 1)))
        self._holding(self.field, name)
        self.field.dateChanged.connect(lambda: self.edited.emit(self.field.day))

    def show_value(self, value: date) -> None:
        with QSignalBlocker(self.field):
            self.field.show_day(value)


class LastDay(Day):
    def __init__(self, name: str) -> None:
        self.latest = QCheckBox("Latest")
        super().__init__(name, self.latest)
        self.latest.clicked.connect(lambda on: self.edited.emit(None if on else self.field.day))

    def show_value(self, value: date | None) -> None:
        self.latest.setChecked(value is None)
        self.field.setEnabled(value is not None)

    def show_latest(self, day: date) -> None:
        """Show the day that counts, whether it was chosen or is the last in the data."""
        super().show_value(day)


class Weekdays(Editor):
    def __init__(self) -> None:
        self.days = [Button(name[:2], self._tell, "chip") for name in WEEKDAYS]
        super().__init__(*self.days)
        for button, name in zip(self.days, WEEKDAYS, strict=True):
            button.setCheckable(True)
            button.setAccessibleName(f"Extra calls and visits on {name}")
            button.setToolTip(name)

    def show_value(self, value: tuple[int, ...]) -> None:
        for weekday, button in enumerate(self.days):
            button.setChecked(weekday in value)

    def _tell(self) -> None:
        self.edited.emit(tuple(day for day, button in enumerate(self.days) if button.isChecked()))


class Dates(Editor):
    def __init__(self) -> None:
        self.listed = Button("", kind="menu")
        self.add_button = Button("Add…", self._add, icon="plus")
        super().__init__(self.listed, self.add_button)
        self._days: tuple[date, ...] = ()
        self._menu = QMenu(self)
        self._menu.aboutToShow.connect(self._fill_menu)
        self.listed.setMenu(self._menu)
        self.add_button.setAccessibleName("Add a closed date")

    def show_value(self, value: tuple[date, ...]) -> None:
        self._days = value
        self.listed.setText(count(len(value), "date"))
        self.listed.setVisible(bool(value))

    def _fill_menu(self) -> None:
        self._menu.clear()
        for day in self._days:
            rest = tuple(other for other in self._days if other != day)
            text = f"Reopen {day:%a} {long_date(day)}"
            self._menu.addAction(text, partial(self.edited.emit, rest))

    def _add(self) -> None:
        suggested = max(self._days, default=date.today())
        question = "The clinic is closed on:"
        if day := forms.ask_date(self, "Add a closed date", question, suggested, date(2000, 1, 1)):
            self.edited.emit(tuple(sorted({*self._days, day})))


def limits_of(info: FieldInfo) -> dict[str, Any]:
    return {
        key: getattr(limit, key)
        for limit in info.metadata
        for key in ("ge", "gt", "le", "max_length")
        if hasattr(limit, key)
    }


def editor_for(info: FieldInfo) -> Editor:
    name, kind = info.title or "", info.annotation
    kinds = get_args(kind) or (kind,)
    is_optional = type(None) in kinds
    limits = limits_of(info)
    if get_origin(kind) is tuple:
        return Dates() if date in kinds else Weekdays()
    if date in kinds:
        return LastDay(name)
    if kind is bool:
        return DropDown(name, {False: "No", True: "Yes"})
    if kind is str:
        text = Text(name, _WIDTH_LETTERS) if "max_length" in limits else Text(name)
        text.field.setMaxLength(limits.get("max_length", text.field.maxLength()))
        return text
    if isinstance(kinds[0], type) and issubclass(kinds[0], Enum):
        words = {member: _WORDS.get(member.value, member.value.capitalize()) for member in kinds[0]}
        return DropDown(name, {None: NOT_SET} | words if is_optional else words)
    is_whole = int in kinds
    low = limits.get("ge", limits.get("gt", 0) + 1)
    high = limits.get("le", _LARGEST_WHOLE if is_whole else _LARGEST)
    decimals, step = 0 if is_whole else 2, 500 if low >= 1000 else 1
    return Number(ShortNumberField(name, low, high, decimals, step, NOT_SET if is_optional else ""))


class ShortNumberField(forms.NumberField):
    """It shows decimals only where the number has them."""

    def textFromValue(self, value: float) -> str:
        text = super().textFromValue(value)
        return (
            text.rstrip("0").removesuffix(self.locale().decimalPoint()) if self.decimals() else text
        )
