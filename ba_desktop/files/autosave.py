"""Unsaved work, kept in the user's own folder until it is saved or given up."""

from __future__ import annotations

import contextlib
import json
import shutil
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from ba_desktop.clinic.project import Project
from ba_desktop.files.atomic import real_path, write_atomically
from ba_desktop.files.encryption import Key
from ba_desktop.files.folders import private_folder, user_folder
from ba_desktop.files.presence import Presence, is_running
from ba_desktop.files.project_format import Archive, pack, seal
from ba_desktop.framework.errors import InputError

_FOLDER, _WORK, _ORIGIN = "autosaves", "unsaved.baproj", "origin.json"


@dataclass(frozen=True)
class Origin:
    """The saved project that the work started from, if any."""

    path: Path | None = None
    fingerprint: str | None = None


@dataclass(frozen=True)
class Abandoned:
    """An autosave whose window never closed properly."""

    file: Path
    origin: Origin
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

    def write(self, project: Project, origin: Origin, key: Key | None) -> None:
        try:
            private_folder(_FOLDER)
            self._folder.mkdir(exist_ok=True)
        except OSError as error:
            raise InputError(f"{self._folder} could not be made: {error.strerror}.") from error
        note = {"path": origin.path and str(origin.path), "fingerprint": origin.fingerprint}
        beside = {self._folder / _ORIGIN: json.dumps(note).encode()}
        write_atomically(self._folder / _WORK, seal(pack(project), key), beside)

    def clear(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)

    def end(self) -> None:
        """Whatever has not been cleared is abandoned again."""
        self._presence.end()


def abandoned() -> list[Abandoned]:
    """Newest first."""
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
    return sorted(found, key=lambda one: one.saved_at, reverse=True)


def protect_abandoned(project: Path, key: Key, old_key: Key | None = None) -> None:
    """Put what a crash left of `project` under its passphrase."""
    for one in abandoned():
        if one.origin.path and real_path(one.origin.path) == real_path(project):
            with contextlib.suppress(OSError, InputError):
                archive = Archive.of(one.file.read_bytes(), one.file.name)
                if not archive.encrypted or old_key not in (None, key):
                    write_atomically(one.file, archive.resealed(key, old_key))


def _origin(folder: Path) -> Origin:
    try:
        note = json.loads((folder / _ORIGIN).read_bytes())
        return Origin(Path(note["path"]), note["fingerprint"])
    except (OSError, ValueError, TypeError, KeyError):
        return Origin()
