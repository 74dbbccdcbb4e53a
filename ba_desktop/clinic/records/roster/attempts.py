"""What staff record after trying to reach someone."""

from __future__ import annotations

from datetime import date
from enum import StrEnum

from ba_desktop.core.record import Record


class AttemptResult(StrEnum):
    REACHED = "Reached"
    VOICEMAIL = "Voicemail"
    NO_ANSWER = "No answer"
    REBOOKED = "Rebooked"
    WANTS_TO_STOP = "Wants to stop"


class Attempt(Record):
    """It is kept apart from the register, so that it never replaces a mark on the same day."""

    day: date
    kind: str
    result: AttemptResult
    note: str = ""
    planned_for: date | None = None
    """The day of the extra that this attempt takes the place of."""
    rebooked_for: date | None = None

    @property
    def was_held(self) -> bool | None:
        """None if it was only put off, which is neither a contact nor a failure."""
        if self.result is AttemptResult.REBOOKED:
            return None
        return self.result in (AttemptResult.REACHED, AttemptResult.WANTS_TO_STOP)
