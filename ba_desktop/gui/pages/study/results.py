"""A study's results on screen: the finding, the charts and the table behind them."""

from __future__ import annotations

from functools import partial

import numpy as np
from PySide6.QtGui import QBrush, QColor
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from ba_desktop.design.study import wording as words
from ba_desktop.design.study.results import Interval, Study, Summary
from ba_desktop.gui.pages.study.panels import Panel, View, panels
from ba_desktop.gui.widgets.basic import (
    GAP,
    STRETCH,
    Card,
    EmptyState,
    column,
    hint,
    holder,
    label,
    row,
)
from ba_desktop.gui.widgets.chart import Chart, pen
from ba_desktop.gui.widgets.legend import Legend, LegendEntry
from ba_desktop.gui.widgets.table import Table
from ba_desktop.gui.widgets.theme import colours, faded
from ba_desktop.report.columns import Cell, Column

_NEAR_PIXELS = 30


class StudyResults(QWidget):
    """`tools` stand beside the tabs."""

    def __init__(self, *tools: QWidget) -> None:
        super().__init__()
        self._study: Study | None = None
        self.headline, self.notes, self.basis = label(scale=1.25, bold=True), hint(), hint()
        self.tabs = QTabBar(expanding=False)
        self.tabs.setAccessibleName("Results to show")
        for title in (*View, "Table"):
            self.tabs.addTab(title)
        self.tabs.currentChanged.connect(self._draw)

        self.key, self.table = Legend(), Table("Results of the study")
        self.table.wrap_rows()
        self.charts = [Chart("Study chart", dated=False) for _ in range(2)]
        self._titles = [label(bold=True, wrap=False) for _ in self.charts]
        pair = row(*map(column, self._titles, self.charts), gap=GAP)
        pair.setStretch(0, 1)
        pair.setStretch(1, 1)
        charts = column(pair, self.key, gap=4)
        charts.setStretch(0, 1)
        self._charts = holder(charts)
        self._not_compared = EmptyState(
            "clock",
            "Does replanning more often help?",
            "Tick “Compare 2, 4 and 8 weeks” and a design that replans, then run the study.",
        )
        self._stack = QStackedWidget()
        for part in (self._charts, self.table, self._not_compared):
            self._stack.addWidget(part)

        finding = Card("", self.headline, self.notes)
        finding.body.setSpacing(2)
        figures = Card("", row(self.tabs, STRETCH, *tools))
        figures.body.addWidget(self._stack, stretch=1)
        figures.body.addWidget(self.basis)
        self.setLayout(layout := column(finding, figures, gap=GAP))
        layout.setStretch(1, 1)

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
            self.table.fill(_columns(study), study.summaries())
            self._stack.setCurrentWidget(self.table)
            return
        pair = panels(study, list(View)[index])
        self._stack.setCurrentWidget(self._charts if pair[0].series else self._not_compared)
        for title, chart, panel in zip(self._titles, self.charts, pair, strict=True):
            title.setText(panel.title)
            _draw_panel(chart, panel)
        entries = []
        for series in pair[0].series:
            look, colour = series.look, series.look.in_theme(colours())
            stroke = pen(colour, 1.5, look.dashed) if series.has_line else None
            entries.append(LegendEntry(series.name, stroke, QBrush(QColor(colour)), look.symbol))
        self.key.show_entries(entries)


def _draw_panel(chart: Chart, panel: Panel) -> None:
    theme = colours()
    chart.reset(panel.y_title, panel.x_title)
    for side in ("left", "bottom"):
        chart.getAxis(side).resizeEvent()  # pyqtgraph centres an axis's title only on a resize.
    chart.setAccessibleName(panel.title)
    if panel.standard is not None:
        chart.level(panel.standard, faded(theme.text, 0.55))
    for _, look, points in panel.series:
        if not points:
            continue
        colour, x = look.in_theme(theme), [point.x for point in points]
        mean, low, high = np.array([point.y for point in points]).T
        bars = np.column_stack([low, high, np.full(len(x), np.nan)]).ravel()
        chart.line(np.repeat(x, 3), bars, faded(colour, 0.55), width=1)
        chart.line(x, mean, colour, dashed=look.dashed)
        chart.dots(x, mean, colour, symbol=look.symbol, size=look.size)
    chart.setXRange(*panel.x_range, padding=0)
    chart.setYRange(*panel.y_range, padding=0.04)
    chart.read_out = partial(_nearest, chart, panel)


def _nearest(chart: Chart, panel: Panel, x: float, y: float) -> str:
    across, up = chart.getPlotItem().getViewBox().viewPixelSize()
    captions = [
        (np.hypot((point.x - x) / across, (point.y.mean - y) / up), point.caption)
        for series in panel.series
        for point in series.points
    ]
    return min([(_NEAR_PIXELS, ""), *captions])[1]


def _columns(study: Study) -> list[Column]:
    def design(one: Summary) -> Cell:
        name = one.arm.design
        return Cell(words.design_label(name), tip=words.design_description(name, study.setup))

    def visits(one: Summary) -> Cell:
        tip = f"{one.visits_held_per_person:.1f} a person were held."
        return Cell(f"{one.arm.visits_per_person:g}", one.arm.visits_per_person, tip=tip)

    def successes(one: Summary) -> Cell:
        return Cell(words.with_interval(one.successes).replace(" (", "\n("), one.successes.mean)

    def cost(one: Summary) -> Cell:
        money = study.cost_per_success(one)
        return _figure(money, decimals=2) if money else _figure(one.visits_per_success)

    per_success = "Visits" if study.cost_per_visit is None else "Cost"
    return [
        Column("Design", design),
        Column("Visits", visits, 3, "The budget, per person."),
        Column("Replanning", lambda one: Cell(words.replanning_words(one.arm)), 8),
        Column("Reach 5% in\n150 days", successes, 12, "People, with a 95% interval."),
        Column("Mean\nloss", lambda one: _figure(one.mean_loss_percent, "%"), 5),
        Column(
            "Loss if\nshort",
            lambda one: _figure(one.unsuccessful_loss_percent, "%"),
            5,
            "The mean loss of those who do not reach 5%.",
        ),
        Column(f"{per_success} per\nsuccess", cost, 9),
    ]


def _figure(estimate: Interval | None, unit: str = "", decimals: int = 1) -> Cell:
    if estimate is None:
        return Cell()
    tip = words.with_interval(estimate, decimals)
    return Cell(f"{estimate.mean:z,.{decimals}f}{unit}", estimate.mean, tip=tip)
