from types import SimpleNamespace
from unittest.mock import Mock, call

from PySide6.QtCore import QObject

from ba_desktop.core.errors import InputError
from ba_desktop.gui import worker as module


def test_windows_timer_is_made_finer_for_the_length_of_a_job_even_one_that_fails(
    qtbot, monkeypatch
):
    worker, timer = module.Worker(parent := QObject()), Mock()
    monkeypatch.setattr(module, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(module.ctypes, "windll", SimpleNamespace(winmm=timer), raising=False)

    def job(task):
        timer.work()
        raise InputError("Refused.")

    with qtbot.waitSignal(worker.refused):
        worker.start(job)
    assert timer.mock_calls == [call.timeBeginPeriod(1), call.work(), call.timeEndPeriod(1)]
    parent.deleteLater()
