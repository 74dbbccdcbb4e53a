"""One class's sessions, with the buttons that move or cancel one and take its register."""

from __future__ import annotations

from collections.abc import Callable
from datetime import date, timedelta

from ba_desktop.clinic import class_edits
from ba_desktop.clinic.class_register import ClassRegister, ClassSession, DateChange
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.words import long_date, weekday_date
from ba_desktop.gui.pages.programme.register_forms import MakeUpForm, RegisterForm
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import forms
from ba_desktop.gui.widgets.basic import STRETCH, Button, Card, row
from ba_desktop.gui.widgets.table import Table
from ba_desktop.gui.widgets.theme import Tone
from ba_desktop.report.columns import Cell, Column

RecordEdit = Callable[[str, Callable[[Project], Project]], bool]
"""Makes a described change to the project, and says whether it could."""

_TOO_LATE = "It will not be held. Lengthen the programme, or move it to an earlier day."


class SessionsCard(Card):
    def __init__(self, session: Session, record: RecordEdit) -> None:
        self.table = Table("Sessions", sortable=False)
        self.register_button = Button("Register…", self._take_register, icon="tick")
        self.make_up_button = Button("Make-up…", self._make_up)
        self.move_button = Button("Move…", self._move)
        self.cancel_button = Button("Cancel it", self._cancel)
        self.restore_button = Button("Put back", self._restore, "quiet", "undo")
        self.restore_button.setToolTip("Hold it on its usual date again")
        buttons = self.register_button, self.make_up_button, self.move_button, self.cancel_button
        super().__init__("Sessions", self.table, row(*buttons, STRETCH, gap=6))
        self.header.addWidget(self.restore_button)
        self._session, self._record = session, record
        self._register: ClassRegister | None = None
        self.table.selectionModel().currentRowChanged.connect(self._follow_choice)
        self.table.opened.connect(self.register_button.click)

    def show_class(self, register: ClassRegister | None) -> None:
        before, chosen = self._register, self.table.current_item
        self._register = register
        self.table.placeholder = "The programme's core has no group sessions." if register else ""
        columns = [
            Column("No.", lambda one: Cell(str(one.number), tip=f"{one.kind}, week {one.week}"), 2),
            Column("Date", _date_cell, 14),
            Column("Register", self._state_cell),
        ]
        self.table.fill(columns, register.sessions if register else ())
        if register and register.sessions:
            same = chosen and before and before.of_class.name == register.of_class.name
            past = [one for one in register.sessions if one.day <= self._today]
            number = chosen.number if same else (past or register.sessions[:1])[-1].number
            self.table.choose(lambda one: one.number == number)
            if not same:
                self.table.scrollTo(self.table.currentIndex(), Table.ScrollHint.PositionAtCenter)
        self._follow_choice()

    @property
    def _today(self) -> date:
        session = self._session
        return session.project.settings.as_of or max(session.as_of or date.min, date.today())

    def _state_cell(self, one: ClassSession) -> Cell:
        assert self._register is not None
        if one.change is DateChange.TOO_LATE:
            return Cell(one.change, tone=Tone.WARNING, icon="warning", tip=_TOO_LATE)
        if one.change is DateChange.CANCELLED:
            return Cell(one.change, tone=Tone.NEUTRAL, icon="barred")
        due = {id for id, member in self._register.members.items() if member.is_due(one)}
        if one.came:
            text = f"{sum(one.came.values()):,} of {len(due | set(one.came)):,} came"
            return Cell(text, icon="tick", tip=f"{text}. {one.change}".rstrip())
        if due and one.day <= self._today:
            return Cell("Not taken yet", tone=Tone.WARNING, icon="clock")
        return Cell(one.change, tone=Tone.NEUTRAL)

    def _follow_choice(self) -> None:
        one: ClassSession | None = self.table.current_item
        has_people = bool(self._register and self._register.members)
        is_past = bool(one and one.takes_place and one.day <= self._today and has_people)
        self.register_button.setEnabled(is_past)
        self.make_up_button.setEnabled(is_past and bool(self._absent()))
        self.move_button.setEnabled(one is not None)
        self.cancel_button.setEnabled(bool(one and one.takes_place))
        by_hand = one and self._register and one.week in self._register.of_class.details.moved
        self.restore_button.setEnabled(bool(by_hand))

    def _chosen(self) -> tuple[ClassRegister, ClassSession]:
        assert self._register is not None
        return self._register, self.table.current_item

    def _absent(self) -> list[str]:
        register, one = self._chosen()
        return [id for id, m in register.members.items() if m.is_due(one) and not one.came.get(id)]

    def _take_register(self) -> None:
        register, one = self._chosen()
        form = RegisterForm(self._session.project, register, one)
        title = f"Register of {register.of_class.name}, {long_date(one.day)}"
        if form.ask(self, title):
            self._record(
                "take a register",
                lambda old: class_edits.take_register(
                    old, register, one, form.came, form.weights_kg
                ),
            )

    def _make_up(self) -> None:
        register, one = self._chosen()
        people = [register.members[id].person for id in self._absent()]
        form = MakeUpForm(self._session.project, people, one.day, self._today)
        if form.ask(self):
            self._record(
                "record a make-up",
                lambda old: class_edits.record_make_up(
                    old, register, one, form.id, form.day.day, form.weight.kg
                ),
            )

    def _move(self) -> None:
        register, one = self._chosen()
        question = f"Move the session of {weekday_date(one.day)}, for the whole class, to:"
        suggested, earliest = one.day + timedelta(1), register.of_class.start
        if day := forms.ask_date(self, "Move a session", question, suggested, earliest):
            self._reschedule("move a session", day)

    def _cancel(self) -> None:
        self._reschedule("cancel a session", None)

    def _reschedule(self, description: str, day: date | None) -> None:
        register, one = self._chosen()
        name = register.of_class.name
        self._record(description, lambda old: class_edits.move_session(old, name, one.week, day))

    def _restore(self) -> None:
        register, one = self._chosen()
        name = register.of_class.name
        self._record(
            "put a session back", lambda old: class_edits.restore_session(old, name, one.week)
        )


def _date_cell(one: ClassSession) -> Cell:
    tone = None if one.takes_place else Tone.NEUTRAL
    return Cell(f"{one.day:%a} {long_date(one.day)}", tone=tone)
