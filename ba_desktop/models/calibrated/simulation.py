"""Simulated people going through a programme, one week and one contact at a time."""

from __future__ import annotations

import numpy as np

from ba_desktop.core.arrays import Bools, Floats, Ints
from ba_desktop.models.calibrated import progress
from ba_desktop.models.calibrated.traits import pick
from ba_desktop.models.calibrated.transitions import Transitions
from ba_desktop.programme.contact import Contact


class Simulation:
    """Everyone is in the same week of their own programme, whatever date each began it on."""

    def __init__(
        self,
        transitions: Transitions,
        types: Ints,
        states: Ints,
        start: Floats,
        weekly_draws: Floats,
        week: int = 0,
    ) -> None:
        """`start` is everyone's progress in `week`. The draws are uniform, as weeks by people."""
        self._transitions, self._types, self._draws = transitions, types, weekly_draws
        self._changes = progress.weekly_changes(transitions.parameters, len(weekly_draws))
        self._week = week
        self.states = np.zeros(weekly_draws.shape, dtype=int)
        """Weeks by people, after each week's contacts."""
        self.progress = np.zeros((*weekly_draws.shape, progress.SIZE))
        self.states[week], self.progress[week] = states, start

    def advance_to(self, day: int) -> None:
        """Go on to the week in which a contact on this day counts."""
        for week in range(self._week, progress.week_of(day)):
            chances = self._transitions.weekly[self._types, self.states[week]]
            self.states[week + 1] = pick(chances, self._draws[week + 1])
            self.progress[week + 1] = self.progress[week] @ self._changes[week]
            self._week = week + 1

    def offer(self, contact: Contact, people: Ints, draws: Floats) -> Bools:
        """Whether each of these people has the contact, given a uniform draw for each.

        Contacts must be offered in date order.
        """
        self.advance_to(contact.day)
        transitions = self._transitions
        outcome = transitions.outcome(transitions.role(contact))
        states, moved = self.states[self._week], self.progress[self._week]
        below = np.cumsum(outcome.held[self._types[people], states[people]], axis=1)
        held = draws < below[:, -1]
        seen = people[held]
        states[seen] = np.sum(below[held] <= draws[held, None], axis=1)
        moved[seen] = progress.after_contacts(moved[seen], outcome.effect, transitions.parameters)
        return held

    def loss_on(self, day: int) -> Floats:
        """Everyone's loss on that morning, in percent for each kcal of β."""
        self.advance_to(day)
        return progress.loss_on(self.progress[progress.week_of(day)], day)
