"""What the whole cohort shares: the money left for extras, and the staff's time in each week."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.core.task import Task
from ba_desktop.planning.methods.plan_milp import add_visits
from ba_desktop.programme.contact import WEEK, Timing, days_of, merged, on_days
from ba_desktop.programme.ledger import Ledger
from ba_desktop.programme.limits import Limits
from ba_desktop.solvers.linear import Linear, concatenate
from ba_desktop.solvers.milp import Model
from ba_desktop.solvers.solver import solve

TOLERANCE = 1e-6
"""In money or minutes, for sums of decimals that floating point cannot hold exactly."""


@dataclass(frozen=True, eq=False)
class WeeklyLimit:
    most: float
    amounts: Mapping[str, float]
    """What a contact of each kind takes."""
    unit: str
    coach: str | None
    """Whose limit it is, or None for all staff together."""
    taken: Floats
    """In each week, by the core and by what was already held."""

    def amount(self, limits: Limits, kind: str) -> float:
        return self.amounts[kind] if self.coach in (None, limits.coach) else 0.0


def weekly_limits(
    ledger: Ledger, first_monday: date, limits: Collection[Limits] = (), coaches: Iterable[str] = ()
) -> tuple[WeeklyLimit, ...]:
    """The programme's capacity, and what the ledger takes of it each week from `first_monday`.

    Each coach in the ledger, the `limits` or `coaches` has a limit of their own.
    """
    programme, capacity = ledger.programme, ledger.programme.capacity
    if not capacity.is_limited:
        return ()
    held = ledger.totals(
        lambda entry: ((entry.day - first_monday).days // WEEK, entry.kind, entry.coach)
    )
    ends = [own.week_of(own.end_day) for own in limits if own.most_visits]
    weeks = max([0, *ends, *(week for week, _, _ in held)]) + 1
    minutes = {name: kind.minutes for name, kind in programme.contacts.items()}
    coaches = sorted({*coaches, *(own.coach for own in limits), *(coach for _, _, coach in held)})
    wanted: list[tuple[float | None, dict[str, float], str, str | None]] = [
        (capacity.weekly_contacts, dict.fromkeys(minutes, 1.0), "visit", None),
        (capacity.weekly_minutes, minutes, "minute", None),
        *((capacity.weekly_minutes_per_coach, minutes, "minute", coach) for coach in coaches),
    ]
    found = []
    for most, amounts, unit, whose in wanted:
        if most is not None:
            taken = np.zeros(weeks)
            for (week, kind, coach), times in held.items():
                if week >= 0 and whose in (None, coach):
                    taken[week] += times * amounts[kind]
            found.append(WeeklyLimit(most, amounts, unit, whose, taken))
    return tuple(found)


@dataclass(frozen=True, eq=False)
class SharedResources:
    money: float
    """What is left for extras. Where the budget counts visits, each costs 1."""
    weekly: tuple[WeeklyLimit, ...] = ()
    required: Mapping[str, Timing] = field(default_factory=dict)
    """By id, extras that the rules require and that fit beside everyone else's."""

    @staticmethod
    def left_by(
        ledger: Ledger, money: float, first_monday: date, limits: Collection[Limits]
    ) -> SharedResources:
        """The `money` for new extras, and the staff's time that the ledger's commitments leave.

        `first_monday` begins week 0 of `Limits.week_of`.
        """
        return SharedResources(max(money, 0), weekly_limits(ledger, first_monday, limits))

    @property
    def room(self) -> Floats:
        """What is left for extras, as limits by weeks."""
        return np.array([np.maximum(limit.most - limit.taken, 0) for limit in self.weekly])

    def loads(self, limits: Limits, timings: Sequence[Timing]) -> Floats:
        """What each of one person's timings takes, as timings by limits by weeks."""
        weeks = len(self.weekly[0].taken) if self.weekly else 0
        loads = np.zeros((len(timings), len(self.weekly), weeks))
        contacts = [contact for timing in timings for contact in timing]
        owners = np.repeat(np.arange(len(timings)), [len(timing) for timing in timings])
        week = limits.week_of(np.array(days_of(contacts), dtype=int))
        for row, limit in enumerate(self.weekly):
            if limit.coach in (None, limits.coach):
                np.add.at(loads[:, row], (owners, week), [limit.amounts[c.kind] for c in contacts])
        return loads

    def load(self, limits: Iterable[Limits], timings: Iterable[Timing]) -> Floats:
        """What these people's extras take together, in the shape of `room`."""
        people = zip(limits, timings, strict=True)
        return sum(
            (self.loads(own, [timing])[0] for own, timing in people if timing), 0 * self.room
        )

    def fits(self, limits: Iterable[Limits], timings: Iterable[Timing]) -> bool:
        return not self.weekly or bool((self.load(limits, timings) <= self.room + TOLERANCE).all())

    def fit_required(self, limits: Sequence[Limits], task: Task) -> list[Timing] | None:
        """Days for the extras that the rules require, within each week's room, if there are any.

        Every open day is a variable here, so None proves that the cheapest kind cannot fit.
        """
        timings = [own.required() or () for own in limits]
        if self.fits(limits, timings):
            return timings
        free = [index for index, own in enumerate(limits) if len(timings[index]) > len(own.pinned)]
        if not free:
            return None
        model = Model()
        added = [_add_required(model, limits[index], len(timings[index])) for index in free]
        owners = [limits[i] for i, (days, _) in zip(free, added, strict=True) for _ in days]
        days = [day for own_days, _ in added for day in own_days]
        weeks = np.array([own.week_of(day) for own, day in zip(owners, days, strict=True)])
        attends = concatenate([attend for _, attend in added])
        left = self.room - self.load(limits, [own.pinned for own in limits])
        for limit, room in zip(self.weekly, left, strict=True):
            amounts = np.array([limit.amount(own, own.kinds[0]) for own in owners])
            for week in np.unique(weeks[amounts > 0]):
                model.require(attends[weeks == week] @ amounts[weeks == week] <= room[week])
        solution = solve(model, cancel=task)
        if not solution.found:
            return None
        for index, (own_days, attend) in zip(free, added, strict=True):
            chosen = np.array(own_days)[solution[attend] > 0.5]
            timings[index] = merged(limits[index].pinned, on_days(chosen, limits[index].kinds[0]))
        return timings


def _add_required(model: Model, limits: Limits, count: int) -> tuple[list[int], Linear]:
    """Binaries for `count` extras that keep the longest gap. Return the days that are not pins."""
    days, attends = add_visits(model, limits, count)
    if len(limits.pinned) + len(limits.gap_fillers()) <= count:
        for first, end in limits.long_gaps():
            for start in [first, *days[(days > first) & (days < end)].tolist()]:
                window = limits.days_that_end_wait(start, end)
                in_time = window and window[0] - start <= (limits.longest_gap_days or 0)
                if end - start > (limits.longest_gap_days or 0) and (
                    in_time or (start == first and window)
                ):
                    model.require(attends[np.isin(days, window)].sum() >= 1)
    unpinned = ~np.isin(days, days_of(limits.pinned))
    return days[unpinned].tolist(), attends[unpinned]
