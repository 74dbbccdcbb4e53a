"""People whom a clinician should look at, and forecasts that should not be taken as they stand."""

from __future__ import annotations

from collections.abc import Iterable
from enum import StrEnum

import numpy as np

from ba_desktop.clinic.records.roster.participant import Participant
from ba_desktop.models.forecast import Forecast
from ba_desktop.programme.contact import WEEK
from ba_desktop.programme.history import History

FASTEST_KG_PER_WEEK = 1.5
LOWEST_BMI = 18.5
_SHORT_CM = 150
_FIRST_MONTH_DAYS = 30
_TREND_DAYS = 21
_RARE_LOSS, _RARE_LOSS_TO_COME = 0.2, 0.15
"""As shares of the starting weight. Counselling alone seldom achieves these."""
_LOSS_WORTH_DOUBTING = 0.03


class Flag(StrEnum):
    RAPID_LOSS = "Losing over 1.5 kg (3.3 lb) a week"
    UNDER_18 = "Under 18"
    LOW_BMI = "Heading below BMI 18.5"
    UNSAFE_RANGE = "Likely range reaches below BMI 18.5"
    BEYOND_EVIDENCE = "Forecast loss is beyond what programmes achieve"

    @property
    def holds_goals(self) -> bool:
        """Whether the person's step goal may not rise. The other flags are about a forecast."""
        return self not in (Flag.UNSAFE_RANGE, Flag.BEYOND_EVIDENCE)


def safety_text(raised: Iterable[Flag]) -> str:
    """The flags that are about the person, or the empty string."""
    said = "; ".join(flag for flag in raised if flag.holds_goals)
    return said and f"Safety flag: {said}."


def caution_text(raised: Iterable[Flag]) -> str:
    """The flags that are about a forecast, or the empty string."""
    said = "; ".join(flag for flag in raised if not flag.holds_goals)
    return said and f"Treat the forecast with caution: {said}."


def lowest_healthy_kg(person: Participant) -> float:
    """The weight at BMI 18.5, for a short adult when the height is not known."""
    return LOWEST_BMI * ((person.height_cm or _SHORT_CM) / 100) ** 2


def trend_kg_per_week(history: History) -> float | None:
    """The median slope between the latest weigh-ins that are a week or more apart.

    Only a weigh-in changes it. For someone weighed monthly, it reaches back to the one before.
    """
    days = history.weighed_days
    earlier = days[days <= days[-1] - WEEK]
    days = days[days >= min([days[-1] - _TREND_DAYS, *earlier[-1:]])]
    spans = np.subtract.outer(days, days)
    changes = np.subtract.outer(history.weights_kg[days], history.weights_kg[days])
    apart = spans >= WEEK
    return float(WEEK * np.median(changes[apart] / spans[apart])) if apart.any() else None


def flags(person: Participant, history: History, lowest_forecast_kg: float) -> tuple[Flag, ...]:
    trend = trend_kg_per_week(history) or 0
    after_first_month = history.weighed_days[-1] >= _FIRST_MONTH_DAYS
    raised = {
        Flag.RAPID_LOSS: after_first_month and trend < -FASTEST_KG_PER_WEEK,
        Flag.UNDER_18: person.age_years is not None and person.age_years < 18,
        Flag.LOW_BMI: lowest_forecast_kg < lowest_healthy_kg(person),
    }
    return tuple(flag for flag, holds in raised.items() if holds)


def forecast_flags(person: Participant, history: History, ahead: Forecast) -> tuple[Flag, ...]:
    """The flags that go with this forecast wherever it is shown."""
    future, lowest_kg = slice(history.today - 1, None), lowest_healthy_kg(person)
    loss = 1 - ahead.kg[-1] / history.baseline_kg
    to_come = (ahead.kg[future][0] - ahead.kg[future].min()) / history.baseline_kg
    is_low = ahead.kg[future].min() < lowest_kg
    raised = {
        Flag.LOW_BMI: is_low,
        Flag.UNSAFE_RANGE: ahead.low_kg[future].min() < lowest_kg and not is_low,
        Flag.BEYOND_EVIDENCE: to_come > _RARE_LOSS_TO_COME
        or (loss > _RARE_LOSS and to_come > _LOSS_WORTH_DOUBTING),
    }
    return tuple(flag for flag, holds in raised.items() if holds)
