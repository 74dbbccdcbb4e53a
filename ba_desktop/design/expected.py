"""What a fixed schedule brings a new person in one scenario, worked out without simulating.

These are the means that the calibrated model's simulated people approach, as their number grows.
"""

from __future__ import annotations

from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from ba_desktop.core.arrays import Floats
from ba_desktop.design.scenarios import SCENARIOS, Scenario
from ba_desktop.models.calibrated.belief import CalibratedBelief
from ba_desktop.models.calibrated.dynamics import LAST_DAY
from ba_desktop.models.calibrated.newcomer import newcomer
from ba_desktop.models.calibrated.parameters import TYPICAL_KG
from ba_desktop.models.forecast import FinalWeight
from ba_desktop.programme.contact import WEEK, YEAR, Contact
from ba_desktop.programme.programme import CoreSeries, Programme


def follow_up_day(programme: Programme) -> int:
    """A year after the programme ends, or as far as the model runs."""
    return min(programme.days + YEAR, LAST_DAY)


def newcomer_in(programme: Programme, scenario: Scenario) -> CalibratedBelief:
    """It is the same whatever the schedule, so designs that differ only in that share one."""
    parts = {"days", "setting", "contacts", "absences"}
    return _newcomer(programme.model_dump_json(include=parts), bool(programme.core), scenario)


@lru_cache(maxsize=SCENARIOS + 1)
def _newcomer(parts: str, has_core: bool, scenario: Scenario) -> CalibratedBelief:
    programme = Programme.model_validate_json(parts)
    core = [CoreSeries(contact=next(iter(programme.contacts)), weeks=(0,))] if has_core else []
    varied = programme.model_copy(update={"contacts": scenario.kinds(programme), "core": core})
    return newcomer(varied, scenario.parameters, scenario.strength, follow_up_day(programme))


def shares_reaching(weights: FinalWeight, loss_percent: float) -> Floats:
    """For each plan, the share of newcomers whose weight shows this loss or more."""
    target_kg = TYPICAL_KG * (1 - loss_percent / 100)
    return weights.expected(ndtr((target_kg - weights.means_kg) / weights.sds_kg))


class Losses(NamedTuple):
    """Over everyone who joins."""

    share_reaching_target: float
    mean_percent: float
    sd_percent: float

    @staticmethod
    def of(weights: FinalWeight, target_percent: float) -> Losses:
        losses, sds = 100 * (1 - weights.means_kg / TYPICAL_KG), 100 * weights.sds_kg / TYPICAL_KG
        (mean,), (square,) = weights.expected(losses), weights.expected(losses**2 + sds**2)
        (share,) = shares_reaching(weights, target_percent)
        return Losses(share, mean, np.sqrt(max(square - mean**2, 0)))


class ExpectedCore:
    """The programme's core, for someone who joins it in a scenario."""

    def __init__(self, programme: Programme, scenario: Scenario) -> None:
        self._programme, self._belief = programme, newcomer_in(programme, scenario)
        self._course = self._belief.course(programme.core_contacts, follow_up_day(programme))

    @cached_property
    def _final_weight(self) -> FinalWeight:
        return self._belief.final_weight(self._course)

    @property
    def final(self) -> Losses:
        """On the last day, whether or not they are weighed."""
        return Losses.of(self._final_weight, self._programme.target_percent)

    @property
    def recorded(self) -> Losses:
        """By the last weight that is recorded at a session."""
        return Losses.of(self._belief.recorded_weight(self._course), self._programme.target_percent)

    @property
    def daily_loss_percent(self) -> Floats:
        """The mean on each morning up to `follow_up_day`."""
        return -self._belief.daily_percent(self._course, follow_up_day(self._programme))[0]

    @property
    def daily_retention(self) -> Floats:
        """The share who have not left, on each morning up to the end."""
        days = np.arange(self._programme.days + 1)
        weekly = np.arange(0, days[-1] + WEEK, WEEK)
        stayed = self._course.on(weekly).chances[:, 0] @ self._belief.band_shares
        return np.interp(days, weekly, stayed)

    @property
    def held(self) -> dict[Contact, float]:
        """The share who have each contact."""
        return self._belief.shares_held(self._course)

    def share_finishing_with(self, loss_percent: float) -> float:
        """The share who have not left by the end, and show this loss then."""
        stayed = FinalWeight(*(np.split(part, 2, axis=1)[0] for part in self._final_weight))
        return float(shares_reaching(stayed, loss_percent)[0])
