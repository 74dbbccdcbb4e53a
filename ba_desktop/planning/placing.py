"""Giving days to wanted extras, one at a time, for as long as money and staff time last."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from ba_desktop.planning.follow_up import FollowUp, Tracker
from ba_desktop.planning.resources import TOLERANCE, SharedResources
from ba_desktop.programme.contact import WEEK, Contact, merged
from ba_desktop.programme.limits import Limits


class Shortage(Enum):
    """Why a wanted extra has no day."""

    MAXIMUM = auto()
    DAYS = auto()
    MONEY = auto()
    STAFF_TIME = auto()


class Placing:
    """Everyone's limits and the shared resources, to which extras are added as pins."""

    def __init__(self, limits: Mapping[str, Limits], resources: SharedResources) -> None:
        self.limits, self._resources = dict(limits), resources
        self.required = dict(resources.required) or {
            id: own.required() or () for id, own in limits.items()
        }
        """By id, the extras that every plan must have, with those that have been placed."""
        self._cost = sum(limits[id].cost_of(timing) for id, timing in self.required.items())
        self._load = resources.load(limits.values(), self.required.values())

    @property
    def resources(self) -> SharedResources:
        return replace(self._resources, required=self.required)

    def place(self, id: str, kind: str, days: Sequence[int]) -> Contact | Shortage:
        """Pin an extra on the first of these days that keeps every rule."""
        limits, resources, before = self.limits[id], self._resources, self.required[id]
        if len(limits.pinned) >= limits.most_visits:
            return Shortage.MAXIMUM
        shortage = Shortage.DAYS
        for contact in (Contact(day, kind) for day in days if limits.has_space(day, limits.pinned)):
            pinned = limits.pinning(merged(limits.pinned, [contact]))
            if (required := pinned.required()) is None:
                continue
            cost = self._cost + limits.cost_of(required) - limits.cost_of(before)
            if cost > resources.money + TOLERANCE:
                return Shortage.MONEY
            old, new = resources.loads(limits, [before, required])
            load = self._load + new - old
            if resources.weekly and (load > resources.room + TOLERANCE).any():
                shortage = Shortage.STAFF_TIME
                continue
            self.limits[id], self.required[id] = pinned, required
            self._cost, self._load = cost, load
            return contact
        return shortage


class FollowUpWeek(NamedTuple):
    """One person's follow-up in the days that are being planned."""

    tracker: Tracker
    yesterday: int
    """The day before the coming week begins."""
    days: Sequence[int]
    """The days of the week on which staff could contact them, in order."""
    last_day: int
    """The end of that week."""
    rebooked_day: int | None = None
    """The day of a call that they have agreed to, however far ahead it is."""
    overdue: Contact | None = None
    """That call, if its day has passed."""


class PlacedFollowUp(NamedTuple):
    follow_up: FollowUp
    outcome: Contact | Shortage


def place_follow_ups(
    placing: Placing, weeks: Mapping[str, FollowUpWeek]
) -> dict[str, PlacedFollowUp]:
    """Place the follow-ups that are due, and return them by id, the most urgent first.

    An extra that is rebooked, or booked for the week, serves as the follow-up. Someone is not yet
    due if the wait after their last attempt leaves no day this week. The planner is kept from
    adding attempts of its own for someone whom the rules have given up on, or will try next week.
    """
    due = {id: f for id, week in weeks.items() if (f := week.tracker.due(week.yesterday))}
    placed = {}
    for id in sorted(due, key=lambda id: due[id].rank):
        follow_up, week, limits = due[id], weeks[id], placing.limits[id]
        pins = (p for p in limits.pinned if p.day <= week.last_day or p.day == week.rebooked_day)
        days = [day for day in week.days if day >= follow_up.first_day]
        if booked := week.overdue or next(pins, None):
            placed[id] = PlacedFollowUp(follow_up, booked)
        elif days or follow_up.first_day <= week.yesterday + 1:
            placed[id] = PlacedFollowUp(follow_up, placing.place(id, follow_up.rule.contact, days))
    for id, week in weeks.items():
        limits = placing.limits[id]
        if week.tracker.is_unreachable:
            placing.limits[id] = replace(limits, most_visits=len(placing.required[id]))
        elif len(placing.required[id]) == len(limits.pinned):
            until = week.last_day + WEEK if id in due else week.tracker.left_alone_until
            if until > week.yesterday:
                later = tuple(day for day in limits.open_days if day > until)
                placing.limits[id] = replace(limits, open_days=later)
    return placed
