"""A grid with one line of widgets for each type of session, call or visit."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Generic, Protocol, TypeVar

from PySide6.QtWidgets import QGridLayout, QWidget

from ba_desktop.programme.programme import Programme


class TypeLine(Protocol):
    @property
    def widgets(self) -> Sequence[QWidget]: ...

    def show_type(self, programme: Programme, name: str) -> None: ...


Line = TypeVar("Line", bound=TypeLine)


class TypeGrid(QGridLayout, Generic[Line]):
    def __init__(self, headings: Sequence[QWidget], make_line: Callable[[], Line]) -> None:
        super().__init__()
        self._make_line = make_line
        self.lines: list[Line] = []
        """Spare lines are hidden and not destroyed, because one may be sending the change."""
        for place, heading in enumerate(headings):
            self.addWidget(heading, 0, place)

    def show_types(self, programme: Programme) -> None:
        names = list(programme.contacts)
        while len(self.lines) < len(names):
            self.lines.append(self._make_line())
            for place, widget in enumerate(self.lines[-1].widgets):
                self.addWidget(widget, len(self.lines), place)
        for place, line in enumerate(self.lines):
            for widget in line.widgets:
                widget.setVisible(place < len(names))
            if place < len(names):
                line.show_type(programme, names[place])
