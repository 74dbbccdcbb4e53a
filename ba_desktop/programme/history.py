"""What a planner may know about one participant."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ba_desktop.core.arrays import Floats, Ints
from ba_desktop.programme.contact import Timing, days_of, extras_of, merged
from ba_desktop.programme.physiology import Physiology


class Attendance(NamedTuple):
    """What became of the contacts that someone was offered."""

    held: Timing = ()
    missed: Timing = ()
    unmarked: Timing = ()
    """Their day has passed, and nobody has said whether they were held."""

    @property
    def given_extras(self) -> Timing:
        """The extras that count against the rules: those that were held, or may have been."""
        return extras_of(merged(self.held, self.unmarked))

    def between(self, first_day: int, end_day: int) -> Attendance:
        return Attendance(*(tuple(c for c in own if first_day <= c.day < end_day) for own in self))


@dataclass(frozen=True, eq=False)
class History:
    """One value a day, from the participant's day 0 to yesterday. NaN marks a gap.

    There is at least one weigh-in.
    """

    weights_kg: Floats
    steps: Floats
    goal_steps: Floats
    attendance: Attendance
    baseline_kg: float
    physiology: Physiology

    @property
    def today(self) -> int:
        """The first day with no data, which is the first that can be planned."""
        return len(self.weights_kg)

    @cached_property
    def weighed_days(self) -> Ints:
        return np.flatnonzero(np.isfinite(self.weights_kg))

    @cached_property
    def visits(self) -> Floats:
        """1 on each day with a contact held, and otherwise 0."""
        visits = np.zeros(self.today)
        visits[list(days_of(self.attendance.held))] = 1
        return visits

    @cached_property
    def visit_days(self) -> Ints:
        return np.flatnonzero(self.visits)

    @cached_property
    def first_kg(self) -> float:
        return float(self.weights_kg[self.weighed_days[0]])

    @property
    def last_kg(self) -> float:
        return float(self.weights_kg[self.weighed_days[-1]])

    def before(self, day: int) -> History:
        """As it stood on the morning of this day, which must be after the first weigh-in."""
        if day >= self.today:
            return self
        series = self.weights_kg[:day], self.steps[:day], self.goal_steps[:day]
        return History(*series, self.attendance.between(0, day), self.baseline_kg, self.physiology)

    @cached_property
    def reference_kg(self) -> float:
        """The weight that changes are measured from, which one stray reading cannot move."""
        return float(np.median(self.weights_kg[self.weighed_days[:3]]))

    @property
    def has_steps(self) -> bool:
        return bool(np.isfinite(self.steps).any())

    @cached_property
    def recent_steps(self) -> float | None:
        """The mean of the last two weeks, or of the last two with any steps logged."""
        days = np.flatnonzero(np.isfinite(self.steps))
        if not days.size:
            return None
        end = self.today if days[-1] >= self.today - 14 else days[-1] + 1
        return float(self.steps[days[days >= end - 14]].mean())

    @property
    def current_goal(self) -> float | None:
        return float(self.goal_steps[-1]) if np.isfinite(self.goal_steps[-1]) else None
