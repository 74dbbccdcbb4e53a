"""One-to-one sessions that are due, and past appointments that nobody has marked."""

from __future__ import annotations

from functools import partial

from ba_desktop.clinic.unmarked import UnmarkedContact, appointments_to_mark, with_answers
from ba_desktop.core.words import weekday_date
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets.basic import STRETCH, Button, Card, row
from ba_desktop.gui.widgets.table import Table
from ba_desktop.programme.contact_words import capitalised, kind_word
from ba_desktop.report.columns import Column


class AppointmentsCard(Card):
    def __init__(self, session: Session) -> None:
        self._session = session
        self.table = Table("Appointments to mark", sortable=False)
        self.attended_button = Button("Attended", partial(self._mark, True), icon="tick")
        self.missed_button = Button("Missed", partial(self._mark, False))
        buttons = row(self.attended_button, self.missed_button, STRETCH, gap=6)
        super().__init__("Appointments to mark", self.table, buttons)
        self.table.selectionModel().currentRowChanged.connect(self._follow_choice)

    def refresh(self) -> None:
        schedule, project = self._session.schedule, self._session.project
        due = appointments_to_mark(schedule, project) if schedule else []
        columns = [
            Column("Date", lambda contact: weekday_date(contact.day), 10),
            Column("Who", lambda contact: project.participant(contact.id).label),
            Column(
                "Type", lambda contact: capitalised(kind_word(project.programme, contact.kind)), 8
            ),
        ]
        self.table.fill(columns, due)
        self.table.choose(lambda _: True)
        self.setVisible(bool(due))
        self._follow_choice()

    def _follow_choice(self) -> None:
        chosen: UnmarkedContact | None = self.table.current_item
        for button in (self.attended_button, self.missed_button):
            button.setEnabled(chosen is not None and chosen.day <= self._session.today)

    def _mark(self, held: bool) -> None:
        schedule, answers = self._session.schedule, {self.table.current_item: held}
        assert schedule is not None
        self._session.try_to_record(
            "mark an appointment", lambda old: with_answers(old, schedule, answers)
        )
