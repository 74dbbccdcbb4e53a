from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest

from ba_desktop.files.project.store import save_project
from ba_desktop.gui.shell.page_list import Workspace
from ba_desktop.gui.shell.window import Window
from tests import classes
from tests.gui.hands import click, visit

SHARED = ["Welcome", "Accuracy", "Paper's study", "Settings"]


def listed(window):
    return [title for title, button in window.sidebar.buttons.items() if button.isVisible()]


def test_each_workspace_lists_its_own_pages_and_returns_to_the_last_one(window, qtbot):
    assert listed(window) == ["This week", "People", "Schedule", "Outcomes", *SHARED]
    visit(window, "Budget")
    click(window.sidebar.switches[Workspace.DESIGNER])
    assert (window.page.title, listed(window)) == (
        "Programme",
        ["Programme", "Compare", "Grant", *SHARED],
    )
    click(window.sidebar.buttons["Paper's study"])
    assert (window.page.title, window.workspace) == ("Paper's study", Workspace.DESIGNER)
    assert not window.plan_bar.plan_button.isVisible()
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    QTest.keySequence(window, QKeySequence("F6"))
    assert (window.page.title, window.workspace) == ("Budget", Workspace.COORDINATOR)


def test_the_sidebar_works_from_the_keyboard(window, qtbot):
    visit(window, "This week")
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    window.sidebar.buttons["This week"].setFocus()
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Space):
        QTest.keyClick(window.focusWidget(), key)
    assert window.page.title == "People"


def test_a_project_opens_in_the_workspace_that_was_last_used(window, tmp_path):
    save_project(classes.project(), path := tmp_path / "classes.baproj")
    window.files.open_paths([path])
    assert window.page.title == "This week"
    visit(window, "Compare")
    window.close()
    again = Window()
    again.files.open_paths([path])
    assert (again.workspace, again.page.title) == (Workspace.DESIGNER, "Programme")
    again.close()
    again.deleteLater()
