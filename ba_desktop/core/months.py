"""Calendar months, counted from a first day."""

from __future__ import annotations

from calendar import monthrange
from datetime import date


def months_after(first: date, months: int) -> date:
    """The day on which that many full months have passed. From 31 May, 9 end on 28 February."""
    year, month = divmod(12 * first.year + first.month - 1 + months, 12)
    return date(year, month + 1, min(first.day, monthrange(year, month + 1)[1]))
