import pytest
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QDialog

from ba_desktop.core.bundled import SAMPLE_LOGS
from ba_desktop.files.exports.workbook import write_schedule
from ba_desktop.gui import exporting, importing


@pytest.fixture
def routed(monkeypatch):
    calls = []
    monkeypatch.setattr(importing, "import_files", lambda *given: calls.append(("logs", given[2])))
    monkeypatch.setattr(exporting, "import_edits", lambda *given: calls.append(("edits", given[2])))
    return calls


def drop(widget, urls):
    """Drag as one who would move the files, and return what the sender is told was done."""
    data = QMimeData()
    data.setUrls(urls)
    actions = Qt.DropAction.MoveAction | Qt.DropAction.CopyAction
    for kind in (QDragEnterEvent, QDropEvent):
        event = kind(QPoint(5, 5), actions, data, Qt.LeftButton, Qt.ShiftModifier)
        QApplication.sendEvent(widget, event)
    return event.dropAction() if event.isAccepted() else None


def test_each_dropped_file_goes_where_it_belongs(new_desk, path, routed, qtbot, sample_schedule):
    desk, workbook = new_desk(), path.with_name("Schedule.xlsx")
    write_schedule(sample_schedule, workbook)
    urls = [QUrl.fromLocalFile(sent) for sent in (workbook, SAMPLE_LOGS, path, path.parent)]
    with qtbot.waitSignal(desk.files.loaded):
        assert drop(desk, urls) == Qt.DropAction.CopyAction
    assert desk.session.path == path
    assert routed == [("logs", [SAMPLE_LOGS, path.parent]), ("edits", workbook)]


def test_a_web_address_is_not_taken(new_desk):
    assert drop(new_desk(), [QUrl("https://example.invalid/logs.csv")]) is None


def test_files_wait_for_an_open_dialog_and_arrive_together(new_desk, routed, qtbot, tmp_path):
    desk, files = new_desk(), [tmp_path / "a.csv", tmp_path / "b.csv"]
    (dialog := QDialog(desk, modal=True)).show()
    for file in files:
        desk.files.arrivals.add([file])
        qtbot.wait(80)
    assert routed == []
    dialog.close()
    qtbot.waitUntil(lambda: routed == [("logs", files)])


def test_logs_do_not_go_into_the_wrong_project(new_desk, user, path, routed):
    desk = new_desk(path)
    desk.files.open_paths([path.with_name("absent.baproj"), SAMPLE_LOGS])
    desk.files.open_paths([path, path.with_name("other.baproj"), SAMPLE_LOGS])
    assert (routed, len(user.heard)) == ([], 2)
