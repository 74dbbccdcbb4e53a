"""What a designer should put right, or know, before sending a proposal."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import timedelta
from typing import NamedTuple

import numpy as np

from ba_desktop.core.words import count, long_date
from ba_desktop.design import wording as words
from ba_desktop.design.staffing import fits_capacity
from ba_desktop.grant.delivery import Delivery
from ba_desktop.grant.intake import GrantIntake
from ba_desktop.planning.resources import TOLERANCE
from ba_desktop.programme.programme import Capacity


class Caution(NamedTuple):
    fact: str
    """The proposal states this too."""
    advice: str = ""
    """This is for the designer alone."""


def delivery_cautions(delivery: Delivery) -> list[Caution]:
    return [*_of_staff(delivery), *_of_seats(delivery.intake), *_of_extras(delivery)]


def _of_staff(delivery: Delivery) -> Iterator[Caution]:
    intake, weekly, available = delivery.intake, delivery.weekly_hours, delivery.available_hours
    if available is not None and (over := np.sum(weekly > available + TOLERANCE)):
        busiest = intake.grant.start + timedelta(weeks=int(weekly.argmax()))
        yield Caution(
            f"The coaches have {available:g} hours a week, which is too few in "
            f"{count(int(over), 'week')}. The week of {long_date(busiest)} needs "
            f"{weekly.max():.1f} hours.",
            "Add staff time, or open classes less often.",
        )
    minutes = intake.programme.capacity.weekly_minutes_per_coach
    for_one_coach = intake.programme.changed(capacity=Capacity(weekly_minutes_per_coach=minutes))
    if not fits_capacity(for_one_coach, 1):
        yield Caution(
            f"A week's sessions take longer than the {minutes:g} minutes that each coach has.",
            "Raise that limit in the programme.",
        )


def _of_seats(intake: GrantIntake) -> Iterator[Caution]:
    if (waiting := round(intake.waiting[-1])) >= 1:
        yield Caution(
            f"{count(waiting, 'person', 'people')} will still be waiting for a seat when the last "
            "class opens, and people who wait for months are less likely to start.",
            "Open classes more often, or add seats.",
        )
    if (seats := intake.programme.seats) and intake.class_size < seats / 2:
        yield Caution(
            f"Each class starts with about {intake.class_size:.0f} of its {seats} seats taken.",
            "Opening classes less often would lower the cost for each person.",
        )


def _of_extras(delivery: Delivery) -> Iterator[Caution]:
    money, programme = delivery.intake.grant.extras_per_person, delivery.intake.programme
    price = min((programme.contacts[kind].cost for kind in programme.extra_kinds), default=0)
    least, has_extras = programme.extras.least_per_person, delivery.participants.sessions.extras
    if least * price > money + TOLERANCE:
        yield Caution(
            f"The programme promises everyone {count(least, 'extra call or visit', 'extras')}, "
            "and the budget does not cover that.",
            f"Raise the money for extras to {words.money(programme, least * price)} a person.",
        )
    elif money and not has_extras:
        yield Caution(
            "The money for extra calls and visits is not spent.",
            "Allow a type of extra in the programme, and check that each coach has time for it.",
        )
    elif programme.rules_in_force and not has_extras:
        yield Caution(
            "There is no money for follow-up, so none is made.",
            "Add money for extra calls and visits, or remove the programme's follow-up rules.",
        )
