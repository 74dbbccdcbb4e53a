"""A form that lists ranges of dates, each with what it is and why."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from datetime import date, timedelta

from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from ba_desktop.clinic.records.roster.statuses import Period
from ba_desktop.gui.widgets import forms
from ba_desktop.gui.widgets.basic import STRETCH, Button, column, label, row, scrolling

_SIZE = 820, 190


class PeriodLine(QWidget):
    def __init__(
        self, kinds: Sequence[str], open_ended: Collection[str], kind: str, period: Period
    ) -> None:
        """A period of an `open_ended` kind need not have a last day."""
        super().__init__()
        self.was, self._open_ended = period, open_ended
        self.kind = forms.drop_down("What", kinds)
        self.first, self.last = forms.DateField("First day"), forms.DateField("Last day")
        self.has_end = QCheckBox("to")
        self.has_end.setAccessibleName("The last day is known")
        self.reason = QLineEdit(period.reason, placeholderText="Reason")
        self.reason.setAccessibleName("Reason")
        self.remove_button = Button("Remove", self.hide, "quiet")
        self.remove_button.setAutoDefault(False)
        self.kind.setCurrentText(kind)
        self.first.show_day(period.first)
        self.last.show_day(period.last or period.first + timedelta(6))
        self.has_end.toggled.connect(self.last.setEnabled)
        self.last.setEnabled(False)
        self._follow_kind()
        self.has_end.setChecked(period.last is not None or kind not in open_ended)
        self.kind.currentTextChanged.connect(self._follow_kind)
        dates = label("from", wrap=False), self.first, self.has_end, self.last
        self.setLayout(row(self.kind, *dates, self.reason, self.remove_button, gap=6))

    @property
    def period(self) -> Period:
        """Raises `InputError` if it ends before it begins."""
        last = self.last.day if self.has_end.isChecked() else None
        return self.was.changed(first=self.first.day, last=last, reason=self.reason.text().strip())

    def _follow_kind(self) -> None:
        is_open = self.kind.currentText() in self._open_ended
        self.has_end.setEnabled(is_open)
        self.has_end.setChecked(not is_open)


class PeriodsForm(QWidget):
    def __init__(
        self,
        kinds: Sequence[str],
        periods: Sequence[tuple[str, Period]],
        today: date,
        open_ended: Collection[str] = (),
    ) -> None:
        super().__init__()
        self._kinds, self._open_ended = kinds, open_ended
        self._all_lines: list[PeriodLine] = []
        self.add_button = Button(
            "Add", lambda: self.add(kinds[0], Period(first=today)), icon="plus"
        )
        self.add_button.setAutoDefault(False)
        self._list = column(row(self.add_button, STRETCH), STRETCH, gap=6)
        area = scrolling(self._list)
        area.setMinimumSize(*_SIZE)
        self.setLayout(column(area))
        for kind, period in periods:
            self.add(kind, period)

    @property
    def lines(self) -> list[PeriodLine]:
        return [line for line in self._all_lines if not line.isHidden()]

    def periods_of(self, kind: str) -> list[Period]:
        return [line.period for line in self.lines if line.kind.currentText() == kind]

    def add(self, kind: str, period: Period) -> PeriodLine:
        line = PeriodLine(self._kinds, self._open_ended, kind, period)
        self._list.insertWidget(len(self._all_lines), line)
        self._all_lines.append(line)
        line.show()
        line.kind.setFocus()
        return line
