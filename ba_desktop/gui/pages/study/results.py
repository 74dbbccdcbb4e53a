"""A study's results on screen: the finding, the charts and the table behind them."""

from __future__ import annotations

from PySide6.QtWidgets import QWidget

from ba_desktop.design.reports.study_charts import View, study_charts
from ba_desktop.design.reports.study_report import results_table
from ba_desktop.design.study import wording as words
from ba_desktop.design.study.results import Study
from ba_desktop.gui.widgets.basic import (
    GAP,
    STRETCH,
    Card,
    EmptyState,
    Grow,
    column,
    hint,
    holder,
    label,
    row,
)
from ba_desktop.gui.widgets.chart import Chart
from ba_desktop.gui.widgets.legend import Legend
from ba_desktop.gui.widgets.report_chart import show_chart
from ba_desktop.gui.widgets.table import Table
from ba_desktop.gui.widgets.tabs import stacked, tab_bar


class StudyResults(QWidget):
    """`tools` stand beside the tabs."""

    def __init__(self, *tools: QWidget) -> None:
        super().__init__()
        self._study: Study | None = None
        self.headline, self.notes, self.basis = label(scale=1.25, bold=True), hint(), hint()
        self.tabs = tab_bar("Results to show", [*View, "Table"])
        self.tabs.currentChanged.connect(self._draw)

        self.key, self.table = Legend(), Table("Results of the study")
        self.table.wrap_rows()
        self.charts = [Chart("Study chart", dated=False) for _ in range(2)]
        self._titles = [label(bold=True, wrap=False) for _ in self.charts]
        pair = row(*map(Grow, map(column, self._titles, self.charts)), gap=GAP)
        self._charts = holder(column(Grow(pair), self.key, gap=4))
        self._not_compared = EmptyState(
            "clock",
            "Does replanning more often help?",
            "Tick “Compare 2, 4 and 8 weeks” and a design that replans, then run the study.",
        )
        self._stack = stacked(self._charts, self.table, self._not_compared)

        finding = Card("", self.headline, self.notes)
        finding.body.setSpacing(2)
        figures = Card("", row(self.tabs, STRETCH, *tools), Grow(self._stack), self.basis)
        self.setLayout(column(finding, Grow(figures), gap=GAP))

    @property
    def view(self) -> View:
        """The charts on show or, while there are none, the first."""
        showing = self._stack.currentWidget() is self._charts
        return list(View)[self.tabs.currentIndex()] if showing else View.SUCCESSES

    def show_study(self, study: Study) -> None:
        self._study = study.finished_part() if study.finished_cohorts else study
        headline, notes = words.finding(study)
        if headline and not study.finished:
            headline = f"So far: {headline}"
        self.headline.setText(headline or "The finding comes with the first whole cohort.")
        self.notes.setText(notes)
        self.notes.setVisible(bool(notes))
        self.basis.setText(f"{words.basis(study)} Ranges are 95% intervals.")
        self._draw()

    def _draw(self) -> None:
        study, index = self._study, self.tabs.currentIndex()
        if study is None:
            return
        if index == len(View):
            self.table.show_table(results_table(study))
            self._stack.setCurrentWidget(self.table)
            return
        pair = study_charts(study, list(View)[index])
        compared = [series for series in pair[0][1].series if series.name]
        self._stack.setCurrentWidget(self._charts if compared else self._not_compared)
        for heading, widget, (title, chart) in zip(self._titles, self.charts, pair, strict=True):
            heading.setText(title)
            widget.setAccessibleName(title)
            show_chart(widget, chart)
        self.key.show_entries(self.charts[0].key.entries)
