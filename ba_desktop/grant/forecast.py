"""From a grant and its programme to everything that a proposal says. See docs/grants.md."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property

import numpy as np

from ba_desktop.core.words import count, long_date
from ba_desktop.design import wording as words
from ba_desktop.design.brief import MOST_PEOPLE, DesignBrief
from ba_desktop.design.evidence import unlike_published
from ba_desktop.design.results import Appraisal
from ba_desktop.design.scope import outside_evidence
from ba_desktop.design.staffing import MONTH_DAYS
from ba_desktop.grant.delivery import Delivery
from ba_desktop.grant.health import HealthForecast, WeightDifference
from ba_desktop.grant.intake import Intake
from ba_desktop.grant.money import Money
from ba_desktop.grant.participants import forecast_participants
from ba_desktop.grant.terms import Grant, HealthInputs
from ba_desktop.models.calibrated.parameters import TYPICAL_KG
from ba_desktop.planning.resources import TOLERANCE
from ba_desktop.programme.programme import Programme

_SUBMISSION_MONTHS = 6
"""The CDC judges together the classes that began within this time."""
_DOLLARS = ("", "USD", "$", "US$")


@dataclass(frozen=True, eq=False)
class GrantForecast:
    grant: Grant
    programme: Programme
    brief: DesignBrief
    delivery: Delivery
    money: Money

    @property
    def intake(self) -> Intake:
        return self.delivery.intake

    @property
    def appraisal(self) -> Appraisal:
        """The starters' loss, with the programme and without. Its costs are not the grant's."""
        return self.delivery.participants.appraisal

    @property
    def outside_evidence(self) -> str:
        """Why weight and health cannot be forecast, or nothing."""
        return outside_evidence(self.programme, round(self.intake.class_size))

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
        if not self.grant.health:
            return None
        own = self.brief.experience
        percent = self.appraisal.result.loss_by_scenario - self.appraisal.without.loss_by_scenario
        kg = percent * (own.mean_kg if own else TYPICAL_KG) / 100
        difference, cost = WeightDifference(kg, self.programme.days), float(self.money.cost.sum())
        return HealthForecast.of(
            self.grant.health, difference, self.intake.starters, cost, self.brief.seed
        )

    @cached_property
    def warnings(self) -> list[str]:
        """What the designer should put right, or know, before sending the proposal."""
        found = [*self._of_staff(), *self._of_seats(), *self._of_money()]
        if self.outside_evidence:
            return [f"{self.outside_evidence} {words.NOT_FORECAST}", *found]
        return [*found, *filter(None, [unlike_published(self.appraisal.result)])]

    def _of_staff(self) -> Iterator[str]:
        weekly, available = self.delivery.weekly_hours, self.delivery.available_hours
        if available is not None and (over := np.sum(weekly > available + TOLERANCE)):
            busiest = self.grant.start + timedelta(weeks=int(weekly.argmax()))
            yield (
                f"The coaches have {available:g} hours a week, which is too few in "
                f"{count(int(over), 'week')}. The week of {long_date(busiest)} needs "
                f"{weekly.max():.1f} hours. Add staff time, or open classes less often."
            )

    def _of_seats(self) -> Iterator[str]:
        intake = self.intake
        if (waiting := round(intake.waiting[-1])) >= 1:
            yield (
                f"{count(waiting, 'person', 'people')} will still be waiting for a seat when the "
                "last class opens, and people who wait for months are less likely to start. Open "
                "classes more often, or add seats."
            )
        if (seats := self.programme.seats) and intake.class_size < seats / 2:
            yield (
                f"Each class starts with about {intake.class_size:.0f} of its {seats} seats taken. "
                "Opening classes less often would lower the cost for each person."
            )

    def _of_money(self) -> Iterator[str]:
        grant, programme = self.grant, self.programme
        if grant.extras_per_person and not self.delivery.participants.sessions.extras:
            yield (
                "The money for extra calls and visits is not spent. Allow a type of extra in the "
                "programme, and check that each coach has time for it."
            )
        usual_cost = (
            grant.health and grant.health.cost_of_diabetes == HealthInputs().cost_of_diabetes
        )
        if usual_cost and programme.currency.upper() not in _DOLLARS:
            yield (
                f"The yearly cost of diabetes is in US dollars, but the programme's costs are in "
                f"{programme.currency}. Put in your own cost of diabetes."
            )


def forecast_grant(
    grant: Grant, programme: Programme, brief: DesignBrief | None = None
) -> GrantForecast:
    """Forecast the grant's classes of this programme.

    The `brief` gives any assumptions, a clinic's own experience, and the seed. Its people and
    budget are not used. A second forecast that differs only in costs or fees is quick.
    """
    brief, intake = brief or DesignBrief(), Intake(grant, programme)
    starters = min(max(round(intake.starters), 1), MOST_PEOPLE)
    participants = forecast_participants(programme, brief, starters, grant.extras_per_person)
    delivery = Delivery(intake, participants)
    return GrantForecast(grant, programme, brief, delivery, Money(delivery))
