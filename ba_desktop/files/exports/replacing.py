"""Saving a workbook or a Word document without losing edits to the one it replaces."""

from __future__ import annotations

import contextlib
import errno
import hashlib
import io
import os
import sys
import time
from datetime import date
from itertools import count
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.files.atomic import write_atomically

_LONGEST_STEM_BYTES = 200
_WORKING_DAY_SECONDS = 12 * 3600


def save_office_file(content: bytes, path: Path, task: Task | None = None) -> Path | None:
    """Unless the file that it replaces is an untouched export, keep a copy, and return its path."""
    content = _sealed(content)
    if task:
        task.check()
    _refuse_if_open(path)
    if (earlier := _edited_content(path)) is None:
        write_atomically(path, content)
        return None
    copy = _path_for_copy(path)
    write_atomically(path, content, beside={copy: earlier})
    return copy


def _editor(path: Path) -> str:
    return "Word" if path.suffix.lower() == ".docx" else "Excel"


def _path_for_copy(path: Path) -> Path:
    """A free name beside `path`."""
    stem = path.stem.encode(errors="replace")[:_LONGEST_STEM_BYTES].decode(errors="ignore")
    endings = ("" if number == 1 else f", {number}" for number in count(1))
    names = (f"{stem} (kept {date.today()}{ending}){path.suffix}" for ending in endings)
    return next(copy for name in names if not (copy := path.with_name(name)).exists())


def _sealed(content: bytes) -> bytes:
    file = io.BytesIO(content)
    with ZipFile(file, "a") as archive:
        archive.comment = _seal(archive)
    return file.getvalue()


def _seal(archive: ZipFile) -> bytes:
    """A digest of every part, kept as the archive's comment. No later save leaves it true."""
    parts = [(part.filename, part.CRC) for part in archive.infolist()]
    return b"BA Desktop " + hashlib.sha256(repr(parts).encode()).hexdigest().encode()


def _edited_content(path: Path) -> bytes | None:
    """What is at `path`, if replacing it could lose anything: a value, a comment or a colour."""
    try:
        content = path.read_bytes() if path.is_file() else b""
    except OSError as error:
        raise InputError(
            f"{path} could not be read to keep a copy of it ({error.strerror}), so it was not "
            f"replaced. If it is open in {_editor(path)}, close it there, or choose another name."
        ) from error
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            return None if archive.comment == _seal(archive) else content
    except (BadZipFile, ValueError, NotImplementedError):
        return content or None


def _refuse_if_open(path: Path) -> None:
    """The next save of an open file would replace the export.

    Excel's `~$` file is no evidence: it outlasts a crash, and is copied with its folder.
    """
    if _is_locked(path):
        raise InputError(
            f"{path} is open in {_editor(path)} or another program. Close it there and try again, "
            "or choose another name."
        )
    marker = path.parent / f".~lock.{path.name}#"  # LibreOffice may hold no lock but this.
    with contextlib.suppress(OSError):
        if path.exists() and time.time() - marker.stat().st_mtime < _WORKING_DAY_SECONDS:
            raise InputError(
                f"{path} is open in LibreOffice. Close it there and try again, or choose another "
                f"name. If it is not open, delete the hidden file {marker.name} beside it."
            )


def _is_locked(path: Path) -> bool:
    """Whether a running program holds the file. The system lets go however that program ends."""
    try:
        if path.is_file():
            with path.open("r+b") as file:
                if sys.platform != "win32":
                    import fcntl

                    for lock in (fcntl.lockf, fcntl.flock):
                        lock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                        lock(file, fcntl.LOCK_UN)
    except OSError as error:
        if sys.platform == "win32":
            return isinstance(error, PermissionError) and os.access(path, os.W_OK)
        return error.errno in (errno.EAGAIN, errno.EBUSY)
    return False
