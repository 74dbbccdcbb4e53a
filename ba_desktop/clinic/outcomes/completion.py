"""One person under a standard: whether they are a completer and a success, or could still be."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from itertools import pairwise
from math import ceil, nan
from statistics import fmean
from typing import NamedTuple

from ba_desktop.clinic.outcomes.eligibility import Eligibility, is_prediabetic
from ba_desktop.clinic.outcomes.intake import Intake
from ba_desktop.clinic.outcomes.person_records import PersonRecord
from ba_desktop.clinic.progress.weight_change import loss_percent, reaches
from ba_desktop.core.months import months_after
from ba_desktop.core.units import WeightUnit
from ba_desktop.core.words import count, long_date
from ba_desktop.programme.contact import WEEK
from ba_desktop.programme.contact_words import capitalised
from ba_desktop.programme.recognition import Phases, Verdicts, judge_attendance, success_routes
from ba_desktop.programme.standard import Standard

_DAY = timedelta(1)
_ROUNDING = 1e-9
_HBA1C_KEEPS_DAYS, _HBA1C_REPORTED_DAYS, _LAST_HBA1C_FROM_MONTH = 365, 14, 9


class Deadlines(NamedTuple):
    """Each is the first day of what it names."""

    first: date
    second_phase: date
    long_enough: date
    """A session on or after this day leaves enough full months since the class's first."""
    end: date
    """The first day that does not count."""

    @staticmethod
    def of(first: date, standard: Standard) -> Deadlines:
        end = first + timedelta(standard.days)
        second_phase = min(months_after(first, standard.early_months), end)
        return Deadlines(first, second_phase, months_after(first, standard.full_months), end)

    @property
    def phases(self) -> Phases:
        return Phases(*((day - self.first).days for day in self[1:]))


@dataclass(frozen=True, eq=False)
class Completion:
    record: PersonRecord
    standard: Standard
    as_of: date

    @cached_property
    def deadlines(self) -> Deadlines:
        """Someone who has not begun is judged as if their class began tomorrow."""
        return Deadlines.of(self.record.first_session or self.as_of + _DAY, self.standard)

    @cached_property
    def attended(self) -> list[tuple[date, bool]]:
        """Every session that they came to, and whether it was a make-up. A call is never one."""
        record = self.record
        regular = Counter(record.sessions) - Counter(record.make_ups) - Counter(record.calls)
        make_ups = {*record.make_ups} - {*record.calls}
        return sorted([*((day, False) for day in regular), *((day, True) for day in make_ups)])

    @cached_property
    def surplus_make_ups(self) -> list[date]:
        """Those after the first in a week, with weeks counted from the class's first session."""
        days = [day for day, is_make_up in self.attended if is_make_up]
        first = self.deadlines.first
        return [
            day
            for before, day in pairwise(days)
            if (before - first).days // WEEK == (day - first).days // WEEK
        ]

    @cached_property
    def sessions(self) -> list[date]:
        """Those that count. A day with a session and a make-up is here twice."""
        return [
            day
            for day, is_make_up in self.attended
            if self.counts(day) and not (is_make_up and day in self.surplus_make_ups)
        ]

    @cached_property
    def eligibility(self) -> Eligibility:
        record, deadlines = self.record, self.deadlines
        first_kg = self.weights_kg[0] if self.weights_kg else record.first_kg
        year = deadlines.first, deadlines.end
        return Eligibility(record.person, first_kg, self.first_hba1c, year)

    @property
    def disqualification(self) -> str:
        """Why the standard does not judge them at all, or the empty string."""
        if reason := self.eligibility.reason_against:
            return f"Not eligible: {reason}"
        if self.record.lacks_first_months:
            return f"The class's sessions in months 1 to {self.standard.early_months} are missing"
        return ""

    @property
    def early_sessions(self) -> int:
        return sum(day < self.deadlines.second_phase for day in self.sessions)

    @property
    def stayed_long_enough(self) -> bool:
        return any(day >= self.deadlines.long_enough for day in self.sessions)

    @cached_property
    def weights_kg(self) -> list[float]:
        """Those taken at sessions. Home weigh-ins and a roster's starting weight do not count."""
        weights = self.record.weights_kg
        return [weights[day] for day in self.sessions if day in weights]

    @property
    def loss_percent(self) -> float | None:
        return loss_percent(self.weights_kg[0], self.weights_kg[-1]) if self.weights_kg else None

    @cached_property
    def activity_minutes(self) -> list[float]:
        """A week's minutes, at each session that has some. A report of 0 may mean not tracked."""
        minutes = self.record.activity_minutes
        return [minutes[day] for day in dict.fromkeys(self.sessions) if minutes.get(day)]

    @property
    def is_active_so_far(self) -> bool:
        minutes = self.activity_minutes
        return bool(minutes) and fmean(minutes) >= self.standard.active_minutes - _ROUNDING

    @cached_property
    def first_hba1c(self) -> float | None:
        """The result with which they joined: in the log by their second week, or on the roster."""
        joined = self.sessions[0] if self.sessions else self.deadlines.first
        results = {(day - joined).days: result for day, result in self.record.hba1c.items()}
        before = [results[day] for day in results if -_HBA1C_KEEPS_DAYS <= day <= 0]
        soon_after = [results[day] for day in results if 0 < day <= _HBA1C_REPORTED_DAYS]
        on_roster = Intake.of(self.record.person.own_fields).hba1c
        return next(iter([*before[-1:], *soon_after]), on_roster)

    @cached_property
    def last_hba1c_day(self) -> date | None:
        """The day of the last result in months 9 to 12."""
        begins = months_after(self.deadlines.first, _LAST_HBA1C_FROM_MONTH - 1)
        return max((d for d in self.record.hba1c if begins <= d < self.deadlines.end), default=None)

    @property
    def last_hba1c(self) -> float | None:
        return self.record.hba1c[self.last_hba1c_day] if self.last_hba1c_day else None

    @property
    def hba1c_fell(self) -> bool:
        first, last = self.first_hba1c, self.last_hba1c
        if not (first and last and is_prediabetic(first)):
            return False
        return first - last >= self.standard.hba1c_drop - _ROUNDING

    @property
    def session_days(self) -> list[int]:
        """Counted from the class's first session."""
        return [(day - self.deadlines.first).days for day in self.sessions]

    @cached_property
    def _verdict(self) -> Verdicts:
        return judge_attendance(
            self.session_days,
            [not self.disqualification for _ in self.sessions],
            nan if self.loss_percent is None else self.loss_percent,
            self.standard,
            phases=self.deadlines.phases,
            active=self._is_active,
            hba1c_fell=self.hba1c_fell,
        )

    @property
    def completer(self) -> bool:
        return bool(self._verdict.completer)

    @property
    def success(self) -> bool:
        return bool(self._verdict.success)

    @cached_property
    def route(self) -> str:
        """The first way in which they would be a success as a completer, or the empty string."""
        lost = nan if self.loss_percent is None else self.loss_percent
        routes = success_routes(
            len(self.sessions), lost, self._is_active, self.hba1c_fell, self.standard
        )
        return next((name for name, holds in routes if holds), "")

    @property
    def is_over(self) -> bool:
        return self.as_of + _DAY >= self.deadlines.end

    @cached_property
    def obstacle(self) -> str:
        """Why their result can no longer improve, or the empty string."""
        deadlines, standard = self.deadlines, self.standard
        if self.disqualification:
            return self.disqualification
        if self.record.person.withdrawn:
            return "Withdrawn"
        if self._early_needed > self._room_before(deadlines.second_phase):
            return (
                f"{self.early_sessions} of the {standard.early_attended} sessions needed in "
                f"months 1 to {standard.early_months}"
            )
        if self.is_over and not self.stayed_long_enough:
            return f"No session after {count(standard.full_months, 'full month')}"
        return "Too little lost" if self.is_over else ""

    @property
    def can_complete(self) -> bool:
        return self.completer or not self.obstacle

    @property
    def can_succeed(self) -> bool:
        return self.success or not self.obstacle

    def needs(self, unit: WeightUnit) -> str:
        """What would make them a success. Empty if they are one, cannot be, or are pregnant."""
        if self.success or self.obstacle or self.record.person.is_pregnant(self.as_of):
            return ""
        return capitalised("; ".join(self._needs(unit)))

    def counts(self, day: date) -> bool:
        return self.deadlines.first <= day < self.deadlines.end

    def _needs(self, unit: WeightUnit) -> Iterator[str]:
        deadlines = self.deadlines
        if self._early_needed:
            last = long_date(deadlines.second_phase - _DAY)
            yield f"{count(self._early_needed, 'more session')} by {last}"
        if not self.stayed_long_enough:
            yield f"a session on or after {long_date(deadlines.long_enough)}"
        if self.route:
            yield "keep the weight off" if not self.hba1c_fell else "keep their HbA1c down"
        elif not self.weights_kg:
            yield "a first weigh-in at a session"
        else:
            yield self._weight_needed(self.weights_kg[0], self.weights_kg[-1], unit)

    def _weight_needed(self, first_kg: float, last_kg: float, unit: WeightUnit) -> str:
        def to_lose(percent: float) -> str:
            amount = unit.from_kg(last_kg - first_kg * (1 - percent / 100))
            return f"{ceil(10 * amount - _ROUNDING) / 10:.1f} {unit}"

        standard = self.standard
        if self._is_active or self._came_often:
            return f"lose {to_lose(min(standard.lower_loss_percent, standard.loss_percent))} more"
        short = standard.many_sessions - len(self.sessions)
        alone, more = f"lose {to_lose(standard.loss_percent)} more", count(short, "more session")
        if short > self._room_before(self.deadlines.end):
            return alone
        if self._has_lower_loss:
            return f"{alone}, or come to {more}"
        return f"{alone}, or {to_lose(standard.lower_loss_percent)} with {more}"

    @property
    def _has_lower_loss(self) -> bool:
        return reaches(self.loss_percent, self.standard.lower_loss_percent)

    @property
    def _is_active(self) -> bool:
        return self.is_active_so_far and len(self.activity_minutes) >= self.standard.active_sessions

    @property
    def _came_often(self) -> bool:
        return len(self.sessions) >= self.standard.many_sessions

    @property
    def _early_needed(self) -> int:
        return max(self.standard.early_attended - self.early_sessions, 0)

    def _room_before(self, end: date) -> int:
        """The sessions left, or one a week if their dates are not known, and a make-up a week."""
        weeks = max(ceil((end - self.as_of - _DAY).days / WEEK), 0)
        offered = self.record.sessions_offered
        return weeks + (sum(self.as_of < day < end for day in offered) if offered else weeks)
