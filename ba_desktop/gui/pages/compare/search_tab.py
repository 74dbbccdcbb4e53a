"""The search for the best design within the budget."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QWidget

from ba_desktop.core.task import Task
from ba_desktop.design.recommendation import recommendation
from ba_desktop.design.reports.comparison import DESIGN, FRONTIER_COLUMNS, ComparedRow
from ba_desktop.design.results import Appraisal
from ba_desktop.design.search import DesignSearch, search
from ba_desktop.gui.pages.design.design_charts import draw_frontier
from ba_desktop.gui.pages.design.drafts import DesignDrafts
from ba_desktop.gui.widgets.basic import (
    GAP,
    Button,
    Card,
    EmptyState,
    Grow,
    column,
    holder,
    label,
    row,
)
from ba_desktop.gui.widgets.chart import Chart, chart_card
from ba_desktop.gui.widgets.progress import JobProgress
from ba_desktop.gui.widgets.table import Table
from ba_desktop.gui.widgets.tabs import stacked
from ba_desktop.gui.widgets.theme import Tone
from ba_desktop.gui.worker import Worker
from ba_desktop.report.columns import Cell
from ba_desktop.report.document import ReportTable


class SearchTab(QWidget):
    def __init__(self, drafts: DesignDrafts) -> None:
        super().__init__()
        self._drafts = drafts
        self.worker = Worker(self)
        self.worker.partial.connect(self._show)
        self.worker.finished.connect(self._show)
        drafts.wait_for(self.worker)

        self.start_button = Button("Search", self.start, "primary", "search")
        invitation = EmptyState(
            "search",
            "Find the best design for the money",
            "The search uses the people and budget above, and the open programme's length, costs "
            "and limits on staff time. It tries schedules that begin weekly and then "
            "meet less often.",
            self.start_button,
        )
        self.headline, self.reason = label(scale=1.25, bold=True), label()
        self.again_button = Button("Search again", self.start, icon="search")
        self.use_button = Button("Use this design", self._use_best, "primary", "tick")
        self.progress = JobProgress(self.worker)
        self.progress.stage.setMinimumWidth(300)
        buttons = self.progress, self.again_button, self.use_button
        verdict = row(Grow(column(self.headline, self.reason, gap=2)), *buttons, gap=GAP)
        self.chart = Chart("Results against cost", dated=False)
        self.table = Table("The best design at each cost", sortable=False)
        self.table.wrap_rows()
        self.table.opened.connect(lambda row: self._use(row.design))
        self.add_button = Button("Add to my designs", self._use_selected, "quiet", "plus")
        listed = Card("The best design at each cost", self.table, tools=[self.add_button])
        across = row(
            Grow(chart_card("Results against cost", self.chart), 2), Grow(listed, 3), gap=GAP
        )
        results = column(Card("", verdict), Grow(across), gap=GAP)
        self._faces = stacked(Card("", invitation), holder(results))
        self.recognition = QCheckBox("Try only designs that can earn CDC recognition")
        self.recognition.clicked.connect(
            lambda needed: drafts.edit_brief("change what is searched", needs_recognition=needed)
        )
        self.setLayout(column(self.recognition, self._faces))

    def start(self) -> None:
        programme, brief, cache = self._drafts.programme, self._drafts.brief, self._drafts.cache

        def job(task: Task) -> DesignSearch:
            found = search(programme, brief, task=task)
            assert found.best
            cache.keep(found.best, brief, found.best_extras)
            return found

        self._drafts.begin_search()
        self.worker.start(job)
        self.progress.cancel_button.setFocus()

    def refresh(self) -> None:
        self.recognition.setChecked(self._drafts.brief.needs_recognition)

    def show_results(self) -> None:
        found, busy, current = self._drafts.search, self.worker.busy, self._drafts.current_search
        self._faces.setCurrentIndex(int(busy or found is not None))
        self.again_button.setVisible(not busy)
        self.use_button.setVisible(current is not None)
        self.add_button.setEnabled(bool(found and found.frontier))
        if current and current.best:
            self.headline.setText(f"Run {current.best.result.name}")
            self.reason.setText(recommendation(current))
        elif busy:
            self.headline.setText("Searching…")
            self.reason.setText("The recommendation comes last, once it has been checked.")
        else:
            is_whole = found and found.best
            self.headline.setText(
                "This search is out of date" if is_whole else "The search was stopped"
            )
            self.reason.setText("Search again for a recommendation.")
        if not (found and found.frontier):
            self.chart.say("Trying the first schedules…" if busy else "")
            self.table.fill([], [])
            return
        comparison, like = self._drafts.comparison, found.frontier[0].result.programme
        own = [
            design.result
            for design in (
                comparison.designs if comparison and comparison.brief == found.brief else ()
            )
            if (design.result.programme.days, design.result.programme.target_percent)
            == (like.days, like.target_percent)
        ]
        draw_frontier(self.chart, found, own)
        self.table.show_table(_frontier(found))

    def _show(self, found: DesignSearch) -> None:
        self._drafts.search = found
        self.show_results()

    def _use_best(self) -> None:
        found = self._drafts.search
        self._use(found.best if found else None)

    def _use_selected(self) -> None:
        self._use((self.table.current_item or self.table.rows.items[0]).design)

    def _use(self, design: Appraisal | None) -> None:
        if design:
            self._drafts.add(design.result.programme)
            self._drafts.chosen.emit()


def _frontier(found: DesignSearch) -> ReportTable:
    """The dearest first, with the best in green."""

    def name(row: ComparedRow) -> Cell:
        return Cell(row.result.name, tone=Tone.GOOD if row.design is found.best else None)

    rows = [ComparedRow(design.result, design) for design in reversed(found.frontier)]
    return ReportTable([replace(DESIGN, value=name), *FRONTIER_COLUMNS[1:]], rows)
