"""Ranges of dates during which a participant, a coach or a class is not as usual."""

from __future__ import annotations

from datetime import date, timedelta
from enum import StrEnum
from typing import Self

from pydantic import Field, model_validator

from ba_desktop.core.record import Record
from ba_desktop.core.words import long_date


class Period(Record):
    first: date = Field(title="First day")
    last: date | None = Field(default=None, title="Last day")
    """None while the end is not known."""
    reason: str = ""

    @model_validator(mode="after")
    def _ends_after_it_begins(self) -> Self:
        if self.last and self.last < self.first:
            raise ValueError(f"The last day is before {long_date(self.first)}. Choose a later one.")
        return self

    def __contains__(self, day: date) -> bool:
        return self.first <= day <= (self.last or date.max)

    @property
    def days(self) -> list[date]:
        """Only the first, while the end is not known."""
        length = ((self.last or self.first) - self.first).days + 1
        return [self.first + timedelta(number) for number in range(length)]

    @property
    def dates_text(self) -> str:
        return f"from {long_date(self.first)}" + (
            f" to {long_date(self.last)}" if self.last else ""
        )


class StatusKind(StrEnum):
    AWAY = "Away"
    PREGNANT = "Pregnant"
    MEDICATION = "On weight-loss medication"


class DatedStatus(Period):
    """Withdrawals and transfers have fields of their own on a `Participant`."""

    kind: StatusKind
    recorded_on: date | None = None
    """When the clinic learnt of it. By default, its first day."""

    @property
    def text(self) -> str:
        return f"{self.kind} {self.dates_text}"
