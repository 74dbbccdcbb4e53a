"""A list to pick the session's selected participant from, with arrows to step through it."""

from __future__ import annotations

from PySide6.QtCore import QStringListModel
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QListView, QWidget

from ba_desktop.clinic.schedule import Schedule
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets.basic import Button, row
from ba_desktop.gui.widgets.forms import drop_down


class PersonChooser(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._ids = session, list[str]()
        self._labels = QStringListModel(self)
        self.list = drop_down("Participant", letters=20)
        self.list.setView(QListView(uniformItemSizes=True))
        self.list.setModel(self._labels)
        self.list.activated.connect(lambda place: session.select(self._ids[place]))
        self.back = self._arrow("Previous participant", "left", "Alt+Left", -1)
        self.forward = self._arrow("Next participant", "right", "Alt+Right", 1)
        self.setLayout(row(self.list, self.back, self.forward, gap=4))

    @property
    def id(self) -> str:
        return self._ids[self.list.currentIndex()]

    def show_people(self, schedule: Schedule) -> None:
        """If nobody is selected yet, the first is."""
        self._ids = list(schedule.by_id)
        labels = [outlook.case.participant.label for outlook in schedule.outlooks]
        if labels != self._labels.stringList():
            self._labels.setStringList(labels)
        if self._session.selected_id not in schedule.by_id:
            self._session.selected_id = self._ids[0]
        self.list.setCurrentIndex(place := self._ids.index(self._session.selected_id))
        self.back.setEnabled(place > 0)
        self.forward.setEnabled(place < len(self._ids) - 1)

    def _arrow(self, name: str, icon: str, keys: str, step: int) -> Button:
        def go() -> None:
            self._session.select(self._ids[self.list.currentIndex() + step])

        button, shortcut = Button("", go, "quiet", icon), QKeySequence(keys)
        button.setAccessibleName(name)
        button.setShortcut(shortcut)
        button.setToolTip(f"{name} ({shortcut.toString(QKeySequence.SequenceFormat.NativeText)})")
        return button
