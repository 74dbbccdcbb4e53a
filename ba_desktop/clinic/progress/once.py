"""Reports that several pages and exports ask for, worked out once for each schedule."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import TypeVar
from weakref import WeakKeyDictionary

from ba_desktop.clinic.schedule import Schedule

Result = TypeVar("Result")


def once_per_schedule(report: Callable[[Schedule], Result]) -> Callable[[Schedule], Result]:
    """The result must be immutable. It is kept for as long as the schedule is."""
    results: WeakKeyDictionary[Schedule, Result] = WeakKeyDictionary()

    @wraps(report)
    def remembered(schedule: Schedule) -> Result:
        if schedule not in results:
            results[schedule] = report(schedule)
        return results[schedule]

    return remembered
