"""Who is due a follow-up. A clinic and a simulation both tell a `Tracker` what has happened.

An episode begins when a rule's condition is first met. It ends when the person has been reached
as often as the rule says, when three attempts have failed, when the condition stops holding before
anyone has reached them, or when a series of contacts is left unfinished for three weeks.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from statistics import median
from typing import NamedTuple

from ba_desktop.programme.contact import WEEK, Contact
from ba_desktop.programme.follow_up import FollowUpRule, MissedSessions, Regain, SlowStart
from ba_desktop.programme.history import Attendance, History

MOST_ATTEMPTS = 3
LONG_ABSENCE = 6
"""Someone who has missed this many sessions in a row is unlikely to come back."""
_SLOW_START_WEEKS = 8
"""A slow start is followed up for this long after the rule's week."""
_SERIES_LAPSES_DAYS = 3 * WEEK
"""A rule's further contacts are dropped when nobody has tried for this long."""
_REST_DAYS = 4 * WEEK
_ROUNDING_PERCENT = 1e-6


class Absence(NamedTuple):
    sessions: int
    """Missed in a row."""
    last_came: int | None


class WeightChange(NamedTuple):
    kg: float
    """A gain is positive."""
    first_day: int
    last_day: int


class FollowUp(NamedTuple):
    """A contact that a rule asks for now."""

    rule: FollowUpRule
    cause: Absence | WeightChange
    reached: int
    """The contacts that have been held in this episode."""
    failed: int
    """The attempts that have failed since the last of those."""
    first_day: int
    """It comes no sooner than a week after the last attempt."""

    @property
    def rank(self) -> tuple[float, ...]:
        """Lower is more urgent: new absences first, and first attempts before further ones."""
        if isinstance(self.cause, Absence):
            group = 3 if self.cause.sessions >= LONG_ABSENCE else 0
            return group, self.reached, self.failed, self.cause.sessions
        return 1 if self.rule.when == "slow start" else 2, self.reached, self.failed, -self.cause.kg


class _Watch:
    """One rule, for one person. A subclass keeps `cause` up to date from what happens."""

    def __init__(self, rule: FollowUpRule) -> None:
        self.rule = rule
        self.cause: Absence | WeightChange | None = None
        self.reached = self.failed = self._last_attempt = 0

    def session(self, absence: Absence) -> None:
        """A session has been attended or missed."""

    def weigh_in(self, change: WeightChange, percent_per_kg: float) -> None:
        """`change` is since their first weigh-in."""

    def start_afresh(self, was_reached: bool) -> None:
        """The episode is over. Another must take new evidence."""

    def is_due(self, day: int) -> bool:
        """After the records of this day."""
        return self.cause is not None and not self._has_lapsed(day)

    def attempt(self, day: int, was_reached: bool, is_last: bool) -> None:
        """With `is_last`, reaching them ends the episode, however many contacts the rule asks."""
        if not self.is_due(day):
            return
        self.reached, self._last_attempt = self.reached + was_reached, day
        self.failed = 0 if was_reached else self.failed + 1
        is_done = was_reached and (is_last or self.reached >= self.rule.calls)
        if is_done or self.failed >= MOST_ATTEMPTS:
            self._end(was_reached)

    def end_if_lapsed(self, day: int) -> None:
        if self._has_lapsed(day):
            self._end(was_reached=True)

    def _has_lapsed(self, day: int) -> bool:
        return self.reached > 0 and day - self._last_attempt > _SERIES_LAPSES_DAYS

    def _end(self, was_reached: bool) -> None:
        self.cause, self.reached, self.failed = None, 0, 0
        self.start_afresh(was_reached)

    def _observe(self, cause: Absence | WeightChange, holds: bool) -> None:
        if holds:
            self.cause = cause
        elif not self.reached:
            self.cause, self.failed = None, 0


class _MissedWatch(_Watch):
    rule: MissedSessions
    _new_absences: float = 0

    def session(self, absence: Absence) -> None:
        self._new_absences = self._new_absences + 1 if absence.sessions else 0
        self._observe(absence, self._new_absences >= self.rule.sessions)

    def start_afresh(self, was_reached: bool) -> None:
        self._new_absences = 0 if was_reached else -float("inf")


class _SlowStartWatch(_Watch):
    rule: SlowStart
    _is_settled = False

    def weigh_in(self, change: WeightChange, percent_per_kg: float) -> None:
        if self._is_settled or change.last_day == change.first_day:
            return
        is_slow = -change.kg * percent_per_kg < self.rule.under_percent - _ROUNDING_PERCENT
        is_in_time = change.last_day // WEEK <= self.rule.week
        self._observe(change, is_slow and (is_in_time or self.cause is not None))

    def start_afresh(self, was_reached: bool) -> None:
        self._is_settled = True

    def is_due(self, day: int) -> bool:
        weeks_since = day // WEEK - self.rule.week
        in_time = self.reached > 0 or 0 <= weeks_since < _SLOW_START_WEEKS
        return in_time and super().is_due(day)


class _RegainWatch(_Watch):
    rule: Regain
    _lowest: WeightChange | None = None
    _latest: WeightChange | None = None

    def weigh_in(self, change: WeightChange, percent_per_kg: float) -> None:
        self._latest = change
        if self._lowest is None or change.kg <= self._lowest.kg:
            self._lowest = change
        regain = WeightChange(change.kg - self._lowest.kg, self._lowest.last_day, change.last_day)
        self._observe(regain, regain.kg * percent_per_kg >= self.rule.percent - _ROUNDING_PERCENT)

    def start_afresh(self, was_reached: bool) -> None:
        self._lowest = self._latest


_WATCHES: Mapping[str, type[_Watch]] = {
    "missed": _MissedWatch,
    "slow start": _SlowStartWatch,
    "regain": _RegainWatch,
}


class Tracker:
    """One person's episodes. Tell it what happens in date order, in their own day numbers."""

    def __init__(self, rules: Iterable[FollowUpRule], baseline_kg: float | None) -> None:
        self._watches = [_WATCHES[rule.when](rule) for rule in rules]
        self._baseline_kg = baseline_kg
        self._absence = Absence(0, None)
        self._first_weighed: int | None = None
        self._this_week: list[tuple[int, float]] = []
        self._next_attempt = self._failed_since_seen = 0
        self.left_alone_until = 0
        """After the last attempt allowed has failed, the planner adds no call up to this day."""

    @staticmethod
    def after(
        rules: Iterable[FollowUpRule], attendance: Attendance, history: History | None
    ) -> Tracker:
        """A tracker that has been told of all these contacts, and of the history's weigh-ins."""
        tracker = Tracker(rules, history.baseline_kg if history else None)
        events: list[tuple[int, int, bool, Contact | float]] = []
        for contacts, held in ((attendance.missed, False), (attendance.held, True)):
            events += [(contact.day, 2 - contact.core, held, contact) for contact in contacts]
        if history:
            days = history.weighed_days
            weigh_ins = zip(days.tolist(), history.weights_kg[days].tolist(), strict=True)
            events += [(day, 0, True, kg) for day, kg in weigh_ins]
        for day, _, held, event in sorted(events):
            if isinstance(event, Contact):
                tracker.contact(event, held)
            else:
                tracker.weigh_in(day, event)
        return tracker

    def contact(self, contact: Contact, held: bool) -> None:
        """Any extra counts as an attempt, whoever asked for it. A make-up counts as a session."""
        if held:
            self._failed_since_seen = 0
        if contact.core:
            missed, last_came = self._absence
            self._absence = Absence(0, contact.day) if held else Absence(missed + 1, last_came)
            for watch in self._watches:
                watch.end_if_lapsed(contact.day)
                watch.session(self._absence)
        else:
            self._next_attempt = contact.day + WEEK
            # A call about an absence is not the first of a series about weight.
            due = self.due(contact.day)
            is_about_absence = due is not None and due.rule.when == "missed"
            self._failed_since_seen += not held
            if due and not held and due.failed + 1 >= MOST_ATTEMPTS:
                self.left_alone_until = contact.day + _REST_DAYS
            for watch in self._watches:
                watch.attempt(contact.day, held, is_about_absence and watch.rule.when != "missed")

    def weigh_in(self, day: int, kg: float) -> None:
        """A week's readings count by their median, so that one light day is no low point."""
        assert self._baseline_kg is not None
        if self._first_weighed is None:
            self._first_weighed = day
        self._this_week = [*(pair for pair in self._this_week if pair[0] > day - WEEK), (day, kg)]
        if len(self._this_week) > 2:
            kg = median(reading for _, reading in self._this_week)
        change = WeightChange(kg - self._baseline_kg, self._first_weighed, day)
        for watch in self._watches:
            watch.end_if_lapsed(day)
            watch.weigh_in(change, 100 / self._baseline_kg)

    @property
    def has_cause(self) -> bool:
        """Whether any rule's condition is met. If not, nothing is due."""
        return any(watch.cause for watch in self._watches)

    @property
    def is_unreachable(self) -> bool:
        """Whether every attempt allowed has failed since they last came or answered."""
        return self._failed_since_seen >= MOST_ATTEMPTS

    def due(self, day: int) -> FollowUp | None:
        """The follow-up after the records of this day. One contact serves every rule.

        An absence is the reason to give, since an absent person's weights are out of date.
        """
        found = [] if self.is_unreachable else self.episodes(day)
        return min(found, key=lambda due: (due.rule.when != "missed", due.rank), default=None)

    def episodes(self, day: int) -> list[FollowUp]:
        """What each rule whose condition is met asks for."""
        return [
            FollowUp(watch.rule, watch.cause, watch.reached, watch.failed, self._next_attempt)
            for watch in self._watches
            if watch.cause and watch.is_due(day)
        ]
