"""What each budget buys, under the plan's aim and, dashed, under the other."""

from __future__ import annotations

from typing import Any

import numpy as np

from ba_desktop.clinic.records.settings import Settings
from ba_desktop.core.arrays import Floats
from ba_desktop.gui.pages.shared.budget_bar import budget_scope, budget_unit
from ba_desktop.gui.widgets.chart import Chart
from ba_desktop.gui.widgets.theme import colours
from ba_desktop.planning.budget_curve import BudgetCurve

_POINTS = 200


class CurveChart(Chart):
    def __init__(self) -> None:
        super().__init__("What each budget buys", dated=False)
        self._curve: BudgetCurve | None = None
        self._markers: list[tuple[Any, Floats]] = []
        self.settings = Settings()
        """They give the budget's unit and scope, and the target."""
        self.read_out = self._describe

    def show_successes(self, curve: BudgetCurve, other: BudgetCurve | None, other_aim: str) -> None:
        theme = colours()
        self._begin(curve, f"People reaching {self._target}")
        self._own(curve, curve.expected_successes, theme.blue, "With the chosen aim")
        if other:
            points = _thinned(other.budgets, other.expected_successes)
            self.line(*points, theme.grey, other_aim, 1.5, dashed=True)

    def show_losses(self, curve: BudgetCurve, other: BudgetCurve | None, other_aim: str) -> None:
        theme = colours()
        self._begin(curve, "Mean loss (%)")
        self._own(curve, curve.mean_loss_percent, theme.blue, "Everyone")
        self._own(
            curve, curve.missed_loss_percent, theme.vermilion, f"Those short of {self._target}"
        )
        if other:
            for values, name in (
                (other.mean_loss_percent, other_aim),
                (other.missed_loss_percent, ""),
            ):
                self.line(*_thinned(other.budgets, values), theme.grey, name, 1.5, dashed=True)

    def mark_plan(self, budget: float) -> None:
        if curve := self._curve:
            self.mark(np.clip(budget, curve.budgets[0], curve.budgets[-1]), "This plan")

    def point_at(self, place: int) -> None:
        if curve := self._curve:
            for marker, values in self._markers:
                marker.setData([curve.budgets[place]], [values[place]])

    @property
    def _target(self) -> str:
        return f"{self.settings.programme.target_percent:g}%"

    def _begin(self, curve: BudgetCurve, left: str) -> None:
        self._curve, self._markers = curve, []
        unit = budget_unit(self.settings.programme)
        self.reset(left, f"Budget {budget_scope(self.settings)}" + (f" ({unit})" if unit else ""))
        self.setXRange(curve.budgets[0], max(curve.budgets[-1], curve.budgets[0] + 1), 0.014)

    def _own(self, curve: BudgetCurve, values: Floats, colour: str, name: str) -> None:
        self.line(*_thinned(curve.budgets, values), colour, name, 2.5).setZValue(1)
        marker = self.dots([], [], colours().orange, size=13)
        marker.setZValue(2)
        self._markers.append((marker, values))

    def _describe(self, budget: float, y: float) -> str:
        if (curve := self._curve) is None:
            return ""
        at = curve.index(round(budget))
        return (
            f"{self.settings.programme.amount_text(curve.budgets[at])}\n"
            f"{curve.expected_successes[at]:,.1f} expected to reach {self._target}\n"
            f"Mean loss {curve.mean_loss_percent[at]:.1f}%\n"
            f"Loss of those short of it {curve.missed_loss_percent[at]:.1f}%"
        )


def _thinned(budgets: Floats, values: Floats) -> tuple[Floats, Floats]:
    wanted = np.linspace(budgets[0], budgets[-1], _POINTS)
    return wanted, np.interp(wanted, budgets, values)
