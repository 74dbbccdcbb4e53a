"""The export commands. Each runs on a thread of its own, and reports in the status bar."""

from __future__ import annotations

from collections.abc import Callable
from datetime import timedelta
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow

from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.task import Task
from ba_desktop.core.words import listing
from ba_desktop.files.exports.printouts import (
    handout_names,
    write_call_lists,
    write_handout_files,
    write_handouts,
    write_report,
    write_sign_in_sheets,
)
from ba_desktop.files.exports.workbook.assembly import write_workbook
from ba_desktop.gui.exporting.exporter import Exporter
from ba_desktop.gui.exporting.preview import import_edits, may_replace
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import dialogs

Writer = Callable[[Schedule, Path, Task], Path | None]
"""It returns where it kept a copy of the file that it replaced, if it did."""

_UNACCEPTED = "Accept the plan, so that its appointments and goals count as given."


class ExportActions(QObject):
    def __init__(self, window: QMainWindow, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self.notice = Exporter(window)
        self.worker, self.exported = self.notice.worker, self.notice.exported
        window.statusBar().addPermanentWidget(self.notice)

        action, saving = self._action, self._saving
        self.workbook = action(
            "Excel &workbook…", saving("Schedule", ".xlsx", write_workbook), "Ctrl+E"
        )
        self.handouts = action(
            "&Handouts, in one PDF to print…", saving("Handouts", ".pdf", write_handouts), "Ctrl+P"
        )
        self.handout_files = action("Handouts, a PDF for &each person…", self._save_handout_files)
        self.handout = action("Handout for this &participant…", self._save_handout)
        self.sign_in_sheets = action(
            "&Sign-in sheets for the whole plan…",
            saving("Sign-in sheets", ".pdf", write_sign_in_sheets),
        )
        self.next_sign_in_sheets = action(
            "Sign-in sheets for the &next two weeks…",
            saving("Next sign-in sheets", ".pdf", _next_sheets),
        )
        self.call_lists = action(
            "This week's call &lists…", saving("Call lists", ".pdf", write_call_lists)
        )
        self.report = action("Cohort &report…", saving("Cohort report", ".pdf", write_report))
        # Undated, because each export holds all that the last one did.
        self.calendar = action("&Calendar…", partial(self._save, "Visits.ics", _calendar))
        self.records = action("Roster, &grids and all records…", self._save_records)
        self.exports = [
            *(self.workbook, self.records, self.handouts, self.handout_files, self.handout),
            *(self.call_lists, self.next_sign_in_sheets, self.sign_in_sheets),
            *(self.report, self.calendar),
        ]
        self.import_workbook = action("Import an edited wor&kbook…", self._import)

        for signal in (session.changed, session.selection_changed, self.worker.busy_changed):
            signal.connect(self._enable)
        self._enable()

    def stop(self) -> None:
        self.worker.stop()

    def _action(self, text: str, do: Callable[[], None], keys: str = "") -> QAction:
        action = QAction(text, self)
        action.setShortcut(QKeySequence(keys))
        action.triggered.connect(lambda: do())
        return action

    def _saving(self, name: str, suffix: str, write: Writer) -> Callable[[], None]:
        """Suggests a name that has the date of the data in it."""
        return lambda: self._save(f"{name} {self._session.project.as_of}{suffix}", write)

    def _enable(self) -> None:
        session, schedule = self._session, self._session.schedule
        for action in self.exports:
            needs_plan = action not in (self.workbook, self.report)
            ready = session.has_plan if needs_plan else schedule is not None
            action.setEnabled(ready and not self.worker.busy)
        has_people = bool(session.project.roster) or session.as_of is not None
        self.records.setEnabled(has_people and not self.worker.busy)
        if not schedule or session.selected_id not in schedule.by_id:
            self.handout.setEnabled(False)
        self.import_workbook.setEnabled(session.project.as_of is not None)

    def _save(self, suggested: str, write: Writer) -> None:
        if not self._is_wanted():
            return
        path = self.notice.ask_path(suggested)
        if path and (write is not write_workbook or may_replace(self._window, self._session, path)):
            self._start(write, path)

    def _save_records(self) -> None:
        """They need no plan, so they are as the project is now."""
        from ba_desktop.files.records.writing import write_records

        if path := self.notice.ask_path(
            f"Records {self._session.as_of or self._session.today}.xlsx"
        ):
            self.notice.start(path, partial(write_records, self._session.project))

    def _save_handout(self) -> None:
        schedule, id = self._session.schedule, self._session.selected_id
        if schedule and id:
            self._save(handout_names(schedule)[id], partial(write_handouts, ids=[id]))

    def _save_handout_files(self) -> None:
        if not self._is_wanted():
            return
        folder = dialogs.folder_to_open(self._window, "Choose a folder for the handouts")
        if folder and (schedule := self._session.schedule):
            there = [name for name in handout_names(schedule).values() if (folder / name).exists()]
            message = f"{folder} already has {listing(there, 2)}."
            if not there or dialogs.choose(self._window, message, "Replace"):
                self._start(write_handout_files, folder)

    def _is_wanted(self) -> bool:
        if not (changed := self._session.changed_since_plan):
            return True
        message = (
            f"The plan is older than changes to {listing(changed)}, so the export would leave "
            "them out. To include them, plan again first."
        )
        return bool(dialogs.choose(self._window, message, "Export the older plan"))

    def _start(self, write: Writer, path: Path) -> None:
        session = self._session
        if (schedule := session.schedule) is None:
            return

        unaccepted = session.has_plan and not session.is_accepted
        reminder = _UNACCEPTED if unaccepted and write is not write_report else ""
        self.notice.start(path, partial(write, schedule), reminder)

    def _import(self) -> None:
        kinds = "Excel workbook (*.xlsx *.xlsm)"
        for path in dialogs.files_to_open(self._window, "Import an edited workbook", kinds):
            if import_edits(self._window, self._session, path):
                self._session.update()


def _next_sheets(schedule: Schedule, path: Path, task: Task) -> None:
    until = schedule.last_day_due + timedelta(7)
    write_sign_in_sheets(schedule, path, task, until)


# This loads its library when first used, to keep the window quick to open.
def _calendar(schedule: Schedule, path: Path, task: Task) -> None:
    from ba_desktop.files.exports.calendar import write_calendar

    write_calendar(schedule, path, task)
