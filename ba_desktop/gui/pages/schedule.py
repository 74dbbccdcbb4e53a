"""Who comes when?"""

from __future__ import annotations

from datetime import timedelta

from PySide6.QtWidgets import QVBoxLayout

from ba_desktop.clinic.rules import week_start
from ba_desktop.clinic.words import count
from ba_desktop.gui.pages.page import Page, text_label
from ba_desktop.gui.session import Session
from ba_desktop.gui.table import Cell, Table


class SchedulePage(Page):
    title = "Schedule"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.headline, self.table = text_label(scale=1.4), Table("Visits by week")
        column = QVBoxLayout(self)
        column.addWidget(self.headline)
        column.addWidget(self.table)

    def refresh(self) -> None:
        schedule = self.session.schedule
        if schedule is None or not schedule.load:
            self.headline.setText("No visits yet. Set the visit budget and press Plan.")
            self.table.fill_cells([], [])
            return
        self.headline.setText(
            f"{count(schedule.visits_planned, 'visit')} planned and {schedule.visits_held} held."
        )
        first, last = min(schedule.load), max(schedule.load)
        weeks = [first + timedelta(days) for days in range(0, (last - first).days + 1, 7)]
        titles = [f"{week.day} {week:%b}\n{count(schedule.load[week], 'visit')}" for week in weeks]
        rows = []
        for one in schedule.outlooks:
            cells = {week_start(day): Cell("held", 1) for day in one.case.held}
            cells |= {week_start(day): Cell(f"{day:%a} {day.day}", 2) for day in one.visits}
            rows.append([Cell(one.id), *(cells.get(week, Cell()) for week in weeks)])
        self.table.fill_cells(["Participant", *titles], rows)
