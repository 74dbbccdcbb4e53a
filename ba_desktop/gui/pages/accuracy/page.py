"""Forecasts tested on published programmes, and on earlier days of this project's own logs."""

from __future__ import annotations

import numpy as np

from ba_desktop.clinic.backtest import Backtest, Forecaster, backtest
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.reports.accuracy_report import ERRORS_TITLE, errors_table
from ba_desktop.core.errors import InputError
from ba_desktop.core.words import count
from ba_desktop.gui.pages.accuracy.published import Compared, PublishedPanel, compare_with_published
from ba_desktop.gui.pages.shared.page import Page
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets.basic import (
    GAP,
    Banner,
    Button,
    Card,
    EmptyState,
    Figure,
    Grow,
    column,
    hint,
    holder,
    row,
)
from ba_desktop.gui.widgets.chart import Chart, chart_card
from ba_desktop.gui.widgets.progress import JobProgress
from ba_desktop.gui.widgets.table import Table
from ba_desktop.gui.widgets.tabs import stacked, tabbed
from ba_desktop.gui.widgets.theme import colours
from ba_desktop.gui.worker import Worker

_INVITATION = (
    "Test the forecasts on your own logs",
    "BA Desktop goes back in each person's log, forecasts from there, and compares that with "
    "what they weighed in their latest week.",
)


class AccuracyPage(Page):
    title = "Accuracy"
    question = "How far can the forecasts be trusted?"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.result: Backtest | None = None
        self._tested: Project | None = None
        self._refusal = ""
        self.worker = Worker(self)
        self.worker.finished.connect(self._finish)
        self.worker.refused.connect(self._refuse)
        self.worker.busy_changed.connect(self.invalidate)

        self.run_button = Button("Replay the logs", self.run, "primary", "play")
        self.empty = EmptyState("target", *_INVITATION, self.run_button)
        self.outdated = Banner(Button("Replay again", self.run))
        self.error = Figure("Typical forecast error")
        self.held = Figure("Within the likely range")
        self.brier = Figure("Error in the chances")
        self.table = Table("Mean error of each way to forecast", sortable=False)
        self.weights = Chart("Forecast against actual weight change", dated=False)
        self.chances = Chart("Chances given against what came true", dated=False)
        errors = Card(
            ERRORS_TITLE,
            self.table,
            hint("Each forecast used only the readings before its day. Lower is better."),
        )
        charts = row(
            chart_card("Forecast against what happened", self.weights),
            chart_card("Did the chances come true?", self.chances),
            gap=GAP,
        )
        figures = row(self.error, self.held, self.brier, gap=GAP)
        results = column(figures, Grow(charts), errors, gap=GAP)
        self._views = stacked(self.empty, holder(results))
        own_logs = column(JobProgress(self.worker), self.outdated, self._views, gap=GAP)
        own_logs.setContentsMargins(0, GAP, 0, 0)
        self.published = PublishedPanel()
        pages = {"Published programmes": self.published, "Your own logs": holder(own_logs)}
        self.tabs = tabbed("What the forecasts are tested on", pages)
        self.lay_out(self.tabs)

        self._compared: list[Compared] = []
        self._comparer = Worker(self)
        self._comparer.finished.connect(self._keep_compared)
        self._comparer.start(lambda task: compare_with_published())

    def run(self) -> None:
        project = self.session.project
        self._refusal = ""
        self.tabs.setCurrentIndex(1)
        self.worker.start(lambda task: (project, backtest(project, task)))

    def refresh(self) -> None:
        if self._compared:
            self.published.show_results(self._compared)
        project = self.session.project
        if self._tested and not self._tested.log.by_participant.keys() & project.log.by_participant:
            self.result = self._tested = None
        self.run_button.setEnabled(project.as_of is not None and not self.worker.busy)
        self.empty.say(_INVITATION[0], self._refusal or _INVITATION[1])
        self._views.setCurrentIndex(self.result is not None)
        behind = self._tested and _inputs(self._tested) != _inputs(project) and not self.worker.busy
        self.outdated.say("The project has changed since this replay." if behind else "")
        if self.result and self._tested:
            self._show_figures(self.result)
            self._show_errors(self.result)
            self._show_weights(self.result)
            self._show_chances(self.result, self._tested.settings.programme.target_percent)

    def _keep_compared(self, compared: list[Compared]) -> None:
        self._compared = compared
        self.invalidate()

    def _finish(self, answer: tuple[Project, Backtest]) -> None:
        self._tested, self.result = answer
        self.invalidate()

    def _refuse(self, error: InputError) -> None:
        self.result, self._tested, self._refusal = None, None, str(error)
        self.invalidate()

    def _show_figures(self, result: Backtest) -> None:
        unit = self.session.project.settings.weight_unit
        naive = unit.text(result.error_kg(Forecaster.LAST_WEEK))
        self.error.show_value(
            unit.text(result.error_kg(Forecaster.POSTERIOR)),
            f"Assuming no change would have been off by {naive}.",
        )
        self.held.show_value(
            f"{result.held_share:.0%}",
            f"Of {count(len(result.trials), 'forecast')}. It should be about 80%.",
        )
        self.brier.show_value(
            f"{result.brier(Forecaster.POSTERIOR):.3f}",
            f"0 is perfect. One chance for all scores {result.brier_of_one_chance:.3f}.",
        )

    def _show_errors(self, result: Backtest) -> None:
        table = errors_table(result, self.session.project.settings.weight_unit)
        self.table.fill(table.columns, table.rows)
        body = self.table.verticalHeader().defaultSectionSize() * len(table.rows)
        self.table.setFixedHeight(body + self.table.horizontalHeader().sizeHint().height() + 4)

    def _show_weights(self, result: Backtest) -> None:
        theme, trials = colours(), result.trials
        baseline = np.array([trial.baseline_kg for trial in trials])
        said = 100 * (
            np.array([t.forecast_kg[Forecaster.POSTERIOR] for t in trials]) / baseline - 1
        )
        came = 100 * (np.array([trial.actual_kg for trial in trials]) / baseline - 1)
        inside = np.array([trial.held for trial in trials])
        ends = [min(said.min(), came.min()), max(said.max(), came.max())]
        self.weights.reset("Actual change, %", "Forecast change in weight, %")
        self.weights.line(ends, ends, theme.grey, "Perfect", 1.5, dashed=True)
        self.weights.dots(said[inside], came[inside], theme.blue, "In the likely range", size=6)
        self.weights.dots(said[~inside], came[~inside], theme.vermilion, "Outside it", "x")

        def read_out(x: float, y: float) -> str:
            near = int(np.hypot(said - x, came - y).argmin())
            who = f"{trials[near].id}, from day {trials[near].from_day}"
            return f"{who}\nForecast {said[near]:+.1f}%, actual {came[near]:+.1f}%"

        self.weights.read_out = read_out

    def _show_chances(self, result: Backtest, target_percent: float) -> None:
        theme, groups = colours(), result.calibration
        said = 100 * np.array([group.mean_chance for group in groups])
        came = 100 * np.array([group.reached_share for group in groups])
        self.chances.reset("Came true, %", f"Chance given of having lost {target_percent:g}%")
        self.chances.line([0, 100], [0, 100], theme.grey, "Perfect", 1.5, dashed=True)
        self.chances.line(said, came, theme.blue)
        self.chances.dots(said, came, theme.blue, "Forecasts with a similar chance", size=9)

        def read_out(x: float, _: float) -> str:
            group = groups[int(np.abs(said - x).argmin())]
            given = f"{count(group.forecasts, 'forecast')} of about {group.mean_chance:.0%}"
            return f"{given}\n{group.reached_share:.0%} came true"

        self.chances.read_out = read_out


def _inputs(project: Project) -> object:
    settings = project.settings
    model = settings.programme, settings.model, settings.solving
    return project.log, project.roster, project.as_of, model
