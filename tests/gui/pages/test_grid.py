import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from ba_desktop.files.project.store import open_project
from ba_desktop.gui.widgets import dialogs
from tests.gui.hands import choose, settle, texts, visit
from tests.year_class import came, project, week

THIRD = 5
"""The column of the third session."""


@pytest.fixture
def card(window, qtbot, set_today):
    set_today(week(2))
    window.session.replace(project(*(line for id in "ABC" for line in came(id, [0, 1]))), None)
    page = visit(window, "Classes")
    page.tabs.setCurrentWidget(page.grid)
    with qtbot.waitActive(window):
        window.activateWindow()
    page.grid.table.setFocus()
    return page.grid


def press(keys):
    for key in keys:
        QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return if key == "\n" else key)
        for _ in ("the editor closes", "its text is recorded"):
            QApplication.processEvents()


def test_todays_register_is_typed_down_its_column_and_undone(card, window):
    press("199.5\nexc\nmu 198\n")
    assert texts(card.table, THIRD) == ["199.5", "exc", "MU 198"]
    window.session.undo_stack.undo()
    assert texts(card.table, THIRD) == ["199.5", "exc", ""]


def test_a_plan_that_arrives_does_not_interrupt_typing(card, window, qtbot):
    press("x\n19")
    settle(qtbot, window)
    press(["9", Qt.Key.Key_Down])
    assert texts(card.table, THIRD) == ["X", "199.0", ""]


def test_saving_takes_up_a_cell_that_is_still_being_typed(card, window, monkeypatch, tmp_path):
    monkeypatch.setattr(dialogs, "file_to_save", lambda *_: tmp_path / "p.baproj")
    press("x")
    QTest.keyClick(QApplication.focusWidget(), "s", Qt.KeyboardModifier.ControlModifier)
    assert open_project(tmp_path / "p.baproj").marks("A")[week(2)]


def test_a_pasted_column_is_one_step_and_backspace_clears(card, window):
    QApplication.clipboard().setText("199\r\nA\r\n198\r\n197\r\n")
    QTest.keyClick(card.table, "v", Qt.KeyboardModifier.ControlModifier)
    QApplication.processEvents()
    assert window.session.undo_stack.count() == 1
    choose(card.table, 2, THIRD)
    press([Qt.Key.Key_Backspace])
    assert texts(card.table, THIRD) == ["199.0", "A", ""]


def test_minutes_are_typed_and_nonsense_is_refused(card, messages):
    card.measure.setCurrentText("Activity minutes")
    press("150\n2.5 hrs\n3 miles\n")
    assert texts(card.table, THIRD) == ["150", "150", ""]
    assert len(messages) == 1


def test_records_are_exported_and_open_in_a_new_project(card, window, qtbot, monkeypatch, tmp_path):
    press("x\n")
    before, path = window.session.project, tmp_path / "Records.xlsx"
    monkeypatch.setattr(dialogs, "file_to_save", lambda *_: path)
    monkeypatch.setattr(dialogs, "choose", lambda *_: True)
    with qtbot.waitSignal(window.exports.exported):
        window.exports.records.trigger()
    window.files.new()
    window.files.open_paths([path])
    after = window.session.project
    assert (after.log, after.participants) == (before.log, before.participants)
