from threading import Event

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMainWindow, QPushButton

from ba_desktop.clinic.editing import person_edits
from ba_desktop.clinic.plan import plan
from ba_desktop.core.bundled import SAMPLE_LOGS
from ba_desktop.files.exports import printouts
from ba_desktop.files.exports.workbook import write_schedule
from ba_desktop.gui.exporting import ExportActions, import_edits
from ba_desktop.gui.exporting.preview import EditsPreview
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import dialogs
from tests.people import project
from tests.workbooks import Editor


@pytest.fixture(scope="module")
def schedule():
    return plan(project(3, 21).with_settings(visit_budget=9, least_visits=2))


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Where every file dialog leads."""
    (folder := tmp_path / "out").mkdir()
    monkeypatch.setattr(dialogs, "file_to_save", lambda parent, title, name, kind: folder / name)
    monkeypatch.setattr(dialogs, "folder_to_open", lambda parent, title: folder)
    return folder


@pytest.fixture
def frame(qtbot, messages):
    qtbot.addWidget(frame := QMainWindow())
    frame.show()
    return frame


@pytest.fixture
def session(frame, schedule):
    session = Session(frame)
    session.replace(schedule.project, None)
    session.show_schedule(schedule)
    yield session
    session.planner.stop()


@pytest.fixture
def exports(frame, session):
    exports = ExportActions(frame, session)
    yield exports
    exports.stop()


@pytest.fixture
def edited(schedule, folder):
    write_schedule(schedule, path := folder / "Schedule 2025-01-26.xlsx")
    with Editor(path) as book:
        book.change("P000", None, status="Missed", note="<b>Ill</b>")
        book.change("P001", None, status="Attended", weight=390)
        book.change("P002", None, status="perhaps")
    return path


def in_preview(monkeypatch, act):
    def run(preview):
        preview.show()
        act(preview)
        return preview.result()

    monkeypatch.setattr(EditsPreview, "exec", run)


def test_every_action_saves_its_file_and_says_so(qtbot, exports, session, folder):
    assert not exports.handout.isEnabled()
    session.select("P001")
    for action in exports.exports:
        with qtbot.waitSignal(exports.exported, timeout=60_000) as saved:
            action.trigger()
        assert saved.args[0].name in exports.notice.message.toolTip()
        assert exports.notice.open_button.isVisible()
    assert {path.name.replace(" 2025-01-26", "") for path in folder.iterdir()} == {
        *("Schedule.xlsx", "Handouts.pdf", "Sign-in sheets.pdf", "Cohort report.pdf", "Visits.ics"),
        *("Handout P000.pdf", "Handout P001.pdf", "Handout P002.pdf"),
        *("Call lists.pdf", "Next sign-in sheets.pdf", "Records.xlsx"),
    }
    assert "Accept the plan" in exports.notice.message.text()


def test_only_the_records_can_be_exported_before_there_is_a_schedule(exports, session):
    session.replace(session.project, None)
    assert [action for action in exports.exports if action.isEnabled()] == [exports.records]


def test_the_window_can_cancel_an_export(qtbot, exports, folder, monkeypatch):
    clicked = Event()
    describe = printouts.handout
    monkeypatch.setattr(printouts, "handout", lambda *own: clicked.wait(30) and describe(*own))
    exports.handouts.trigger()
    assert not exports.workbook.isEnabled()
    qtbot.mouseClick(exports.notice.progress.cancel_button, Qt.MouseButton.LeftButton)
    clicked.set()
    exports.stop()
    assert exports.workbook.isEnabled()
    assert not list(folder.iterdir())


def test_a_stale_plan_is_exported_only_on_purpose(exports, session, folder, messages):
    session.edit("withdraw", person_edits.withdraw(session.project, "P000"))
    exports.handouts.trigger()
    assert "plan again first" in messages[0]
    assert not exports.worker.busy


def test_a_failure_is_told_in_plain_words(qtbot, exports, folder, messages):
    folder.rmdir()
    exports.report.trigger()
    qtbot.waitUntil(lambda: bool(messages), timeout=60_000)
    assert "could not be saved" in messages[0]


def test_edits_that_were_never_imported_are_not_replaced_unasked(exports, edited, messages):
    exports.workbook.trigger()
    assert "has 5 edits that this project does not have" in messages[0]
    assert not exports.worker.busy


def test_a_weight_without_a_date_is_asked_about_and_kept(
    qtbot, exports, schedule, folder, messages, monkeypatch
):
    write_schedule(schedule, path := folder / "Schedule 2025-01-26.xlsx")
    with Editor(path) as book:
        book.type(2, "Weigh-ins", weight=88)
    typed = path.read_bytes()
    monkeypatch.setattr(dialogs, "choose", lambda _, text, yes: messages.append(text) or yes)
    with qtbot.waitSignal(exports.exported, timeout=60_000):
        exports.workbook.trigger()
    (copy,) = set(folder.iterdir()) - {path}
    assert copy.read_bytes() == typed != path.read_bytes()
    assert "has 1 edit that" in messages[0]
    assert str(copy) in messages[1]


def test_ticked_edits_are_one_step_to_undo(qtbot, frame, session, edited, monkeypatch):
    def act(preview):
        assert preview.apply_button.text() == "Make 3 changes"
        assert "“perhaps” is not a status" in preview.problems.toPlainText()
        (held,) = preview.list.findItems("as attended", Qt.MatchFlag.MatchContains)
        preview.list.setCurrentCell(held.row(), 0)
        qtbot.keyClick(preview.list, Qt.Key.Key_Space)
        assert preview.apply_button.text() == "Make 2 changes"
        qtbot.mouseClick(preview.apply_button, Qt.MouseButton.LeftButton)

    before = session.project
    in_preview(monkeypatch, act)
    assert import_edits(frame, session, edited)
    assert list(session.project.roster) == ["P000"]
    person = session.project.participant("P000")
    assert (list(person.attendance.values()), person.notes[0].text) == ([False], "<b>Ill</b>")
    session.undo_stack.undo()
    assert session.project is before


def test_doubtful_edits_can_be_ticked(qtbot, frame, session, edited, monkeypatch):
    def act(preview):
        buttons = {button.text(): button for button in preview.findChildren(QPushButton)}
        buttons["Tick none"].click()
        assert not preview.apply_button.isEnabled()
        buttons["Tick all"].click()
        qtbot.keyClick(preview, Qt.Key.Key_Return)

    in_preview(monkeypatch, act)
    assert import_edits(frame, session, edited)
    assert list(session.project.participant("P001").entered_weights_kg.values()) == [390]


def test_cancelling_the_preview_changes_nothing(qtbot, frame, session, edited, monkeypatch):
    in_preview(monkeypatch, lambda preview: qtbot.keyClick(preview, Qt.Key.Key_Escape))
    assert not import_edits(frame, session, edited)
    assert session.undo_stack.count() == 0


def test_a_file_with_nothing_to_import_is_explained(frame, session, tmp_path, messages):
    write_schedule(session.schedule, tmp_path / "s.xlsx")
    assert not import_edits(frame, session, tmp_path / "s.xlsx")
    assert not import_edits(frame, session, SAMPLE_LOGS)
    assert "has no edits" in messages[0]
    assert "use Import logs" in messages[1]
