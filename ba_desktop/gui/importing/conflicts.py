"""What an import contradicts in the project, with a box to tick where something can be done."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QScrollArea, QWidget

from ba_desktop.files.logs.merging.conflicts import Conflict, Remedy
from ba_desktop.gui.widgets.basic import STRETCH, column, hint, holder, label

_MOST_SHOWN = 300
_OFFERS = {
    Remedy.WITHDRAW: "Withdraw them",
    Remedy.TAKE_BACK: "Take them back",
    Remedy.PREGNANT: "Mark as pregnant",
    Remedy.MEDICATION: "Mark as on medication",
    Remedy.SAME_PERSON: "The same person",
}


class ConflictList(QWidget):
    """Nothing is ticked in advance."""

    people_merged = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.shown: list[Conflict] = []
        self.boxes: dict[Conflict, QCheckBox] = {}
        self._ticked: set[Conflict] = set()
        self._area = QScrollArea(widgetResizable=True)
        self._area.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setLayout(body := column(self._area))
        body.setContentsMargins(0, 10, 0, 0)

    def ticked(self, remedy: Remedy) -> list[Conflict]:
        return [
            conflict
            for conflict in self.shown
            if conflict.remedy is remedy and conflict in self._ticked
        ]

    def show_conflicts(self, conflicts: Sequence[Conflict]) -> None:
        """Two ids that were made one conflict no longer, but stay listed, to be unticked."""
        shown = list(dict.fromkeys([*self.ticked(Remedy.SAME_PERSON), *conflicts]))
        if self._area.widget() and set(shown) == set(self.shown):
            return
        self.shown, self.boxes, grid = shown, {}, QGridLayout()
        grid.setContentsMargins(12, 12, 12, 0)
        grid.setColumnStretch(1, 1)
        grid.setHorizontalSpacing(16)
        grid.setVerticalSpacing(10)
        for row, conflict in enumerate(shown[:_MOST_SHOWN]):
            grid.addWidget(label(conflict.participant[:40], bold=True), row, 0)
            grid.addWidget(label(conflict.text, wrap=True), row, 1)
            if conflict.remedy:
                grid.addWidget(self._box(conflict, _OFFERS[conflict.remedy]), row, 2)
        rest = len(shown) - _MOST_SHOWN
        last = f"There are {rest:,} more." if rest > 0 else ""
        footer = hint(last if shown else "Nothing in these files contradicts the project.")
        self._area.setWidget(holder(column(grid, footer, STRETCH)))

    def _box(self, conflict: Conflict, offer: str) -> QCheckBox:
        self.boxes[conflict] = box = QCheckBox(offer)
        box.setAccessibleName(f"{conflict.participant}: {offer}")
        box.setChecked(conflict in self._ticked)
        box.toggled.connect(partial(self._tick, conflict))
        return box

    def _tick(self, conflict: Conflict, ticked: bool) -> None:
        (self._ticked.add if ticked else self._ticked.discard)(conflict)
        if conflict.remedy is Remedy.SAME_PERSON:
            self.people_merged.emit()
