"""Long computations on a background thread, heard from through Qt signals."""

from __future__ import annotations

import ctypes
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from time import perf_counter, sleep
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from ba_desktop.core.errors import Cancelled, InputError
from ba_desktop.core.task import Task

_REPORT_SECONDS = 0.1
_SWITCH_SECONDS = 0.001
"""Each call from Qt into Python waits this long for a busy worker, and a repaint makes hundreds."""
_WORK_SECONDS, _REST_SECONDS = 0.005, 0.0002
"""These are timed by `perf_counter`, because on Windows `monotonic` moves in steps of 15.6 ms."""
_rested = threading.local()


class _GivingWay(Task):
    """A loop of small NumPy calls drops and retakes the GIL too fast for the window to get it."""

    def check(self) -> None:
        super().check()
        if perf_counter() > getattr(_rested, "at", 0) + _WORK_SECONDS:
            sleep(_REST_SECONDS)
            _rested.at = perf_counter()


def _with_fine_timer(job: Callable[[Task], Any], task: Task) -> Any:
    """Windows rounds each wait for the GIL up to 15.6 ms, unless it is asked for a finer timer."""
    if sys.platform == "win32":
        ctypes.windll.winmm.timeBeginPeriod(1)
    try:
        return job(task)
    finally:
        if sys.platform == "win32":
            ctypes.windll.winmm.timeEndPeriod(1)


class Worker(QObject):
    """Runs one job at a time. A cancelled or replaced job is never heard from again."""

    busy_changed = Signal(bool)
    progressed = Signal(str, int, int)
    partial = Signal(object)
    finished = Signal(object)
    refused = Signal(object)
    """With the `InputError`. Any other exception is raised again on the window's thread."""

    _relayed = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        sys.setswitchinterval(_SWITCH_SECONDS)
        self._thread = ThreadPoolExecutor(1)
        self._task: Task | None = None
        self._latest: list[Future[Any]] = []
        self._relayed.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._task is not None

    def start(self, job: Callable[[Task], Any]) -> None:
        told = "", 0, 0.0

        def relay(action: Callable[[], None]) -> None:
            if not task.cancelled:
                self._relayed.emit(task, action)

        def report(stage: str, done: int, total: int) -> None:
            nonlocal told
            if (
                told[:2] != (stage, total)
                or done == total
                or perf_counter() > told[2] + _REPORT_SECONDS
            ):
                told = stage, total, perf_counter()
                relay(lambda: self.progressed.emit(stage, done, total))

        if self._task:
            self._task.cancel()
        self._task = task = _GivingWay(
            on_progress=report,
            on_partial=lambda result: relay(lambda: self.partial.emit(result)),
        )
        self.busy_changed.emit(True)
        future = self._thread.submit(_with_fine_timer, job, task)
        self._latest = [future]
        future.add_done_callback(lambda _: relay(lambda: self._finish(future)))

    def cancel(self) -> None:
        """Returns at once; the job stops at its next check."""
        if self._task:
            self._task.cancel()
            self._task = None
            self.busy_changed.emit(False)

    def stop(self) -> None:
        """Cancel, and wait until the thread is idle, so that the window can be destroyed."""
        self.cancel()
        wait(self._latest)

    def _deliver(self, task: Task, action: Callable[[], None]) -> None:
        if task is self._task:
            action()

    def _finish(self, future: Future[Any]) -> None:
        self._task, self._latest = None, []
        self.busy_changed.emit(False)
        try:
            result = future.result()
        except InputError as error:
            self.refused.emit(error)
        except Cancelled:
            pass
        else:
            self.finished.emit(result)
