"""Reading a project for the window, asking for its passphrase and offering its backup."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtWidgets import QWidget

from ba_desktop.clinic.records.project import Project
from ba_desktop.core.errors import Cancelled
from ba_desktop.core.words import long_date
from ba_desktop.files.diagnostics import record_event
from ba_desktop.files.project import store
from ba_desktop.files.project.archive import Archive, Damaged, PassphraseNeeded
from ba_desktop.files.project.encryption import Key
from ba_desktop.gui.saving import passphrase
from ba_desktop.gui.saving.waiting import wait_for
from ba_desktop.gui.widgets import dialogs


@dataclass(frozen=True)
class Reading:
    project: Project
    key: Key | None
    fingerprint: str
    from_backup: bool = False


def read(parent: QWidget, thread: Executor, path: Path, name: str) -> Reading:
    """Raises `Cancelled` if the user gives up. `name` is what messages call the file."""
    content = wait_for(thread.submit(store.read_bytes, path))
    try:
        return Reading(*_unlocked(parent, thread, content, name), store.fingerprint(content))
    except Damaged:
        record_event("A project was found damaged")
        made = wait_for(thread.submit(store.backup_time, path))
        if made is None:
            raise
    message = (
        f"{name} is damaged. Its backup holds the project as it was before the save at "
        f"{made:%H:%M} on {long_date(made)}.\n\n"
        "The damaged file stays as it is until you save."
    )
    if not dialogs.choose(parent, message, "Open the backup"):
        raise Cancelled
    backup = wait_for(thread.submit(store.read_bytes, store.backup_of(path)))
    project, key = _unlocked(parent, thread, backup, f"The backup of {name}")
    return Reading(project, key, store.fingerprint(content), from_backup=True)


def _unlocked(
    parent: QWidget, thread: Executor, content: bytes, name: str
) -> tuple[Project, Key | None]:
    def attempt(typed: str | None) -> tuple[Project, Key | None]:
        archive = Archive.of(content, name)
        key = archive.key_for(typed)
        project = archive.project(key)
        _ = project.log.by_participant  # It is cached, so the window's thread need not make it.
        return project, key

    typed = None
    while True:
        try:
            return wait_for(thread.submit(attempt, typed))
        except PassphraseNeeded as error:
            typed = passphrase.ask_passphrase(parent, str(error))
        if typed is None:
            raise Cancelled
