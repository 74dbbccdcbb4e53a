"""Signs that someone is slipping, from what has happened. No plan changes them."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import timedelta
from enum import Enum, auto
from typing import NamedTuple

from ba_desktop.clinic.progress.cause_words import absence_text, change_text, regain_text
from ba_desktop.clinic.progress.weight_change import last_weigh_in, lost_percent
from ba_desktop.clinic.schedule import Outlook, Schedule
from ba_desktop.core.words import count, short_date
from ba_desktop.planning.follow_up import LONG_ABSENCE, Absence, Tracker, WeightChange
from ba_desktop.planning.menus import has_left
from ba_desktop.programme.contact import WEEK
from ba_desktop.programme.contact_words import common_word
from ba_desktop.programme.follow_up import usual_rules
from ba_desktop.programme.history import Attendance
from ba_desktop.programme.programme import Mode, Programme

QUIET_DAYS = 14
"""After this long without a weigh-in, a forecast says little about how someone is doing."""
_NOT_LOSING_PERCENT = 1.0
_GAIN_PERCENT, _GAIN_DAYS = 0.5, 2 * WEEK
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


_ABOUT_WEIGHT = Sign.QUIET, Sign.NOT_LOSING, Sign.REGAINING


class Concern(NamedTuple):
    sign: Sign
    text: str


def first_telling_day(programme: Programme) -> int:
    """Before this, a slow start says little."""
    return max(4 * WEEK, programme.run_in_days + 2 * WEEK)


def concerns(outlook: Outlook, schedule: Schedule) -> tuple[Concern, ...]:
    """The most pressing first. There are none for someone away, or outside their programme."""
    case, days = outlook.case, schedule.project.programme.days
    if case.participant.withdrawn or not (case.start and 0 <= case.day_of(schedule.as_of) < days):
        return ()
    if case.participant.is_away(schedule.first_day):
        return ()
    found = [*_by_rules(outlook, schedule)]
    signs = {concern.sign for concern in found}
    found += _leaving(outlook)
    if Sign.ABSENT not in signs:
        found += [*_often_absent(outlook, schedule), *_silence(outlook, schedule)]
    if Sign.REGAINING not in signs:
        found += _not_losing(outlook, schedule)
    if case.is_pregnant:
        found = [concern for concern in found if concern.sign not in _ABOUT_WEIGHT]
    return tuple(sorted(found, key=lambda concern: concern.sign.value))


def has_probably_left(outlook: Outlook) -> bool:
    """Whatever the model thinks, a few missed sessions make someone a person to call."""
    case = outlook.case
    if case.history and case.participant.is_away(case.date_of(case.history.today)):
        return False
    last_came = max((contact.day for contact in case.attendance.held if contact.core), default=-1)
    missed = sum(contact.core and contact.day > last_came for contact in case.absences)
    return has_left(outlook.belief) and not 0 < missed < LONG_ABSENCE


def _leaving(outlook: Outlook) -> Iterator[Concern]:
    chance = outlook.chance_still_attending
    if has_probably_left(outlook):
        yield Concern(Sign.LEFT, "Probably left")
    elif chance is not None and chance < _MAY_LEAVE_BELOW:
        yield Concern(Sign.MAY_LEAVE, "At risk of leaving")


def _by_rules(outlook: Outlook, schedule: Schedule) -> Iterator[Concern]:
    """Absence and regain, as the follow-up rules see them before anyone has called."""
    case, settings = outlook.case, schedule.project.settings
    programme = settings.programme
    rules = {rule.when: rule for rule in (*usual_rules(""), *programme.follow_up)}
    sessions = (
        tuple(contact._replace(core=True) for contact in own if contact.core or not programme.core)
        for own in (case.attendance.held, case.absences)
    )
    tracker = Tracker.after((rules["missed"], rules["regain"]), Attendance(*sessions), case.history)
    for cause in (episode.cause for episode in tracker.episodes(case.day_of(schedule.as_of))):
        if isinstance(cause, Absence):
            yield Concern(Sign.ABSENT, absence_text(cause, case, programme))
        else:
            yield Concern(Sign.REGAINING, regain_text(cause, case, settings.weight_unit))


def _often_absent(outlook: Outlook, schedule: Schedule) -> Iterator[Concern]:
    case, held = outlook.case, outlook.case.attendance.held
    absences = [contact for contact in case.absences if contact.core or not case.core]
    came, offered = case.core_attendance if case.core else (len(held), len(held) + len(absences))
    if min(len(absences), offered - came) >= max(_OFTEN, _OFTEN_SHARE * offered):
        word = common_word(schedule.project.programme, (contact.kind for contact in absences))
        yield Concern(Sign.OFTEN_ABSENT, f"At only {came} of {count(offered, word)}")


def _silence(outlook: Outlook, schedule: Schedule) -> Iterator[Concern]:
    """Someone who is weighed only at sessions is not quiet while there are none."""
    case, kinds = outlook.case, schedule.project.programme.contacts
    if (last := last_weigh_in(outlook)) is None:
        yield Concern(Sign.QUIET, "No weigh-in yet")
        return
    in_person = [case.date_of(c.day) for c in case.core if kinds[c.kind].mode is not Mode.PHONE]
    chances = sum(last[0] < day <= schedule.as_of for day in in_person) - case.awaited_registers
    days = (last[0] + timedelta(n + 1) for n in range((schedule.as_of - last[0]).days))
    days_at_home = sum(not case.participant.is_away(day) for day in days)
    if days_at_home >= QUIET_DAYS and (chances >= _IN_A_ROW or not in_person):
        yield Concern(Sign.QUIET, f"Not weighed since {short_date(last[0])}")


def _not_losing(outlook: Outlook, schedule: Schedule) -> Iterator[Concern]:
    history, lost, settings = outlook.case.history, lost_percent(outlook), schedule.project.settings
    if history is None or lost is None:
        return
    programme, last_day = settings.programme, int(history.weighed_days[-1])
    active_days = last_day - programme.run_in_days
    least = min(_NOT_LOSING_PERCENT, programme.target_percent * active_days / programme.days)
    is_gaining = active_days >= 0 and last_day >= _GAIN_DAYS and lost < -_GAIN_PERCENT
    if is_gaining or (last_day >= first_telling_day(programme) and lost < least):
        change = WeightChange(history.last_kg - history.baseline_kg, 0, last_day)
        yield Concern(Sign.NOT_LOSING, f"Not losing: {change_text(change, settings.weight_unit)}")
