"""Try another number of visits or another goal, and see the forecast move."""

from __future__ import annotations

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from ba_desktop.clinic import edits
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.clinic.what_if import WhatIf, most_visits, what_if
from ba_desktop.clinic.words import listing, percent, points, short_date
from ba_desktop.gui.forms import NumberField
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import STRETCH, Button, column, hint, label, row

_GOAL_STEP = 500


class WhatIfPanel(QWidget):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._shown: tuple[Schedule, Outlook] | None = None
        self.tried: WhatIf | None = None
        self.visits = NumberField("More visits", 0, 0)
        self.goal = NumberField("Daily step goal", 1000, 50_000, step=_GOAL_STEP, none="As planned")
        self.goal.setGroupSeparatorShown(True)
        self.result, self.detail = label(bold=True), hint()
        self.pin_button = Button("Pin these visits", self._pin, icon="pin")
        self.reset_button = Button("Back to the plan", self._reset, "quiet")
        form = QFormLayout()
        form.addRow("More visits", self.visits)
        form.addRow("Daily step goal", self.goal)
        buttons = row(self.pin_button, self.reset_button, STRETCH)
        self.setLayout(column(form, self.result, self.detail, STRETCH, buttons, gap=6))
        self.visits.valueChanged.connect(self._try)
        self.goal.valueChanged.connect(self._try)

    def show_person(self, schedule: Schedule, outlook: Outlook) -> None:
        if self._shown and self._shown[1] is outlook:
            self._shown = schedule, outlook
            self._work_out()
            return
        self._shown = schedule, outlook
        settings, history = schedule.project.settings, outlook.case.history
        running = bool(outlook.forecast and history and history.today < settings.days)
        self.setEnabled(running)
        self.goal.setEnabled(bool(history and history.has_steps))
        for field, most in (
            (self.visits, most_visits(schedule, outlook.id) if running else 0),
            (self.goal, settings.goal_cap_steps),
        ):
            field.blockSignals(True)
            field.setMaximum(most)
        self.goal.starts_at = next(iter(outlook.plan.weekly_goal_steps), 6000)
        self._show_plan(outlook)

    def _show_plan(self, outlook: Outlook) -> None:
        self.visits.show_number(len(outlook.visits))
        self.goal.show_number(None)
        self._work_out()

    def _reset(self) -> None:
        if self._shown:
            self._show_plan(self._shown[1])
            self.changed.emit()

    def _try(self) -> None:
        self._work_out()
        self.changed.emit()

    def _work_out(self) -> None:
        assert self._shown is not None
        schedule, outlook = self._shown
        visits, goal, planned = round(self.visits.value()), self.goal.number, outlook.forecast
        differs = planned is not None and (visits != len(outlook.visits) or goal is not None)
        steps = None if goal is None else round(goal)
        self.tried = what_if(schedule, outlook.id, visits, steps) if differs else None
        self.reset_button.setEnabled(differs)
        self.pin_button.setEnabled(visits > len(outlook.visits) and not self._session.is_stale)
        self.result.setVisible(differs)
        if self.tried is None or planned is None:
            self.detail.setText(
                "Change either number to see the forecast move. The plan stays as it is."
                if self.isEnabled()
                else "There is nothing left to plan for this person."
            )
            return
        ahead, unit = self.tried.forecast, schedule.project.settings.weight_unit
        gain = ahead.chance - planned.chance
        direction = "up" if gain > 0 else "down"
        moved = f"{direction} {points(gain)}" if round(100 * gain) else "much the same"
        self.result.setText(f"Chance {percent(ahead.chance)}: {moved}")
        dates = listing([short_date(day) for day in self.tried.visits], most=7)
        visited = f"Visits on {dates}." if dates else "No more visits."
        self.detail.setText(f"Ends at about {unit.text(ahead.kg[-1])}. {visited}")

    def _pin(self) -> None:
        assert self._shown and self.tried
        project = self._session.project
        for day in self.tried.visits:
            project = edits.pin_visit(project, self._shown[1].id, day)
        self._session.adjust("pin visits", project)
