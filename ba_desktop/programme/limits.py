"""The programme's rules, as they bind one participant's future."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from ba_desktop.programme.contact import VISIT, WEEK, Contact, Timing, days_of, extras_of, merged
from ba_desktop.programme.history import Attendance, History
from ba_desktop.programme.plan import GOAL_UNIT_STEPS, Plan, round_goal
from ba_desktop.programme.programme import Mode, Programme


@dataclass(frozen=True)
class GoalLimits:
    first_day: int
    first_ceiling_steps: int
    cap_steps: int
    weekly_rise: float

    @staticmethod
    def of(history: History, programme: Programme, may_rise: bool = True) -> GoalLimits | None:
        """The safe goals. Without logged steps nothing is known to be safe, so there are none."""
        if history.recent_steps is None:
            return None
        cap, rise = programme.goal_cap_steps, may_rise * programme.goal_rise_percent / 100
        # The whole of the last week counts, or replanning every day would let a goal rise daily.
        base = np.nanmin(np.append(history.goal_steps[-WEEK:], history.recent_steps))
        ceiling = int(round_goal(min(base * (1 + rise), cap)))
        if ceiling < GOAL_UNIT_STEPS:
            return None
        return GoalLimits(max(history.today, programme.run_in_days), ceiling, cap, rise)


@dataclass(frozen=True)
class Limits:
    """What may be planned for one person, in their own day numbers.

    Counts and spacing are of extras alone, and counts include pins.
    """

    end_day: int
    open_days: tuple[int, ...]
    """The days on which the planner may add an extra, in order."""
    most_visits: int
    least_visits: int = 0
    spacing_days: int = WEEK
    kinds: tuple[str, ...] = (VISIT,)
    """Those that an extra may have, cheapest first."""
    costs: tuple[tuple[str, float], ...] = ((VISIT, 1.0),)
    core: Timing = ()
    """The core contacts still to come, which are in every plan."""
    goals: GoalLimits | None = None
    longest_gap_days: int | None = None
    last_contact_day: int = 0
    last_extra_day: int | None = None
    """That of the last one that was held, or may have been."""
    offset: float = 0.5
    """From 0 to 1: how far into its interval their first extra falls, to spread staff's work."""
    pinned: Timing = ()
    booked: Timing = ()
    """Appointments that fit beside the pins, and that may be moved for a good reason."""
    days_into_calendar: int = 0
    """Where day 0 falls on the calendar that capacity is counted on."""
    coach: str = ""
    lowest_kg: float = 0.0
    """No extra is added that is expected to take the person below this weight."""

    @staticmethod
    def of(
        programme: Programme,
        today: int,
        attendance: Attendance,
        core: Timing,
        staffed_days: Iterable[int],
        goals: GoalLimits | None = None,
        coach: str = "",
        days_into_calendar: int = 0,
    ) -> Limits:
        """The limits from `today` on. An appointment that nobody marked may have been held."""
        extras, given = programme.extras, attendance.given_extras
        first = first_extra_day(programme, today, attendance)
        core = tuple(contact for contact in core if today <= contact.day < programme.days)
        taken = set(days_of(core))
        allowed = (day for day in staffed_days if first <= day < programme.days)
        return Limits(
            end_day=programme.days,
            open_days=tuple(day for day in allowed if day not in taken) if extras.contacts else (),
            most_visits=max(extras.most_per_person - len(given), 0),
            least_visits=max(extras.least_per_person - len(given), 0),
            spacing_days=extras.spacing_days,
            kinds=programme.extra_kinds,
            costs=tuple((name, kind.cost) for name, kind in programme.contacts.items()),
            core=core,
            goals=goals,
            longest_gap_days=extras.longest_gap_days,
            last_contact_day=max(days_of(attendance.held), default=0),
            last_extra_day=max(days_of(given), default=None),
            days_into_calendar=days_into_calendar,
            coach=coach,
        )

    @property
    def counts(self) -> range:
        return range(max(self.least_visits, len(self.pinned)), self.most_visits + 1)

    def week_of(self, day: Any) -> Any:
        return (day + self.days_into_calendar) // WEEK

    def plan(self, extras: Timing) -> Plan:
        return Plan(merged(self.core, extras))

    def cost_of(self, extras: Timing) -> float:
        costs = dict(self.costs)
        return sum(costs[contact.kind] for contact in extras)

    def has_space(self, day: int, extras: Iterable[Contact]) -> bool:
        return all(abs(day - other.day) >= self.spacing_days for other in extras)

    def timings(self, early: int = 0, resume_day: int = 0) -> dict[int, Timing]:
        """The earliest extras for each allowed count that fits, fewest first.

        Of those that are added to the pins, only `early` may fall before `resume_day`.
        """
        extras = list(self.pinned)
        for day in self.open_days:
            if len(extras) >= self.most_visits:
                break
            waits = day < resume_day and len(extras) >= len(self.pinned) + early
            if not waits and self.has_space(day, extras):
                extras.append(Contact(day, self.kinds[0]))
        return self._by_count(extras)

    def timings_preferring(self, preferred: Iterable[Contact]) -> dict[int, Timing]:
        """The extras for each allowed count that fits, taken in order of preference."""
        extras = list(self.pinned)
        for contact in preferred:
            if len(extras) >= self.most_visits:
                break
            if self.has_space(contact.day, extras):
                extras.append(contact)
        return self._by_count(extras)

    def earliest(self, count: int) -> Timing | None:
        """The earliest `count` extras that keep the limits, or None if that many do not fit."""
        return self.timings().get(count)

    def _by_count(self, extras: Sequence[Contact]) -> dict[int, Timing]:
        return {count: merged(extras[:count]) for count in self.counts if count <= len(extras)}

    def long_gaps(self) -> list[tuple[int, int]]:
        """The first and last day of each wait that is too long, with only the core and the pins."""
        days = [self.last_contact_day, *days_of(merged(self.core, self.pinned)), self.end_day]
        longest = self.longest_gap_days or np.inf
        return [(start, end) for start, end in pairwise(days) if end - start > longest]

    def days_that_end_wait(self, start: int, end: int) -> list[int]:
        """The open days before `end` that come soon enough after `start`, or else the next one."""
        days = [d for d in self.open_days if start < d < end and self.has_space(d, self.pinned)]
        return [day for day in days if day - start <= (self.longest_gap_days or 0)] or days[:1]

    def gap_fillers(self) -> Timing:
        """The fewest extras that keep the longest gap, whatever the maximum per person."""
        fillers: list[Contact] = []
        for start, end in self.long_gaps():
            while end - start > (self.longest_gap_days or 0):
                so_far = replace(self, pinned=merged(self.pinned, fillers))
                if not (days := so_far.days_that_end_wait(start, end)):
                    break
                start = days[-1]
                fillers.append(Contact(start, self.kinds[0]))
        return tuple(fillers)

    def required(self) -> Timing | None:
        """The fewest extras that keep every rule, or None if the minimum does not fit.

        Where the longest gap needs more than the maximum per person, the maximum wins.
        """
        fillers = self.gap_fillers()[: max(self.most_visits - len(self.pinned), 0)]
        return next(iter(self.pinning(merged(self.pinned, fillers)).timings().values()), None)

    def pinning(self, extras: Timing) -> Limits:
        """These limits with `extras` as the pins, and only the bookings that fit beside them."""
        if extras == self.pinned:
            return self
        booked = [contact for contact in self.booked if self.has_space(contact.day, extras)]
        room = max(self.most_visits - len(extras), 0)
        return replace(self, pinned=extras_of(extras), booked=tuple(booked[:room]))


def first_extra_day(programme: Programme, today: int, attendance: Attendance) -> int:
    """The first day that the settling-in days and the spacing allow.

    After a failed attempt to reach someone, the next waits a week.
    """
    after = [contact.day + programme.extras.spacing_days for contact in attendance.given_extras]
    for contact in extras_of(attendance.missed):
        if programme.core or programme.contacts[contact.kind].mode is Mode.PHONE:
            after.append(contact.day + WEEK)
    return max(today, programme.run_in_days, *after)
