import errno
import itertools
import os
import random
import stat
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

from ba_desktop.core.errors import InputError
from ba_desktop.files.project.locks import Lock
from ba_desktop.files.project.store import backup_of, open_project, save_project
from tests.files import saver
from tests.files.disks import contents, read_only
from tests.files.saver import version
from tests.files.test_project_format import rezipped

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX's permissions")


@pytest.fixture
def path(tmp_path):
    return saver.saved_twice(tmp_path / "Spring [1] ü.baproj")


def number_in(path, passphrase=None):
    """Which version a file holds, all of it."""
    project = open_project(path, passphrase=passphrase)
    assert project == version(project.settings.seed)
    return project.settings.seed


def test_a_save_keeps_the_version_before(path):
    assert (number_in(path), number_in(backup_of(path))) == (2, 1)
    assert set(contents(path.parent)) == {path.name, f"{path.name}.bak"}


def test_saving_the_same_again_keeps_the_version_before(path):
    save_project(version(2), path)
    assert number_in(backup_of(path)) == 1


def test_a_save_killed_at_100_random_moments_loses_nothing(path):
    rng, saved = random.Random(5), 2
    for _ in range(100):
        child, pipe = saver.start(saver.save_for_ever, path, saved + 1)
        saved = pipe.recv()
        time.sleep(rng.uniform(0, 0.02))
        child.kill()
        child.join()
        with pipe, suppress(EOFError, OSError):
            while True:
                saved = pipe.recv()
        assert number_in(path) in (saved, saved + 1)
        saved = number_in(path)
        assert number_in(backup_of(path)) in (saved - 1, saved)
    save_project(version(0), path)
    assert len(contents(path.parent)) == 2


def test_a_save_killed_at_each_line_loses_nothing(path):
    before, outcomes, drafts_left = contents(path.parent), set(), 0
    for lines in itertools.count():
        for name, content in before.items():
            (path.parent / name).write_bytes(content)
        child, pipe = saver.start(saver.save_until_line, path, 3, lines)
        child.join()
        pipe.close()
        outcomes.add((number_in(path), number_in(backup_of(path))))
        drafts_left += len(contents(path.parent)) > 2
        if child.exitcode == 0:
            break
    assert outcomes == {(2, 1), (2, 2), (3, 2)}
    assert drafts_left
    assert len(contents(path.parent)) == 2


@pytest.mark.parametrize("files_that_fit", [0, 1])
def test_a_full_disk_loses_nothing(path, monkeypatch, files_that_fit):
    before, flushes = contents(path.parent), itertools.count()

    def flush(handle):
        if next(flushes) >= files_that_fit:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", flush)
    with pytest.raises(InputError, match="disk is full"):
        save_project(version(3), path)
    assert contents(path.parent) == before


def test_a_write_that_the_system_cuts_short_loses_nothing(path):
    resource = pytest.importorskip("resource")
    before, limits = contents(path.parent), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (path.stat().st_size // 2, limits[1]))
    try:
        with pytest.raises(InputError, match="disk is full"):
            save_project(version(3), path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert contents(path.parent) == before


@posix_only
def test_a_read_only_folder_loses_nothing(path):
    with read_only(path.parent) as folder:
        assert number_in(folder / path.name) == 2
        with pytest.raises(InputError, match="read-only"):
            save_project(version(3), folder / path.name)
        after = contents(folder)
    assert after == contents(path.parent)


def test_a_file_that_a_scanner_holds_for_a_moment_is_saved(path, monkeypatch):
    replace, refusals = Path.replace, [PermissionError(errno.EACCES, "in use")] * 2

    def held(draft, target):
        if refusals:
            raise refusals.pop()
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", held)
    save_project(version(3), path)
    assert number_in(path) == 3


@posix_only
def test_a_save_keeps_links_and_permissions(path):
    link = path.with_name("link.baproj")
    link.symlink_to(path)
    path.chmod(0o660)
    save_project(version(3), link)
    assert link.is_symlink()
    assert (number_in(path), number_in(backup_of(path))) == (3, 2)
    assert {stat.S_IMODE(file.stat().st_mode) for file in (path, backup_of(path))} == {0o660}


@pytest.mark.parametrize(("name", "cause"), [(".", "a folder"), ("absent/p.baproj", "not exist")])
def test_an_impossible_name_is_explained(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        save_project(version(1), tmp_path / name)


def test_a_damaged_file_names_its_backup_and_never_replaces_it(path):
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(InputError, match=r"damaged.*baproj\.bak"):
        open_project(path)
    save_project(version(3), path)
    assert (number_in(path), number_in(backup_of(path))) == (3, 1)


def test_a_newer_file_is_neither_opened_nor_replaced(path):
    path.write_bytes(rezipped(path.read_bytes(), {"format.json": b'{"format_version": 99}'}))
    before = contents(path.parent)
    with pytest.raises(InputError, match="newer"):
        open_project(path)
    with pytest.raises(InputError, match="newer"):
        save_project(version(3), path)
    assert contents(path.parent) == before


def test_a_script_reads_but_does_not_replace_a_project_that_is_open(path):
    lock = Lock(path)
    with pytest.raises(InputError, match="in use"):
        save_project(version(3), path)
    assert number_in(path) == 2
    lock.release()


def test_a_passphrase_covers_the_backup_and_cannot_be_dropped_by_accident(path):
    save_project(version(3), path, passphrase="caf\u00e9 noir")
    for wrong in (None, "cafe noir"):
        with pytest.raises(InputError, match="passphrase"):
            open_project(backup_of(path), passphrase=wrong)
        with pytest.raises(InputError, match="passphrase"):
            save_project(version(4), path, passphrase=wrong)
    assert number_in(path, "cafe\u0301 noir") == 3
    assert number_in(backup_of(path), "caf\u00e9 noir") == 2


def test_a_passphrase_leaves_no_readable_scraps_of_damaged_files(path):
    for file in (path, backup_of(path)):
        file.write_bytes(file.read_bytes()[:-40])
    save_project(version(3), path, passphrase="three words here")
    assert not any(b"log.csv" in content for content in contents(path.parent).values())
