"""This week's sessions, the registers not yet taken, and the calls and visits that are due."""

from __future__ import annotations

from datetime import date, timedelta

from PySide6.QtCore import Qt, QTimer

from ba_desktop.clinic.attendance.timetable import week_start
from ba_desktop.core.words import long_date, weekday_date
from ba_desktop.gui.pages.shared.page import Page, side_by_side
from ba_desktop.gui.pages.this_week.appointments import AppointmentsCard
from ba_desktop.gui.pages.this_week.calls import CallsCard
from ba_desktop.gui.pages.this_week.registers_due import RegistersCard
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets.basic import GAP, column, holder, label

_MINUTE_MS = 60_000


class ThisWeekPage(Page):
    title = "This week"
    question = "Who do I call, and which registers are due?"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.dates = label(bold=True)
        self.registers, self.calls = RegistersCard(session), CallsCard(session)
        self.appointments = AppointmentsCard(session)
        aside = holder(column(self.registers, self.appointments, gap=GAP))
        self.lay_out(self.dates, side_by_side(self.calls, aside, 0.35))
        session.planner.busy_changed.connect(self._show_calls, Qt.ConnectionType.QueuedConnection)
        self.registers.classes_button.clicked.connect(lambda: self.wants_page.emit("Classes"))
        self.calls.table.opened.connect(lambda call: self.open_participant(call.id))
        self._day_shown = date.min
        self.clock = QTimer(self, interval=_MINUTE_MS)
        """Brings the page up to date if the window is left open overnight."""
        self.clock.timeout.connect(self._follow_date)
        self.clock.start()

    def refresh(self) -> None:
        today = self._day_shown = self.session.today
        monday = week_start(today)
        sunday = monday + timedelta(6)
        week = f"{weekday_date(monday)} to {sunday:%a} {long_date(sunday)}"
        if self.session.project.settings.as_of:
            self.dates.setText(f"{week}. Settings has “Data up to” at {long_date(today)}.")
        else:
            self.dates.setText(f"{week}. Today is {today:%A}.")
        self.registers.show_week(monday, sunday)
        self.appointments.refresh()
        self.calls.refresh()

    def _show_calls(self) -> None:
        if self.isVisible():
            self.calls.refresh()

    def _follow_date(self) -> None:
        if self.session.today != self._day_shown:
            self.invalidate()
            if self.session.has_plan and not self.session.planner.busy:
                self.session.plan()
