"""What is typed on the call list: a note for each person, and the keys that record a result."""

from __future__ import annotations

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractButton, QLineEdit, QWidget

from ba_desktop.clinic.records.roster.participant import Participant

_PAUSE_MS = 1000
_COMMANDS = (
    Qt.KeyboardModifier.ControlModifier
    | Qt.KeyboardModifier.AltModifier
    | Qt.KeyboardModifier.MetaModifier
)


class NoteField(QLineEdit):
    """Text belongs to one person's next attempt, so it comes back if that attempt is undone."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Note")
        self._drafts: dict[tuple[str, int] | None, str] = {}
        """By id, and the number of attempts so far."""
        self._shown: tuple[str, int] | None = None

    def show_for(self, person: Participant | None) -> None:
        wanted = (person.id, len(person.attempts)) if person else None
        if wanted != self._shown:
            self._drafts[self._shown], self._shown = self.text(), wanted
            self.setText(self._drafts.get(wanted, ""))
        self.setPlaceholderText(f"A note about {person.label} (optional)" if person else "")

    def forget(self) -> None:
        self._drafts.clear()
        self.clear()


class LetterKeys(QObject):
    """A letter presses its button, unless it comes in the middle of a word that is being typed."""

    def __init__(self, widget: QWidget) -> None:
        super().__init__(widget)
        self.buttons: dict[str, QAbstractButton] = {}
        """By capital letter."""
        self._typing = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        if not event.text().isalpha() or event.modifiers() & _COMMANDS:
            return False
        button = self.buttons.get(event.text().upper())
        if button is None or self._typing.isActive():
            self._typing.start()
            return False
        if not event.isAutoRepeat():
            button.click()
        return True
