"""Where is this person heading, and why this plan?"""

from __future__ import annotations

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QVBoxLayout

from ba_desktop.clinic.schedule import Outlook
from ba_desktop.clinic.settings import Settings
from ba_desktop.clinic.words import count, percent
from ba_desktop.gui.chart import BLUE, GREEN, GREY, ORANGE, Chart, dashed, times
from ba_desktop.gui.pages.page import Page, text_label
from ba_desktop.gui.session import Session


class ParticipantPage(Page):
    title = "Participant"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.chooser = QComboBox(minimumContentsLength=12)
        self.chooser.setAccessibleName("Participant")
        self.summary = text_label(scale=1.2)
        self.weight_chart, self.step_chart = Chart("Weight"), Chart("Steps and goals")
        self.weight_chart.addLegend(offset=(10, -10), labelTextColor=self.palette().text().color())
        self.step_chart.setXLink(self.weight_chart)
        self.step_chart.setLabels(left="Daily steps")
        top = QHBoxLayout()
        top.addWidget(self.chooser)
        top.addWidget(self.summary, stretch=1)
        column = QVBoxLayout(self)
        column.addLayout(top)
        column.addWidget(self.weight_chart, stretch=5)
        column.addWidget(self.step_chart, stretch=2)
        self.chooser.textActivated.connect(session.select)
        session.selection_changed.connect(self.invalidate)

    def refresh(self) -> None:
        schedule = self.session.schedule
        for cleared in (self.chooser, self.weight_chart, self.step_chart):
            cleared.clear()
        if schedule is None or not schedule.outlooks:
            self.summary.setText("Press Plan to see each person's forecast.")
            return
        outlook = schedule.by_id.get(self.session.selected_id or "", schedule.outlooks[0])
        self.chooser.addItems(list(schedule.by_id))
        self.chooser.setCurrentText(outlook.id)
        self.summary.setText(outlook.reason)
        self._draw(outlook, self.session.project.settings)

    def _draw(self, outlook: Outlook, settings: Settings) -> None:
        case, ahead, alone = outlook.case, outlook.forecast, outlook.without_visits
        if not (case.history and case.start and ahead and alone):
            return
        history, unit, chart = case.history, settings.weight_unit, self.weight_chart
        self.summary.setText(
            f"Chance of reaching {settings.target_percent:g}%: {percent(ahead.chance)} with "
            f"{count(len(outlook.visits), 'more visit')}, {percent(alone.chance)} with none."
        )
        days = times(case.start, len(ahead.kg))
        edges = [pg.PlotCurveItem(days, unit.from_kg(kg)) for kg in (ahead.low_kg, ahead.high_kg)]
        chart.setLabels(left=f"Weight ({unit})")
        chart.addItem(pg.FillBetweenItem(*edges, brush=f"{BLUE}30"))
        target = unit.from_kg(history.baseline_kg * settings.aim.target_share)
        chart.plot(days[[0, -1]], [target] * 2, pen=dashed(GREEN), name="Target")
        chart.plot(days, unit.from_kg(alone.kg), pen=dashed(GREY), name="With no more visits")
        chart.plot(days, unit.from_kg(ahead.kg), pen=pg.mkPen(BLUE, width=2.5), name="Forecast")
        dots = {"pen": None, "symbol": "o", "symbolSize": 6, "symbolPen": None, "symbolBrush": GREY}
        weighed = history.weighed_days
        chart.plot(
            days[weighed], unit.from_kg(history.weights_kg[weighed]), name="Weigh-ins", **dots
        )
        visits = [*history.visit_days, *outlook.plan.visit_days]
        marks = dots | {"symbol": "t", "symbolSize": 13, "symbolBrush": ORANGE}
        chart.plot(days[visits], unit.from_kg(ahead.kg[visits]), name="Visits", **marks)

        walked = np.flatnonzero(np.isfinite(history.steps))
        planned, _ = outlook.plan.daily(history.today, len(days))
        self.step_chart.plot(days[walked], history.steps[walked], **dots)
        goals = np.concatenate([history.goal_steps, planned])
        if np.isfinite(goals).any():
            self.step_chart.plot(days, goals, pen=pg.mkPen(ORANGE, width=2), connect="finite")
        chart.setXRange(days[0], days[-1])
