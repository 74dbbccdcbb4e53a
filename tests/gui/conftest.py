import pytest

from ba_desktop.gui import dialogs
from ba_desktop.gui.window import Window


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
def window(qtbot, messages):
    window = Window()
    window.show()
    yield window
    window.close()
    window.deleteLater()
