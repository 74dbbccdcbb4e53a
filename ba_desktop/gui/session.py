"""The open project, its edits and its schedule. Pages show the session and ask it for changes."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from ba_desktop.clinic import planning
from ba_desktop.clinic.project import Project
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.gui.worker import Worker


class Session(QObject):
    changed = Signal()
    """The project, its path or the schedule is different."""
    selection_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = Project()
        self.path: Path | None = None
        self.schedule: Schedule | None = None
        self.selected_id: str | None = None
        self.undo_stack = QUndoStack(self)
        self.planner = Worker(self)
        self.planner.finished.connect(self.show_schedule)

    @property
    def is_stale(self) -> bool:
        """Whether the project has changed since the schedule was made."""
        return self.schedule is not None and self.schedule.project is not self.project

    def replace(self, project: Project, path: Path | None) -> None:
        """Start on another project, with no edits to undo."""
        self.planner.cancel()
        self.path, self.schedule, self.selected_id = path, None, None
        self.undo_stack.clear()
        self._set(project)

    def edit(self, description: str, project: Project) -> None:
        """Make `project` the current one, as a step that can be undone."""
        self.undo_stack.push(_Edit(self, description, project))

    def select(self, id: str) -> None:
        if id != self.selected_id:
            self.selected_id = id
            self.selection_changed.emit()

    def plan(self) -> None:
        project, previous = self.project, self.schedule
        self.planner.start(lambda task: planning.plan(project, task, previous))

    def show_schedule(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.changed.emit()

    def _set(self, project: Project) -> None:
        self.project = project
        self.changed.emit()


class _Edit(QUndoCommand):
    """Projects are immutable and share what they have in common, so an edit keeps both whole."""

    def __init__(self, session: Session, description: str, after: Project) -> None:
        super().__init__(description)
        self._session, self._before, self._after = session, session.project, after

    def redo(self) -> None:
        self._session._set(self._after)

    def undo(self) -> None:
        self._session._set(self._before)
