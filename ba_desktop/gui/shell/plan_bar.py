"""The bar above every page: its title or tabs, and the buttons that import, plan and export."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QGridLayout, QMenu, QSizePolicy, QWidget

from ba_desktop.clinic.records.settings import Settings
from ba_desktop.clinic.summary.budget_parts import BudgetPart
from ba_desktop.gui.pages.shared.budget_bar import BudgetBar, BudgetScope, budget_unit
from ba_desktop.gui.pages.shared.editors import ShortNumberField
from ba_desktop.gui.session import Session
from ba_desktop.gui.shell.page_list import GROUP_OF
from ba_desktop.gui.widgets.basic import STRETCH, Button, Grow, column, hint, holder, label, row
from ba_desktop.gui.widgets.progress import JobProgress
from ba_desktop.gui.widgets.tabs import tab_bar
from ba_desktop.gui.widgets.theme import Tone
from ba_desktop.programme.programme import MOST_MONEY


class PlanBar(QFrame):
    page_chosen = Signal(str)

    def __init__(
        self, session: Session, import_logs: Callable[[], object], exports: Sequence[QAction]
    ) -> None:
        super().__init__()
        self._session = session
        self.tabs = tab_bar("Pages")
        self.tabs.setFont(label("", 1.3, bold=True).font())
        self.question = hint(wrap=False)
        self.import_button = Button("Import logs…", import_logs, icon="import")
        self.budget, self.bar = ShortNumberField("Budget", 0, MOST_MONEY), BudgetBar(4)
        self.budget.setGroupSeparatorShown(True)
        self.budget.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 19))
        self.unused = label("", 0.9, tone=Tone.NEUTRAL, wrap=False)
        self.budget.setToolTip(Settings.field("budget").description or "")
        self.plan_button = Button("Plan", self.plan, "primary", "play")
        self.plan_button.setToolTip("Share out the extra calls and visits, and set step goals (F5)")
        self.accept_button = Button("Accept plan", session.accept, icon="tick")
        self.accept_button.setToolTip(
            "Book this plan's calls and visits, and give people its goals"
        )
        self.export_button = Button("Export", kind="menu", icon="export")
        self.export_button.setMenu(menu := QMenu(self))
        menu.addActions(exports)
        self.stage = label(tone=Tone.INFO, wrap=False)
        self.progress = JobProgress(session.planner, self.stage)
        self.cancel_button = self.progress.cancel_button

        self.covers = BudgetScope()
        self.covers.chosen.connect(session.budget_for_extras)
        heading = holder(
            column(row(self.tabs, STRETCH), _in_turn(self.question, self.stage), gap=1)
        )
        heading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        # Progress takes the very place of these two, so that no button moves under the pointer.
        self._results = holder(row(self.accept_button, self.export_button))
        self.accept_button.setMinimumWidth(self.accept_button.sizeHint().width())
        self.progress.setFixedWidth(self._results.sizeHint().width())
        captions = column(self.covers, self.unused, gap=0)
        self.unused.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.unused.setMinimumWidth(self.unused.fontMetrics().horizontalAdvance("00,000 unused"))
        planning = row(captions, column(self.budget, self.bar, gap=2), self.plan_button)
        outcome = _in_turn(self._results, self.progress)
        self._controls = holder(row(self.import_button, planning, outcome, gap=18))
        self.setLayout(line := row(Grow(heading), self._controls, gap=18))
        line.setContentsMargins(18, 7, 16, 8)

        self.tabs.currentChanged.connect(lambda tab: self.page_chosen.emit(self.tabs.tabText(tab)))
        self.budget.valueChanged.connect(self._set_budget)
        self.budget.lineEdit().returnPressed.connect(self.plan)
        session.planner.busy_changed.connect(self._refresh)
        session.changed.connect(self._refresh)
        self._refresh()

    def show_page(self, title: str, question: str, with_controls: bool) -> None:
        titles = GROUP_OF[title].pages
        with QSignalBlocker(self.tabs):
            if self.tabs.tabText(0) != titles[0]:
                while self.tabs.count():
                    self.tabs.removeTab(0)
                for tab in titles:
                    self.tabs.addTab(tab)
            self.tabs.setCurrentIndex(titles.index(title))
        has_choice = len(titles) > 1
        self.tabs.setFocusPolicy(Qt.FocusPolicy.TabFocus if has_choice else Qt.FocusPolicy.NoFocus)
        self.question.setText(question)
        self._controls.setVisible(with_controls)

    def show_next_tab(self) -> None:
        self.tabs.setCurrentIndex((self.tabs.currentIndex() + 1) % self.tabs.count())

    def plan(self) -> None:
        self.budget.interpretText()
        self._session.plan()

    def _set_budget(self, amount: float) -> None:
        project = self._session.project
        if amount != project.settings.budget:
            changed = project.with_settings(budget=int(amount) if amount.is_integer() else amount)
            self._session.edit("change the budget", changed, merge=True)

    def _show_budget(self, is_planned: bool) -> None:
        session, field = self._session, self.budget
        programme = session.project.programme
        self.covers.show_scope(session.project.settings.budget_is_for_extras)
        suffix = f" {budget_unit(programme)}".rstrip()
        if suffix != field.suffix():
            with QSignalBlocker(field):
                field.setSuffix(suffix)
                field.setDecimals(0 if programme.counts_visits else 2)
        costs = (programme.contacts[kind].cost for kind in programme.extra_kinds)
        field.setSingleStep(max(min(costs, default=1), 1))
        field.show_number(session.budget)
        self.bar.show_plan(session.schedule if is_planned else None)
        unused = self.bar.parts.get(BudgetPart.UNUSED, 0)
        if session.project.settings.budget is None:
            self.unused.setText("suggested")
        elif is_planned:
            self.unused.setText(f"{unused:,.0f} unused" if unused >= 1 else "all used")
        else:
            self.unused.setText("")
        self.unused.setToolTip(self.bar.toolTip())

    def _refresh(self) -> None:
        session = self._session
        busy, has_data = session.planner.busy, session.as_of is not None
        self.plan_button.setEnabled(has_data and not busy)
        current = session.has_plan and not session.is_stale
        self._show_budget(current)
        self.accept_button.setEnabled(current and not busy and not session.is_accepted)
        self.accept_button.setText("Accepted" if current and session.is_accepted else "Accept plan")
        self.export_button.setEnabled(session.as_of is not None or bool(session.project.roster))
        self._results.setVisible(not busy)
        self.question.setVisible(not busy)
        self.stage.setVisible(busy)


def _in_turn(*widgets: QWidget) -> QGridLayout:
    """One place for them all, so that swapping them does not lay the whole window out twice."""
    place = QGridLayout()
    for widget in widgets:
        place.addWidget(widget, 0, 0)
    return place
