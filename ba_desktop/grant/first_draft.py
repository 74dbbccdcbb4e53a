"""The grant that a designer starts from."""

from __future__ import annotations

from datetime import date, timedelta
from math import ceil

from ba_desktop.core.months import months_after
from ba_desktop.design.staffing import MONTH_DAYS
from ba_desktop.grant.terms import Grant, HealthInputs, Referrals
from ba_desktop.programme.contact import WEEK
from ba_desktop.programme.programme import MOST_MONEY, Programme

_START_SHARE, _WEEKS_APART, _USUAL_SEATS, _FOLLOW_UPS = 0.3, 6, 15, 3


def first_draft(programme: Programme, today: date) -> Grant:
    """Three years of nearly full classes, from next month's first Monday.

    It has no payer, fee or fixed cost, because only the designer knows those.
    """
    first = months_after(today.replace(day=1), 1)
    filling = (programme.seats or _USUAL_SEATS) / _START_SHARE * MONTH_DAYS / (WEEK * _WEEKS_APART)
    prices = [programme.contacts[rule.contact].cost for rule in programme.rules_in_force]
    return Grant(
        start=first + timedelta(-first.weekday() % WEEK),
        months=36,
        preparation_minutes=30,
        enrolling_minutes=30,
        extras_per_person=min(ceil(_FOLLOW_UPS * min(prices, default=0)), MOST_MONEY),
        enrolment=Referrals(
            referrals_per_month=min(int(filling), 100_000),
            start_share=_START_SHARE,
            class_every_weeks=_WEEKS_APART,
        ),
        health=HealthInputs(),
    )
