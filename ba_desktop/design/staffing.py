"""A design's classes and coaches, and the ledger of what it offers them."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import date, timedelta
from typing import NamedTuple

from ba_desktop.planning.resources import TOLERANCE, weekly_limits
from ba_desktop.programme.contact import Contact, Timing
from ba_desktop.programme.ledger import Ledger, Stage, contact_entries, enrolment, session_entries
from ba_desktop.programme.programme import Programme

FIRST_DAY = date(2024, 1, 1)
"""A design has no dates of its own, so its ledger begins on this Monday."""
MONTH_DAYS = 365.25 / 12


class Caseload(NamedTuple):
    """Simulated people who start together and share a coach. With group sessions, a class."""

    coach: str
    members: range
    start_day: int = 0
    """Counted from `FIRST_DAY`."""

    @property
    def start(self) -> date:
        return FIRST_DAY + timedelta(self.start_day)


def class_size(programme: Programme, core: Timing) -> int | None:
    """As large as the smallest kind of group in the core allows, or None if it has no group."""
    seats = (programme.contacts[kind].seats for kind in {contact.kind for contact in core})
    return min(filter(None, seats), default=None)


def class_count(programme: Programme, people: int, core: Timing | None = None) -> int:
    size = class_size(programme, programme.core_contacts if core is None else core)
    return -(-people // size) if size else 0


def caseload_size(programme: Programme, people: int, core: Timing) -> int:
    """A coach has one class. With no classes, a coach has as many people as their time allows."""
    if size := class_size(programme, core):
        return min(size, people)
    most = programme.capacity.weekly_minutes_per_coach
    if most is None:
        return people
    each = core_ledger(programme, 1, core)
    busiest = max(each.totals(lambda entry: entry.day, each.minutes_of).values(), default=0)
    return min(max(int(most / busiest + TOLERANCE), 1), people) if busiest else people


def caseloads(programme: Programme, people: int) -> list[Caseload]:
    """For people who all start together."""
    size = caseload_size(programme, people, programme.core_contacts)
    return [
        Caseload(f"Coach {number}", range(first, min(first + size, people)))
        for number, first in enumerate(range(0, people, size), start=1)
    ]


def design_ledger(programme: Programme, people: int, held: Mapping[Contact, float]) -> Ledger:
    """For people who start together, of whom a share has each contact. A class meets regardless."""
    core, eve = tuple(contact for contact in held if contact.core), FIRST_DAY - timedelta(1)
    sessions = ((FIRST_DAY + timedelta(contact.day), contact.kind) for contact in core)
    attending = ((contact, people * share) for contact, share in held.items())
    entries = (
        *session_entries(programme, sessions, "", eve, class_count(programme, people, core)),
        *contact_entries(programme, FIRST_DAY, "", attending, Stage.DUE),
    )
    return Ledger(programme, entries, (enrolment(FIRST_DAY, eve, people),))


def core_ledger(programme: Programme, people: int, core: Timing | None = None) -> Ledger:
    """If everyone attends the whole core, which a clinic must be able to pay for and staff."""
    core = programme.core_contacts if core is None else core
    return design_ledger(programme, people, dict.fromkeys(core, 1.0))


def fits_capacity(programme: Programme, people: int, core: Timing | None = None) -> bool:
    """Whether all staff together, and each coach, could hold the whole core in every week."""
    if not programme.capacity.is_limited:
        return True
    core = programme.core_contacts if core is None else core
    together = weekly_limits(core_ledger(programme, people, core), FIRST_DAY)
    one_coach = core_ledger(programme, caseload_size(programme, people, core), core)
    limits = (
        *(limit for limit in together if limit.coach is None),
        *weekly_limits(one_coach, FIRST_DAY),
    )
    return all(limit.taken.max() <= limit.most + TOLERANCE for limit in limits)


def with_share_of_staff(programme: Programme, size: int, people: int) -> Programme:
    """The programme with the staff's time that `size` of its people would have.

    Each week's limit covers their own core at its busiest, and their share of what is spare then.
    """
    capacity, core = programme.capacity, programme.core_contacts
    own, whole = (weekly_limits(core_ledger(programme, n), FIRST_DAY) for n in (size, people))
    changes = {}
    for limit, everyone in zip(own, whole, strict=True):
        if limit.coach is None:
            name = "weekly_minutes" if limit.unit == "minute" else "weekly_contacts"
            changes[name] = limit.taken.max() + size / people * (limit.most - everyone.taken.max())
    if capacity.weekly_minutes_per_coach is not None:
        caseload = caseload_size(programme, people, core)
        changes["weekly_minutes_per_coach"] = capacity.weekly_minutes_per_coach * min(
            size / caseload, 1
        )
    return programme.model_copy(update={"capacity": capacity.model_copy(update=changes)})
