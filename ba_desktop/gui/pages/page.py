"""What every page has in common."""

from __future__ import annotations

from typing import ClassVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLabel, QWidget

from ba_desktop.gui.session import Session


class Page(QWidget):
    """A view of the session. A hidden page is not redrawn until it is next shown."""

    title: ClassVar[str]
    wants_page = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._outdated = True
        session.changed.connect(self.invalidate)

    def refresh(self) -> None:
        """Show the session as it is now."""

    def invalidate(self) -> None:
        self._outdated = not self.isVisible()
        if not self._outdated:
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._outdated:
            self._outdated = False
            self.refresh()


def text_label(text: str = "", scale: float = 1.0) -> QLabel:
    """A label that shows users' text as it is, never as markup."""
    label = QLabel(text, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
    font = label.font()
    font.setPointSizeF(font.pointSizeF() * scale)
    label.setFont(font)
    return label
