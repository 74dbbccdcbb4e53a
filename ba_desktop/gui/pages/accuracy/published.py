"""Forecasts of published programmes, each from a calibration that left its trial out."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from PySide6.QtWidgets import QWidget

from ba_desktop.core.words import count
from ba_desktop.gui.pages.shared.page import side_by_side
from ba_desktop.gui.widgets.basic import GAP, Card, Figure, Grow, column, equal_row, hint
from ba_desktop.gui.widgets.chart import Chart, chart_card
from ba_desktop.gui.widgets.table import Table
from ba_desktop.gui.widgets.theme import colours
from ba_desktop.models.calibrated.parameters import shipped_calibration
from ba_desktop.models.calibration.predictions import Prediction, predict_held_out, score
from ba_desktop.models.calibration.published import PublishedResult, published_results
from ba_desktop.report.columns import Cell, Column
from ba_desktop.report.formats import PERCENT, WHOLE

Compared = tuple[PublishedResult, Prediction]
_DAYS_A_MONTH = 30.4
_LENGTHS = (
    ("Up to 6 months", 0, 183, "blue", "o"),
    ("Up to a year", 183, 366, "orange", "s"),
    ("Longer", 366, 1100, "green", "t1"),
)


def compare_with_published() -> list[Compared]:
    results = published_results()
    return list(zip(results, predict_held_out(results, shipped_calibration()), strict=True))


def _name(result: PublishedResult) -> str:
    return f"{result.trial}, {result.arm}"


_COLUMNS = (
    Column(
        "Programme", lambda pair: Cell(_name(pair[0]), tip=f"{_name(pair[0])}\n{pair[0].source}")
    ),
    Column("Sessions", lambda pair: len(pair[0].weeks), 9, format=WHOLE),
    Column("Months", lambda pair: pair[0].day / _DAYS_A_MONTH, 8, format=WHOLE),
    Column("Real", lambda pair: pair[0].loss_percent, 7, format=PERCENT),
    Column("Forecast", lambda pair: pair[1].loss_percent, 9, format=PERCENT),
)


class PublishedPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.error, self.bias = (
            Figure("Typical error in mean loss"),
            Figure("Too high or too low"),
        )
        self.share = Figure("Typical error in the share reaching 5%")
        self.chart = Chart("Forecast against real loss in published programmes", dated=False)
        self.table = Table("Published results")
        method = hint(
            "Real results, forecast from their schedule and setting by a model that was not shown "
            "that trial. Point at a row for its source."
        )
        charts = side_by_side(
            chart_card("Forecast against real", self.chart),
            Card("Published results", method, self.table),
            0.55,
        )
        layout = column(equal_row(self.error, self.bias, self.share), Grow(charts), gap=GAP)
        layout.setContentsMargins(0, GAP, 0, 0)
        self.setLayout(layout)

    def show_results(self, compared: Sequence[Compared]) -> None:
        results, forecasts = zip(*compared, strict=True)
        scores, trials = score(results, forecasts), len({result.trial for result in results})
        basis = f"Over {count(len(results), 'result')} from {trials} trials and audits."
        self.error.show_value(f"{scores.loss_error:.1f} points", basis)
        direction = "high" if scores.bias > 0 else "low"
        self.bias.show_value(
            f"{abs(scores.bias):.1f} points",
            f"On average, forecasts are this much too {direction}.",
        )
        self.share.show_value(
            f"{scores.share_error:.0f} in 100",
            "Programmes differ, so yours is learned from your logs.",
        )
        self.table.fill(_COLUMNS, compared)

        theme, compared = colours(), [pair for pair in compared if pair[0].loss_percent is not None]
        real, said, days = np.array(
            [(r.loss_percent, f.loss_percent, r.day) for r, f in compared]
        ).T
        self.chart.reset("Real mean loss, %", "Forecast mean loss, %")
        self.chart.line([0, real.max()], [0, real.max()], theme.grey, "Perfect", 1.5, dashed=True)
        for name, after, until, colour, symbol in _LENGTHS:
            own = (days > after) & (days <= until)
            self.chart.dots(said[own], real[own], getattr(theme, colour), name, symbol, size=8)

        def read_out(x: float, y: float) -> str:
            near = int(np.hypot(said - x, real - y).argmin())
            figures = f"Day {days[near]:.0f}: forecast {said[near]:.1f}%, real {real[near]:.1f}%"
            return f"{_name(compared[near][0])}\n{figures}"

        self.chart.read_out = read_out
