"""The dialogs for a session's register and for a make-up."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QWidget

from ba_desktop.clinic.attendance.class_register import ClassRegister, ClassSession
from ba_desktop.clinic.records.measurements.readings import activity_minutes, weights_kg
from ba_desktop.clinic.records.measurements.screening import HUMAN_KG, MOST_ACTIVITY_MINUTES
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.core.units import WeightUnit
from ba_desktop.core.words import weekday_date
from ba_desktop.gui.widgets import forms
from ba_desktop.gui.widgets.basic import STRETCH, Button, hint, label, row, scrolling, set_tone
from ba_desktop.gui.widgets.theme import Tone

_SURPRISING_SHARE = 0.05
"""A weight this far from the last one may be a slip of the finger."""
_USUAL_MINUTES = 150
_TALLEST = 440


class _ColumnField(forms.NumberField):
    next_field: QWidget | None = None
    """Where Enter goes, which would otherwise close a register that is half filled in."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.next_field and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.interpretText()
            self.next_field.setFocus(Qt.FocusReason.TabFocusReason)
        else:
            super().keyPressEvent(event)


class WeightField(_ColumnField):
    """Empty until a weight is typed. It cannot hold one that nobody could have."""

    def __init__(self, name: str, unit: WeightUnit) -> None:
        decimals = 2 if unit is WeightUnit.ST else 1
        low, high = (unit.from_kg(float(kg)) for kg in HUMAN_KG)
        super().__init__(name, np.ceil(low), np.floor(high), decimals, 0.1, none="Not weighed")
        self._unit = unit
        self.setSuffix(f" {unit}")
        self.show_number(None)

    @property
    def kg(self) -> float | None:
        return None if self.number is None else self._unit.to_kg(self.number)


class RegisterLine:
    def __init__(self, project: Project, person: Participant, session: ClassSession) -> None:
        name, unit = person.label, project.settings.weight_unit
        away = ", away" if person.is_away(session.day) else ""
        self.came = QCheckBox(name.replace("&", "&&") + away)
        self.came.setChecked(session.came.get(person.id, False))
        self.weight = WeightField(f"Weight of {name}", unit)
        weighed = {d: kg for d, kg in weights_kg(project, person.id).items() if d <= session.day}
        if session.day in weighed:
            self.weight.show_number(unit.from_kg(weighed.pop(session.day)))
        self._shown, self._last_kg = self.weight.number, weighed.get(max(weighed, default=date.min))
        self.last = hint(unit.text(self._last_kg) if self._last_kg else "", wrap=False)
        if self._last_kg:
            self.weight.starts_at = unit.from_kg(self._last_kg)
        self.activity = _ColumnField(
            f"Activity minutes of {name}", 0, MOST_ACTIVITY_MINUTES, none="Not given"
        )
        self.activity.starts_at = _USUAL_MINUTES
        self.activity.show_number(activity_minutes(project, person.id).get(session.day))
        self._shown_minutes = self.activity.number
        self.weight.valueChanged.connect(self._follow_weight)
        self.came.toggled.connect(self._follow_tick)

    @property
    def weight_changed(self) -> bool:
        self.weight.interpretText()
        return self.weight.number != self._shown

    @property
    def activity_changed(self) -> bool:
        self.activity.interpretText()
        return self.activity.number != self._shown_minutes

    def _follow_tick(self, came: bool) -> None:
        if not came:
            self.weight.setValue(self.weight.minimum())

    def _follow_weight(self) -> None:
        if kg := self.weight.kg:
            self.came.setChecked(True)
        surprising = bool(kg and self._last_kg and abs(kg / self._last_kg - 1) > _SURPRISING_SHARE)
        text = self.last.text().removesuffix(": check")
        self.last.setText(f"{text}: check" if surprising else text)
        set_tone(self.last, Tone.WARNING if surprising else Tone.NEUTRAL)


class RegisterForm:
    def __init__(self, project: Project, register: ClassRegister, session: ClassSession) -> None:
        self.lines = {
            id: RegisterLine(project, person, session)
            for id, (person, *_) in register.members.items()
            if id in session.came or not person.withdrawn
            if register.members[id].was_in_class(session.day)
            if (person.start or date.min) <= session.day
        }
        for line, below in pairwise(self.lines.values()):
            line.weight.next_field = below.weight
            line.activity.next_field = below.activity
        self.topic = QLineEdit(session.topic)
        self._is_taken = bool(session.came)

    @property
    def came(self) -> dict[str, bool]:
        """Empty if the register has not been taken, and still nobody is ticked."""
        weighed = self.weights_kg
        came = {
            id: line.came.isChecked() or bool(weighed.get(id)) for id, line in self.lines.items()
        }
        return came if self._is_taken or any(came.values()) else {}

    @property
    def activity_minutes(self) -> dict[str, float | None]:
        lines = self.lines.items()
        return {id: line.activity.number for id, line in lines if line.activity_changed}

    @property
    def weights_kg(self) -> dict[str, float | None]:
        """Those that were typed or changed, and None for those that were emptied."""
        return {id: line.weight.kg for id, line in self.lines.items() if line.weight_changed}

    def ask(self, parent: QWidget, title: str) -> bool:
        grid = QGridLayout()
        grid.setVerticalSpacing(3)
        grid.setHorizontalSpacing(14)
        for place, heading in enumerate(("Attended", "Weight", "Last time", "Activity minutes")):
            grid.addWidget(label(heading, bold=True, wrap=False), 0, place)
        for number, line in enumerate(self.lines.values(), start=1):
            for place, widget in enumerate((line.came, line.weight, line.last, line.activity)):
                grid.addWidget(widget, number, place)
        grid.setRowStretch(len(self.lines) + 1, 1)
        grid.setColumnMinimumWidth(2, parent.fontMetrics().horizontalAdvance("000.0 lb: check"))
        area = scrolling(grid)
        size = grid.sizeHint()
        area.setMinimumSize(size.width() + 24, min(size.height() + 4, _TALLEST))
        everyone = Button("Tick everyone", self._tick_everyone, "quiet")
        everyone.setAutoDefault(False)
        advice = hint("Anyone left unticked is marked as absent.", wrap=False)
        topic = forms.labelled({"&Topic": self.topic})
        return forms.confirm(parent, title, area, topic, row(advice, STRETCH, everyone))

    def _tick_everyone(self) -> None:
        for line in self.lines.values():
            line.came.setChecked(True)


class MakeUpForm:
    def __init__(
        self, project: Project, people: Sequence[Participant], missed_on: date, today: date
    ) -> None:
        self._people, self._missed_on = people, missed_on
        self.person = forms.drop_down("Who", (person.label for person in people))
        self.day = forms.DateField("Made up on")
        self.day.setMaximumDate(forms.to_qt(today))
        self.day.show_day(min(missed_on + timedelta(1), today))
        self.weight = WeightField("Weight", project.settings.weight_unit)

    @property
    def id(self) -> str:
        return self._people[self.person.currentIndex()].id

    def ask(self, parent: QWidget) -> bool:
        form = forms.labelled({"Who": self.person, "Made up on": self.day, "Weight": self.weight})
        about = label(f"For the session of {weekday_date(self._missed_on)}.")
        return forms.confirm(parent, "Record a make-up", about, form)
