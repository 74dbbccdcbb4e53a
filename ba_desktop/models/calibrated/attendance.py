"""Who still attends, from the register and from silence: a hidden Markov model's forward pass."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from ba_desktop.core.arrays import Floats
from ba_desktop.models.calibrated.expectation import Position
from ba_desktop.models.calibrated.progress import week_of
from ba_desktop.models.calibrated.traits import TYPE_BAND, TYPES, sum_by_band
from ba_desktop.models.calibrated.transitions import (
    HOME_WEIGHING,
    MOST_HOME_WEIGHING,
    STATES,
    ContactRole,
    Transitions,
)
from ba_desktop.programme.contact import WEEK, days_of
from ba_desktop.programme.history import History

ATTENDANCE_SD, DROPOUT_SD = 0.5, 0.45
"""The sds between programmes of the log odds of attending, and of the log of weekly dropout."""
_USUAL_WEEKS, _FEWEST_USUAL_WEEKS = 8, 4
"""Someone's usual rate of weighing at home is measured over this many weeks."""
_NUDGE, _MOST_STEPS = 0.02, 12


class _Mark(Enum):
    """In the order of the fields of `Attendance`."""

    HELD = auto()
    MISSED = auto()
    UNMARKED = auto()


class _Week(NamedTuple):
    """What the records show of one person's week."""

    is_first: bool
    marks: tuple[tuple[ContactRole, _Mark], ...]
    weighed_at_home: bool
    silent_despite: float
    """Their usual rate of weighing at home, if they were silent for the whole week, or else 0."""


class FilteredAttendance(NamedTuple):
    log_likelihoods: Floats
    """People by bands of β: the log of the chance of their record."""
    states: Floats
    """People by types by states: the chance of each now, given the band."""


class AttendanceRecords:
    """A cohort's records, coded once so that they can be filtered under many transitions."""

    def __init__(self, histories: Sequence[History], transitions: Transitions) -> None:
        self._expected = transitions
        people = [_weeks_of(history, transitions) for history in histories]
        self.home_weighing = [rate for _, rate in people]
        """The share of weeks in which each person usually weighs at home."""
        codes: dict[_Week, int] = {}
        # The last code, −1, is for the weeks that a person has not come to yet.
        self._codes = np.full((max(len(weeks) for weeks, _ in people), len(people)), -1)
        for person, (weeks, _) in enumerate(people):
            self._codes[: len(weeks), person] = [codes.setdefault(w, len(codes)) for w in weeks]
        self._weeks = list(codes)

    def filter(self, transitions: Transitions) -> FilteredAttendance:
        unchanged = np.broadcast_to(np.eye(STATES), (TYPES, STATES, STATES))
        matrices = [_matrix(week, transitions, unchanged) for week in self._weeks]
        # With people along the last axis, each step is a few long vector operations.
        table = np.stack([*matrices, unchanged], axis=-1)
        people = self._codes.shape[1]
        states = np.repeat(Position.on_joining(transitions).states[..., None], people, axis=-1)
        log_likelihoods = np.zeros(sum_by_band(states[:, 0]).shape)
        for codes in self._codes:
            states = np.einsum("tsp,tsup->tup", states, table.take(codes, axis=-1))
            chances = sum_by_band(states.sum(axis=1)) + 1e-300
            states /= chances[TYPE_BAND, None]
            log_likelihoods += np.log(chances)
        return FilteredAttendance(log_likelihoods.T, np.moveaxis(states, -1, 0))

    def learn(self, band_shares: Floats) -> Transitions:
        """The cohort's most probable attendance and dropout.

        `band_shares` is what the weigh-ins alone say of each person's β, as people by bands.
        """
        expected = self._expected
        usual = expected.parameters.with_dropout_of(expected.programme.setting)

        def with_scores(scores: Floats) -> Transitions:
            dropout = usual.weekly_dropout * float(np.exp(DROPOUT_SD * scores[1]))
            parameters = replace(usual, weekly_dropout=dropout)
            return Transitions(expected.programme, parameters, ATTENDANCE_SD * float(scores[0]))

        def misfit(scores: Floats) -> float:
            logs = self.filter(with_scores(scores)).log_likelihoods + np.log(band_shares + 1e-300)
            total = np.logaddexp.reduce(logs, axis=1).sum() - scores @ scores / 2
            return float(-total / len(band_shares))

        return with_scores(_minimum(misfit).round(3))


def _minimum(misfit: Callable[[Floats], float]) -> Floats:
    """The two scores with the least misfit, by Newton's method with finite differences.

    Importing `scipy.optimize` would take longer than this does, at every start of `ba`.
    """
    scores, nudges = np.zeros(2), _NUDGE * np.eye(2)
    least = misfit(scores)
    for _ in range(_MOST_STEPS):
        above, below = (np.array([misfit(scores + s * n) for n in nudges]) for s in (1, -1))
        cross = misfit(scores + _NUDGE) - above.sum() + least
        curvature = (np.diag(above + below - 2 * least) + cross * (1 - np.eye(2))) / _NUDGE**2
        sizes, directions = np.linalg.eigh(curvature)
        slopes = (above - below) / (2 * _NUDGE) @ directions
        step = directions @ np.clip(-slopes / np.maximum(np.abs(sizes), 1e-9), -3, 3)
        while np.abs(step).max() > _NUDGE and (tried := misfit(scores + step)) >= least:
            step /= 2
        if np.abs(step).max() <= _NUDGE:
            return scores + step
        scores, least = scores + step, tried
    return scores


def _matrix(week: _Week, transitions: Transitions, unchanged: Floats) -> Floats:
    matrix = unchanged if week.is_first else transitions.weekly
    for role, mark in week.marks:
        outcome = transitions.outcome(role)
        if mark is _Mark.UNMARKED:
            matrix = matrix @ outcome.either
        else:
            matrix = matrix @ (outcome.held if mark is _Mark.HELD else outcome.missed)
    if week.weighed_at_home:
        return matrix * HOME_WEIGHING
    return matrix * (1 - week.silent_despite * HOME_WEIGHING)


def _weeks_of(history: History, transitions: Transitions) -> tuple[list[_Week], float]:
    """Someone's weeks up to yesterday's, and their usual rate of weighing at home.

    That rate is measured just before they were last seen, and only later silence counts. So
    someone who gave up weighing, and still comes, is not thought to have left.
    """
    yesterday = history.today - 1
    marks: list[list[tuple[ContactRole, _Mark]]] = [[] for _ in range(week_of(yesterday) + 1)]
    marked = [
        (contact, mark)
        for contacts, mark in zip(history.attendance, _Mark, strict=True)
        for contact in contacts
        if contact.day <= yesterday
    ]
    for contact, mark in sorted(marked, key=lambda pair: pair[0]):
        marks[week_of(contact.day)].append((transitions.role(contact), mark))

    home_days = set(history.weighed_days[1:].tolist()) - {contact.day for contact, _ in marked}
    at_home = {week_of(day) for day in home_days}
    last_seen = week_of(max(days_of(history.attendance.held), default=0))
    if last_seen < _FEWEST_USUAL_WEEKS:
        last_seen = max([last_seen, *at_home])
    usual_weeks = range(max(last_seen - _USUAL_WEEKS, 0) + 1, last_seen + 1)
    rate = sum(week in at_home for week in usual_weeks) / (len(usual_weeks) + 1)
    rate = min(round(rate, 1), MOST_HOME_WEIGHING)

    weeks = []
    for week, own in enumerate(marks):
        is_silent = last_seen < week <= yesterday // WEEK and week not in at_home
        weeks.append(_Week(week == 0, tuple(own), week in at_home, rate if is_silent else 0.0))
    return weeks, rate
