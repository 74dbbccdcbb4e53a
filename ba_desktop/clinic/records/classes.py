"""What staff have said about a class. Who is in it is on each participant."""

from __future__ import annotations

from datetime import date, time

from pydantic import Field

from ba_desktop.clinic.records.roster.participant import PastCoach
from ba_desktop.clinic.records.roster.statuses import Period
from ba_desktop.core.record import Record


class ClassDetails(Record):
    start: date | None = Field(default=None, title="First session")
    """By default, the earliest member's start."""
    seats: int | None = Field(default=None, ge=1, title="Seats")
    """By default, the programme's."""
    coach: str = Field(default="", title="Coach")
    past_coaches: tuple[PastCoach, ...] = ()
    """Oldest first."""
    time_of_day: time | None = Field(default=None, title="Time of day")
    moved: dict[int, date | None] = Field(default={}, title="Moved sessions")
    """The new date of the session of each curriculum week, or None where it is cancelled."""
    topics: dict[int, str] = Field(default={}, title="Topics")
    """By curriculum week."""
    away: tuple[Period, ...] = ()
    """When it does not meet. Its sessions are put off, as they are by a closed date."""

    def coach_on(self, day: date, present_coach: str) -> str:
        return next((past.coach for past in self.past_coaches if day < past.left_on), present_coach)
