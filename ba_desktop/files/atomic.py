"""Writing a file so that a failure leaves the old one as it was."""

from __future__ import annotations

import contextlib
import errno
import os
import secrets
import sys
import time
import zlib
from pathlib import Path

from ba_desktop.core.errors import InputError
from ba_desktop.files.access import create_like

_DRAFT = ".ba-draft"
_PAUSES_SECONDS = (0.05, 0.1, 0.2, 0.4)


def write_atomically(path: Path, content: bytes, beside: dict[Path, bytes] | None = None) -> None:
    """Write a draft, flush it to disk, then swap it in. A failure is an `InputError` with the cure.

    The file keeps its permissions. Those in `beside` take them too, and are swapped in just before
    it, once every draft is safely written.
    """
    target = real_path(path)
    files = (beside or {}) | {target: content}
    try:
        _check_replaceable(target)
        _remove_drafts(target)
        model = next((file for file in (target, *files) if file.is_file()), None)
        drafts = {file: _write_draft(target, data, model) for file, data in files.items()}
        for file, draft in drafts.items():
            _swap(draft, file)
        _flush_folder(target.parent)
    except OSError as error:
        raise InputError(f"{path} could not be saved. {_cure(error)}") from error
    finally:
        _remove_drafts(target)


def real_path(path: Path | str) -> Path:
    """Where `path` leads, so that saving through a link changes the file and keeps the link."""
    return Path(os.path.realpath(path))


def _check_replaceable(path: Path) -> None:
    """A swap needs only the folder's permission, and would replace things that it should not."""
    if path.exists() and not path.is_file():
        raise OSError(errno.EISDIR, "That name belongs to a folder or a device")
    if path.exists() and not os.access(path, os.W_OK):
        raise OSError(errno.EBUSY, "The file is read-only")


def _draft_prefix(path: Path) -> str:
    """Short, since the file's own name may already be as long as the disk allows."""
    return f".{zlib.crc32(os.fsencode(path.name)):08x}-"


def _write_draft(path: Path, content: bytes, model: Path | None) -> Path:
    """A draft of `path`, with the permissions of `model`, or else those of any new file."""
    draft = path.parent / f"{_draft_prefix(path)}{secrets.token_hex(4)}{_DRAFT}"
    with os.fdopen(create_like(draft, model), "wb") if model else draft.open("xb") as file:
        file.write(content)
        file.flush()
        _flush_to_disk(file.fileno())
    return draft


def _flush_to_disk(handle: int) -> None:
    """On macOS, `fsync` leaves the data in the drive's own cache, which a power cut empties."""
    if sys.platform == "darwin":
        import fcntl

        with contextlib.suppress(OSError):  # Shared drives offer only `fsync`.
            fcntl.fcntl(handle, fcntl.F_FULLFSYNC)
            return
    os.fsync(handle)


def _remove_drafts(path: Path) -> None:
    """Those of a killed save too, which hold as much as the file does."""
    with contextlib.suppress(OSError):
        for draft in path.parent.glob(f"{_draft_prefix(path)}*{_DRAFT}"):
            draft.unlink()


def _swap(draft: Path, path: Path) -> None:
    """On Windows, a virus scanner or an indexer often holds a file for a moment."""
    for pause in _PAUSES_SECONDS:
        with contextlib.suppress(PermissionError):
            draft.replace(path)
            return
        time.sleep(pause)
    draft.replace(path)


def _flush_folder(folder: Path) -> None:
    """Make the swap survive a power cut. Windows and some shared drives do not offer this."""
    with contextlib.suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            _flush_to_disk(handle)
        finally:
            os.close(handle)


def _cure(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "The disk is full. Free some space, or save it somewhere else."
    if isinstance(error, FileNotFoundError):
        return "Its folder does not exist, or its drive is not connected. Choose another."
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return (
            "If it is open in Excel or another program, close it there. "
            "If the folder is read-only, choose another."
        )
    return f"{error.strerror}. Choose another name or folder."
