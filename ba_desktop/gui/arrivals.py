"""Files that come from outside: dropped on the window, or sent by Finder or the command line."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication, QWidget

_DRAGGING = (QEvent.Type.DragEnter, QEvent.Type.DragMove, QEvent.Type.Drop)


class Arrivals(QObject):
    """Hands files on together, a moment later, once no dialog is open.

    Finder sends them one by one, and Explorer is frozen until a drop has been answered.
    """

    def __init__(
        self, window: QWidget, open_paths: Callable[[list[Path]], None], busy: Callable[[], bool]
    ) -> None:
        super().__init__(window)
        self._open_paths, self._busy = open_paths, busy
        self._waiting: list[Path] = []
        self._timer = QTimer(self, singleShot=True, interval=50)
        self._timer.timeout.connect(self._hand_on)
        window.setAcceptDrops(True)
        window.installEventFilter(self)

    def add(self, paths: Iterable[Path]) -> None:
        self._waiting += paths
        self._timer.start()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not (isinstance(event, QDropEvent) and event.type() in _DRAGGING):
            return False
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        if paths:
            # To accept a proposed move would tell the sender to delete its files.
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            if event.type() == QEvent.Type.Drop:
                self.add(paths)
        return bool(paths)

    def _hand_on(self) -> None:
        if self._busy() or QApplication.activeModalWidget():
            self._timer.start()
        elif self._waiting:
            paths, self._waiting = list(dict.fromkeys(self._waiting)), []
            self._open_paths(paths)
