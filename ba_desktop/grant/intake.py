"""When classes open, and how many people start in each or wait for the next."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from math import inf

import numpy as np

from ba_desktop.core.arrays import Floats, Ints
from ba_desktop.core.errors import InputError
from ba_desktop.core.months import months_after
from ba_desktop.core.words import count
from ba_desktop.design.staffing import MONTH_DAYS
from ba_desktop.grant.terms import Grant
from ba_desktop.programme.contact import WEEK
from ba_desktop.programme.programme import Programme


@dataclass(frozen=True, eq=False)
class GrantIntake:
    """Days are counted from the grant's start. An opening is a day on which people start."""

    grant: Grant
    programme: Programme

    def __post_init__(self) -> None:
        if not self.programme.core_contacts:
            raise InputError(
                "The programme offers no sessions, so there are no classes to forecast. "
                "Add a curriculum to it."
            )
        if self.days < self.programme.days:
            months = self.grant.months
            while (
                months_after(self.grant.start, months) - self.grant.start
            ).days < self.programme.days:
                months += 1
            raise InputError(
                f"The programme lasts {self.programme.days} days, so no class can end within "
                f"{count(self.grant.months, 'month')}. Raise the months to {months} or more."
            )

    @cached_property
    def month_starts(self) -> list[date]:
        """The first day of each month of the grant, and then the day after its end."""
        return [months_after(self.grant.start, month) for month in range(self.grant.months + 1)]

    @property
    def days(self) -> int:
        return (self.month_starts[-1] - self.grant.start).days

    @property
    def interval_days(self) -> int:
        return WEEK * self.grant.enrolment.class_every_weeks

    @cached_property
    def opening_days(self) -> Ints:
        return np.arange(0, self.days - self.programme.days + 1, self.interval_days)

    @property
    def opening_dates(self) -> list[date]:
        return [self.grant.start + timedelta(day) for day in self.opening_days.tolist()]

    @property
    def classes_at_once(self) -> int:
        """A programme with no group sessions has no classes."""
        return self.grant.enrolment.classes_at_once if self.programme.seats else 0

    @property
    def classes(self) -> int:
        return self.classes_at_once * len(self.opening_days)

    @property
    def seats(self) -> float:
        """At each opening."""
        return self.classes_at_once * self.programme.seats if self.programme.seats else inf

    @property
    def arrivals(self) -> float:
        """The people who become ready to start between one opening and the next."""
        referrals = self.grant.enrolment
        months = self.interval_days / MONTH_DAYS
        return referrals.referrals_per_month * referrals.start_share * months

    @property
    def starters_at_once(self) -> float:
        return min(self.arrivals, self.seats)

    @property
    def class_size(self) -> float:
        return self.starters_at_once / max(self.classes_at_once, 1)

    @property
    def starters(self) -> float:
        return self.starters_at_once * len(self.opening_days)

    @property
    def waiting(self) -> Floats:
        """Those who are left with no seat, after each opening."""
        return np.cumsum(np.full(len(self.opening_days), self.arrivals - self.starters_at_once))

    def draw_starters(self, runs: int, rng: np.random.Generator) -> Floats:
        """The starters in all, in each of some runs in which referrals arrive by chance."""
        starters, waiting = np.zeros((2, runs))
        for _ in self.opening_days:
            waiting += rng.poisson(self.arrivals, runs)
            seated = np.minimum(waiting, self.seats)
            starters, waiting = starters + seated, waiting - seated
        return starters

    def daily(self, days: Ints | list[int], amounts: Floats | list[float]) -> Floats:
        """The total on each day of the grant, if each opening brings these amounts on its `days`.

        What would fall before the grant's start is put on its first day.
        """
        on = np.maximum(self.opening_days[:, None] + np.array(days, dtype=int), 0)
        weights = np.broadcast_to(np.array(amounts, dtype=float), on.shape)
        return np.bincount(on.ravel(), weights.ravel(), self.days).astype(float)

    def monthly(self, daily: Floats) -> Floats:
        return np.add.reduceat(daily, self.month_days[:-1])

    @cached_property
    def month_days(self) -> Ints:
        """`month_starts` as days."""
        return np.array([(first - self.grant.start).days for first in self.month_starts])
