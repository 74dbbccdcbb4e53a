"""A recognition standard's rules, for real classes and simulated ones alike.

Days are counted from the class's first session, which is day 0.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ba_desktop.core.arrays import Bools
from ba_desktop.core.words import count
from ba_desktop.programme.contact import Timing
from ba_desktop.programme.programme import Mode, Programme
from ba_desktop.programme.standard import Standard

_ROUNDING_PERCENT = 1e-4
"""From 200 to 190 lb is 5%, whatever converting to kg does to the last decimals."""


class Phases(NamedTuple):
    """The first day of each part of a class's year."""

    second_phase: int
    long_enough: int
    """A completer has a session on or after this day."""
    end: int
    """The first day that does not count."""

    @staticmethod
    def of(standard: Standard) -> Phases:
        """For a class with no dates, in which a month is a twelfth of 365 days."""
        second_phase = min(365 * standard.early_months // 12, standard.days)
        return Phases(second_phase, 365 * standard.full_months // 12, standard.days)


class Verdicts(NamedTuple):
    """A result for each person, or for each draw of one person's future."""

    completer: Bools
    success: Bools


def session_days(programme: Programme, core: Timing | None = None) -> tuple[int, ...]:
    """The days of the curriculum that a standard counts. A call is never a session."""
    kinds, core = programme.contacts, programme.core_contacts if core is None else core
    days = sorted({contact.day for contact in core if kinds[contact.kind].mode is not Mode.PHONE})
    return tuple(days)


def schedule_shortfalls(
    programme: Programme, standard: Standard, core: Timing | None = None
) -> tuple[str, ...]:
    """A sentence for each reason why the curriculum cannot earn recognition, whoever comes.

    `core` is a curriculum to judge in place of the programme's own.
    """
    phases, offered = Phases.of(standard), session_days(programme, core)
    days = [day - offered[0] for day in offered if day - offered[0] < phases.end]
    early, months = sum(day < phases.second_phase for day in days), standard.early_months
    counts = (
        (early, max(standard.early_offered, standard.early_attended), f"in months 1 to {months}"),
        (len(days) - early, standard.late_offered, f"after month {months}"),
    )
    shortfalls = [
        f"It offers {count(found, 'session')} {when}, and the standard needs {needed}."
        for found, needed, when in counts
        if found < needed
    ]
    if not any(day >= phases.long_enough for day in days):
        full_months = count(standard.full_months, "full month")
        shortfalls.append(f"It has no session after {full_months}, so nobody can be a completer.")
    if shortfalls and len(offered) < len(programme.core_contacts if core is None else core):
        shortfalls.append("Calls do not count as sessions.")
    return tuple(shortfalls)


def judge_attendance(
    session_days: ArrayLike,
    came: ArrayLike,
    loss_percent: ArrayLike,
    standard: Standard,
    *,
    phases: Phases | None = None,
    active: ArrayLike = False,
    hba1c_fell: ArrayLike = False,
) -> Verdicts:
    """Who is a completer, and who is a success.

    `came` has a column for each of the `session_days`, and a row for each person. `loss_percent`
    runs from each person's first session weight to their last, and is NaN if it is not known.
    Without `active` and `hba1c_fell`, people succeed by weight and attendance alone.
    """
    phases, days = phases or Phases.of(standard), np.asarray(session_days)
    counted = np.asarray(came, bool) & (days >= 0) & (days < phases.end)
    early = (counted & (days < phases.second_phase)).sum(axis=-1)
    stayed = (counted & (days >= phases.long_enough)).any(axis=-1)
    completer = (early >= standard.early_attended) & stayed
    routes = success_routes(counted.sum(axis=-1), loss_percent, active, hba1c_fell, standard)
    has_route = np.any(np.broadcast_arrays(*(taken for _, taken in routes)), axis=0)
    return Verdicts(completer, completer & has_route)


def success_routes(
    sessions: ArrayLike,
    loss_percent: ArrayLike,
    active: ArrayLike,
    hba1c_fell: ArrayLike,
    standard: Standard,
) -> list[tuple[str, Bools]]:
    """Each way in which a completer is a success: its name, and whom it applies to."""
    lost = np.asarray(loss_percent, float) + _ROUNDING_PERCENT
    lower, has_lower = f"{standard.lower_loss_percent:g}% lost", lost >= standard.lower_loss_percent
    came_often = np.asarray(sessions) >= standard.many_sessions
    return [
        (f"{standard.loss_percent:g}% lost", lost >= standard.loss_percent),
        (f"{lower}, and active", has_lower & np.asarray(active, bool)),
        (f"{lower}, with {standard.many_sessions} sessions", has_lower & came_often),
        (f"HbA1c down {standard.hba1c_drop:g}", np.asarray(hba1c_fell, bool)),
    ]


def is_enough(part: ArrayLike, whole: ArrayLike, percent: float) -> Bools:
    """Whether a share reaches this percentage. No share of nobody does."""
    part, whole = np.asarray(part), np.asarray(whole)
    return (whole > 0) & (100 * part >= (percent - _ROUNDING_PERCENT) * whole)


def meets_standard(
    eligible: ArrayLike, completers: ArrayLike, successes: ArrayLike, standard: Standard
) -> Bools:
    """Whether these counts are enough for full recognition, for each cohort or draw.

    `eligible` counts those who came to a session. The sessions offered and the share with a blood
    test are judged apart.
    """
    return (
        (np.asarray(eligible) >= standard.least_people)
        & is_enough(completers, eligible, standard.completers_percent)
        & is_enough(successes, completers, standard.successes_percent)
    )
