"""The file behind the open project: who may write it, and under which key."""

from __future__ import annotations

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from ba_desktop.clinic.editing.shifting import brought_up_to
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.bundled import CLASSES_PROJECT
from ba_desktop.core.errors import Cancelled, InputError
from ba_desktop.files.atomic import real_path
from ba_desktop.files.project import store
from ba_desktop.files.project.archive import Packer
from ba_desktop.files.project.autosave import Abandoned, Autosave, SavedOriginal, protect_abandoned
from ba_desktop.files.project.encryption import Key
from ba_desktop.files.project.locks import REFRESH_SECONDS, InUse, Lock
from ba_desktop.gui.saving.autosaver import Autosaver
from ba_desktop.gui.saving.reading import read
from ba_desktop.gui.saving.waiting import wait_for
from ba_desktop.gui.session import Session, calendar_date
from ba_desktop.gui.widgets import dialogs


class ChangedElsewhere(InputError):
    """Saving would replace work that this window has never seen."""


class ProjectFile(QObject):
    """A method that raises `InputError` or `Cancelled` has left the open project as it was."""

    changed = Signal()
    _lock_lost = Signal(object, str)

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self.key: Key | None = None
        self.read_only_reason = ""
        self._packer = Packer()
        self.autosaver = Autosaver(self, session, self._packer)
        self._origin = SavedOriginal()
        self._lock: Lock | None = None
        self._thread = ThreadPoolExecutor(1, "ProjectFile")
        self._lock_lost.connect(self._become_read_only)
        self.lock_timer = QTimer(self, interval=REFRESH_SECONDS * 1000)
        self.lock_timer.timeout.connect(self._refresh_lock)
        self.lock_timer.start()

    def holds(self, path: Path) -> bool:
        """Whether `path` is the open project, and this window has its lock."""
        return self._lock is not None and self._origin.is_at(path)

    def start(self, project: Project, key: Key | None = None) -> None:
        """Work on a project that has no file yet."""
        self._session.replace(project, None)
        self._attach(SavedOriginal(), key)

    def open_copy(self, path: Path) -> None:
        found = read(self._window, self._thread, path, path.name)
        project, is_sample = found.project, real_path(path) == real_path(CLASSES_PROJECT)
        self.start(brought_up_to(project, calendar_date()) if is_sample else project, found.key)

    def open(self, path: Path) -> None:
        found = read(self._window, self._thread, path, path.name)
        try:
            lock, reason = self._take_lock(path)
        except InUse as error:
            lock, reason = None, str(error)
            offer = f"{error}\n\nYou can look at it, and save any changes as a copy."
            if not dialogs.choose(self._window, offer, "Open read-only"):
                raise Cancelled from None
        if found.key:
            wait_for(self._thread.submit(protect_abandoned, path, found.key))
        self._session.replace(found.project, path)
        if found.from_backup:
            self._session.undo_stack.resetClean()
        self._attach(SavedOriginal(path, found.fingerprint), found.key, lock, reason)

    def recover(self, work: Abandoned) -> None:
        path = work.origin.path
        name = f"The autosave of {path.name}" if path else "The autosave"
        found = read(self._window, self._thread, work.file, name)
        autosave = Autosave(work)
        try:
            lock, reason = self._take_lock(path) if path else (None, "")
        except InUse as error:
            lock, reason = None, str(error)
        self._session.replace(found.project, path)
        self._session.undo_stack.resetClean()
        self._attach(work.origin, found.key, lock, reason, autosave)

    def key_from(self, passphrase: str) -> Key | None:
        return wait_for(self._thread.submit(Key.derive, passphrase)) if passphrase else None

    def save(self, path: Path, key: Key | None, over_changes: bool = False) -> None:
        project = self._session.project
        saved = self._thread.submit(self._write, project, path, key, over_changes)
        fingerprint, lock = wait_for(saved)
        self._session.path = path
        if self._session.project is project:
            self._session.undo_stack.setClean()
        self._attach(SavedOriginal(path, fingerprint), key, lock)
        self._session.changed.emit()

    def close(self) -> None:
        self.autosaver.stop()
        self._change_lock(None)

    def _write(
        self, project: Project, path: Path, key: Key | None, over_changes: bool
    ) -> tuple[str, Lock | None]:
        """On the thread. Where no lock can be made, trying the save gives the better message."""
        lock = self._lock_for(path)[0]
        try:
            if lock:
                lock.refresh()
            if not over_changes and self._changed_elsewhere(path):
                raise ChangedElsewhere(f"{path.name} has changed since you opened it.")
            return store.write_packed(self._packer.pack(project), path, key, old_key=self.key), lock
        except BaseException:
            if lock and lock is not self._lock:
                lock.release()
            raise

    def _changed_elsewhere(self, path: Path) -> bool:
        if not (self._origin.is_at(path) and path.is_file()):
            return False
        return store.fingerprint(store.read_bytes(path)) != self._origin.fingerprint

    def _take_lock(self, path: Path) -> tuple[Lock | None, str]:
        return wait_for(self._thread.submit(self._lock_for, path))

    def _lock_for(self, path: Path) -> tuple[Lock | None, str]:
        """The lock, or why the project cannot be written. Raises `InUse`."""
        if self.holds(path):
            return self._lock, ""
        try:
            if path.exists() and not os.access(path, os.W_OK):
                return None, f"{path.name} may not be changed."
            return Lock(path), ""
        except OSError:
            return None, f"{path.name} is in a folder that is protected, full or not connected."

    def _attach(
        self,
        origin: SavedOriginal,
        key: Key | None,
        lock: Lock | None = None,
        read_only_reason: str = "",
        recovered: Autosave | None = None,
    ) -> None:
        self._origin, self.key, self.read_only_reason = origin, key, read_only_reason
        self.autosaver.follow(origin, key, recovered)
        self._change_lock(lock)
        self.changed.emit()

    def _change_lock(self, lock: Lock | None) -> None:
        old, self._lock = self._lock, lock
        if old and old is not lock:
            wait_for(self._thread.submit(old.release))

    def _refresh_lock(self) -> None:
        def refresh(lock: Lock) -> None:
            try:
                lock.refresh()
            except InUse as error:
                self._lock_lost.emit(lock, str(error))

        if self._lock:
            self._thread.submit(refresh, self._lock)

    def _become_read_only(self, lock: Lock, reason: str) -> None:
        if lock is self._lock:
            self._attach(self._origin, self.key, None, reason)
