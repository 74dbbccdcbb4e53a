"""Signs that someone is slipping, from what has happened. No plan changes them."""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from ba_desktop.clinic.progress.weight_change import last_weigh_in, lost_percent, reaches
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.core.words import count, short_date
from ba_desktop.planning.menus import has_left
from ba_desktop.programme.contact import WEEK, days_of
from ba_desktop.programme.contact_words import common_word
from ba_desktop.programme.programme import Mode, Programme

QUIET_DAYS = 14
"""After this long without a weigh-in, a forecast says little about how someone is doing."""
_NOT_LOSING_PERCENT = 1.0
_GAIN_PERCENT, _GAIN_DAYS = 0.5, 2 * WEEK
_REGAIN_PERCENT = 2.0
_IN_A_ROW, _OFTEN, _OFTEN_SHARE = 2, 3, 1 / 3
_MAY_LEAVE_BELOW = 0.6
"""Of the chance that they are still attending."""


class Sign(Enum):
    """The most pressing come first."""

    LEFT = auto()
    ABSENT = auto()
    QUIET = auto()
    NOT_LOSING = auto()
    REGAINING = auto()
    OFTEN_ABSENT = auto()
    MAY_LEAVE = auto()


class Concern(NamedTuple):
    sign: Sign
    text: str


def first_telling_day(programme: Programme) -> int:
    """Before this, a slow start says little."""
    return max(4 * WEEK, programme.run_in_days + 2 * WEEK)


def concerns(outlook: Outlook, schedule: Schedule) -> tuple[Concern, ...]:
    """The most pressing first. There are none outside the days of someone's programme."""
    case, days = outlook.case, schedule.project.programme.days
    if case.participant.withdrawn or not (case.start and 0 <= case.day_of(schedule.as_of) < days):
        return ()
    found = [*_leaving(outlook), *_absences(outlook, schedule), *_weight(outlook, schedule)]
    if not any(one.sign is Sign.ABSENT for one in found):
        found += _silence(outlook, schedule)
    return tuple(sorted(found, key=lambda one: one.sign.value))


def _leaving(outlook: Outlook) -> Iterator[Concern]:
    chance = outlook.chance_still_attending
    if has_left(outlook.belief):
        yield Concern(Sign.LEFT, "Probably left")
    elif chance is not None and chance < _MAY_LEAVE_BELOW:
        yield Concern(Sign.MAY_LEAVE, "Likely to leave")


def _absences(outlook: Outlook, schedule: Schedule) -> Iterator[Concern]:
    """A blank in a register that was kept is not called "missed", but it is no attendance."""
    case, programme = outlook.case, schedule.project.programme
    held, absences = case.attendance.held, case.absences
    if not absences:
        return
    last_seen = max(days_of(held), default=-1)
    latest = [one for one in absences if one.day > last_seen]
    if len(latest) >= _IN_A_ROW:
        verb = "Missed" if set(latest) <= set(case.attendance.missed) else "Not seen at"
        word = common_word(programme, (one.kind for one in latest))
        yield Concern(Sign.ABSENT, f"{verb} the last {count(len(latest), word)}")
        return
    absences = tuple(one for one in absences if one.core or not case.core)
    came, offered = case.core_attendance if case.core else (len(held), len(held) + len(absences))
    if min(len(absences), offered - came) >= max(_OFTEN, _OFTEN_SHARE * offered):
        word = common_word(programme, (one.kind for one in absences))
        yield Concern(Sign.OFTEN_ABSENT, f"At only {came} of {count(offered, word)}")


def _silence(outlook: Outlook, schedule: Schedule) -> Iterator[Concern]:
    """Someone who is weighed only at sessions is not quiet while there are none."""
    case, kinds = outlook.case, schedule.project.programme.contacts
    if (last := last_weigh_in(outlook)) is None:
        yield Concern(Sign.QUIET, "No weigh-in yet")
        return
    in_person = [case.date_of(c.day) for c in case.core if kinds[c.kind].mode is not Mode.PHONE]
    chances = sum(last[0] < day <= schedule.as_of for day in in_person)
    if (schedule.as_of - last[0]).days >= QUIET_DAYS and (chances >= _IN_A_ROW or not in_person):
        yield Concern(Sign.QUIET, f"Not weighed since {short_date(last[0])}")


def _weight(outlook: Outlook, schedule: Schedule) -> Iterator[Concern]:
    history, lost, settings = outlook.case.history, lost_percent(outlook), schedule.project.settings
    programme, text = settings.programme, settings.weight_unit.text
    if history is None or lost is None or reaches(lost, programme.target_percent):
        return
    days = history.weighed_days
    kg, active_days = history.weights_kg[days], days[-1] - programme.run_in_days
    change, weeks = text(abs(kg[-1] - history.baseline_kg)), count(round(days[-1] / WEEK), "week")
    least = min(_NOT_LOSING_PERCENT, programme.target_percent * active_days / programme.days)
    if active_days >= 0 and days[-1] >= _GAIN_DAYS and lost < -_GAIN_PERCENT:
        yield Concern(Sign.NOT_LOSING, f"Not losing: up {change} in {weeks}")
    elif days[-1] >= first_telling_day(programme) and lost < least:
        way = "down" if lost >= 0 else "up"
        yield Concern(Sign.NOT_LOSING, f"Not losing: {way} {change} in {weeks}")
    elif 100 * (kg[-1] - kg.min()) / history.baseline_kg >= _REGAIN_PERCENT:
        padded = np.concatenate([kg[:1], kg, kg[-1:]])
        steady = np.sort([padded[:-2], kg, padded[2:]], axis=0)[1]  # One light day is no low point.
        lowest = int(np.argmin(steady))
        regained = kg[-1] - steady[lowest]
        if 100 * regained / history.baseline_kg >= _REGAIN_PERCENT and lost > 0:
            since = short_date(outlook.case.date_of(days[lowest]))
            yield Concern(Sign.REGAINING, f"Regained {text(regained)} since {since}")
