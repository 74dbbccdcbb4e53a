"""The File menu's work: new, open, save, import and export."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from ba_desktop.clinic.project import Project
from ba_desktop.files.bundled import SAMPLE_PROJECT
from ba_desktop.files.clean_log import write_template
from ba_desktop.files.logs import Answers, read_logs
from ba_desktop.files.store import SUFFIX, is_project, open_project, save_project
from ba_desktop.files.workbook import write_schedule
from ba_desktop.framework.errors import InputError
from ba_desktop.gui import dialogs
from ba_desktop.gui.dialogs import Button
from ba_desktop.gui.session import Session

_PROJECT = "BA Desktop project"
_WORKBOOK = "Excel workbook"


class FileActions(QObject):
    loaded = Signal()
    """A project was opened, or logs were imported."""

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session

    def new(self) -> None:
        if self.may_discard():
            self._session.replace(Project(), path=None)

    def open(self) -> None:
        kinds = f"{_PROJECT} (*{SUFFIX})"
        self.open_paths(dialogs.files_to_open(self._window, "Open a project", kinds)[:1])

    def open_sample(self) -> None:
        self._open(SAMPLE_PROJECT, keep_path=False)

    def open_paths(self, paths: Sequence[Path]) -> None:
        """Open the project among `paths`, if any, and import the rest."""
        projects = [path for path in paths if is_project(path)]
        if projects and not self._open(projects[0], keep_path=True):
            return
        if logs := [path for path in paths if path not in projects]:
            with self._reporting():
                found = read_logs(logs, Answers())
                project = self._session.project.with_import(found.log, found.roster)
                self._session.edit("import", project)
                self.loaded.emit()

    def import_logs(self) -> None:
        self.open_paths(dialogs.files_to_open(self._window, "Import logs", "Logs (*.xlsx *.csv)"))

    def save(self) -> bool:
        return self._save(self._session.path) if self._session.path else self.save_as()

    def save_as(self) -> bool:
        path = dialogs.file_to_save(
            self._window, "Save the project", f"Programme{SUFFIX}", _PROJECT
        )
        return path is not None and self._save(path)

    def save_template(self) -> None:
        if path := dialogs.file_to_save(self._window, "Save a template", "Logs.xlsx", _WORKBOOK):
            with self._reporting():
                write_template(path)

    def export_schedule(self) -> None:
        schedule = self._session.schedule
        if schedule is None:
            dialogs.tell(self._window, "There is no schedule yet. Press Plan first.")
        elif path := dialogs.file_to_save(self._window, "Export", "Schedule.xlsx", _WORKBOOK):
            with self._reporting():
                write_schedule(schedule, path)

    def may_discard(self) -> bool:
        """Offer to save unsaved work, and say whether the project may now be closed."""
        if self._session.undo_stack.isClean():
            return True
        buttons = Button.Save | Button.Discard | Button.Cancel
        answer = dialogs.ask(self._window, "Save the changes to this project?", buttons)
        return answer == Button.Discard or (answer == Button.Save and self.save())

    def _open(self, path: Path, keep_path: bool) -> bool:
        if self.may_discard():
            with self._reporting():
                self._session.replace(open_project(path), path if keep_path else None)
                self.loaded.emit()
                return True
        return False

    def _save(self, path: Path) -> bool:
        with self._reporting():
            save_project(self._session.project, path)
            self._session.path = path
            self._session.undo_stack.setClean()
            self._session.changed.emit()
            return True
        return False

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            dialogs.tell(self._window, str(error))
