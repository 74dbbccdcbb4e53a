"""The budget as one bar, divided by where it goes."""

from __future__ import annotations

from PySide6.QtCore import QRectF, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QComboBox, QWidget

from ba_desktop.clinic.records.settings import Settings
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.clinic.summary.budget_parts import BudgetPart, budget_lines, parts_within_budget
from ba_desktop.clinic.summary.totals import unused_budget_reason
from ba_desktop.gui.widgets.basic import plain_tip
from ba_desktop.gui.widgets.theme import colours
from ba_desktop.programme.programme import Programme


class BudgetScope(QComboBox):
    """The choice of what a budget covers."""

    chosen = Signal(bool)
    """With whether it is for extras alone."""

    def __init__(self) -> None:
        super().__init__()
        self.addItems(["Whole budget", "For extras only"])
        self.setAccessibleName("What the budget covers")
        self.setToolTip("An allowance for extra calls and visits is on top of what sessions cost")
        self.activated.connect(lambda choice: self.chosen.emit(bool(choice)))

    @property
    def is_for_extras(self) -> bool:
        return bool(self.currentIndex())

    def show_scope(self, is_for_extras: bool) -> None:
        self.setCurrentIndex(int(is_for_extras))


class BudgetBar(QWidget):
    def __init__(self, height: int) -> None:
        super().__init__()
        self.setFixedHeight(height)
        self.setAccessibleName("Where the budget goes")
        self._schedule: Schedule | None = None
        self.parts: dict[BudgetPart, float] = {}
        self.unused_reason = ""

    def show_plan(self, schedule: Schedule | None) -> None:
        if schedule is self._schedule:
            return
        self._schedule, self.parts = schedule, parts_within_budget(schedule) if schedule else {}
        self.unused_reason = unused_budget_reason(schedule) if schedule else ""
        lines = [*budget_lines(schedule).values(), self.unused_reason] if schedule else []
        self.setAccessibleDescription(text := "\n".join(lines).strip())
        self.setToolTip(plain_tip(text))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        left, total = 0.0, sum(self.parts.values())
        with QPainter(self) as painter:
            for part, amount in self.parts.items():
                if amount > 0:
                    width = self.width() * amount / total
                    box = QRectF(left, 0, max(width - 1, 1), self.height())
                    painter.fillRect(box, QColor(colour_of(part)))
                    left += width


def budget_scope(settings: Settings) -> str:
    is_for_extras = settings.budget_is_for_extras
    return "for extra calls and visits" if is_for_extras else "for the whole programme"


def budget_unit(programme: Programme) -> str:
    return "visits" if programme.counts_visits else programme.currency


def colour_of(part: BudgetPart) -> str:
    theme = colours()
    return {
        BudgetPart.SPENT: theme.grey,
        BudgetPart.UNMARKED: theme.purple,
        BudgetPart.CORE: theme.blue,
        BudgetPart.EXTRAS: theme.orange,
        BudgetPart.RESERVED: theme.green,
        BudgetPart.KEPT: theme.sky,
        BudgetPart.UNUSED: theme.border,
    }[part]
