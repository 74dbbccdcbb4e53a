"""What every page has in common."""

from __future__ import annotations

from typing import ClassVar

from PySide6.QtCore import QEvent, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import GAP, Part, column, label

text_label = label


class Page(QWidget):
    """A view of the session. A hidden page is not redrawn until it is next shown.

    The window shows the page's `title` and `question` above it.
    """

    title: ClassVar[str]
    question: ClassVar[str] = ""
    wants_page = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._outdated = True
        session.changed.connect(self.invalidate)

    def lay_out(self, *parts: Part) -> None:
        """From top to bottom, within the page's margins. The last part takes the spare room."""
        self.setLayout(layout := column(*parts, gap=GAP))
        layout.setContentsMargins(16, GAP, 16, 14)
        layout.setStretch(len(parts) - 1, 1)

    def refresh(self) -> None:
        """Show the session as it is now, in the theme as it is now."""

    def stop(self) -> None:
        """End any work of the page's own, because the window is closing."""

    def invalidate(self) -> None:
        self._outdated = not self.isVisible()
        if not self._outdated:
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._outdated:
            self._outdated = False
            self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.StyleChange:
            QTimer.singleShot(0, self, self.invalidate)
