"""Writing a file so that a failure leaves the old one as it was."""

from __future__ import annotations

import contextlib
import errno
import os
import secrets
from pathlib import Path

from ba_desktop.framework.errors import InputError


def write_atomically(path: Path, content: bytes) -> None:
    """Write beside `path`, flush to disk, then swap. A failure is an `InputError` with the cure."""
    draft = path.parent / f".{secrets.token_hex(4)}.ba-draft"
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise InputError(f"{path} could not be saved. {_cure(error)}") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _cure(error: OSError) -> str:
    if error.errno == errno.ENOSPC:
        return "The disk is full. Free some space, or save it somewhere else."
    if isinstance(error, FileNotFoundError):
        return "Its folder does not exist. Choose another."
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return "If it is open in Excel, close it there. If the folder is read-only, choose another."
    return f"{error.strerror}. Choose another name or folder."
