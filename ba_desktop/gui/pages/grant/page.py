"""The page that edits the grant, with its results beside the inputs."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import zip_longest

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMenu, QWidget

from ba_desktop.clinic.promise.handing_over import running_grant
from ba_desktop.files.exports.grant_files import write_grant_report
from ba_desktop.files.grant_file import programme_beside, read_grant, write_grant
from ba_desktop.grant.first_draft import first_draft
from ba_desktop.grant.forecast import forecast_grant
from ba_desktop.gui.file_actions import FileActions
from ba_desktop.gui.pages.design.designer_page import DesignerPage
from ba_desktop.gui.pages.grant import tabs
from ba_desktop.gui.pages.grant.draft import GrantDraft
from ba_desktop.gui.pages.grant.form import GrantForm
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import dialogs
from ba_desktop.gui.widgets.basic import (
    GAP,
    Banner,
    Button,
    EmptyState,
    Figure,
    Grow,
    column,
    equal_row,
    holder,
    label,
    row,
)
from ba_desktop.gui.widgets.tabs import stacked
from ba_desktop.gui.widgets.theme import Tone

_FIGURES, _FORM_LETTERS = 4, 56
_QUICK_MS = 300
"""Results that take longer than this are said to be on their way."""
_INVITATION = (
    "A grant runs the open design for years, with a new class every few weeks. It shows the staff "
    "and money that this takes and the diabetes that it prevents, and writes the proposal."
)


class GrantPage(DesignerPage):
    title = "Grant"
    question = "What would years of classes cost, and achieve? Every result here is simulated."
    compares_designs = False

    def __init__(self, session: Session, files: FileActions) -> None:
        super().__init__(session, files)
        self.draft = draft = GrantDraft(session, self.drafts)
        self.forms: dict[str, GrantForm] = {
            "Delivery": tabs.DeliveryTab(draft),
            "Costs": tabs.GrantCostsTab(draft, self._templates),
            "Payers": tabs.PayersTab(draft, self._templates),
            "Health": tabs.HealthTab(draft),
            "Proposal": tabs.ProposalTab(draft),
        }
        self.figures, self.warnings = [Figure("", 1.45) for _ in range(_FIGURES)], Banner()
        for figure in self.figures:
            figure.detail.hide()
        self.start_button = Button("Start a grant", self._start, "primary", "plus")
        self.open_button = Button("Open a grant file…", self._open, icon="folder")
        self.file_button = Button("Grant file", kind="menu")
        self.file_button.setMenu(menu := QMenu(self))
        menu.addAction("Open a grant file…", self._open)
        menu.addAction("Save as a grant file…", self._save)
        menu.addSeparator()
        menu.addAction(
            "Remove this grant", partial(self.drafts.edit_grant, "remove the grant", None)
        )
        self.working = label("Working out the results…", tone=Tone.INFO, wrap=False)
        self._slow = QTimer(self, singleShot=True, interval=_QUICK_MS)
        self._slow.timeout.connect(lambda: self.working.setVisible(draft.worker.busy))
        self.lay_out_tabs({**self.forms}, self.working, self.file_button)
        self.working.hide()
        self.chooser.activated.connect(self._keep_design)
        draft.results_changed.connect(self._show_forecast)

    def exports(self) -> dict[str, Callable[[], None]]:
        return {
            "Proposal, to edit in Word…": partial(self._export, "Proposal.docx", "Word document"),
            "Proposal, as PDF…": partial(self._export, "Proposal.pdf", "PDF"),
            "Budget, as an Excel workbook…": partial(self._export, "Budget.xlsx", "Excel workbook"),
        }

    def run(self) -> None:
        if self.draft.problem:
            dialogs.tell(self, self.draft.problem)
        elif terms := self.draft.terms:
            self._keep_design()
            self.handover.run(lambda project: running_grant(project, forecast_grant(*terms)))

    def frame(self, strip: QWidget, forms: QWidget) -> QWidget:
        forms.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * _FORM_LETTERS))
        reports = stacked(*(form.report for form in self.forms.values()))
        self.tabs.currentChanged.connect(reports.setCurrentIndex)
        results = column(equal_row(*self.figures), self.warnings, Grow(reports))
        empty = EmptyState(
            "document", "No grant yet", _INVITATION, self.start_button, self.open_button
        )
        self._faces = stacked(
            empty, holder(column(strip, Grow(row(forms, Grow(results), gap=GAP))))
        )
        return self._faces

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.drafts.put_off()  # Simulating every design would slow the grant's forecast.

    def work_out(self) -> None:
        has_grant = self.draft.grant is not None
        self._faces.setCurrentIndex(has_grant)
        for button in (self.export_button, self.run_button):
            button.setEnabled(has_grant and button.isEnabled())
        self.draft.work_out(list(self.forms.values())[self.tabs.currentIndex()].view)
        if self.draft.worker.busy:
            self._slow.start()
        else:  # The theme may have changed.
            self._show_forecast()

    def _show_forecast(self) -> None:
        results = self.draft.results
        self.working.hide()
        self._tab.show_results()
        for card, figure in zip_longest(self.figures, results.figures if results else ()):
            card.setVisible(figure is not None)
            if figure:
                card.caption.setText(figure.label)
                card.show_value(figure.text)
        if results:
            self.warnings.say("\n".join(results.warnings), Tone.WARNING)
        else:
            self.warnings.say(self.draft.problem, Tone.DANGER)

    def _start(self) -> None:
        grant = first_draft(self.drafts.programme, self.session.today)
        self.drafts.edit_grant("start a grant", grant)
        self.tabs.setFocus()

    def _keep_design(self) -> None:
        """Store the open design as the grant's, so that the project reopens with it."""
        if self.draft.grant:
            self.drafts.edit_grant("choose the grant's design", self.draft.grant)

    def _open(self) -> None:
        kinds = "Grant file (*.toml);;All files (*)"
        with self.session.explaining_refusals():
            for path in dialogs.files_to_open(self, "Open a grant", kinds):
                self.drafts.add_grant(*read_grant(path))

    def _save(self) -> None:
        grant = self.draft.grant
        path = dialogs.file_to_save(self, "Save the grant", "Grant.toml", "Grant file")
        if grant and path and dialogs.may_write(self, beside := programme_beside(path)):
            with self.session.explaining_refusals():
                write_grant(grant, self.drafts.programme, path)
                self.note.setText(f"Saved as {path.name}, with {beside.name}")

    def _export(self, name: str, kind: str) -> None:
        terms, today = self.draft.terms, self.session.today
        if self.draft.problem:
            dialogs.tell(self, self.draft.problem)
        elif terms and (path := dialogs.file_to_save(self, "Export the grant", name, kind)):
            self._keep_design()
            self.handover.write(
                path, lambda _: write_grant_report(forecast_grant(*terms), path, today)
            )
