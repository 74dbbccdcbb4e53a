"""A small programme in its sixth week, planned once for all the tests that only read it."""

from datetime import timedelta
from functools import cache

from ba_desktop.clinic.plan import plan
from tests import people

DAYS = 40
AS_OF = people.MONDAY + timedelta(DAYS - 1)
HELD = 12
"""Each of the six has had a visit on days 14 and 28."""


def monday(weeks_ahead):
    """0 is the first Monday that can be planned."""
    return people.MONDAY + timedelta(42 + 7 * weeks_ahead)


@cache
def schedule():
    return plan(people.project(6, DAYS).with_settings(visit_budget=HELD + 10))


def replanned(project):
    return plan(project, previous=schedule())


def most_visited():
    return max(schedule().outlooks, key=lambda outlook: len(outlook.visits))
