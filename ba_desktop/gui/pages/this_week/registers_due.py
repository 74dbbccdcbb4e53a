"""Every class's sessions in one week, and the earlier ones whose register was not taken."""

from __future__ import annotations

from datetime import date, time

from PySide6.QtWidgets import QCheckBox

from ba_desktop.clinic.attendance.class_register import ClassRegister, current_timetable
from ba_desktop.clinic.records.project import Project
from ba_desktop.core.words import count, long_date
from ba_desktop.gui.pages.classes.sessions import SessionRow, SessionsCard, sessions_of
from ba_desktop.gui.session import Session
from ba_desktop.gui.widgets.basic import STRETCH, Banner, Button, row
from ba_desktop.gui.widgets.theme import Tone


class RegistersCard(SessionsCard):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Sessions and registers", names_classes=True)
        self.overdue = Banner()
        self.earlier = QCheckBox("Show all earlier sessions")
        self.earlier.setToolTip("To correct a register, or to record a make-up")
        self.classes_button = Button("Go to Classes", kind="quiet")
        self.body.insertWidget(1, self.overdue)
        self.body.insertLayout(3, row(self.earlier, STRETCH, self.classes_button))
        self._project: Project | None = None
        self._all: list[SessionRow] = []
        self._monday = self._sunday = date.min
        self.earlier.toggled.connect(self._list)

    def show_week(self, monday: date, sunday: date) -> None:
        project = self._session.project
        if self._project is None or _may_change_registers(self._project, project):
            timetable = current_timetable(project)
            registers = (ClassRegister.of(project, name, timetable) for name in timetable.classes)
            rows = (listed for register in registers for listed in sessions_of(register))
            self._project, self._all = project, sorted(rows, key=_when)
        self._monday, self._sunday = monday, sunday
        self.table.placeholder = self._why_empty()
        self._list()

    def _list(self) -> None:
        earlier = [listed for listed in self._all if listed.session.day < self._monday]
        overdue = [listed for listed in earlier if listed.awaits_register(self._session.today)]
        this_week = [
            listed for listed in self._all if self._monday <= listed.session.day <= self._sunday
        ]
        self.show_sessions((earlier if self.earlier.isChecked() else overdue) + this_week)
        self.earlier.setEnabled(bool(earlier))
        late = count(len(overdue), "earlier register has", "earlier registers have")
        self.overdue.say(f"{late} not been taken." if overdue else "", Tone.WARNING)

    def _why_empty(self) -> str:
        if not self._session.project.programme.seats:
            return "The programme has no group sessions, so there is no register to take."
        if not self._all:
            return "There are no classes yet. Add one under Classes, or import a register."
        for register, session in self._all:
            if session.takes_place and session.day > self._sunday:
                when = f"{session.day:%a} {long_date(session.day)}"
                return f"No class meets this week. Next is {register.of_class.name}, on {when}."
        return "Every class has had its last session."


def _may_change_registers(before: Project, after: Project) -> bool:
    """A new plan changes none, and nor does a call. With many classes they are slow to remake."""

    def parts(project: Project) -> dict[str, object]:
        people = [dict(person) | {"attempts": ()} for person in project.roster.values()]
        return dict(project) | {"roster": people}

    return before is not after and parts(before) != parts(after)


def _when(listed: SessionRow) -> tuple[date, time, str]:
    hour = listed.register.of_class.details.time_of_day
    return listed.session.day, hour or time.min, listed.class_name
