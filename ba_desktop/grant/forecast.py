"""From a grant and its programme to everything that a proposal says. See docs/grants.md."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ba_desktop.design import wording as words
from ba_desktop.design.brief import MOST_PEOPLE, DesignBrief
from ba_desktop.design.evidence import unlike_published
from ba_desktop.design.results import Appraisal
from ba_desktop.design.staffing import MONTH_DAYS
from ba_desktop.grant.cautions import Caution, delivery_cautions
from ba_desktop.grant.delivery import Delivery
from ba_desktop.grant.health import HealthForecast, WeightDifference
from ba_desktop.grant.intake import GrantIntake
from ba_desktop.grant.money import Money
from ba_desktop.grant.participants import forecast_participants
from ba_desktop.grant.terms import Grant, HealthInputs
from ba_desktop.models.calibrated.parameters import TYPICAL_KG
from ba_desktop.programme.programme import Programme

_SUBMISSION_MONTHS = 6
"""The CDC judges together the classes that began within this time."""
_DOLLARS = ("", "USD", "$", "US$")
_USUAL_COST_OF_DIABETES = HealthInputs.model_fields["cost_of_diabetes"].default


@dataclass(frozen=True, eq=False)
class GrantForecast:
    grant: Grant
    programme: Programme
    brief: DesignBrief
    delivery: Delivery
    money: Money

    @property
    def intake(self) -> GrantIntake:
        return self.delivery.intake

    @property
    def appraisal(self) -> Appraisal:
        """The starters' loss, with the programme and without. Its costs are not the grant's."""
        return self.delivery.participants.appraisal

    @property
    def outside_evidence(self) -> str:
        """Why weight and health cannot be forecast, or nothing."""
        return self.delivery.outside_evidence

    @property
    def sessions_attended(self) -> float:
        """By the average starter."""
        return float(self.delivery.attendances.sum() / self.intake.starters)

    @cached_property
    def chance_of_recognition(self) -> float:
        """Of meeting the CDC's standard in a submission that covers six months' classes."""
        openings = np.sum(self.intake.opening_days < _SUBMISSION_MONTHS * MONTH_DAYS)
        people = round(openings * self.intake.starters_at_once)
        return self.delivery.participants.sessions.chance_of_recognition(people)

    @cached_property
    def health(self) -> HealthForecast | None:
        if not self.grant.health or self.outside_evidence:
            return None
        own = self.brief.experience
        percent = self.appraisal.result.loss_by_scenario - self.appraisal.without.loss_by_scenario
        kg = percent * (own.mean_kg if own else TYPICAL_KG) / 100
        difference, cost = WeightDifference(kg, self.programme.days), float(self.money.cost.sum())
        return HealthForecast.of(
            self.grant.health, difference, self.intake.starters, cost, self.brief.seed
        )

    @property
    def is_in_dollars(self) -> bool:
        """If not, the CDC's recognition and the usual cost of diabetes are taken not to apply."""
        return self.programme.currency.upper() in _DOLLARS

    @property
    def has_savings(self) -> bool:
        """Whether the cost of diabetes is in the programme's currency."""
        inputs = self.grant.health
        return bool(
            inputs and (self.is_in_dollars or inputs.cost_of_diabetes != _USUAL_COST_OF_DIABETES)
        )

    @cached_property
    def cautions(self) -> list[Caution]:
        found = delivery_cautions(self.delivery)
        if self.outside_evidence:
            said = f"{self.outside_evidence} {words.NOT_FORECAST} Nor is any milestone's payment."
            return [Caution(said), *found]
        if self.health and not self.has_savings:
            said = "Medical savings are left out, as the cost of diabetes is known in US dollars."
            found.append(Caution(said, f"Put in its yearly cost in {self.programme.currency}."))
        if unlike := unlike_published(self.appraisal.result):
            found.append(Caution(unlike))
        return found

    @property
    def warnings(self) -> list[str]:
        return [" ".join(caution).strip() for caution in self.cautions]


def forecast_grant(
    grant: Grant, programme: Programme, brief: DesignBrief | None = None
) -> GrantForecast:
    """Forecast the grant's classes of this programme.

    The `brief` gives any assumptions, a clinic's own experience, and the seed. Its people and
    budget are not used. A second forecast that differs only in costs or fees is quick.
    """
    brief, intake = brief or DesignBrief(), GrantIntake(grant, programme)
    starters = min(max(round(intake.starters), 1), MOST_PEOPLE)
    participants = forecast_participants(programme, brief, starters, grant.extras_per_person)
    delivery = Delivery(intake, participants)
    return GrantForecast(grant, programme, brief, delivery, Money(delivery))
