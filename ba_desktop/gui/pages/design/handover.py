"""The open design as a funder's report, a workbook, a programme file, or a project to run."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from ba_desktop.clinic.promise.handing_over import running_design
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.task import Task
from ba_desktop.design import wording as words
from ba_desktop.design.brief import DesignBrief
from ba_desktop.design.reports.findings import DesignFindings
from ba_desktop.design.staffing import core_ledger
from ba_desktop.files.exports.design_files import write_designs
from ba_desktop.files.exports.report_files import say_where_kept
from ba_desktop.files.programme_file import write_programme
from ba_desktop.gui.file_actions import FileActions
from ba_desktop.gui.pages.design.drafts import DesignDrafts
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import dialogs
from ba_desktop.gui.worker import Worker

_CHANGED_MEANWHILE = (
    "The project changed while the programme was being set up. Press Run this programme again."
)


class Handover(QObject):
    saved = Signal(Path)
    started = Signal()
    """The open project now runs the design."""

    def __init__(
        self, page: QWidget, session: Session, files: FileActions, drafts: DesignDrafts
    ) -> None:
        super().__init__(page)
        self._page, self._session, self._files = page, session, files
        self._drafts = drafts
        self.worker = Worker(self)
        """Each of its jobs returns a last step, which is taken on the window's thread."""
        self.worker.finished.connect(lambda last_step: last_step())
        drafts.wait_for(self.worker)

    def export_report(self) -> None:
        self._export("pdf", "PDF")

    def export_document(self) -> None:
        self._export("docx", "Word document")

    def export_workbook(self) -> None:
        self._export("xlsx", "Excel workbook")

    def export_programme(self) -> None:
        if path := self._destination("toml", "Programme file"):
            with self._session.explaining_refusals():
                write_programme(self._drafts.programme, path)
                self.saved.emit(path)

    def write(self, path: Path, writer: Callable[[Task], Path | None]) -> None:
        """Export in the background. `writer` returns any copy that it kept of an earlier file."""
        self.worker.start(lambda task: partial(self._show_written, path, writer(task)))

    def run_design(self) -> None:
        if brief := self._affordable_brief():
            self.run(partial(running_design, programme=self._drafts.programme, brief=brief))

    def run(self, running: Callable[[Project], Project]) -> None:
        """`running` gives a project the open design or its grant, in the background.

        A project that already has people keeps its own programme, and a new one is started.
        """
        message = "This project already has people or classes, so the design gets a new one."
        if self._drafts.is_running and not (
            dialogs.choose(self._page, message, "Start a new project") and self._files.may_discard()
        ):
            return
        project = before = self._session.project
        if self._drafts.is_running:
            project = Project().with_settings(weight_unit=before.settings.weight_unit)
        name = project.name or self._drafts.programme.name
        others = self._drafts.saved.without(self._drafts.place)

        def job(task: Task) -> Callable[[], None]:
            task.report("Setting up the programme", 0, 1)
            after = running(project).model_copy(update={"name": name, "designs": others})
            return partial(self._begin, before, project, after)

        self.worker.start(job)

    def _begin(self, before: Project, project: Project, after: Project) -> None:
        """`after` was made from `project`, which is either `before` or a new one."""
        if self._session.project is not before:
            dialogs.tell(self._page, _CHANGED_MEANWHILE)
            return
        if project is not before:
            self._files.file.start(project)
        self._session.edit("run this programme", after)
        self._drafts.open(0)
        self.started.emit()

    def _affordable_brief(self) -> DesignBrief | None:
        """With a budget that covers the sessions, unless the user will not raise it."""
        brief, programme = self._drafts.brief, self._drafts.programme
        needed = core_ledger(programme, brief.people).cost
        if brief.amount is None:
            return brief.changed(budget=needed)
        if brief.extras_budget is not None or needed <= brief.amount + 0.005:
            return brief
        message = (
            f"If everyone attends, this design costs {words.money(programme, needed)}, which "
            "is over the budget. A project must be able to pay for all that it offers."
        )
        is_raised = dialogs.choose(self._page, message, "Raise the budget to that")
        return brief.changed(budget=needed) if is_raised else None

    def _destination(self, ending: str, kind: str) -> Path | None:
        name = f"{self._drafts.programme.name}.{ending}"
        return dialogs.file_to_save(self._page, "Export the design", name, kind)

    def _export(self, ending: str, kind: str) -> None:
        if not (path := self._destination(ending, kind)):
            return
        programmes, place, cache = self._drafts.compared, self._drafts.place, self._drafts.cache
        brief, found = self._drafts.brief, self._drafts.current_search

        def job(task: Task) -> Path | None:
            for programme in programmes:
                cache.simulate(programme, brief, task)
            comparison = cache.comparison(programmes, brief, task)
            task.report("Writing the file", 0, 1)
            return write_designs(DesignFindings(comparison, found, place), path)

        self.write(path, job)

    def _show_written(self, path: Path, copy: Path | None) -> None:
        self.saved.emit(path)
        say_where_kept(copy, partial(dialogs.tell, self._page))
