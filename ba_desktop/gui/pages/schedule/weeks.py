"""The schedule as a table of participants by weeks."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt

from ba_desktop.clinic.appointments.states import ContactEntry, Visit, contacts_of, state_word
from ba_desktop.clinic.attendance.timetable import week_start
from ba_desktop.clinic.constraints.limits import ClinicLimits
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.clinic.summary.staff_load import StaffLoad
from ba_desktop.core.words import count, long_date, weekday_date
from ba_desktop.gui.pages.shared.visit_actions import Slot
from ba_desktop.gui.widgets.basic import plain_tip
from ba_desktop.gui.widgets.table import ROOT, Index, Role

_PRECEDENCE = list(Visit)
_TEXT_ROLES = Role.DisplayRole, Role.AccessibleTextRole, Role.ToolTipRole


class Weeks(QAbstractTableModel):
    """In a programme with a core, each week has two columns: the core's, then the extras'.

    A person's row is worked out when it is first seen.
    """

    def __init__(self) -> None:
        super().__init__()
        self.people: Sequence[Outlook] = ()
        self.mondays: list[date] = []
        """Of each column."""
        self.load = StaffLoad("", "", None, {})
        self.as_of, self.project = date.min, Project()
        self.has_core = False
        self.initials: dict[tuple[bool, str], str] = {}
        """By whether it is core, and kind. A kind that is alone in its column needs none."""
        self._schedule: Schedule | None = None
        self._clinic = ClinicLimits.of(self.project, self.as_of, ())
        self._last_weekday = 0
        self._rows: dict[int, dict[int, list[ContactEntry]]] = {}

    def fill(
        self, schedule: Schedule, project: Project, people: Sequence[Outlook], load: StaffLoad
    ) -> None:
        """The selection stays, unless the people or the weeks are different ones."""
        programme, cases = project.programme, [outlook.case for outlook in schedule.outlooks]
        starts = [case.start for case in cases if case.start] or [schedule.as_of]
        end, first = max(starts) + timedelta(programme.days - 1), week_start(min(starts))
        weeks = (first + timedelta(days) for days in range(0, (end - first).days + 1, 7))
        mondays = [monday for monday in weeks for _ in range(2 if programme.core else 1)]
        same = mondays == self.mondays and [p.id for p in people] == [p.id for p in self.people]
        if not same:
            self.beginResetModel()
        self.people, self.mondays, self.load, self._rows = people, mondays, load, {}
        self._schedule, self.project = schedule, project
        self.as_of = project.as_of or schedule.as_of
        self.has_core = bool(programme.core)
        self._clinic = ClinicLimits.of(project, schedule.as_of, cases)
        self.initials = _initials(True, [series.contact for series in programme.core])
        self.initials |= _initials(False, programme.extra_kinds)
        weekdays = {day for case in cases for day in self._clinic.weekdays_of(case)}
        weekdays |= {start.weekday() for start in starts if self.has_core}
        self._last_weekday = max(weekdays, default=0)
        if not same:
            self.endResetModel()
        elif people and mondays:
            self.dataChanged.emit(self.index(0, 0), self.index(len(people) - 1, len(mondays) - 1))
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(mondays) - 1)

    def is_core(self, column: int) -> bool:
        return self.has_core and column % 2 == 0

    def contacts(self, row: int, column: int) -> list[ContactEntry]:
        """The one to show comes first."""
        if row not in self._rows:
            self._rows[row] = self._laid_out(self.people[row].id)
        return self._rows[row].get(column, [])

    def slot(self, row: int, column: int) -> Slot | None:
        """None where nothing can be. An empty place for an extra stands for its first open day."""
        id, days = self.people[row].id, self.visit_days(row, column)
        if found := self.contacts(row, column):
            day, kind, core, state = found[0]
            return Slot(id, day, state, () if core else days, kind, core)
        closed = self.project.settings.closed_dates
        best = min(days, key=lambda day: (day in closed, day <= self.as_of, day), default=None)
        return Slot(id, best, None, days) if best else None

    def visit_days(self, row: int, column: int) -> tuple[date, ...]:
        """The days on which an extra could fall."""
        case, length = self.people[row].case, self.project.programme.days
        if case.start is None or case.participant.withdrawn or self.is_core(column):
            return ()
        taken = [entry.day for entry in self.contacts(row, column - 1)] if self.has_core else []
        days = (self.mondays[column] + timedelta(n) for n in sorted(self._clinic.weekdays_of(case)))
        return tuple(day for day in days if 0 <= case.day_of(day) < length and day not in taken)

    def is_past(self, column: int) -> bool:
        return self.mondays[column] + timedelta(self._last_weekday) <= self.as_of

    def ends_class(self, row: int) -> bool:
        names = {outlook.case.class_name for outlook in self.people[row : row + 2]}
        return len(names) > 1

    def is_enrolled(self, row: int, column: int) -> bool:
        """Whether their programme covers the week."""
        return bool(self.visit_days(row, column + self.is_core(column)))

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.people)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.mondays)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in _TEXT_ROLES:
            return None
        text = "\n".join(map(self._described, self.contacts(index.row(), index.column())))
        return plain_tip(text) if role == Role.ToolTipRole else text

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role not in _TEXT_ROLES:
            return None
        if orientation == Qt.Orientation.Vertical:
            case = self.people[section].case
            text = ", ".join(filter(None, (case.participant.label, case.class_name, case.coach)))
        else:
            monday, (_, unit, limit, by_week) = self.mondays[section], self.load
            room = "" if limit is None else f", with room for {limit:,.0f}"
            text = (
                f"Week of {long_date(monday)}: {count(round(by_week.get(monday, 0)), unit)}{room}"
            )
        return plain_tip(text) if role == Role.ToolTipRole else text

    def _described(self, entry: ContactEntry) -> str:
        state = state_word(entry.state, self.project.programme, entry.kind)
        kind = entry.kind if entry.core or not self.has_core else f"extra {entry.kind}"
        return f"{state}: {weekday_date(entry.day)}" + (f", {kind}" if entry.kind else "")

    def _laid_out(self, id: str) -> dict[int, list[ContactEntry]]:
        """A second core contact in a week, such as a make-up, takes a free place for an extra."""
        assert self._schedule is not None
        columns: dict[int, list[ContactEntry]] = {}
        entries = contacts_of(self._schedule, id, self.project)
        for entry in sorted(entries, key=lambda entry: (entry.core, entry.day)):
            column = (week_start(entry.day) - self.mondays[0]).days // 7
            if self.has_core:
                is_second = 2 * column in columns and 2 * column + 1 not in columns
                column = 2 * column + (not entry.core or is_second)
            columns.setdefault(column, []).append(entry)
        for found in columns.values():
            found.sort(key=lambda entry: _PRECEDENCE.index(entry.state))
        return columns


def _initials(core: bool, kinds: Sequence[str]) -> dict[tuple[bool, str], str]:
    """First letters, numbered where two kinds share one."""
    names = list(dict.fromkeys(kinds))
    letters = [name[0].upper() for name in names]
    initials = {}
    for place, (name, letter) in enumerate(zip(names, letters, strict=True)):
        number = letters[: place + 1].count(letter) if letters.count(letter) > 1 else ""
        initials[core, name] = f"{letter}{number}"
    return initials if len(names) > 1 else {}
