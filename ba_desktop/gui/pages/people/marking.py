"""The dialog that asks about past contacts which nobody marked."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QAbstractItemView, QWidget

from ba_desktop.clinic.appointments.states import Visit
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.clinic.unmarked import UnmarkedContact, with_answers
from ba_desktop.core.words import count, weekday_date
from ba_desktop.gui.pages.shared.looks import state_cell
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import forms
from ba_desktop.gui.widgets.basic import STRETCH, Button, column, hint, key_action, row
from ba_desktop.gui.widgets.table import Table
from ba_desktop.gui.widgets.theme import Tone
from ba_desktop.programme.contact_words import capitalised, kind_word
from ba_desktop.report.columns import Cell, Column

_STATES = {True: Visit.HELD, False: Visit.MISSED, None: Visit.UNMARKED}


class MarkingForm(QWidget):
    def __init__(self, schedule: Schedule, contacts: Sequence[UnmarkedContact]) -> None:
        super().__init__()
        self._schedule, self._contacts = schedule, contacts
        self.answers: dict[UnmarkedContact, bool] = {}
        self.table = Table("Sessions, calls and visits that are not marked")
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.table.setMinimumSize(680, 340)
        self.held_button = self._button("Attended or reached", "A", "tick", True)
        self.missed_button = self._button("Missed", "M", "cross", False)
        unknown = self._button("Not known", "Del", "undo", None)
        self.rest_button = Button("All the rest were missed", self._miss_the_rest)
        buttons = row(self.held_button, self.missed_button, unknown, STRETCH, self.rest_button)
        help = hint(
            "Choose rows and press A or M. If a class did not meet, cancel or move its session "
            "on This week instead."
        )
        self.setLayout(column(help, self.table, buttons))
        self._show(at=0)

    def _button(self, text: str, key: str, icon: str, held: bool | None) -> Button:
        action = key_action(self.table, text, key, partial(self._answer, held))
        button = Button(text, action.trigger, icon=icon)
        button.setAutoDefault(False)
        return button

    def _answer(self, held: bool | None) -> None:
        """Mark the chosen rows and go to the next, so that each person takes one key."""
        rows = [index.row() for index in self.table.selectionModel().selectedRows()]
        for contact in (self.table.rows.items[at] for at in rows):
            self.answers.pop(contact, None)
            self.answers |= {} if held is None else {contact: held}
        self._show(at=max(rows, default=-1) + 1)

    def _miss_the_rest(self) -> None:
        self.answers = dict.fromkeys(self._contacts, False) | self.answers
        self._show(at=0)

    def _show(self, at: int) -> None:
        people, programme = self._schedule.by_id, self._schedule.project.programme
        columns = [
            Column("Date", lambda contact: Cell(weekday_date(contact.day), contact.day), 11),
            Column("Participant", lambda contact: people[contact.id].case.participant.label),
            Column("Type", lambda contact: capitalised(kind_word(programme, contact.kind)), 10),
            Column("Clue", self._clue, 18),
            Column("Mark", self._mark, 13),
        ]
        self.table.fill(columns, self._contacts)
        self.table.selectRow(min(at, len(self._contacts) - 1))

    def _clue(self, contact: UnmarkedContact) -> Cell:
        case = self._schedule.by_id[contact.id].case
        if contact.was_weighed:
            return Cell("Weighed that day", tone=Tone.NEUTRAL)
        is_blank = contact.core and any(case.date_of(c.day) == contact.day for c in case.absences)
        return Cell("Blank in the register" if is_blank else "", tone=Tone.NEUTRAL)

    def _mark(self, contact: UnmarkedContact) -> Cell:
        state = _STATES[self.answers.get(contact)]
        return state_cell(state, self._schedule.project.programme, contact.kind)


def ask_to_mark(parent: QWidget, session: Session, contacts: Sequence[UnmarkedContact]) -> None:
    """Ask about each contact, and record all the answers as one step to undo."""
    schedule = session.schedule
    assert schedule is not None
    form = MarkingForm(schedule, contacts)
    if forms.confirm(parent, "Did these take place?", form) and form.answers:
        marked = with_answers(session.project, schedule, form.answers)
        session.record(f"mark {count(len(form.answers), 'attendance record')}", marked)
