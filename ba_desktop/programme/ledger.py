"""The dated ledger of a programme's contacts. Cost, staff time and income are sums over it.

A clinic's ledger counts what its records show. A design's counts what is expected, in fractions.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple, TypeVar

from ba_desktop.programme.contact import Contact, Timing, extras_of
from ba_desktop.programme.history import Attendance
from ba_desktop.programme.payments import Milestone, Payments
from ba_desktop.programme.programme import Programme

Key = TypeVar("Key", bound=Hashable)


class Stage(Enum):
    HELD = auto()
    UNMARKED = auto()
    """A past extra that nobody has marked. Its money is kept until someone does."""
    DUE = auto()
    """Still to come, whatever is planned."""
    PLANNED = auto()
    """An extra that the plan adds."""


class LedgerEntry(NamedTuple):
    day: date
    kind: str
    core: bool
    coach: str
    stage: Stage
    times: float
    """How many times staff hold it. A class's session counts once, whoever comes."""
    attendances: float


class Enrolment(NamedTuple):
    day: date
    stage: Stage
    people: float = 1


class MilestoneReached(NamedTuple):
    day: date
    milestone: Milestone
    people: float


@dataclass(frozen=True)
class Ledger:
    programme: Programme
    entries: tuple[LedgerEntry, ...] = ()
    enrolments: tuple[Enrolment, ...] = ()
    milestones: tuple[MilestoneReached, ...] = ()

    def with_entries(self, entries: Iterable[LedgerEntry]) -> Ledger:
        return replace(self, entries=(*self.entries, *entries))

    def cost_of(self, entry: LedgerEntry) -> float:
        return entry.times * self.programme.contacts[entry.kind].cost

    def minutes_of(self, entry: LedgerEntry) -> float:
        return entry.times * self.programme.contacts[entry.kind].minutes

    def totals(
        self,
        key: Callable[[LedgerEntry], Key],
        amount: Callable[[LedgerEntry], float] | None = None,
    ) -> dict[Key, float]:
        """Add up an amount by some key, over what staff hold. By default, count the contacts."""
        totals: dict[Key, float] = defaultdict(int)
        for entry in self.staffed:
            totals[key(entry)] += amount(entry) if amount else entry.times
        return dict(totals)

    @cached_property
    def staffed(self) -> tuple[LedgerEntry, ...]:
        """The entries that take staff time. Someone's seat at a class's session takes none."""
        return tuple(entry for entry in self.entries if entry.times)

    @cached_property
    def costs(self) -> Mapping[Stage, float]:
        """The cost at each stage, with enrolment."""
        costs = dict.fromkeys(Stage, 0.0) | self.totals(lambda entry: entry.stage, self.cost_of)
        for enrolment in self.enrolments:
            costs[enrolment.stage] += enrolment.people * self.programme.cost_per_person
        return costs

    @property
    def cost(self) -> float:
        return sum(self.costs.values())

    @property
    def committed(self) -> float:
        """What is spent, kept or due, and so is not there for the planner to share."""
        return sum(cost for stage, cost in self.costs.items() if stage is not Stage.PLANNED)

    @property
    def committed_to_extras(self) -> float:
        """The part of that which is for extras."""
        extras = (entry for entry in self.staffed if not entry.core)
        return sum(self.cost_of(entry) for entry in extras if entry.stage is not Stage.PLANNED)

    @property
    def staff_hours(self) -> float:
        return sum(map(self.minutes_of, self.staffed)) / 60

    @property
    def attendances(self) -> float:
        return sum(entry.attendances for entry in self.entries)

    def income(self, payments: Payments) -> float:
        milestones = sum(reached.people * reached.milestone.amount for reached in self.milestones)
        # Beside a curriculum, payers do not pay for extra calls and visits.
        paid = (entry for entry in self.entries if entry.core or not self.programme.core)
        return payments.per_contact * sum(entry.attendances for entry in paid) + milestones


def session_entries(
    programme: Programme,
    sessions: Iterable[tuple[date, str]],
    coach: str,
    as_of: date,
    classes: int = 1,
) -> Iterator[LedgerEntry]:
    """The group sessions among these dates and kinds, which cost the same whoever comes."""
    for day, kind in sessions:
        if programme.is_group(kind):
            yield LedgerEntry(day, kind, True, coach, _past_or_due(day, as_of), classes, 0)


def contact_entries(
    programme: Programme,
    start: date,
    coach: str,
    contacts: Iterable[tuple[Contact, float]],
    stage: Stage,
) -> Iterator[LedgerEntry]:
    """Contacts of people who share a start and a coach, each with the number who have it."""
    for (day, kind, core), people in contacts:
        times = 0 if core and programme.is_group(kind) else people
        yield LedgerEntry(start + timedelta(day), kind, core, coach, stage, times, people)


def person_entries(
    programme: Programme, start: date, coach: str, attendance: Attendance, core_to_come: Timing
) -> Iterator[LedgerEntry]:
    """One person's contacts so far, and the rest of their curriculum. A missed one is free."""
    for stage, contacts in (
        (Stage.HELD, attendance.held),
        (Stage.UNMARKED, extras_of(attendance.unmarked)),
        (Stage.DUE, core_to_come),
    ):
        yield from contact_entries(programme, start, coach, ((c, 1) for c in contacts), stage)


def enrolment(start: date, as_of: date, people: float = 1) -> Enrolment:
    return Enrolment(start, _past_or_due(start, as_of), people)


def _past_or_due(day: date, as_of: date) -> Stage:
    return Stage.HELD if day <= as_of else Stage.DUE
