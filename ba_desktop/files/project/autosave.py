"""Unsaved work, kept in the user's own folder until it is saved or given up."""

from __future__ import annotations

import contextlib
import json
import os
import shutil
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from ba_desktop.core.errors import InputError
from ba_desktop.files.atomic import real_path, write_atomically
from ba_desktop.files.folders import private_folder, user_folder
from ba_desktop.files.project.archive import Archive, seal
from ba_desktop.files.project.encryption import Key
from ba_desktop.files.project.presence import Presence, is_running

_FOLDER, _WORK, _ORIGIN = "autosaves", "unsaved.baproj", "origin.json"


@dataclass(frozen=True)
class SavedOriginal:
    """The saved project that the work started from, if any."""

    path: Path | None = None
    fingerprint: str | None = None

    def is_at(self, path: Path) -> bool:
        return self.path is not None and real_path(self.path) == real_path(path)


@dataclass(frozen=True)
class Abandoned:
    """An autosave whose window never closed properly."""

    file: Path
    origin: SavedOriginal
    saved_at: datetime

    @property
    def token(self) -> str:
        return self.file.parent.name


class Autosave:
    """One window's autosave. Nobody else is offered it until that window has gone."""

    def __init__(self, abandoned: Abandoned | None = None) -> None:
        self._presence = Presence(abandoned.token if abandoned else None)
        if abandoned and is_running(abandoned.token) and not self._presence.held:
            raise InputError("That work has already been recovered in another window.")
        self._folder = user_folder() / _FOLDER / self._presence.token

    def write(self, plain: bytes, origin: SavedOriginal, key: Key | None) -> None:
        try:
            private_folder(_FOLDER)
            self._folder.mkdir(exist_ok=True)
        except OSError as error:
            raise InputError(f"{self._folder} could not be made: {error.strerror}.") from error
        note = {"path": origin.path and str(origin.path), "fingerprint": origin.fingerprint}
        beside = {self._folder / _ORIGIN: json.dumps(note).encode()}
        write_atomically(self._folder / _WORK, seal(plain, key), beside)

    def discard(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)
        self._presence.end()


def abandoned(of: Path | None = None) -> list[Abandoned]:
    """The autosaves that crashes left, of one project or of all. Newest first."""
    found = []
    for folder in (user_folder() / _FOLDER).glob("*/"):
        if is_running(folder.name):
            continue
        try:
            saved_at = datetime.fromtimestamp((folder / _WORK).stat().st_mtime)
        except FileNotFoundError:  # Killed during its first autosave: only a draft is left.
            shutil.rmtree(folder, ignore_errors=True)
        except OSError:
            pass
        else:
            found.append(Abandoned(folder / _WORK, _origin(folder), saved_at))
    found = [work for work in found if of is None or work.origin.is_at(of)]
    return sorted(found, key=lambda work: work.saved_at, reverse=True)


def protect_abandoned(project: Path, key: Key, old_key: Key | None = None) -> None:
    """Put what a crash left of `project` under its passphrase."""
    for work in abandoned(of=project):
        with contextlib.suppress(OSError, InputError):
            content, written = work.file.read_bytes(), work.saved_at.timestamp()
            archive = Archive.of(content, work.file.name)
            if archive.salt != key.salt:
                write_atomically(work.file, archive.resealed(key, old_key))
                os.utime(work.file, (written, written))


def _origin(folder: Path) -> SavedOriginal:
    try:
        note = json.loads((folder / _ORIGIN).read_bytes())
        return SavedOriginal(Path(note["path"]), note["fingerprint"])
    except (OSError, ValueError, TypeError, KeyError):
        return SavedOriginal()
