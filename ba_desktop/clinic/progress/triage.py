"""Who needs the staff this week: everyone's status and concerns, the most pressing first."""

from __future__ import annotations

from dataclasses import dataclass

from ba_desktop.clinic.progress.concerns import Concern, concerns
from ba_desktop.clinic.progress.once import once_per_schedule
from ba_desktop.clinic.progress.status import Status, has_reached, status_given
from ba_desktop.clinic.safety import Flag
from ba_desktop.clinic.schedule import Outlook, Schedule

_RANKS = {status: rank for rank, status in enumerate(Status)}


@dataclass(frozen=True, eq=False)
class Standing:
    outlook: Outlook
    status: Status
    concerns: tuple[Concern, ...]
    has_reached: bool
    """By their last weigh-in, whatever their status."""

    @property
    def safety_flags(self) -> tuple[Flag, ...]:
        return tuple(flag for flag in self.outlook.flags if flag.holds_goals)

    @property
    def is_flagged(self) -> bool:
        return bool(self.safety_flags)

    @property
    def needs_attention(self) -> bool:
        return self.is_flagged or bool(self.concerns)

    @property
    def rank(self) -> int:
        return _RANKS[self.status]


@once_per_schedule
def triage(schedule: Schedule) -> tuple[Standing, ...]:
    """Safety flags first, then those with concerns, by status. A plan moves nobody down."""
    return tuple(
        sorted((_standing(outlook, schedule) for outlook in schedule.outlooks), key=_urgency)
    )


def _standing(outlook: Outlook, schedule: Schedule) -> Standing:
    found, reached = concerns(outlook, schedule), has_reached(outlook, schedule)
    return Standing(outlook, status_given(found, outlook, schedule), found, reached)


def _urgency(standing: Standing) -> tuple[float, ...]:
    ahead = standing.outlook.as_things_are
    worst = standing.concerns[0].sign.value if standing.concerns else 0
    return (
        not standing.is_flagged,
        not standing.concerns,
        standing.rank,
        worst,
        ahead.chance if ahead else 1,
    )
