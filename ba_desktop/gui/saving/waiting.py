"""Waiting for a file's thread while the window goes on drawing."""

from __future__ import annotations

from concurrent.futures import Future, wait
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

Result = TypeVar("Result")

_UNNOTICED_SECONDS = 0.03


def wait_for(future: Future[Result]) -> Result:
    """Clicks and keys are held back until it is done, so nothing can be edited half-way."""
    if not wait([future], _UNNOTICED_SECONDS).done:
        loop, timer = QEventLoop(), QTimer(interval=10)
        timer.timeout.connect(lambda: loop.quit() if future.done() else None)
        timer.start()
        QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        QApplication.restoreOverrideCursor()
        timer.stop()
    return future.result()
