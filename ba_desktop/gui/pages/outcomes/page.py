"""Measured results by class, coach and period, beside published ones and a standard."""

from __future__ import annotations

from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QWidget

from ba_desktop.clinic.outcomes.groups import Grouping, GroupResult
from ba_desktop.clinic.outcomes.project_outcomes import Outcomes
from ba_desktop.clinic.outcomes.submissions import months_to_choose
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.submission import Submission
from ba_desktop.clinic.reports import outcomes_report as report
from ba_desktop.clinic.reports.against_plan import AGAINST_PLAN, against_plan
from ba_desktop.clinic.reports.standard_sections import classes_judged, standard_sections
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.core.errors import InputError
from ba_desktop.core.task import Task
from ba_desktop.files.exports.report_files import save_report
from ba_desktop.files.submission_file import write_submission
from ba_desktop.gui.exporting.exporter import Exporter
from ba_desktop.gui.pages.outcomes.section_view import SectionView
from ba_desktop.gui.pages.outcomes.submission_dialog import SubmissionDialog
from ba_desktop.gui.pages.outcomes.thresholds import ask_thresholds
from ba_desktop.gui.pages.shared.group_chooser import GroupChooser
from ba_desktop.gui.pages.shared.page import ResultsPage, side_by_side
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets.basic import (
    STRETCH,
    Banner,
    Button,
    Card,
    Figure,
    Grow,
    column,
    equal_row,
    hint,
    holder,
    row,
)
from ba_desktop.gui.widgets.chart import Chart
from ba_desktop.gui.widgets.forms import drop_down
from ba_desktop.gui.widgets.report_chart import show_chart
from ba_desktop.gui.widgets.tabs import tabbed
from ba_desktop.gui.widgets.theme import Tone
from ba_desktop.gui.worker import Worker
from ba_desktop.programme.standard import Standard

_PROMISE = "You will see here how many came, stayed and reached the target."


class OutcomesPage(ResultsPage):
    title = "Outcomes"
    question = "What do the scale and the register show?"

    def __init__(self, session: Session) -> None:
        super().__init__(session, "done", _PROMISE)
        self.outcomes: Outcomes | None = None
        self._asked: tuple[Project, Schedule | None] | None = None
        self._edited: Standard | None = None
        self.worker, self.exporter = Worker(self), Exporter(self)
        self.figures, self.warnings = [Figure("") for _ in range(4)], Banner()
        tools = self._make_tools(), self._make_submission_tools()
        self.lay_out(*tools, equal_row(*self.figures), self.warnings, self._make_tabs())

        self.worker.finished.connect(self._receive)
        self.worker.refused.connect(self._refuse)
        for chooser in (self.group, self.grouping):
            chooser.activated.connect(self._show)
        self.judged.clicked.connect(self._judge)
        session.replaced.connect(self._forget)

    def _make_tools(self) -> QWidget:
        self.group = GroupChooser()
        self.grouping = drop_down("Rows of the tables", (f"By {by.lower()}" for by in Grouping))
        self.judged = QCheckBox("CDC recognition standard")
        self.thresholds_button = Button("Thresholds…", self._edit_thresholds, "quiet")
        self.excel_button = Button("Excel…", partial(self._export, ".xlsx"), icon="export")
        self.pdf_button = Button("PDF…", partial(self._export, ".pdf"), icon="document")
        choices = self.group, self.grouping, self.judged, self.thresholds_button
        return holder(row(*choices, STRETCH, self.excel_button, self.pdf_button))

    def _make_submission_tools(self) -> QWidget:
        self.due, self.covered = drop_down("Month of the next submission", letters=22), hint()
        self.due.activated.connect(self._choose_due)
        self._due_months: list[date | None] = []
        self.submission_button = Button("Submission file…", self._export_submission, icon="export")
        parts = row(self.due, Grow(self.covered), self.submission_button)
        self._submission_tools = holder(parts)
        return self._submission_tools

    def _make_tabs(self) -> Card:
        self.groups, self.months = SectionView("Results"), SectionView("Results by month")
        self.published, self.people = SectionView("Published"), SectionView("People", sortable=True)
        self.against_plan = SectionView(AGAINST_PLAN)
        self.criteria = SectionView("Criteria")
        self.recognition = SectionView("Chance of meeting it")
        self.needs = SectionView("Who can still succeed", sortable=True)
        self.chart = Chart("Retention by month", dated=False)
        chart = column(self.chart.key, Grow(self.chart), gap=4)
        chart.setContentsMargins(0, 10, 0, 0)
        views = {
            "Results": side_by_side(self.groups, holder(chart), 0.35),
            AGAINST_PLAN: self.against_plan,
            "By month": self.months,
            "Published programmes": self.published,
            "People": self.people,
            "Criteria": self.criteria,
            "Chance of meeting it": self.recognition,
            "Who can still succeed": self.needs,
        }
        self.tabs = tabbed("Tables of results", views)
        card = Card("", self.tabs, self.exporter)
        card.body.setContentsMargins(12, 4, 12, 6)
        card.body.setSpacing(0)
        return card

    def refresh(self) -> None:
        session, project = self.session, self.session.project
        self.judged.setChecked(project.standard is not None)
        self.thresholds_button.setEnabled(project.standard is not None)
        self._submission_tools.setVisible(project.standard is not None)
        if session.as_of is None:
            self._forget()
            super().refresh()
            return
        schedule = None if session.changed_since_plan else session.schedule
        if not (self._asked and self._asked[0] is project and self._asked[1] is schedule):
            self._asked = project, schedule
            self.worker.start(partial(_work_out, project, schedule, session.today))
            if self.outcomes is None:
                self.show_empty("Working on it", _PROMISE)
        self._show()

    def _forget(self) -> None:
        self.worker.cancel()
        self.outcomes = self._asked = self._edited = None
        self.group.show_everyone()

    def _receive(self, outcomes: Outcomes) -> None:
        self.outcomes = outcomes
        self._show()

    def _refuse(self, error: InputError) -> None:
        self.outcomes = None
        self.show_empty("Nothing to report", str(error))

    def _chosen(self, outcomes: Outcomes) -> GroupResult:
        people = list(filter(self.group.includes, outcomes.everyone.people))
        return replace(outcomes.everyone, name=self.group.currentText(), people=people)

    def _show(self) -> None:
        if (outcomes := self.outcomes) is None:
            return
        self.show_content()
        for button in (self.excel_button, self.pdf_button):
            button.setEnabled(outcomes.project is self.session.project)
        self.group.show_groups(outcomes.everyone.people)
        group, grouping = self._chosen(outcomes), list(Grouping)[self.grouping.currentIndex()]
        for card, figure in zip(self.figures, report.headline(group), strict=True):
            card.caption.setText(figure.label)
            card.show_value(figure.text, figure.note)
        self.warnings.say(" ".join(outcomes.warnings()), Tone.WARNING)
        self.groups.show_section(report.by_group(group, grouping))
        self.months.show_section(report.by_month(outcomes, group))
        if months := outcomes.months(group):
            show_chart(self.chart, report.retention_chart(months, group.target_percent))
        else:
            self.chart.say("Nobody in this group has begun.")
        self.published.show_section(report.published(outcomes, group))
        self.people.show_section(report.people(outcomes, group))
        self.against_plan.show_section(against_plan(outcomes))
        self.tabs.setTabVisible(self.tabs.indexOf(self.against_plan), bool(outcomes.against_plan))
        self._show_submission(outcomes)
        views = self.criteria, self.recognition, self.needs
        for view in views:
            self.tabs.setTabVisible(self.tabs.indexOf(view), outcomes.standard is not None)
        for view, section in zip(views, standard_sections(outcomes, group, grouping), strict=False):
            view.show_section(section)

    def _show_submission(self, outcomes: Outcomes) -> None:
        firsts = filter(None, (record.first_session for record in outcomes.everyone.people))
        months = months_to_choose(list(firsts), outcomes.due)
        self._due_months = [None, *months]
        self.due.clear()
        self.due.addItems(["Next submission: not set", *(f"Due in {due:%B %Y}" for due in months)])
        self.due.setCurrentIndex(self._due_months.index(outcomes.due))
        self.covered.setText(classes_judged(outcomes, outcomes.everyone))

    def _choose_due(self, index: int) -> None:
        details = self.session.project.submission.changed(due=self._due_months[index])
        self._set_submission("choose the next submission", details)

    def _set_submission(self, description: str, details: Submission) -> None:
        project = self.session.project
        if details != project.submission:
            self.session.edit(description, project.model_copy(update={"submission": details}))

    def _export_submission(self) -> None:
        dialog = SubmissionDialog(self, self.session.project)
        table = dialog.table if dialog.exec() else None
        dialog.deleteLater()
        if table:
            self._set_submission("change the submission's details", dialog.details)
            if path := self.exporter.ask_path(f"CDC submission {self.session.as_of}.csv"):
                self.exporter.start(path, lambda path, _: write_submission(table, path))

    def _judge(self, wanted: bool) -> None:
        """Edited thresholds come back if the box is ticked again."""
        self._edited = self.session.project.standard or self._edited
        self._set_standard("choose the standard", (self._edited or Standard()) if wanted else None)

    def _edit_thresholds(self) -> None:
        standard = self.session.project.standard
        if standard and (edited := ask_thresholds(self, standard)) and edited != standard:
            self._set_standard("change the standard's thresholds", edited)

    def _set_standard(self, description: str, standard: Standard | None) -> None:
        changed = self.session.project.model_copy(update={"standard": standard})
        self.session.edit(description, changed)

    def _export(self, suffix: str) -> None:
        outcomes = self.outcomes
        assert outcomes is not None
        group = self._chosen(outcomes)

        def write(path: Path, task: Task) -> Path | None:
            return save_report(report.outcomes_report(outcomes, group), path, task)

        if path := self.exporter.ask_path(f"Outcomes {group.as_of}{suffix}"):
            self.exporter.start(path, write)


def _work_out(project: Project, schedule: Schedule | None, today: date, task: Task) -> Outcomes:
    outcomes = Outcomes.of(project, task, today)
    if project.standard is None:
        return outcomes
    if schedule is None:
        return replace(outcomes, why_no_forecast="Press Plan for a forecast.")
    return outcomes.with_forecast(schedule, task)
