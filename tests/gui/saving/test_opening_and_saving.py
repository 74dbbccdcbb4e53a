import errno
import os
import sys
import threading

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMenu, QSpinBox

from ba_desktop.core.bundled import SAMPLE_PROJECT
from ba_desktop.files.project import store
from ba_desktop.files.project.archive import pack
from ba_desktop.files.project.locks import lock_of
from ba_desktop.files.project.store import backup_of, open_project
from ba_desktop.gui.preferences import recent_projects
from ba_desktop.gui.widgets.dialogs import Button
from tests.files.disks import contents, read_only
from tests.files.saver import version
from tests.files.test_locks import lock_from_elsewhere
from tests.files.test_project_format import rezipped


@pytest.mark.parametrize(
    ("answer", "closes", "on_disk"),
    [(Button.Save, True, 3), (Button.Discard, True, 2), (Button.Cancel, False, 2)],
)
def test_closing_unsaved_work_asks_first(new_desk, user, path, answer, closes, on_disk):
    desk = new_desk(path)
    desk.edit(3)
    user.will(answer)
    assert desk.files.close() == closes
    assert user.heard == ["Save the changes to Spring?"]
    assert open_project(path) == version(on_disk)
    assert lock_of(path).exists() != closes


def test_a_failed_save_keeps_the_window_and_the_work(new_desk, user, path, monkeypatch):
    def full(handle):
        raise OSError(errno.ENOSPC, "No space left on device")

    desk = new_desk(path)
    desk.edit(3)
    user.will(Button.Save)
    with monkeypatch.context() as disk:
        disk.setattr(os, "fsync", full)
        assert not desk.files.close()
    assert any("disk is full" in message for message in user.heard)
    assert desk.unsaved
    assert desk.files.save()
    assert open_project(path) == version(3)


def test_a_save_includes_what_is_still_being_typed(new_desk, path, qtbot):
    desk = new_desk(path)
    box = QSpinBox(desk, keyboardTracking=False)
    box.valueChanged.connect(desk.edit)
    desk.show()
    desk.activateWindow()
    box.setFocus()
    qtbot.waitUntil(box.hasFocus)
    box.selectAll()
    qtbot.keyClicks(box, "42")
    desk.files.save()
    assert open_project(path) == version(42)


def test_the_window_runs_on_during_a_save(new_desk, path, monkeypatch):
    desk, ticked, write = new_desk(path), threading.Event(), store.write_atomically
    monkeypatch.setattr(
        store, "write_atomically", lambda *a, **k: ticked.wait(10) and write(*a, **k)
    )
    QTimer.singleShot(0, ticked.set)
    desk.edit(3)
    assert desk.files.save()
    assert open_project(path) == version(3)


def test_save_as_moves_the_lock_and_heads_the_recent_list(new_desk, user, path):
    desk, other = new_desk(path), path.with_name("A & B, too.baproj")
    user.will(other)
    assert desk.files.save_as()
    assert (lock_of(path).exists(), lock_of(other).exists()) == (False, True)
    assert recent_projects() == [other, path]

    desk.files.fill_menu(menu := QMenu(desk))
    recent = menu.findChild(QMenu)
    recent.aboutToShow.emit()
    recent.actions()[1].trigger()
    assert desk.session.path == path


@pytest.mark.parametrize("source", ["sample", "backup"])
def test_the_sample_and_backups_open_as_untitled_copies(new_desk, user, path, source):
    file = SAMPLE_PROJECT if source == "sample" else backup_of(path)
    desk = new_desk(file)
    assert (desk.session.project, desk.session.path) == (open_project(file), None)
    assert not lock_of(file).exists()
    assert recent_projects() == []


def test_a_second_window_is_told_who_has_it_and_may_save_a_copy(new_desk, user, path):
    first = new_desk(path)
    assert new_desk(path).session.path is None
    assert "Spring.baproj is in use by" in user.heard[0]

    user.will("Open read-only")
    second = new_desk(path)
    assert second.files.title == "Spring (read-only)"
    second.edit(3)
    user.will(path)
    assert not second.files.save()
    user.will(copy := path.with_name("copy.baproj"))
    assert second.files.save()
    assert (open_project(path), open_project(copy)) == (version(2), version(3))
    assert (first.files.title, second.files.title) == ("Spring", "copy")


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX's permissions")
def test_a_project_in_a_read_only_folder_opens_read_only(new_desk, path):
    desk = new_desk()
    with read_only(path.parent) as folder:
        desk.files.file.open(folder / path.name)
    assert desk.session.project == version(2)
    assert "protected" in desk.files.read_only_reason


def test_a_window_whose_lock_was_taken_becomes_read_only(new_desk, user, path, qtbot):
    desk = new_desk(path)
    desk.edit(3)
    lock_from_elsewhere(path)
    assert not desk.files.save()
    assert "asha" in user.heard[-1]
    desk.files.file.lock_timer.start(10)
    qtbot.waitUntil(lambda: "asha" in desk.files.read_only_reason)
    assert (desk.session.project, open_project(path)) == (version(3), version(2))


def test_someone_elses_save_is_never_replaced_unasked(new_desk, user, path):
    desk = new_desk(path)
    desk.edit(3)
    path.write_bytes(pack(version(9)))
    assert not desk.files.save()
    assert open_project(path) == version(9)
    user.will("Replace theirs")
    assert desk.files.save()
    assert (open_project(path), open_project(backup_of(path))) == (version(3), version(9))


def test_a_damaged_file_offers_its_backup(new_desk, user, path):
    path.write_bytes(b"\0" * 500)
    user.will("Open the backup")
    desk = new_desk(path)
    assert (desk.session.project, desk.unsaved) == (version(1), True)
    assert path.read_bytes() == b"\0" * 500
    assert desk.files.save()
    assert open_project(path) == open_project(backup_of(path)) == version(1)


@pytest.mark.parametrize("cause", ["newer", "damaged", "not found"])
def test_a_file_that_cannot_be_opened_changes_nothing(new_desk, user, path, cause):
    other = path.with_name("other.baproj")
    if cause != "not found":
        manifest = b'{"format_version": 99}' if cause == "newer" else b""
        other.write_bytes(rezipped(path.read_bytes(), {"format.json": manifest}))
    desk = new_desk(path)
    desk.edit(3)
    before = contents(path.parent)
    user.will(Button.Discard)
    desk.files.open_paths([other])
    assert cause in user.heard[-1]
    assert contents(path.parent) == before
    assert (desk.session.project, desk.session.path, desk.unsaved) == (version(3), path, True)
