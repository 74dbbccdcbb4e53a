"""What a payer gives a clinic."""

from __future__ import annotations

from pydantic import Field

from ba_desktop.core.record import Record
from ba_desktop.programme.programme import MOST_MONEY


class Milestone(Record):
    """Paid for each person who finishes the programme with this loss or more."""

    loss_percent: float = Field(gt=0, le=50, title="The loss of a milestone")
    amount: float = Field(ge=0, le=MOST_MONEY, title="The payment for a milestone")


class Payments(Record):
    per_contact: float = Field(
        default=0, ge=0, le=MOST_MONEY, title="The payment for each session attended"
    )
    milestones: tuple[Milestone, ...] = ()

    @property
    def are_set(self) -> bool:
        return bool(self.per_contact) or any(milestone.amount for milestone in self.milestones)
