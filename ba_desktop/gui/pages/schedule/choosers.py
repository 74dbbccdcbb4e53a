"""Which people the grid shows, and which weekly load stands above them."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date

from PySide6.QtWidgets import QComboBox

from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.clinic.summary.staff_load import StaffLoad, staff_loads

_EVERYONE = "All classes"


class ClassChooser(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Class to show")
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToContents)
        self.setMaximumWidth(240)

    def people_of(self, schedule: Schedule) -> list[Outlook]:
        """Those of the chosen class, or everyone by class."""
        classes = schedule.timetable.classes
        names = sorted(classes, key=lambda name: (classes[name].start, name))
        _offer(self, [_EVERYONE, *names])
        self.setVisible(len(names) > 1)
        if self.currentIndex():
            return [one for one in schedule.outlooks if one.case.class_name == self.currentText()]
        order = {name: (classes[name].start, name) for name in names}
        return sorted(
            schedule.outlooks, key=lambda one: order.get(one.case.class_name, (date.max, ""))
        )


class LoadChooser(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Load to show above each week")
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToContents)
        self.setMaximumWidth(280)

    def load_of(self, schedule: Schedule) -> StaffLoad:
        loads = staff_loads(schedule)
        _offer(self, [one.title for one in loads], keep=self.currentIndex() > 0)
        return loads[self.currentIndex()]


def _offer(box: QComboBox, texts: Sequence[str], keep: bool = True) -> None:
    if list(texts) != [box.itemText(place) for place in range(box.count())]:
        chosen = box.currentText()
        box.clear()
        box.addItems(texts)
        box.setCurrentIndex(texts.index(chosen) if keep and chosen in texts else 0)
