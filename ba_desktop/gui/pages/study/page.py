"""The paper's experiment: its methods, compared on simulated people."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMenu

from ba_desktop.clinic.study_people import own_people
from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.design.study.results import MOST_COST, Study
from ba_desktop.design.study.run import run_study
from ba_desktop.design.study.setup import QUICK, Setup
from ba_desktop.files.exports.design_files import write_study
from ba_desktop.files.exports.report_files import say_where_kept
from ba_desktop.gui.pages.shared.editors import NOT_SET
from ba_desktop.gui.pages.shared.page import Page
from ba_desktop.gui.pages.study.form import StudyForm
from ba_desktop.gui.pages.study.picture import write_picture
from ba_desktop.gui.pages.study.results import StudyResults
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import dialogs
from ba_desktop.gui.widgets.basic import (
    GAP,
    Banner,
    Button,
    Card,
    EmptyState,
    Grow,
    column,
    hint,
    row,
    scrolling,
)
from ba_desktop.gui.widgets.forms import NumberField
from ba_desktop.gui.widgets.progress import JobProgress
from ba_desktop.gui.widgets.tabs import stacked
from ba_desktop.gui.worker import Worker

_FULL = Setup(compare_replanning=True)
_REDRAW_MILLISECONDS = 250


class StudyPage(Page):
    title = "Paper's study"
    question = "How do the paper's methods compare over its trial's 150 days?"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._unkept: Study | None = None
        """A study that is running or was stopped. It is shown in place of the project's."""
        self._in_form: Setup | None = None
        self._redraw = QTimer(self, singleShot=True, interval=_REDRAW_MILLISECONDS)
        self._redraw.timeout.connect(self.invalidate)
        self.worker = Worker(self)
        self.worker.partial.connect(self._show_so_far)
        self.worker.finished.connect(self._keep)
        self.worker.refused.connect(self._refuse)
        self.worker.busy_changed.connect(self.invalidate)
        session.replaced.connect(self._discard)

        self.keep_button = Button("Keep them", self._keep_finished_cohorts)
        self.stopped = Banner(self.keep_button, Button("Discard", self._discard))
        self._outcome = stacked(Card("", self._invitation()), self._results())
        beside = column(self.stopped, Grow(self._outcome), gap=GAP)
        across = row(self._choices(), Grow(beside), gap=GAP)
        self.lay_out(across)

    def _choices(self) -> Card:
        self.form = StudyForm()
        self.run_button = Button("Run the study", self.run, "primary", "play")
        self.progress = JobProgress(self.worker)
        self.quick_button = Button("Quick", partial(self.form.show_size, QUICK), "chip")
        self.quick_button.setToolTip("The main designs on a few cohorts, for a first look.")
        self.full_button = Button("Full", partial(self.form.show_size, _FULL), "chip")
        self.full_button.setToolTip("Every design, budget and interval. It takes many minutes.")
        choices = scrolling(column(self.form))
        scroll_bar = choices.verticalScrollBar().sizeHint().width()
        choices.setFixedWidth(max(self.form.sizeHint().width() + scroll_bar, 320))
        sizes = self.quick_button, self.full_button
        return Card("Set up", Grow(choices), self.run_button, self.progress, tools=sizes)

    def _invitation(self) -> EmptyState:
        return EmptyState(
            "flask",
            "Repeat the paper's experiment",
            "It takes simulated people through 150 days of each of the paper's methods, under the "
            "paper's own model. To choose a programme to run, use the designer's pages.",
        )

    def _results(self) -> StudyResults:
        self.cost = NumberField("Cost of a visit", 0, MOST_COST, 2)
        self.cost.setSpecialValueText(NOT_SET)
        self.cost.setToolTip("In any currency. It gives the cost per success.")
        self.cost.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 9) + 36)
        self.cost.valueChanged.connect(self._set_cost)
        self.export_button = Button("Export", kind="menu", icon="export")
        self.export_button.setMenu(menu := QMenu(self))
        menu.addAction("Excel workbook…", self.export_workbook)
        menu.addAction("These charts as PNG…", partial(self.export_picture, "png"))
        menu.addAction("These charts as SVG…", partial(self.export_picture, "svg"))
        caption = hint("Cost of a visit", wrap=False)
        self.results = StudyResults(caption, self.cost, self.export_button)
        return self.results

    @property
    def study(self) -> Study | None:
        """The one on show."""
        return self._unkept or self.session.project.study

    def refresh(self) -> None:
        study, saved, busy = self.study, self.session.project.study, self.worker.busy
        if saved and saved.setup != self._in_form and not self._unkept:
            self.form.show_setup(saved.setup, bool(saved.own_people))
            self._in_form = saved.setup
        for control in (self.form, self.quick_button, self.full_button):
            control.setEnabled(not busy)
        self.run_button.setVisible(not busy)
        self.export_button.setEnabled(self._unkept is None)
        self.stopped.say("" if busy else self._stopped_message())
        self.keep_button.setVisible(bool(self._unkept and self._unkept.finished_cohorts))
        self._outcome.setCurrentIndex(int(study is not None))
        if study:
            self.cost.show_number(study.cost_per_visit)
            self.results.show_study(study)

    def run(self) -> None:
        try:
            setup = self.form.setup()
        except InputError as error:
            dialogs.tell(self, str(error))
            return
        project, schedule = self.session.project, self.session.schedule
        from_project = self.form.own_people

        def job(task: Task) -> Study:
            unheard = replace(task, on_partial=lambda fit: None)
            source = own_people(project, unheard, schedule) if from_project else None
            return run_study(setup, source, task=task)

        self._unkept = self._priced(Study(setup))
        self.worker.start(job)
        self.progress.cancel_button.setFocus()

    def export_workbook(self) -> None:
        self._export("xlsx", "Excel workbook", write_study)

    def export_picture(self, ending: str) -> None:
        kind, view = f"{ending.upper()} picture", self.results.view
        self._export(ending, kind, lambda study, path: write_picture(study, view, path))

    def _export(self, ending: str, kind: str, write: Callable[[Study, Path], Path | None]) -> None:
        path = dialogs.file_to_save(self, "Export the study", f"The paper's study.{ending}", kind)
        if path and self.study:
            try:
                say_where_kept(write(self.study, path), partial(dialogs.tell, self))
            except InputError as error:
                dialogs.tell(self, str(error))

    def _priced(self, study: Study) -> Study:
        return replace(study, cost_per_visit=self.study.cost_per_visit if self.study else None)

    def _set_cost(self, cost: float) -> None:
        if self._unkept:
            self._unkept = replace(self._unkept, cost_per_visit=cost or None)
            self.invalidate()
        elif self.study:
            project = self.session.project
            priced = project.with_study(replace(self.study, cost_per_visit=cost or None))
            self.session.edit("set the cost of a visit", priced, merge=True)

    def _show_so_far(self, study: Study) -> None:
        self._unkept = self._priced(study)
        if not self._redraw.isActive():
            self._redraw.start()

    def _stopped_message(self) -> str:
        if self._unkept is None:
            return ""
        done = len(self._unkept.finished_cohorts)
        return f"The study was stopped with {done} of {self._unkept.setup.cohorts} cohorts done."

    def _keep_finished_cohorts(self) -> None:
        if self._unkept:
            self._keep(self._unkept.finished_part())

    def _keep(self, study: Study) -> None:
        study, self._unkept, self._in_form = self._priced(study), None, study.setup
        self.session.edit("run the study", self.session.project.with_study(study))

    def _discard(self) -> None:
        self._unkept = None
        self.worker.cancel()
        self.invalidate()

    def _refuse(self, error: InputError) -> None:
        self._discard()
        dialogs.tell(self, str(error))
