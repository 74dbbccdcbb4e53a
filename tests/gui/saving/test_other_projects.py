"""Saving and opening beside projects that are someone else's, or are protected."""

import os

import pytest

from ba_desktop.files.project import store
from ba_desktop.files.project.archive import pack, seal
from ba_desktop.files.project.autosave import abandoned
from ba_desktop.files.project.encryption import Key
from ba_desktop.files.project.locks import STALE_SECONDS, lock_of
from ba_desktop.files.project.store import backup_of, read_archive, write_packed
from ba_desktop.gui.saving import project_file
from tests.files.disks import contents
from tests.files.saver import version
from tests.files.test_protection import MINE, THEIRS, crashed


@pytest.fixture(autouse=True)
def quick_keys(monkeypatch):
    keys = {"mine": MINE, "theirs": THEIRS}
    monkeypatch.setattr(Key, "derive", lambda typed, salt=None: keys[typed])


@pytest.mark.parametrize("key", [None, MINE])
def test_save_as_leaves_an_encrypted_project_and_its_backup_alone(new_desk, user, path, key):
    write_packed(pack(version(3)), path, THEIRS, None)
    desk, before = new_desk(), contents(path.parent)
    desk.files.file.start(version(7), key)
    desk.edit(8)
    user.will(path)
    assert not desk.files.save_as()
    assert "has a passphrase" in user.heard[-1]
    assert contents(path.parent) == before
    assert (desk.session.path, desk.unsaved) == (None, True)


def test_a_passphrase_that_someone_else_changed_is_not_undone(new_desk, user, path):
    write_packed(pack(version(3)), path, MINE, None)
    user.will("mine", "Replace theirs")
    desk = new_desk(path)
    write_packed(pack(version(4)), path, THEIRS, MINE)
    assert not desk.files.save()
    assert read_archive(path).project(THEIRS) == version(4)


def test_a_copy_of_an_encrypted_backup_is_saved_encrypted(new_desk, user, path):
    write_packed(pack(version(3)), path, MINE, None)
    user.will("mine", copy := path.with_name("copy.baproj"))
    assert new_desk(backup_of(path)).files.save()
    assert store.is_encrypted(copy)


def test_opening_covers_an_autosave_with_a_passphrase_set_elsewhere(new_desk, user, path):
    crashed(path, 5)
    path.write_bytes(seal(pack(version(3)), MINE))
    user.will(None, "mine")
    new_desk(path)
    assert store.is_encrypted(abandoned()[0].file)


def test_a_read_only_file_opens_read_only_and_unlocked(new_desk, path, monkeypatch):
    monkeypatch.setattr(os, "access", lambda file, mode: mode != os.W_OK)  # Root may write any.
    assert "may not be changed" in new_desk(path).files.read_only_reason
    assert not lock_of(path).exists()


def test_an_open_project_keeps_its_lock_fresh(new_desk, path):
    timer = new_desk(path).files.file.lock_timer
    assert timer.isActive()
    assert timer.interval() < STALE_SECONDS * 1000 / 4


def test_a_change_that_arrives_during_a_save_is_still_unsaved(new_desk, path, monkeypatch):
    desk, wait_for = new_desk(path), project_file.wait_for
    desk.edit(3)
    with monkeypatch.context() as patch:
        patch.setattr(project_file, "wait_for", lambda saved: (desk.edit(4), wait_for(saved))[1])
        assert desk.files.save()
    assert (read_archive(path).project(), desk.unsaved) == (version(3), True)
