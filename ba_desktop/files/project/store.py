"""Projects on disk. Each save keeps the version before it as a backup."""

from __future__ import annotations

import contextlib
import hashlib
import itertools
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

from ba_desktop.clinic.records.project import Project
from ba_desktop.core.errors import InputError
from ba_desktop.files.atomic import real_path, write_atomically
from ba_desktop.files.project.archive import MOST_BYTES, Archive, Damaged, pack, seal
from ba_desktop.files.project.autosave import protect_abandoned
from ba_desktop.files.project.encryption import Key
from ba_desktop.files.project.locks import check_free

SUFFIX = ".baproj"
_BACKUP = ".bak"


def is_project(path: Path) -> bool:
    return path.name.lower().endswith((SUFFIX, SUFFIX + _BACKUP))


def is_backup(path: Path) -> bool:
    return path.name.lower().endswith(SUFFIX + _BACKUP)


def is_encrypted(path: Path) -> bool:
    return any(archive.encrypted for archive in _whole_versions(path))


def backup_of(path: Path) -> Path:
    return Path(f"{real_path(path)}{_BACKUP}")


def open_project(path: Path | str, *, passphrase: str | None = None) -> Project:
    """Read a project, whoever has it open. Nothing is written."""
    try:
        archive = read_archive(Path(path))
        return archive.project(archive.key_for(passphrase))
    except Damaged as error:
        if backup_time(Path(path)):
            raise Damaged(f"{error} Try its backup, {backup_of(Path(path))}.") from error
        raise


def save_project(project: Project, path: Path | str, *, passphrase: str | None = None) -> None:
    """Save atomically, keeping the previous version beside it. `passphrase` encrypts both.

    A project that is open in a window, or that a different passphrase protects, is not replaced.
    """
    path = Path(path)
    check_free(path)
    previous = next(_whole_versions(path), None)
    if previous and previous.encrypted:
        key = previous.key_for(passphrase)
    else:
        key = Key.derive(passphrase) if passphrase else None
    write_packed(pack(project), path, key, old_key=key)


def write_packed(plain: bytes, path: Path, key: Key | None, old_key: Key | None) -> str:
    """Save for a caller who holds the lock, and return the new file's fingerprint.

    `old_key` is the key of the last save, so that the backup follows a change of passphrase.
    A project that it does not open is not replaced.
    """
    content, backup = seal(plain, key), backup_of(path)
    previous = next(_whole_versions(path), None)
    opened = previous and previous.plain(old_key)
    if previous and opened is None:
        raise InputError(
            f"{path.name} has a passphrase of its own, and has been left as it is. "
            "Save under another name."
        )
    earlier = _own_backup(backup, old_key)
    if earlier and opened == plain:
        previous = earlier  # Saving twice over must not push the version before out of the backup.
    if previous:
        write_atomically(path, content, beside={backup: previous.resealed(key, old_key)})
    else:
        # What is left of a damaged backup may be readable, so a passphrase must cover it.
        write_atomically(path, content, beside={backup: content} if backup.is_file() else None)
    if key:
        protect_abandoned(path, key, old_key)
    return fingerprint(content)


def read_archive(path: Path) -> Archive:
    return Archive.of(read_bytes(path), str(path))


def read_bytes(path: Path) -> bytes:
    try:
        if path.exists() and (not path.is_file() or path.stat().st_size > MOST_BYTES):
            raise InputError(f"{path} is not a BA Desktop project.")
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError(
            f"{path} was not found. Check its name, and that its drive is connected."
        ) from None
    except OSError as error:
        raise InputError(f"{path} could not be opened: {error.strerror}.") from error


def fingerprint(content: bytes) -> str:
    """What shows whether a file has changed. Times on shared drives are too coarse for that."""
    return hashlib.sha256(content).hexdigest()


def backup_time(path: Path) -> datetime | None:
    """When the backup of `path` was made, if it has a whole one."""
    with contextlib.suppress(InputError, OSError):
        read_archive(backup_of(path))
        return datetime.fromtimestamp(backup_of(path).stat().st_mtime)
    return None


def _own_backup(backup: Path, key: Key | None) -> Archive | None:
    """The backup, if it is whole. One that cannot be opened is set aside, rather than replaced."""
    if not backup.is_file():
        return None
    try:
        archive = read_archive(backup)
        if archive.plain(key) is not None:
            return archive
    except Damaged:
        return None
    except InputError:
        pass
    _set_aside(backup)
    return None


def _set_aside(backup: Path) -> None:
    stem = backup.name.removesuffix(_BACKUP).removesuffix(SUFFIX)
    names = (backup.with_name(f"{stem} (earlier {n}){SUFFIX}") for n in itertools.count(1))
    try:
        backup.rename(next(name for name in names if not name.exists()))
    except OSError as error:
        raise InputError(f"{backup} could not be set aside: {error.strerror}.") from error


def _whole_versions(path: Path) -> Iterator[Archive]:
    """Newest first. A damaged file never takes the place of a good backup."""
    for file in (path, backup_of(path)):
        with contextlib.suppress(Damaged, OSError):
            if file.is_file():
                yield read_archive(file)
