"""Measured figures for any group of people. Those who have left stay in each denominator."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from itertools import count
from statistics import fmean
from typing import NamedTuple

from ba_desktop.clinic.outcomes.person_records import PersonRecord
from ba_desktop.clinic.progress.weight_change import reaches
from ba_desktop.clinic.records.roster.statuses import StatusKind
from ba_desktop.core.months import months_after


class Grouping(StrEnum):
    CLASS = "Class"
    COACH = "Coach"
    PERIOD = "Starting quarter"
    MEDICATION = "Medication"

    def name_of(self, record: PersonRecord) -> str:
        if self is Grouping.CLASS:
            return record.class_name or "No class"
        if self is Grouping.COACH:
            return record.coach or "No coach"
        if self is Grouping.MEDICATION:
            takes = record.person.has_had(StatusKind.MEDICATION, record.start)
            return StatusKind.MEDICATION if takes else "No weight-loss medication"
        first = record.first_session
        return f"{first.year} Q{(first.month + 2) // 3}" if first else "Not started"


class MonthResult(NamedTuple):
    """Of those whose class has records from that month or later."""

    month: int
    """From 1, counted from the class's first session."""
    people: int
    retained: int
    """Those who had a contact or a weigh-in in that month or later."""
    sessions_attended: int
    mean_loss_percent: float | None
    """By each person's last weigh-in up to the month's end."""
    reached: int


@dataclass(frozen=True, eq=False)
class GroupResult:
    name: str
    people: Sequence[PersonRecord]
    as_of: date
    target_percent: float

    @property
    def enrolled(self) -> int:
        return len(self.people)

    @property
    def withdrawn(self) -> int:
        return sum(record.person.withdrawn for record in self.people)

    @property
    def reached(self) -> int:
        return self._losses(self.people, [date.max] * self.enrolled)[1]

    @property
    def mean_loss_percent(self) -> float | None:
        """Over everyone with a weight. One weigh-in alone is no loss."""
        return self._losses(self.people, [date.max] * self.enrolled)[0]

    @property
    def mean_sessions(self) -> float | None:
        """Over those who have started."""
        counts = [len(record.sessions) for record in self.people if self._has_started(record)]
        return fmean(counts) if counts else None

    @property
    def attendance(self) -> float | None:
        """The share attended of the sessions so far, those of people who have left included."""
        counts = [(len(record.sessions), self._due(record)) for record in self.people]
        due = sum(offered for _, offered in counts)
        return sum(map(min, counts)) / due if due else None

    def split(self, grouping: Grouping) -> list[GroupResult]:
        """Coaches are in the order of their names, and the others in that of their starts."""
        members: dict[str, list[PersonRecord]] = {}
        for record in sorted(
            self.people, key=lambda record: (record.first_session or date.max, record.class_name)
        ):
            members.setdefault(grouping.name_of(record), []).append(record)
        names = sorted(members) if grouping is Grouping.COACH else members
        return [GroupResult(name, members[name], self.as_of, self.target_percent) for name in names]

    def split_with_total(self, grouping: Grouping) -> list[GroupResult]:
        groups = self.split(grouping)
        return [*groups, self] if len(groups) > 1 else groups

    def months(self, last_records: dict[str, date]) -> Iterator[MonthResult]:
        """`last_records` is by class. In a month with none yet, nobody would be retained."""
        started = [(record, record.first_session) for record in self.people if record.first_session]
        for month in count(1):
            spans = [
                (record, begins, months_after(first, month))
                for record, first in started
                if (begins := months_after(first, month - 1)) <= last_records[record.class_name]
            ]
            if not spans:
                return
            people, _, ends = zip(*spans, strict=True)
            yield MonthResult(
                month,
                len(spans),
                sum((record.last_seen or date.min) >= begins for record, begins, _ in spans),
                sum(
                    begins <= day < end for record, begins, end in spans for day in record.sessions
                ),
                *self._losses(people, ends),
            )

    def _has_started(self, record: PersonRecord) -> bool:
        return record.start is not None and record.start <= self.as_of

    def _due(self, record: PersonRecord) -> int:
        return sum(day <= self.as_of for day in record.offered) - record.awaited_registers

    def _losses(
        self, people: Sequence[PersonRecord], ends: Sequence[date]
    ) -> tuple[float | None, int]:
        spans = zip(people, ends, strict=True)
        found = (record.loss_percent(end) for record, end in spans if self._has_started(record))
        losses = [lost for lost in found if lost is not None]
        reached = sum(reaches(lost, self.target_percent) for lost in losses)
        return fmean(losses) if losses else None, reached
