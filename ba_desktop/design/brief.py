"""What a designer has to work with, and what they assume. A project stores all of it."""

from __future__ import annotations

from pydantic import Field

from ba_desktop.core.record import Record
from ba_desktop.programme.payments import Milestone, Payments
from ba_desktop.programme.programme import MOST_MONEY

__all__ = ["MOST_PEOPLE", "Assumptions", "ClinicExperience", "DesignBrief", "Milestone", "Payments"]

MOST_PEOPLE = 1_000_000


class Assumptions(Record):
    """Each replaces what the published programmes, or the clinic's own logs, say."""

    strength: float | None = Field(
        default=None,
        ge=0.2,
        le=3,
        title="Loss, against the average programme",
        description="How much people lose. The average published programme is 100%.",
    )
    attendance: float | None = Field(
        default=None,
        ge=0.05,
        le=1,
        title="Attendance",
        description="The share of sessions attended by those who are still in the programme.",
    )
    weekly_dropout: float | None = Field(
        default=None,
        ge=0,
        le=0.2,
        title="Leaving each week",
        description="The share of typical participants who leave in a week.",
    )
    half_life_weeks: float | None = Field(
        default=None,
        ge=1,
        le=26,
        title="Weeks until a session's help halves",
        description="Half of what a session, call or visit adds is gone after this long.",
    )
    lasting_share: float | None = Field(
        default=None,
        ge=0,
        le=1,
        title="Share of the change that lasts",
        description="The share that comes from new habits, and so goes on after the programme.",
    )


class ClinicExperience(Record):
    """What a clinic's own logs showed. It holds nothing about any one person."""

    source: str
    people: int = Field(ge=1)
    mean_kg: float = Field(gt=0)
    strength: float = Field(gt=0)
    strength_sd: float = Field(ge=0)
    """Of its logarithm."""
    balance_kcal: float
    balance_sd_kcal: float = Field(ge=0)
    attendance: float | None = Field(gt=0, le=1)
    """None if the logs record no absence, and so cannot show it."""
    weekly_dropout: float = Field(ge=0)
    drift_shares: tuple[float, float, float] | None = None
    noise_shares: tuple[float, float, float] | None = None
    """Both are None from an earlier release, whose `balance_sd_kcal` was of another model."""


class DesignBrief(Record):
    people: int = Field(default=100, ge=1, le=MOST_PEOPLE, title="People")
    budget: float | None = Field(default=None, ge=0, le=MOST_MONEY, title="Budget")
    """For everything. What the core leaves is spent on extras."""
    extras_budget: float | None = Field(default=None, ge=0, le=MOST_MONEY, title="Money for extras")
    """An allowance on top of whatever the sessions cost. It takes the place of `budget`."""
    assumptions: Assumptions = Field(default_factory=Assumptions)
    experience: ClinicExperience | None = None
    payments: Payments = Field(default_factory=Payments)
    needs_recognition: bool = Field(default=False, title="Must be able to earn CDC recognition")
    """Whether the search tries only schedules that the standard allows."""
    seed: int = Field(default=0, ge=0, title="Seed")

    @property
    def amount(self) -> float | None:
        """Whichever of the two budgets is set."""
        return self.budget if self.extras_budget is None else self.extras_budget
