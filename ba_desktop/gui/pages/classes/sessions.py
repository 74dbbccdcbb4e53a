"""A list of class sessions, with the buttons that take a register and move or cancel a session."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date, timedelta
from functools import partial
from typing import NamedTuple

from ba_desktop.clinic.attendance.class_register import ClassRegister, ClassSession, DateChange
from ba_desktop.clinic.editing import class_edits
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.words import clock_text, long_date, weekday_date
from ba_desktop.gui.pages.classes.register_forms import MakeUpForm, RegisterForm
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import forms
from ba_desktop.gui.widgets.basic import STRETCH, Button, Card, row
from ba_desktop.gui.widgets.table import Table
from ba_desktop.gui.widgets.theme import Tone
from ba_desktop.report.columns import Cell, Column

_TOO_LATE = "It will not take place. Lengthen the programme, or move it to an earlier day."


class SessionRow(NamedTuple):
    register: ClassRegister
    session: ClassSession

    @property
    def class_name(self) -> str:
        return self.register.of_class.name

    @property
    def key(self) -> tuple[str, int]:
        return self.class_name, self.session.number

    @property
    def expected(self) -> list[str]:
        """The ids of those who were in the class then, and neither away nor withdrawn."""
        return [id for id, member in self.register.members.items() if member.is_due(self.session)]

    @property
    def absent(self) -> list[str]:
        """Those who could still make it up. There are none until the register is taken."""
        session = self.session
        away = [id for id, m in self.register.members.items() if m.person.is_away(session.day)]
        ids = [*self.expected, *away] if session.came else []
        return [id for id in ids if not session.came.get(id) and id not in session.made_up]

    def can_be_marked(self, today: date) -> bool:
        is_past = self.session.day <= today or bool(self.session.came)
        return self.session.takes_place and is_past and bool(self.register.members)

    def awaits_register(self, today: date) -> bool:
        return self.can_be_marked(today) and not self.session.came and bool(self.expected)


def sessions_of(register: ClassRegister) -> list[SessionRow]:
    return [SessionRow(register, session) for session in register.sessions]


class SessionsCard(Card):
    def __init__(self, session: Session, title: str, names_classes: bool = False) -> None:
        self.table = Table(title, sortable=False)
        self.register_button = Button("Register…", self._take_register, icon="tick")
        self.register_button.setToolTip("Tick who attended, and type weights and minutes (Enter)")
        self.make_up_button = Button("Make-up…", self._make_up)
        self.make_up_button.setToolTip("Record that someone made this session up on another day")
        self.move_button = Button("Move…", self._move)
        self.cancel_button = Button("Cancel it", lambda: self._reschedule("cancel a session", None))
        self.restore_button = Button("Put back", self._restore, "quiet", "undo")
        self.restore_button.setToolTip("Hold it on its usual date again")
        buttons = self.register_button, self.make_up_button, self.move_button, self.cancel_button
        super().__init__(title, self.table, row(*buttons, STRETCH, gap=6))
        self.header.addWidget(self.restore_button)
        self._session, self._shows_topics = session, not names_classes
        self._columns = [
            Column("No.", _number_cell, 2),
            Column(
                "Date", partial(_date_cell, has_year=not names_classes), 11 if names_classes else 15
            ),
            Column("Register", self._register_cell, 14 if names_classes else 0),
        ]
        if names_classes:
            self._columns.insert(0, Column("Class", _class_cell))
        self.table.selectionModel().currentRowChanged.connect(self._follow_choice)
        self.table.opened.connect(self.register_button.click)

    def show_sessions(self, rows: Sequence[SessionRow]) -> None:
        """The chosen session stays chosen if it is still listed. Otherwise the latest so far is."""
        chosen: SessionRow | None = self.table.current_item
        has_topics = self._shows_topics and any(listed.session.topic for listed in rows)
        topics = [Column("Topic", lambda listed: listed.session.topic)] if has_topics else []
        self.table.fill([*self._columns, *topics], rows)
        keys = [listed.key for listed in rows]
        if chosen and chosen.key in keys:
            self.table.selectRow(keys.index(chosen.key))
        elif rows:
            past = [
                at for at, listed in enumerate(rows) if listed.session.day <= self._session.today
            ]
            self.table.selectRow(max(past, default=0))
            self.table.scrollTo(self.table.currentIndex(), Table.ScrollHint.PositionAtCenter)
        self._follow_choice()

    @property
    def _chosen(self) -> SessionRow:
        chosen: SessionRow = self.table.current_item
        return chosen

    def _register_cell(self, listed: SessionRow) -> Cell:
        change, came = listed.session.change, listed.session.came
        if change is DateChange.TOO_LATE:
            return Cell(change, tone=Tone.WARNING, icon="warning", tip=_TOO_LATE)
        if change is DateChange.CANCELLED:
            return Cell(change, tone=Tone.NEUTRAL, icon="barred")
        if came:
            text = f"{sum(came.values()):,} of {len({*listed.expected, *came}):,} came"
            return Cell(text, icon="tick", tip=f"{text}. {change}".rstrip())
        if listed.awaits_register(self._session.today):
            return Cell("Not taken yet", tone=Tone.WARNING, icon="clock")
        return Cell(change, tone=Tone.NEUTRAL)

    def _follow_choice(self) -> None:
        chosen: SessionRow | None = self.table.current_item
        is_open = bool(chosen and chosen.can_be_marked(self._session.today))
        self.register_button.setEnabled(is_open)
        self.make_up_button.setEnabled(is_open and bool(self._chosen.absent))
        self.move_button.setEnabled(chosen is not None)
        self.cancel_button.setEnabled(bool(chosen and chosen.session.takes_place))
        moved = chosen and chosen.session.week in chosen.register.of_class.details.moved
        self.restore_button.setEnabled(bool(moved))

    def _take_register(self) -> None:
        register, session = self._chosen
        form = RegisterForm(self._session.project, register, session)

        def edit(project: Project) -> Project:
            if form.topic.text().strip() != session.topic:
                project = class_edits.set_topic(project, name, session.week, form.topic.text())
            entries = form.came, form.weights_kg, form.activity_minutes
            return class_edits.take_register(project, register, session, *entries)

        name = register.of_class.name
        if form.ask(self, f"Register of {name}, {long_date(session.day)}"):
            self._session.try_to_record("take a register", edit)

    def _make_up(self) -> None:
        register, session = self._chosen
        people = [register.members[id].person for id in self._chosen.absent]
        form = MakeUpForm(self._session.project, people, session.day, self._session.today)
        if form.ask(self):
            self._session.try_to_record(
                "record a make-up",
                lambda old: class_edits.record_make_up(
                    old, register, session, form.id, form.day.day, form.weight.kg
                ),
            )

    def _move(self) -> None:
        register, session = self._chosen
        question = f"Move the session of {weekday_date(session.day)}, for the whole class, to:"
        suggested, earliest = session.day + timedelta(1), register.of_class.start
        if day := forms.ask_date(self, "Move a session", question, suggested, earliest):
            self._reschedule("move a session", day)

    def _reschedule(self, description: str, day: date | None) -> None:
        name, week = self._chosen.class_name, self._chosen.session.week
        self._session.try_to_record(
            description, lambda old: class_edits.move_session(old, name, week, day)
        )

    def _restore(self) -> None:
        name, week = self._chosen.class_name, self._chosen.session.week
        self._session.try_to_record(
            "put a session back", lambda old: class_edits.restore_session(old, name, week)
        )


def _class_cell(listed: SessionRow) -> Cell:
    details = listed.register.of_class.details
    hour = f" at {clock_text(details.time_of_day)}" if details.time_of_day else ""
    coach = f", with {details.coach}" if details.coach else ""
    return Cell(listed.class_name, tip=listed.class_name + hour + coach)


def _number_cell(listed: SessionRow) -> Cell:
    session = listed.session
    return Cell(str(session.number), tip=f"{session.kind}, week {session.week + 1}")


def _date_cell(listed: SessionRow, has_year: bool) -> Cell:
    day, tone = listed.session.day, None if listed.session.takes_place else Tone.NEUTRAL
    return Cell(f"{day:%a} {long_date(day)}" if has_year else weekday_date(day), tone=tone)
