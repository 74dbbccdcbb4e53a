"""One participant's forecast under a plan other than theirs. Nobody else's plan is touched."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import date

from ba_desktop.clinic.safety import Flag, forecast_flags
from ba_desktop.clinic.schedule import Schedule
from ba_desktop.models.forecast import Forecast
from ba_desktop.models.forecasting import forecast_other_goals
from ba_desktop.programme.contact import WEEK, Timing, days_of, merged, on_days
from ba_desktop.programme.plan import Plan


@dataclass(frozen=True, eq=False)
class WhatIf:
    plan: Plan
    visits: tuple[date, ...]
    """The dates of its extras."""
    forecast: Forecast
    flags: tuple[Flag, ...]


def most_visits(schedule: Schedule, id: str) -> int:
    """How many future extras the rules leave room for, counting those in the plan."""
    return max(_timings(schedule, id))


def what_if(schedule: Schedule, id: str, visits: int, goal_steps: int | None = None) -> WhatIf:
    """With `visits` extras, up to `most_visits`, and perhaps one daily goal for every week."""
    outlook, programme = schedule.by_id[id], schedule.project.programme
    belief, extras = outlook.belief, _timings(schedule, id).get(visits)
    if belief is None or extras is None:
        raise ValueError(f"There is no forecast with {visits} visits.")
    usual, menu = outlook.plan, schedule.menus.get(id)
    if menu and visits != len(usual.extras) and visits in menu.by_visits:
        usual = other if (other := menu.by_visits[visits].plan).weekly_goal_steps else usual
    contacts = merged(outlook.case.core_after(schedule.as_of), extras)
    plan = usual = replace(usual, contacts=contacts)
    if goal_steps is not None:
        first = max(belief.history.today, programme.run_in_days)
        plan = Plan(contacts, first, (goal_steps,) * len(range(first, programme.days, WEEK)))
    ahead = forecast_other_goals(belief, plan, usual, programme.target_share, programme.days)
    dates = tuple(map(outlook.case.date_of, days_of(extras)))
    return WhatIf(
        plan, dates, ahead, forecast_flags(outlook.case.participant, belief.history, ahead)
    )


def _timings(schedule: Schedule, id: str) -> dict[int, Timing]:
    """The plan's extras, with some added or taken away in the order that the menu prefers."""
    planned, menu = schedule.by_id[id].plan.extras, schedule.menus.get(id)
    by_visits = menu.by_visits if menu else {}
    preferred = list(dict.fromkeys(c for n in sorted(by_visits) for c in by_visits[n].plan.extras))
    rank = {contact.day: place for place, contact in reversed(list(enumerate(preferred)))}
    kept = sorted(planned, key=lambda contact: rank.get(contact.day, len(preferred)))
    timings = {count: merged(kept[:count]) for count in range(len(kept) + 1)}
    if menu is None or not menu.limits.kinds:
        return timings
    limits = replace(menu.limits, pinned=planned, least_visits=0)
    anywhere = on_days(limits.open_days, limits.kinds[0])
    return limits.timings_preferring([*preferred, *anywhere]) | timings
