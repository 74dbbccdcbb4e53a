"""A class as coaches keep it on paper: a row for each person, and a column for each session."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from ba_desktop.clinic.attendance.class_register import (
    ClassRegister,
    ClassSession,
    current_timetable,
)
from ba_desktop.clinic.attendance.person_register import MAKE_UP, Mark, Register
from ba_desktop.clinic.attendance.project_registers import Registers
from ba_desktop.clinic.attendance.timetable import Timetable
from ba_desktop.clinic.editing import class_edits, person_edits
from ba_desktop.clinic.editing.reading_removal import remove_readings
from ba_desktop.clinic.outcomes.person_records import PersonRecord, person_record
from ba_desktop.clinic.records.log import MISSED, as_missed
from ba_desktop.clinic.records.measurements.readings import (
    Measure,
    StoredReading,
    activity_minutes,
    weights_kg,
)
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import EXCUSED, LATE, Note
from ba_desktop.core.errors import InputError
from ba_desktop.core.words import long_date

_SAME_KG = 0.005


class GridEntry(NamedTuple):
    """What a cell says about one person at one session."""

    came: bool | None = None
    """None where nothing is marked. Someone who made the session up came."""
    kg: float | None = None
    is_make_up: bool = False
    remark: str = ""
    """`EXCUSED` or `LATE`, which is kept as a note of that day."""


@dataclass(frozen=True)
class GridRow:
    record: PersonRecord
    entries: dict[int, GridEntry]
    """This and the rest are by the session's number."""
    minutes: dict[int, float]
    marks: dict[int, Mark]
    """The make-up, or else the mark. Either may be on another day than the session's."""

    @property
    def id(self) -> str:
        return self.record.person.id


@dataclass(frozen=True)
class ClassGrid:
    project: Project
    register: ClassRegister
    rows: tuple[GridRow, ...]

    @staticmethod
    def of(project: Project, name: str, timetable: Timetable | None = None) -> ClassGrid:
        timetable = timetable or current_timetable(project)
        register = ClassRegister.of(project, name, timetable)
        registers = Registers(project, project.as_of or date.today(), timetable)
        rows = tuple(_row(registers, register, id) for id in register.members)
        return ClassGrid(project, register, rows)

    @property
    def sessions(self) -> list[ClassSession]:
        return [session for session in self.register.sessions if session.takes_place]

    def held_on(self, session: ClassSession) -> date:
        """The day on which most of its register was marked, which may be near its usual date."""
        marks = filter(None, (row.marks.get(session.number) for row in self.rows))
        days = Counter(mark.day for mark in marks if not mark.is_make_up)
        return max(sorted(days), key=days.__getitem__, default=session.day)

    def day_of(self, row: GridRow, session: ClassSession) -> date:
        """The day that a cell's weight and minutes are recorded for."""
        mark = row.marks.get(session.number)
        return mark.day if mark else self.held_on(session)

    def with_entry(
        self, project: Project, row: GridRow, session: ClassSession, entry: GridEntry, today: date
    ) -> Project:
        """`project` is this grid's, or has only other cells changed."""
        old, mark = row.entries[session.number], row.marks.get(session.number)
        day, id = self.day_of(row, session), row.id
        if entry.came is not None:
            self._check_day(row, session, today, entry.came)
        if (entry.came, entry.is_make_up) != (old.came, old.is_make_up):
            if mark and (mark.is_make_up or entry.came is None):
                project = self._without_mark(project, id, mark)
            if mark and mark.is_make_up:
                project = person_edits.enter_weight(project, id, day, None) if old.kg else project
                old, day = old._replace(kg=None), self.held_on(session)
            if entry.came is not None:
                kind = MAKE_UP if entry.is_make_up else session.kind
                others = self._other_kinds(project, id, day, mark)
                project = class_edits.with_mark(project, id, day, kind, entry.came, others)
        if abs((entry.kg or 0) - (old.kg or 0)) > _SAME_KG:
            project = person_edits.enter_weight(project, id, day, entry.kg)
        if entry.remark != old.remark:
            stale = Note(written_on=day, text=old.remark)
            notes = [note for note in project.participant(id).notes if note != stale]
            project = project.with_participant(id, notes=notes)
            project = (
                person_edits.add_note(project, id, entry.remark, day) if entry.remark else project
            )
        return project

    def with_minutes(
        self,
        project: Project,
        row: GridRow,
        session: ClassSession,
        minutes: float | None,
        today: date,
    ) -> Project:
        if minutes == row.minutes.get(session.number):
            return project
        self._check_day(row, session, today, came=True)
        return person_edits.enter_activity(project, row.id, self.day_of(row, session), minutes)

    def _check_day(self, row: GridRow, session: ClassSession, today: date, came: bool) -> None:
        """An absence may be marked ahead. Coming to an earlier session moves an unset start."""
        person, start = row.record.person, self.register.members[row.id].start
        day = self.day_of(row, session)
        if not self.register.members[row.id].was_in_class(session.day):
            raise InputError(
                f"{person.label} was in another class then. Type it in that one's grid."
            )
        if came and day > max(today, self.project.as_of or today):
            raise InputError(f"The session of {long_date(day)} has not been held yet.")
        if day < start and (not came or person.start or row.id in self.project.fixed_starts):
            raise InputError(
                f"{person.label} starts on {long_date(start)}, after the session of "
                f"{long_date(day)}. If they were in the class by then, change their start date."
            )

    def _other_kinds(self, project: Project, id: str, day: date, own: Mark | None) -> list[str]:
        """What else `project` has marked on that day, as `with_mark` takes it."""
        member = self.register.members[id]
        only_weighed = {mark.day for mark in member.marks if mark.held and not mark.is_attempt}
        only_weighed -= self.project.marks(id).keys()
        sessions, person = self.register.of_class.sessions, project.participant(id)
        marks = Register(project, person, member.start, sessions, seen=only_weighed).marks
        return [
            MAKE_UP if m.is_make_up else m.contact.kind if m.held else as_missed(m.contact.kind)
            for m in marks
            if m.day == day and not m.is_attempt and not _is_same(m, own)
        ]

    def _without_mark(self, project: Project, id: str, mark: Mark) -> Project:
        """Anything else on the same day stays."""
        others = self._other_kinds(project, id, mark.day, mark)
        project = remove_readings(project, [StoredReading(mark.day, id, Measure.MARK, mark.held)])
        if len(others) == 1 and others[0].startswith(MISSED):
            kind = others[0].removeprefix(MISSED)
            project = class_edits.with_mark(project, id, mark.day, kind, False, ())
        elif others:
            project = class_edits.with_mark(project, id, mark.day, others[0], True, others)
        if mark.is_make_up:
            made_up = project.participant(id).make_ups.items()
            kept = {missed: day for missed, day in made_up if day != mark.day}
            project = project.with_participant(id, make_ups=kept)
        return project


def _is_same(mark: Mark, other: Mark | None) -> bool:
    if other is None:
        return False
    return (mark.day, mark.contact.kind, mark.is_make_up) == (
        other.day,
        other.contact.kind,
        other.is_make_up,
    )


def _row(registers: Registers, register: ClassRegister, id: str) -> GridRow:
    project, member = registers.project, register.members[id]
    weights, activity = weights_kg(project, id), activity_minutes(project, id)
    remarks = {(note.written_on, note.text) for note in member.person.notes}
    attended = {m.day for m in register.session_marks(id) if m.held and not m.is_make_up}
    row = GridRow(person_record(registers, member.person), {}, {}, {})
    for session in register.sessions:
        if not member.was_in_class(session.day):
            row.entries[session.number] = GridEntry()
            continue
        came, mark = session.came.get(id), _mark_of(register, id, session)
        day, is_make_up = mark.day if mark else session.day, id in session.made_up
        came = True if is_make_up else came
        # A day with both a make-up and a session has its weight and remark under that session.
        has_own_day = not (is_make_up and day in attended)
        has_weight = came is not False and has_own_day
        remark = LATE if came else EXCUSED
        row.entries[session.number] = GridEntry(
            came,
            weights.get(day) if has_weight else None,
            is_make_up,
            remark if came is not None and has_own_day and (day, remark) in remarks else "",
        )
        if mark:
            row.marks[session.number] = mark
        if day in activity:
            row.minutes[session.number] = activity[day]
    return row


def _mark_of(register: ClassRegister, id: str, session: ClassSession) -> Mark | None:
    if id not in session.came and id not in session.made_up:
        return None
    day, is_make_up = session.made_up.get(id, session.day), id in session.made_up
    marks = (mark for mark in register.session_marks(id) if mark.is_make_up == is_make_up)
    return min(marks, key=lambda mark: abs(mark.day - day), default=None)
