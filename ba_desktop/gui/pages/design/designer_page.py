"""The base of the designer's pages: a toolbar for the designs, above a set of tabs."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import ClassVar, Protocol, cast

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QHBoxLayout, QMenu, QStackedWidget, QTabBar, QWidget

from ba_desktop.design.brief import MOST_PEOPLE
from ba_desktop.files.programme_file import read_programme
from ba_desktop.files.programme_templates import templates
from ba_desktop.gui.file_actions import FileActions
from ba_desktop.gui.pages.design.drafts import DesignDrafts
from ba_desktop.gui.pages.design.handover import Handover
from ba_desktop.gui.pages.shared.budget_bar import BudgetScope
from ba_desktop.gui.pages.shared.editors import NOT_SET, Number, ShortNumberField
from ba_desktop.gui.pages.shared.page import Page
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import dialogs
from ba_desktop.gui.widgets.basic import (
    STRETCH,
    Banner,
    Button,
    Grow,
    column,
    hint,
    holder,
    label,
    plain_tip,
    row,
)
from ba_desktop.gui.widgets.forms import drop_down
from ba_desktop.gui.widgets.progress import JobProgress
from ba_desktop.programme.programme import MOST_MONEY, Programme


class DesignTab(Protocol):
    def refresh(self) -> None:
        """Show the designs as they now are."""

    def show_results(self) -> None:
        """Show their latest results."""


class DesignerPage(Page):
    compares_designs: ClassVar[bool] = True
    """Whether it shows the designs' results for the toolbar's people and budget."""

    def __init__(self, session: Session, files: FileActions) -> None:
        super().__init__(session)
        self.drafts = DesignDrafts.of(session)
        self._templates = templates()
        self.handover = Handover(self, session, files, self.drafts)
        self.tabs, self._stack = QTabBar(expanding=False), QStackedWidget()
        self.tabs.setAccessibleName(f"Parts of the {self.title} page")
        self.parts: dict[str, DesignTab] = {}
        self._drawn: object = None
        self.note = hint(wrap=False)
        self.note.setMinimumWidth(1)  # A long note must not widen the window.
        self.notice = Banner(Button("Undo", session.undo_stack.undo, "quiet", "undo"))
        self.extras_button = Button(
            "Simulate the extra calls and visits", partial(self.drafts.work_out, True), "quiet"
        )
        self._extras_progress = holder(row(JobProgress(self.drafts.worker)))

    def lay_out_tabs(self, parts: dict[str, DesignTab], *tools: QWidget) -> None:
        """`tools` stand to the right of the tabs' titles."""
        self.parts = parts
        for title, tab in parts.items():
            self.tabs.addTab(title)
            self._stack.addWidget(cast(QWidget, tab))
        exporting = JobProgress(self.handover.worker)
        status = self.note, self.extras_button, self._extras_progress, exporting
        strip = holder(row(self.tabs, STRETCH, *status, *tools))
        strip.setFixedHeight(max(part.sizeHint().height() for part in (self.tabs, exporting)))
        self.lay_out(self._toolbar(), self.notice, self.frame(strip, self._stack))
        self._connect()

    def frame(self, strip: QWidget, tabs: QWidget) -> QWidget:
        """All that is below the toolbar, given the strip of titles and the tabs themselves."""
        return holder(column(strip, Grow(tabs)))

    def exports(self) -> dict[str, Callable[[], None]]:
        """The lines of the Export menu."""
        return {
            "Report for a funder, as PDF…": self.handover.export_report,
            "Report for a funder, to edit in Word…": self.handover.export_document,
            "Workbook with every figure…": self.handover.export_workbook,
            "Programme file…": self.handover.export_programme,
        }

    def run(self) -> None:
        self.handover.run_design()

    def programmes_menu(self, use: Callable[[Programme], None]) -> QMenu:
        """A menu of the templates and of programme files, which hands the chosen one to `use`."""
        menu = QMenu(self)
        for template in self._templates:
            menu.addAction(template.name, partial(use, template))
        menu.addSeparator()
        menu.addAction("A programme file…", partial(self._read_files, use))
        return menu

    def _toolbar(self) -> QHBoxLayout:
        self.people = Number(ShortNumberField("People", 1, MOST_PEOPLE, step=10))
        self.people.setToolTip("How many people to forecast for")
        self.budget = Number(ShortNumberField("Budget", 0, MOST_MONEY, 2, 1000, NOT_SET))
        self.budget.setToolTip("What the sessions leave of it goes to extra calls and visits.")
        self.covers = BudgetScope()
        for editor, letters in ((self.people, 10), (self.budget, 14)):
            editor.field.setGroupSeparatorShown(True)
            editor.set_letters(letters)
        self.chooser = drop_down("The open design", letters=16)
        self.new_button = Button("New", kind="menu", icon="plus")
        self.new_button.setToolTip("Add another design, to compare with this one")
        self.new_button.setMenu(new := self.programmes_menu(self.drafts.add_copy))
        new.addAction("A copy of this design", lambda: self.drafts.add_copy(self.drafts.programme))
        self.remove_button = Button("Remove", self.drafts.remove)
        self.remove_button.setToolTip("Remove the open design")
        self.export_button = Button("Export", kind="menu", icon="export")
        self.export_button.setMenu(export := QMenu(self))
        for text, action in self.exports().items():
            export.addAction(text, action)
        self.run_button = Button("Run this programme", self.run, "primary", "play")
        brief = row(label("People", wrap=False), self.people, self.covers, self.budget)
        self.brief_fields = holder(brief)
        designs = row(Grow(self.chooser), self.new_button, self.remove_button)
        return row(
            Grow(designs), self.brief_fields, row(self.export_button, self.run_button), gap=20
        )

    def _connect(self) -> None:
        drafts = self.drafts
        self.people.edited.connect(lambda n: drafts.edit_brief("change the people", people=int(n)))
        self.budget.edited.connect(self._set_budget)
        self.covers.chosen.connect(lambda _: self._set_budget(drafts.brief.amount))
        self.chooser.activated.connect(drafts.open)
        self.tabs.currentChanged.connect(self._stack.setCurrentIndex)
        self.tabs.currentChanged.connect(self.invalidate)
        drafts.changed.connect(self.invalidate)
        if self.compares_designs:
            drafts.results_changed.connect(self._show_results)
            drafts.worker.progressed.connect(self._extras_progress.show)
            drafts.worker.busy_changed.connect(self._show_extras_state)
        else:
            for part in (self.brief_fields, self.extras_button, self._extras_progress):
                part.hide()
        self.handover.saved.connect(self._show_saved)
        self.handover.started.connect(partial(self.wants_page.emit, "Classes"))

    def _set_budget(self, amount: float | None) -> None:
        name = "extras_budget" if self.covers.is_for_extras else "budget"
        budgets = {"budget": None, "extras_budget": None} | {name: amount}
        self.drafts.edit_brief("change the design's budget", **budgets)

    @property
    def _tab(self) -> DesignTab:
        return list(self.parts.values())[self.tabs.currentIndex()]

    def refresh(self) -> None:
        drafts, saved = self.drafts, self.drafts.saved
        self.people.show_value(saved.brief.people)
        self.budget.show_value(saved.brief.amount)
        if saved.brief.amount is not None:
            self.covers.show_scope(saved.brief.extras_budget is not None)
        names = [programme.name for programme in saved.programmes]
        if drafts.is_running or len(names) > 1:
            names[0] = f"In use: {names[0]}"
        with QSignalBlocker(self.chooser):
            self.chooser.clear()
            self.chooser.addItems(names)
            self.chooser.setCurrentIndex(drafts.place)
        self.chooser.setToolTip(plain_tip(self.chooser.currentText()))
        is_open_and_running = drafts.is_running and drafts.place == 0
        self.remove_button.setEnabled(len(names) > 1 and not is_open_and_running)
        is_free = not self.handover.worker.busy  # A second job would cancel the first.
        self.export_button.setEnabled(is_free)
        self.run_button.setEnabled(is_free and not is_open_and_running)
        if is_open_and_running:
            self.note.setText("This programme is running. Changing it changes the plan.")
        elif any(drafts.programme.contacts == template.contacts for template in self._templates):
            self.note.setText("These costs are examples. Put in your own under Programme, Costs.")
        else:
            self.note.clear()
        self.notice.say(drafts.notice)
        self._tab.refresh()
        self.work_out()

    def work_out(self) -> None:
        """Start on the results that the page shows."""
        drafts = self.drafts
        drafts.work_out()
        self._show_extras_state(drafts.worker.busy)
        if not drafts.worker.busy or self._drawn != self._to_draw:  # Else new results are coming.
            self._show_results()

    @property
    def _to_draw(self) -> object:
        return self._tab, id(self.drafts.comparison), self.drafts.place, self.drafts.is_waiting

    def _show_results(self) -> None:
        if self.isVisible():
            self._drawn = self._to_draw
            self._tab.show_results()
        else:
            self.invalidate()

    def _show_extras_state(self, busy: bool) -> None:
        """Progress is shown only once extras are being simulated, because the rest is quick."""
        drafts = self.drafts
        lacking = any(drafts.cache.lacks_extras(design, drafts.brief) for design in drafts.compared)
        self._extras_progress.hide()
        self.extras_button.setVisible(lacking and not (busy or drafts.is_waiting))

    def _show_saved(self, path: Path) -> None:
        self.note.setText(f"Saved as {path.name}")

    def _read_files(self, use: Callable[[Programme], None]) -> None:
        kinds = "Programme file (*.toml);;All files (*)"
        with self.session.explaining_refusals():
            for path in dialogs.files_to_open(self, "Open a programme", kinds):
                use(read_programme(path))
