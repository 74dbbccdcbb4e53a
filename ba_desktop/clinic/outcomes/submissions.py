"""Which classes a submission to the CDC judges. One is due every six months."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date

from ba_desktop.core.months import months_after
from ba_desktop.core.words import long_date

MONTHS_APART = 6
_LEAST_MONTHS = 12


def starts_covered(due: date) -> tuple[date, date]:
    """The earliest and the latest day on which a class that it judges can have begun."""
    return months_after(due, -_LEAST_MONTHS - MONTHS_APART), months_after(due, -_LEAST_MONTHS)


def covers(due: date, first_session: date) -> bool:
    earliest, latest = starts_covered(due)
    return earliest <= first_session <= latest


def months_covering(first_session: date) -> list[date]:
    """The months in which a submission would judge a class that began on this day."""
    month = first_session.replace(day=1)
    later = (months_after(month, _LEAST_MONTHS + months) for months in range(MONTHS_APART + 1))
    return [due for due in later if covers(due, first_session)]


def when_judged(first_session: date, due: date | None) -> str:
    """The month of a class's submission, or the range of months if none is known to be `due`."""
    months = months_covering(first_session)
    if due is None:
        return f"{months[0]:%b %Y} to {months[-1]:%b %Y}"
    in_step = [month for month in months if (month.month - due.month) % MONTHS_APART == 0]
    return " and ".join(f"{month:%B %Y}" for month in in_step)


def months_to_choose(first_sessions: Sequence[date], due: date | None) -> list[date]:
    """Every month in which a submission could report on classes that began on these days."""
    later = range(1, _LEAST_MONTHS + MONTHS_APART + 1)
    months = {months_after(first.replace(day=1), n) for first in first_sessions for n in later}
    return sorted(months | {due} if due else months)


def coverage_text(due: date) -> str:
    earliest, latest = map(long_date, starts_covered(due))
    return (
        f"The submission due in {due:%B %Y} judges classes that began from {earliest} to {latest}"
    )
