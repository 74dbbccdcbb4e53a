"""A programme's follow-up rules. Field names are the keys of a `[[follow_up]]` table.

`planning/follow_up.py` says what each rule does.
"""

from __future__ import annotations

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from ba_desktop.core.record import Record
from ba_desktop.programme.weeks import LAST_WEEK


class _Rule(Record):
    contact: str = Field(title="Type of call or visit")
    calls: int = Field(default=1, ge=1, le=26, title="Number of calls or visits")
    """In successive weeks."""

    condition: ClassVar[str]
    """When the rule applies, in words, with its fields in braces."""


class MissedSessions(_Rule):
    when: Literal["missed"] = "missed"
    sessions: int = Field(ge=1, le=26, title="Sessions missed in a row")

    condition: ClassVar[str] = "When someone misses {sessions} sessions in a row"


class SlowStart(_Rule):
    when: Literal["slow start"] = "slow start"
    week: int = Field(ge=1, le=LAST_WEEK, title="Week")
    under_percent: float = Field(ge=0, le=20, title="Loss in percent")

    condition: ClassVar[str] = "When someone has lost under {under_percent} % after {week} weeks"


class Regain(_Rule):
    when: Literal["regain"] = "regain"
    percent: float = Field(gt=0, le=20, title="Regain in percent")

    condition: ClassVar[str] = "When someone regains {percent} % of their starting weight"


FollowUpRule = Annotated[MissedSessions | SlowStart | Regain, Field(discriminator="when")]


def usual_rules(contact: str) -> tuple[FollowUpRule, ...]:
    """The rules that are offered to a programme that has none."""
    return (
        MissedSessions(contact=contact, sessions=2),
        SlowStart(contact=contact, week=5, under_percent=1, calls=2),
        Regain(contact=contact, percent=2),
    )
