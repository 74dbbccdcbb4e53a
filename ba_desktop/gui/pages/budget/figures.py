"""The headline figures of the plan, or of the budget that the slider points at."""

from __future__ import annotations

from ba_desktop.clinic.schedule import Schedule
from ba_desktop.clinic.summary.totals import Totals
from ba_desktop.core.words import signed
from ba_desktop.gui.pages.shared.budget_bar import budget_scope
from ba_desktop.gui.widgets.basic import Figure
from ba_desktop.planning.budget_curve import BudgetCurve
from ba_desktop.programme.contact_words import capitalised
from ba_desktop.report.formats import PERCENT


class Figures:
    def __init__(self) -> None:
        self.budget, self.successes = Figure("Budget"), Figure("Expected to reach the target")
        self.mean_loss, self.short_loss = Figure("Mean loss, final"), Figure("")
        self.cards = self.budget, self.successes, self.mean_loss, self.short_loss

    def show_plan(self, schedule: Schedule, curve: BudgetCurve | None) -> None:
        totals, programme = Totals.of(schedule), schedule.project.programme
        budget, target = schedule.project.settings.budget or 0, f"{programme.target_percent:g}%"
        self.successes.caption.setText(f"Expected to reach {target}, final")
        self.short_loss.caption.setText(f"Loss of those short of {target}")
        self.budget.show_value(
            programme.amount_text(budget), capitalised(budget_scope(schedule.project.settings))
        )
        self.successes.show_value(totals.successes_text, totals.successes_range_text)
        ends = " to ".join(map(_percent, totals.mean_loss_range or ()))
        self.mean_loss.show_value(
            _percent(totals.mean_loss_percent), ends and f"Likely range {ends}"
        )
        short = curve.missed_loss_percent[curve.index(budget)] if curve else None
        self.short_loss.show_value(_percent(short), "Their expected mean")

    def show_other_budget(self, schedule: Schedule, curve: BudgetCurve, budget: float) -> None:
        programme, planned = schedule.project.programme, schedule.project.settings.budget or 0
        at, now = curve.index(budget), curve.index(planned)
        gap, side = programme.amount_text(abs(budget - planned)), "above" if at > now else "below"
        self.budget.show_value(programme.amount_text(budget), f"{gap} {side} this plan's")
        successes = curve.expected_successes
        self.successes.show_value(
            f"{successes[at]:,.1f} of {len(schedule.outlooks):,}",
            f"{signed(successes[at] - successes[now])} against this plan",
        )
        for figure, values in (
            (self.mean_loss, curve.mean_loss_percent),
            (self.short_loss, curve.missed_loss_percent),
        ):
            change = f"{signed(values[at] - values[now], 2)} points against this plan"
            figure.show_value(_percent(values[at]), change)


def _percent(value: float | None) -> str:
    return "–" if value is None else PERCENT.text(value)
