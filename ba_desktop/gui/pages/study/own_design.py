"""The dialog in which a designer adds a fixed design of their own."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QSpinBox, QWidget

from ba_desktop.core.errors import InputError
from ba_desktop.design.study.baselines import FixedDesign
from ba_desktop.design.study.goal_rules import GOAL_AMOUNTS, GoalKind, GoalRule
from ba_desktop.design.study.review_days import LAST_WEEK
from ba_desktop.design.study.wording import whole_numbers
from ba_desktop.gui.widgets.basic import Banner, hint
from ba_desktop.gui.widgets.forms import FormDialog
from ba_desktop.gui.widgets.theme import Tone

_RULES = {
    GoalKind.ABOVE_LAST_WEEK: ("A little above last week's steps", "%", 5),
    GoalKind.RISING: ("Rising every week", "% a week", 10),
    GoalKind.STEADY: ("The same for everyone", " steps", 8000),
    GoalKind.NONE: ("No goals", "", 0),
}


class OwnDesignDialog(FormDialog):
    """It stays open, with the reason on show, until `add` takes the design."""

    def __init__(self, parent: QWidget, add: Callable[[FixedDesign], None]) -> None:
        self._add = add
        self.name, self.weeks = QLineEdit("Monthly visits"), QLineEdit("2, 6, 10, 14, 18")
        self.rule, self.amount = QComboBox(), QSpinBox()
        self.amount.setGroupSeparatorShown(True)
        self.rule.addItems([title for title, _, _ in _RULES.values()])
        self.problem = Banner()
        form = QFormLayout()
        form.addRow("&Name", self.name)
        form.addRow("Visits after &weeks", self.weeks)
        form.addRow("Step &goals", self.rule)
        form.addRow("&Amount", self.amount)
        about = hint(
            f"Everyone gets the same visits, in any of weeks 0 to {LAST_WEEK}. "
            "A missed visit is not made up."
        )
        super().__init__(parent, "Add your own design", about, form, self.problem)
        self.setMinimumWidth(440)
        self.buttons.button(self.buttons.StandardButton.Ok).setText("Add")
        self.rule.currentIndexChanged.connect(self._show_rule)
        self._show_rule()

    @property
    def _kind(self) -> GoalKind:
        return list(_RULES)[self.rule.currentIndex()]

    def _show_rule(self) -> None:
        _, unit, usual = _RULES[self._kind]
        self.amount.setRange(*GOAL_AMOUNTS[self._kind])
        self.amount.setSingleStep(500 if self._kind is GoalKind.STEADY else 1)
        self.amount.setSuffix(unit)
        self.amount.setValue(usual)
        self.amount.setEnabled(self._kind is not GoalKind.NONE)

    def accept(self) -> None:
        try:
            weeks = whole_numbers(self.weeks.text(), "The visit weeks")
            goals = GoalRule(self._kind, self.amount.value())
            self._add(FixedDesign(self.name.text().strip(), weeks, goals))
        except InputError as error:
            self.problem.say(str(error), Tone.WARNING)
        else:
            super().accept()
