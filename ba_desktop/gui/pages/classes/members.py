"""The people in one class, with the buttons that add them and move them to another."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date, timedelta
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QLineEdit, QListWidget, QListWidgetItem, QMenu

from ba_desktop.clinic.attendance.class_register import ClassRegister
from ba_desktop.clinic.attendance.timetable import Timetable
from ba_desktop.clinic.editing import class_edits
from ba_desktop.core.words import count
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import forms
from ba_desktop.gui.widgets.basic import STRETCH, Button, Card, label, row
from ba_desktop.gui.widgets.table import Table
from ba_desktop.gui.widgets.theme import Tone
from ba_desktop.report.columns import Cell, Column


class MembersCard(Card):
    def __init__(self, session: Session) -> None:
        self.table = Table("People in the class")
        self.table.setSelectionMode(Table.SelectionMode.ExtendedSelection)
        self.new_button = Button("New…", self._enrol, "quiet", "plus")
        self.new_button.setAccessibleName("New participant")
        self.add_button = Button("Bring in…", self._bring_in)
        self.move_button = Button("Move to", kind="menu")
        self.add_button.setToolTip("Bring people in from other classes")
        super().__init__(
            "People", self.table, row(self.add_button, self.move_button, STRETCH, gap=6)
        )
        self.header.addWidget(self.new_button)
        self._session = session
        self._name, self._timetable = "", Timetable({}, {}, {})
        self._menu = QMenu(self)
        self._menu.aboutToShow.connect(self._list_classes)
        self.move_button.setMenu(self._menu)
        self.table.selectionModel().selectionChanged.connect(self._follow_choice)

    def show_class(self, register: ClassRegister | None, timetable: Timetable) -> None:
        self._name, self._timetable = register.of_class.name if register else "", timetable
        if register:
            cost = " An empty class still costs its sessions."
            self.table.placeholder = "Nobody yet." + ("" if self._session.project.promise else cost)
            attended = partial(_attended_cell, register)
            columns = [
                Column("Name", partial(_name_cell, register)),
                Column("Attended", attended, 4, "Sessions attended, with make-ups"),
            ]
            self.table.fill(columns, list(register.members))
        else:
            self.table.placeholder = ""
            self.table.fill([], [])
        self.new_button.setEnabled(register is not None)
        self.add_button.setEnabled(register is not None and bool(self._outsiders()))
        self._follow_choice()

    def _outsiders(self) -> list[str]:
        inside = {id for id, group in self._timetable.class_of.items() if group.name == self._name}
        return [
            person.id for person in self._session.project.participants if person.id not in inside
        ]

    def _chosen_ids(self) -> list[str]:
        return [
            self.table.rows.items[at.row()] for at in self.table.selectionModel().selectedRows()
        ]

    def _follow_choice(self) -> None:
        self.move_button.setEnabled(bool(self._chosen_ids()) and len(self._timetable.classes) > 1)

    def _list_classes(self) -> None:
        self._menu.clear()
        for name in sorted(self._timetable.classes.keys() - {self._name}):
            self._menu.addAction(
                name.replace("&", "&&"), partial(self._move, self._chosen_ids(), name)
            )

    def _move(self, ids: Sequence[str], name: str) -> None:
        """For people who have no records yet, a move needs no date."""
        today, project = self._session.today, self._session.project
        move = partial(class_edits.move_to_class, ids=ids, name=name)
        if any(project.first_record(project.participant(id)) for id in ids):
            day, reason = forms.DateField("First day in the new class"), QLineEdit()
            is_correction = QCheckBox("It was a &mistake: they have been in that class all along")
            day.show_day(max(today, (self._session.as_of or date.min) + timedelta(1)))
            for field in (day, reason):
                is_correction.toggled.connect(field.setDisabled)
            form = forms.labelled({"&From": day, "&Reason": reason})
            about = label(f"Transfer to “{name}”. Earlier registers and costs stay as they are.")
            if not forms.confirm(self, "Transfer", about, form, is_correction):
                return
            if not is_correction.isChecked():
                why = reason.text().strip()
                move = partial(class_edits.transfer, ids=ids, name=name, on=day.day, reason=why)
        self._session.try_to_record("change someone's class", move)

    def _bring_in(self) -> None:
        ids, people = self._outsiders(), QListWidget()
        people.setAccessibleName("People in other classes")
        people.setMinimumSize(380, 320)
        for id in ids:
            own = self._timetable.class_of.get(id)
            text = (
                f"{self._session.project.participant(id).label}: {own.name if own else 'no class'}"
            )
            QListWidgetItem(text, people).setCheckState(Qt.CheckState.Unchecked)
        if forms.confirm(self, "Bring people in", label(f"Tick who joins “{self._name}”."), people):
            checked = Qt.CheckState.Checked
            ticked = [id for at, id in enumerate(ids) if people.item(at).checkState() is checked]
            if ticked:
                self._move(ticked, self._name)

    def _enrol(self) -> None:
        id, name = QLineEdit(placeholderText="As your logs will have it"), QLineEdit()
        if forms.confirm(self, "New participant", forms.labelled({"Id": id, "Name": name})):
            self._session.try_to_record(
                "add a participant",
                lambda old: class_edits.enrol(old, id.text(), name.text(), self._name),
            )


def _name_cell(register: ClassRegister, id: str) -> Cell:
    person = register.members[id].person
    if id not in register.of_class.members:
        return Cell(f"{person.label}, transferred", tone=Tone.NEUTRAL)
    if person.withdrawn:
        return Cell(f"{person.label}, withdrawn", tone=Tone.NEUTRAL)
    return Cell(person.label)


def _attended_cell(register: ClassRegister, id: str) -> Cell:
    attended, made_up = register.attended(id), register.members[id].make_ups
    tip = count(attended, "session") + (f", with {count(made_up, 'make-up')}" if made_up else "")
    return Cell(f"{attended:,}", attended, tip=tip)
