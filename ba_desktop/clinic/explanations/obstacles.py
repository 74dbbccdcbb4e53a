"""What keeps one more extra out of someone's plan."""

from __future__ import annotations

from enum import Enum, auto

from ba_desktop.clinic.explanations.what_if import most_visits
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.planning.menus import has_left
from ba_desktop.planning.options import objective
from ba_desktop.planning.resources import TOLERANCE


class Obstacle(Enum):
    GONE = auto()
    ENDED = auto()
    NO_FORECAST = auto()
    MAXIMUM = auto()
    NO_DAY = auto()
    HEALTH = auto()
    MONEY = auto()
    WEEKS_FULL = auto()
    NO_BENEFIT = auto()


def obstacle(schedule: Schedule, outlook: Outlook) -> Obstacle:
    """The first that applies, read off their menu. The schedule must be a plan."""
    assert schedule.allocation is not None
    case, programme, extras = outlook.case, schedule.project.programme, len(outlook.extras)
    if case.participant.withdrawn:
        return Obstacle.GONE
    if case.start and case.day_of(schedule.as_of) + 1 >= programme.days:
        return Obstacle.ENDED
    if case.history is None or case.outside_model:
        return Obstacle.NO_FORECAST
    if has_left(outlook.belief) or case.tracker(programme).is_unreachable:
        return Obstacle.GONE
    menu, chosen = schedule.menus[outlook.id], schedule.allocation.chosen[outlook.id]
    if extras >= menu.limits.most_visits:
        return Obstacle.MAXIMUM
    if extras >= most_visits(schedule, outlook.id):
        return Obstacle.NO_DAY
    another = menu.by_visits.get(extras + 1)
    if another and another.final_share * case.history.baseline_kg < menu.limits.lowest_kg:
        return Obstacle.HEALTH
    left = (schedule.cost_unused or 0) + TOLERANCE
    if left < programme.contacts[programme.extra_kinds[0]].cost:
        return Obstacle.MONEY
    better = [o for o in menu.options if o.visits > extras and objective(o) < objective(chosen)]
    if better and all(option.cost - chosen.cost > left for option in better):
        return Obstacle.MONEY
    is_limited = bool(schedule.allocation.resources.weekly)
    return Obstacle.WEEKS_FULL if better and is_limited else Obstacle.NO_BENEFIT
