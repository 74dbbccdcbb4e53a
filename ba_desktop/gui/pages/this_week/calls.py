"""The calls and one-to-one visits that the plan puts in one week."""

from __future__ import annotations

from datetime import date
from typing import NamedTuple

from ba_desktop.core.words import weekday_date
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets.basic import Card
from ba_desktop.gui.widgets.table import Table
from ba_desktop.programme.contact_words import capitalised, kind_word
from ba_desktop.report.columns import Cell, Column


class _PlannedCall(NamedTuple):
    day: date
    name: str
    word: str
    coach: str
    id: str


_COLUMNS = (
    Column("Date", lambda call: Cell(weekday_date(call.day), call.day.toordinal()), 11),
    Column("Participant", lambda call: Cell(call.name)),
    Column("Type", lambda call: Cell(capitalised(call.word)), 12),
    Column("Coach", lambda call: Cell(call.coach), 14),
)


class CallsCard(Card):
    def __init__(self, session: Session) -> None:
        self.table = Table("Calls and visits this week")
        super().__init__("Calls and visits", self.table)
        self._session = session

    def show_week(self, monday: date, sunday: date) -> None:
        schedule, programme = self._session.schedule, self._session.project.programme
        calls = [
            _PlannedCall(
                day,
                outlook.case.participant.label,
                kind_word(programme, kind),
                outlook.case.coach,
                outlook.id,
            )
            for outlook in (schedule.outlooks if schedule else ())
            for day, kind, core in outlook.contacts
            if monday <= day <= sunday and not (core and programme.is_group(kind))
        ]
        self.table.placeholder = (
            "The plan has no calls or visits this week."
            if self._session.has_plan
            else "Calls and visits are listed here once there is a plan."
        )
        self.table.fill(_COLUMNS, sorted(calls))
