"""The classes, and the chosen one's details, sessions and people."""

from __future__ import annotations

import re
from datetime import date, time
from functools import partial
from operator import attrgetter
from typing import Any

from ba_desktop.clinic.attendance.class_register import (
    ClassRegister,
    current_timetable,
    stray_class_warning,
)
from ba_desktop.clinic.attendance.timetable import Class
from ba_desktop.clinic.class_grid import ClassGrid
from ba_desktop.clinic.editing import class_edits
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.errors import InputError
from ba_desktop.gui.pages.classes.grid import GridCard
from ba_desktop.gui.pages.classes.members import MembersCard
from ba_desktop.gui.pages.classes.sessions import SessionsCard, sessions_of
from ba_desktop.gui.pages.shared.editors import Day, Editor, Number, ShortNumberField, Text
from ba_desktop.gui.pages.shared.page import Page
from ba_desktop.gui.pages.shared.periods import PeriodsForm
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets import forms
from ba_desktop.gui.widgets.basic import GAP, STRETCH, Banner, Button, Card, hint, holder, row
from ba_desktop.gui.widgets.table import Table
from ba_desktop.gui.widgets.tabs import tabbed
from ba_desktop.gui.widgets.theme import Tone
from ba_desktop.report import formats
from ba_desktop.report.columns import Cell, Column

_TITLES = {
    "name": "Name",
    "start": "First session",
    "time_of_day": "Time of day",
    "coach": "Coach",
    "seats": "Seats",
}
_TIME = re.compile(r"([0-9]{1,2})(?:[:.h]?([0-9]{2}))?\s*(?:([ap])\.?m?\.?)?", re.IGNORECASE)


class ClassesPage(Page):
    title = "Classes"
    question = "When does each class meet, and who is in it?"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.chosen = ""
        self.table = Table("Classes", sortable=False)
        self.table.placeholder = "No classes yet. Add one, or import a register."
        self.new_button = Button("New…", self._add, "quiet", "plus")
        self.new_button.setAccessibleName("New class")
        self.remove_button = Button("Remove", self._remove, "quiet")
        self.away_button = Button("Days away…", self._edit_days_away)
        self.away_button.setToolTip("Dates on which this class, or its coach, is away")
        self.editors = _editors()
        form = forms.labelled({_TITLES[key]: editor for key, editor in self.editors.items()})
        self.sessions = SessionsCard(session, "Sessions")
        self.members = MembersCard(session)
        classes = Card("Classes", self.table, form, row(self.away_button, STRETCH))
        classes.header.addLayout(row(self.new_button, self.remove_button, gap=0))
        self.warning, line = Banner(), row(classes, self.sessions, self.members, gap=GAP)
        self.grid = GridCard(session)
        self.tabs = tabbed("Class", {"Sessions and people": holder(line), "Grid": self.grid})
        self.tabs.setStyleSheet(f"QTabWidget::pane {{ padding-top: {GAP}px; }}")
        self.lay_out(self.warning, self.tabs)
        for place, share in enumerate((30, 42, 28)):
            line.setStretch(place, share)

        for key, editor in self.editors.items():
            editor.edited.connect(partial(self._change, key))
        self.table.selectionModel().currentRowChanged.connect(self._follow_choice)
        self.tabs.currentChanged.connect(self.refresh)
        self.grid.classes.textActivated.connect(self._choose)
        self.members.table.opened.connect(self.open_participant)

    def refresh(self) -> None:
        project = self.session.project
        timetable = current_timetable(project)
        self.warning.say(stray_class_warning(project, timetable), Tone.WARNING)
        classes = sorted(timetable.classes.values(), key=attrgetter("start", "name"))
        if self.chosen not in timetable.classes:
            self.chosen = classes[0].name if classes else ""
        columns = [
            Column("Class", lambda group: Cell(group.name)),
            Column("Starts", attrgetter("start"), format=formats.DATE),
            Column("People", partial(_people_cell, project), 7),
        ]
        self.table.fill(columns, classes)
        self.table.choose(lambda group: group.name == self.chosen)
        register = ClassRegister.of(project, self.chosen, timetable) if classes else None
        for widget in (*self.editors.values(), self.remove_button, self.away_button):
            widget.setEnabled(register is not None)
        self._show_details(register.of_class if register else None)
        self.sessions.table.placeholder = "The programme has no group sessions." if register else ""
        self.sessions.show_sessions(sessions_of(register) if register else [])
        self.members.show_class(register, timetable)
        if self.tabs.currentWidget() is self.grid:
            grid = ClassGrid.of(project, self.chosen, timetable) if classes else None
            self.grid.show_grid(grid, [group.name for group in classes])

    def _show_details(self, group: Class | None) -> None:
        values = dict.fromkeys(_TITLES, "") | {"start": date.today(), "seats": None}
        if group:
            when = group.details.time_of_day
            values |= dict(group.details) | {"name": group.name, "start": group.start}
            values["time_of_day"] = f"{when:%H:%M}" if when else ""
        for key, editor in self.editors.items():
            editor.show_value(values[key])

    def _follow_choice(self) -> None:
        if (group := self.table.current_item) and group.name != self.chosen:
            self._choose(group.name)

    def _choose(self, name: str) -> None:
        self.chosen = name
        self.refresh()

    def _change(self, key: str, value: Any) -> None:
        name = self.chosen

        def edit(project: Project) -> Project:
            if key == "coach":
                return class_edits.set_coach(project, name, value)
            if key != "name":
                typed = read_time(value) if key == "time_of_day" else value
                return project.with_class(name, **{key: typed})
            renamed = class_edits.rename_class(project, name, value)
            self.chosen = " ".join(value.split())
            return renamed

        self.session.try_to_record(f"change a class's {_TITLES[key].lower()}", edit)

    def _add(self) -> None:
        name, start = Text(_TITLES["name"], 24), forms.DateField(_TITLES["start"])
        start.show_day(date.today())
        form = forms.labelled({_TITLES["name"]: name, _TITLES["start"]: start})

        def edit(project: Project) -> Project:
            added = class_edits.add_class(project, name.field.text(), start.day)
            self.chosen = " ".join(name.field.text().split())
            return added

        if forms.confirm(self, "New class", form):
            self.session.try_to_record("add a class", edit)

    def _edit_days_away(self) -> None:
        project, name = self.session.project, self.chosen
        group = current_timetable(project).classes[name]
        listed = {"This class is away": group.details.away}
        if group.coach:
            listed[f"{group.coach} is away"] = project.coaches_away.get(group.coach, ())
        periods = [(kind, period) for kind, own in listed.items() for period in own]
        form = PeriodsForm(list(listed), periods, self.session.today)

        def edit(project: Project) -> Project:
            for kind, of_coach in zip(listed, (False, True), strict=False):
                if (periods := tuple(form.periods_of(kind))) != listed[kind]:
                    project = class_edits.set_days_away(project, name, periods, of_coach)
            return project

        effect = "Sessions on these days are put off. A coach who is away makes no calls either."
        if forms.confirm(self, "Days away", form, hint(effect)):
            self.session.try_to_record("change the days away", edit)

    def _remove(self) -> None:
        self.session.try_to_record(
            "remove a class", lambda old: class_edits.remove_class(old, self.chosen)
        )


def read_time(text: str) -> time | None:
    """Read "18:30", "6.30 pm" or "9". Empty text means that no time is set."""
    if not text:
        return None
    if found := _TIME.fullmatch(text):
        hour, minute, half = int(found[1]), int(found[2] or 0), (found[3] or "").lower()
        if minute < 60 and (1 <= hour <= 12 if half else hour < 24):
            return time(hour % 12 + 12 * (half == "p") if half else hour, minute)
    raise InputError(f"“{text}” is not a time of day. Write, say, 18:30 or 6:30 pm.")


def _editors() -> dict[str, Editor]:
    when, seats = Text(_TITLES["time_of_day"]), ShortNumberField("Seats", 1, 10**6, none="As usual")
    when.field.setPlaceholderText("Such as 18:30")
    seats.starts_at = 15
    editors: dict[str, Editor] = {
        "name": Text("Name of the class"),
        "start": Day(_TITLES["start"]),
        "time_of_day": when,
        "coach": Text(_TITLES["coach"]),
        "seats": Number(seats),
    }
    for editor in editors.values():
        editor.set_letters(22)
    return editors


def _people_cell(project: Project, group: Class) -> Cell:
    taken = sum(not project.participant(id).withdrawn for id in group.members)
    seats = group.details.seats or project.programme.seats
    if seats is None:
        return Cell(f"{taken:,}")
    return Cell(f"{taken:,} of {seats:,}", tone=Tone.DANGER if taken > seats else None)
