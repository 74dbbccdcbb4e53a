"""Simulated people who start together, taken through their sessions and extras week by week."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from ba_desktop.core.arrays import Bools, Floats, Ints
from ba_desktop.models.calibrated.cohort import CalibratedCohort, CalibratedPaths
from ba_desktop.planning.follow_up import Tracker
from ba_desktop.planning.resources import TOLERANCE, WeeklyLimit
from ba_desktop.programme.contact import DAYS_AFTER_SESSION, WEEK, Contact
from ba_desktop.programme.programme import Programme


class SimulatedSessions(NamedTuple):
    """What a clinic would record, as people by the curriculum's sessions."""

    came: Bools
    loss_percent: Floats
    """Since their first weigh-in. It is NaN for a session that they missed."""


def staffed_days(programme: Programme) -> range:
    """The days on which a simulated clinic has extras: one in each week."""
    return range(DAYS_AFTER_SESSION if programme.core else 0, programme.days, WEEK)


class SimulatedWeeks:
    """Call `hold_sessions` for each day of `staffed_days` in turn, and then offer its extras.

    Extras keep the programme's rules, the `money`, and the `weekly` limits of the people's
    `coaches`. A missed one takes staff time, and costs nothing.
    """

    def __init__(
        self,
        cohort: CalibratedCohort,
        programme: Programme,
        money: float = inf,
        weekly: Sequence[WeeklyLimit] = (),
        coaches: Sequence[str] = (),
    ) -> None:
        self.money, self._programme, self._cohort = money, programme, cohort
        self._run, self._weekly, self._coaches = cohort.begin(), weekly, coaches
        self._sessions, self._sessions_held = programme.core_contacts, 0
        self._baseline_kg, self._room = cohort.baseline_kg, list[float]()
        people, rules = len(self._baseline_kg), programme.rules_in_force
        self._trackers = [Tracker(rules, kg) for kg in self._baseline_kg.tolist()] if rules else []
        for tracker, kg in zip(self._trackers, self._baseline_kg.tolist(), strict=False):
            tracker.weigh_in(0, kg)
        self._given, self._attempts = np.zeros((2, people), dtype=int)
        self._free_from = np.full(people, max(programme.run_in_days, 1))
        shape = people, len(self._sessions)
        self.records = SimulatedSessions(np.zeros(shape, dtype=bool), np.full(shape, np.nan))

    def hold_sessions(self, up_to_day: int) -> None:
        everyone = np.arange(len(self._given))
        for place, session in enumerate(self._sessions[self._sessions_held :], self._sessions_held):
            if session.day > up_to_day:
                break
            came, readings_kg = self._offer(session, everyone)
            self.records.came[:, place], self._sessions_held = came, place + 1
            losses = 100 * (1 - readings_kg / self._baseline_kg)
            self.records.loss_percent[came, place] = losses[came]
        week = up_to_day // WEEK
        self._room = [limit.most - limit.taken[week : week + 1].sum() for limit in self._weekly]

    def follow_up(self, day: int) -> None:
        """Offer what the rules ask for, the most urgent first."""
        watched = (person for person, tracker in enumerate(self._trackers) if tracker.has_cause)
        due = {person: found for person in watched if (found := self._trackers[person].due(day))}
        in_order = sorted(due, key=lambda person: due[person].rank)
        self.offer_extras(day, ((person, due[person].rule.contact) for person in in_order))

    def offer_in_turn(self, day: int, kind: str, wanted: int) -> int:
        """Try those with the fewest attempts until `wanted` are held. Return the number held."""
        held, waiting = 0, np.argsort(self._attempts, kind="stable")
        waiting = waiting[self._is_free(day)[waiting]].tolist()
        while held < wanted and waiting:
            batch, waiting = waiting[: wanted - held], waiting[wanted - held :]
            held += self.offer_extras(day, ((person, kind) for person in batch))
        return held

    def offer_extras(self, day: int, wanted: Iterable[tuple[int, str]]) -> int:
        """Offer each person that type of extra, if it is allowed. Return the number held."""
        kinds, is_free = self._programme.contacts, self._is_free(day)
        by_kind: dict[str, list[int]] = {}
        for person, kind in wanted:
            is_affordable = kinds[kind].cost <= self.money + TOLERANCE
            if is_free[person] and is_affordable and self._take_staff_time(person, kind):
                self.money -= kinds[kind].cost
                by_kind.setdefault(kind, []).append(person)
        held = 0
        for kind, listed in by_kind.items():
            people = np.array(listed)
            came, _ = self._offer(Contact(day, kind), people)
            self.money += kinds[kind].cost * np.sum(~came)
            self._attempts[people] += 1
            self._given[people] += came
            self._free_from[people] = day + np.where(came, self._programme.extras.spacing_days, 1)
            held += int(came.sum())
        return held

    def paths(self, days: int) -> CalibratedPaths:
        """What happened over so many days, with any sessions that were still to be held."""
        self.hold_sessions(days - 1)
        return self._run.paths(np.full((days, len(self._given)), np.nan))

    def _is_free(self, day: int) -> Bools:
        return (self._given < self._programme.extras.most_per_person) & (self._free_from <= day)

    def _take_staff_time(self, person: int, kind: str) -> bool:
        if not self._weekly:
            return True
        coach = self._coaches[person]
        left = [
            (room, limit.amounts[kind] if limit.coach in (None, coach) else 0)
            for room, limit in zip(self._room, self._weekly, strict=True)
        ]
        if any(amount > max(room, 0) + TOLERANCE for room, amount in left):
            return False
        self._room = [room - amount for room, amount in left]
        return True

    def _offer(self, contact: Contact, people: Ints) -> tuple[Bools, Floats]:
        """Whether each of these people has the contact, and what the scale shows for them."""
        held, readings_kg = self._run.offer(contact, people), self._run.readings_kg(contact.day)
        if self._trackers:
            is_weighed = contact.day > 0 and self._cohort.transitions.has_weigh_in(contact)
            each = zip(people.tolist(), held.tolist(), readings_kg[people].tolist(), strict=True)
            for person, came, kg in each:
                if came and is_weighed:
                    self._trackers[person].weigh_in(contact.day, kg)
                self._trackers[person].contact(contact, came)
        return held, readings_kg[people]
