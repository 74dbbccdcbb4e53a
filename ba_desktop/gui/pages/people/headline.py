"""The row of figures at the top of the People page: first what was measured, then forecasts."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from ba_desktop.clinic.explanations.reasons import without_extras
from ba_desktop.clinic.progress.triage import Standing
from ba_desktop.clinic.safety import caution_text
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.clinic.summary.budget_parts import BudgetPart, parts_within_budget
from ba_desktop.clinic.summary.totals import Totals
from ba_desktop.core.words import count, weekday_date
from ba_desktop.gui.widgets.basic import Figure, equal_row
from ba_desktop.programme.contact_words import counted_kinds


class Headline(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.attention, self.reached = Figure("Need attention"), Figure("At the target now")
        self.successes, self.budget = Figure("Forecast to reach it"), Figure("Budget left")
        self.next_day = Figure("Coming next")
        self._figures = self.attention, self.reached, self.successes, self.budget, self.next_day
        self.setLayout(equal_row(*self._figures))

    def show_nothing(self) -> None:
        for figure in self._figures:
            figure.show_value("–", " ")

    def show_schedule(self, schedule: Schedule, standings: Sequence[Standing]) -> None:
        totals, target = Totals.of(schedule), schedule.project.programme.target_percent
        pressing = sum(standing.needs_attention for standing in standings)
        self.attention.show_value(f"{pressing:,}", "Flagged, slipping or not seen lately")
        self.reached.caption.setText(f"Reached {target:g}%")
        self.reached.show_value(f"{totals.reached:,} of {totals.enrolled:,}", totals.attending_text)
        self.successes.caption.setText(f"Expected to record {target:g}%")
        self.successes.show_value(totals.recorded_text, _about_forecast(schedule, totals))
        self._show_budget(schedule)
        self._show_next_day(schedule)

    def _show_budget(self, schedule: Schedule) -> None:
        text, budget = schedule.project.programme.amount_text, schedule.project.settings.budget
        parts = parts_within_budget(schedule)
        spent = parts[BudgetPart.SPENT]
        planned = parts[BudgetPart.EXTRAS] + parts.get(BudgetPart.CORE, 0)
        left = "–" if budget is None else text(max(budget - spent, 0))
        self.budget.show_value(left, f"{text(spent)} spent\n{text(planned)} planned")

    def _show_next_day(self, schedule: Schedule) -> None:
        firsts = [outlook.contacts[0].date for outlook in schedule.outlooks if outlook.contacts]
        if not firsts:
            self.next_day.show_value("–", "Nothing is planned")
            return
        programme, day = schedule.project.programme, min(firsts)
        # A class's session counts once.
        due = {
            (outlook.case.class_name if core and programme.is_group(kind) else outlook.id, kind)
            for outlook in schedule.outlooks
            for when, kind, core in outlook.contacts
            if when == day
        }
        kinds = sorted(kind for _, kind in due)
        self.next_day.show_value(weekday_date(day), counted_kinds(programme, kinds))


def _about_forecast(schedule: Schedule, totals: Totals) -> str:
    lines = [
        totals.recorded_range_text,
        f"{totals.expected_successes:,.1f} if all were weighed at the end",
    ]
    if not schedule.allocation:
        lines.append(f"With {without_extras(schedule.project.programme)}")
    if doubted := sum(bool(caution_text(outlook.flags)) for outlook in schedule.outlooks):
        lines.append(f"Treat {count(doubted, 'forecast')} with caution")
    return "\n".join(filter(None, lines))
