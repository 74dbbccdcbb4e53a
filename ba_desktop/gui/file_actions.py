"""The File menu's work: new, open, save, recover, protect and import."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from uuid import uuid4

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from ba_desktop.clinic.records.project import Project
from ba_desktop.core.bundled import CLASSES_PROJECT, SAMPLE_PROJECT
from ba_desktop.core.errors import Cancelled, InputError
from ba_desktop.core.words import long_date
from ba_desktop.files.atomic import real_path
from ba_desktop.files.diagnostics import record_error, record_event
from ba_desktop.files.exports.report_files import say_where_kept
from ba_desktop.files.exports.workbook.layout import is_records_workbook, is_schedule_workbook
from ba_desktop.files.programme_templates import templates
from ba_desktop.files.project.autosave import Abandoned, Autosave, abandoned
from ba_desktop.files.project.encryption import Key
from ba_desktop.files.project.store import SUFFIX, is_backup, is_project
from ba_desktop.gui.arrivals import Arrivals
from ba_desktop.gui.preferences import recent_projects, set_recent_projects
from ba_desktop.gui.saving import passphrase
from ba_desktop.gui.saving.project_file import ChangedElsewhere, ProjectFile
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import dialogs
from ba_desktop.gui.widgets.basic import commit_typing
from ba_desktop.gui.widgets.dialogs import Button

_PROJECT = "BA Desktop project"
_Keys = QKeySequence.StandardKey


def new_project() -> Project:
    """An empty project that runs the first template, the year-long class."""
    return Project(identity=uuid4().hex).with_programme(templates()[0])


class FileActions(QObject):
    loaded = Signal(bool)
    """A project was opened or recovered (False), or files were imported (True)."""
    changed = Signal()
    """`title` or `read_only_reason` may be different."""
    recent_changed = Signal()

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self._postponed: set[str] = set()
        self._steps_under_way = 0
        self.arrivals = Arrivals(window, self.open_paths, lambda: self._steps_under_way > 0)
        self.file = ProjectFile(window, session)
        self.file.changed.connect(self.changed)
        self.file.autosaver.failed.connect(self._autosave_failed)

    @property
    def title(self) -> str:
        return self._name + (" (read-only)" if self.read_only_reason else "")

    @property
    def read_only_reason(self) -> str:
        """Why the project can only be saved as a copy, or nothing."""
        reason = self.file.read_only_reason
        return reason and f"Read-only: {reason}"

    def fill_menu(self, menu: QMenu) -> None:
        menu.addAction("&New", _Keys.New, self.new)
        menu.addAction("&Open…", _Keys.Open, self.open)
        recent = menu.addMenu("Open &recent")
        recent.aboutToShow.connect(partial(self._list_recent, recent))
        menu.addAction("Open the sa&mple", self.open_sample)
        menu.addSeparator()
        menu.addAction("&Save", _Keys.Save, self.save)
        menu.addAction("Save &as…", QKeySequence("Ctrl+Shift+S"), self.save_as)
        menu.addAction("&Passphrase…", self.change_passphrase)
        menu.addSeparator()
        menu.addAction("&Import logs…", QKeySequence("Ctrl+I"), self.import_logs)
        menu.addAction("Import a &folder…", self.import_folder)
        menu.addAction("Remo&ve an import…", self.remove_import)
        menu.addAction("Save a blank &template…", self.save_template)

    def new(self) -> None:
        if self.may_discard():
            self.file.start(new_project())

    def open(self) -> None:
        kinds = f"{_PROJECT} (*{SUFFIX});;Backup of a project (*{SUFFIX}.bak)"
        self.open_paths(dialogs.files_to_open(self._window, "Open a project", kinds))

    def open_sample(self) -> None:
        self.open_paths([CLASSES_PROJECT])

    def open_paths(self, paths: Sequence[Path]) -> None:
        """Open the project among `paths`, if any, and import the rest into it."""
        projects = [path.absolute() for path in paths if is_project(path)]
        before = self._session.project
        with self._reporting():
            if len(projects) > 1:
                raise InputError("Those are several projects. Open one at a time.")
            if projects:
                self._open(projects[0])
            self._import([path for path in paths if not is_project(path)])
        if self._session.project is not before:
            self.loaded.emit(len(paths) > len(projects))

    def import_logs(self) -> None:
        from ba_desktop.gui.importing import FILE_FILTER

        self.open_paths(dialogs.files_to_open(self._window, "Import logs", FILE_FILTER))

    def import_folder(self) -> None:
        if folder := dialogs.folder_to_open(self._window, "Import a folder of logs"):
            self.open_paths([folder])

    def remove_import(self) -> None:
        from ba_desktop.gui.importing import remove_an_import

        remove_an_import(self._window, self._session)

    def save(self) -> bool:
        return self._save(self.file.key)

    def save_as(self) -> bool:
        return self._save_as(self.file.key)

    def change_passphrase(self) -> None:
        """It takes effect by saving, so that no readable copy outlasts the choice."""
        typed = passphrase.ask_new_passphrase(self._window, self.file.key is not None)
        if typed is not None:
            self._save(self.file.key_from(typed))

    def save_template(self) -> None:
        from ba_desktop.files.exports.clean_log import write_template

        path = dialogs.file_to_save(self._window, "Save a template", "Logs.xlsx", "Excel workbook")
        if path:
            with self._reporting():
                say_where_kept(write_template(path), partial(dialogs.tell, self._window))

    def offer_recovery(self) -> None:
        """Offer whatever a crash left unsaved, until the user takes some up."""
        if any(self._recovers(work) for work in abandoned()):
            self.loaded.emit(False)

    def may_discard(self) -> bool:
        """Offer to save unsaved work, and say whether the project may now be closed."""
        commit_typing()
        if self._session.undo_stack.isClean():
            return True
        buttons = Button.Save | Button.Discard | Button.Cancel
        answer = dialogs.ask(self._window, f"Save the changes to {self._name}?", buttons)
        return answer == Button.Discard or (answer == Button.Save and self.save())

    def close(self) -> bool:
        """Let go of the project, unless the user would rather not."""
        if self._steps_under_way or not self.may_discard():
            return False
        self.file.close()
        return True

    @property
    def _name(self) -> str:
        session = self._session
        return session.path.stem if session.path else session.project.name or "New project"

    def _open(self, path: Path) -> None:
        if self.file.holds(path) and self._session.path:
            return
        if not self.may_discard():
            raise Cancelled
        if is_backup(path) or real_path(path) in map(real_path, (CLASSES_PROJECT, SAMPLE_PROJECT)):
            self.file.open_copy(path)
            return
        if not any(self._recovers(work) for work in abandoned(of=path)):
            self.file.open(path)
        self._remember(path)

    def _recovers(self, work: Abandoned) -> bool:
        if work.token in self._postponed:
            return False
        self._postponed.add(work.token)
        name = work.origin.path.name if work.origin.path else "a new project"
        message = (
            f"BA Desktop did not close properly. It kept your unsaved changes to {name}, "
            f"up to {work.saved_at:%H:%M} on {long_date(work.saved_at)}."
        )
        recover, discard = "Recover them", "Discard them"
        answer = dialogs.choose(self._window, message, recover, discard, cancel="Decide later")
        with self._reporting():
            if answer == recover:
                self.file.recover(work)
                record_event("Unsaved work was recovered")
                return True
            if answer == discard:
                Autosave(work).discard()
        return False

    def _import(self, paths: Sequence[Path]) -> None:
        """Logs go first, since a workbook's edits may be about people who are new in them."""
        if not paths:
            return
        from ba_desktop.gui import exporting, importing

        schedules = [path for path in paths if is_schedule_workbook(path)]
        records = [path for path in paths if is_records_workbook(path)]
        for path in records:
            importing.import_records_workbook(self._window, self._session, path)
        if logs := [path for path in paths if path not in (*schedules, *records)]:
            importing.import_files(self._window, self._session, logs)
        for path in schedules:
            exporting.import_edits(self._window, self._session, path)

    def _save(self, key: Key | None) -> bool:
        path = self._session.path
        if path is None or self.read_only_reason:
            return self._save_as(key)
        return self._save_to(path, key)

    def _save_as(self, key: Key | None) -> bool:
        name = f"{self._name}{' copy' if self.read_only_reason else ''}{SUFFIX}"
        path = dialogs.file_to_save(self._window, "Save the project", name, _PROJECT)
        return path is not None and self._save_to(path, key)

    def _save_to(self, path: Path, key: Key | None) -> bool:
        commit_typing()
        with self._reporting():
            try:
                self.file.save(path, key)
            except ChangedElsewhere as error:
                copy, replace = "Save mine as a copy…", "Replace theirs"
                message = f"{error} Someone else may have saved their work in it."
                answer = dialogs.choose(self._window, message, copy, replace)
                if answer != replace:
                    return answer == copy and self._save_as(key)
                self.file.save(path, key, over_changes=True)
            self._remember(path)
            return True
        return False

    def _remember(self, path: Path) -> None:
        self._set_recent([path, *recent_projects()])

    def _set_recent(self, paths: list[Path]) -> None:
        set_recent_projects(paths)
        self.recent_changed.emit()

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in (paths := recent_projects()):
            menu.addAction(str(path).replace("&", "&&"), partial(self.open_paths, [path]))
        menu.addSeparator()
        menu.addAction("Clear this list", partial(self._set_recent, [])).setEnabled(bool(paths))

    def _autosave_failed(self, error: Exception) -> None:
        record_error(error)
        cause = f"\n\n{error}" if isinstance(error, InputError) else ""
        dialogs.tell(self._window, f"Autosave is not working, so save your project often.{cause}")

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        self._steps_under_way += 1
        try:
            yield
        except InputError as error:
            dialogs.tell(self._window, str(error))
        except Cancelled:
            pass
        finally:
            self._steps_under_way -= 1
