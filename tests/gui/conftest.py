import pytest

from ba_desktop.gui import dialogs
from ba_desktop.gui.window import Window


@pytest.fixture
def messages(monkeypatch):
    """What the window has said in message boxes. Unsaved work is discarded."""
    said = []

    def ask(parent, message, buttons):
        said.append(message)
        return dialogs.Button.Discard

    monkeypatch.setattr(dialogs, "ask", ask)
    return said


@pytest.fixture
def window(qtbot, messages):
    window = Window()
    window.show()
    yield window
    window.close()
    window.deleteLater()
