"""Who needs me this week?"""

from __future__ import annotations

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QModelIndex, QTimer
from PySide6.QtWidgets import QSplitter, QVBoxLayout

from ba_desktop.clinic.assessment import Trajectory
from ba_desktop.clinic.schedule import Outlook
from ba_desktop.clinic.words import count, long_date, percent
from ba_desktop.framework.arrays import Floats
from ba_desktop.gui.chart import BLUE, GREEN, Chart, dashed
from ba_desktop.gui.pages.page import Page, text_label
from ba_desktop.gui.session import Session
from ba_desktop.gui.table import Cell, Table

_TITLES = ("Participant", "Start", "Forecast", "Chance", "Visits", "Next visit", "Notes")


class CohortPage(Page):
    title = "Cohort"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.headline, self.warnings = text_label(scale=1.4), text_label()
        self.table = Table("Participants")
        self.chart = Chart("Everyone's weight as a percentage of their start", dated=False)
        self.chart.setLabels(left="% of starting weight", bottom="Week of the programme")
        self.curves = self.chart.plot(pen=pg.mkPen(f"{BLUE}90"), connect="finite")
        self._target = self.chart.addLine(y=95, pen=dashed(GREEN))
        self.shares: dict[str, Floats] = {}
        self._redraw = QTimer(self, singleShot=True, interval=80)
        self._redraw.timeout.connect(self._draw)

        split = QSplitter()
        split.addWidget(self.table)
        split.addWidget(self.chart)
        split.setSizes([600, 500])
        column = QVBoxLayout(self)
        column.addWidget(self.headline)
        column.addWidget(self.warnings)
        column.addWidget(split, stretch=1)
        self.table.activated.connect(self._open)
        session.planner.partial.connect(self._add_trajectory)

    def refresh(self) -> None:
        schedule, project = self.session.schedule, self.session.project
        self._target.setValue(100 - project.settings.target_percent)
        self.warnings.setText(" ".join(schedule.warnings) if schedule else "")
        self.shares = {}
        if schedule is None:
            people = project.participants
            ready = f"{count(len(people), 'participant')}. Set the visit budget and press Plan."
            self.headline.setText(ready if people else "Import logs to begin.")
            self.table.fill_cells(_TITLES[:1], [[Cell(person.id)] for person in people])
        else:
            self.headline.setText(
                f"{schedule.expected_successes:.1f} of {len(schedule.outlooks)} are expected to "
                f"lose {schedule.project.settings.target_percent:g}%, with "
                f"{count(schedule.visits_planned, 'more visit')}."
            )
            self.table.fill_cells(_TITLES, [self._row(one) for one in schedule.outlooks])
            for one in schedule.outlooks:
                if one.forecast and one.baseline_kg:
                    self.shares[one.id] = one.forecast.kg / one.baseline_kg
        self._draw()

    def _row(self, one: Outlook) -> list[Cell]:
        unit = self.session.project.settings.weight_unit
        figures = [Cell()] * 3
        if one.forecast and one.baseline_kg:
            figures = [Cell(unit.text(kg), kg) for kg in (one.baseline_kg, one.forecast.kg[-1])]
            figures.append(Cell(percent(one.forecast.chance), one.forecast.chance))
        soonest = (
            Cell(long_date(one.visits[0]), one.visits[0].toordinal()) if one.visits else Cell()
        )
        visits = Cell(str(len(one.visits)), len(one.visits))
        return [Cell(one.id), *figures, visits, soonest, Cell(one.reason or "; ".join(one.flags))]

    def _add_trajectory(self, trajectory: Trajectory) -> None:
        self.shares[trajectory.case.participant.id] = trajectory.share_of_baseline
        if not self._redraw.isActive():
            self._redraw.start()

    def _draw(self) -> None:
        # One curve with breaks in it draws far faster than a curve for each person.
        lines = [np.append(100 * share, np.nan) for share in self.shares.values()]
        weeks = [np.arange(len(line)) / 7 for line in lines]
        self.curves.setData(np.concatenate([[], *weeks]), np.concatenate([[], *lines]))

    def _open(self, index: QModelIndex) -> None:
        self.session.select(self.table.rows.cell(index.row(), 0).text)
        self.wants_page.emit("Participant")
