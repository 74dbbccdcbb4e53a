"""The curve of successes against the budget, with a slider on it."""

from __future__ import annotations

from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QSlider

from ba_desktop.clinic.budget import BudgetCurve, budget_curve
from ba_desktop.clinic.fairness import cost_of_the_line, other_aim_curve
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.clinic.words import count, signed
from ba_desktop.framework.task import Task
from ba_desktop.gui.chart import Chart, chart_card
from ba_desktop.gui.pages.budget.aims import Aims
from ba_desktop.gui.pages.budget.movers import MOVER_COLUMNS, movers
from ba_desktop.gui.pages.page import ResultsPage, side_by_side
from ba_desktop.gui.progress import JobProgress
from ba_desktop.gui.session import Session
from ba_desktop.gui.table import Table
from ba_desktop.gui.theme import colours
from ba_desktop.gui.widgets import GAP, Button, Card, Figure, column, holder, row
from ba_desktop.gui.worker import Worker
from ba_desktop.weightloss.planning.losses import Loss

_MOST_POINTS = 200


class BudgetPage(ResultsPage):
    title = "Budget"
    question = "What do more visits buy?"
    needs_plan = True

    def __init__(self, session: Session) -> None:
        super().__init__(session, "curve", "You will see here what each extra visit would buy.")
        self.worker = Worker(self)
        self.curve: BudgetCurve | None = None
        self._other: BudgetCurve | None = None
        self._schedule: Schedule | None = None
        self._markers: list[tuple[Any, str]] = []
        self.budget, self.successes = Figure("Visit budget"), Figure("Expected successes")
        self.mean_loss, self.missed_loss = Figure("Average loss"), Figure("Loss of those who miss")
        self.chart = Chart("Expected successes against the budget", dated=False)
        self.cost_chart = Chart("Weight lost against the budget", dated=False)
        self.chart.read_out = self.cost_chart.read_out = self._describe
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Budget to try")
        self.use_button = Button("Use this budget", self._use, "primary")
        self.movers, self.aims = Table("Who gains or loses a visit"), Aims(session)
        self._progress = JobProgress(self.worker)

        figures = row(self.budget, self.successes, self.mean_loss, self.missed_loss, gap=GAP)
        for place in range(figures.count()):
            figures.setStretch(place, 1)
        top = chart_card("What the budget buys", self.chart)
        top.header.addWidget(self._progress)
        top.body.addLayout(row(self.slider, self.use_button, gap=14))
        charts = column(top, chart_card("Weight lost", self.cost_chart), gap=GAP)
        charts.setStretch(0, 3)
        charts.setStretch(1, 2)
        aside = column(Card("Who gains or loses a visit", self.movers), self.aims, gap=GAP)
        aside.setStretch(0, 1)
        self.lay_out(figures, side_by_side(holder(charts), holder(aside), 0.36))

        self.slider.valueChanged.connect(self._show_budget)
        self.movers.opened.connect(lambda mover: self.open_participant(mover[0].id))
        self.worker.partial.connect(self._show_curve)
        self.worker.finished.connect(self._show_other)

    def stop(self) -> None:
        self.worker.stop()

    def hideEvent(self, event: QHideEvent) -> None:
        if self.worker.busy and not event.spontaneous():
            self.worker.cancel()
            self._schedule = None
            self.invalidate()

    def show_results(self, schedule: Schedule) -> None:
        self.aims.refresh()
        if self._schedule is None or schedule.offers is not self._schedule.offers:
            self._schedule, self.curve, self._other = schedule, None, None
            self.worker.start(lambda task: _both_curves(schedule, task))
        self._draw()

    def _show_curve(self, curve: object) -> None:
        if isinstance(curve, BudgetCurve):
            self.curve = curve
            self.slider.blockSignals(True)
            self.slider.setRange(0, len(curve.budgets) - 1)
            self.slider.setValue(curve.index(self._planned_budget))
            self.slider.blockSignals(False)
            self._draw()

    def _show_other(self, curve: BudgetCurve) -> None:
        self._other = curve
        self._show_budget()

    @property
    def _planned_budget(self) -> int:
        return self._schedule.project.settings.visit_budget or 0 if self._schedule else 0

    def _draw(self) -> None:
        curve, theme = self.curve, colours()
        self.slider.setEnabled(curve is not None)
        if curve is None:
            self.use_button.setEnabled(False)
            return
        self.chart.reset("Expected successes", "Visits in the whole programme")
        self.cost_chart.reset("% of weight")
        shown = np.unique(np.linspace(0, len(curve.budgets) - 1, _MOST_POINTS).astype(int))
        self._markers = []
        for chart, figure, colour, name in (
            (self.chart, "expected_successes", theme.blue, ""),
            (self.cost_chart, "mean_loss_percent", theme.blue, "Everyone"),
            (self.cost_chart, "missed_loss_percent", theme.vermilion, "Those who miss the target"),
        ):
            dashed = colour == theme.vermilion
            chart.line(
                curve.budgets[shown], getattr(curve, figure)[shown], colour, name, 2.5, dashed
            )
            self._markers.append((chart.dots([], [], theme.orange, size=12), figure))
        for chart in (self.chart, self.cost_chart):
            planned = np.clip(self._planned_budget, curve.budgets[0], curve.budgets[-1])
            chart.mark(planned, "This plan" if chart is self.chart else "")
        self._show_budget()

    def _show_budget(self) -> None:
        curve, schedule, at = self.curve, self._schedule, self.slider.value()
        if curve is None or schedule is None:
            return
        now, budget = curve.index(self._planned_budget), int(curve.budgets[at])
        for marker, figure in self._markers:
            marker.setData([budget], [getattr(curve, figure)[at]])

        def against_plan(values: Any, decimals: int, unit: str, otherwise: str) -> str:
            change = signed(values[at] - values[now], decimals)
            return otherwise if at == now else f"{change}{unit} against this plan"

        target = f"{schedule.project.settings.target_percent:g}%"
        unspent = self._planned_budget - budget
        as_planned = (
            f"{unspent:,} more in the budget go unused" if unspent > 0 else "As in this plan"
        )
        self.budget.show_value(
            count(budget, "visit"), against_plan(curve.budgets, 0, "", as_planned)
        )
        for figure_card, values, shape, unit, meaning in (
            (self.successes, curve.expected_successes, "{:,.1f}", "", f"People who lose {target}"),
            (self.mean_loss, curve.mean_loss_percent, "{:.1f}%", " points", "Of starting weight"),
            (
                self.missed_loss,
                curve.missed_loss_percent,
                "{:.1f}%",
                " points",
                f"On average, short of {target}",
            ),
        ):
            value = shape.format(values[at]).replace("-", "−")
            figure_card.show_value(value, against_plan(values, 1, unit, meaning))
        self.use_button.setEnabled(at != now)
        self.movers.placeholder = "Move the slider to see who would." if at == now else "Nobody."
        self.movers.fill(
            MOVER_COLUMNS, [] if at == now else movers(schedule, curve.visits_at(budget))
        )
        on_line = schedule.project.settings.loss is Loss.STEP
        if other := self._other:
            pair = (curve, other) if on_line else (other, curve)
            self.aims.cost.setText(cost_of_the_line(*pair, budget))
        else:
            self.aims.cost.setText("Comparing the two aims…" if self.worker.busy else "")

    def _describe(self, visits: float, y: float) -> str:
        if (curve := self.curve) is None:
            return ""
        at = curve.index(round(visits))
        return (
            f"{count(int(curve.budgets[at]), 'visit')}\n"
            f"{curve.expected_successes[at]:,.1f} expected successes\n"
            f"Average loss {curve.mean_loss_percent[at]:.1f}%\n"
            f"Loss of those who miss {curve.missed_loss_percent[at]:.1f}%"
        )

    def _use(self) -> None:
        assert self.curve is not None
        budget = int(self.curve.budgets[self.slider.value()])
        self.session.adjust(
            "change the budget", self.session.project.with_settings(visit_budget=budget)
        )


def _both_curves(schedule: Schedule, task: Task) -> BudgetCurve:
    """The plan's own curve is published first, so that the slider need not wait for the other."""
    task.publish(budget_curve(schedule, task))
    return other_aim_curve(schedule, task)
