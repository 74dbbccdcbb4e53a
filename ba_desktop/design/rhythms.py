"""The schedules that a search tries: an intensive phase, a taper, and maintenance to the end.

Gaps never shrink, so no schedule crowds its contacts before the last weigh-in.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import permutations
from operator import ge
from typing import NamedTuple

from ba_desktop.programme.contact import WEEK, Contact, Timing
from ba_desktop.programme.programme import ContactKind, CoreSeries, Programme

TAPER_GAP, MAINTENANCE_GAPS = 2, (4, 8)
"""In weeks."""
FEWEST_WEEKLY, LEAST_WEEKLY_SHARE = 4, 0.25
"""Of the contacts of a schedule that has a later phase. Each such phase has two or more."""


class Phase(NamedTuple):
    kind: str
    gap_weeks: int
    contacts: int


class Rhythm(NamedTuple):
    """The first contact is in week 0. Each other follows the one before by its phase's gap."""

    phases: tuple[Phase, ...]

    @property
    def timing(self) -> Timing:
        week, contacts = -1, []
        for kind, gap, count in self.phases:
            contacts += [Contact(WEEK * (week + gap * n), kind, True) for n in range(1, count + 1)]
            week += gap * count
        return tuple(contacts)

    @property
    def core(self) -> tuple[CoreSeries, ...]:
        timing = self.timing
        return tuple(
            CoreSeries(contact=kind, weeks=tuple(c.day // WEEK for c in timing if c.kind == kind))
            for kind in dict.fromkeys(phase.kind for phase in self.phases)
        )


def week_count(programme: Programme) -> int:
    """The weeks in which a contact may fall. None does in a last week of only a day or two."""
    return max((programme.days + 4) // WEEK, 1)


def rhythms(programme: Programme, kinds: list[str], weekly: int, step: int = 1) -> Iterator[Rhythm]:
    """Those that begin with so many weekly contacts. The kind changes once at most.

    Tapers are tried at every `step`th length, and at the longest.
    """
    left = week_count(programme) - weekly
    longest, shapes = left // TAPER_GAP, set()
    for taper in {*range(0, longest, step), longest}:
        rest = left - TAPER_GAP * taper
        for last in ((0, 0), *((gap, rest // gap) for gap in MAINTENANCE_GAPS)):
            shapes.add(tuple(part for part in ((1, weekly), (TAPER_GAP, taper), last) if part[1]))
    for shape in sorted(shapes):
        least = max(FEWEST_WEEKLY, LEAST_WEEKLY_SHARE * sum(count for _, count in shape))
        if len(shape) > 1 and (weekly < least or min(count for _, count in shape) < 2):
            continue
        orders = [[kind] * len(shape) for kind in kinds]
        orders += [
            [first] * switch + [second] * (len(shape) - switch)
            for first, second in permutations(kinds, 2)
            for switch in range(1, len(shape))
        ]
        for order in orders:
            yield Rhythm(tuple(Phase(kind, *part) for kind, part in zip(order, shape, strict=True)))


def worthwhile_kinds(programme: Programme, usual_attendance: float) -> list[str]:
    """Without those that another matches in every way, at no more cost."""
    is_timed = programme.capacity.is_limited

    def merits(kind: ContactKind) -> tuple[float, ...]:
        attendance = kind.attendance or usual_attendance
        return -kind.cost, -kind.minutes * is_timed, kind.effect, attendance, kind.seats or 1

    kept: dict[str, ContactKind] = {}
    for name, kind in sorted(programme.contacts.items(), key=lambda p: merits(p[1]), reverse=True):
        rivals = (rival for rival in kept.values() if bool(rival.seats) == bool(kind.seats))
        if not any(all(map(ge, merits(rival), merits(kind))) for rival in rivals):
            kept[name] = kind
    return list(kept)
