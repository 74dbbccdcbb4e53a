"""All that a designer says about a grant, beside its programme.

Field names are the keys of the grant file. Each title and description is shown to the designer.
"""

from __future__ import annotations

from datetime import date
from typing import Self

from pydantic import Field, model_validator

from ba_desktop.core.record import Record
from ba_desktop.programme.payments import Milestone
from ba_desktop.programme.programme import MOST_MONEY

LONGEST_HEALTH_YEARS = 30
SHARES = (
    "start_share",
    "share",
    "yearly_incidence",
    "risk_reduction_per_kg",
    "regain_per_year",
    "yearly_deaths",
)
"""The fields that run from 0 to 1, and are shown in percent."""


class Referrals(Record):
    referrals_per_month: float = Field(gt=0, le=100_000, title="Referrals a month")
    start_share: float = Field(
        gt=0,
        le=1,
        title="Share who start",
        description="Of those referred. Published figures run from 16% to 36%.",
    )
    class_every_weeks: int = Field(
        ge=1,
        le=260,
        title="Weeks between new classes",
        description="The first is on the start date. Those with no seat wait for the next.",
    )
    classes_at_once: int = Field(default=1, ge=1, le=1000, title="Classes that open each time")


class FixedCost(Record):
    """A cost that does not depend on the number of classes or people."""

    name: str = Field(min_length=1, title="Item")
    per_month: float = Field(default=0, ge=0, le=MOST_MONEY, title="Each month")
    once: float = Field(default=0, ge=0, le=MOST_MONEY, title="Once, at the start")


class Payer(Record):
    name: str = Field(min_length=1, title="Payer")
    share: float = Field(
        ge=0, le=1, title="Share covered", description="Of those who start. The rest bring nothing."
    )
    per_session: float = Field(
        default=0,
        ge=0,
        le=MOST_MONEY,
        title="Fee for a session",
        description="For each session of the curriculum that is attended. Extra calls bring none.",
    )
    most_sessions: int | None = Field(default=None, ge=0, le=1000, title="Most sessions paid for")
    milestones: tuple[Milestone, ...] = Field(
        default=(),
        title="Milestones",
        description="Each is paid once, when that loss is first recorded at a session.",
    )


class HealthInputs(Record):
    """Each description gives the source of the default."""

    yearly_incidence: float = Field(
        default=0.05,
        ge=0,
        le=0.5,
        title="Share who develop diabetes each year",
        description="With no programme. Morris 2013 found 3.6% to 7.0%, by type of prediabetes.",
    )
    years: int = Field(
        default=10,
        ge=1,
        le=LONGEST_HEALTH_YEARS,
        title="Years followed",
        description="From each person's start.",
    )
    cost_of_diabetes: float = Field(
        default=2671,
        ge=0,
        le=MOST_MONEY,
        title="Yearly cost of a new case",
        description="Khan 2017 found 2,671 US dollars. McManus gives about 2,196 pounds.",
    )
    discount_percent: float = Field(
        default=3,
        ge=0,
        le=20,
        title="Discount rate (%)",
        description="For savings and QALYs. It is usually 3% in the US, and 3.5% in the UK.",
    )
    risk_reduction_per_kg: float = Field(
        default=0.16,
        ge=0,
        le=0.5,
        title="Lower risk for each kg kept off",
        description="Hamman 2006 found 16%, in the lifestyle arm of the DPP trial.",
    )
    regain_per_year: float = Field(
        default=0.16,
        gt=0,
        le=1,
        title="Share of the difference regained each year",
        description="From a year after the programme. A review (PMC8369384) found 13% to 19%.",
    )
    utility: float = Field(
        default=0.806,
        gt=0,
        le=1,
        title="Quality of life without diabetes",
        description="Full health is 1. McManus gives 0.806.",
    )
    utility_lost: float = Field(
        default=0.05,
        ge=0,
        le=0.5,
        title="Quality of life lost with diabetes",
        description="Between the 0.093 of McManus and the 0.01 to 0.02 of PMC4212131.",
    )
    yearly_deaths: float = Field(
        default=0.008,
        ge=0,
        le=0.2,
        title="Share who die each year, without diabetes",
        description="An assumption, for people in their late fifties. It does not rise with age.",
    )
    death_ratio: float = Field(
        default=1.7,
        ge=1,
        le=5,
        title="Times as likely to die with diabetes",
        description="McManus and PMC4109980 give 1.6 to 1.8.",
    )


class Grant(Record):
    title: str = Field(default="", title="Title of the proposal")
    organisation: str = Field(default="", title="Organisation")
    need: str = Field(
        default="", title="The need", description="Whom it is for and why, in your own words."
    )
    start: date = Field(ge=date(1990, 1, 1), le=date(2200, 1, 1), title="Start")
    months: int = Field(
        ge=1, le=240, title="Months", description="No class starts unless it can end within them."
    )
    indirect_percent: float = Field(
        default=0, ge=0, le=200, title="Indirect costs (%)", description="On all other costs."
    )
    coach_hours_per_week: float | None = Field(
        default=None,
        ge=0,
        le=1_000_000,
        title="Coach hours a week",
        description="Of all coaches together. Two coaches at half time have about 40.",
    )
    preparation_minutes: float = Field(
        default=0,
        ge=0,
        le=1440,
        title="Minutes to prepare a class",
        description="For each session. It counts as staff time: put its pay in the session's cost.",
    )
    enrolling_minutes: float = Field(
        default=0,
        ge=0,
        le=1440,
        title="Minutes to enrol someone",
        description="It counts as staff time: put its pay in the cost of enrolling.",
    )
    extras_per_person: float = Field(
        default=0,
        ge=0,
        le=MOST_MONEY,
        title="Money for extra calls and visits",
        description="For each person who starts.",
    )
    enrolment: Referrals
    fixed_costs: tuple[FixedCost, ...] = ()
    payers: tuple[Payer, ...] = ()
    health: HealthInputs | None = None

    @model_validator(mode="after")
    def _nobody_has_two_payers(self) -> Self:
        if (covered := sum(payer.share for payer in self.payers)) > 1 + 1e-9:
            raise ValueError(
                f"The payers' shares add up to {covered:.0%}, and a person has only one payer. "
                "Lower them to 100% or less."
            )
        return self
