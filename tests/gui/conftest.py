from datetime import date

import pytest

from ba_desktop.gui import session as session_module
from ba_desktop.gui.importing.preview import ImportPreview
from ba_desktop.gui.shell.window import Window
from ba_desktop.gui.widgets import dialogs
from tests.gui.importing import driving


@pytest.fixture(autouse=True)
def set_today(monkeypatch):
    """The calendar stands still, so that no test depends on the day on which it runs."""

    def set_today(today):
        calendar = type("Calendar", (date,), {"today": staticmethod(lambda: today)})
        monkeypatch.setattr(session_module, "date", calendar)

    set_today(date(2026, 12, 24))
    return set_today


@pytest.fixture
def messages(monkeypatch):
    """What the window has said in message boxes. It discards unsaved work and declines offers."""
    said = []

    def ask(parent, message, buttons):
        said.append(message)
        return dialogs.Button.Discard

    monkeypatch.setattr(dialogs, "ask", ask)
    monkeypatch.setattr(dialogs, "choose", lambda parent, message, *_, **__: said.append(message))
    return said


@pytest.fixture
def window(qtbot, messages, monkeypatch):
    """It accepts each import's preview as it stands."""
    monkeypatch.setattr(ImportPreview, "exec", driving.accept)
    window = Window()
    window.show()
    yield window
    window.close()
    window.deleteLater()
