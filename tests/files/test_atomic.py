import os
import stat
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from ba_desktop.core.errors import InputError
from ba_desktop.files import atomic
from ba_desktop.files.atomic import write_atomically
from tests.files.disks import contents


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot flush a folder")
def test_everything_reaches_the_disk_before_the_first_swap_and_the_file_goes_last(
    tmp_path, monkeypatch
):
    steps, replace = [], Path.replace

    def flush(handle):
        status = os.fstat(handle)
        steps.append("folder" if stat.S_ISDIR(status.st_mode) else f"{status.st_size} bytes")

    monkeypatch.setattr(atomic, "_flush_to_disk", flush)
    monkeypatch.setattr(Path, "replace", lambda a, b: steps.append(b.name) or replace(a, b))
    write_atomically(tmp_path / "file", b"new!", beside={tmp_path / "backup": b"old"})
    assert steps == ["3 bytes", "4 bytes", "backup", "file", "folder"]


@pytest.mark.parametrize("offered", [True, False])
def test_a_mac_empties_the_drives_cache_if_the_drive_offers_that(tmp_path, monkeypatch, offered):
    fcntl, flushes = pytest.importorskip("fcntl"), []

    def control(handle, command):
        if not offered:
            raise OSError("not supported")
        flushes.append(command)

    monkeypatch.setattr(atomic, "sys", SimpleNamespace(platform="darwin"))
    monkeypatch.setattr(fcntl, "F_FULLFSYNC", "full", raising=False)
    monkeypatch.setattr(fcntl, "fcntl", control)
    monkeypatch.setattr(os, "fsync", lambda handle: flushes.append("plain"))
    write_atomically(tmp_path / "file", b"new")
    assert flushes == ["full" if offered else "plain"] * 2


def test_a_read_only_file_is_not_replaced(tmp_path, monkeypatch):
    (tmp_path / "file").write_bytes(b"old")
    monkeypatch.setattr(os, "access", lambda path, mode: mode != os.W_OK)  # Root may write any.
    with pytest.raises(InputError, match="read-only"):
        write_atomically(tmp_path / "file", b"new")
    assert contents(tmp_path) == {"file": b"old"}


def test_its_own_old_drafts_make_room_first_and_other_files_drafts_stay(tmp_path, monkeypatch):
    own, others = (atomic._write_draft(tmp_path / name, b"x", None) for name in ("a", "b"))
    in_the_way = []
    monkeypatch.setattr(atomic, "_flush_to_disk", lambda handle: in_the_way.append(own.exists()))
    write_atomically(tmp_path / "a", b"new")
    assert not any(in_the_way)
    assert contents(tmp_path) == {"a": b"new", others.name: b"x"}
