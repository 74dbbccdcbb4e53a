"""How each participant is doing, in the one word that staff sort their week by."""

from __future__ import annotations

from collections.abc import Iterable
from enum import StrEnum

from ba_desktop.clinic.progress.concerns import (
    Concern,
    Sign,
    concerns,
    first_telling_day,
)
from ba_desktop.clinic.progress.weight_change import last_weigh_in, lost_percent, reaches
from ba_desktop.clinic.records.roster.statuses import StatusKind
from ba_desktop.clinic.schedule import Outlook, Schedule

EVEN_CHANCE = 0.5


class Status(StrEnum):
    """The most pressing come first. No plan changes anyone's."""

    AT_RISK = "Slipping"
    """Not losing, regaining, staying away or likely to leave."""
    NO_RECENT_DATA = "No recent data"
    LEFT = "Probably left"
    BEHIND = "Losing slowly"
    """Nothing is wrong, but as things are the target is less likely than not."""
    AWAY = "Away"
    PREGNANT = "Pregnant"
    MEDICATION = "On medication"
    """They have taken a weight-loss drug since they started."""
    EARLY = "Just started"
    ON_TRACK = "On track"
    REACHED = "Reached"
    FINISHED = "Finished"
    """The programme is over, short of the target."""
    NOT_STARTED = "Not started"
    WITHDRAWN = "Withdrawn"


def status(outlook: Outlook, schedule: Schedule) -> Status:
    return status_given(concerns(outlook, schedule), outlook, schedule)


def status_given(found: Iterable[Concern], outlook: Outlook, schedule: Schedule) -> Status:
    """For a caller that has their concerns already."""
    case, ahead, programme = outlook.case, outlook.as_things_are, schedule.project.programme
    if case.participant.withdrawn:
        return Status.WITHDRAWN
    if case.start is None or case.start > schedule.as_of:
        return Status.NOT_STARTED
    if case.participant.is_away(schedule.first_day):
        return Status.AWAY
    if case.is_pregnant:
        return Status.PREGNANT
    if case.participant.has_had(StatusKind.MEDICATION, case.start):
        return Status.MEDICATION
    if (weighed := last_weigh_in(outlook)) is None:
        return Status.NO_RECENT_DATA
    reached = has_reached(outlook, schedule)
    if case.day_of(schedule.as_of) >= programme.days:
        return Status.REACHED if reached else Status.FINISHED
    signs = {concern.sign for concern in found}
    if Sign.QUIET in signs:
        return Status.NO_RECENT_DATA
    if Sign.LEFT in signs:
        return Status.LEFT
    if reached:
        return Status.REACHED
    if signs:
        return Status.AT_RISK
    if ahead and ahead.chance >= EVEN_CHANCE:
        return Status.ON_TRACK
    is_early = case.day_of(weighed[0]) < first_telling_day(programme)
    return Status.EARLY if is_early else Status.BEHIND


def has_reached(outlook: Outlook, schedule: Schedule) -> bool:
    """By their last weigh-in, whether or not they still attend."""
    return reaches(lost_percent(outlook), schedule.project.programme.target_percent)
