"""Each person's measured record, with no model."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta

from ba_desktop.clinic.attendance.project_registers import Registers
from ba_desktop.clinic.attendance.timetable import week_start
from ba_desktop.clinic.progress.weight_change import loss_percent
from ba_desktop.clinic.records.measurements.counted_weights import counted_weights
from ba_desktop.clinic.records.measurements.readings import activity_minutes, logged
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.core.task import Task
from ba_desktop.core.words import long_date
from ba_desktop.programme.contact import Contact
from ba_desktop.programme.contact_words import is_call

_SOONEST_MAINTENANCE = timedelta(weeks=15)
"""The 16 weekly sessions of months 1 to 6 take at least this long."""


@dataclass(frozen=True, eq=False)
class PersonRecord:
    """Dates are in order, and none but those `offered` is after the last day of data."""

    person: Participant
    """Without a starting weight that is queried."""
    start: date | None = None
    """None for someone who is on the roster and has not begun."""
    class_name: str = ""
    coach: str = ""
    first_session: date | None = None
    """That of their `first_class`, from which months are counted."""
    lacks_first_months: bool = False
    """Whether that class's records begin part of the way through its year."""
    sessions: tuple[date, ...] = ()
    """Those attended, with make-ups. A day with a session and a make-up is here twice."""
    make_ups: tuple[date, ...] = ()
    calls: tuple[date, ...] = ()
    """The `sessions` that were calls in a curriculum, which no standard counts."""
    maintenance: tuple[date, ...] = ()
    """The days of the sessions that a file says came after month 6."""
    extras: tuple[date, ...] = ()
    """The calls and visits that they had beside a curriculum."""
    offered: tuple[date, ...] = ()
    """Their curriculum, past and future."""
    sessions_offered: tuple[date, ...] = ()
    """Their curriculum without its calls."""
    weights_kg: Mapping[date, float] = field(default_factory=dict)
    left_out: int = 0
    """The number of implausible weigh-ins, which `weights_kg` does not have."""
    awaited_registers: int = 0
    """How many of their class's past sessions have yet to have their register taken."""
    activity_minutes: Mapping[date, float] = field(default_factory=dict)
    hba1c: Mapping[date, float] = field(default_factory=dict)

    @property
    def first_class(self) -> str:
        """The class in which they first came to a session. A transfer does not restart the year."""
        return self.class_on(min(set(self.sessions) - set(self.calls), default=date.max))

    def class_on(self, day: date) -> str:
        stays = (stay.class_name for stay in self.person.past_classes if day < stay.left_on)
        return next(stays, "") or self.class_name

    @property
    def first_kg(self) -> float | None:
        return self.person.baseline_kg or next(iter(self.weights_kg.values()), None)

    def last_kg(self, before: date = date.max) -> float | None:
        weights = [kg for day, kg in self.weights_kg.items() if day < before]
        return weights[-1] if weights else self.person.baseline_kg

    def loss_percent(self, before: date = date.max) -> float | None:
        """From the first recorded weight to the last."""
        first, last = self.first_kg, self.last_kg(before)
        return loss_percent(first, last) if first and last else None

    @property
    def last_seen(self) -> date | None:
        return max([*self.sessions, *self.extras, *self.weights_kg], default=None)


def person_records(project: Project, as_of: date, task: Task) -> list[PersonRecord]:
    """For everyone enrolled, withdrawn or not."""
    registers = Registers(project, as_of)
    records = [person_record(registers, person) for person in task.each(project.participants)]
    classes: dict[str, list[PersonRecord]] = {}
    for record in records:
        classes.setdefault(record.first_class, []).append(record)
    firsts = {name: _first_session(project, name, members) for name, members in classes.items()}
    cut_short = {name for name in classes if _lacks_first_months(firsts[name], classes[name])}
    return [
        replace(
            record,
            first_session=record.start and firsts[record.first_class],
            lacks_first_months=record.first_class in cut_short,
        )
        for record in records
    ]


def person_record(registers: Registers, person: Participant) -> PersonRecord:
    project, as_of, id = registers.project, registers.as_of, person.id
    timetable = registers.timetable
    start, own_class = timetable.start_of(project, person, as_of), timetable.class_of.get(id)
    coach = person.coach or (own_class.coach if own_class else "")
    if start is None:
        return PersonRecord(person, class_name=person.class_name, coach=coach)
    register = registers.of(person, start)
    held = [mark for mark in register.marks if mark.held and mark.day <= as_of]
    weights = counted_weights(project, person, start, as_of)
    core = register.core()

    def by_phone(contact: Contact) -> bool:
        return contact.core and is_call(project.programme, contact.kind)

    def so_far(values: dict[date, float]) -> dict[date, float]:
        return {day: value for day, value in values.items() if day <= as_of}

    return PersonRecord(
        person.changed(baseline_kg=None) if weights.queried_baseline_kg else person,
        start,
        class_name=own_class.name if own_class else f"Week of {long_date(week_start(start))}",
        coach=coach,
        sessions=tuple(mark.day for mark in held if mark.is_session),
        make_ups=tuple(mark.day for mark in held if mark.is_make_up),
        calls=tuple(mark.day for mark in held if mark.is_session and by_phone(mark.contact)),
        maintenance=tuple(so_far(logged(project, id, "maintenance_session"))),
        extras=tuple(mark.day for mark in held if not mark.is_session),
        offered=tuple(start + timedelta(contact.day) for contact in core),
        sessions_offered=tuple(start + timedelta(c.day) for c in core if not by_phone(c)),
        weights_kg=weights.by_day,
        left_out=len(weights.queried) + bool(weights.queried_baseline_kg),
        awaited_registers=len(registers.awaited(id, register)),
        activity_minutes=so_far(activity_minutes(project, id)),
        hba1c=so_far(logged(project, id, "hba1c")),
    )


def _first_session(project: Project, name: str, members: list[PersonRecord]) -> date | None:
    """As staff gave it, or else the first that anyone came to, or else the earliest start."""
    if name in project.classes and project.classes[name].start:
        return project.classes[name].start
    starts = [member.start for member in members if member.start]
    return min(
        [member.sessions[0] for member in members if member.sessions] or starts, default=None
    )


def _lacks_first_months(first: date | None, members: list[PersonRecord]) -> bool:
    """Whether a file marks a session as after month 6, too soon after the first on record."""
    marked = (day for member in members for day in member.maintenance)
    return first is not None and any(day < first + _SOONEST_MAINTENANCE for day in marked)
