"""A list that narrows a page to one class, or to one coach's people."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Protocol

from PySide6.QtWidgets import QComboBox


class Grouped(Protocol):
    @property
    def class_name(self) -> str: ...
    @property
    def coach(self) -> str: ...


class GroupChooser(QComboBox):
    """It hides while there is nothing to choose between. Listen to `activated`."""

    def __init__(self) -> None:
        super().__init__(minimumContentsLength=14, maxVisibleItems=20)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setAccessibleName("Class or coach")
        self._groups: list[tuple[str, str]] = []
        self.addItem("Everyone")

    def show_groups(self, people: Iterable[Grouped]) -> None:
        pairs = {(person.class_name, person.coach) for person in people}
        groups = []
        for title, names in (("Class", {a for a, _ in pairs}), ("Coach", {b for _, b in pairs})):
            groups += [(title, name) for name in sorted(names) if name and len(names) > 1]
        if groups != self._groups:
            chosen, self._groups = self.currentText(), groups
            self.clear()
            self.addItems(["Everyone", *(f"{title}: {name}" for title, name in groups)])
            self.setCurrentIndex(max(self.findText(chosen), 0))
            self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, 500))
        self.setVisible(bool(groups))

    def show_everyone(self) -> None:
        self.setCurrentIndex(0)

    def includes(self, person: Grouped) -> bool:
        if self.currentIndex() < 1:
            return True
        return self._groups[self.currentIndex() - 1] in (
            ("Class", person.class_name),
            ("Coach", person.coach),
        )
