"""The bar above every page: the budget, Plan, and the progress of planning."""

from __future__ import annotations

from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLabel,
    QProgressBar,
    QPushButton,
    QSpinBox,
    QWidget,
)

from ba_desktop.clinic.units import WeightUnit
from ba_desktop.gui.session import Session

_SUGGESTED_VISITS_EACH = 3


class PlanBar(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.budget = QSpinBox(maximum=1_000_000)
        self.budget.setKeyboardTracking(False)
        self.budget.setAccessibleName("Visit budget")
        self.unit = QComboBox()
        self.unit.addItems([WeightUnit.KG, WeightUnit.LB])
        self.unit.setAccessibleName("Unit of weight")
        self.plan_button = QPushButton("Plan")
        self.cancel_button = QPushButton("Cancel")
        self.export_button = QPushButton("Export to Excel…")
        self.progress = QProgressBar()
        self.status = QLabel()
        label = QLabel("Visit &budget")
        label.setBuddy(self.budget)

        row = QHBoxLayout(self)
        for widget in (label, self.budget, self.plan_button, self.cancel_button, self.progress):
            row.addWidget(widget)
        row.addWidget(self.status, stretch=1)
        row.addWidget(self.unit)
        row.addWidget(self.export_button)

        self.budget.valueChanged.connect(self._set_budget)
        self.unit.textActivated.connect(self._set_unit)
        self.plan_button.clicked.connect(self.plan)
        self.cancel_button.clicked.connect(session.planner.cancel)
        session.planner.progressed.connect(self._show_progress)
        session.planner.busy_changed.connect(self._refresh)
        session.changed.connect(self._refresh)
        self._refresh()

    def plan(self) -> None:
        self.budget.interpretText()
        self._set_budget(self.budget.value())
        self._session.plan()

    def _set_budget(self, visits: int) -> None:
        project = self._session.project
        if visits != project.settings.visit_budget:
            self._session.edit("change the budget", project.with_settings(visit_budget=visits))

    def _set_unit(self, unit: str) -> None:
        self._session.edit("change the unit", self._session.project.with_settings(weight_unit=unit))

    def _show_progress(self, stage: str, done: int, total: int) -> None:
        self.status.setText(f"{stage}…")
        self.progress.setRange(0, total)
        self.progress.setValue(done)

    def _refresh(self) -> None:
        session = self._session
        busy, settings = session.planner.busy, session.project.settings
        suggested = _SUGGESTED_VISITS_EACH * len(session.project.log.by_participant)
        self.budget.blockSignals(True)
        self.budget.setValue(suggested if settings.visit_budget is None else settings.visit_budget)
        self.budget.blockSignals(False)
        self.unit.setCurrentText(settings.weight_unit)
        self.plan_button.setEnabled(not busy and session.project.as_of is not None)
        self.export_button.setEnabled(session.schedule is not None)
        self.cancel_button.setVisible(busy)
        self.progress.setVisible(busy)
        self.status.setText("This plan is out of date. Press Plan." if session.is_stale else "")
