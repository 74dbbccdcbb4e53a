"""From a project's calendar dates to each participant's history in day numbers."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from ba_desktop.clinic.attendance.project_registers import Registers
from ba_desktop.clinic.attendance.timetable import Timetable
from ba_desktop.clinic.records.measurements.counted_weights import counted_weights
from ba_desktop.clinic.records.measurements.readings import weights_kg
from ba_desktop.clinic.records.measurements.screening import implausible_steps
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.clinic.records.roster.statuses import StatusKind
from ba_desktop.core.arrays import Floats
from ba_desktop.core.task import Task
from ba_desktop.core.words import long_date
from ba_desktop.planning.follow_up import Tracker
from ba_desktop.programme.contact import Contact, Timing, days_of, extras_of, merged
from ba_desktop.programme.history import Attendance, History
from ba_desktop.programme.physiology import Physiology
from ba_desktop.programme.programme import Programme

_NO_FORECAST = {
    StatusKind.PREGNANT: "No forecast, because of a pregnancy.",
    StatusKind.MEDICATION: "No forecast, because the model does not allow for weight-loss drugs.",
}


@dataclass(frozen=True, eq=False)
class Case:
    """One participant as of a date. If they can have no forecast, `reason` says why."""

    participant: Participant
    start: date | None = None
    history: History | None = None
    reason: str = ""
    attendance: Attendance = Attendance()  # noqa: RUF009
    core: Timing = ()
    """Their curriculum, past and future."""
    class_name: str = ""
    coach: str = ""
    left_out_kg: dict[date, float] = field(default_factory=dict)
    """Implausible weigh-ins, which the history does not have."""
    unknown_kinds: frozenset[str] = frozenset()
    absences: Timing = ()
    """Past contacts that were missed, or left blank in a register that was kept, unless away."""
    queried_baseline_kg: float | None = None
    """A stated starting weight that is left out, being far from their first weigh-in."""
    last_weigh_in: tuple[date, float] | None = None
    """It may come after their programme's end, where the history stops."""
    is_pregnant: bool = False
    awaited_registers: int = 0
    """How many of their class's past sessions have yet to have their register taken."""

    @property
    def outside_model(self) -> StatusKind | None:
        """The status, if any, that moves their weight in ways that no model here allows for."""
        kinds = StatusKind.PREGNANT, StatusKind.MEDICATION
        return next((kind for kind in kinds if self.participant.has_had(kind, self.start)), None)

    @property
    def modelled_history(self) -> History | None:
        """What a model may learn from, and forecast."""
        return None if self.outside_model else self.history

    @cached_property
    def held(self) -> tuple[date, ...]:
        return tuple(self.date_of(contact.day) for contact in self.attendance.held)

    @cached_property
    def missed(self) -> tuple[date, ...]:
        return tuple(self.date_of(contact.day) for contact in self.attendance.missed)

    @property
    def rebooked_day(self) -> int | None:
        """The day of a rebooked call that has still to be made."""
        marked = extras_of(self.attendance.held + self.attendance.missed)
        days = map(self.day_of, self.participant.rebooked_days if self.start else ())
        return max((day for day in days if day > max(days_of(marked), default=-1)), default=None)

    @property
    def overdue_call(self) -> Contact | None:
        """That call, once the records have passed its day."""
        unmarked = extras_of(self.attendance.unmarked)
        return next((extra for extra in unmarked if extra.day == self.rebooked_day), None)

    def tracker(self, programme: Programme) -> Tracker:
        """Where they stand under the programme's follow-up rules."""
        missed = merged({*self.absences, *extras_of(self.attendance.missed)})
        weights = None if self.is_pregnant else self.history
        return Tracker.after(
            programme.rules_in_force, Attendance(self.attendance.held, missed), weights
        )

    @property
    def core_attendance(self) -> tuple[int, int]:
        """The core contacts that they came to, with make-ups, and the number offered so far."""
        held, missed, unmarked = self.attendance
        came = sum(contact.core for contact in held)
        today = self.history.today if self.history else 0
        absent = sum(contact.core and contact.day < today for contact in missed + unmarked)
        offered = sum(session.day < today for session in self.core) or came + absent
        return came, max(came, offered - self.awaited_registers)

    def core_after(self, as_of: date) -> Timing:
        return tuple(contact for contact in self.core if contact.day > self.day_of(as_of))

    def date_of(self, day: int) -> date:
        assert self.start is not None
        return self.start + timedelta(int(day))

    def day_of(self, when: date) -> int:
        assert self.start is not None
        return (when - self.start).days


def cases(
    project: Project, as_of: date, task: Task | None = None, timetable: Timetable | None = None
) -> list[Case]:
    task, registers, everyone = task or Task(), Registers(project, as_of, timetable), []
    for person in project.participants:
        task.check()
        everyone.append(_case(registers, person))
    return everyone


def case_of(
    project: Project, person: Participant, as_of: date, timetable: Timetable | None = None
) -> Case:
    """Give the project's `timetable` when asking about many people."""
    return _case(Registers(project, as_of, timetable), person)


def _case(registers: Registers, person: Participant) -> Case:
    project, as_of = registers.project, registers.as_of
    start = registers.timetable.start_of(project, person, as_of)
    if start is None:
        reason = f"No records up to {long_date(as_of)}."
        return Case(person, reason=reason, class_name=person.class_name, coach=person.coach)
    own_class = registers.timetable.class_of.get(person.id)
    length = max(min((as_of - start).days, project.programme.days) + 1, 0)
    counted = counted_weights(project, person, start, as_of)
    weights, steps, goals = _series(project, person, start, length, counted.by_day)

    register = registers.of(person, start)
    attendance = register.attendance(as_of)
    excused = {contact.day for contact in attendance.missed if contact.day >= length}
    seen = registers.with_absences(person.id, start, attendance.between(0, length))
    case = Case(
        person,
        start,
        attendance=attendance,
        core=() if person.withdrawn else tuple(c for c in register.core() if c.day not in excused),
        class_name=own_class.name if own_class else "",
        coach=person.coach or (own_class.coach if own_class else ""),
        left_out_kg=counted.queried,
        unknown_kinds=frozenset(register.unknown_kinds),
        absences=seen.missed,
        queried_baseline_kg=counted.queried_baseline_kg,
        is_pregnant=person.is_pregnant(as_of),
        awaited_registers=len(registers.awaited(person.id, register)),
    )
    if start > as_of:
        return replace(case, reason=f"Starts on {long_date(start)}.")
    if case.is_pregnant:
        goals[:] = np.nan
    if np.isnan(weights).all():
        at_intake = [kg for day, kg in weights_kg(project, person.id).items() if day < start]
        if counted.baseline_kg is None and not (
            at_intake and person.id in registers.timetable.starts
        ):
            reason = f"No {'plausible ' * bool(counted.queried)}weigh-in up to {long_date(as_of)}."
            return replace(case, reason=reason)
        weights[0] = counted.baseline_kg or at_intake[-1]
    first_kg = float(weights[np.isfinite(weights)][0])
    physiology = Physiology.of(first_kg, person.age_years, person.height_cm, person.sex)
    # The model learns of an attempt with the next day's records. Until then no forecast needs to
    # be worked out again, so recording one is quick.
    fresh = {mark.contact for mark in register.marks if mark.is_attempt and mark.day == as_of}
    seen = Attendance(*(tuple(c for c in contacts if c not in fresh) for contacts in seen))
    history = History(weights, steps, goals, seen, counted.baseline_kg or first_kg, physiology)
    last = next(reversed(counted.by_day.items()), (start, first_kg))
    reason = _NO_FORECAST[case.outside_model] if case.outside_model else ""
    return replace(case, history=history, last_weigh_in=last, reason=reason)


def _series(
    project: Project, person: Participant, start: date, length: int, weighed: dict[date, float]
) -> Floats:
    """The weight, steps and goal of each day."""
    series = weights, steps, goals = np.full((3, length), np.nan)
    if (rows := project.log.by_participant.get(person.id)) is not None:
        days = (rows["date"] - np.datetime64(start)).astype(int)
        inside = (days >= 0) & (days < length)
        for values, name in ((steps, "steps"), (goals, "step_goal")):
            values[days[inside]] = rows[name][inside]
    days = np.fromiter(map(date.toordinal, weighed), int) - start.toordinal()
    weights[days[days < length]] = np.fromiter(weighed.values(), float)[days < length]
    steps[implausible_steps(steps)] = np.nan
    goals[implausible_steps(goals)] = np.nan
    goals[:] = _carried_forward(goals)
    for goal in project.given_goals(person.id):
        goals[max((goal.start - start).days, 0) :] = goal.steps
    return series


def _carried_forward(values: Floats) -> Floats:
    """A goal stands until the next one."""
    last_known = np.maximum.accumulate(np.where(np.isfinite(values), np.arange(len(values)), 0))
    return values[last_known]
