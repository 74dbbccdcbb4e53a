"""A contact between the programme and a participant: a class, a visit or a call."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

WEEK, YEAR = 7, 365
DAYS_AFTER_SESSION = 3
"""Beside a curriculum, extras usually fall this long after the weekday of its sessions."""
VISIT = "visit"
"""The one kind of contact in a programme that names no kinds of its own."""


class Contact(NamedTuple):
    day: int
    """Counted from the participant's own day 0."""
    kind: str = VISIT
    core: bool = False
    """Whether it belongs to the curriculum that everyone is offered. Otherwise it is an extra."""


Timing = tuple[Contact, ...]
"""Some of one person's contacts, in order."""


def on_days(days: Iterable[int], kind: str = VISIT) -> Timing:
    return tuple(Contact(int(day), kind) for day in sorted(days))


def days_of(contacts: Iterable[Contact]) -> tuple[int, ...]:
    return tuple(contact.day for contact in contacts)


def extras_of(contacts: Iterable[Contact]) -> Timing:
    return tuple(contact for contact in contacts if not contact.core)


def merged(*timings: Iterable[Contact]) -> Timing:
    return tuple(sorted(contact for timing in timings for contact in timing))
