"""Where this plan's budget goes, and why any of it is left unused."""

from __future__ import annotations

from PySide6.QtGui import QBrush, QColor

from ba_desktop.clinic.class_register import stray_class_warning
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.clinic.summary.budget_parts import budget_lines
from ba_desktop.gui.pages.shared.budget_bar import BudgetBar, colour_of
from ba_desktop.gui.widgets.basic import Card, hint
from ba_desktop.gui.widgets.legend import Legend, LegendEntry


class PartsCard(Card):
    def __init__(self) -> None:
        self.bar, self.key, self.reason = BudgetBar(12), Legend(), hint()
        super().__init__("", self.bar, self.key, self.reason)
        self.body.setSpacing(4)
        self.body.setContentsMargins(14, 10, 14, 8)

    def show_plan(self, schedule: Schedule) -> None:
        self.bar.show_plan(schedule)
        lines = budget_lines(schedule).items()
        self.key.show_entries(
            [LegendEntry(line, brush=QBrush(QColor(colour_of(part)))) for part, line in lines]
        )
        stray = stray_class_warning(schedule.project, schedule.timetable)
        self.reason.setText(text := f"{self.bar.unused_reason} {stray}".strip())
        self.reason.setVisible(bool(text))
