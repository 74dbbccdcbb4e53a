"""The exact mean of everything that may happen to someone, under the contacts offered.

Moments are an array of types by states by progress: the chance of that type and state, given the
band of β, times the mean progress of those in it. Each week and each contact multiplies them by a
matrix, which is built from the transitions and from the changes in progress.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ba_desktop.core.arrays import Floats, Ints
from ba_desktop.models.calibrated import progress
from ba_desktop.models.calibrated.progress import CHANCE, SIZE, week_of
from ba_desktop.models.calibrated.traits import HABITS_OF_ATTENDING, TYPES, sum_by_band
from ba_desktop.models.calibrated.transitions import (
    ATTENDING,
    HOME_WEIGHING,
    LEFT,
    STATES,
    ContactRole,
    Transitions,
)
from ba_desktop.programme.contact import WEEK, Contact, Timing, days_of

_FLAT = STATES * SIZE
_STAYED_OR_LEFT = np.eye(2)[(np.arange(STATES) == LEFT).astype(int)].T


class Position(NamedTuple):
    """Where someone stands in a week, after the contacts that are already past."""

    week: int
    states: Floats
    """Types by states: the chance of each, given the band of β."""
    progress: Floats

    @staticmethod
    def on_joining(transitions: Transitions) -> Position:
        states = np.zeros((TYPES, STATES))
        states[:, ATTENDING] = 1 / HABITS_OF_ATTENDING
        return Position(0, states, progress.on_joining(transitions.parameters))

    @property
    def flat_moments(self) -> Floats:
        return (self.states[:, :, None] * self.progress).reshape(TYPES, 1, _FLAT)


class Cases(NamedTuple):
    """Things that may happen, of which one will. The last axes run over the cases and the bands."""

    chances: Floats
    losses: Floats
    """The mean loss in that case, in percent for each kcal of β."""

    @staticmethod
    def of(moments: Floats, days: Ints | int) -> Cases:
        """From moments of types by cases by progress, each in the `week_of` its day."""
        by_band = sum_by_band(moments).transpose(*range(1, moments.ndim - 1), 0, -1)
        chances = by_band[..., CHANCE]
        losses = progress.loss_on(by_band, np.asarray(days)[..., None])
        return Cases(chances, losses / np.maximum(chances, 1e-300))


class Expectations:
    """The matrices of one programme, for weeks up to that of `last_day`."""

    def __init__(self, transitions: Transitions, last_day: int) -> None:
        self.transitions = transitions
        changes = progress.weekly_changes(transitions.parameters, week_of(last_day))
        self._weeks = list(_combined(transitions.weekly, changes[:, None]))
        self._end_day = transitions.programme.days
        self._contacts: dict[ContactRole, tuple[Floats, Floats]] = {}

    def at_end(self, start: Position, timings: Sequence[Timing], days: Ints | int) -> Cases:
        """Whether they have stayed or left by a day, and their loss then, under each timing.

        `days` has one day for all the timings, or one for each.
        """
        days = np.broadcast_to(days, len(timings))
        return Cases.of(_STAYED_OR_LEFT @ self._moments_on(start, timings, days), days[:, None])

    def kept_off(self, start: Position, timings: Sequence[Timing]) -> Floats:
        """The loss in percent-years, to a year after the programme, as timings by bands."""
        moments = self._moments_on(start, timings, np.full(len(timings), self._end_day))
        return sum_by_band(moments.sum(axis=2) @ self._kept_off).T

    @cached_property
    def _kept_off(self) -> Floats:
        return progress.kept_off(self.transitions.parameters, self._end_day)

    def _moments_on(self, start: Position, timings: Sequence[Timing], days: Ints) -> Floats:
        """Types by timings by states by progress, on each timing's day."""
        rows: dict[Contact, list[int]] = defaultdict(list)
        for row, timing in enumerate(timings):
            for contact in timing:
                rows[contact].append(row)
        due, last_weeks = _by_week(rows, start.week), np.maximum(week_of(days), start.week)
        ending = {week: last_weeks == week for week in set(last_weeks.tolist())}
        moments = np.repeat(start.flat_moments, len(timings), axis=1)
        final = np.empty_like(moments)
        for week in range(start.week, max(ending) + 1):
            if week > start.week:
                moments = moments @ self._weeks[week - 1]
            for contact in due.get(week, ()):
                offered, matrix = rows[contact], self._matrices(contact)[1]
                if len(offered) == len(timings):
                    moments = moments @ matrix
                else:
                    moments[:, offered] = moments[:, offered] @ matrix
            if week in ending:
                final[:, ending[week]] = moments[:, ending[week]]
        return final.reshape(TYPES, -1, STATES, SIZE)

    def gains(self, start: Position, contacts: Timing, candidates: Sequence[Contact]) -> Floats:
        """What each candidate would add to the `kept_off` of `contacts`, as candidates by bands.

        One pass forwards gives the moments before each, and one backwards what they are worth.
        """
        due, matrices, order = _by_week(contacts, start.week), [], []
        for week in range(start.week, max(week_of(self._end_day), start.week) + 1):
            if week > start.week:
                matrices.append(self._weeks[week - 1])
                order.append(WEEK * (week - 1) + 1)
            for contact in due.get(week, ()):
                matrices.append(self._matrices(contact)[1])
                order.append(contact.day)
        moments = [start.flat_moments]
        worths = [np.tile(self._kept_off, (TYPES, STATES))[:, :, None]]
        for forwards, backwards in zip(matrices, reversed(matrices), strict=True):
            moments.append(moments[-1] @ forwards)
            worths.append(backwards @ worths[-1])

        places = np.searchsorted(order, days_of(candidates), side="right")
        before, worth = np.array(moments)[places], np.array(worths[::-1])[places]
        roles = [self.transitions.role(contact) for contact in candidates]
        gains = np.empty((len(candidates), TYPES))
        for role, example in dict(zip(roles, candidates, strict=True)).items():
            own = [other == role for other in roles]
            change = before[own] @ self._matrices(example)[1] - before[own]
            gains[own] = (change @ worth[own])[:, :, 0, 0]
        return sum_by_band(gains.T).T

    def course(self, start: Position, contacts: Timing, last_day: int) -> Course:
        """Week by week up to that of `last_day`, under these contacts."""
        last_week = max(week_of(last_day), start.week)
        due, moments = _by_week(contacts, start.week), start.flat_moments
        in_order, weekly, held = [], [], [np.empty((TYPES, 0, _FLAT))]
        for week in range(start.week, last_week + 1):
            if week > start.week:
                moments = moments @ self._weeks[week - 1]
            for contact in due.get(week, ()):
                if_held, either = self._matrices(contact)
                in_order.append(contact)
                held.append(moments @ if_held)
                moments = moments @ either
            weekly.append(moments)
        return Course(
            self.transitions,
            start.week,
            tuple(in_order),
            np.concatenate(weekly, axis=1).reshape(TYPES, -1, STATES, SIZE),
            np.concatenate(held, axis=1).reshape(TYPES, -1, STATES, SIZE),
        )

    def _matrices(self, contact: Contact) -> tuple[Floats, Floats]:
        """The matrix for this contact being held, and the one for it being held or missed."""
        role = self.transitions.role(contact)
        if role not in self._contacts:
            outcome, unchanged = self.transitions.outcome(role), np.eye(SIZE)
            change = progress.after_contacts(unchanged, outcome.effect, self.transitions.parameters)
            held = _combined(outcome.held, change)
            self._contacts[role] = held, held + _combined(outcome.missed, unchanged)
        return self._contacts[role]


@dataclass(frozen=True, eq=False)
class Course:
    """One person's moments under one timing."""

    transitions: Transitions
    first_week: int
    contacts: Timing
    """In date order."""
    weekly: Floats
    """Types by weeks by states by progress, after each week's contacts."""
    if_held: Floats
    """The same by contacts: just after each, counting only the times that it is held."""

    @property
    def chances_held(self) -> Floats:
        """Contacts by bands."""
        return sum_by_band(self.if_held[..., CHANCE].sum(axis=-1)).T

    def on(self, days: Ints) -> Cases:
        """Whether they have stayed or left by each of these days, and their loss then."""
        moments = _STAYED_OR_LEFT @ self.weekly
        return Cases.of(moments[:, week_of(days) - self.first_week], days[:, None])

    def last_weigh_in(self, home_weighing: float, end_day: int) -> tuple[Ints, Cases]:
        """The days on which they may next be weighed, and the case that each is the last.

        The chances leave out that of never being weighed again. `home_weighing` is the share of
        weeks in which they usually weigh at home.
        """
        transitions, at_home = self.transitions, home_weighing * HOME_WEIGHING
        places = _by_week(self.contacts, self.first_week)
        place = len(self.contacts)
        days, moments = [], [np.empty((TYPES, 0, SIZE))]
        never_again = np.ones((TYPES, STATES, 1))
        for week in range(self.first_week + self.weekly.shape[1] - 1, self.first_week - 1, -1):
            is_due = WEEK * (week - 1) < end_day
            if home_weighing and is_due and week > self.first_week:
                days.append(min(WEEK * week, end_day))
                is_last = never_again.mT * at_home
                moments.append(is_last @ self.weekly[:, week - self.first_week])
                never_again = never_again * (1 - at_home[:, None])
            for contact in reversed(places.get(week, ())):
                place -= 1
                outcome = transitions.outcome(transitions.role(contact))
                if contact.day and transitions.has_weigh_in(contact):
                    days.append(contact.day)
                    moments.append(never_again.mT @ self.if_held[:, place])
                    never_again = outcome.missed @ never_again
                else:
                    never_again = outcome.either @ never_again
            never_again = transitions.weekly @ never_again
        weigh_days = np.array(days, dtype=int)
        return weigh_days, Cases.of(np.concatenate(moments, axis=1), weigh_days)


def _by_week(contacts: Iterable[Contact], first_week: int) -> dict[int, list[Contact]]:
    due: dict[int, list[Contact]] = {}
    for contact in sorted(contacts):
        due.setdefault(max(week_of(contact.day), first_week), []).append(contact)
    return due


def _combined(states: Floats, changes: Floats) -> Floats:
    """The matrix that changes state and progress together: their Kronecker product, by type."""
    by_state = np.repeat(np.repeat(states, SIZE, axis=-1), SIZE, axis=-2)
    return by_state * np.tile(changes, (STATES, STATES))
