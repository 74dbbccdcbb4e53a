"""The clinic's rules, turned into each participant's limits. They bind future visits only."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import groupby, pairwise

from ba_desktop.clinic.attendance.person_register import Register
from ba_desktop.clinic.attendance.timetable import CoreSession, week_start
from ba_desktop.clinic.cases import Case
from ba_desktop.clinic.records.project import Project
from ba_desktop.clinic.safety import lowest_healthy_kg
from ba_desktop.core.errors import InputError
from ba_desktop.core.words import WEEKDAYS, count, long_date
from ba_desktop.planning.placing import FollowUpWeek
from ba_desktop.programme.contact import WEEK, Contact, days_of, merged
from ba_desktop.programme.limits import GoalLimits, Limits, first_extra_day

_SATURDAY = 5


class RuleConflict(InputError):
    """Rules that cannot all hold. The message names them."""


@dataclass(frozen=True)
class ClinicLimits:
    project: Project
    as_of: date
    weekdays: tuple[int, ...]
    today: date | None = None

    @staticmethod
    def of(
        project: Project, as_of: date, cases: Sequence[Case], today: date | None = None
    ) -> ClinicLimits:
        earliest = min((case.start for case in cases if case.start), default=as_of)
        weekdays = project.settings.visit_weekdays or (earliest.weekday(),)
        return ClinicLimits(project, as_of, weekdays, today)

    @property
    def first_day(self) -> date:
        """No extra is added before this."""
        return self.today or self.as_of + timedelta(1)

    @property
    def first_monday(self) -> date:
        """Where week 0 of `Limits.week_of` begins."""
        return week_start(self.as_of + timedelta(1))

    def weekdays_of(self, case: Case) -> tuple[int, ...]:
        """With no visit days chosen, extras fall on the working day furthest from the sessions."""
        if self.project.settings.visit_weekdays or not case.core:
            return self.weekdays
        session = case.date_of(case.core[-1].day).weekday()
        return (next(day for n in (3, 4, 2, 5) if (day := (session + n) % WEEK) < _SATURDAY),)

    def limits(self, case: Case, flagged: bool, turn: int = 0) -> Limits:
        """What may still be planned for someone. A `flagged` person's goal does not rise.

        People take the clinic's visit days by `turn`, or all would come on the week's first.
        """
        programme, person = self.project.programme, case.participant
        if case.start is None or person.withdrawn or case.day_of(self.as_of) + 1 >= programme.days:
            return Limits(programme.days, (), 0)

        today = max(case.day_of(self.as_of) + 1, 0)
        first = first_extra_day(programme, today, case.attendance)
        barred = self._barred_days(case)
        offset, weekdays = case.start.weekday(), sorted(self.weekdays_of(case))
        earliest = case.day_of(self.first_day)
        if (rebooked := case.rebooked_day) is not None:  # Nothing is added ahead of that call.
            earliest = max(earliest, rebooked) + WEEK
        days = [
            d
            for d in range(max(first, earliest), programme.days)
            if (d + offset) % WEEK in weekdays and d not in barred
        ]
        staffed = _from_weekday(days, offset, weekdays[turn % len(weekdays)])
        history = case.modelled_history
        goals = GoalLimits.of(history, programme, not flagged) if history else None
        days_in = (case.start - self.first_monday).days
        limits = Limits.of(
            programme, today, case.attendance, case.core, staffed, goals, case.coach, days_in
        )

        sessions = [CoreSession(case.date_of(day), kind, day // WEEK) for day, kind, _ in case.core]
        register = Register(self.project, person, case.start, sessions)
        pins, booked = self._pins(case, register, limits.most_visits), list[Contact]()
        for when in self.project.appointments(person.id):
            contact, taken = register.extra_on(when), pins + booked
            allowed = first <= contact.day < programme.days and contact.day not in barred
            allowed &= self._on_weekday(when) and contact.kind in limits.kinds
            if allowed and limits.has_space(contact.day, taken) and len(taken) < limits.most_visits:
                is_near = (when - self.as_of).days <= self.project.settings.keep_days
                (pins if is_near else booked).append(contact)

        limits = replace(
            limits,
            pinned=merged(pins),
            booked=tuple(booked),
            lowest_kg=lowest_healthy_kg(person),
        )
        if self._days_away(case) and not limits.timings():
            limits = replace(limits, least_visits=0)
        self._check_counts(case, limits)
        return limits

    def follow_up_week(self, case: Case, last_day: date) -> FollowUpWeek | None:
        """None for someone who is away, or outside the days of their programme.

        A follow-up falls within six days, unless the seventh is the clinic's only visit day.
        """
        programme = self.project.programme
        if case.start is None or case.participant.withdrawn or not programme.rules_in_force:
            return None
        today, last = case.day_of(self.first_day), case.day_of(last_day)
        if today >= programme.days or case.participant.is_away(self.first_day):
            return None
        has_choice = len(self._working_weekdays) > 1
        days = self.days_to_call(case, range(today, last if has_choice else last + 1))
        return FollowUpWeek(
            case.tracker(programme), today - 1, days, last, case.rebooked_day, case.overdue_call
        )

    def days_to_call(self, case: Case, days: range) -> list[int]:
        """Those that are open for a follow-up."""
        programme, barred = self.project.programme, self._barred_days(case)
        first = first_extra_day(programme, 0, case.attendance)
        return [
            day
            for day in days
            if first <= day < programme.days and day not in barred
            if case.date_of(day).weekday() in self._working_weekdays
        ]

    @property
    def _working_weekdays(self) -> Sequence[int]:
        return self.project.settings.visit_weekdays or range(_SATURDAY)

    def _barred_days(self, case: Case) -> set[int]:
        person = case.participant
        closed = *self.project.days_off(case.coach), *person.forbidden, *case.missed
        barred = {*map(case.day_of, (*closed, *person.attempted_days)), *days_of(case.core)}
        return barred | self._days_away(case)

    def _days_away(self, case: Case) -> set[int]:
        days = range(self.project.programme.days if case.participant.statuses else 0)
        return {day for day in days if case.participant.is_away(case.date_of(day))}

    def _on_weekday(self, when: date) -> bool:
        """Only visit days that the clinic chose bind a pin; the default weekday does not."""
        return not self.project.settings.visit_weekdays or when.weekday() in self.weekdays

    def _pins(self, case: Case, register: Register, room: int) -> list[Contact]:
        settings, person = self.project.settings, case.participant
        programme, extras = settings.programme, settings.programme.extras
        future = sorted({day for day in person.pinned if day > self.as_of} - set(case.missed))
        pins = [when for when in future if not register.extra_on(when).core]
        given = [case.date_of(contact.day) for contact in case.attendance.given_extras]
        for when in pins:
            is_agreed = when in person.rebooked_days
            clashes = {
                "the closed dates": when in settings.closed_dates and not is_agreed,
                "their being marked not available that day": when in person.forbidden,
                f"the visit days, which leave out {WEEKDAYS[when.weekday()]}": (
                    not (self._on_weekday(when) or is_agreed)
                ),
                f"the {programme.run_in_days} settling-in days": (
                    case.day_of(when) < programme.run_in_days
                ),
                "the end of their programme": case.day_of(when) >= programme.days,
            }
            for rule in (rule for rule, broken in clashes.items() if broken):
                raise RuleConflict(
                    f"The visit booked for {person.label} on {long_date(when)} conflicts with "
                    f"{rule}. Move or clear the visit, or change that rule."
                )
        for earlier, later in pairwise([*given[-1:], *pins]):
            if (later - earlier).days < extras.spacing_days:
                raise RuleConflict(
                    f"The visit booked for {person.label} on {long_date(later)} conflicts with the "
                    f"minimum spacing of {extras.spacing_days} days between visits: there is "
                    f"another on {long_date(earlier)}. Move or clear one of them."
                )
        if len(pins) > room:
            raise RuleConflict(
                f"{person.label} has {count(len(pins), 'booked visit')} and has had {len(given)}, "
                f"which conflicts with the maximum of {extras.most_per_person} per person. "
                "Clear a booking or raise the maximum."
            )
        return [register.extra_on(when) for when in pins]

    def _check_counts(self, case: Case, limits: Limits) -> None:
        extras = self.project.programme.extras
        minimum = f"The minimum of {count(extras.least_per_person, 'visit')} per person conflicts"
        if extras.least_per_person > extras.most_per_person:
            raise RuleConflict(
                f"{minimum} with the maximum of {extras.most_per_person}. Change one of them."
            )
        if not limits.timings():
            raise RuleConflict(
                f"{minimum} with the days left to {case.participant.label}, given the visit days, "
                f"closed dates, bookings, days not available and the minimum spacing of "
                f"{extras.spacing_days} days. Lower the minimum or open more days."
            )
        untouched = not (case.attendance.given_extras or case.missed or limits.pinned)
        if untouched and len(fillers := limits.gap_fillers()) > limits.most_visits:
            raise RuleConflict(
                f"The longest gap of {extras.longest_gap_days} days takes "
                f"{count(len(fillers), 'extra')} for {case.participant.label}, which conflicts "
                f"with the maximum of {extras.most_per_person} per person. Raise one of them."
            )


def _from_weekday(days: Sequence[int], offset: int, weekday: int) -> tuple[int, ...]:
    """Each week's days from this weekday on or, where there are none, its last."""
    kept: list[int] = []
    for _, group in groupby(days, lambda day: (day + offset) // WEEK):
        week = list(group)
        kept += [day for day in week if (day + offset) % WEEK >= weekday] or week[-1:]
    return tuple(kept)
